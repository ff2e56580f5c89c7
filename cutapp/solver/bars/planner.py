"""Plans one group of bars."""

from collections.abc import Callable

import numpy as np

from cutapp.cutlist.job import Group
from cutapp.solver.bars.breeder import Breeder, Draft
from cutapp.solver.bars.cost import CostSearch
from cutapp.solver.bars.goals import GoalSearch
from cutapp.solver.bars.keeper import Keeper
from cutapp.solver.bars.model import build
from cutapp.solver.bars.publish import publish
from cutapp.solver.bars.ranking import BARS, rank
from cutapp.solver.effort import Effort
from cutapp.solver.options import Options, Progress
from cutapp.solver.plan import GOALS, GroupResult

MOST_TRADEOFFS = 9


def plan_bars(
    group: Group, options: Options, effort: Effort, share: float, watch: Callable[[Progress], None]
) -> GroupResult:
    model, scale = build(group)

    def announce() -> None:
        best = keeper.best[BARS]
        watch(
            Progress(
                keeper.cost(best) * scale.money,
                keeper.proven,
                lambda: publish(group, keeper, best, GOALS[:1]),
            )
        )

    keeper = Keeper(model, scale, round(options.setup_cost * int(model.price[0])), announce)
    goal = GOALS.index(options.goal)
    breeder = Breeder(model, effort, np.random.default_rng(options.seed), keeper.offer)
    patient = options.time_limit is not None
    CostSearch(keeper, breeder).run(share, patient)
    if not options.cost_only:
        GoalSearch(keeper, breeder).run(goal, share, patient)

    chosen: list[tuple[Draft, list[str]]] = []
    for aim in sorted(keeper.aims, key=lambda aim: aim.goal != goal):
        best = keeper.best[aim.goal]
        twin = next((c for c in chosen if rank(aim, c[0].figures) == rank(aim, best.figures)), None)
        if not twin:
            chosen.append(twin := (best, []))
        twin[1].append(GOALS[aim.goal])
    shown = {(draft.figures.cost, draft.figures.patterns) for draft, _ in chosen}
    front = [plan for plan in keeper.front[::-1] if (plan.figures.cost, plan.figures.patterns) not in shown]
    if len(front) > MOST_TRADEOFFS:
        front = [front[at * (len(front) - 1) // (MOST_TRADEOFFS - 1)] for at in range(MOST_TRADEOFFS)]
    return GroupResult(
        group,
        tuple(publish(group, keeper, draft, tuple(sorted(goals, key=GOALS.index))) for draft, goals in chosen),
        tuple(publish(group, keeper, draft, ()) for draft in front),
    )
