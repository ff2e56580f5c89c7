"""One pattern of a sheet, drawn to scale, with its cuts numbered in sawing order."""

from collections.abc import Iterator
from itertools import count

from cutapp.i18n import gettext as _
from cutapp.order.lengths import on_tape, shown
from cutapp.order.model import Group, Size
from cutapp.render import words
from cutapp.render.drawings import svg
from cutapp.render.drawings.bar import Frame
from cutapp.solver.layouts.sheet import Place, Sawing, turned
from cutapp.solver.plan import Cut, Pattern

MARGIN = 1.7  # for the numbers and the grain, in font sizes


def letters(pattern: Pattern) -> dict[Size, str]:
    """A letter for each size, by which a piece too small for its figures is known."""
    sizes = dict.fromkeys(cut.size for cut in pattern.batches[0].cuts)
    return {
        size: chr(ord("A") + at % 26) + (str(at // 26) if at > 25 else "")
        for at, size in enumerate(sizes)
    }


def _span(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}–{last}"


def steps(group: Group, pattern: Pattern) -> Iterator[str]:
    """The sawing in words, with the drawing's numbers."""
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
        parts = words.cut_size(Cut(cell.length, 1, width=cell.width), group.unit)
        if len(split.cells) > 1:
            parts = f"{len(split.cells)} × {parts}"
        yield _("%(cuts)s: third cut in %(parts)s, at %(places)s") % (
            listed(split.ends) | {"parts": parts}
        )
    if recuts := sawing.counts()[2]:
        yield _("Recuts: %(count)d") % {"count": recuts}


class _Drawing:
    def __init__(self, group: Group, pattern: Pattern, scale: float, font: float) -> None:
        assert pattern.layout
        self.group = group
        self.pattern = pattern
        self.layout = pattern.layout
        self.scale = scale
        self.font = font
        self.sawing = Sawing(pattern.layout, pattern.stock, group.rules)
        self.margin = MARGIN * font

    def rectangle(self, place: Place) -> tuple[float, float, float, float]:
        x, y, length, width = (side * self.scale for side in place)
        return self.margin + x, self.margin + y, length, width

    def on_sheet(self, place: Place) -> Place:
        return turned(place) if self.layout.crosswise else place

    def point(self, along: float, across: float) -> tuple[float, float]:
        """From distances along and across the strips, in pixels."""
        x, y = (across, along) if self.layout.crosswise else (along, across)
        return self.margin + x, self.margin + y

    def caption(
        self, place: Place, choices: list[str], note: str = "", **style: object
    ) -> list[str]:
        """The first of `choices` that fits, upright or on its side."""
        x, y, length, width = self.rectangle(place)
        middle = x + length / 2, y + width / 2
        for text in choices:
            for font, upright in ((f * self.font, up) for f in (0.9, 0.72) for up in (True, False)):
                room, depth = (length, width) if upright else (width, length)
                if svg.text_width(text, font) + 2 > room or depth < font + 1:
                    continue
                below = svg.shorten(note, room - 3, 0.8 * font) if depth > 2.3 * font else ""
                turn = (
                    {} if upright else {"transform": f"rotate(-90 {middle[0]:.1f} {middle[1]:.1f})"}
                )
                lines = [
                    svg.text(
                        middle[0],
                        middle[1] + (-0.1 if below else 0.36) * font,
                        text,
                        round(font, 1),
                        **style,
                        **turn,
                    )
                ]
                return lines + [
                    svg.text(middle[0], middle[1] + 0.9 * font, below, round(0.8 * font, 1), **turn)
                ] * bool(below)
        return []

    def piece(self, place: Place, cut: Cut, letter: str, label: str) -> list[str]:
        cell = self.on_sheet(self.sawing.cell(self.on_sheet(place)))
        parts = []
        x, y, length, width = self.rectangle(place)
        parts.append(
            svg.box(x, y, length, width, fill=svg.PIECE, stroke=svg.INK, stroke_width="0.7")
        )
        recuts = [(x + length, y, x + length, y + width)] * (place.length < cell.length)
        recuts += [(x, y + width, x + length, y + width)] * (place.width < cell.width)
        parts.append(svg.recut(recuts))
        size = words.cut_size(cut, self.group.unit)
        return parts + self.caption(place, [size, size.rstrip(" ↔"), letter], label)

    def numbers(self) -> list[str]:
        """Rip cuts are numbered in the margin, and others on the first strip or cell they cut."""
        sawing = self.sawing
        scale = self.scale
        radius = 0.56 * self.font
        points = [self.point(-radius - 2, end * scale) for end in sawing.rips()]
        for stack in sawing.stacks:
            edge = stack.strips[0][0] * scale - (radius + 2) * (stack is sawing.stacks[0])
            points += [self.point(end * scale, edge) for end in sawing.cross_cuts(stack)]
        for split in sawing.splits():
            cell = split.cells[0]
            inside = cell.x * scale + min(2.2 * radius, cell.length * scale / 2)
            points += [self.point(inside, (cell.y + end) * scale) for end in split.ends]
        parts = []
        last = (-99.0, -99.0)
        for number, (x, y) in enumerate(points, 1):
            # Numbers that would cover each other are left to the list of cuts.
            if abs(x - last[0]) + abs(y - last[1]) >= 2 * radius:
                parts.append(
                    svg.element(
                        "circle",
                        cx=x,
                        cy=y,
                        r=radius,
                        fill="#fff",
                        stroke=svg.INK,
                        stroke_width="0.6",
                    )
                )
                parts.append(
                    svg.text(x, y + 0.24 * self.font, str(number), round(0.66 * self.font, 1))
                )
                last = (x, y)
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
                [_("Offcut %(length)s") % {"length": size}, size],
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
        known_as = letters(pattern)
        for place, (cut, *others) in zip(self.layout.places, each, strict=True):
            parts += self.piece(
                place,
                cut,
                known_as[cut.size],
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


def draw_panel(group: Group, pattern: Pattern, span: int, frame: Frame) -> str:
    """A length of `span` fills the frame."""
    margin = MARGIN * frame.font
    drawing = _Drawing(group, pattern, (frame.width - margin - 8) / span, frame.font)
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
