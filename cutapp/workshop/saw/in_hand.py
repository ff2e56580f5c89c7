"""All that the rest of a material can be cut from: what is in the shop, and what can be bought."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from django.db.models import Q, QuerySet

from cutapp.order.model import Group, Stock
from cutapp.workshop import document
from cutapp.workshop.ledger.standing import written_off
from cutapp.workshop.models import Bar, Cutting, Offcut
from cutapp.workshop.rack.catalogue import MOST_OFFCUTS, free_of, sheets_to_offer

# Bars already bought cost next to nothing, but opening fewer of them is still better.
PAID_FOR = Fraction(1, 1000)


def _kind(stock: Stock) -> Stock:
    """The stock, however many of it a list allowed."""
    return replace(stock, limit=1 if stock.owned else None)


def _counted(stocks: Iterable[Stock]) -> Counter[Stock]:
    return Counter(_kind(stock) for stock in stocks if not stock.codes)


def first_planned(cutting: Cutting, material: tuple[str, str]) -> Counter[Stock]:
    plans = (plan for group, plan in cutting.plan.chosen.plans if group.material == material)
    return _counted(stock for plan in plans for stock in plan.stock_used.elements())


def paid_for(cutting: Cutting, material: tuple[str, str]) -> Counter[Stock]:
    """The first plan's bars, but for those that went on the rack and are offered from there."""
    bars = first_planned(cutting, material)
    racked = Offcut.objects.filter(lot__jobs__plans=cutting.plan).distinct()
    if not cutting.plan.controls.rack:
        racked = racked.exclude(state=Offcut.State.RACK, held_by=None)
    for offcut in racked.filter(profile_key=material[0], color_key=material[1]):
        bars -= Counter([each for each in bars if each.size == offcut.size and not each.owned][:1])
    return bars


def taken(cutting: Cutting, material: tuple[str, str], bars: Iterable[Bar]) -> Counter[Stock]:
    """The stock of `bars`, with what was written off. The rack's offcuts are left out."""
    stocks = (document.load_stock(bar.stock) for bar in bars)
    return _counted([*stocks, *written_off(cutting, material).elements()])


def bars_to_cut_from(
    group: Group, bought: Counter[Stock], used: Counter[Stock]
) -> dict[Stock, Stock]:
    """Each as the search is to see it, with what it stands for."""
    waiting = Counter({stock: n for stock, n in (bought - used).items() if not stock.owned})
    listed = [stock for stock in group.stocks if not stock.codes]
    priced = replace(group, stocks=(*listed, *waiting))
    prices = dict(zip(priced.stocks, priced.prices(), strict=True))
    stand_ins = {}
    for stock in listed:
        left = stock.limit and stock.limit - used[_kind(stock)] - waiting[_kind(stock)]
        if left is None or left > 0:
            stand_ins[replace(stock, limit=left, price=prices[stock] or None)] = stock
    for stock, count in waiting.items():
        own = next((each for each in listed if _kind(each) == stock), stock)
        stand_ins[replace(stock, limit=count, price=prices[stock] * PAID_FOR)] = own
    return stand_ins


def offcuts_to_cut_from(cutting: Cutting, group: Group, codes: Sequence[str]) -> list[Offcut]:
    """Those with `codes`, those that this cutting made, and the whole rack if the plan used it."""
    free = free_of(cutting.workshop, group.material, sheets=group.sheets)
    own = Q(code__in=codes) | Q(pk__in=cutting.bars.exclude(made=None).values("made"))
    offcuts = _to_offer(free.filter(own).order_by("code"), group)
    if cutting.plan.controls.rack:
        offcuts += _to_offer(free.exclude(own), group)
    return offcuts


def _to_offer(free: QuerySet[Offcut], group: Group) -> list[Offcut]:
    if group.sheets:
        return sheets_to_offer(free, group.pieces, group.rules)
    return list(free[:MOST_OFFCUTS])
