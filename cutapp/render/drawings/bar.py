"""One pattern of a bar, drawn to scale. A length that does not fit in its piece is called out
below.
"""

import math
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import shown
from cutapp.order.model import SQUARE, Group
from cutapp.order.saw_scale import both_readings
from cutapp.render import tape, words
from cutapp.render.drawings import svg
from cutapp.render.drawings.outlines import Outline, outlines
from cutapp.render.letters import Letters
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.plan import Cut, Pattern


class Frame(NamedTuple):
    """The longest stock spans `width`. On paper, the table below has the pieces' `notes`."""

    width: float
    height: float
    font: float
    notes: bool = True


NARROW = Frame(330, 36, 12.5)
WIDE = Frame(740, 40, 14)
PAPER = Frame(720, 22, 11.5, notes=False)
NOTE = 0.76  # the size of a label, against that of a length


def shared_cuts(pattern: Pattern) -> tuple[Cut, ...]:
    """The cuts, with only the labels and angles that hold on every bar of the pattern."""
    if len(pattern.batches) == 1:
        return pattern.batches[0].cuts
    each = ([cut for cut in batch.cuts for _piece in range(cut.count)] for batch in pattern.batches)
    shared = (_shared(place) for place in zip(*each, strict=True))
    return tuple(replace(cut, count=len(list(run))) for cut, run in groupby(shared))


def _shared(cuts: tuple[Cut, ...]) -> Cut:
    first = cuts[0]
    label = first.label if all(cut.label == first.label for cut in cuts) else ""
    angles = first.angles if all(cut.angles == first.angles for cut in cuts) else SQUARE
    return Cut(first.length, 1, label, angles, all(cut.extra for cut in cuts), lies=first.lies)


def draw_bar(
    group: Group, pattern: Pattern, longest: int, frame: Frame, letters: Letters | None = None
) -> str:
    scale = frame.width / longest
    full = pattern.stock.length * scale
    cuts = shared_cuts(pattern)
    layout = BarLayout(cuts, pattern.stock, group.rules)
    pieces = outlines(layout, scale, frame.height)
    parts = [svg.box(0, 0, full, frame.height, fill="#fff", stroke=svg.MUTED, stroke_width="0.5")]
    parts += _pieces(pieces, frame.height)
    callouts = []
    for caption, run in groupby(pieces, lambda piece: _caption(piece.cut, group.unit, letters)):
        alike = list(run)
        if written := _write_in(alike, caption, frame):
            parts += written
        else:
            callouts.append(_callout(alike, caption))
    parts += _leftover(group, pattern, layout.rest_start * scale, scale, frame)
    parts += _ends(layout, scale, frame.height)
    below, depth = _call_out(callouts, frame)
    parts += below
    if any(cut.shape != SQUARE for cut in cuts):
        parts, headroom = _under_fence(parts, full, frame)
        depth += headroom
    description = f"{words.pieces(cuts, group.unit)}. {words.leftover(group, pattern)}"
    return svg.drawing(frame.width, frame.height + depth, parts, description)


def shows_notes(group: Group, pattern: Pattern, longest: int, letters: Letters | None) -> bool:
    """Whether even the narrowest drawing has room for all that is known of each piece."""
    layout = pattern.bar_layout(group.rules)
    for piece in outlines(layout, NARROW.width / longest, NARROW.height):
        caption = _caption(piece.cut, group.unit, letters)
        if not caption.note:
            continue
        needs = max(
            svg.text_width(caption.note, NOTE * NARROW.font),
            svg.text_width(caption.name, NARROW.font),
        )
        if piece.count > 1 or needs > piece.room:
            return False
    return True


def _pieces(pieces: list[Outline], height: float) -> list[str]:
    shapes = []
    for piece in pieces:
        fill = "#f2f6fa" if piece.cut.extra else svg.PIECE
        if piece.left_slant or piece.right_slant:
            shapes.append(svg.polygon(piece.corners(height), fill=fill, stroke=svg.INK))
        else:
            shapes.append(svg.box(piece.left, 0, piece.width, height, fill=fill, stroke=svg.INK))
    return shapes


class Caption(NamedTuple):
    letter: str
    size: str
    note: str

    @property
    def name(self) -> str:
        return f"{self.letter} {self.size}".strip()


def _caption(cut: Cut, unit: str, letters: Letters | None) -> Caption:
    note = f"{both_readings(cut.angles)} {words.label(cut)}".strip()
    return Caption(letters.of(cut) if letters else "", shown(cut.length, unit), note)


def _write_in(alike: list[Outline], caption: Caption, frame: Frame) -> list[str]:
    """The caption on each of these equal pieces, or nothing if their length does not fit."""
    if any(piece.count > 1 for piece in alike):
        return []
    room = min(piece.room for piece in alike)
    small = NOTE * frame.font
    note = caption.note if frame.notes else ""
    # The letter goes beside the length, or failing that below it.
    for above, below in ((caption.name, note), (caption.size, caption.letter)):
        for font in (frame.font, 0.88 * frame.font):
            if svg.text_width(above, font) <= room:
                lines = (above, svg.shorten(below, room, small))
                return [text for piece in alike for text in _lines(piece, lines, font, frame)]
    return []


def _lines(piece: Outline, lines: tuple[str, str], font: float, frame: Frame) -> list[str]:
    above, below = lines
    middle = frame.height / 2
    if not below:
        return [svg.text(piece.middle, middle + 0.36 * font, above, font)]
    small = NOTE * frame.font
    return [
        svg.text(piece.middle, middle - 0.08 * font, above, font),
        svg.text(piece.middle, middle + 1.05 * small, below, small, fill="#39485a"),
    ]


def _callout(alike: list[Outline], caption: Caption) -> tuple[float, str]:
    count = sum(piece.count for piece in alike)
    size = f"{count}×{caption.size}" if count > 1 else caption.size
    return (alike[0].left + alike[-1].right) / 2, f"{caption.letter} {size}".strip()


def _leftover(group: Group, pattern: Pattern, x: float, scale: float, frame: Frame) -> list[str]:
    kind = words.leftover_kind(group, pattern)
    if not kind:
        return []
    width = pattern.leftover * scale
    size = shown(tape.leftover(pattern.bar_layout(group.rules), group.unit), group.unit)
    parts = [svg.area(kind, x, 0, width, frame.height)]
    if kind == "offcut" and svg.text_width(size, frame.font) + 4 < width:
        y = (frame.height + 0.7 * frame.font) / 2
        parts.append(
            svg.text(x + width / 2, y, size, frame.font, fill=svg.OFFCUT, font_style="italic")
        )
    return parts


def _ends(layout: BarLayout, scale: float, height: float) -> list[str]:
    """The trims and the grip, each wide enough to be seen."""
    full = layout.stock.length * scale
    start, end = layout.rules.trim
    parts = []
    if start:
        parts.append(svg.area("trim", 0, 0, max(1.5, start * scale), height))
    for kind, length in (("trim", end), ("grip", layout.rules.grip)):
        if length:
            width = min(full, max(1.5, length * scale))
            parts.append(svg.area(kind, full - width, 0, width, height))
    return parts


def _under_fence(parts: list[str], full: float, frame: Frame) -> tuple[list[str], float]:
    """The drawing, moved down below a named line. Returns it and the height that this adds."""
    font = NOTE * frame.font
    name = _("fence")
    headroom = font + 2
    start = svg.text_width(name, font) + 3
    fence = [
        svg.text(0, font - 1, name, font, text_anchor="start", fill=svg.MUTED),
        svg.lines([(start, headroom - 4, max(start, full), headroom - 4)], svg.MUTED, 2),
    ]
    bar = svg.element("g", "".join(parts), transform=f"translate(0 {headroom:.1f})")
    return [*fence, bar], headroom


def _call_out(callouts: list[tuple[float, str]], frame: Frame) -> tuple[list[str], float]:
    """Lengths under the bar, in order and never overlapping. Returns them and the depth that they
    take.
    """
    font = 0.92 * frame.font
    gap = 7
    rows: list[list[tuple[float, str, float]]] = []
    used = math.inf
    for centre, label in callouts:
        width = svg.text_width(label, font) + gap
        if used + width > frame.width:
            rows.append([])
            used = 0
        rows[-1].append((centre, label, width))
        used += width
    parts = []
    leaders = []
    for level, row in enumerate(rows):
        starts = []
        edge = 0.0
        for centre, _label, width in row:
            starts.append(max(edge, centre - width / 2))
            edge = starts[-1] + width
        edge = frame.width
        for start, (centre, label, width) in reversed(list(zip(starts, row, strict=True))):
            edge = min(start, edge - width)
            parts.append(
                svg.text(
                    edge + width / 2, frame.height + 8 + font * (1.25 * level + 0.9), label, font
                )
            )
            # With several rows, leaders would cross the figures; the order alone says which is
            # which.
            if len(rows) == 1:
                leaders.append((centre, frame.height - 5, edge + width / 2, frame.height + 8))
    return [*parts, svg.lines(leaders, svg.INK, 0.7)], 8 + 1.25 * font * len(rows) if rows else 0
