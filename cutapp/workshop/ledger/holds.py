"""A job's plan holds its offcuts, from when it is the job's until the saw reserves them.

Call what changes a hold under the workshop's lock.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from cutapp.render.selection import Selection
from cutapp.workshop.controls import Controls
from cutapp.workshop.ledger.current import current_plans, name_of
from cutapp.workshop.ledger.standing import under_way
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Bar, Job, Offcut, SavedPlan, Workshop
from cutapp.workshop.rack.catalogue import UNHELD


class Claim(NamedTuple):
    """An offcut as it was when a plan was made with it."""

    code: str
    profile_key: str
    color_key: str
    length: int
    width: int

    @classmethod
    def on(cls, offcut: Offcut) -> "Claim":
        return cls(offcut.code, offcut.profile_key, offcut.color_key, offcut.length, offcut.width)


class OffcutsGone(StateRefusal):
    """`can_be_taken` if all still lie on the rack, held for other jobs."""

    def __init__(self, codes: Iterable[str], held: Iterable[Offcut]) -> None:
        message = _(
            "This plan needs offcuts that are no longer free on the rack: %(codes)s. Plan it again."
        )
        codes = sorted(codes)
        held = list(held)
        super().__init__(" ".join([message % {"codes": ", ".join(codes)}, *who_holds(held)]))
        self.can_be_taken = len(held) == len(codes)


def who_holds(offcuts: Iterable[Offcut]) -> Iterator[str]:
    codes: dict[SavedPlan, list[str]] = {}
    for offcut in offcuts:
        if offcut.held_by:
            codes.setdefault(offcut.held_by, []).append(offcut.code)
    for plan, own in codes.items():
        values = {"job": name_of(plan), "codes": ", ".join(sorted(own))}
        yield _("“%(job)s” holds %(codes)s.") % values


def claims_in(chosen: Selection) -> list[Claim]:
    return [
        Claim(code, *group.material, pattern.stock.length, pattern.stock.width)
        for group, plan in chosen.plans
        for pattern, codes in zip(plan.patterns, plan.codes(), strict=True)
        for code in codes
    ]


def _claims_of(plan: SavedPlan) -> set[Claim]:
    if plan.claims is None:  # it was saved before there were holds
        plan.claims = claims_in(plan.chosen)
        SavedPlan.objects.filter(pk=plan.pk).update(claims=plan.claims)
    return {Claim(*claim) for claim in plan.claims}


def _on_rack(plan: SavedPlan) -> list[Offcut]:
    """The plan's offcuts that lie there unchanged, whoever holds them."""
    claims = _claims_of(plan)
    codes = [claim.code for claim in claims]
    rows = Offcut.objects.filter(workshop=plan.workshop_id, code__in=codes, state=Offcut.State.RACK)
    return [row for row in rows if Claim.on(row) in claims]


def offcuts_for(plan: SavedPlan) -> dict[str, Offcut]:
    """The rack's offcuts that the plan needs, by code. Raises OffcutsGone if any was changed, or
    is not there for it.
    """
    own = [plan.pk, *_own_plans(plan.workshop, plan.jobs.values_list("pk", flat=True))]
    rows = _on_rack(plan)
    free = {row.code: row for row in rows if row.held_by_id in (None, *own)}
    if gone := {claim.code for claim in _claims_of(plan)} - free.keys():
        raise OffcutsGone(gone, (row for row in rows if row.code in gone))
    return free


def gone_from(plan: SavedPlan) -> OffcutsGone | None:
    """What stands in the way of beginning a plan."""
    try:
        if not under_way(plan):
            offcuts_for(plan)
    except OffcutsGone as gone:
        return gone
    return None


def _holders(workshop: Workshop) -> QuerySet[SavedPlan]:
    return workshop.plans.filter(pk__in=workshop.offcuts.exclude(held_by=None).values("held_by"))


def _own_plans(workshop: Workshop, jobs: Iterable[UUID | str]) -> list[UUID]:
    """The ids of the plans that hold offcuts for none but these jobs, so that a new plan of theirs
    may use them.
    """
    if not (keys := list(jobs)):
        return []
    others = workshop.jobs.filter(deleted=None, archived=False).exclude(pk__in=keys)
    return list(_holders(workshop).exclude(jobs__in=others).values_list("pk", flat=True))


def open_to(workshop: Workshop, controls: Controls) -> Q:
    """The offcuts that a new plan may use, by who holds them."""
    if controls.urgent:
        return Q()
    return UNHELD | Q(held_by__in=_own_plans(workshop, controls.jobs.split()))


def held_from(plan: SavedPlan) -> list[Offcut]:
    """What other jobs hold that could give a piece of a material that this plan buys."""
    useful = Q(pk=None)
    for group, chosen in plan.chosen.plans:
        if chosen.bought or chosen.missing:
            shortest = min((piece.length for piece in group.pieces), default=0)
            profile, color = group.material
            useful |= Q(profile_key=profile, color_key=color, length__gte=shortest)
    held = plan.workshop.offcuts.filter(useful, state=Offcut.State.RACK).exclude(held_by=None)
    return list(held.exclude(held_by__jobs__plans=plan).exclude(held_by=plan))


def take(plan: SavedPlan) -> None:
    """For an urgent job: from whoever holds them."""
    Offcut.objects.filter(pk__in=[row.pk for row in _on_rack(plan)]).update(held_by=plan)


def settle(workshop: Workshop) -> None:
    """Plans that are no job's let go. What is free goes to the oldest plan that needs it."""
    claiming = workshop.plans.filter(Q(claims__isnull=True) | Q(claims__0__isnull=False))
    jobs = workshop.jobs.filter(status=Job.Status.PLANNED, archived=False, plans__in=claiming)
    waiting = [plan for plan in current_plans(jobs.distinct()) if not under_way(plan)]
    workshop.offcuts.exclude(held_by=None).exclude(held_by__in=waiting).update(held_by=None)
    for plan in waiting:
        if free := [row.pk for row in _on_rack(plan) if not row.held_by_id]:
            workshop.offcuts.filter(pk__in=free).update(held_by=plan)


def holder_names(offcuts: Iterable[Offcut]) -> dict[Offcut, str]:
    """Whom each is held for, on the rack or at the saw."""
    by_key = {offcut.pk: offcut for offcut in offcuts}
    plans = {offcut: offcut.held_by_id for offcut in by_key.values() if offcut.held_by_id}
    reserved = [pk for pk, offcut in by_key.items() if offcut.state == Offcut.State.RESERVED]
    at_saw = Bar.objects.filter(source__in=reserved, finished=False)
    plans |= {by_key[pk]: plan for pk, plan in at_saw.values_list("source", "cutting__plan")}
    holders = SavedPlan.objects.filter(pk__in=set(plans.values())).only("name")
    names = {plan.pk: name_of(plan) for plan in holders}
    return {offcut: names[plan] for offcut, plan in plans.items()}
