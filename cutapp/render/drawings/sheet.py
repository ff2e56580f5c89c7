"""One pattern of a sheet, drawn to scale, with its cuts numbered in sawing order."""

from collections import Counter
from collections.abc import Iterator
from itertools import count, product
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import on_tape, shown
from cutapp.order.model import Group
from cutapp.render import words
from cutapp.render.drawings import svg
from cutapp.render.drawings.bar import Frame
from cutapp.render.letters import Letters
from cutapp.solver.layouts.sheet import Place, Sawing, turned
from cutapp.solver.plan import Cut, Pattern

MARGIN = 1.7  # for the numbers and the grain, in font sizes
CAPTION_SIZES = (1.15, 0.9, 0.72)  # in font sizes
LEADING = 1.15
NOTE = 0.8  # the size of a label, against that of its caption

Point = tuple[float, float]


class _Box(NamedTuple):
    """Room that some text has taken, by its middle."""

    x: float
    y: float
    width: float
    height: float

    def overlaps(self, other: "_Box") -> bool:
        return (
            2 * abs(self.x - other.x) < self.width + other.width
            and 2 * abs(self.y - other.y) < self.height + other.height
        )


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def steps(group: Group, pattern: Pattern, letters: Letters | None = None) -> Iterator[str]:
    """The sawing in words, with the drawing's numbers. Plain text has no `letters`."""
    assert pattern.layout
    sawing = Sawing(pattern.layout, pattern.stock, group.rules)
    numbers = count(1)

    def listed(ends: list[int]) -> dict[str, str]:
        taken = [next(numbers) for _end in ends]
        return {
            "cuts": _span(taken[0], taken[-1]),
            "places": " · ".join(shown(end, group.unit) for end in ends),
        }

    if rips := sawing.rips():
        yield _("%(cuts)s: strips, at %(places)s") % listed(rips)
    for stack in sawing.stacks:
        if ends := sawing.cross_cuts(stack):
            strips = " + ".join(shown(end - start, group.unit) for start, end in stack.strips)
            if len(sawing.stacks) == 1 and len(stack.strips) > 1:
                yield _("%(cuts)s: across all strips together, at %(places)s") % listed(ends)
            else:
                yield _("%(cuts)s: across %(strips)s, at %(places)s") % (
                    listed(ends) | {"strips": strips}
                )
    for split in sawing.splits():
        cell = turned(split.cells[0]) if pattern.layout.crosswise else split.cells[0]
        parts = _sides(cell.length, cell.width, group.unit)
        if len(split.cells) > 1:
            parts = f"{len(split.cells)} × {parts}"
        yield _("%(cuts)s: third cut in %(parts)s, at %(places)s") % (
            listed(split.ends) | {"parts": parts}
        )
    yield from _recuts(group, pattern, sawing, letters)


def _recuts(
    group: Group, pattern: Pattern, sawing: Sawing, letters: Letters | None
) -> Iterator[str]:
    """Pieces that the last stage leaves too large. Both sizes run the way that the list has it."""
    cuts = (cut for cut in pattern.batches[0].cuts for _piece in range(cut.count))
    alike: Counter[tuple[str, str, str]] = Counter()
    for place, cut in zip(sawing.places, cuts, strict=True):
        cell = sawing.cell(place)
        if cell != place:
            cell = cell if place.length == cut.length else turned(cell)
            before, after = (_sides(each.length, each.width, group.unit) for each in (cell, cut))
            alike[letters.of(cut) if letters else "", before, after] += 1
    for (letter, before, after), pieces in sorted(alike.items()):
        named = f"{pieces} × {letter}" if pieces > 1 else letter
        yield _("Recut %(pieces)s from %(before)s to %(after)s") % {
            "pieces": named if letter else pieces,
            "before": before,
            "after": after,
        }


def _sides(length: int, width: int, unit: str) -> str:
    return words.cut_size(Cut(length, 1, width=width), unit)


class _Drawing:
    def __init__(
        self, group: Group, pattern: Pattern, letters: Letters, scale: float, font: float
    ) -> None:
        assert pattern.layout
        self.group = group
        self.pattern = pattern
        self.layout = pattern.layout
        self.scale = scale
        self.font = font
        self.sawing = Sawing(pattern.layout, pattern.stock, group.rules)
        self.margin = MARGIN * font
        self.letters = letters
        self.radius = 0.62 * font
        self.taken: list[_Box] = []

    def rectangle(self, place: Place) -> tuple[float, float, float, float]:
        x, y, length, width = (side * self.scale for side in place)
        return self.margin + x, self.margin + y, length, width

    def on_sheet(self, place: Place) -> Place:
        return turned(place) if self.layout.crosswise else place

    def point(self, along: float, across: float) -> Point:
        """From distances along and across the strips, in pixels."""
        x, y = (across, along) if self.layout.crosswise else (along, across)
        return self.margin + x, self.margin + y

    def caption(
        self, place: Place, choices: list[list[str]], note: str = "", **style: object
    ) -> list[str]:
        """The lines of one of `choices`, as large as will fit, upright or else on their side."""
        x, y, length, width = self.rectangle(place)
        x, y = x + length / 2, y + width / 2
        for upright, share, lines in product((True, False), CAPTION_SIZES, choices):
            font = round(share * self.font, 1)
            room, depth = (length - 4, width - 1) if upright else (width - 4, length - 1)
            rows = [(line, font, style) for line in lines]
            if max(svg.text_width(line, font) for line in lines) > room:
                continue
            if depth < len(lines) * LEADING * font:
                continue
            small = round(NOTE * font, 1)
            if depth >= LEADING * (len(lines) * font + small):
                below = svg.shorten(note, room, small)
                if below != note and share == CAPTION_SIZES[0]:
                    continue
                rows += [(below, small, {})] if below else []
            elif note and share == CAPTION_SIZES[0]:
                continue
            return self._write((x, y), rows, upright=upright)
        return []

    def _write(
        self, middle: Point, rows: list[tuple[str, float, dict[str, object]]], *, upright: bool
    ) -> list[str]:
        x, y = middle
        wide = max(svg.text_width(line, font) for line, font, _style in rows)
        high = LEADING * sum(font for _line, font, _style in rows)
        self.taken.append(_Box(x, y, wide, high) if upright else _Box(x, y, high, wide))
        turn = {} if upright else {"transform": f"rotate(-90 {x:.1f} {y:.1f})"}
        top = y - high / 2
        parts = []
        for line, font, style in rows:
            parts.append(svg.text(x, top + 0.93 * font, line, font, **style, **turn))
            top += LEADING * font
        return parts

    def piece(self, place: Place, cut: Cut, label: str) -> list[str]:
        cell = self.on_sheet(self.sawing.cell(self.on_sheet(place)))
        x, y, length, width = self.rectangle(place)
        shape = svg.box(x, y, length, width, fill=svg.PIECE, stroke=svg.INK, stroke_width="0.7")
        recuts = [(x + length, y, x + length, y + width)] * (place.length < cell.length)
        recuts += [(x, y + width, x + length, y + width)] * (place.width < cell.width)
        letter = self.letters.of(cut)
        size = words.cut_size(cut, self.group.unit)
        first, times, second = size.partition("×")
        whole = [[letter, size], [f"{letter} {size}"], [letter, first, times + second]]
        caption = self.caption(place, whole, label) or self.caption(place, [[letter]])
        return [shape, svg.recut(recuts), *caption]

    def _spots(self) -> Iterator[list[Point]]:
        """For each cut in sawing order, where on its line its number may stand, the best first."""
        sawing = self.sawing
        scale = self.scale
        outside = -self.radius - 2
        for end in sawing.rips():
            spots = [outside, *self._along(0, sawing.length)]
            yield [self.point(spot, end * scale) for spot in spots]
        for stack in sawing.stacks:
            spots = [outside] * (stack is sawing.stacks[0])
            spots += [spot for strip in stack.strips for spot in self._along(*strip)]
            for end in sawing.cross_cuts(stack):
                yield [self.point(end * scale, spot) for spot in spots]
        for split in sawing.splits():
            for end in split.ends:
                yield [
                    self.point(spot, (cell.y + end) * scale)
                    for cell in split.cells
                    for spot in self._along(cell.x, cell.x + cell.length)
                ]

    def _along(self, start: int, end: int) -> list[float]:
        """Spots on a cut that are clear of its ends, or its middle if it is too short."""
        inset = 1.5 * self.radius
        first, last = start * self.scale + inset, end * self.scale - inset
        if last <= first:
            return [(first + last) / 2]
        return [first + (last - first) * step / 8 for step in range(9)]

    def numbers(self) -> list[str]:
        """A number that would cover a size or another number is left to the list of cuts."""
        parts = []
        for number, spots in enumerate(self._spots(), 1):
            boxes = (_Box(x, y, 2 * self.radius, 2 * self.radius) for x, y in spots)
            if box := next((box for box in boxes if not any(map(box.overlaps, self.taken))), None):
                self.taken.append(box)
                ring = {"fill": "#fff", "stroke": svg.INK, "stroke_width": "0.6"}
                font = round((0.8 if number < 10 else 0.68) * self.font, 1)
                parts += [
                    svg.element("circle", cx=box.x, cy=box.y, r=self.radius, **ring),
                    svg.text(box.x, box.y + 0.36 * font, str(number), font),
                ]
        return parts

    def parts(self) -> list[str]:
        group = self.group
        pattern = self.pattern
        sawing = self.sawing
        scale = self.scale
        whole = self.rectangle(Place(0, 0, pattern.stock.length, pattern.stock.width))
        parts = [svg.area("scrap", *whole)]
        if pattern.offcut(group.rules):
            rest = sawing.largest_rest()
            size = shown(
                on_tape(rest.length, group.unit), group.unit, on_tape(rest.width, group.unit)
            )
            parts.append(svg.area("offcut", *self.rectangle(rest)))
            parts += self.caption(
                rest,
                [[_("Offcut %(length)s") % {"length": size}], [_("Offcut"), size], [size]],
                fill=svg.OFFCUT,
                font_style="italic",
            )
        each = zip(
            *(
                [cut for cut in batch.cuts for _piece in range(cut.count)]
                for batch in pattern.batches
            ),
            strict=True,
        )
        for place, (cut, *others) in zip(self.layout.places, each, strict=True):
            parts += self.piece(
                place,
                cut,
                cut.label if all(o.label == cut.label for o in others) else "",
            )
        cuts = [
            (*self.point(0, end * scale), *self.point(sawing.length * scale, end * scale))
            for end in sawing.rips()
        ]
        for stack in sawing.stacks:
            for end in sawing.cross_cuts(stack):
                cuts += [
                    (*self.point(end * scale, a * scale), *self.point(end * scale, b * scale))
                    for a, b in stack.strips
                ]
        for split in sawing.splits():
            for x, y, length, _width in split.cells:
                for end in split.ends:
                    at = (y + end) * scale
                    cuts.append((*self.point(x * scale, at), *self.point((x + length) * scale, at)))
        return [*parts, svg.lines(cuts, svg.INK, 1.3), *self.numbers()]


def draw_panel(group: Group, pattern: Pattern, span: int, frame: Frame, letters: Letters) -> str:
    """A length of `span` fills the frame."""
    margin = MARGIN * frame.font
    drawing = _Drawing(group, pattern, letters, (frame.width - margin - 8) / span, frame.font)
    height = margin + pattern.stock.width * drawing.scale + 1.4 * frame.font
    grain = svg.text(
        margin,
        height - 2,
        "↔ " + _("grain"),
        round(0.85 * frame.font, 1),
        text_anchor="start",
        fill=svg.MUTED,
    )
    description = (
        f"{words.pieces(pattern.batches[0].cuts, group.unit)}. {words.leftover(group, pattern)}"
    )
    return svg.drawing(frame.width, height, [*drawing.parts(), grain], description)
