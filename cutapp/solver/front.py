"""The solver's front door."""

import threading
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache

from cutapp.cutlist.job import Group, Job
from cutapp.cutlist.reader import read
from cutapp.solver.bars.planner import plan_bars
from cutapp.solver.check import check, check_result
from cutapp.solver.effort import Effort
from cutapp.solver.options import Options, Progress
from cutapp.solver.plan import Result

SAFETY_SECONDS = 30.0

_warming = threading.Lock()

# Told the index of a group and its progress. Returning True ends that group's search.
Watch = Callable[[int, Progress], bool]


def solve(
    job: Job,
    options: Options | None = None,
    watch: Watch | None = None,
    clock: Callable[[], float] = time.monotonic,
) -> Result:
    """The best plans for every group of `job`, each passed by the checker."""
    options = options or Options()
    warm_up()
    deadline = clock() + SAFETY_SECONDS
    # A long list shares its effort, so that it still answers in a few seconds.
    share = min(1.0, 2 / len(job.groups)) ** 0.6
    results = []
    for index, group in enumerate(job.groups):
        fair = min(1.0, 3 / (len(job.groups) - index + 2)) * (deadline - clock())
        effort = Effort(clock() + (options.time_limit or fair), clock)

        def tell(progress: Progress, index: int = index, effort: Effort = effort) -> None:
            effort.halted |= bool(watch and watch(index, progress))

        planned = plan_bars(group, options, effort, share, tell)
        if any(stock.codes for plan in planned.plans for stock in plan.stock_used):
            rest = Effort(max(effort.deadline, clock() + 1), clock)
            planned = replace(planned, without_rack=_without_rack(group, rest, share))
        results.append(planned)
    return check_result(Result(job.unit, tuple(results), job.warnings, job.overrides))


def _without_rack(group: Group, effort: Effort, share: float) -> tuple[int, Fraction] | None:
    def stop_once_proven(progress: Progress) -> None:
        effort.halted |= progress.proven

    bare = replace(group, stocks=tuple(stock for stock in group.stocks if not stock.codes))
    plan = plan_bars(bare, Options(), effort, share / 2, stop_once_proven).plans[0]
    check(bare, plan)
    return None if plan.missing else (plan.bought, plan.cost)


def warm_up() -> None:
    """Load the kernels, or compile them on the first run, so that no deadline is spent on it."""
    with _warming:
        _exercise_kernels()


@cache
def _exercise_kernels() -> None:
    # This order reaches the LP, because its total length suggests a bar fewer than it needs.
    group = read("Ref:warm:100\n5*60\n4*45\n3*7").groups[0]
    plan_bars(group, Options(), Effort(), 0.01, lambda progress: None)
