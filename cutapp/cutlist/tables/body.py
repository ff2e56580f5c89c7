"""The rows under a table's headings, and what holds for all of them: columns, marks and units."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

from cutapp.cutlist.tables import cells, ends, pricing
from cutapp.cutlist.tables.columns import (
    ANGLE_ROLES,
    FEET,
    JOINED_ROLES,
    Cell,
    split_heading,
    table_unit,
)
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.notes import notes_in
from cutapp.cutlist.tables.reading import Layout
from cutapp.cutlist.tables.vocabulary import names_a_section
from cutapp.order.lengths import CM, METRE, UNITS
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import fold

# 2x2, 1/8, 14 ga. Brazil names sections so too, and cuts them in metres.
_IN_INCHES = re.compile(
    r"(?<![0-9.,])[0-9](?:\.[0-9]+)?\"? ?x ?(?:\.|[0-9](?![0-9]))|/(?:2|4|8|16)\b|[0-9] ?ga\b", re.I
)
_METRIC_HEADINGS = re.compile(r"\b(?:comp|medida|tamanho|q[a-z]*d|dimens[ao]|longitud|largo)")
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
        self.mark = self.mark or cells.thousands_mark(self._cells("length", "stock"))
        self.money_mark = (
            layout.mark or cells.decimal_mark(self._cells(*pricing.PRICING_ROLES)) or self.mark
        )
        self.counted_from = layout.answers.get("angles") or ends.counted_from(
            map(cells.as_text, self._cells(*ANGLE_ROLES))
        )
        self.units_by_row = any(table_unit(str(cell)) for cell in set(self._cells("unit")))
        self.noted_profile, self.noted_bar, self.noted_unit = notes_in(table.rows, layout.header)
        # The first of several tables, each under its profile's name.
        above = [cell for row in table.rows[: max(0, layout.header)][-1:] for cell in row if cell]
        if len(above) == 1 and any(row == self.heading for _number, row in self.rows):
            self.noted_profile = cells.as_text(above[0])

    @cached_property
    def likely_units(self) -> list[str]:
        """For lengths with no unit, by the other rows or else by their size. The likeliest is
        first.
        """
        named = map(table_unit, map(str, self._cells("unit")))
        if others := Counter(filter(None, [*named, *map(cells.own_unit, self._cells("length"))])):
            return [others.most_common(1)[0][0]]
        sizes = (cells.size(cell, self.mark) for cell in self._cells("length"))
        lengths = list(filter(None, sizes)) or [100.0]
        longest = max(lengths)
        usual = self.layout.usual_unit
        # Every page starts in cm, so that says less than another unit does.
        if usual and usual != "cm" and 5 * CM <= longest * UNITS[usual] <= 13 * METRE:
            return [usual]
        names = " ".join(map(str, islice(self._cells("profile", "section"), 50)))
        english = not _METRIC_HEADINGS.search(fold(str(self.heading)))
        eighths = any(size * 8 % 4 and (size * 8).is_integer() for size in lengths)
        if english and longest <= 480 and (eighths or _IN_INCHES.search(names)):
            return ["in"] if longest > 24 else [FEET, "in"]
        if longest < 13 and not all(size.is_integer() for size in lengths):
            return ["m"]
        if longest > 700 or (english and longest > 250 and re.search(r"[0-9] ?mm\b", names)):
            return ["mm"]
        if english and names_a_section(names):
            return ["mm", "cm"]
        return ["cm", "mm"] if longest > 250 and not usual else ["cm"]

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
        at = self.columns.get(role, [len(self.heading)])[0]
        return split_heading(self.heading[at])[1] if at < len(self.heading) else None
