"""Reads the rows of a table as pieces, and says which rows it left out and why."""

import re

from cutapp.cutlist.tables import bought, cells, other_rows, suspects
from cutapp.cutlist.tables.body import Body, Row, Unreadable
from cutapp.cutlist.tables.columns import PRICING_ROLES
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.reading import MOST_SAID, Layout, Reading, at_row
from cutapp.cutlist.tables.row_pieces import entry_of
from cutapp.cutlist.tables.units import Units
from cutapp.cutlist.tables.vocabulary import is_shaped
from cutapp.i18n import gettext as _
from cutapp.order.problems import Refusal


class RowReader:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.body = Body(table, layout)
        self.units = Units(self.body)
        self.profile = self.body.noted.profile
        self.sums = other_rows.Sums()
        self.uncut: list[tuple[Row, bought.Purchase]] = []

    def read(self) -> Reading:
        reading = self.body.reading
        if "length" not in self.body.columns:
            message = _("No column is known to hold the lengths. Give it a heading such as Length.")
            return Reading(refusals=[message])
        if "quantity" not in self.body.columns:
            reading.note(_("No column is known to hold quantities, so each row is one piece."))
        for number, written in self.body.rows:
            row = Row(self.body, number, written, self.profile)
            try:
                self._read_row(row)
            except cells.Ambiguous as refusal:
                reading.refusals.append(at_row(number, str(refusal)))
                if len(reading.refusals) == MOST_SAID:
                    break
            except Refusal as refusal:
                row.skip(str(refusal), refusal.role if isinstance(refusal, Unreadable) else "")
        bought.settle(self.uncut, reading)
        reading.skipped.sort()
        suspects.tell_of_all(self.body)
        if not reading.entries and not reading.refusals:
            reading.refusals.append(_("No row holds a piece. Check which columns are read."))
        return reading

    def _read_row(self, row: Row) -> None:
        if bought.is_marked(row):
            self.uncut.append((row, bought.marked(row, self.units)))
            return
        if not row.mended:
            other_rows.refuse(row, self.units, self.sums)
            if self._names_a_profile(row):
                self.profile = row.lone_words
                row.note(_("A name alone on a row was taken as the profile of the rows below it."))
                return
        for role, cell in row.values.items():
            if cells.is_error(cell) and role not in ("label", "code", *PRICING_ROLES):
                name = suspects.heading_name(self.body.heading, self.body.columns.get(role, [0])[0])
                message = _("The cell under “%(name)s” holds an error, not a value.")
                raise Unreadable(role, message % {"name": name})
        if "length" not in row.mended and (purchase := bought.uncut(row, self.units)):
            self.uncut.append((row, purchase))
        else:
            self.body.reading.entries.append(entry := entry_of(row, self.units))
            self.sums.add(entry.piece)

    def _names_a_profile(self, row: Row) -> bool:
        """With no profile column, a name alone on its row heads the rows below it."""
        name = row.lone_words
        if not name or len(self.body.columns) < 2 or self.body.names_profiles:
            return False
        first = name == row.cells[0] and self.body.layout.roles[0] != "label"
        return is_shaped(name) or bool(first and re.match(r"[^\W\d_]{3}", name))
