"""One order from several, so that jobs can share bars."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.fittings import fitting_line
from cutapp.cutlist.plain.precedence import RULE_KEYS
from cutapp.cutlist.plain.settings import SETTINGS
from cutapp.order.model import Fitting, Group, Order, Origin, Piece, Stock, material_key

TITLE_CHARACTERS = 60
Labelled = TypeVar("Labelled", Piece, Fitting)


class Source(NamedTuple):
    """A job's order, as read with its own controls and the workshop's profiles."""

    title: str
    order: Order


def combine(sources: Sequence[Source], blade: int) -> str:
    """The list of the joint order, to be planned with `blade` in the controls.

    Each label starts with its job's title. A shared material takes the strictest of its jobs'
    rules. Where none is strictest, each value is written, so that the reader asks which to keep.
    """
    sharing = defaultdict(list)
    for title, order in sources:
        for group in order.groups:
            pieces = tuple(_titled(piece, title) for piece in group.pieces)
            key = (*material_key(group.profile, group.color), group.sheets)
            sharing[key].append(replace(group, pieces=pieces))
    order_unit = sources[0].order.unit
    lines = [writer.setting("unit", order_unit)]
    for title, order in sources:
        lines += (fitting_line(_titled(fitting, title), order_unit) for fitting in order.fittings)
    for groups in sharing.values():
        lines += ["", *_material_lines(groups, order_unit, blade)]
    return "\n".join(lines) + "\n"


def _titled(piece: Labelled, title: str) -> Labelled:
    title = title[:TITLE_CHARACTERS]
    return replace(piece, label=f"{title}: {piece.label}" if piece.label else title)


def _material_lines(groups: list[Group], order_unit: str, blade: int) -> Iterator[str]:
    first = groups[0]
    unit = first.unit
    usual, *others = _shared_stock(groups)
    yield writer.ref_line(first.profile, first.color, writer.stock_text(usual, unit))
    if unit != order_unit:
        yield writer.setting("unit", unit)
    yield from (writer.stock_line(stock, unit) for stock in others)
    for key in RULE_KEYS:
        yield from (writer.rule_line(key, value, unit) for value in _to_state(key, groups, blade))
    yield from (writer.piece_line(piece, unit) for group in groups for piece in group.pieces)


def _shared_stock(groups: list[Group]) -> list[Stock]:
    """Jobs that list the same offcut, or the same few bars, mean the same metal."""
    stocks = [stock for group in groups for stock in group.stocks]
    priced = {stock.size: stock for stock in stocks if stock.price}
    shared: dict[Stock, Stock] = {}
    for stock in sorted(stocks, key=lambda stock: stock.owned):
        if not stock.owned and not stock.price and (same := priced.get(stock.size)):
            stock = replace(stock, price=same.price, rate=same.rate)
        kind = replace(stock, limit=1)
        known = shared.setdefault(kind, stock)
        if known.limit and (stock.limit is None or stock.limit > known.limit):
            shared[kind] = stock
    return list(shared.values())


def _to_state(key: str, groups: list[Group], blade: int) -> list[object]:
    """The values of one rule that the joint list must state."""
    given = [getattr(group.rules, key) for group in groups]
    origins = {group.origin_of(key) for group in groups}
    if key == "kerf" and origins == {Origin.CONTROLS} and max(given) != blade:
        return [max(given)]
    if Origin.LIST not in origins:
        return []
    if strictest := SETTINGS[key].strictest:
        return [strictest(given)]
    listed = (group for group in groups if group.origin_of(key) is Origin.LIST)
    return list(dict.fromkeys(getattr(group.rules, key) for group in listed))
