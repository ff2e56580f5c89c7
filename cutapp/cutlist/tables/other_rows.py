"""Tells the rows that hold nothing to cut or buy: headings, totals, and those switched off."""

import re

from cutapp.cutlist.tables import cells
from cutapp.cutlist.tables.body import Body, Values
from cutapp.cutlist.tables.columns import Cell, find_header
from cutapp.cutlist.tables.reading import Reading
from cutapp.cutlist.tables.totals import Sums, is_totals
from cutapp.cutlist.tables.vocabulary import says
from cutapp.i18n import gettext as _
from cutapp.order.problems import Refusal


class OtherRows:
    def __init__(self, body: Body, reading: Reading) -> None:
        self.body = body
        self.reading = reading
        # Of the pieces read so far, to know a row of totals by.
        self.sums = Sums()

    def refuse(self, number: int, row: list[Cell], values: Values) -> None:
        length = values["length"]
        under_heading = number == self.body.layout.header + 2
        if row == self.body.heading or (
            under_heading and length != "" and length in self.body.heading
        ):
            raise Refusal(_("It repeats the headings."))
        if isinstance(length, str) and not re.search("[0-9]", length) and _is_heading(row):
            raise cells.Ambiguous(
                _("Another table starts here, with other headings. Import it by itself.")
            )
        if self.body.heading and any(cell != "" for cell in row[len(self.body.heading) :]):
            raise cells.Ambiguous(
                _(
                    "It has more cells than there are headings. "
                    "Put quotes around any value that holds a comma."
                )
            )
        if not self.sums.rows and self._numbers_the_columns(row):
            raise Refusal(_("It numbers the columns."))
        filled = [cell for cell in row if cell != ""]
        if (
            len(filled) == 1
            and self.body.noted_bar
            and not cells.size(filled[0])
            and self.body.noted_bar in str(filled[0])
        ):
            raise Refusal(_("It names the bar."))
        last = number == self.body.rows[-1][0]
        after_gap = last and len(self.body.rows) > 1 and self.body.rows[-2][0] < number - 1
        set_apart = last and (
            (row[0] == "" and not self.sums.gaps) or (after_gap and not self.body.table.hidden_rows)
        )
        adds_up = self._adds_up(values)
        if is_totals(row, self.body.layout.roles, adds_up=adds_up, set_apart=set_apart):
            raise Refusal(_("It is a row of totals."))
        if last and adds_up:
            self.reading.note(
                _("It equals the sum of the rows above, but is not marked Total, so it is cut."),
                number,
            )
        if says("no", cells.as_text(values.get("enabled", ""))):
            raise Refusal(_("It is switched off."))
        if says("by_amount", cells.as_text(values.get("unit", ""))):
            raise Refusal(_("It is not counted in pieces."))

    def _numbers_the_columns(self, row: list[Cell]) -> bool:
        filled = [
            (at, cells.as_text(cell).strip("()[].-")) for at, cell in enumerate(row) if cell != ""
        ]
        counting = [str(number + 1) for number in range(len(filled))]
        in_order = [text for _at, text in filled] == counting or all(
            text == str(at + 1) for at, text in filled
        )
        if not in_order or len(filled) < max(2, sum(cell != "" for cell in self.body.heading)):
            return False
        # In a narrow table, 1 and 2 may be one piece of 2 m.
        unit = self.body.heading_unit("length") or self.body.noted_unit or self.body.layout.unit
        return (
            len(filled) > 3
            or unit == "mm"
            or bool({"profile", "section"} & self.body.columns.keys())
        )

    def _adds_up(self, values: Values) -> bool:
        if self.sums.rows < 2:
            return False
        try:
            count = (
                cells.count(values["quantity"], self.body.mark) if "quantity" in values else None
            )
            if count not in (None, self.sums.count):
                return False
            return self.sums.match(
                cells.length(values["length"], self.reading.entries[-1].unit, self.body.mark)[0],
                count,
            )
        except Refusal:
            return False


def _is_heading(row: list[Cell]) -> bool:
    return (
        not any(map(cells.size, row)) and sum(c != "" for c in row) > 1 and bool(find_header([row]))
    )
