"""The outlines of a bar's pieces in a drawing, whose top edge is the fence.

Lengths are to scale. Slopes are not: a bar is drawn far wider than it is.
"""

import math
from dataclasses import dataclass
from itertools import pairwise

from cutapp.order.mitres import RIGHT
from cutapp.order.model import Angle
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.plan import Cut

NARROWEST = 3  # equal pieces drawn narrower than this become one block
STEEPEST = 1.75  # the cotangent of 30°


@dataclass
class Outline:
    """`left` and `right` are the long points. Each slant is how far the short point lies behind
    its long one: positive if the long point is at the fence.
    """

    cut: Cut
    count: int
    left: float
    right: float
    left_slant: float = 0
    right_slant: float = 0

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def middle(self) -> float:
        return (self.left + self.right + (abs(self.left_slant) - abs(self.right_slant)) / 2) / 2

    @property
    def room(self) -> float:
        """For text."""
        return self.width - 3 - 0.7 * (abs(self.left_slant) + abs(self.right_slant))

    def corners(self, height: float) -> list[tuple[float, float]]:
        """Clockwise from the top left."""
        return [
            (self.left + max(0, -self.left_slant), 0),
            (self.right - max(0, -self.right_slant), 0),
            (self.right - max(0, self.right_slant), height),
            (self.left + max(0, self.left_slant), height),
        ]


def outlines(layout: BarLayout, scale: float, height: float) -> list[Outline]:
    drawn = []
    for run in layout.runs:
        cut = run.cut
        width = cut.length * scale
        if width < NARROWEST:
            drawn.append(Outline(cut, cut.count, run.start * scale, run.end * scale))
            continue
        slants = [_slant(angle, width, height) for angle in cut.shape]
        for start in run.starts:
            drawn.append(Outline(cut, 1, start * scale, start * scale + width, *slants))
    if layout.rules.nest:
        for before, after in pairwise(drawn):
            if before.right_slant * after.left_slant < 0:
                _lay_together(before, after)
    return drawn


def _slant(angle: Angle, width: float, height: float) -> float:
    if angle == RIGHT:
        return 0
    cotangent = 1 / math.tan(math.radians(angle))
    return max(-STEEPEST, min(STEEPEST, cotangent)) * min(width / 5, height / 2.5)


def _lay_together(before: Outline, after: Outline) -> None:
    """Nested slopes touch, and a shared cut is one line."""
    overlap = min(abs(before.right_slant), abs(after.left_slant))
    if before.cut.shape[1] + after.cut.shape[0] == 180:
        before.right_slant = math.copysign(overlap, before.right_slant)
        after.left_slant = -before.right_slant
    joint = (before.right + after.left) / 2
    before.right = joint + overlap / 2
    after.left = joint - overlap / 2
