"""A sweep's table for one profile, with all that stands around it on the page."""

from cutapp.i18n import gettext as _
from cutapp.order.display import style
from cutapp.order.lengths import FOOT, UNITS
from cutapp.render import words
from cutapp.render.drawings import chart
from cutapp.render.sweep.findings import findings_of
from cutapp.render.sweep.table import Line, Table
from cutapp.solver.sweep import Sweep


class Answer(Table):
    @property
    def title(self) -> str:
        return words.material(self.group.profile, self.group.color)

    def covers(self) -> str:
        pieces = words.ordered([self.group])
        if self.kind == "lengths":
            return words.covers(pieces)
        return _("One set is %(pieces)s.") % {"pieces": pieces}

    def findings(self) -> list[str]:
        return findings_of(self)

    @property
    def _charts_cost(self) -> bool:
        return self.kind == "lengths" and self.priced

    def _length_axis(self) -> tuple[str, int]:
        """The unit of the chart's bar lengths, and how long it is."""
        if self.group.unit == "in" and style().stock_in_feet:
            return "ft", FOOT
        return self.group.unit, UNITS[self.group.unit]

    def _chart_point(self, line: Line, link: str) -> chart.Point:
        point = line.point
        x = point.value / self._length_axis()[1] if self.kind == "lengths" else point.value
        y = point.cost if self._charts_cost else 100 * point.waste
        description = f"{line.name}: {line.waste}"
        return chart.Point(x, float(y), description, f"{link}{point.value}", marked=line.best)

    def chart(self, width: float, link: str) -> str:
        """`link` is the address that opens a plan, up to its value."""
        complete = [line for line in self.lines if line.point.complete]
        if self.kind == "lots" or len(complete) < 2:
            return ""
        x_name = self.headings()[0]
        if self.kind == "lengths":
            x_name += f" ({self._length_axis()[0]})"
        y_name = _("Cost") if self._charts_cost else _("Waste") + " (%)"
        points = [self._chart_point(line, link) for line in complete]
        return chart.draw_chart(points, x_name, y_name, width)


def answers(sweep: Sweep) -> list[Answer]:
    """One for each profile that the sweep has reached."""
    return [Answer(sweep, index) for index, points in enumerate(sweep.points) if points]
