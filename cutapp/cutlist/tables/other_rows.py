"""Tells the rows that hold nothing to cut or buy: headings, totals, and those switched off."""

import re
from dataclasses import dataclass

from cutapp.cutlist.tables import cells
from cutapp.cutlist.tables.body import Row
from cutapp.cutlist.tables.columns import MATERIAL_ROLES, find_header
from cutapp.cutlist.tables.units import Units
from cutapp.cutlist.tables.vocabulary import WORDS, plain, says
from cutapp.i18n import gettext as _
from cutapp.order.model import Piece
from cutapp.order.problems import Refusal

NAMING_ROLES = (*MATERIAL_ROLES, "label", "code", "stock")


@dataclass
class Sums:
    """Of the pieces read so far, to know a row of totals by."""

    count: int = 0
    lengths: int = 0
    all_lengths: int = 0

    def add(self, piece: Piece) -> None:
        self.count += piece.count
        self.lengths += piece.length
        self.all_lengths += piece.length * piece.count

    def are_in(self, row: Row) -> bool:
        entries, mark = row.body.reading.entries, row.body.mark
        counted = "quantity" in row.values
        if len(entries) < (2 if counted else 5):
            return False
        try:
            if counted and cells.count(row.values["quantity"], mark) != self.count:
                return False
            length = cells.length(row.values["length"], entries[-1].unit, mark)[0]
        except Refusal:
            return False
        return length in (self.lengths, self.all_lengths)


def refuse(row: Row, units: Units, sums: Sums) -> None:
    body, length = row.body, row.values["length"]
    under_heading = row.number == body.layout.header + 2
    if row.cells == body.heading or (under_heading and length != "" and length in body.heading):
        raise Refusal(_("It repeats the headings."))
    if not re.search("[0-9]", str(length)) and _is_heading(row):
        message = _("Another table starts here, with other headings. Import it by itself.")
        raise cells.Ambiguous(message)
    if body.heading and any(cell != "" for cell in row.cells[len(body.heading) :]):
        message = _(
            "It has more cells than there are headings. "
            "Put quotes around any value that holds a comma."
        )
        raise cells.Ambiguous(message)
    if not body.reading.entries and _numbers_the_columns(row, units):
        raise Refusal(_("It numbers the columns."))
    if body.noted.bar and body.noted.bar in row.lone_words:
        raise Refusal(_("It names the bar."))
    if _is_totals(row, sums):
        raise Refusal(_("It is a row of totals."))
    if row.is_last and sums.are_in(row):
        row.note(_("It equals the sum of the rows above, but is not marked Total, so it is cut."))
    if says("no", row.text("enabled")):
        raise Refusal(_("It is switched off."))
    if says("by_amount", row.text("unit")):
        raise Refusal(_("It is not counted in pieces."))


def _is_heading(row: Row) -> bool:
    wordy = len(row.filled) > 1 and not any(map(cells.size, row.filled))
    return wordy and bool(find_header([row.cells]))


def _numbers_the_columns(row: Row, units: Units) -> bool:
    body = row.body
    numbers = [cells.as_text(cell).strip("()[].-") for cell in row.filled]
    counting = [str(at + 1) for at in range(len(numbers))]
    places = [str(at + 1) for at, cell in enumerate(row.cells) if cell != ""]
    headings = sum(cell != "" for cell in body.heading)
    if numbers not in (counting, places) or len(numbers) < max(2, headings):
        return False
    # In a narrow table, 1 and 2 may be one piece of 2 m.
    unit = units.headed["length"] or body.noted.unit or body.layout.unit
    return len(numbers) > 3 or unit == "mm" or body.names_profiles


def _is_totals(row: Row, sums: Sums) -> bool:
    """Neither word nor sums decide alone: a piece may be labelled "total width", or add up."""
    filled = {at: str(cell) for at, cell in enumerate(row.cells) if cell != ""}
    said = {at: WORDS["total"].fullmatch(plain(text)) for at, text in filled.items()}
    totals = {at: found for at, found in said.items() if found}
    naming = {at for at, role in enumerate(row.body.layout.roles) if role in NAMING_ROLES}
    describes_a_piece = bool(naming & filled.keys() - totals.keys())
    if not totals:
        return row.is_last and not describes_a_piece and _stands_apart(row) and sums.are_in(row)
    first = min(filled)
    if describes_a_piece:
        return sums.are_in(row) or (first in totals and first not in naming)
    return sums.are_in(row) or first in totals or any(not found[1] for found in totals.values())


def _stands_apart(last: Row) -> bool:
    """It follows an empty row, or it alone begins with an empty cell."""
    body = last.body
    if len(body.rows) > 1 and body.rows[-2][0] < last.number - 1 and not body.table.hidden_rows:
        return True
    firsts = (body.table.rows[entry.row - 1][0] for entry in body.reading.entries)
    return last.cells[0] == "" and "" not in firsts
