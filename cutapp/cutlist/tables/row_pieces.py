"""Reads a row as a piece: its quantity, size, angles and grain."""

import re

from cutapp.cutlist.plain.writer import size_text
from cutapp.cutlist.tables import cells, ends, pricing
from cutapp.cutlist.tables.body import Row, Unreadable, reading_cell
from cutapp.cutlist.tables.columns import ANGLE_ROLES, Cell, listed_unit, split_heading
from cutapp.cutlist.tables.reading import Entry
from cutapp.cutlist.tables.units import Units
from cutapp.cutlist.tables.vocabulary import says
from cutapp.i18n import gettext as _
from cutapp.order.model import SQUARE, Angles, Piece, Size
from cutapp.order.problems import Refusal, excerpt


def quantity(row: Row, *, least: int = 1) -> int:
    if row.texts.get("quantity") == "":
        raise Unreadable("quantity", _("It has no quantity."))
    with reading_cell("quantity"):
        count = cells.count(row.values.get("quantity", "1"), row.body.mark, least=0)
    if count < least:
        raise Refusal(_("Its quantity is 0."))
    return count


def entry_of(row: Row, units: Units) -> Entry:
    body = row.body
    with reading_cell("most"):
        most = cells.count(row.values["most"], body.mark) if row.text("most") else 0
    count = quantity(row, least=0 if most else 1)
    unit = units.of_length(row)
    with reading_cell("length"):
        length, rounded = cells.length(row.values["length"], unit, body.mark)
    if rounded:
        body.reading.note(_("Some lengths were rounded to the finest step that can be planned."))
    if size := cells.size(bar := row.values.get("stock") or body.noted.bar):
        with reading_cell("stock"):
            row.texts["stock"] = _bar_text(row, bar, units.of_bar(size, unit))
    width = _width(row, units, unit)
    grain, turned = _grain(row) if width else (False, False)
    if turned:
        length, width = width, length
    piece = Piece(length, count, max(count, most), row.text("label"), _angles(row), width, grain)
    weight, rate = pricing.weight(row), pricing.rate(row)
    return Entry(row.number, piece, listed_unit(unit), row.texts, weight, rate)


def _bar_text(row: Row, bar: Cell, unit: str) -> str:
    if not re.fullmatch("[0-9.,]+", cells.as_text(bar)) or "settings" in row.texts:
        return cells.as_text(bar)
    length = cells.length(bar, unit, row.body.mark or "," * (cells.size(bar) >= 1000))[0]
    return size_text(Size(length), listed_unit(unit), marked=True)


def _width(row: Row, units: Units, length_unit: str) -> int:
    """0 if there is none to read. Only a piece of sheet is left out for that."""
    if not (cell := row.values.get("width")):
        return 0
    try:
        with reading_cell("width"):
            return cells.length(cell, units.of_width(row, length_unit), row.body.mark)[0]
    except Unreadable:
        return 0


def _grain(row: Row) -> tuple[bool, bool]:
    """Whether the piece may not be rotated, and whether the grain runs along its second side."""
    text, rotate = row.text("grain"), row.text("rotate")
    locked = says("no", rotate) or says("fixed", rotate)
    if not (locked or says("yes", rotate) or says("free", rotate)):
        message = _("“%(text)s” is neither yes nor no.")
        raise Unreadable("rotate", message % {"text": excerpt(rotate)})
    if says("no", text) or says("free", text):
        return locked, False
    if says("yes", text) or says("fixed", text):
        return True, False
    # In a table of widths and heights, the width is the first side.
    width_first = says("widthwise", split_heading(row.body.title("length"))[0])
    if says("along", text):
        return True, width_first
    if says("across", text) or says("widthwise", text):
        return True, not width_first
    message = _("“%(text)s” is not a grain. Write length, width or no.")
    raise Unreadable("grain", message % {"text": excerpt(text)})


def _angles(row: Row) -> Angles:
    if not any(map(row.text, ANGLE_ROLES)):
        return SQUARE
    pair = ends.both(row.text("angles"))
    angles = []
    for role, text in (("start", pair[0]), ("end", pair[-1])):
        with reading_cell(role if role in row.texts else "angles"):
            angles.append(ends.inside(row.texts.get(role, text), row.body.counted_from))
    # A plain Angle column beside Angle 2 is only the other end.
    if len(pair) == 1 and angles[0] != 90 and not {"start", "end"} & row.texts.keys():
        row.body.reading.note(_("Where a row gives one angle, it was used for both ends."))
    return angles[0], angles[1]
