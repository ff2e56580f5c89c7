"""Who supplies each line, and the number of an order."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, count

from django.utils import timezone

from cutapp.order.names import name_key
from cutapp.order.text import folded
from cutapp.render.paper.purchase import Purchase
from cutapp.workshop.models import Job, SentOrder, ShopDetails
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
        entry = catalogue.supplier_entry(line.profile, line.color)
        supplier = spellings.setdefault(supplier_key(entry.supplier), entry.supplier)
        supplied[supplier].append(replace(line, supplier_code=entry.supplier_code))
    names = sorted(supplied, key=lambda name: (not name, supplier_key(name)))
    return {name: supplied[name] for name in names}


def usual_reference(jobs: Sequence[Job], supplier: str) -> str:
    """The same all day for these jobs and this supplier, so that each file of an order agrees.

    Once that is marked as ordered, a top-up gets the next number after it.
    """
    about = " ".join([*sorted(str(job.pk) for job in jobs), supplier_key(supplier)])
    digest = hashlib.sha256(about.encode()).hexdigest()
    first = f"{timezone.localdate():%y%m%d}-{digest[:4].upper()}"
    sent = SentOrder.objects.filter(workshop=jobs[0].workshop_id, reference__startswith=first)
    taken = set(sent.values_list("reference", flat=True))
    references = chain([first], (f"{first}-{number}" for number in count(2)))
    return next(reference for reference in references if reference not in taken)
