"""Deleted jobs and plans: what can still be brought back, and removing the rest for good."""

import datetime
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q
from django.utils import timezone

from cutapp.workshop.ledger import settling
from cutapp.workshop.locking import KEEP_DELETED, locked
from cutapp.workshop.models import Cutting, Job, SavedPlan, Workshop


class Binned(NamedTuple):
    pk: UUID
    name: str
    about: str  # a job's customer, or a plan's materials
    deleted: datetime.datetime

    @property
    def goes(self) -> datetime.datetime:
        return self.deleted + KEEP_DELETED


def _cutoff() -> datetime.datetime:
    return timezone.now() - KEEP_DELETED


def jobs_in(workshop: Workshop) -> list[Binned]:
    jobs = workshop.jobs.filter(deleted__gte=_cutoff()).order_by("-deleted")
    return [Binned._make(row) for row in jobs.values_list("pk", "name", "customer", "deleted")]


def plans_in(workshop: Workshop) -> list[Binned]:
    plans = workshop.plans.filter(deleted__gte=_cutoff()).order_by("-deleted")
    return [Binned._make(row) for row in plans.values_list("pk", "name", "materials", "deleted")]


def purge(workshop: Workshop, before: datetime.datetime) -> None:
    """Remove what was deleted `before` then."""
    with locked(workshop):
        plans = workshop.plans.filter(deleted__lt=before).exclude(
            cuttings__state=Cutting.State.OPEN
        )
        settling.before_removing_plans(list(plans.values_list("pk", flat=True)))
        plans.only("workshop").delete()

        # A shared plan is compared with all its jobs' lists. Without one of them, the others
        # would be told that their order had changed, so that list stays as long as they need it.
        staying = workshop.jobs.filter(Q(deleted=None) | Q(deleted__gte=before))
        still_needed = workshop.plans.filter(jobs__in=staying)
        jobs = workshop.jobs.filter(deleted__lt=before)
        # Likewise one whose cut bars are counted against an order that it shares.
        shared_lots = workshop.lots.filter(jobs__in=staying)
        jobs.exclude(plans__in=still_needed).exclude(lots__in=shared_lots).only("workshop").delete()
        workshop.lots.filter(jobs=None).delete()
        workshop.orders.filter(lots=None).delete()
        jobs.update(customer="", notes="", search="")


def purge_expired() -> None:
    """In every workshop."""
    cutoff = _cutoff()
    due = set(Job.objects.filter(deleted__lt=cutoff).values_list("workshop", flat=True))
    due.update(SavedPlan.objects.filter(deleted__lt=cutoff).values_list("workshop", flat=True))
    for pk in due:
        if workshop := Workshop.objects.filter(pk=pk).first():
            purge(workshop, cutoff)
