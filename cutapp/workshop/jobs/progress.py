"""Choosing a job's plan, and how far the job has got."""

from collections.abc import Iterable

from django.db.models import F
from django.utils.translation import gettext as _

from cutapp.workshop.jobs import present
from cutapp.workshop.ledger import holds, settling
from cutapp.workshop.ledger.current import current_plan
from cutapp.workshop.ledger.standing import under_way
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Cutting, Job, SavedPlan


def begun_plan(jobs: Iterable[Job]) -> SavedPlan | None:
    """A plan of theirs of which bars are cut, and others still wait."""
    for job in jobs:
        plan = current_plan(job) if job.status != Job.Status.DONE else None
        cutting = plan and under_way(plan)
        if cutting and cutting.bars.filter(finished=True).exists():
            return plan
    return None


def is_begun(job: Job) -> bool:
    return job.status in (Job.Status.CUTTING, Job.Status.DONE)


def choose(plan: SavedPlan, *, urgent: bool = False) -> None:
    """Make it the plan of each of its jobs. If `urgent`, it takes offcuts that others hold."""
    with locked(plan.workshop):
        rivals = plan.workshop.cuttings.filter(state=Cutting.State.OPEN, plan__jobs__plans=plan)
        if rival := rivals.exclude(plan=plan).first():
            message = _(
                "This job is already being cut to the plan “%(name)s”. Finish or cancel that first."
            )
            raise StateRefusal(message % {"name": rival.plan.name})
        plan.jobs.update(plan=plan)
        if urgent:
            holds.take(plan)
        update_status(plan.jobs.all())


def release_if_outdated(job: Job) -> None:
    """A chosen plan gives way to a new one once it is for another order, unless it is begun."""
    if job.plan and not under_way(job.plan) and present.drift(job.plan):
        job.plan = None
        job.save(update_fields=["plan"])


def list_changed(job: Job) -> None:
    """Saw screens then ask for the news."""
    cuttings = Cutting.objects.filter(plan__jobs=job).exclude(state=Cutting.State.CANCELLED)
    cuttings.update(revision=F("revision") + 1)
    update_status(Job.objects.filter(plans__jobs=job).distinct())
    job.refresh_from_db(fields=["status"])


def update_status(jobs: Iterable[Job]) -> None:
    """And the rack follows."""
    changed = list(jobs)
    for job in changed:
        job.status = _status(current_plan(job))
        job.save(update_fields=["status"])
    if changed:
        settling.settle(changed[0].workshop, changed)


def _status(plan: SavedPlan | None) -> str:
    if not plan:
        return Job.Status.DRAFT
    cutting = under_way(plan)
    if not cutting or cutting.state == Cutting.State.CANCELLED:
        return Job.Status.PLANNED
    if cutting.state == Cutting.State.OPEN or cutting.missing:
        return Job.Status.CUTTING
    drift = present.drift(plan)
    return Job.Status.CUTTING if drift and drift.leaves_work else Job.Status.DONE
