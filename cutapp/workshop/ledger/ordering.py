"""What is still to order, and the record of what was."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from cutapp.render.paper.purchase import Purchase, priced
from cutapp.render.paper.supplier_order import Disclosed, SupplierOrder, as_ordered
from cutapp.workshop.ledger import settling, suppliers
from cutapp.workshop.ledger.account import Account, spare_bars
from cutapp.workshop.ledger.current import current_plans
from cutapp.workshop.ledger.lines import dump_line, load_line
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Job, Offcut, SavedPlan, SentOrder, ShopDetails
from cutapp.workshop.rack.offcuts import require_not_reserved


class Wording(NamedTuple):
    """What the user chose for the orders. With no `reference`, each gets its own."""

    reference: str = ""
    disclosed: Disclosed = Disclosed()


class Buying(NamedTuple):
    """How far a plan's buying has got."""

    sent: list[SentOrder]
    left: list[Purchase]
    spare: list[Offcut]


def _by_plan(jobs: Sequence[Job]) -> dict[SavedPlan, list[Purchase]]:
    account = Account(jobs)
    return {plan: account.to_buy(plan) for plan in current_plans(jobs)}


def to_buy(jobs: Sequence[Job]) -> list[Purchase]:
    return priced(line for lines in _by_plan(jobs).values() for line in lines)


def sent_for(jobs: Sequence[Job]) -> QuerySet[SentOrder]:
    return SentOrder.objects.filter(lots__jobs__in=jobs).distinct().order_by("created")


def buying_of(plan: SavedPlan) -> Buying:
    jobs = list(plan.jobs.filter(deleted=None))
    account = Account(jobs)
    sent = list(sent_for(jobs))
    spare = [bar for lot in account.lots if lot.order in sent for bar in spare_bars(lot)]
    return Buying(sent, priced(account.to_buy(plan)), spare)


def is_all_ordered(plan: SavedPlan) -> bool:
    """False, and quick, for a shop that marks no orders."""
    return plan.jobs.exclude(lots=None).exists() and not buying_of(plan).left


def drafts(shop: ShopDetails, jobs: Sequence[Job], wording: Wording) -> list[SupplierOrder]:
    """One for each supplier."""
    return [
        SupplierOrder(
            date=timezone.localdate(),
            lines=as_ordered(lines, wording.disclosed),
            currency=shop.currency,
            supplier=supplier,
            reference=wording.reference or suppliers.usual_reference(jobs, supplier),
            sender=list(filter(None, [shop.name, *shop.contact.splitlines()])),
        )
        for supplier, lines in suppliers.by_supplier(shop, to_buy(jobs)).items()
    ]


def draft_to(
    supplier: str, shop: ShopDetails, jobs: Sequence[Job], wording: Wording
) -> SupplierOrder:
    for draft in drafts(shop, jobs, wording):
        if suppliers.supplier_key(draft.supplier) == suppliers.supplier_key(supplier):
            return draft
    raise StateRefusal(_("These jobs need nothing from that supplier now. Open the orders again."))


def mark(
    supplier: str, shop: ShopDetails, jobs: Sequence[Job], wording: Wording, seen: str
) -> SentOrder:
    """`seen` is the fingerprint of the draft that the user sent."""
    workshop = shop.workshop
    with locked(workshop):
        draft = draft_to(supplier, shop, jobs, wording)
        if draft.fingerprint() != seen:
            raise StateRefusal(
                _("What these jobs need has changed since. Open the orders again, and compare.")
            )
        order = workshop.orders.create(
            reference=draft.reference,
            supplier=draft.supplier,
            lines=[dump_line(line) for line in draft.lines],
            sender=draft.sender,
            currency=draft.currency,
        )
        items = {line.item for line in draft.lines}
        for plan, lines in _by_plan(jobs).items():
            for line in lines:
                if line.item in items:
                    lot = order.lots.create(workshop=workshop, line=dump_line(line))
                    lot.jobs.set(plan.jobs.all())
    return order


def take_back(order: SentOrder) -> None:
    """It was never sent, so its spare bars are not on the rack either."""
    with locked(order.workshop):
        bars = Offcut.objects.filter(lot__order=order)
        for bar in bars.order_by("pk"):
            require_not_reserved(bar)
        jobs = list(Job.objects.filter(lots__order=order).distinct())
        bars.filter(state=Offcut.State.RACK).delete()
        SentOrder.objects.filter(pk=order.pk).delete()
        settling.settle(order.workshop, jobs)


def as_sent(order: SentOrder) -> SupplierOrder:
    return SupplierOrder(
        date=timezone.localdate(order.created),
        lines=[load_line(line) for line in order.lines],
        currency=order.currency,
        supplier=order.supplier,
        reference=order.reference,
        sender=order.sender,
    )
