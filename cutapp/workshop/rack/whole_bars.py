"""Whole bars on the rack. They are stored like offcuts, and told from them by their length."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby

from cutapp.order.lengths import CM, INCH
from cutapp.order.model import Group, Order, Stock
from cutapp.order.problems import Refusal
from cutapp.solver.options import Options
from cutapp.solver.plan import Result
from cutapp.workshop.models import Offcut
from cutapp.workshop.rack.catalogue import WorkshopCatalogue

# For a profile whose bars were never saved.
USUAL_LENGTHS = frozenset({600 * CM, 650 * CM, 1200 * CM, 240 * INCH, 288 * INCH})
# A whole bar in hand is far cheaper than one to buy, but dearer than an offcut.
PRICE_IN_HAND = Fraction(1, 1000)

Solver = Callable[[Order, Options], Result]


@dataclass(frozen=True)
class Stack:
    """What lies on the rack of one material and size."""

    offcuts: list[Offcut]
    whole: bool


def stacks(offcuts: Iterable[Offcut], catalogue: WorkshopCatalogue) -> list[Stack]:
    """Neighbours that are alike, together."""
    found = []
    for _key, run in groupby(offcuts, lambda each: (each.profile_key, each.color_key, each.size)):
        alike = list(run)
        first = alike[0]
        whole = not first.width and first.length in _bar_lengths(first, catalogue)
        found.append(Stack(alike, whole))
    return found


def _bar_lengths(offcut: Offcut, catalogue: WorkshopCatalogue) -> frozenset[int]:
    try:
        known = catalogue.profile(offcut.profile, offcut.color)
    except Refusal:
        return USUAL_LENGTHS
    if known and known.stocks:
        return frozenset(stock.length for stock in known.stocks)
    return USUAL_LENGTHS


def solve_sparingly(order: Order, options: Options, solve: Solver) -> Result:
    """Plan with no more of the rack's whole bars than are needed once its offcuts are used.

    To the search both are free, so it would open a new bar to avoid a little scrap.
    """
    spared = replace(order, groups=tuple(_rationed(group, solve) for group in order.groups))
    result = solve(spared, options)
    for group, planned in zip(order.groups, result.groups, strict=True):
        cheapest = planned.cheapest
        if planned.group != group and (cheapest.bought or cheapest.missing):
            return solve(order, options)  # nothing is bought while a bar is held back
    return result


def _is_whole(stock: Stock, group: Group) -> bool:
    sold = [each.size for each in group.stocks if not each.owned]
    if not stock.codes:
        return False
    return stock.size in sold or stock.size.amount > max(size.amount for size in sold)


def _rationed(group: Group, solve: Solver) -> Group:
    whole = [stock for stock in group.stocks if _is_whole(stock, group)]
    if not whole or sum(stock.owned for stock in group.stocks) == 1:
        return group
    needed = _needed(group, whole, solve)
    stocks = []
    for stock in group.stocks:
        if stock not in needed:
            stocks.append(stock)
        elif count := needed[stock]:
            stocks.append(replace(stock, limit=count, codes=stock.codes[:count]))
    return replace(group, stocks=tuple(stocks))


def _needed(group: Group, whole: list[Stock], solve: Solver) -> dict[Stock, int]:
    """How many of each the cheapest plan opens, when they have a small price."""
    prices = dict(zip(group.stocks, group.prices(), strict=True))
    rate = (
        min(price / stock.size.amount for stock, price in prices.items() if price) * PRICE_IN_HAND
    )
    stand_ins = {
        stock: Stock(stock.length, stock.limit, rate * stock.size.amount, width=stock.width)
        for stock in whole
    }
    others = [
        replace(stock, price=price or None)
        for stock, price in prices.items()
        if stock not in stand_ins
    ]
    trial = replace(group, stocks=(*others, *stand_ins.values()))
    result = solve(Order(group.unit, (trial,)), Options(cost_only=True))
    used = result.groups[0].cheapest.stock_used
    return {stock: used[stand_in] for stock, stand_in in stand_ins.items()}
