"""Where the pieces lie on a sheet, and the cuts that free them."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from cutapp.order.model import CHECKERBOARD, THREE_STAGE, Rules, Size, Stock


class Place(NamedTuple):
    """A piece as it lies on a sheet. x and `length` run along the sheet's length."""

    x: int
    y: int
    length: int
    width: int


@dataclass(frozen=True)
class Layout:
    """`places` are in the order of each batch's pieces. The first cuts run along the sheet's
    length, or with `crosswise`, across it.
    """

    kind: str
    crosswise: bool
    places: tuple[Place, ...]


class Stack(NamedTuple):
    """Strips that are cut across together. Each is (start, end), and so is each of their cells."""

    strips: list[tuple[int, int]]
    cells: list[tuple[int, int]]


class Split(NamedTuple):
    """Cells of one size that get their third cuts together, at `ends` from their own edge."""

    cells: list[Place]
    ends: list[int]


def turned(place: Place) -> Place:
    return Place(place.y, place.x, place.width, place.length)


def _spans(places: list[Place]) -> dict[int, int]:
    """For each x at which pieces start, where the longest of them ends."""
    spans: dict[int, int] = {}
    for place in sorted(places):
        spans[place.x] = max(spans.get(place.x, 0), place.x + place.length)
    return spans


class Sawing:
    """The cuts of a layout. Here strips always run along x: a crosswise layout is turned first.

    A cut is named by where the piece or strip before it ends. One that ends flush with the trimmed
    edge is no cut.
    """

    def __init__(self, layout: Layout, stock: Stock, rules: Rules) -> None:
        self.layout = layout
        self.kerf = rules.kerf
        self.waste = rules.waste
        self.start = rules.trim[0]
        self.places = (
            [turned(place) for place in layout.places] if layout.crosswise else list(layout.places)
        )
        sides = (stock.width, stock.length) if layout.crosswise else (stock.length, stock.width)
        self.length, self.width = (side - rules.trim[1] for side in sides)
        rows = self._rows()
        self.strips = {y: max(place.y + place.width for place in row) for y, row in rows.items()}
        columns = _spans(self.places) if layout.kind == CHECKERBOARD else {}
        # What the first two stages leave, and the pieces in each.
        self._cells: dict[Place, list[Place]] = defaultdict(list)
        stacks: dict[tuple[tuple[int, int], ...], list[tuple[int, int]]] = defaultdict(list)
        for y, end in self.strips.items():
            spans = columns or _spans(rows[y])
            stacks[tuple(spans.items())].append((y, end))
            for place in rows[y]:
                self._cells[Place(place.x, y, spans[place.x] - place.x, end - y)].append(place)
        self.stacks = [Stack(strips, list(cells)) for cells, strips in stacks.items()]
        self._cell_of = {place: cell for cell, held in self._cells.items() for place in held}

    def _rows(self) -> dict[int, list[Place]]:
        """The pieces of each strip, by where it starts."""
        rows: dict[int, list[Place]] = defaultdict(list)
        start = 0
        reach = 0
        for place in sorted(self.places, key=lambda place: (place.y, place.x)):
            if self.layout.kind != THREE_STAGE or not rows or place.y >= reach + self.kerf:
                start = place.y
            rows[start].append(place)
            reach = max(reach, place.y + place.width)
        return rows

    def rips(self) -> list[int]:
        return [end for end in self.strips.values() if end < self.width]

    def cross_cuts(self, stack: Stack) -> list[int]:
        return [end for _start, end in stack.cells if end < self.length]

    def splits(self) -> list[Split]:
        """The third stage, whose cuts run along the strips again."""
        if self.layout.kind != THREE_STAGE:
            return []
        alike: dict[tuple[int, int, tuple[int, ...]], list[Place]] = defaultdict(list)
        for cell, held in self._cells.items():
            ends = (place.y + place.width - cell.y for place in held)
            if cuts := tuple(end for end in ends if end < cell.width):
                alike[cell.length, cell.width, cuts].append(cell)
        return [Split(cells, list(cuts)) for (_length, _width, cuts), cells in alike.items()]

    def needs_three_stages(self, *, recut: bool) -> bool:
        """A third cut that frees only one piece is a recut, where those are allowed."""
        if recut:
            return any(len(held) > 1 for held in self._cells.values())
        return bool(self.splits())

    def cell(self, place: Place) -> Place:
        """What the last stage leaves, of which the piece may be only a part."""
        cell = self._cell_of[place]
        if self.layout.kind == THREE_STAGE:
            return place._replace(length=cell.length)
        return cell

    def counts(self) -> tuple[int, int, int]:
        """Rip cuts, with those of a third stage, cross cuts and recuts."""
        cells = ((place, self.cell(place)) for place in self.places)
        recuts = sum(
            (place.length < cell.length) + (place.width < cell.width) for place, cell in cells
        )
        rips = len(self.rips()) + sum(len(split.ends) for split in self.splits())
        return rips, sum(len(self.cross_cuts(stack)) for stack in self.stacks), recuts

    def largest_rest(self) -> Place:
        """What is left beyond the last strip, at the end of one, or beyond a cell's last third cut,
        as it lies on the sheet.
        """
        below = max(self.strips.values()) + self.kerf
        rests = [Place(self.start, below, self.length - self.start, max(0, self.width - below))]
        for stack in self.stacks:
            beyond = stack.cells[-1][1] + self.kerf
            rests += [
                Place(beyond, start, max(0, self.length - beyond), end - start)
                for start, end in stack.strips
            ]
        if self.layout.kind == THREE_STAGE:
            for cell, held in self._cells.items():
                beyond = held[-1].y + held[-1].width + self.kerf
                rests.append(cell._replace(y=beyond, width=max(0, cell.y + cell.width - beyond)))
        rest = max(rests, key=lambda rest: rest.length * rest.width)
        return turned(rest) if self.layout.crosswise else rest

    def rest(self) -> Size:
        rest = self.largest_rest()
        return Size(rest.length, rest.width)

    def offcut(self) -> int:
        """The area of the largest rest, if it is long enough and a quarter as wide as that."""
        rest = self.rest()
        short, long = sorted((rest.length, rest.width))
        return rest.length * rest.width if long >= self.waste and 4 * short >= self.waste else 0
