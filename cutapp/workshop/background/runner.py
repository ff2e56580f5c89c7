"""Runs one task in a worker, telling the database every second that it is alive and how far it has
got.
"""

import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from django.conf import settings
from django.db import Error, connection
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from cutapp import i18n
from cutapp.environment import PUBLIC
from cutapp.order import display
from cutapp.order.model import Order
from cutapp.order.problems import InputError
from cutapp.solver.alternatives import merged
from cutapp.solver.checker.plan import check_result
from cutapp.solver.options import Options, Progress
from cutapp.solver.plan import GroupResult, Result
from cutapp.solver.planning import solve
from cutapp.workshop import document, habits
from cutapp.workshop.access import quotas
from cutapp.workshop.background import sweeps
from cutapp.workshop.jobs import plans
from cutapp.workshop.jobs.orders import options_of, read_order
from cutapp.workshop.models import ShopDetails, Task
from cutapp.workshop.rack import whole_bars

LONGER_SECONDS = 60
MOST_SECONDS = 1800
TIDY_SECONDS = 2  # spent on leftovers once the cost is proven, where no loss will be

logger = logging.getLogger(__name__)


class _Run:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.stopping = threading.Event()
        self.over = threading.Event()
        # Only this try may write: a worker that was taken for dead must not overwrite its
        # successor.
        self.row = Task.objects.filter(pk=task.pk, tries=task.tries, state=Task.State.RUNNING)
        self.report: Callable[[], dict[str, Any]] = dict

    def beat(self) -> None:
        end = time.monotonic() + (quotas.TASK_SECONDS if settings.MODE == PUBLIC else MOST_SECONDS)
        while not self.over.wait(0.7):
            if time.monotonic() > end:
                self.stopping.set()
            try:
                if (
                    not self.row.update(heard=timezone.now(), **self.report())
                    or self.row.filter(stopping=True).exists()
                ):
                    self.stopping.set()
            except Error:
                connection.close()
        connection.close()

    def sweep(self) -> dict[str, Any]:
        sweep = sweeps.load(self.task.given, None)
        self.report = lambda: {
            "so_far": sweeps.dump_points(sweep),
            "percent": 100 * sum(map(len, sweep.points)) // sweep.size,
        }
        for _point in sweep.run(self.stopping.is_set):
            pass
        return self.report()

    def _watch(
        self, order: Order, percent: Callable[[int], float]
    ) -> Callable[[int, Progress], bool]:
        latest: dict[int, Progress] = {}
        shown: dict[int, Progress] = {}

        def report() -> dict[str, Any]:
            now = dict(latest)
            changes = {"percent": min(99, int(percent(len(latest))))}
            if now == shown:
                return changes
            shown.update(now)
            groups = tuple(
                GroupResult(order.groups[at], (progress.plan(),)) for at, progress in now.items()
            )
            return changes | {
                "so_far": document.dump(check_result(Result(order.unit, groups, order.warnings)))
            }

        def watch(index: int, progress: Progress) -> bool:
            latest[index] = progress
            return False

        self.report = report
        return watch

    def _keep(self, result: Result) -> dict[str, Any]:
        task = self.task
        return {
            "attempt": plans.record_attempt(task.workshop, task.text, task.controls, result),
            "so_far": None,
        }

    def plan(self) -> dict[str, Any]:
        task = self.task
        order, options = read_order(task.workshop, task.text, task.controls, leave_out=True)
        options = replace(options, offer_nesting=True)
        start = time.monotonic()

        def percent(begun: int) -> float:
            # Within a profile there is no measure of progress, so the bar creeps.
            return 100 * max(
                (begun - 1) / len(order.groups), 1 - math.exp((start - time.monotonic()) / 12)
            )

        def watched(order: Order, options: Options) -> Result:
            watch = None if options.cost_only else self._watch(order, percent)
            return solve(order, options, watch, self.stopping.is_set)

        return self._keep(whole_bars.solve_sparingly(order, options, watched))

    def longer(self) -> dict[str, Any]:
        """Search on for each profile that is not proven. The result is never worse than it was."""
        old = document.load(self.task.given)
        groups = list(old.groups)
        order = Order(old.unit, tuple(planned.group for planned in old.groups), old.warnings)
        open_groups = [
            at for at, planned in enumerate(groups) if not planned.settled or planned.may_lose_less
        ]
        # A search for the loss alone often ends early, and leaves its time to those for the cost.
        open_groups.sort(key=lambda at: not groups[at].settled)
        # Each longer search starts elsewhere, or asking twice would repeat the first.
        options = replace(options_of(self.task.workshop, self.task.controls), seed=self.task.pk.int)
        start = time.monotonic()
        watch = self._watch(order, lambda _begun: 100 * (time.monotonic() - start) / LONGER_SECONDS)
        for done, at in enumerate(open_groups):
            seconds_left = max(1.0, start + LONGER_SECONDS - time.monotonic())
            timed = replace(options, time_limit=seconds_left / (len(open_groups) - done))
            # Asked for one goal, a search ends by itself once its cost and loss are proven.
            alone = options.goal == "bars" and not groups[at].group.sheets
            found = self._search_on(order, at, replace(timed, alternatives=not alone), watch)
            if _standing(found) < _standing(groups[at]):
                if found.cheapest.cost == groups[at].cheapest.cost:
                    found = replace(found, nesting=groups[at].nesting)
                groups[at] = merged(found, groups[at], options.setup_cost) if alone else found
        better = any(_worth(new) < _worth(was) for new, was in zip(groups, old.groups, strict=True))
        remark = "" if better else _("The longer search found no better plan.")
        return self._keep(replace(old, groups=tuple(groups))) | {"cause": remark}

    def _search_on(
        self, order: Order, at: int, options: Options, watch: Callable[[int, Progress], bool]
    ) -> GroupResult:
        end = math.inf

        def note(_index: int, progress: Progress) -> bool:
            nonlocal end
            if progress.proven and options.alternatives:
                end = min(end, time.monotonic() + TIDY_SECONDS)
            return watch(at, progress)

        alone = Order(order.unit, (order.groups[at],))
        return solve(
            alone, options, note, lambda: self.stopping.is_set() or time.monotonic() > end
        ).groups[0]


def _worth(planned: GroupResult) -> tuple[int, Fraction, Fraction]:
    """Lower is better."""
    plan = planned.cheapest
    return sum(size.amount * count for size, count in plan.missing), plan.cost, plan.loss


def _standing(planned: GroupResult) -> tuple[object, ...]:
    """As `_worth`, with what is proven of the cost and of the loss."""
    missing, cost, loss = _worth(planned)
    plan = planned.cheapest
    return missing, cost, -plan.lower_bound, loss, not plan.loss_proven


def run(pk: str) -> None:
    if not Task.objects.filter(pk=pk, state=Task.State.WAITING).update(
        state=Task.State.RUNNING, heard=timezone.now()
    ):
        return
    running = _Run(task := Task.objects.get(pk=pk))
    (pulse := threading.Thread(target=running.beat, daemon=True)).start()
    try:
        with (
            i18n.speaking(task.language),
            translation.override(task.language),
            display.showing(lambda: habits.style_of(ShopDetails.of(task.workshop))),
        ):
            outcome = {"plan": running.plan, "longer": running.longer, "sweep": running.sweep}[
                task.kind
            ]()
        outcome["state"] = Task.State.STOPPED if running.stopping.is_set() else Task.State.DONE
    except InputError as error:
        outcome = {"state": Task.State.FAILED, "cause": str(error)}
    except Exception:
        logger.exception("A task failed")
        outcome = {"state": Task.State.FAILED}
    finally:
        running.over.set()
        pulse.join()
    running.row.update(heard=timezone.now(), **outcome)
