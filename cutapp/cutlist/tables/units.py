"""The unit of each length: that of its cell, heading, row or a note, or else the likeliest."""

import re
from collections import Counter
from functools import cached_property
from itertools import islice

from cutapp.cutlist.tables import cells
from cutapp.cutlist.tables.body import Body, Row
from cutapp.cutlist.tables.columns import FEET, split_heading, table_unit
from cutapp.cutlist.tables.vocabulary import names_a_section
from cutapp.i18n import gettext as _
from cutapp.order.lengths import CM, METRE, UNITS
from cutapp.order.text import fold

# 2x2, 1/8, 14 ga. Brazil names sections so too, and cuts them in metres.
_IN_INCHES = re.compile(
    r"(?<![0-9.,])[0-9](?:\.[0-9]+)?\"? ?x ?(?:\.|[0-9](?![0-9]))|/(?:2|4|8|16)\b|[0-9] ?ga\b", re.I
)
_METRIC_HEADINGS = re.compile(r"\b(?:comp|medida|tamanho|q[a-z]*d|dimens[ao]|longitud|largo)")


class Units:
    def __init__(self, body: Body) -> None:
        self.body = body
        self.headed = {
            role: split_heading(body.title(role))[1] for role in ("length", "width", "stock")
        }
        self.by_row = any(table_unit(str(cell)) for cell in set(body.under("unit")))

    def of_length(self, row: Row) -> str:
        if re.fullmatch("[0-9 /-]+/[0-9]+", row.text("length")) and self._stated(row) == FEET:
            raise cells.Ambiguous(
                _("A fraction among feet could be of a foot or of an inch. Write it like 4' 6 1/2.")
            )
        if unit := cells.own_unit(row.values["length"]) or self._stated(row):
            return unit
        body = self.body
        if unit := body.noted.unit:
            message = _("Lengths were read in %(unit)s, as a note in the table says.")
            body.reading.note(message % {"unit": unit})
            return unit
        body.reading.unit_is_open = True
        if body.layout.unit and (row.values.get("unit") or not self.by_row):
            return body.layout.unit
        return self._guessed

    def of_width(self, row: Row, of_length: str) -> str:
        own = cells.own_unit(row.values["width"])
        return own or self.headed["width"] or self._stated(row) or of_length

    def of_bar(self, size: float, of_length: str) -> str:
        """A bar is often given in metres or feet, whatever its pieces are in."""
        large = FEET if of_length in ("in", FEET) else "m"
        return self.headed["stock"] or (large if size <= 40 else of_length)

    def _stated(self, row: Row) -> str | None:
        headed = self.headed["length"]
        beside = table_unit(row.text("unit")) if row.text("unit") else None
        # Beside 1250 mm, the m is the unit of another column.
        if headed and beside and headed != beside and cells.size(row.values["length"]) < 100:
            message = _(
                "The heading says %(heading)s and the row says %(row)s. "
                "Remove the one that is wrong."
            )
            raise cells.Ambiguous(message % {"heading": headed, "row": beside})
        return headed or beside

    @cached_property
    def _guessed(self) -> str:
        """Told of when it is first needed, and asked about if another is likely too."""
        likely = _likely(self.body)
        if (answered := self.body.layout.answers.get("unit", "")) in likely:
            likely = [answered]
        message = _("The table names no unit, so it was read in %(unit)s.") % {"unit": likely[0]}
        if len(likely) == 1:
            self.body.reading.note(message)
        else:
            answers = {unit: _("It is in %(unit)s") % {"unit": unit} for unit in likely}
            self.body.reading.ask("unit", message, **answers)
        return likely[0]


def _likely(body: Body) -> list[str]:
    """By the other rows, or else by the lengths' size. The likeliest is first."""
    named = map(table_unit, map(str, body.under("unit")))
    if others := Counter(filter(None, [*named, *map(cells.own_unit, body.under("length"))])):
        return [others.most_common(1)[0][0]]
    sizes = (cells.size(cell, body.mark) for cell in body.under("length"))
    lengths = list(filter(None, sizes)) or [100.0]
    longest = max(lengths)
    usual = body.layout.usual_unit
    # Every page starts in cm, so that says less than another unit does.
    if usual and usual != "cm" and 5 * CM <= longest * UNITS[usual] <= 13 * METRE:
        return [usual]
    names = " ".join(map(str, islice(body.under("profile", "section"), 50)))
    english = not _METRIC_HEADINGS.search(fold(str(body.heading)))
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
