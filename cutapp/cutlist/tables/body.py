"""The rows under a table's headings, and what holds for all of them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property

from cutapp.cutlist.tables import cells, ends
from cutapp.cutlist.tables.columns import ANGLE_ROLES, JOINED_ROLES, PRICING_ROLES, Cell, cell_at
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.notes import notes_in
from cutapp.cutlist.tables.reading import Layout, Reading, Skipped
from cutapp.cutlist.tables.vocabulary import names_a_section
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import fold

NOTHING = re.compile(r"[-–—]*|0+(?:[.,]0+)? ?[a-z]*|n/?a", re.IGNORECASE)


class Unreadable(Refusal):
    """The row may well be a piece, but its cell of this `role` cannot be read."""

    def __init__(self, role: str, reason: str) -> None:
        super().__init__(reason)
        self.role = role


@contextmanager
def reading_cell(role: str) -> Iterator[None]:
    try:
        yield
    except cells.Ambiguous:
        raise
    except Refusal as refusal:
        raise Unreadable(role, str(refusal)) from None


class Body:
    """`reading` gathers what is made of the rows."""

    def __init__(self, table: Table, layout: Layout) -> None:
        self.table = table
        self.layout = layout
        self.reading = Reading()
        self.heading = table.rows[layout.header] if 0 <= layout.header < len(table.rows) else []
        self.columns: dict[str, list[int]] = {}
        for at, role in enumerate(layout.roles):
            if role:
                self.columns.setdefault(role, []).append(at)
        self.names_profiles = "profile" in self.columns or "section" in self.columns
        self.rows = [
            (at + 1, row)
            for at, row in enumerate(table.rows)
            if at > layout.header and any(str(cell).strip("-=_:+ ") for cell in row)
        ]
        self.mark = layout.mark or cells.decimal_mark(self.under("length", "width", "quantity"))
        self.mark = self.mark or cells.thousands_mark(self.under("length", "stock"))
        self.money_mark = layout.mark or cells.decimal_mark(self.under(*PRICING_ROLES)) or self.mark
        angles = map(cells.as_text, self.under(*ANGLE_ROLES))
        self.counted_from = layout.answers.get("angles") or ends.counted_from(angles)
        self.noted = notes_in(table.rows, layout.header)

    def title(self, role: str) -> Cell:
        return cell_at(self.heading, self.columns[role][0]) if role in self.columns else ""

    def under(self, *roles: str) -> Iterator[Cell]:
        columns = [at for role in roles for at in self.columns.get(role, ())]
        return (row[at] for _number, row in self.rows for at in columns if at < len(row))

    def values(self, row: list[Cell]) -> dict[str, Cell]:
        values = {role: cell_at(row, columns[0]) for role, columns in self.columns.items()}
        for role in JOINED_ROLES:
            if role in values and not cells.is_error(values[role]):
                texts = (cells.as_text(cell_at(row, at)) for at in self.columns[role])
                values[role] = " ".join(filter(None, texts))
        return values

    @cached_property
    def metals(self) -> set[str]:
        """The materials of the bars that name a section."""
        rows = (self.values(row) for _number, row in self.rows)
        shaped = (row for row in rows if names_a_section(str(row.get("profile", ""))))
        return {fold(str(row.get("material", ""))) for row in shaped if "width" not in row}


class Row:
    """`values` and `texts` have its cells by role, with the user's corrections."""

    def __init__(self, body: Body, number: int, written: list[Cell], profile: str) -> None:
        self.body = body
        self.number = number
        self.cells = written
        self.filled = [cell for cell in written if cell != ""]
        alone = len(self.filled) == 1 and not cells.size(self.filled[0])
        self.lone_words = str(self.filled[0]) if alone else ""
        self.is_last = number == body.rows[-1][0]
        typed, roles = body.layout.mended, ("quantity", *body.columns)
        self.mended = {role: text for role in roles if (text := typed.get((number, role)))}
        self.values = body.values(written) | self.mended
        self.texts = {"profile": profile}
        self.texts |= {role: cells.as_text(cell) for role, cell in self.values.items()}

    def text(self, role: str) -> str:
        return self.texts.get(role, "")

    def note(self, message: str) -> None:
        self.body.reading.note(message, self.number)

    def skip(self, reason: str, fault: str = "") -> None:
        shown = excerpt(" · ".join(map(cells.as_text, self.filled)))
        self.body.reading.skipped.append(Skipped(self.number, reason, shown, fault))
