"""The rows of each spreadsheet.

The headings are ones that the importer knows, in every language.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from cutapp.cutlist.plain import writer
from cutapp.i18n import gettext as _
from cutapp.order.lengths import UNITS, typed
from cutapp.order.model import Fitting, Group, Size
from cutapp.render import numbering, words
from cutapp.render.paper.purchase import Purchase, Sold, mass_for
from cutapp.render.selection import Selection
from cutapp.render.spreadsheet import Row


def _length(length: int, unit: str) -> Fraction | str:
    """A number, unless only text with another unit or a fraction can give it exactly."""
    value = Fraction(length, UNITS[unit])
    text = typed(length, unit)
    return value if text[-1].isdigit() and 10**8 % value.denominator == 0 else text


def _sides(size: Size, unit: str) -> Row:
    return [_length(size.length, unit), _length(size.width, unit) if size.width else "", unit]


def _side_headings() -> Row:
    return [_("Length"), _("Width"), _("Unit")]


def _list_headings() -> Row:
    more = [
        _("Angle 1"),
        _("Angle 2"),
        _("Label"),
        _("Up to"),
        _("Grain"),
        _("Bar or sheet"),
        _("List settings"),
    ]
    return [_("Profile"), _("Colour"), _("Quantity"), *_side_headings(), *more]


def list_rows(groups: Iterable[Group], fittings: Iterable[Fitting] = ()) -> Iterator[Row]:
    yield _list_headings()
    for group in groups:
        stock = writer.stock_text(group.stocks[0], group.unit)
        rules = " | ".join(writer.rule_lines(group))
        for at, piece in enumerate(group.pieces):
            about: Row = [
                *piece.angles,
                piece.label,
                piece.most if piece.most > piece.count else "",
                _("yes") * piece.grain,
            ]
            yield [
                group.profile,
                group.color,
                piece.count,
                *_sides(piece.size, group.unit),
                *about,
                stock,
                "" if at else rules,
            ]
    yield from map(_fitting_row, fittings)


def _fitting_row(fitting: Fitting) -> Row:
    """The importer knows it by the words in place of its bar."""
    sides: Row = ["", "", ""]
    if fitting.length:
        sides = _sides(Size(fitting.length, fitting.width), fitting.unit)
    price = f" @ {fitting.rate}" if fitting.rate else ""
    about: Row = ["", "", fitting.label, "", ""]
    return [fitting.name, "", fitting.count, *sides, *about, _("Bought in") + price, ""]


def plan_rows(chosen: Selection) -> Iterator[Row]:
    stock = [_("Profile"), _("Colour"), _("Saw setup"), _("Times"), _("Cut from"), _("Each time")]
    yield [
        *stock,
        *_side_headings(),
        _("Angle 1"),
        _("Angle 2"),
        _("Label"),
        _("Quantity"),
        _("Left over"),
        _("Bar numbers"),
    ]
    for view in chosen.groups:
        group = view.group
        for setup, pattern in enumerate(view.patterns(), 1):
            source = pattern.stock()
            rest = pattern.leftover()
            for batch, numbers in pattern.numbered_batches():
                for cut in batch.cuts:
                    piece: Row = [
                        *_sides(cut.size, group.unit),
                        *cut.angles,
                        words.label(cut),
                        cut.count * batch.count,
                    ]
                    yield [
                        group.profile,
                        group.color,
                        setup,
                        batch.count,
                        source,
                        cut.count,
                        *piece,
                        rest,
                        numbering.spans(numbers),
                    ]
        for size, count in view.plan.missing:
            yield [
                group.profile,
                group.color,
                "",
                "",
                _("Pieces missing"),
                "",
                *_sides(size, group.unit),
                "",
                "",
                "",
                count,
            ]


def purchase_rows(lines: Sequence[Purchase]) -> Iterator[Row]:
    mass = mass_for(lines)
    yield purchase_headings(mass)
    yield from (purchase_row(line, mass) for line in lines)


def purchase_headings(mass: str) -> Row:
    return [
        _("Profile"),
        _("Colour"),
        _("Quantity"),
        *_side_headings(),
        _("Price"),
        _("Cost"),
        _("Saved plans"),
        _("Total weight (%(unit)s)") % {"unit": mass},
        _("Label"),
    ]


def purchase_row(line: Purchase, mass: str) -> Row:
    sides: Row = ["", "", ""]
    if line.sold is Sold.BY_LENGTH:
        length, unit = line.run()
        sides = [length, "", unit]
    elif line.sides.length:
        sides = _sides(line.sides, line.unit)
    return [
        line.profile,
        line.color,
        line.count,
        *sides,
        line.price or "",
        round(line.cost() or Fraction(0), 2) or "",
        ", ".join(line.plans),
        line.weight(mass) or "",
        ", ".join(line.labels),
    ]


def rack_rows(offcuts: Sequence[tuple[str, str, str, Size]], unit: str) -> Iterator[Row]:
    """`offcuts` are code, profile, colour and size. Bars alone get no column for the width."""
    sheets = any(size.width for *_names, size in offcuts)
    headings: Row = _side_headings() if sheets else [_("Length"), _("Unit")]
    yield [_("Code"), _("Profile"), _("Colour"), *headings]
    for code, profile, color, size in offcuts:
        sides: Row = _sides(size, unit) if sheets else [_length(size.length, unit), unit]
        yield [code, profile, color, *sides]
