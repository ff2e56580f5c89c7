"""Reads the rows that are bought in, and not cut."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from cutapp.cutlist.tables import cells, pricing
from cutapp.cutlist.tables.body import NOTHING, Row, Unreadable
from cutapp.cutlist.tables.columns import FEET, table_unit
from cutapp.cutlist.tables.reading import BoughtIn, Reading
from cutapp.cutlist.tables.row_pieces import entry_of, quantity
from cutapp.cutlist.tables.units import Units
from cutapp.cutlist.tables.vocabulary import is_bar_stock, is_shaped, mentions, says, starts_with
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.lengths import METRE, MM, typed
from cutapp.order.model import Fitting
from cutapp.order.prices import LENGTHS
from cutapp.order.problems import Refusal
from cutapp.order.text import fold
from cutapp.order.vocabulary import words

_LONGEST_HARDWARE = 300 * MM

Purchase = tuple[BoughtIn, Fitting]


def is_marked(row: Row) -> bool:
    """An exported list says so in place of the bar: Bought in @ 45/m2."""
    return bool(row.text("profile")) and says("bought_in", row.text("stock").partition("@")[0])


def marked(row: Row, units: Units) -> Purchase:
    _mark, at, price = row.text("stock").partition("@")
    item = BoughtIn(row.number, row.text("profile"), quantity(row), "")
    fitting = Fitting(item.name, item.quantity, label=row.text("label"))
    if row.text("length"):
        piece = entry_of(row, units).piece
        fitting = replace(fitting, length=piece.length, width=piece.width)
    return item, pricing.priced_as_typed(row, fitting, price) if at else fitting


def uncut(row: Row, units: Units) -> Purchase | None:
    """What a row holds if it has no real length, or is a bolt or a board."""
    length, stock = row.text("length"), _stock_name(row.texts)
    name = stock or row.text("label")
    missing = bool(NOTHING.fullmatch(length)) or says("counted", length)
    if not row.text("quantity") and (missing or _is_note(row)):
        raise Refusal(_("It has no length."))
    foreign = not missing and _is_foreign(row)
    if _is_plate(stock, length) or (
        foreign and mentions("board", f"{name} {row.text('material')}")
    ):
        name, missing = f"{name} {length}", True
    size = ""
    if not (missing or _has_count_for_length(row, units) or (size := _hardware_size(row, units))):
        if foreign:
            raise Unreadable("length", _("It names no section, and is of another material."))
        return None
    if not name:
        entries = row.body.reading.entries
        if (
            row.is_last
            and len(entries) > 1
            and quantity(row) == sum(e.piece.count for e in entries)
        ):
            raise Refusal(_("It is a row of totals."))
        raise Unreadable("length", _("It has no length."))
    item = BoughtIn(row.number, name, quantity(row), row.text("unit"))
    return item, pricing.priced(row, _as_fitting(item, row.text("label"), size))


def settle(uncut: list[tuple[Row, Purchase]], reading: Reading) -> None:
    """The other rows tell whether one with only a name and a quantity is a piece with no length."""
    cut = {_stock_name(entry.texts).casefold() for entry in reading.entries}
    for row, (item, fitting) in uncut:
        stock = _stock_name(row.texts)
        if not _is_surely_bought(row) and (
            not stock or stock.casefold() in cut or is_bar_stock(stock)
        ):
            row.skip(_("It has no length."), "length")
        else:
            reading.bought_in.append(item)
            reading.fittings[row.number] = fitting


def _is_surely_bought(row: Row) -> bool:
    name = re.sub(r"^M[0-9]\S* ", "", _stock_name(row.texts) or row.text("label"))
    counted = says("counted", row.text("unit")) or says("counted", row.text("length"))
    return counted or is_marked(row) or starts_with("hardware", name)


def _stock_name(texts: Mapping[str, str]) -> str:
    return " ".join(filter(None, (texts["profile"], texts.get("section"))))


def _is_note(row: Row) -> bool:
    length = row.text("length")
    alone = len(row.filled) == 1
    return not re.search("[0-9]", length) and bool(alone or table_unit(length.strip("()[]")))


def _is_plate(stock: str, length: str) -> bool:
    """Among bars, a plate or a board has both its sides where the length should be."""
    sides = re.search("[0-9] ?[x×] ?[0-9]", length)
    return bool(sides and set(fold(stock).split()) & words("sheets"))


def _is_foreign(row: Row) -> bool:
    """Like a duct among tubes."""
    metal = fold(row.text("material"))
    return (
        bool(metal and row.body.metals)
        and metal not in row.body.metals
        and not is_shaped(_stock_name(row.texts))
        and not re.fullmatch(r"\w{1,3} ?[0-9]+", row.text("profile"))
    )


def _has_count_for_length(row: Row, units: Units) -> bool:
    """Beside “pcs”, the 1 in a column of sizes is one piece."""
    found = re.fullmatch("([0-9]{1,2})(?:[.,]0+)?", row.text("length"))
    unit = units.headed["length"]
    if not found or unit in ("m", FEET) or not says("counted", row.text("unit")):
        return False
    return int(found[1]) == 1 or (units.by_row and not unit and int(found[1]) <= 12)


def _hardware_size(row: Row, units: Units) -> str:
    """A bolt's length, which tells it from others of its name. Empty for anything else."""
    stock = _stock_name(row.texts)
    if starts_with("hardware", stock) and not is_bar_stock(stock):
        with suppress(Refusal):
            unit = units.of_length(row)
            length = cells.length(row.values["length"], unit, row.body.mark)[0]
            unit = "in" if unit in ("in", FEET) else "mm"
            if length <= _LONGEST_HARDWARE:
                size = typed(length, unit)
                return f"{size} {unit}" if size[-1].isdigit() else size
    return ""


def _as_fitting(item: BoughtIn, label: str, size: str) -> Fitting:
    label = "" if label == item.name else label
    name = f"{item.name} {size}".strip()
    unit = table_unit(item.unit)
    if unit in ("m", FEET) and not size:
        each = LENGTHS[unit]
        if item.quantity * each > limits.STOCK_METRES * METRE:
            return Fitting(name, item.quantity, each, label=label)
        return Fitting(name, 1, item.quantity * each, label=label)
    if says("packed", item.unit):
        name = f"{name} ({item.unit})"
    return Fitting(name, item.quantity, label=label)
