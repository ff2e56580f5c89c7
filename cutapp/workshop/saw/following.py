"""Brings a cutting into line with its jobs' present order, and takes up one that was cancelled."""

from django.utils.translation import gettext as _

from cutapp.order.changes import changes_between
from cutapp.order.problems import is_plain
from cutapp.render import changes as wording
from cutapp.render import words
from cutapp.workshop.jobs import present, progress
from cutapp.workshop.jobs.present import Drift
from cutapp.workshop.ledger import standing
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Cutting, Offcut, SavedPlan
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import unwanted
from cutapp.workshop.saw.replanning import Cause, plan_the_rest
from cutapp.workshop.saw.tally import Tally


def follow_order(cutting: Cutting, *, cut_down: bool, seen: str = "") -> bool:
    """`seen` is the fingerprint of the lists whose changes the user was shown.

    Returns False if there was nothing to follow, or the lists have changed again.
    """

    def record(cutting: Cutting) -> Cause | None:
        plan = cutting.plan
        drift = present.drift(plan)
        if drift and drift.unreadable:
            raise StateRefusal(drift.unreadable)
        if drift and seen and seen != drift.fingerprint:
            return None
        before = standing.order_followed(plan, cutting)
        order = drift.order if drift and drift.order else before
        materials = changes_between(before.groups, order.groups).materials
        materials |= {saw.group_of(cutting, entry[0]).material for entry in cutting.missing}
        if cutting.state == Cutting.State.CANCELLED:
            materials |= {group.material for group in order.groups}
        if not materials and not drift:
            return None
        progress.choose(plan)
        cutting.order = order.dump()
        cutting.plain = is_plain(order.warnings)
        if drift:
            present.agree(plan, drift)
        return Cause(materials, cut_down)

    return plan_the_rest(cutting, record)


class Offer:
    """What has changed in a plan's jobs, in the shape that the templates read."""

    def __init__(self, plan: SavedPlan, drift: Drift) -> None:
        self.plan = plan
        self.cutting = standing.under_way(plan)
        self.fingerprint = drift.fingerprint
        self.unreadable = drift.unreadable
        self.lines = wording.lines(drift.changes)
        self.to_check = drift.to_check
        self.unwanted = self._unwanted(drift) if self.cutting else []

    def _unwanted(self, drift: Drift) -> list[str]:
        assert self.cutting
        ordered = {group.material: group for group in drift.order.groups} if drift.order else {}
        laid_out = {group.material: group for group in saw.groups_of(self.cutting)}
        said = []
        for material, group in laid_out.items():
            if material not in drift.changes.materials:
                continue
            bars = self.cutting.bars.filter(group__in=saw.indexes_of(self.cutting, material))
            tally = Tally(ordered.get(material, group).pieces)
            counts: dict[str, int] = {}
            for _bar, _at, cut in unwanted.count_off_what_is_cut(tally, list(bars)):
                size = f"{words.size(group, cut.size)} {words.angles(cut.angles)}".strip()
                counts[size] = counts.get(size, 0) + cut.count
            said += [f"{words.material_of(group)}: {n} × {size}" for size, n in counts.items()]
        return said


def offer_for(plan: SavedPlan) -> Offer | None:
    drift = present.drift(plan)
    return Offer(plan, drift) if drift else None


def freed_pieces(cutting: Cutting) -> list[str]:
    """What to write on each piece that is unwanted or passed on, and on a damaged bar's rest."""
    said = []
    offcuts = cutting.freed.filter(state__in=[Offcut.State.RACK, Offcut.State.RESERVED])
    for code, piece in offcuts.order_by("created", "code").values_list("code", "was"):
        if piece:
            said.append(_("Write %(code)s on piece %(piece)s.") % {"code": code, "piece": piece})
        else:
            said.append(_("Write %(code)s on the good part of the damaged bar.") % {"code": code})
    for piece, was, now in cutting.passed_on:
        values = {"piece": piece, "was": was or _("No label"), "now": now or _("No label")}
        said.append(_("Piece %(piece)s, marked “%(was)s”, is now for “%(now)s”.") % values)
    return said
