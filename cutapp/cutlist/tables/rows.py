"""Reads the rows of a table as pieces, and says which rows it left out and why."""

import re

from cutapp.cutlist.tables import bought, cells, ends, pricing, suspects
from cutapp.cutlist.tables.body import Body, Unreadable, shown_row
from cutapp.cutlist.tables.columns import ANGLE_ROLES, Cell
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.other_rows import OtherRows
from cutapp.cutlist.tables.reading import (
    MOST_SAID,
    Answer,
    Layout,
    Question,
    Reading,
    Skipped,
    at_row,
)
from cutapp.cutlist.tables.row_fittings import FittingReader
from cutapp.cutlist.tables.row_pieces import PieceReader
from cutapp.cutlist.tables.vocabulary import is_shaped
from cutapp.i18n import gettext as _
from cutapp.order.problems import Refusal, excerpt


class RowReader:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.body = body = Body(table, layout)
        self.reading = reading = Reading()
        self.section = body.noted_profile
        self.pieces = PieceReader(body, reading)
        self.fittings = FittingReader(body, reading, self.pieces)
        self.others = OtherRows(body, reading)

    def read(self) -> Reading:
        reading = self.reading
        if "length" not in self.body.columns:
            reading.refusals.append(
                _("No column is known to hold the lengths. Give it a heading such as Length.")
            )
            return reading
        if "quantity" not in self.body.columns:
            reading.note(_("No column is known to hold quantities, so each row is one piece."))
        for number, row in self.body.rows:
            try:
                self._read_row(number, row)
            except cells.Ambiguous as refusal:
                reading.refusals.append(at_row(number, str(refusal)))
                if len(reading.refusals) == MOST_SAID:
                    break
            except Unreadable as refusal:
                reading.skipped.append(Skipped(number, str(refusal), shown_row(row), refusal.role))
            except Refusal as refusal:
                reading.skipped.append(Skipped(number, str(refusal), shown_row(row)))
        self.fittings.sort_unmeasured()
        self._tell_of_hidden()
        self._tell_of_angles()
        for ask in (suspects.unused_columns, suspects.angles_in_notes, suspects.described_parts):
            reading.asked += ask(self.body.table, self.body.layout, reading.entries)
        if not reading.entries and not reading.refusals:
            reading.refusals.append(_("No row holds a piece. Check which columns are read."))
        return reading

    def _read_row(self, number: int, row: list[Cell]) -> None:
        typed = self.body.layout.mended
        mended = {
            role: text
            for role in ("quantity", *self.body.columns)
            if (text := typed.get((number, role)))
        }
        values = self.body.values(row) | mended
        texts = {"profile": self.section} | {
            role: cells.as_text(cell) for role, cell in values.items()
        }
        if texts["profile"] and bought.is_marked(texts.get("stock", "")):
            self.fittings.read_marked(number, values, texts)
            return
        if not mended:
            self.others.refuse(number, row, values)
            if self._starts_section(number, row):
                return
        for role, cell in values.items():
            if cells.is_error(cell) and role not in ("label", "code", *pricing.PRICING_ROLES):
                name = suspects.heading_name(self.body.heading, self.body.columns.get(role, [0])[0])
                raise Unreadable(
                    role,
                    _("The cell under “%(name)s” holds an error, not a value.") % {"name": name},
                )
        if "length" in mended or not self.fittings.sets_aside(number, row, values, texts):
            entry = self.pieces.entry(number, values, texts)
            self.reading.entries.append(entry)
            self.others.sums.add(entry.piece, row)

    def _starts_section(self, number: int, row: list[Cell]) -> bool:
        """With no profile column, a name alone on its row heads the rows below it."""
        name, *rest = [cell for cell in row if cell != ""]
        columns = self.body.columns
        if rest or cells.size(name) or len(columns) < 2 or {"profile", "section"} & columns.keys():
            return False
        first = name == row[0] and self.body.layout.roles[0] != "label"
        if not (is_shaped(str(name)) or (first and re.match(r"[^\W\d_]{3}", str(name)))):
            return False
        self.section = str(name)
        self.reading.note(
            _("A name alone on a row was taken as the profile of the rows below it."), number
        )
        return True

    def _tell_of_hidden(self) -> None:
        if self.body.table.hidden_rows:
            self.reading.note(
                _("Left out, because hidden in the spreadsheet."), *self.body.table.hidden_rows
            )
        names = [column[self.body.layout.header] for column in self.body.table.hidden_columns]
        if not names:
            return
        listed = ", ".join(excerpt(cells.as_text(name)) or "?" for name in names[:MOST_SAID])
        message = _(
            "Hidden columns were left out: %(names)s. To use one, show it in the spreadsheet."
        )
        shown = {"angles" if role in ANGLE_ROLES else role for role in self.body.columns}
        if set(map(suspects.hinted_role, names)) - shown - {""}:
            self.reading.asked.append(
                Question("hidden", message % {"names": listed}, (Answer(_("Leave out"), "out"),))
            )
        else:
            self.reading.note(message % {"names": listed})

    def _tell_of_angles(self) -> None:
        if self.body.counted_from == ends.FROM_SQUARE:
            if any(
                angle not in (45, 90, 135)
                for entry in self.reading.entries
                for angle in entry.piece.angles
            ):
                self.reading.note(
                    _(
                        "Square ends are 0 in this table, so its angles count from square: "
                        "30 became 60."
                    )
                )
        elif not self.body.counted_from and "settings" not in self.body.columns:
            message = _(
                "The angles were read with 90 as a square end. "
                "If square is 0 here, they mean other cuts."
            )
            answers = (
                Answer(_("Square is 90"), ends.FROM_EDGE),
                Answer(_("Square is 0"), ends.FROM_SQUARE),
            )
            self.reading.asked.append(Question("angles", message, answers))
