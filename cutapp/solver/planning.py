"""The solver's front door."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

from cutapp.order.mitres import end_at, shortest_piece
from cutapp.order.model import SQUARE, TWO_STAGE, Group, Order, Origin
from cutapp.order.sections import read_section
from cutapp.solver.alternatives import for_goal_alone
from cutapp.solver.bars.planner import plan_bars
from cutapp.solver.checker.plan import check, check_result
from cutapp.solver.options import Options, Progress
from cutapp.solver.plan import GroupResult, Nesting, Plan, Result
from cutapp.solver.search.effort import Effort
from cutapp.solver.sheets.planner import plan_sheets
from cutapp.solver.sheets.third_cut import with_third_cut_offer
from cutapp.solver.warming import warm_up

SAFETY_SECONDS = 30.0
# An offer is not worth a long wait.
NESTING_SECONDS = 3.0

# Told the index of a group and its progress. Returning True ends that group's search.
Watch = Callable[[int, Progress], bool]


class Assignment(NamedTuple):
    """All that decides one profile's plans. `share` is its part of the default effort."""

    group: Group
    options: Options
    share: float

    def seconds(self, seconds_left: float, groups_left: int) -> float:
        """How long it may take, of the time that the list has left."""
        fair = min(1.0, 3 / (groups_left + 2)) * seconds_left
        return self.options.time_limit or fair


class Outcome(NamedTuple):
    """It is `repeatable` if no deadline can have cut the search short."""

    planned: GroupResult
    repeatable: bool


def solve(
    order: Order,
    options: Options | None = None,
    watch: Watch | None = None,
    stop: Callable[[], bool] = lambda: False,
    clock: Callable[[], float] = time.monotonic,
) -> Result:
    """The best plans for every group of `order`, each passed by the checker.

    Once `stop` holds, every search ends with the best that it has.
    """
    warm_up(sheets=any(group.sheets for group in order.groups))
    deadline = clock() + SAFETY_SECONDS
    results = []
    for index, assignment in enumerate(assignments(order, options or Options())):
        seconds = assignment.seconds(deadline - clock(), len(order.groups) - index)
        effort = Effort(clock() + seconds, clock, stop)

        def tell(progress: Progress, index: int = index, effort: Effort = effort) -> None:
            effort.halted |= bool(watch and watch(index, progress))

        results.append(_carry_out(assignment, effort, tell))
    return result_of(order, results)


def assignments(order: Order, options: Options) -> list[Assignment]:
    # A long list shares its effort, so that it still answers in a few seconds.
    share = min(1.0, 2 / len(order.groups)) ** 0.6
    return [Assignment(group, options, share) for group in order.groups]


def result_of(order: Order, groups: Iterable[GroupResult]) -> Result:
    """Passed by the checker."""
    result = Result(order.unit, tuple(groups), order.warnings, order.overrides, order.fittings)
    return check_result(result)


def solve_one(assignment: Assignment, seconds: float) -> Outcome:
    """One profile, unchecked, for a caller that spreads a list over processes."""
    warm_up(sheets=assignment.group.sheets)
    start = time.monotonic()
    planned = _carry_out(assignment, Effort(start + seconds), lambda progress: None)
    # Stages and offers have deadlines of their own, but none as early as this.
    in_time = time.monotonic() - start < min(NESTING_SECONDS, seconds / 4)
    return Outcome(planned, repeatable=in_time and assignment.options.time_limit is None)


def _carry_out(
    assignment: Assignment, effort: Effort, tell: Callable[[Progress], None]
) -> GroupResult:
    group = assignment.group
    options = assignment.options
    stop = effort.stop
    planned = _plan(group, options, effort, assignment.share, tell)
    # All the plans for sheets come of one search, so none is held back.
    if not options.alternatives and not group.sheets:
        planned = for_goal_alone(planned, options.goal)
    bare = replace(group, stocks=tuple(stock for stock in group.stocks if not stock.codes))
    if bare.stocks and any(stock.codes for plan in planned.plans for stock in plan.stock_used):
        other = cheapest(bare, max(1.0, effort.seconds_left), stop)
        planned = replace(
            planned, without_rack=None if other.missing else (other.bought, other.cost)
        )
    if options.offer_nesting:
        seconds = min(NESTING_SECONDS, effort.seconds_left)
        planned = replace(planned, nesting=_nesting(planned, seconds, stop))
        planned = with_third_cut_offer(planned, options, effort)
    return planned


def cheapest(
    group: Group,
    seconds: float = SAFETY_SECONDS,
    stop: Callable[[], bool] = lambda: False,
    *,
    tidy: bool = False,
) -> Plan:
    """A checked plan of the lowest cost found. Unless `tidy`, no time is spent on its leftovers."""
    warm_up(sheets=group.sheets)
    effort = Effort(time.monotonic() + seconds, stop=stop)
    plan = _plan(group, Options(cost_only=not tidy), effort, 1.0, lambda progress: None).plans[0]
    check(group, plan)
    return plan


def _nesting(planned: GroupResult, seconds: float, stop: Callable[[], bool]) -> Nesting | None:
    """What turning pieces over would save, if that is a bar or more."""
    plan = planned.cheapest
    nested = _as_if_nested(planned.group)
    if not nested or plan.missing or not _might_fit(nested, plan.bought - 1):
        return None
    other = cheapest(nested, seconds, stop)
    if other.missing or other.bought >= plan.bought or other.cost >= plan.cost:
        return None
    return Nesting(nested.rules.nest, plan.bought - other.bought)


def _as_if_nested(group: Group) -> Group | None:
    """The group with the `Nest` that its name suggests, unless it has its own or cannot use one."""
    if group.sheets or group.rules.nest or group.origin_of("nest") is not Origin.CONTROLS:
        return None
    if all(piece.angles == SQUARE for piece in group.pieces):
        return None
    rules = replace(group.rules, nest=read_section(group.profile, group.unit).nest)
    if not rules.nest:
        return None
    if any(piece.length < shortest_piece(piece.angles, rules) for piece in group.pieces):
        return None
    return replace(group, rules=rules)


def _might_fit(group: Group, bought: int) -> bool:
    """Whether so many bars are long enough, were every slope shared and the blade of no width."""
    if bought < 0:
        return False
    needed = 0
    for piece in group.pieces:
        setbacks = sum(end_at(angle, group.rules).setback for angle in piece.angles)
        needed += piece.count * (piece.length - setbacks // 2)
    owned = sum(stock.length * (stock.limit or 0) for stock in group.stocks if stock.owned)
    longest = max(stock.length for stock in group.stocks if not stock.owned)
    return needed <= owned + bought * longest


def _plan(
    group: Group, options: Options, effort: Effort, share: float, tell: Callable[[Progress], None]
) -> GroupResult:
    return (plan_sheets if group.sheets else plan_bars)(group, options, effort, share, tell)


def is_quick(order: Order) -> bool:
    """Whether default effort should answer within two or three seconds."""
    sizes = []
    for group in order.groups:
        kinds = len({piece.size for piece in group.pieces})
        if group.sheets:
            sizes.append(
                (40 + 4 * kinds + 10 * len(group.stocks))
                * (1 if group.rules.pattern == TWO_STAGE else 2)
            )
        else:
            sizes.append(kinds + len(group.stocks) // 5)
    entries = sum(len(group.pieces) for group in order.groups)
    return len(sizes) <= 30 and max(sizes) <= 160 and sum(sizes) <= 400 and entries <= 3000
