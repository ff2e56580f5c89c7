"""Limits that keep one visitor from starving the rest.

All processes share them, through the database.
"""

import datetime
from typing import NamedTuple

from django.db.models import F
from django.utils import timezone

from cutapp.workshop.jobs import bin
from cutapp.workshop.ledger.settling import remove_offcuts
from cutapp.workshop.models import Cutting, Offcut, Spending, Workshop


class Allowance(NamedTuple):
    """The most that one origin may spend in each fixed window of `seconds`."""

    name: str
    most: int
    seconds: int

    def _key(self, origin: str) -> str:
        return f"{self.name} {origin}"

    def _window(self) -> datetime.datetime:
        """When the present one ends."""
        windows_past = int(timezone.now().timestamp()) // self.seconds
        end = (windows_past + 1) * self.seconds
        return datetime.datetime.fromtimestamp(end, datetime.UTC)

    def is_spent(self, origin: str) -> bool:
        spending = Spending.objects.filter(key=self._key(origin), ends=self._window())
        return spending.filter(amount__gte=self.most).exists()

    def spend(self, origin: str, amount: int = 1) -> None:
        spending, created = Spending.objects.get_or_create(
            key=self._key(origin), ends=self._window(), defaults={"amount": amount}
        )
        if created:
            Spending.objects.filter(ends__lt=timezone.now()).delete()
        else:
            Spending.objects.filter(pk=spending.pk).update(amount=F("amount") + amount)


WRONG_KEYS = Allowance("keys", most=10, seconds=600)
NEW_WORKSHOPS = Allowance("workshops", most=30, seconds=3600)
SERVER_MILLISECONDS = Allowance("time", most=30_000, seconds=60)

# In public mode
REQUEST_BYTES = 1024 * 1024
TEXT_CHARACTERS = 100_000
TASK_SECONDS = 90
RECORDS = {
    "plans": 300,
    "jobs": 2000,
    "openings": 20_000,
    "offcuts": 20_000,
    "bars": 50_000,
    "profiles": 500,
    "recipes": 200,
    "keys": 100,
    "orders": 2000,
}


def has_room(workshop: Workshop, kinds: tuple[str, ...]) -> bool:
    if not _is_full(workshop, kinds):
        return True
    _make_room(workshop)
    return not _is_full(workshop, kinds)


def _is_full(workshop: Workshop, kinds: tuple[str, ...]) -> bool:
    return any(getattr(workshop, kind).count() >= RECORDS[kind] for kind in kinds)


def _make_room(workshop: Workshop) -> None:
    """What was deleted, thrown away or used up loses its time of grace."""
    bin.purge(workshop, timezone.now())
    remove_offcuts(workshop.offcuts.filter(state=Offcut.State.THROWN))
    bars_at_saw = workshop.bars.filter(cutting__state=Cutting.State.OPEN)
    offcuts_at_saw = bars_at_saw.exclude(source=None).values("source")
    remove_offcuts(workshop.offcuts.filter(state=Offcut.State.USED).exclude(pk__in=offcuts_at_saw))
