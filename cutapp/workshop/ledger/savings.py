"""What was bought, used and scrapped at the saw in a period, and what the rack is worth."""

import datetime
from collections import defaultdict
from collections.abc import Iterator

from cutapp.order.model import Group, Stock
from cutapp.order.problems import Refusal
from cutapp.render.estimate.costing import UNKNOWN, Quantity, Sum, Valuer
from cutapp.render.savings import Usage
from cutapp.workshop import document
from cutapp.workshop.ledger import standing
from cutapp.workshop.ledger.by_eye import bars_by_eye
from cutapp.workshop.models import Bar, Cutting, Offcut, Workshop
from cutapp.workshop.rack.catalogue import WorkshopCatalogue

# The rack is valued at the prices of so many of the latest cuttings.
CUTTINGS_FOR_PRICES = 200


def usage(workshop: Workshop, first: datetime.date, last: datetime.date) -> Iterator[Usage]:
    """For each material of each cutting that began on those days."""
    catalogue = WorkshopCatalogue(workshop, rack=False)
    for cutting in workshop.cuttings.filter(created__date__range=(first, last)).defer("order"):
        groups = [document.load_group(group) for group in cutting.groups]
        bars = defaultdict(list)
        for bar in cutting.bars.filter(finished=True).select_related("made"):
            bars[groups[bar.group].material].append(bar)
        for group in {group.material: group for group in groups}.values():
            fellows = [each for each in groups if each.material == group.material]
            lost = list(standing.written_off(cutting, group.material).elements())
            if bars[group.material] or lost:
                supplier = catalogue.supplier_entry(group.profile, group.color).supplier
                yield _usage(Valuer(group, fellows), group, supplier, bars[group.material], lost)


def _usage(
    valuer: Valuer, group: Group, supplier: str, bars: list[Bar], lost: list[Stock]
) -> Usage:
    def whole(stock: Stock, count: int = 1) -> Quantity:
        return valuer.part(stock, stock.size.amount, count)

    used = []
    scrap = [whole(stock) for stock in lost]
    good = []
    for bar in bars:
        stock = document.load_stock(bar.stock)
        cuts = [cut for cut in standing.cuts_with_fates(bar) if not cut.fate]
        kept = bar.made.size.amount if bar.made and bar.made.state != Offcut.State.THROWN else 0
        kept = min(kept, stock.size.amount)  # it may have been corrected since
        # Nested pieces overlap, so their lengths may add up to more than they took.
        pieces = min(sum(cut.count * cut.size.amount for cut in cuts), stock.size.amount - kept)
        used.append(valuer.part(stock, pieces, 1))
        scrap.append(valuer.part(stock, stock.size.amount - pieces - kept, 1))
        good += [cut for cut in cuts if not cut.extra]
    cut_from = [document.load_stock(bar.stock) for bar in bars]
    bought = Quantity.of([whole(stock) for stock in cut_from + lost if not stock.owned])
    by_eye = bought
    if not group.sheets:
        longest = max((cut.length for cut in good), default=0) + group.rules.lost_to_ends
        sold = [stock for stock in group.stocks if not stock.owned]
        usual = next((stock for stock in sold if stock.length >= longest), sold[0])
        count = bars_by_eye(good, usual.length, group.rules)
        by_eye = Quantity.of([whole(usual, count), *(whole(s) for s in lost if not s.owned)])
    return Usage(group, supplier, bought, Quantity.of(used), Quantity.of(scrap), by_eye)


def rack_worth(workshop: Workshop) -> Sum:
    """As that much of a new bar or sheet, at the saved price or else the last that was cut."""
    latest = workshop.cuttings.order_by("-created").only("workshop", "groups")
    last_cut: dict[tuple[str, str], Group] = {}
    for cutting in latest[:CUTTINGS_FOR_PRICES]:
        for group in _priced_groups(cutting):
            last_cut.setdefault(group.material, group)
    catalogue = WorkshopCatalogue(workshop, rack=False)
    parts = []
    for offcut in workshop.offcuts.filter(state__in=[Offcut.State.RACK, Offcut.State.RESERVED]):
        worth = _at_saved_price(offcut, catalogue)
        last = last_cut.get((offcut.profile_key, offcut.color_key))
        if worth.short and last and last.sheets == bool(offcut.width):
            worth = Valuer(last, ()).part(offcut.stock, offcut.size.amount, 1).cost
        parts.append(worth)
    return Sum.of(parts)


def _priced_groups(cutting: Cutting) -> Iterator[Group]:
    return (group for group in map(document.load_group, cutting.groups) if group.priced)


def _at_saved_price(offcut: Offcut, catalogue: WorkshopCatalogue) -> Sum:
    try:
        known = catalogue.profile(offcut.profile, offcut.color)
        if not known:
            return UNKNOWN
        weight = known.rules.get("weight")
        for stock in known.stocks:
            rate = stock.rate or known.rate
            price = stock.price or (rate and rate.price(stock.length, stock.width, weight))
            if price and bool(stock.width) == bool(offcut.width):
                return Sum(price * offcut.size.amount / stock.size.amount)
        if known.rate and known.rate.per:
            return Sum(known.rate.price(offcut.length, offcut.width, weight))
    except Refusal:  # its colour is in doubt, or the price does not suit it
        pass
    return UNKNOWN
