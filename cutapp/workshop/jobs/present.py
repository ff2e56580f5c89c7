"""Whether a plan is still for the order that its jobs now ask for."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from django.utils.translation import gettext as _

from cutapp.order.changes import Changes, changes_between, differ
from cutapp.order.model import Order
from cutapp.order.problems import InputError, Problem, is_plain, to_check_among, without_unchecked
from cutapp.workshop import document
from cutapp.workshop.jobs.kept import fingerprint_of
from cutapp.workshop.jobs.orders import read_order
from cutapp.workshop.jobs.together import joint_list, sure_order
from cutapp.workshop.ledger.standing import Followed, order_followed, under_way
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Job, SavedPlan


class Drift(NamedTuple):
    """The jobs' present `order` and how it differs, or else why it is `unreadable`."""

    fingerprint: str
    order: Followed | None = None
    changes: Changes = Changes()
    unreadable: str = ""
    # Of each job's own list.
    readings: Sequence[Followed] = ()

    @property
    def differs(self) -> bool:
        return bool(self.unreadable or self.changes)

    @property
    def to_check(self) -> tuple[Problem, ...]:
        return to_check_among(self.order.warnings) if self.order else ()

    @property
    def leaves_work(self) -> bool:
        return bool(self.unreadable) or self.changes.need_cutting


def drift(plan: SavedPlan) -> Drift | None:
    """None while the plan is for its jobs' order. The saw asks at every tick, so that is noted."""
    # A job in the bin still has its pieces in a plan that it shares.
    jobs = list(plan.jobs.order_by("created"))
    fingerprint = fingerprint_of(jobs)
    if all(job.deleted for job in jobs) or fingerprint == plan.agreed:
        return None
    followed = order_followed(plan, under_way(plan))
    found = _compare(plan, jobs, followed, fingerprint)
    if found.differs and not _is_only_read_anew(plan, jobs, found):
        return found
    if found.differs:
        found = Drift(fingerprint)
    elif found.order and is_plain(found.order.warnings) and not is_plain(followed.warnings):
        _accept(plan)
    agree(plan, found)
    return None


def _compare(plan: SavedPlan, jobs: list[Job], followed: Followed, fingerprint: str) -> Drift:
    unit = jobs[0].unit
    try:
        text, joint = joint_list(jobs, plan.controls)
        readings = [_as_followed(job, sure_order(job, plan.controls)) for job in jobs if jobs[1:]]
        # The same words mean what they meant, even if a saved profile has changed since.
        same = text == followed.text and unit == followed.unit
        if same and (len(jobs) == 1 or joint.unchecked or is_plain(followed.warnings)):
            return Drift(fingerprint, readings=readings)
        controls = replace(
            plan.controls.in_unit(unit), rack=False, jobs=joint.jobs, unchecked=joint.unchecked
        )
        order = read_order(plan.workshop, text, controls)[0]
    except InputError as error:
        return Drift(fingerprint, unreadable=_unreadable(str(error.problems[0])))
    except StateRefusal as refusal:
        return Drift(fingerprint, unreadable=_unreadable(str(refusal)))
    changes = changes_between(followed.groups, order.groups)
    changes = changes._replace(fittings=differ(followed.fittings, order.fittings))
    present = Followed(text, unit, order.groups, order.warnings, order.fittings)
    return Drift(
        fingerprint, present, Changes() if same else changes, readings=readings or [present]
    )


def _as_followed(job: Job, order: Order) -> Followed:
    return Followed(job.text, job.unit, order.groups, order.warnings, order.fittings)


def _is_only_read_anew(plan: SavedPlan, jobs: list[Job], found: Drift) -> bool:
    """A joint plan from before version 3 kept no readings, so its jobs' dates must tell."""
    if len(jobs) == 1 or (found.order and is_plain(found.order.warnings)):
        return False
    return plan.document["version"] < 3 and all(job.updated <= plan.created for job in jobs)


def _unreadable(cause: str) -> str:
    return _("The job's list has changed, and must be mended first.") + " " + cause


def _accept(plan: SavedPlan) -> None:
    """Its jobs' lists are now plain, and ask for the very order that it follows."""

    def checked(stored: document.Document) -> document.Document:
        warnings = without_unchecked(document.load_warnings(stored["warnings"]))
        return stored | {"warnings": document.dump_warnings(warnings)}

    with locked(plan.workshop):
        cutting = under_way(plan)
        if cutting:
            cutting.order = cutting.order and checked(cutting.order)
            cutting.plain = True
            cutting.save(update_fields=["order", "plain"])
        if not (cutting and cutting.order):
            plan.document = checked(plan.document)
            plan.save(update_fields=["document"])


def agree(plan: SavedPlan, found: Drift) -> None:
    """Note that the plan follows these lists, and how each was read."""
    plan.agreed = found.fingerprint
    plan.readings = [reading.dump() for reading in found.readings]
    SavedPlan.objects.filter(pk=plan.pk).update(agreed=plan.agreed, readings=plan.readings)


def forget(plan: SavedPlan) -> None:
    """The plan is about to follow another order."""
    plan.agreed = ""
    SavedPlan.objects.filter(pk=plan.pk).update(agreed="")
