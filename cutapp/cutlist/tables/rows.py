"""Reads the rows of a table as pieces, and says which rows it left out and why."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cutapp.cutlist.job import DEFAULT_UNIT, Angles, Piece
from cutapp.cutlist.numbers import unit_named
from cutapp.cutlist.problems import Refusal, excerpt
from cutapp.cutlist.tables import cells
from cutapp.cutlist.tables.columns import FEET, Cell, find_header, split_heading, table_unit
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.text import fold
from cutapp.i18n import gettext as _

_TOTAL = re.compile(r"(?:sub ?|grand )?(?:total|totals|totais|totales|soma|suma|sum)( .*)?")
# In a title, or under a heading: "sizes in mm", "(mm)".
_UNIT_NOTE = re.compile(r"(?:\b(?:em|in|en|units?:|unidades?:) |[(\[])(mm|cm|m)\b", re.IGNORECASE)
_SOLD_BY_AMOUNT = {"kg", "g", "l", "lt", "ml", "litro", "litros", "m2", "m3", "gal", "lb"}


@dataclass
class Layout:
    """How to read a table. `header` is the index of its heading row, or -1.

    `unit` serves cells that have no other. `mark` is the decimal mark, or "" to go by the cells. `mended`
    holds the user's corrections, by row number and role.
    """

    header: int
    roles: list[str]
    unit: str | None = None
    mark: str = ""
    mended: Mapping[tuple[int, str], str] = field(default_factory=dict)


class Entry(NamedTuple):
    row: int
    piece: Piece
    unit: str
    texts: dict[str, str]  # the row's cells, by role


class Skipped(NamedTuple):
    row: int
    reason: str
    mended: dict[str, str]
    shown: str


@dataclass
class Reading:
    """`doubts` are reasons not to trust any of it."""

    entries: list[Entry] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def unit(self) -> str:
        return Counter(entry.unit for entry in self.entries).most_common(1)[0][0] if self.entries else DEFAULT_UNIT


def at_row(row: int, message: str) -> str:
    return _("Row %(row)d: %(message)s") % {"row": row, "message": message}


class RowReader:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.layout, self.reading = layout, Reading()
        self.heading = table.rows[layout.header] if 0 <= layout.header < len(table.rows) else []
        self.columns = {role: at for at, role in reversed(list(enumerate(layout.roles))) if role}
        self.body = [
            (at + 1, row) for at, row in enumerate(table.rows) if at > layout.header and any(c != "" for c in row)
        ]
        numeric = [self.columns[role] for role in ("length", "width", "quantity") if role in self.columns]
        self.mark = layout.mark or cells.decimal_mark(
            row[at] for _n, row in self.body for at in numeric if at < len(row)
        )
        self.section = ""
        near = [*table.rows[: max(0, layout.header)], *(row for _number, row in self.body[:1])]
        noted = (_UNIT_NOTE.search(cell) for row in near for cell in row if isinstance(cell, str))
        self.noted_unit = next((unit_named(found[1]) for found in noted if found), None)

    def read(self) -> Reading:
        reading = self.reading
        if "length" not in self.columns:
            reading.doubts.append(_("No column is known to hold the lengths. Give it a heading such as Length."))
            return reading
        if "quantity" not in self.columns:
            reading.warnings.append(_("No column is known to hold quantities, so each row is one piece."))
        for number, row in self.body:
            values = {role: row[at] if at < len(row) else "" for role, at in self.columns.items()}
            mended = {role: text for role in ("length", "quantity") if (text := self.layout.mended.get((number, role)))}
            texts = {"profile": self.section} | {role: cells.as_text(cell) for role, cell in (values | mended).items()}
            try:
                if not mended:
                    self._refuse_other_rows(row, values, last=number == self.body[-1][0])
                if not self._starts_section(number, row, mended):
                    reading.entries.append(self._entry(number, values | mended, texts))
            except cells.Ambiguous as doubt:
                reading.doubts.append(at_row(number, str(doubt)))
            except Refusal as refusal:
                shown = excerpt(" · ".join(cells.as_text(cell) for cell in row if cell != ""))
                reading.skipped.append(Skipped(number, str(refusal), mended, shown))
        if not reading.entries and not reading.doubts:
            reading.doubts.append(_("No row holds a piece. Check which columns are read."))
        reading.warnings[:] = list(dict.fromkeys(reading.warnings))[:20]
        del reading.doubts[20:]
        return reading

    def _starts_section(self, number: int, row: list[Cell], mended: Mapping[str, str]) -> bool:
        """With no profile column, a name alone in the first cell heads the rows below it."""
        name, *rest = row
        alone = isinstance(name, str) and re.match(r"[^\W\d_]{3}", name) and all(cell == "" for cell in rest)
        if (
            not alone
            or mended
            or "profile" in self.columns
            or self.layout.roles[:1] == ["label"]
            or len(self.columns) < 2
        ):
            return False
        self.section = str(name)
        message = _("“%(name)s” was taken as the profile of the rows below it.") % {"name": excerpt(self.section)}
        self.reading.warnings.append(at_row(number, message))
        return True

    def _refuse_other_rows(self, row: list[Cell], values: dict[str, Cell], last: bool) -> None:
        if row == self.heading:
            raise Refusal(_("It repeats the headings."))
        if isinstance(values["length"], str) and not re.search("[0-9]", values["length"]) and find_header([row]):
            raise cells.Ambiguous(_("Another table starts here, with other headings. Import it by itself."))
        if self.heading and any(cell != "" for cell in row[len(self.heading) :]):
            raise cells.Ambiguous(
                _("It has more cells than there are headings. Put quotes around any value that holds a comma.")
            )
        if self._is_totals(row, values, last):
            raise Refusal(_("It is a row of totals."))
        if fold(cells.as_text(values.get("enabled", ""))) in ("false", "falso", "no", "nao", "n", "0"):
            raise Refusal(_("It is switched off."))
        if fold(cells.as_text(values.get("unit", ""))) in _SOLD_BY_AMOUNT:
            raise Refusal(_("It is not counted in pieces."))

    def _is_totals(self, row: list[Cell], values: dict[str, Cell], last: bool) -> bool:
        """The word alone does not decide: a piece may well be labelled "total width"."""
        filled = [(at, cell) for at, cell in enumerate(row) if cell != ""]
        totals = {at: found for at, cell in filled if isinstance(cell, str) and (found := _TOTAL.fullmatch(fold(cell)))}
        naming = {self.columns.get(role) for role in ("profile", "color", "label", "code", "stock")}
        describes_a_piece = any(at in naming and at not in totals for at, _cell in filled)
        if not totals:
            return last and not describes_a_piece and self._sums_the_others(values)
        leads, bare = filled[0][0] in totals, any(not found[1] for found in totals.values())
        if describes_a_piece:
            return (leads and filled[0][0] not in naming) or self._sums_the_others(values)
        return leads or bare or self._sums_the_others(values)

    def _sums_the_others(self, values: dict[str, Cell]) -> bool:
        pieces = [entry.piece for entry in self.reading.entries]
        if len(pieces) < 2:
            return False
        try:
            length = cells.length(values["length"], self.reading.unit, self.mark)[0]
            count = cells.count(values["quantity"], self.mark) if "quantity" in values else None
        except Refusal:
            return False
        sums = sum(piece.length for piece in pieces), sum(piece.length * piece.count for piece in pieces)
        return length in sums and (count == sum(piece.count for piece in pieces) or (count is None and len(pieces) > 4))

    def _heading_unit(self, role: str) -> str | None:
        at = self.columns[role]
        return split_heading(self.heading[at])[1] if at < len(self.heading) else None

    def _row_unit(self, values: Mapping[str, Cell]) -> str | None:
        in_heading, in_column = self._heading_unit("length"), table_unit(cells.as_text(values.get("unit", "")))
        if in_heading and in_column and in_heading != in_column:
            raise cells.Ambiguous(
                _("The heading says %(heading)s and the row says %(row)s. Remove the one that is wrong.")
                % {"heading": in_heading, "row": in_column}
            )
        return in_heading or in_column

    def _length_unit(self, values: Mapping[str, Cell]) -> str:
        if re.fullmatch("[0-9 /-]+/[0-9]+", cells.as_text(values["length"])) and self._row_unit(values) == FEET:
            raise cells.Ambiguous(_("A fraction among feet could be of a foot or of an inch. Write it like 4' 6 1/2."))
        if unit := cells.own_unit(values["length"]) or self._row_unit(values):
            return unit
        if self.noted_unit:
            self.reading.warnings.append(
                _("Lengths were read in %(unit)s, as a note in the table says.") % {"unit": self.noted_unit}
            )
        if unit := self.noted_unit or self.layout.unit:
            return unit
        self.reading.warnings.append(_("The table names no unit, so it was read in %(unit)s.") % {"unit": DEFAULT_UNIT})
        return DEFAULT_UNIT

    def _entry(self, number: int, values: dict[str, Cell], texts: dict[str, str]) -> Entry:
        if texts["length"] in ("", "-", "0"):
            raise Refusal(_("It has no length."))
        if texts.get("quantity") == "":
            raise Refusal(_("It has no quantity."))
        unit = self._length_unit(values)
        length, rounded = cells.length(values["length"], unit, self.mark)
        if rounded:
            self.reading.warnings.append(_("Some lengths were rounded to the finest step that can be planned."))
        most = cells.count(values["most"], self.mark) if texts.get("most") else 0
        count = cells.count(values.get("quantity", "1"), self.mark, least=0 if most else 1)
        angles = self._angles(values)
        piece = Piece(length, count, max(count, most), texts.get("label", ""), angles, self._width(values, unit))
        grain = fold(texts.get("grain", "")) in ("yes", "y", "sim", "s", "true", "1", "x")
        return Entry(number, replace(piece, grain=True) if grain else piece, "in" if unit == FEET else unit, texts)

    def _angles(self, values: dict[str, Cell]) -> Angles:
        start, slash, end = cells.as_text(values.get("angles", "")).partition("/")
        if not slash and not {"start", "end"} & values.keys() and cells.angle(end := start) != 90:
            self.reading.warnings.append(_("Where a row gives one angle, it was used for both ends."))
        return cells.angle(values.get("start", start)), cells.angle(values.get("end", end))

    def _width(self, values: dict[str, Cell], length_unit: str) -> int:
        """0 if there is none to read. Only sheets need one, and their list will then say so."""
        if not (cell := values.get("width")):
            return 0
        try:
            unit = cells.own_unit(cell) or self._heading_unit("width") or self._row_unit(values) or length_unit
            return cells.length(cell, unit, self.mark)[0]
        except Refusal:
            return 0
