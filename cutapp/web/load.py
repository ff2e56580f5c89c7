"""Keeps the server answering under load: heavy requests take turns, and those beyond a short queue
are sent away.
"""

import threading
import time
from collections import Counter
from functools import partial

from django.conf import settings
from django.http import HttpResponse
from django.utils.translation import gettext as _

from cutapp.environment import PUBLIC
from cutapp.solver import pool
from cutapp.web.gate import may_store, origin, route
from cutapp.web.http import Request
from cutapp.web.middleware import ErrorExplainingMiddleware
from cutapp.web.refusals import TOO_LARGE, TOO_MANY, refuse
from cutapp.workshop.access import quotas

SLOTS = pool.SIZE
QUEUE = 8
PATIENCE_SECONDS = 2.0
# Enough that ticks and pages find a thread while the queue is full.
THREADS = SLOTS + QUEUE + 6
# With this many ticks and pages under way the server is behind, and new plans would bring more.
LIGHT_BACKLOG = 3

HEAVY = {
    "api-plan",
    "sweep",
    "result-alternatives",
    "plan-again",
    "plan-waiting",
    "plan-rest",
    "jobs-together",
    "task-open",
    "import-list",
    "rack-import",
    "purchase",
    "orders",
    "backup-restore",
    "copy-restore",
    "daily-restore",
}
HEAVY_SUFFIXES = ("-pdf", "-labels", "-export", "-list", "-sheet")
# Nobody is waiting for these, so they must not fill the slots.
ONE_AT_A_TIME = {"result-alternatives": "alternatives"}
# The routes that take larger files, and refuse those beyond a limit of their own.
OWN_SIZE_LIMIT = {"backup-restore"}


def is_heavy(request: Request) -> bool:
    name = route(request)
    posted = request.method == "POST"
    if name in HEAVY or name.endswith(HEAVY_SUFFIXES) or (posted and name in ("planner", "import")):
        return True
    return posted and ("plan" in request.POST or request.POST.get("do", "").startswith("spoil"))


class Turns:
    """At most SLOTS run, in the order of their coming. Each `owner` that is named runs one at a
    time. None starts while light requests are backed up.
    """

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._running: Counter[str] = Counter()
        self._waiting: dict[object, str] = {}
        self._light = 0

    @property
    def _is_behind(self) -> bool:
        return self._light >= LIGHT_BACKLOG

    def _next(self) -> list[object]:
        if self._is_behind:
            return []
        may_run = [
            ticket
            for ticket, owner in self._waiting.items()
            if not (owner and self._running[owner])
        ]
        return may_run[: SLOTS - self._running.total()]

    def take(self, owner: str) -> bool:
        with self._changed:
            places = SLOTS if self._is_behind else QUEUE
            crowded = len(self._waiting) >= places or (
                owner and list(self._waiting.values()).count(owner) >= 2
            )
            self._waiting[ticket := object()] = owner
            taken = self._changed.wait_for(
                lambda: ticket in self._next(), 0 if crowded else PATIENCE_SECONDS
            )
            del self._waiting[ticket]
            self._running += Counter([owner] * taken)
            self._changed.notify_all()
            return taken

    def give_back(self, owner: str) -> None:
        with self._changed:
            self._running -= Counter([owner])
            self._changed.notify_all()

    def begin_light(self) -> None:
        with self._changed:
            self._light += 1

    def end_light(self) -> None:
        with self._changed:
            self._light -= 1
            if self._light == LIGHT_BACKLOG - 1:
                self._changed.notify_all()


turns = Turns()


class Load(ErrorExplainingMiddleware):
    def __call__(self, request: Request) -> HttpResponse:
        try:
            return super().__call__(request)
        finally:
            # Even if the error page fails: a turn that is never given back would stop all plans.
            if hasattr(request, "give_back"):
                request.give_back()

    def admit(self, request: Request) -> HttpResponse | None:
        owner = origin(request) if settings.MODE == PUBLIC and route(request) != "health" else ""
        if owner:
            if quotas.SERVER_MILLISECONDS.is_spent(owner):
                return refuse(
                    request,
                    _("That was a lot of work in a short time. Wait a minute and try again."),
                    TOO_MANY,
                )
            too_long = len(request.POST.get("text", "")) > quotas.TEXT_CHARACTERS
            most = quotas.TEXT_CHARACTERS if route(request) == "api-plan" else quotas.REQUEST_BYTES
            too_large = int(request.META.get("CONTENT_LENGTH") or 0) > most
            if too_long or (too_large and route(request) not in OWN_SIZE_LIMIT):
                message = _(
                    "The free service takes lists of up to 100,000 characters, and files of "
                    "up to 700 kB."
                )
                return refuse(request, message, TOO_LARGE)
        if is_heavy(request):
            turn = owner or ONE_AT_A_TIME.get(route(request), "")
            if not turns.take(turn):
                return refuse(
                    request,
                    _("Cutapp is busy. What you typed is kept: try again in a moment."),
                    TOO_MANY,
                )
            request.give_back = partial(turns.give_back, turn)
        else:
            turns.begin_light()
            request.give_back = turns.end_light
        request.started = time.monotonic() if owner else None
        return None

    def finish(self, request: Request, response: HttpResponse) -> None:
        if started := getattr(request, "started", None):
            spent = round(1000 * (time.monotonic() - started))
            # Quick reads, such as the saw screen's polling, are not worth a write of their own.
            if spent > 50 or may_store(request):
                quotas.SERVER_MILLISECONDS.spend(origin(request), max(50, spent))
