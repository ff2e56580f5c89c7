"""What comes of reading a table as chosen: its list, and what is still to be settled."""

import re
from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _

from cutapp.cutlist.tables import convert
from cutapp.cutlist.tables.cells import as_text
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.reading import Answer, Question
from cutapp.cutlist.tables.rows import RowReader
from cutapp.order.lengths import UNITS
from cutapp.order.problems import InputError
from cutapp.web.preview.choices import Choices
from cutapp.web.shapes import shapes_of
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs.orders import catalogue_of
from cutapp.workshop.models import Workshop
from cutapp.workshop.rack.catalogue import WorkshopCatalogue

_AT_A_ROW = re.compile(r"\w+ ([0-9]+): (.+)")
_TWO_WAYS = re.compile(r"“([0-9]{1,3})([.,])([0-9]{3})”")


class Preview:
    """`stops` are the rows that keep the table from being read, and `faults` those that the planner
    would refuse, each with its reason. `two_ways` has a button for each reading of 1.250.
    """

    def __init__(
        self,
        workshop: Workshop,
        tables: Sequence[Table],
        form: Mapping[str, str],
        controls: Controls,
    ) -> None:
        self.choices = choices = Choices(workshop, tables, form)
        layout = choices.layout
        layout.unit = choices.unit or None
        layout.usual_unit = controls.unit
        self.reading = reading = RowReader(choices.table_to_read(), layout).read()
        defaults = catalogue_of(workshop, controls)
        is_sheet = WorkshopCatalogue(workshop, rack=False).is_sheet
        self.text, rows = convert.list_text(reading, choices.stock, is_sheet, defaults)
        self.pieces = sum(entry.piece.count for entry in reading.entries)
        self.shapes = shapes_of(reading.entries)
        self.has_lengths = "length" in layout.roles
        self._sort_refusals()
        # Doubts about the rows of a second table would only be in the way.
        asked = [] if self.stops else self._questions()
        self.questions = [each for each in asked if each.key not in layout.answers]
        self.ready = not (reading.refusals or self.questions)
        self.faults: dict[int, str] = {}
        try:
            if not reading.refusals:
                controls.request(self.text).read(defaults)
        except InputError as error:
            lines = (each for each in error.problems if 0 < each.line <= len(rows))
            self.faults = {rows[each.line - 1]: each.message for each in lines}
            self.faults.pop(0, None)

    @property
    def other_units(self) -> list[str]:
        """To offer where most pieces are refused, as they are in the wrong unit."""
        most = 2 * len(self.faults) > len(self.reading.entries)
        taken = self.reading.unit
        if not most or not self.reading.unit_is_open:
            return []
        return [unit for unit in UNITS if unit != taken]

    @property
    def settings_open(self) -> bool:
        """Where they were used, or may be what sets things right."""
        widths = any(question.key == "widths" for question in self.questions)
        return bool(self.choices.adjusted or self.refusals or self.faults or widths)

    def _sort_refusals(self) -> None:
        self.refusals: list[str] = []
        self.stops: dict[int, str] = {}
        self.two_ways: list[Answer] = []
        for refusal in self.reading.refusals:
            if not self.choices.layout.mark and (number := _TWO_WAYS.search(refusal)):
                self.two_ways = self.two_ways or _marks(*number.groups())
            elif at_row := _AT_A_ROW.fullmatch(refusal):
                self.stops[int(at_row[1])] = at_row[2]
            else:
                self.refusals.append(refusal)

    def _questions(self) -> list[Question]:
        if not self.choices.rivals:
            return self.reading.questions
        message = _("More than one column could be the one to read. Check what is over each.")
        rivals = Question("rivals", message, (Answer(_("They are right as shown"), "shown"),))
        return [rivals, *self.reading.questions]

    def cells_as_text(self) -> str:
        """With single spaces, so that the planner does not take it for a table again."""
        rows = (filter(None, map(as_text, row)) for row in self.choices.table_to_read().rows)
        return "".join(f"{line}\n" for line in map(" ".join, rows) if line)


def _marks(whole: str, mark: str, rest: str) -> list[Answer]:
    readings = {",.".replace(mark, ""): whole + rest, mark: (whole + mark + rest.rstrip("0"))}
    title = _("%(written)s is %(number)s")
    return [
        Answer(title % {"written": whole + mark + rest, "number": number.rstrip(mark)}, decimal)
        for decimal, number in readings.items()
    ]
