"""Gives the pieces of a three-stage pattern their places."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate
from typing import NamedTuple

from cutapp.order.model import Rules
from cutapp.solver.layouts.sheet import Place


class Lying(NamedTuple):
    """A piece in a strip. Its sides are in ticks, and include a blade width."""

    length: int
    width: int
    item: int
    cell: int


Cell = list[Lying]  # side by side, across the strip


def three_stage_positions(
    strips: Iterable[list[Lying]], rules: Rules
) -> Iterator[tuple[int, Place]]:
    """Each piece's item and place. Wide strips and long cells go first."""
    parted = [part for strip in strips for part in _parted(_cells(strip))]
    y = rules.trim[0]
    for cells in sorted(parted, key=_width, reverse=True):
        x = rules.trim[0]
        for cell in sorted(cells, reverse=True):
            at = y
            for length, width, item, _cell in cell:
                yield item, Place(x, at, length - rules.kerf, width - rules.kerf)
                at += width
            x += max(piece.length for piece in cell)
        y += _width(cells)


def _cells(strip: list[Lying]) -> list[Cell]:
    cells: dict[int, Cell] = defaultdict(list)
    for piece in sorted(strip, reverse=True):
        cells[piece.cell].append(piece)
    return list(cells.values())


def _width(cells: list[Cell]) -> int:
    return max(sum(piece.width for piece in cell) for cell in cells)


def _parted(cells: list[Cell]) -> Iterator[list[Cell]]:
    """The strip as several, wherever one rip cut passes clear of all its pieces."""
    laid = [
        (end - piece.width, piece)
        for cell in cells
        for piece, end in zip(cell, accumulate(piece.width for piece in cell), strict=True)
    ]
    part: dict[int, Cell] = defaultdict(list)
    reach = 0
    for start, piece in sorted(laid):
        if part and start >= reach:
            yield list(part.values())
            part = defaultdict(list)
        part[piece.cell].append(piece)
        reach = max(reach, start + piece.width)
    yield list(part.values())
