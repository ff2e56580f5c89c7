"""The table as the preview draws it: a role over each column, and a word on each row not cut."""

from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from cutapp.cutlist.tables.cells import as_text
from cutapp.cutlist.tables.columns import ROLES
from cutapp.order.problems import excerpt
from cutapp.web.preview.choices import TOP_ROWS
from cutapp.web.preview.outcome import Preview

# A long table shows its first and last rows, and those of which there is something to say.
FIRST_ROWS = 10
LAST_ROWS = 2
MOST_MARKED = 100
MOST_CELLS = 20_000


def role_titles() -> dict[str, str]:
    """In the order in which they are offered. A role with no title goes by its own name."""
    titles = {
        "quantity": _("Quantity"),
        "length": _("Length"),
        "width": _("Width"),
        "profile": _("Profile"),
        "section": _("Section"),
        "thickness": _("Thickness"),
        "grade": _("Grade"),
        "material": _("Material"),
        "color": _("Colour"),
        "label": _("Label"),
        "unit": _("Unit"),
        "start": _("Angle 1"),
        "end": _("Angle 2"),
        "angles": _("Both angles"),
        "most": _("Up to"),
        "enabled": _("Switched on"),
        "grain": _("Grain"),
        "rotate": _("May be rotated"),
        "stock": _("Bar or sheet"),
        "weight": _("Weight"),
        "price": _("Price"),
        "price_each": _("Item price"),
        "settings": _("List settings"),
        "code": _("Rack code"),
    }
    # A height is always read as another side.
    others = {role: role.capitalize() for role in ROLES if role not in (*titles, "height")}
    return {"": _("Not used")} | titles | others


class Column(NamedTuple):
    at: int
    heading: str
    role: str


class Box(NamedTuple):
    name: str
    title: str
    value: str


@dataclass
class Row:
    """`gap` counts the rows before it that are not shown, and `boxes` may mend it."""

    number: int
    cells: list[tuple[str, str]]  # each with its column's role
    gap: int
    dropped: bool  # by the user
    read: bool
    out: bool = False
    doubted: bool = False
    stops: bool = False
    said: str = ""
    boxes: list[Box] = field(default_factory=list)


class Grid:
    def __init__(self, preview: Preview) -> None:
        self._preview = preview
        self._choices = choices = preview.choices
        self._skipped = {row.row: row for row in preview.reading.skipped}
        self._read = {entry.row for entry in preview.reading.entries} - preview.faults.keys()
        self._bought = {item.row for item in preview.reading.bought_in}
        self.titles = role_titles()
        rows = choices.table.rows
        self._filled = {
            number: row
            for number, row in enumerate(rows, start=1)
            if any(str(cell).strip("-=_:+ ") for cell in row)
        }
        headings = self._filled.get(choices.heading_row, [])
        self.columns = [
            Column(at, excerpt(as_text(headings[at])) if at < len(headings) else "", role)
            for at, role in enumerate(choices.layout.roles)
            if role or any(at < len(row) and row[at] != "" for row in rows)
        ]
        self.rows = self._rows()
        drawn = {box.name for row in self.rows for box in row.boxes}
        typed = {f"{role}-{row}": text for (row, role), text in choices.layout.mended.items()}
        self.other_boxes = [(name, text) for name, text in typed.items() if name not in drawn]
        self.first_trouble = min([*preview.stops, *preview.faults], default=0)
        doubted = {f"rows-{row.fault}": at for at, row in sorted(self._skipped.items())[::-1]}
        # Each with the first row that it asks about, if it does.
        self.questions = [(each, doubted.get(each.key)) for each in preview.questions]
        self.left_out = len(self._skipped) + len(choices.out)

    def heading_options(self) -> list[tuple[int, str]]:
        numbers = {*list(self._filled)[:TOP_ROWS], self._choices.heading_row} - {0}
        texts = ((number, map(as_text, self._filled.get(number, []))) for number in sorted(numbers))
        return [(number, excerpt(" · ".join(filter(None, cells)))) for number, cells in texts]

    def _rows(self) -> list[Row]:
        choices = self._choices
        last = choices.last or len(choices.table.rows)
        body = [number for number in self._filled if choices.heading_row < number <= last]
        marked = [
            *self._preview.stops,
            *(row.row for row in self._skipped.values() if row.fault),
            *self._preview.faults,
            *(number for number, _role in choices.layout.mended),
            *choices.out,
            *self._skipped,
            *self._bought,
        ]
        whole = choices.show_all or len(body) <= 2 * FIRST_ROWS
        first = MOST_CELLS // (len(self.columns) + 1) if whole else FIRST_ROWS
        mendable = set(list(dict.fromkeys(marked))[:MOST_MARKED])
        shown = {*body[:first], *body[-LAST_ROWS:], *mendable}
        rows, gap = [], 0
        for number in body:
            if number in shown:
                rows.append(self._row(number, gap, mendable=number in mendable))
            gap = 0 if number in shown else gap + 1
        return rows

    def _row(self, number: int, gap: int, *, mendable: bool) -> Row:
        given, mended = dict(enumerate(self._filled[number])), self._choices.layout.mended
        cells = [
            (excerpt(mended.get((number, role)) or as_text(given.get(at, ""))), role)
            for at, _heading, role in self.columns
        ]
        row = Row(number, cells, gap, number in self._choices.out, number in self._read)
        roles = [role for role in self.titles if (number, role) in mended]
        if row.dropped:
            row.out, roles = True, []
        elif number in self._preview.stops:
            row.said, row.doubted, row.stops = self._preview.stops[number], True, True
        elif number in self._preview.faults:
            row.said, row.doubted = self._preview.faults[number], True
            roles += ["length"]
        elif skipped := self._skipped.get(number):
            row.said, row.out, row.doubted = skipped.reason, True, bool(skipped.fault)
            roles += ["quantity", "length", skipped.fault]
        elif number in self._bought:
            row.said = _("Bought in, not cut")
        row.boxes = [
            Box(f"{role}-{number}", title, mended.get((number, role), ""))
            for role, title in self.titles.items()
            if mendable and role and role in roles
        ]
        return row
