"""Reads a row as a piece: its quantity, size, angles and grain."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from cutapp.cutlist.plain.writer import size_text
from cutapp.cutlist.tables import cells, ends
from cutapp.cutlist.tables.body import Body, Unreadable, Values
from cutapp.cutlist.tables.columns import ANGLE_ROLES, FEET, Cell, split_heading, table_unit
from cutapp.cutlist.tables.reading import Answer, Entry, Question, Reading
from cutapp.cutlist.tables.row_prices import PriceReader
from cutapp.cutlist.tables.vocabulary import says
from cutapp.i18n import gettext as _
from cutapp.order.model import SQUARE, Angles, Piece, Size
from cutapp.order.problems import Refusal, excerpt


@contextmanager
def _cell_of(role: str) -> Iterator[None]:
    try:
        yield
    except cells.Ambiguous:
        raise
    except Refusal as refusal:
        raise Unreadable(role, str(refusal)) from None


class PieceReader:
    def __init__(self, body: Body, reading: Reading) -> None:
        self.body = body
        self.reading = reading
        self.prices = PriceReader(body, reading)

    def _row_unit(self, values: Mapping[str, Cell]) -> str | None:
        in_heading = self.body.heading_unit("length")
        in_column = table_unit(cells.as_text(values.get("unit", "")))
        # Beside 1250 mm, the m is the unit of another column.
        small = cells.size(values["length"]) < 100
        if in_heading and in_column and in_heading != in_column and small:
            raise cells.Ambiguous(
                _(
                    "The heading says %(heading)s and the row says %(row)s. "
                    "Remove the one that is wrong."
                )
                % {"heading": in_heading, "row": in_column}
            )
        return in_heading or in_column

    def length_unit(self, values: Mapping[str, Cell]) -> str:
        if (
            re.fullmatch("[0-9 /-]+/[0-9]+", cells.as_text(values["length"]))
            and self._row_unit(values) == FEET
        ):
            raise cells.Ambiguous(
                _("A fraction among feet could be of a foot or of an inch. Write it like 4' 6 1/2.")
            )
        if unit := cells.own_unit(values["length"]) or self._row_unit(values):
            return unit
        layout = self.body.layout
        if unit := self.body.noted_unit:
            message = _("Lengths were read in %(unit)s, as a note in the table says.")
            self.reading.note(message % {"unit": unit})
            return unit
        self.reading.unit_is_open = True
        if layout.unit and (values.get("unit") or not self.body.units_by_row):
            return layout.unit
        unit, *others = likely = self.body.likely_units
        answered = layout.answers.get("unit")
        unit, others = (answered, []) if answered in likely else (unit, others)
        message = _("The table names no unit, so it was read in %(unit)s.") % {"unit": unit}
        if not others:
            self.reading.note(message)
        elif not any(question.key == "unit" for question in self.reading.asked):
            answers = tuple(
                Answer(_("It is in %(unit)s") % {"unit": each}, each) for each in likely
            )
            self.reading.asked.append(Question("unit", message, answers))
        return unit

    def _bar(self, cell: Cell, unit: str) -> str:
        """As list text. A bar is often given in metres or feet, whatever its pieces are in."""
        size = cells.size(cell)
        if not re.fullmatch("[0-9.,]+", cells.as_text(cell)) or "settings" in self.body.columns:
            return cells.as_text(cell)
        large = FEET if unit in ("in", FEET) else "m"
        unit = self.body.heading_unit("stock") or (large if size <= 40 else unit)
        length = cells.length(cell, unit, self.body.mark or "," * (size >= 1000))[0]
        return size_text(Size(length), "in" if unit == FEET else unit, marked=True)

    def count(self, values: Values, texts: dict[str, str], *, least: int = 1) -> int:
        if texts.get("quantity") == "":
            raise Unreadable("quantity", _("It has no quantity."))
        with _cell_of("quantity"):
            count = cells.count(values.get("quantity", "1"), self.body.mark, least=0)
        if count < least:
            raise Refusal(_("Its quantity is 0."))
        return count

    def entry(self, number: int, values: Values, texts: dict[str, str]) -> Entry:
        with _cell_of("most"):
            most = cells.count(values["most"], self.body.mark) if texts.get("most") else 0
        count = self.count(values, texts, least=0 if most else 1)
        unit = self.length_unit(values)
        with _cell_of("length"):
            length, rounded = cells.length(values["length"], unit, self.body.mark)
        if rounded:
            self.reading.note(
                _("Some lengths were rounded to the finest step that can be planned.")
            )
        if cells.size(bar := values.get("stock") or self.body.noted_bar):
            with _cell_of("stock"):
                texts["stock"] = self._bar(bar, unit)
        width = self._width(values, unit)
        grain, turned = self._grain(texts) if width else (False, False)
        if turned:
            length, width = width, length
        piece = Piece(
            length,
            count,
            max(count, most),
            texts.get("label", ""),
            self._angles(texts),
            width,
            grain,
        )
        weight = self.prices.weight(number, values)
        rate = self.prices.rate(number, values)
        return Entry(number, piece, "in" if unit == FEET else unit, texts, weight, rate)

    def _grain(self, texts: dict[str, str]) -> tuple[bool, bool]:
        """Whether the piece may not be rotated, and whether the grain runs along its second
        side.
        """
        text = texts.get("grain", "")
        rotate = texts.get("rotate", "")
        locked = says("no", rotate) or says("fixed", rotate)
        if not (locked or says("yes", rotate) or says("free", rotate)):
            raise Unreadable(
                "rotate", _("“%(text)s” is neither yes nor no.") % {"text": excerpt(rotate)}
            )
        if says("no", text) or says("free", text):
            return locked, False
        if says("yes", text) or says("fixed", text):
            return True, False
        # In a table of widths and heights, the width is the first side.
        first = self.body.columns["length"][0]
        width_first = (
            says("widthwise", split_heading(self.body.heading[first])[0])
            if first < len(self.body.heading)
            else False
        )
        if says("along", text) or says("upright", text):
            return True, width_first
        if says("across", text) or says("widthwise", text) or says("level", text):
            return True, not width_first
        message = _("“%(text)s” is not a grain. Write length, width or no.")
        raise Unreadable("grain", message % {"text": excerpt(text)})

    def _angles(self, texts: dict[str, str]) -> Angles:
        if not any(texts.get(role) for role in ANGLE_ROLES):
            return SQUARE
        pair = ends.both(texts.get("angles", ""))
        if len(pair) == 1 and {"start", "end"} & texts.keys():
            # A plain Angle column beside Angle 2 is the other end.
            pair *= 2
        angles = []
        for role, text in (("start", pair[0]), ("end", pair[-1])):
            with _cell_of(role if role in texts else "angles"):
                angles.append(ends.inside(texts.get(role, text), self.body.counted_from))
        if len(pair) == 1 and angles[0] != 90:
            self.reading.note(_("Where a row gives one angle, it was used for both ends."))
        return angles[0], angles[1]

    def _width(self, values: Values, length_unit: str) -> int:
        """0 if there is none to read. Only a piece of sheet is left out for that."""
        if not (cell := values.get("width")):
            return 0
        try:
            unit = (
                cells.own_unit(cell)
                or self.body.heading_unit("width")
                or self._row_unit(values)
                or length_unit
            )
            return cells.length(cell, unit, self.body.mark)[0]
        except cells.Ambiguous:
            raise
        except Refusal:
            return 0
