"""Finds out, with little effort, whether a third cut would save a sheet."""

from dataclasses import replace

from cutapp.order.model import THREE_STAGE, TWO_STAGE, Group, Origin
from cutapp.solver.checker.plan import check
from cutapp.solver.options import Options
from cutapp.solver.plan import GroupResult
from cutapp.solver.search.effort import Effort
from cutapp.solver.sheets.planner import first_look

# An offer is not worth a long wait.
MOST_SECONDS = 3.0


def with_third_cut_offer(planned: GroupResult, options: Options, spent: Effort) -> GroupResult:
    """`planned`, with the sheets that three stages would save. `spent` is its search's effort."""
    group = planned.group
    plan = planned.cheapest
    if not _is_open_to_it(group) or plan.missing or not spent.seconds_left:
        return planned
    if not _might_fit(group, plan.bought - 1):
        return planned
    group = replace(group, rules=replace(group.rules, pattern=THREE_STAGE))
    deadline = spent.clock() + min(MOST_SECONDS, spent.seconds_left)
    other = first_look(group, options, Effort(deadline, spent.clock, spent.stop))
    check(group, other)
    if other.missing or other.bought >= plan.bought or other.cost >= plan.cost:
        return planned
    return replace(planned, third_cut_saves=plan.bought - other.bought)


def _is_open_to_it(group: Group) -> bool:
    """Whoever chose a pattern, or forbade recuts, has said how the sheets are to be cut."""
    if not group.sheets or not group.rules.recut:
        return False
    return group.rules.pattern == TWO_STAGE and group.origin_of("pattern") is Origin.CONTROLS


def _might_fit(group: Group, bought: int) -> bool:
    """Whether so many sheets have the area for the pieces, each with its blade width."""
    if bought < 0:
        return False
    kerf = group.rules.kerf
    needed = sum(p.count * (p.length + kerf) * (p.width + kerf) for p in group.pieces)
    areas = {stock: (stock.length + kerf) * (stock.width + kerf) for stock in group.stocks}
    owned = sum(area * (stock.limit or 0) for stock, area in areas.items() if stock.owned)
    largest = max((area for stock, area in areas.items() if not stock.owned), default=0)
    return needed <= owned + bought * largest
