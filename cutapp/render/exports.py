"""The rows of each spreadsheet. The headings are ones that the importer knows, in every language."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from cutapp.cutlist import writer
from cutapp.cutlist.job import Group
from cutapp.cutlist.lengths import UNITS, typed
from cutapp.i18n import gettext as _
from cutapp.render import words
from cutapp.render.purchase import Purchase
from cutapp.render.spreadsheet import Row
from cutapp.render.view import Chosen


def _length(length: int, unit: str) -> Fraction | str:
    """A number, unless only text with another unit or a fraction can give it exactly."""
    value, text = Fraction(length, UNITS[unit]), typed(length, unit)
    return value if text[-1].isdigit() and 10**8 % value.denominator == 0 else text


def list_rows(groups: Iterable[Group]) -> Iterator[Row]:
    material = [_("Profile"), _("Colour")]
    piece = [_("Quantity"), _("Length"), _("Unit"), _("Angle 1"), _("Angle 2"), _("Label"), _("Up to")]
    yield [*material, *piece, _("Bar length"), _("List settings")]
    for group in groups:
        bar, rules = writer.stock_text(group.stocks[0], group.unit), " | ".join(writer.rule_lines(group))
        for at, each in enumerate(group.pieces):
            size, most = _length(each.length, group.unit), each.most if each.most > each.count else ""
            cells = [each.count, size, group.unit, *each.angles, each.label, most]
            yield [group.profile, group.color, *cells, bar, "" if at else rules]


def plan_rows(chosen: Chosen) -> Iterator[Row]:
    stock = [_("Profile"), _("Colour"), _("Saw setup"), _("Bars"), _("Cut from")]
    piece = [_("On each bar"), _("Length"), _("Unit"), _("Angle 1"), _("Angle 2"), _("Label"), _("Quantity")]
    yield [*stock, *piece, _("Left over")]
    for group, plan in chosen.plans:
        for setup, (pattern, codes) in enumerate(zip(plan.patterns, plan.codes(), strict=True), 1):
            for batch in pattern.batches:
                bars: Row = [group.profile, group.color, setup, batch.count, words.stock(group, pattern, codes)]
                for cut in batch.cuts:
                    size, rest = _length(cut.length, group.unit), words.leftover(group, pattern)
                    yield [
                        *bars,
                        cut.count,
                        size,
                        group.unit,
                        *cut.angles,
                        words.label(cut),
                        cut.count * batch.count,
                        rest,
                    ]
        for length, count in plan.missing:
            size = _length(length, group.unit)
            yield [group.profile, group.color, "", "", _("Pieces missing"), "", size, group.unit, "", "", "", count]


def purchase_rows(lines: Iterable[Purchase]) -> Iterator[Row]:
    yield [
        _("Profile"),
        _("Colour"),
        _("Quantity"),
        _("Bar length"),
        _("Unit"),
        _("Price"),
        _("Cost"),
        _("Saved plans"),
    ]
    for line in lines:
        money: Row = [line.price, line.price * line.count] if line.price else ["", ""]
        yield [
            line.profile,
            line.color,
            line.count,
            _length(line.length, line.unit),
            line.unit,
            *money,
            ", ".join(line.plans),
        ]


def rack_rows(offcuts: Iterable[tuple[str, str, str, int]], unit: str) -> Iterator[Row]:
    """`offcuts` are code, profile, colour and length."""
    yield [_("Code"), _("Profile"), _("Colour"), _("Length"), _("Unit")]
    for code, profile, color, length in offcuts:
        yield [code, profile, color, _length(length, unit), unit]
