"""Small drawings of how a table's end angles were read."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from django.utils.safestring import SafeString

from cutapp.cutlist.tables.reading import Entry
from cutapp.order.model import SQUARE, Angles
from cutapp.order.saw_scale import angles_in_words, depends_on_scale, scale
from cutapp.render.drawings.shapes import shape_picture

MOST_SHAPES = 12


class Shape(NamedTuple):
    picture: SafeString
    angles: str
    pieces: int


class Shapes(NamedTuple):
    """`scale` says which angle is square, if one of them could be misread."""

    commonest: list[Shape]
    scale: str


def shapes_of(entries: Iterable[Entry]) -> Shapes:
    counts: Counter[Angles] = Counter()
    for entry in entries:
        if entry.piece.angles != SQUARE:
            counts[entry.piece.angles] += entry.piece.count
    commonest = [
        Shape(shape_picture(angles), angles_in_words(angles), count)
        for angles, count in counts.most_common(MOST_SHAPES)
    ]
    return Shapes(commonest, scale() if any(map(depends_on_scale, counts)) else "")
