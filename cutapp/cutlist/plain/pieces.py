"""From a plain line to its piece, with a doubt where the line may be a slip."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.grammar import PIECE, Line, PieceText, piece_text, read_line
from cutapp.i18n import gettext as _
from cutapp.order.angles import read_angles
from cutapp.order.lengths import CM, INCH, METRE, MM, UNITS, measure
from cutapp.order.model import SQUARE, Angles, Piece
from cutapp.order.names import check_name
from cutapp.order.numbers import read_count, read_quantity, read_sides, read_size, rough
from cutapp.order.problems import Mend, Refusal, Report, excerpt

# Nobody saws pieces as short as a sliver, and few as short as a stub.
SLIVER = 26 * MM
STUB = 30 * CM
# More pieces than this of one size is rare, and more likely a length.
MANY = 300
# Fewer are never taken for a length.
FEW = 20


class Context(NamedTuple):
    """What is known around a line. `bar` is the longest stock."""

    unit: str
    bar: int
    sheets: bool = False
    # Whether the list's other lines plainly put the quantity first.
    as_taught: bool = False


def parts_of(text: str) -> PieceText:
    """Raises Refusal."""
    if parts := piece_text(text):
        return parts
    quantity, star, size = text.partition("*")
    if star:
        read_count(quantity)
    if star and not size.strip():
        raise Refusal(_("The length is missing. Write quantity*length, like 4*180."))
    if size.strip().startswith("-"):
        raise Refusal(_("A length cannot be negative. Remove the minus sign."))
    message = _("“%(text)s” is not a length. Write quantity*length, like 4*180.")
    raise Refusal(message % {"text": excerpt(size or text)})


def read_piece(parts: PieceText, unit: str) -> Piece:
    least, most = read_quantity(parts.quantity) if parts.quantity else (1, 1)
    if parts.width:
        length, width = read_sides(parts.length, parts.width, unit)
    else:
        length, width = read_size(parts.length, unit), 0
    angles = read_angles(parts.angles) if parts.angles else SQUARE
    grain = bool(parts.grain and width)
    return Piece(length, least, most, check_name(parts.bare_label), angles, width, grain)


def shapes_in(text: str) -> list[Angles]:
    """Of the pieces among some plain lines."""
    shapes = []
    for line in map(read_line, text.split("\n")):
        if line.key == PIECE and (parts := piece_text(line.text)):
            with suppress(Refusal):
                shapes.append(read_angles(parts.angles) if parts.angles else SQUARE)
    return shapes


def check_kind(parts: PieceText, *, sheets: bool) -> None:
    if sheets and not parts.width:
        raise Refusal(
            _(
                "This profile is a sheet, so a piece needs a length and a width, like 4*600x400. "
                "If it is meant to be 8 bars of 650, write 8*650 in its Ref line."
            )
        )
    if sheets and parts.angles:
        raise Refusal(
            _(
                "A piece of sheet is cut square. Remove the angles, or put them in quotes "
                "as a label."
            )
        )
    if parts.width and not sheets:
        raise Refusal(
            _(
                "A piece of bar has one length. "
                "To cut sheets, give the profile a sheet size, like Ref:ACP:3670x1850mm."
            )
        )


def is_as_taught(lines: Iterable[Line]) -> bool:
    """Whether any line plainly puts a few of something before its length."""
    return any(
        parts.quantity.isdigit()
        and int(parts.quantity[:9]) < 30
        and (not parts.length.isdigit() or int(parts.quantity[:9]) < int(parts.length))
        for line in lines
        if line.key == PIECE and (parts := piece_text(line.text))
    )


def seems_swapped(parts: PieceText, context: Context) -> bool:
    """Very many of something very short, where a few of something long would fit the bar."""
    if parts.width or not (parts.quantity.isdigit() and parts.length.isdigit()):
        return False
    first, second = int(parts.quantity[:9]), int(parts.length)
    size = UNITS[context.unit]
    if first < FEW or not (20 * CM <= first * size <= context.bar and 0 < second * size <= STUB):
        return False
    if first >= MANY:
        return second < 100
    # Pickets and spacers come in round hundreds, and little is measured as 200 inches.
    if context.unit == "in" and (first % 50 == 0 or first > 144) and second * size >= 3 * INCH:
        return False
    return first > 4 * second and second <= 30


def is_swapped(parts: PieceText, context: Context) -> bool:
    """Whether the length more likely comes first."""
    if not seems_swapped(parts, context):
        return False
    length = int(parts.length) * UNITS[context.unit]
    if length < SLIVER:
        return True
    round_lot = int(parts.quantity) % 50 == 0 and length >= 5 * CM
    return not (context.as_taught or round_lot)


def swapped(parts: PieceText) -> PieceText:
    return parts._replace(quantity=parts.length, length=parts.quantity)


def may_be_metres(size: str, context: Context) -> bool:
    """Like 2,15 among centimetres."""
    value, unit = rough(size)
    if unit or size.isdigit() or context.unit not in ("mm", "cm"):
        return False
    return value * UNITS[context.unit] < 7 * CM and value * METRE <= context.bar


def either(text: str, likely: Mend, other: Mend) -> str:
    message = _("“%(text)s” was read as %(likely)s. Or is it %(other)s?")
    return message % {"text": excerpt(text), "likely": likely.title, "other": other.title}


def said(pieces: Iterable[Piece], unit: str) -> str:
    """As they are shown back: 12 × 72″. A length typed in inches among centimetres stays so."""
    texts = []
    for piece in pieces:
        quantity = f"{piece.count}–{piece.most}" if piece.most > piece.count else piece.count
        in_inches = piece.length % (INCH // 16) == 0 and piece.length % MM != 0
        size = measure(piece.length, "in" if in_inches else unit, piece.width)
        texts.append(f"{quantity} × {size.replace(' in', '″')}")
    return " + ".join(texts)


def mend_as(line: Line, unit: str, *pieces: Piece) -> Mend:
    """With its unit written out, a piece raises no question."""
    written = (writer.piece_line(piece, unit, marked=True) for piece in pieces)
    return Mend(said(pieces, unit), line.with_text("\n".join(written)))


def ask_about(line: Line, parts: PieceText, piece: Piece, context: Context, report: Report) -> None:
    unit = context.unit
    if parts.angle_words:
        _ask_about_angle_words(line, parts, piece, unit, report)
    if not report.takes_doubts or (
        piece.count < FEW and parts.length.isdigit() and not parts.width
    ):
        return
    if seems_swapped(parts, context) and not (context.as_taught and piece.length >= 10 * CM):
        others = [read_piece(swapped(parts), unit)]
    elif may_be_metres(parts.length, context) and piece.length < CM:
        others = [replace(piece, length=piece.length * METRE // UNITS[unit])]
    elif unit != "in" and "/" in parts.length and parts.length[-1].isdigit() and not parts.width:
        _ask_about_fraction(line, parts, piece, unit, report)
        return
    elif parts.width.isdigit() and piece.width < CM < piece.length:
        message = _(
            "These pieces are only %(width)s wide. "
            "The quantity comes first, and no thickness is needed: 4*600x400."
        )
        values = {"width": measure(piece.width, unit)}
        report.doubt(line.number, message % values, [mend_as(line, unit, piece)])
        return
    elif _seems_an_opening(parts, piece, context):
        sides = (piece.count * UNITS[unit], piece.length)
        others = [replace(piece, length=side, count=2, most=2) for side in sides]
    else:
        return
    mends = mend_as(line, unit, piece), mend_as(line, unit, *others)
    report.doubt(line.number, either(line.text, *mends), mends)


def _ask_about_angle_words(
    line: Line, parts: PieceText, piece: Piece, unit: str, report: Report
) -> None:
    """In `4*90 35/35 parallel` the word is a label, as a plain list never changes its meaning."""
    cut = len(parts.angle_words)
    try:
        angles = read_angles(f"{parts.angles} {parts.angle_words}")
    except Refusal:
        return
    if angles == piece.angles:
        return
    meant = replace(piece, angles=angles, label=parts.label[cut:].lstrip(" ,"))
    mends = [
        Mend(title, mend_as(line, unit, each).text)
        for title, each in ((_("It is a label"), piece), (_("It is the shape"), meant))
    ]
    message = _("“%(text)s” was taken as a label. Or does it tell the shape?")
    report.doubt(line.number, message % {"text": parts.label[:cut]}, mends)


def _seems_an_opening(parts: PieceText, piece: Piece, context: Context) -> bool:
    if context.as_taught or parts.width or not parts.length.isdigit() or piece.count < 2 * MANY:
        return False
    return piece.length >= STUB and piece.count * UNITS[context.unit] <= context.bar


def _ask_about_fraction(
    line: Line, parts: PieceText, piece: Piece, unit: str, report: Report
) -> None:
    if rough(parts.length).unit != "in":
        return
    message = _(
        "“%(size)s” was read in inches, as %(length)s. Write a decimal if you meant %(unit)s."
    )
    values = {"size": parts.length, "length": measure(piece.length, unit), "unit": unit}
    step = MM // 1000
    metric = replace(piece, length=piece.length * UNITS[unit] // INCH // step * step)
    report.doubt(
        line.number, message % values, [mend_as(line, "in", piece), mend_as(line, unit, metric)]
    )
