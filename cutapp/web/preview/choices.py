"""How a table is to be read: as guessed, then as remembered, then as the preview's form says."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from cutapp.cutlist.tables import convert
from cutapp.cutlist.tables.columns import JOINED_ROLES, ROLES
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.reading import Layout, column_key
from cutapp.order.lengths import UNITS
from cutapp.order.text import tidy
from cutapp.web.http import integer_in
from cutapp.workshop import column_choices
from cutapp.workshop.models import Workshop

# Where headings are looked for.
TOP_ROWS = 40
# The fields that still hold when another sheet is chosen.
FOR_ANY_SHEET = ("mark", "table_unit", "stock")


class Choices:
    """Rows go by their numbers, from 1. The form's `shown…` fields say what it was drawn with, and
    a button named `set` gives one field a value, as in `last:12`.
    """

    def __init__(
        self, workshop: Workshop, tables: Sequence[Table], form: Mapping[str, str]
    ) -> None:
        self._workshop = workshop
        field, _colon, value = form.get("set", "").partition(":")
        form = {**form, field: value}
        self.sheets = [table.name for table in tables]
        self.likely = convert.with_pieces(tables)
        first = tables.index((self.likely or tables)[0])
        self.sheet = min(integer_in(form, "sheet", first), len(tables) - 1)
        self.table = tables[self.sheet]
        if integer_in(form, "shown") != self.sheet:
            form = {key: form[key] for key in FOR_ANY_SHEET if key in form}
        self.unit = form["table_unit"] if form.get("table_unit") in UNITS else ""
        self.stock = tidy(form.get("stock", ""))
        self.show_all = bool(form.get("all"))

        self.layout, self.rivals = self._guess(form)
        self.layout.mark = form["mark"] if form.get("mark") in (".", ",") else ""
        self._guessed = list(self.layout.roles)
        recalled = self._recall()
        if integer_in(form, "shown_heading", self.heading_row) == self.heading_row:
            self._take_columns(form)
        elif not any(self.layout.roles):
            self.layout.roles = self._roles_in(form.get("shown_roles", ""))
        self._take_rows(form)
        self.adjusted = self._own_heading or any(map(form.get, (*FOR_ANY_SHEET, "last")))
        self.remembered = self.layout.roles == recalled
        if recalled or self.layout.roles != self._guessed:
            self.rivals = []

    @property
    def heading_row(self) -> int:
        """0 if there are no headings."""
        return self.layout.header + 1

    def _guess(self, form: Mapping[str, str]) -> tuple[Layout, list[str]]:
        rows = self.table.rows
        layout, rivals = convert.guess_layout(self.table)
        self._first_guess = layout.header
        header = layout.header if layout.header >= 0 else _row_of_words(self.table)
        known = column_choices.find(self._workshop, rows[:TOP_ROWS])
        if header not in known:
            header = min(known, default=header)
        header = min(integer_in(form, "heading", header + 1), len(rows)) - 1
        self._own_heading = header != layout.header
        if not self._own_heading or layout.header < 0:
            return replace(layout, header=header), rivals
        # Another table below may have better headings, so the row is also tried by itself.
        for end in (len(rows), header + 1) if header >= 0 else ():
            layout, rivals = convert.guess_layout(replace(self.table, rows=rows[header:end]))
            if layout.header == 0:
                return replace(layout, header=header), rivals
        return Layout(header, [""] * max(map(len, rows))), []

    def _roles_in(self, text: str) -> list[str]:
        roles = [role if role in ROLES else "" for role in text.split(",")]
        return (roles + [""] * len(self._guessed))[: len(self._guessed)]

    def _recall(self) -> list[str] | None:
        headings = self.table.rows[: self.heading_row][-1:]
        choice = column_choices.find(self._workshop, headings).get(0)
        if not choice:
            return None
        self.layout.roles = self._roles_in(choice.roles)
        self.layout.answers = dict.fromkeys(filter(None, choice.settled.split(",")), "out")
        return list(self.layout.roles)

    def _take_columns(self, form: Mapping[str, str]) -> None:
        layout = self.layout
        if "shown_roles" in form:
            layout.roles = self._roles_in(form["shown_roles"])
        answers = dict(layout.answers) | {
            key.removeprefix("answer-"): form[key] for key in form if key.startswith("answer-")
        }
        question, _colon, answer = form.get("answer", "").partition(":")
        for at, before in enumerate(list(layout.roles)):
            role = form.get(f"role-{at}", before)
            if question == column_key(at) and answer in ROLES:
                role = answer
            if role == before:
                continue
            if role in ROLES and role in layout.roles and role not in JOINED_ROLES:
                other = layout.roles.index(role)
                layout.roles[other] = ""
                answers[column_key(other)] = "out"
            layout.roles[at] = role if role in ROLES else ""
            answers[column_key(at)] = layout.roles[at] or "out"
        layout.answers = answers | ({question: answer} if answer else {})

    def _take_rows(self, form: Mapping[str, str]) -> None:
        last = integer_in(form, "last")
        self.last = last if last > self.heading_row else None
        self.out = set(map(int, re.findall("[0-9]{1,6}", form.get("out", ""))))
        if (toggled := integer_in(form, "toggle")) > 0:
            self.out ^= {toggled}
        boxes = ((*key.partition("-"), tidy(text)) for key, text in form.items())
        self.layout.mended = {
            (integer_in({"row": row}, "row"), role): text
            for role, dash, row, text in boxes
            if dash and text and role in ROLES
        }

    def table_to_read(self) -> Table:
        """Rows that the user left out are empty in it, and so are an earlier table's headings."""
        empty = {number for number in self.out if number > self.heading_row}
        if self._first_guess < self.layout.header:
            empty.add(self._first_guess + 1)
        rows = [
            ["" if number in empty else cell for cell in row]
            for number, row in enumerate(self.table.rows[: self.last], start=1)
        ]
        hidden = [top for top in self.table.hidden_columns if self.layout.header < len(top)]
        return replace(self.table, rows=rows, hidden_columns=hidden)

    def remember(self) -> None:
        """A table that was read right at first sight needs nothing kept."""
        if not self.heading_row:
            return
        roles = self.layout.roles
        headings = self.table.rows[self.layout.header]
        keys = ["rivals", *map(column_key, range(len(roles)))]
        settled = [key for key in keys if key in self.layout.answers]
        # The headings of a second table must not draw the next preview past the first.
        second = 0 <= self._first_guess < self.layout.header and any(self._guessed)
        if settled or roles != self._guessed or (self._own_heading and not second):
            column_choices.remember(self._workshop, headings, roles, settled)


def _row_of_words(table: Table) -> int:
    """The index of the first row that is mostly filled, if it has no digit. Otherwise -1."""
    for at, row in enumerate(table.rows[:TOP_ROWS]):
        if 2 * sum(cell != "" for cell in row) > len(row):
            return -1 if re.search("[0-9]", "".join(map(str, row))) else at
    return -1
