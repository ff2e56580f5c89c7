"""Brings the rack into line with the jobs, after any change to them."""

from collections.abc import Iterable, Sequence
from uuid import UUID

from django.db.models import Count, F, QuerySet

from cutapp.render.paper.purchase import Sold
from cutapp.workshop.ledger import holds
from cutapp.workshop.ledger.account import Account, spare_bars
from cutapp.workshop.ledger.lines import load_line
from cutapp.workshop.locking import locked
from cutapp.workshop.models import Job, Lot, Offcut, Workshop
from cutapp.workshop.rack import offcuts as rack


def settle(workshop: Workshop, jobs: Iterable[Job] = ()) -> None:
    """`jobs` are those that changed."""
    with locked(workshop):
        # A spare bar that is let go of may be wanted again by the job that it was ordered for.
        spare = workshop.offcuts.filter(state=Offcut.State.RACK).exclude(lot=None)
        changed = [*jobs, *workshop.jobs.filter(lots__bars__in=spare).distinct()]
        holds.settle(workshop)
        if changed and workshop.lots.exists():
            for lot, count in Account(changed).surplus.items():
                _rack(lot, count)


def settle_all() -> None:
    """After an upgrade, when plans that never held anything may claim the same offcut."""
    for workshop in Workshop.objects.filter(jobs__status=Job.Status.PLANNED).distinct():
        settle(workshop)


def _rack(lot: Lot, count: int) -> None:
    """Have `count` spare bars of the lot on the rack."""
    line = load_line(lot.line)
    if line.sold is not Sold.AS_STOCK:
        return
    spare = spare_bars(lot)
    Offcut.objects.filter(pk__in=[bar.pk for bar in spare[count:]]).delete()
    bar = rack.NewOffcut(line.profile, line.color, line.sides.length, line.sides.width)
    if added := [bar] * (count - len(spare)):
        lot.bars.add(*rack.add(lot.workshop, added))


def before_removing_plans(plans: Sequence[UUID]) -> None:
    """What they cut must not come back as spare bars once they are gone."""
    jobs = Job.objects.filter(plans__in=plans).exclude(lots=None)
    for lot, amount in Account(jobs).given_to(plans).items():
        Lot.objects.filter(pk=lot.pk).update(spent=F("spent") + amount)


def remove_offcuts(offcuts: QuerySet[Offcut]) -> None:
    """For good. Those that were ordered stay counted."""
    for lot, count in offcuts.exclude(lot=None).values_list("lot").annotate(Count("pk")):
        Lot.objects.filter(pk=lot).update(spent=F("spent") + count)
    offcuts.delete()
