"""One order for each supplier of what several jobs need."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from django.utils import timezone
from django.utils.translation import gettext as _

from cutapp.order.names import name_key
from cutapp.order.problems import Refusal
from cutapp.order.text import folded
from cutapp.render.paper.purchase import Purchase
from cutapp.render.paper.supplier_order import Disclosed, SupplierOrder, as_ordered
from cutapp.workshop.models import Job, Profile, ShopDetails
from cutapp.workshop.rack.catalogue import WorkshopCatalogue


def supplier_key(name: str) -> str:
    """Equal for spellings that differ in case, accents or gaps."""
    return name_key(folded(name))


def by_supplier(shop: ShopDetails, lines: Sequence[Purchase]) -> dict[str, list[Purchase]]:
    """By today's profiles, in order of name. What has no supplier comes last, under ""."""
    catalogue = WorkshopCatalogue(shop.workshop, rack=False)
    spellings: dict[str, str] = {}
    supplied = defaultdict(list)
    for line in lines:
        entry = _entry_for(catalogue, line)
        supplier = spellings.setdefault(supplier_key(entry.supplier), entry.supplier)
        supplied[supplier].append(replace(line, supplier_code=entry.supplier_code))
    names = sorted(supplied, key=lambda name: (not name, supplier_key(name)))
    return {name: supplied[name] for name in names}


def _entry_for(catalogue: WorkshopCatalogue, line: Purchase) -> Profile:
    try:
        return catalogue.entry(line.profile, line.color) or Profile()
    except Refusal:
        return Profile()


def usual_reference(jobs: Sequence[Job], supplier: str) -> str:
    """The same all day for these jobs and this supplier, so that each file of an order agrees."""
    about = " ".join([*sorted(str(job.pk) for job in jobs), supplier_key(supplier)])
    digest = hashlib.sha256(about.encode()).hexdigest()
    return f"{timezone.localdate():%y%m%d}-{digest[:4].upper()}"


def order_for(
    shop: ShopDetails, supplier: str, lines: list[Purchase], reference: str, disclosed: Disclosed
) -> SupplierOrder:
    title = _("Order %(reference)s") % {"reference": reference}
    return SupplierOrder(
        name=f"{title} {supplier}".strip(),
        date=timezone.localdate(),
        lines=as_ordered(lines, disclosed),
        currency=shop.currency,
        supplier=supplier,
        reference=reference,
        sender=list(filter(None, [shop.name, *shop.contact.splitlines()])),
    )
