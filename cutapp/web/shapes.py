"""Small drawings of how a table's end angles were read."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from cutapp.cutlist.tables.reading import Entry
from cutapp.order.angles import angles_text
from cutapp.order.model import SQUARE, Angle, Angles

MOST_SHAPES = 12
_LENGTH = 140
_DEPTH = 24
_LONGEST_SLOPE = 60


class Shape(NamedTuple):
    points: str
    angles: str
    pieces: int


def _setback(angle: Angle) -> int:
    run = round(_DEPTH / math.tan(math.radians(angle)))
    return max(-_LONGEST_SLOPE, min(_LONGEST_SLOPE, run))


def _points(angles: Angles) -> str:
    """The angles are the inside ones along the lower edge."""
    start, end = map(_setback, angles)
    lower = f"{max(0, -start)},{_DEPTH} {_LENGTH - max(0, -end)},{_DEPTH}"
    return f"{lower} {_LENGTH - max(0, end)},0 {max(0, start)},0"


def shapes_of(entries: Iterable[Entry]) -> list[Shape]:
    counts: Counter[Angles] = Counter()
    for entry in entries:
        if entry.piece.angles != SQUARE:
            counts[entry.piece.angles] += entry.piece.count
    return [
        Shape(_points(angles), angles_text(angles), count)
        for angles, count in counts.most_common(MOST_SHAPES)
    ]
