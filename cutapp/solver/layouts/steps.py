"""What a sawyer does to a bar: cut a piece off, and measure the next from the fresh end."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from cutapp.order.mitres import RIGHT, slopes
from cutapp.order.model import Angle
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.layouts.cut import Cut


class Edge(StrEnum):
    FENCE = "fence"
    FRONT = "front"


class Step(NamedTuple):
    """One pass of the blade. Angles are the inside ones at the fence, as the bar lies now."""

    # First roll the bar over, so that its fence edge comes to the front.
    turn: bool
    # In degrees from square. It leaves the rest of the bar an angle of 90 + head.
    head: Angle
    # The angle of the fresh end, after any turn and before this pass.
    end: Angle
    # The layout's run that it serves, and that run's piece.
    run: int
    cut: Cut
    # Which piece of the bar falls, counting from 0. None if the pass only shapes the end.
    piece: int | None

    @property
    def edge(self) -> Edge:
        """Where the far long point of its piece lies."""
        return Edge.FRONT if self.head < 0 else Edge.FENCE


def steps_of(layout: BarLayout) -> Iterator[Step]:
    """A bar starts with a square end. Where it may be turned, that is done sooner than a swing."""
    head: Angle = 0
    turned = False
    for slope, run, piece in _passes(layout):
        wanted = RIGHT - slope if turned else slope - RIGHT
        turn = bool(layout.rules.nest) and wanted == -head != 0
        end = RIGHT - head if turn else RIGHT + head
        turned ^= turn
        head = head if turn else wanted
        yield Step(turn, head, end, run, layout.runs[run].cut, piece)


def _passes(layout: BarLayout) -> Iterator[tuple[Angle, int, int | None]]:
    """The slope of each, as the bar is drawn, with its run and its piece."""
    end: Angle | None = None if layout.rules.trim[0] else RIGHT
    piece = 0
    for at, run in enumerate(layout.runs):
        opening, closing = slopes(run.cut.shape)
        for _each in range(run.cut.count):
            if opening != end:
                yield opening, at, None
            yield closing, at, piece
            end = closing
            piece += 1
