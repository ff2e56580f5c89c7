"""Keeping results: for a while as attempts, or for good as saved plans."""

from collections.abc import Sequence
from dataclasses import replace

from django.conf import settings
from django.db.models import Exists, Manager, OuterRef, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from cutapp.environment import PUBLIC
from cutapp.render.selection import Selection
from cutapp.solver.plan import Result
from cutapp.workshop import document
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs import present, progress
from cutapp.workshop.ledger import holds
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Attempt, Cutting, Job, SavedPlan, Workshop

KEEP_ATTEMPTS = 300
KEEP_PUBLIC_ATTEMPTS = 30


def record_attempt(workshop: Workshop, text: str, controls: Controls, result: Result) -> Attempt:
    attempt = workshop.attempts.create(text=text, controls=controls, document=document.dump(result))
    attempt.result = result
    most = KEEP_PUBLIC_ATTEMPTS if settings.MODE == PUBLIC else KEEP_ATTEMPTS
    old = list(workshop.attempts.order_by("-created").values_list("pk", flat=True)[most:])
    # Without the workshop's column Django would fetch each row again, and another request may have
    # pruned it.
    workshop.attempts.filter(pk__in=old).only("workshop").delete()
    return attempt


def listed(plans: "Manager[SavedPlan]") -> QuerySet[SavedPlan]:
    """Newest first, each with whether it is `being_cut`, and without its bulk."""
    at_saw = Cutting.objects.filter(plan=OuterRef("pk"), state=Cutting.State.OPEN)
    kept = plans.filter(deleted=None).defer("text", "document")
    return kept.annotate(being_cut=Exists(at_saw)).order_by("-created")


def jobs_of(workshop: Workshop, controls: Controls) -> list[Job]:
    """The jobs for which a list is being planned."""
    return list(workshop.jobs.filter(pk__in=controls.jobs.split(), deleted=None))


def save_plan(attempt: Attempt, picks: Sequence[int], name: str) -> tuple[SavedPlan, bool]:
    """The plan of a single job also updates that job's list, unless someone else has changed it
    meanwhile.

    Returns the plan, and whether they had.
    """
    chosen = Selection(attempt.result, picks)
    controls = replace(attempt.controls, urgent=False)
    with locked(attempt.workshop):
        planned = jobs_of(attempt.workshop, controls)
        plan = attempt.workshop.plans.create(
            name=name or " + ".join(job.name for job in planned)[:200] or chosen.title(),
            text=attempt.text,
            controls=controls,
            document=attempt.document,
            picks=list(chosen.picks),
            materials=chosen.title(),
            claims=holds.claims_in(chosen),
            bars=sum(plan.bought for _group, plan in chosen.plans),
        )
        plan.jobs.set(planned)
        clash = False
        if len(planned) == 1 and controls.seen:
            clash = not _update_list(planned[0], attempt.text, controls)
        for job in planned:
            progress.release_if_outdated(job)
        if attempt.controls.urgent and not any(map(progress.is_begun, planned)):
            progress.choose(plan, urgent=True)
        progress.update_status(planned)
        present.drift(plan)  # notes how the jobs' lists read today
    return plan, clash


def _update_list(job: Job, text: str, controls: Controls) -> bool:
    """False if someone else's change stands in the way."""
    seen = controls.seen
    # A list that an earlier plan put there is no one else's work: that plan still holds it.
    if text != job.text and job.plans.filter(text=job.text).exists():
        seen = jobs.fingerprint(job.text)
    edited = jobs.fingerprint(text) != controls.seen
    changes = {"text": text} if edited else {}
    return not jobs.edit(job, changes, {"text": seen}, controls)


def set_deleted(plan: SavedPlan, deleted: bool) -> None:
    """A deleted plan can be brought back for a month."""
    with locked(plan.workshop):
        if plan.cuttings.filter(state=Cutting.State.OPEN).exists():
            raise StateRefusal(_("This plan is being cut. Finish or cancel the cutting first."))
        plan.deleted = timezone.now() if deleted else None
        plan.save(update_fields=["deleted"])
        progress.update_status(plan.jobs.all())
