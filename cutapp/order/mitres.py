"""What a sloping end takes of a bar. An angle is the inside one at the fence, in degrees."""

import math
from functools import lru_cache
from typing import NamedTuple

from cutapp.order.lengths import MM
from cutapp.order.model import Angle, Angles, Rules

RIGHT = 90
TENTH = MM // 10


class End(NamedTuple):
    """Both grow with the slope, so ends sort from square to sharpest."""

    # The length of bar that the cut takes.
    blade: int
    # How far the short point lies behind the long one. 0 unless pieces may nest.
    setback: int


def acute(angle: Angle) -> Angle:
    return min(angle, 180 - angle)


def end_at(angle: Angle, rules: Rules) -> End:
    if angle == RIGHT:
        return End(rules.kerf, 0)
    return _sloping_end(acute(angle), rules.kerf, rules.nest)


@lru_cache(maxsize=1024)
def _sloping_end(angle: Angle, kerf: int, nest: int) -> End:
    """Rounded to 0.1 mm, each to the side that leaves more room."""
    radians = math.radians(angle)
    # Rounding first keeps a float's error from tipping an exact value, such as 4 / sin 30.
    blade = math.ceil(round(kerf / math.sin(radians) / TENTH, 6)) * TENTH
    setback = math.floor(round(nest / math.tan(radians) / TENTH, 6)) * TENTH
    if angle == 45:
        setback = nest
    elif angle < 45:
        setback = max(setback, nest)
    return End(blade, setback)


def joint(before: End, after: End) -> int:
    """From one piece's long point to the next one's. It is negative where they nest."""
    return max(before.blade, after.blade) - min(before.setback, after.setback)


def ways_to_lie(angles: Angles, rules: Rules) -> list[Angles]:
    """As typed, and if pieces may nest, also turned over and end for end."""
    if not rules.nest:
        return [angles]
    first, second = angles
    turned = (180 - first, 180 - second)
    return list(dict.fromkeys([angles, turned, angles[::-1], turned[::-1]]))


def slopes(lies: Angles) -> Angles:
    """The directions of a piece's two cuts. Cuts of one direction are parallel."""
    return lies[0], 180 - lies[1]


def shortest_piece(angles: Angles, rules: Rules) -> int:
    """Below this length, a piece's two mitres would run into each other."""
    first, second = (end_at(angle, rules).setback for angle in angles)
    on_one_edge = (angles[0] < RIGHT) == (angles[1] < RIGHT)
    # An edge may shrink to a point, which makes a triangle, but the ends of a parallelogram
    # must not lie on one line.
    if on_one_edge or first != second:
        return first + second if on_one_edge else max(first, second)
    return first + 1
