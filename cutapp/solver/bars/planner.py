"""Plans one group of bars."""

from collections.abc import Callable

import numpy as np

from cutapp.cutlist.job import Group
from cutapp.solver.bars.breeder import BarBreeder
from cutapp.solver.bars.goals import GoalSearch
from cutapp.solver.options import Options, Progress
from cutapp.solver.plan import GOALS, GroupResult
from cutapp.solver.search.cost import CostSearch
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.keeper import Keeper
from cutapp.solver.search.model import build
from cutapp.solver.search.publish import Publisher


def plan_bars(
    group: Group, options: Options, effort: Effort, share: float, watch: Callable[[Progress], None]
) -> GroupResult:
    keeper = Keeper(*build(group), options.setup_cost)
    publisher = Publisher(group, keeper)
    keeper.announce = lambda: watch(publisher.progress())
    breeder = BarBreeder(keeper.model, effort, np.random.default_rng(options.seed), keeper.offer)
    goal, patient = GOALS.index(options.goal), options.time_limit is not None
    CostSearch(keeper, breeder).run(share, patient)
    if not options.cost_only:
        GoalSearch(keeper, breeder).run(goal, share, patient)
    return publisher.result(goal)
