"""A bar's marks and leftover as a tape shows them, rounded so that no piece comes out short.

An end mark is rounded away from the bar's start, which moves every later piece along by as much.
That drift is carried from piece to piece, and comes off the leftover.
"""

from collections.abc import Iterator
from typing import NamedTuple

from cutapp.order.lengths import on_tape, tape_steps
from cutapp.solver.layouts.bar import BarLayout, Placed


class Marks(NamedTuple):
    first: int
    last: int


def pieces(layout: BarLayout, unit: str) -> Iterator[Placed]:
    """As `layout.pieces`, with the marks to cut at."""
    for piece, marks in zip(layout.pieces(), _marks(layout, unit), strict=True):
        first = piece.first._replace(mark=marks.first) if piece.first else None
        yield piece._replace(first=first, last=piece.last._replace(mark=marks.last))


def leftover(layout: BarLayout, unit: str) -> int:
    """What is left, at the least, of a bar that is cut at those marks."""
    marks = _marks(layout, unit)
    drift = marks[-1].last - layout.end if marks else 0
    return on_tape(max(0, layout.leftover - drift), unit)


def _marks(layout: BarLayout, unit: str) -> list[Marks]:
    """In the coarsest step for which the bar has room. A bar with none keeps its exact marks."""
    room = layout.stock.length - layout.rules.kept_clear
    for step in tape_steps(unit):
        marks = list(_rounded(layout, step))
        if not marks or marks[-1].last <= room:
            return marks
    return list(_rounded(layout, 1))


def _rounded(layout: BarLayout, step: int) -> Iterator[Marks]:
    drift = 0
    for run in layout.runs:
        for planned in run.starts:
            start = planned + drift
            end = start + run.cut.length
            extra = -end % step
            yield Marks(start - start % step, end + extra)
            drift += extra
