"""The table of a sweep for one profile: its rows in words, and which of them are best."""

from fractions import Fraction
from typing import NamedTuple

from cutapp.cutlist.questions import Lots
from cutapp.i18n import gettext as _
from cutapp.i18n import ngettext
from cutapp.order.lengths import decimal, stock_measure
from cutapp.order.problems import to_check_among
from cutapp.render import words
from cutapp.solver.sweep import Point, Sweep


class Line(NamedTuple):
    """One row. Where there is no plan, `bars` gives the cause."""

    name: str
    point: Point
    bars: str
    waste: str = ""
    cost: str = ""
    best: bool = False

    @property
    def lots(self) -> Lots:
        return self.point.lots


def waste_words(point: Point) -> str:
    return decimal(100 * point.waste, 2, pad=True) + "%"


def sets_words(count: int) -> str:
    return ngettext("%(count)d set", "%(count)d sets", count) % {"count": count}


class Table:
    """`index` is the place of the profile in the sweep's order."""

    def __init__(self, sweep: Sweep, index: int) -> None:
        self.sweep = sweep
        self.index = index
        self.group = sweep.order.groups[index]
        self.kind = sweep.question.kind
        self.points = sweep.value_points(index)
        self.priced = self.group.priced or any(bar.price or bar.rate for bar in sweep.question.bars)
        self.doubted = bool(to_check_among(sweep.order.warnings))
        shown = sweep.split_points(index) if self.kind == "lots" else self.points
        least = min((self._score(point) for point in shown if point.complete), default=None)
        self.lines = [self._line(point, least) for point in shown]

    def headings(self) -> list[str]:
        first = {"lengths": _("Bar length"), "sets": _("Sets"), "lots": _("Lots")}[self.kind]
        last = _("Cost") if self.priced else _("Total")
        return [first, _("To buy"), _("Waste"), last]

    def footnote(self) -> str:
        if any(self._is_starred(line.point) for line in self.lines):
            return _("* The best found. It is not proven to be the fewest.")
        return ""

    def cost_words(self, cost: Fraction) -> str:
        if self.priced:
            return words.money(cost)
        return words.amount(self.group, int(cost))

    def _line(self, point: Point, least_score: Fraction | None) -> Line:
        name = self._name(point)
        if not point.complete:
            if self.kind == "lengths":
                return Line(name, point, _("Too short for a piece"))
            return Line(name, point, _("The stock runs out"))
        star = "*" if self._is_starred(point) else ""
        return Line(
            name,
            point,
            bars=f"{point.bars}{star}",
            waste=waste_words(point),
            cost=self.cost_words(point.cost),
            best=self._score(point) == least_score,
        )

    def _name(self, point: Point) -> str:
        if self.kind == "lengths":
            return stock_measure(point.value, self.group.unit)
        if self.kind == "sets":
            return sets_words(point.value)
        if len(point.lots) == 1:
            return _("%(sets)d together") % {"sets": point.value}
        return " + ".join(map(str, point.lots))

    def _score(self, point: Point) -> Fraction:
        """Costs compare only between plans for the same pieces."""
        return point.cost if self.kind == "lengths" else point.waste

    def _is_starred(self, point: Point) -> bool:
        """Under a doubt none is, or those without a star would pass for proven."""
        return point.complete and not point.proven and not self.doubted
