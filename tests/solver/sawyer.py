"""A sawyer who knows only the fresh end of the bar. It shares no code with the layouts."""

import math
from typing import NamedTuple


class Fallen(NamedTuple):
    """`angles` are the inside ones at the fence, as the piece lay."""

    length: float
    angles: tuple[float, float]


class Sawyer:
    """`fence` and `front` say where each edge of the bar now begins."""

    def __init__(self, length, width, kerf, trim=0):
        self.length, self.width, self.kerf, self.trim = length, width, kerf, trim
        self.fence = self.front = 0.0

    def turn(self):
        self.fence, self.front = self.front, self.fence

    def _lean(self, head):
        """How far the front edge is cut beyond the fence edge."""
        return -self.width * math.tan(math.radians(head))

    def _blade(self, head):
        return self.kerf / math.cos(math.radians(head))

    def shape_the_end(self, head):
        """Takes as little as leaves the whole face fresh. The blade may run off the bar's end."""
        lean = self._lean(head)
        least = max(self.fence, self.front - lean, self.trim, self.trim - lean)
        self.fence, self.front = least, least + lean
        self.trim = 0

    def cut(self, head, length, edge):
        """Hooks the tape on the tip of the fresh end, and marks `length` on `edge`."""
        lean = self._lean(head)
        mark = min(self.fence, self.front) + length
        fence, front = (mark, mark + lean) if edge == "fence" else (mark - lean, mark)
        assert fence >= self.fence - 1e-6 and front >= self.front - 1e-6, "the cuts cross"
        assert max(fence, front) <= self.length + 1e-6, "the bar is too short"
        near = math.degrees(math.atan2(self.width, self.front - self.fence))
        far = math.degrees(math.atan2(self.width, fence - front))
        fallen = Fallen(
            round(max(fence, front) - min(self.fence, self.front), 4),
            (round(near, 4), round(far, 4)),
        )
        self.fence, self.front = fence + self._blade(head), front + self._blade(head)
        return fallen


def same_shape(fallen, length, angles, *, may_turn):
    a, b = angles
    ways = [(a, b), (b, a), (180 - a, 180 - b), (180 - b, 180 - a)] if may_turn else [(a, b)]
    return math.isclose(fallen.length, length, abs_tol=1e-3) and fallen.angles in ways
