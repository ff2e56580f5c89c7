"""Puts a bar's pieces in their cutting order, and says how each lies.

Of the orders that take least of the bar, it looks for one with the fewest changes of slope between
pieces. A beam search adds one piece after another, and keeps only what can still be completed at
the least length. The beam is wide enough to be exact for a bar of a few shapes.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from cutapp.order.mitres import RIGHT, end_at, joint, slopes, ways_to_lie
from cutapp.order.model import SQUARE, Angle, Angles, Rules
from cutapp.solver.layouts.cut import Cut
from cutapp.solver.search.joints import FREE, joint_table, least_excess

Counts = tuple[int, ...]


@dataclass(frozen=True)
class OrderingParams:
    beam: int = 64  # partial orders kept at each step
    steps: int = 6000  # a bar of many pieces or shapes narrows the beam, to try about this many


PARAMS = OrderingParams()


class Way(NamedTuple):
    """One way for a piece of one shape to lie. Slopes and classes are numbered, for speed."""

    shape: int
    lies: Angles
    opening: int
    closing: int
    first_class: int
    last_class: int


class Partial(NamedTuple):
    changes: int
    way: Way | None
    before: "Partial | None"


class Orderer:
    """For one group, whose pieces have the angles `shapes`. Lengths are in half ticks."""

    def __init__(self, shapes: Sequence[Angles], rules: Rules) -> None:
        self._shapes = {angles: at for at, angles in enumerate(dict.fromkeys(shapes))}
        self._nest = bool(rules.nest)
        ends = sorted({end_at(angle, rules) for angles in self._shapes for angle in angles})
        self._ends = ends
        classes = {end: at for at, end in enumerate(ends)}
        numbers: dict[Angle, int] = {RIGHT: 0}
        self._ways = [list[Way]() for _shape in self._shapes]
        for angles, shape in self._shapes.items():
            for lies in ways_to_lie(angles, rules):
                opening, closing = (numbers.setdefault(s, len(numbers)) for s in slopes(lies))
                first, last = (classes[end_at(angle, rules)] for angle in lies)
                self._ways[shape].append(Way(shape, lies, opening, closing, first, last))
        self._slopes = list(numbers)
        self._table = joint_table(ends, 1)
        self._classes = np.array([ways[0][-2:] for ways in self._ways], dtype=np.int64)
        self._reach = [end.blade - end.setback for end in ends]
        self._least: dict[tuple[Counts, Counts, int], tuple[int, int]] = {}
        self._orders: dict[tuple[Counts, Counts], list[Way]] = {}

    def arrange(self, cuts: Sequence[Cut]) -> list[Cut]:
        """Pieces of one shape keep the order that they are given in."""
        if list(self._shapes) == [SQUARE]:
            return list(cuts)
        waiting: dict[int, list[Cut]] = defaultdict(list)
        for cut in cuts:
            waiting[self._shapes[cut.angles]] += [cut] * cut.count
        shapes = tuple(sorted(waiting))
        key = (shapes, tuple(len(waiting[shape]) for shape in shapes))
        if key not in self._orders:
            self._orders[key] = self._search(*key)
        queues = {shape: iter(pieces) for shape, pieces in waiting.items()}
        placed = ((next(queues[way.shape]), way) for way in self._orders[key])
        return [
            replace(cut, count=len(list(run)), lies=way.lies) for (cut, way), run in groupby(placed)
        ]

    def _completion(self, shapes: Counts, counts: Counts, after: int) -> tuple[int, int]:
        """The least excess of the pieces still to place, and then the least last blade."""
        key = (shapes, counts, after)
        if key not in self._least:
            pairs = np.array([shapes, counts], dtype=np.int64).T.ravel()
            excess, blade, _work = least_excess(
                self._table, self._classes, pairs, self._nest, after
            )
            # The end that they follow has its half reach in the joint, not in the excess.
            self._least[key] = (excess + (self._reach[after] if after != FREE else 0), blade)
        return self._least[key]

    def _cost(self, last: Way | None, way: Way) -> int:
        """What putting `way` next adds to the excess."""
        if not last:
            return -self._reach[way.first_class]
        between = joint(self._ends[last.last_class], self._ends[way.first_class])
        return 2 * between - self._reach[last.last_class] - self._reach[way.first_class]

    def _leans_with(self, last: Way | None, way: Way) -> bool:
        """Two sloping ends nest only if they lean the same way."""
        if not self._nest or not last or not last.closing or not way.opening:
            return True
        return (self._slopes[last.closing] < RIGHT) == (self._slopes[way.opening] < RIGHT)

    def _next(
        self, shapes: Counts, counts: Counts, last: Way | None
    ) -> Iterator[tuple[Counts, Way]]:
        """The ways to go on that lose no length."""
        best = self._completion(shapes, counts, last.last_class if last else FREE)
        for at, shape in enumerate(shapes):
            if not counts[at]:
                continue
            left = (*counts[:at], counts[at] - 1, *counts[at + 1 :])
            for way in self._ways[shape]:
                excess, blade = self._completion(shapes, left, way.last_class)
                if (self._cost(last, way) + excess, blade) == best and self._leans_with(last, way):
                    yield left, way

    def _search(self, shapes: Counts, counts: Counts) -> list[Way]:
        pieces = sum(counts)
        width = max(1, min(PARAMS.beam, PARAMS.steps // (pieces * len(shapes))))
        beam = [(counts, Partial(0, None, None))]
        for _piece in range(pieces):
            reached: dict[tuple[Counts, int], tuple[Counts, Partial]] = {}
            for waiting, partial in beam:
                head = partial.way.closing if partial.way else 0
                for left, way in self._next(shapes, waiting, partial.way):
                    changes = partial.changes + (way.opening != head)
                    known = reached.get((left, way.closing))
                    if not known or changes < known[1].changes:
                        reached[left, way.closing] = (left, Partial(changes, way, partial))
            beam = sorted(reached.values(), key=lambda state: state[1].changes)[:width]
        order = []
        step: Partial | None = beam[0][1]
        while step and step.way:
            order.append(step.way)
            step = step.before
        return order[::-1]
