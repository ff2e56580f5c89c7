"""Plans one group of bars."""

from collections.abc import Callable

import numpy as np

from cutapp.order.model import Group
from cutapp.solver.bars.goals import GoalSearch
from cutapp.solver.bars.operators import BarOperators
from cutapp.solver.bars.ordering import Orderer
from cutapp.solver.options import Options, Progress
from cutapp.solver.plan import GOALS, GroupResult
from cutapp.solver.search.cost import CostSearch
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.incumbents import Incumbents
from cutapp.solver.search.model import build
from cutapp.solver.search.publish import Publisher


def plan_bars(
    group: Group, options: Options, effort: Effort, share: float, watch: Callable[[Progress], None]
) -> GroupResult:
    incumbents = Incumbents(*build(group), options.setup_cost)
    orderer = Orderer([item.angles for item in incumbents.scale.items], group.rules)
    publisher = Publisher(group, incumbents, arrange=orderer.arrange)
    incumbents.announce = lambda: watch(publisher.progress())
    random = np.random.default_rng(options.seed)
    operators = BarOperators(incumbents.model, effort, random, incumbents.offer)
    goal = GOALS.index(options.goal)
    until_deadline = options.time_limit is not None
    CostSearch(incumbents, operators).run(share, until_deadline)
    if not options.cost_only:
        goals = GoalSearch(incumbents, operators)
        goals.run(goal, share, until_deadline, alone=not options.alternatives)
        publisher.has_least_loss = goals.proof.holds_for
    return publisher.result(goal)
