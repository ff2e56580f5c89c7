"""Whether a plan is still for the order that its jobs now ask for."""

from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from cutapp.order.changes import Changes, changes_between, differ
from cutapp.order.problems import Doubt, InputError, doubts_among
from cutapp.workshop.jobs.fingerprint import fingerprint as fingerprint_of
from cutapp.workshop.jobs.orders import read_order
from cutapp.workshop.jobs.together import joint_list
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Job, SavedPlan
from cutapp.workshop.saw.standing import Followed, order_followed, under_way


class Drift(NamedTuple):
    """The jobs' present `order` and how it differs, or else why it is `unreadable`."""

    fingerprint: str
    order: Followed | None = None
    changes: Changes = Changes()
    unreadable: str = ""

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return doubts_among(self.order.warnings) if self.order else ()

    @property
    def leaves_work(self) -> bool:
        return bool(self.unreadable) or self.changes.need_cutting


def _fingerprint(jobs: list[Job]) -> str:
    return fingerprint_of(repr([(str(job.pk), job.unit, job.text) for job in jobs]))


def drift(plan: SavedPlan) -> Drift | None:
    """None while the plan is for its jobs' order. The saw asks at every tick, so that is noted."""
    # A job in the bin still has its pieces in a plan that it shares.
    jobs = list(plan.jobs.order_by("created"))
    fingerprint = _fingerprint(jobs)
    if all(job.deleted for job in jobs) or fingerprint == plan.agreed:
        return None
    followed = order_followed(plan, under_way(plan))
    found = _compare(plan, jobs, followed, fingerprint)
    if not found:
        _note_agreement(plan, fingerprint)
    return found


def _compare(
    plan: SavedPlan, jobs: list[Job], followed: Followed, fingerprint: str
) -> Drift | None:
    controls = replace(plan.controls.in_unit(jobs[0].unit), rack=False)
    try:
        text = joint_list(jobs, plan.controls)
        # The same words mean what they meant, even if a saved profile has changed since.
        if text == followed.text and jobs[0].unit == followed.unit:
            return None
        order = read_order(plan.workshop, text, controls)[0]
    except InputError as error:
        return Drift(fingerprint, unreadable=_unreadable(str(error.problems[0])))
    except StateRefusal as refusal:
        return Drift(fingerprint, unreadable=_unreadable(str(refusal)))
    changes = changes_between(followed.groups, order.groups)
    changes = changes._replace(fittings=differ(followed.fittings, order.fittings))
    if not changes:
        return None
    present = Followed(text, jobs[0].unit, order.groups, order.warnings, order.fittings)
    return Drift(fingerprint, present, changes)


def _unreadable(cause: str) -> str:
    return _("The job's list has changed, and must be mended first.") + " " + cause


def _note_agreement(plan: SavedPlan, fingerprint: str) -> None:
    plan.agreed = fingerprint
    SavedPlan.objects.filter(pk=plan.pk).update(agreed=fingerprint)


def forget(plan: SavedPlan) -> None:
    """The plan is about to follow another order."""
    _note_agreement(plan, "")
