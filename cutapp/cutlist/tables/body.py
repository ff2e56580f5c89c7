"""The rows under a table's headings, and what holds for all of them: columns, marks and units."""

import re
from collections.abc import Iterator

from cutapp.cutlist.tables import cells, ends, pricing
from cutapp.cutlist.tables.columns import ANGLE_ROLES, JOINED_ROLES, Cell, split_heading, table_unit
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.reading import Layout
from cutapp.order.numbers import unit_named
from cutapp.order.problems import Refusal, excerpt

# In a title, or under a heading: "sizes in mm", "(mm)".
_UNIT_NOTE = re.compile(r"(?:\b(?:em|in|en|units?:|unidades?:) |[(\[])(mm|cm|m)\b", re.IGNORECASE)
_PROFILE_NOTE = re.compile(r"(?:profile|perfil|material) ?: ?(.+)", re.IGNORECASE)
NO_LENGTH = re.compile(r"[-–—]*|0+(?:[.,]0+)? ?[a-z]*|n/?a", re.IGNORECASE)

Values = dict[str, Cell]


class Unreadable(Refusal):
    """The row may well be a piece, but its cell of this `role` cannot be read."""

    def __init__(self, role: str, reason: str) -> None:
        super().__init__(reason)
        self.role = role


def shown_row(row: list[Cell]) -> str:
    return excerpt(" · ".join(cells.as_text(cell) for cell in row if cell != ""))


class Body:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.table = table
        self.layout = layout
        self.heading = table.rows[layout.header] if 0 <= layout.header < len(table.rows) else []
        self.columns: dict[str, list[int]] = {}
        for at, role in enumerate(layout.roles):
            if role:
                self.columns.setdefault(role, []).append(at)
        self.rows = [
            (at + 1, row)
            for at, row in enumerate(table.rows)
            if at > layout.header and any(str(cell).strip("-=_:+ ") for cell in row)
        ]
        self.mark = layout.mark or cells.decimal_mark(self._cells("length", "width", "quantity"))
        self.money_mark = self.mark or cells.decimal_mark(self._cells(*pricing.PRICING_ROLES))
        self.counted_from = layout.answers.get("angles") or ends.counted_from(
            map(cells.as_text, self._cells(*ANGLE_ROLES))
        )
        self.units_by_row = any(table_unit(str(cell)) for cell in set(self._cells("unit")))
        titles = [str(cell) for row in table.rows[: max(0, layout.header)] for cell in row]
        self.noted_profile = next(
            (found[1] for found in map(_PROFILE_NOTE.fullmatch, titles) if found), ""
        )
        near = titles + [str(cell) for _number, row in self.rows[:1] for cell in row]
        self.noted_unit = next(
            (unit_named(found[1]) for found in map(_UNIT_NOTE.search, near) if found), None
        )

    def _cells(self, *roles: str) -> Iterator[Cell]:
        columns = [at for role in roles for at in self.columns.get(role, ())]
        return (row[at] for _number, row in self.rows for at in columns if at < len(row))

    def values(self, row: list[Cell]) -> Values:
        values: Values = {}
        for role, columns in self.columns.items():
            found = [row[at] if at < len(row) else "" for at in columns]
            values[role] = found[0]
            if role in JOINED_ROLES and not cells.is_error(found[0]):
                values[role] = " ".join(cells.as_text(cell) for cell in found if cell != "")
        return values

    def heading_unit(self, role: str) -> str | None:
        at = self.columns[role][0]
        return split_heading(self.heading[at])[1] if at < len(self.heading) else None
