"""The least length of joints over all orders of a bar's pieces, found exactly.

Ends that take the same blade and setback are one *class*. With `reach = blade - setback` and
`place = blade + setback`, the joint between two ends is

    (reach(a) + reach(b)) / 2 + |place(a) - place(b)| / 2.

The first term belongs to the pieces, whatever their order. The second is a distance along a line,
so the best order is a shortest tour on that line which takes each piece as a free step from the
class of one of its ends to that of the other. Such a tour is Eulerian, and needs no search.

Lewis and Holborn, "How to pack trapezoids: exact and evolutionary algorithms", solve a bin of
trapezoids in the same way, as a pair sequencing problem.
"""

from collections.abc import Sequence

import numpy as np

from cutapp.order.mitres import End
from cutapp.solver.kernel import Ints, inner, kernel, not_inlined

# Rows of a joint table, which has a column for each class, from square to sharpest.
HALF_REACH, HALF_PLACE, BLADE = range(3)
# The other rows are scratch. _RANK is by class, and the rest by rank among the classes present.
_RANK, _CLASS, _FLOW, _LINKED, _PARENT = range(3, 8)
FREE = -1


def joint_table(ends: Sequence[End], step: int) -> Ints:
    """`ends` are sorted. The table counts in `step` half ticks."""
    table = np.zeros((8, len(ends)), dtype=np.int64)
    table[HALF_REACH] = [(end.blade - end.setback) // step for end in ends]
    table[HALF_PLACE] = [(end.blade + end.setback) // step for end in ends]
    table[BLADE] = [2 * end.blade // step for end in ends]
    return table


@inner
def _root(parent: Ints, at: int) -> int:
    while parent[at] != at:
        at = parent[at]
    return at


@inner
def _link(parent: Ints, one: int, other: int) -> bool:
    """Whether the two were apart."""
    one = _root(parent, one)
    other = _root(parent, other)
    parent[max(one, other)] = min(one, other)
    return one != other


@inner
def _rank_classes(table: Ints, ends: Ints, pairs: Ints, after: int) -> int:
    """List the classes that are present, in order. Returns their number."""
    rank = table[_RANK]
    for each in range(len(rank)):
        rank[each] = each == after
    for at in range(0, len(pairs), 2):
        if pairs[at + 1]:
            rank[ends[pairs[at], 0]] = 1
            rank[ends[pairs[at], 1]] = 1
    classes = 0
    for each in range(len(rank)):
        if rank[each]:
            rank[each] = classes
            table[_CLASS, classes] = each
            classes += 1
    return classes


@inner
def _tour(table: Ints, classes: int, first: int, last: int, nest: bool, enough: int) -> int:
    """The distance walked between pieces, from the class of rank `first` to that of `last`.

    It is worked out no further than `enough`.
    """
    parent = table[_PARENT]
    place = table[HALF_PLACE]
    present = table[_CLASS]
    for at in range(classes):
        parent[at] = table[_LINKED, at]
    _link(parent, first, last)
    distance = 0
    # A closed tour crosses each gap as often one way as the other. Pieces that may be turned end
    # for end cross it either way, so then only the parity counts.
    flow = 0
    for gap in range(classes - 1):
        flow += table[_FLOW, gap] + (gap == last) - (gap == first)
        crossings = flow % 2 if nest else abs(flow)
        if crossings:
            distance += crossings * (place[present[gap + 1]] - place[present[gap]])
            _link(parent, gap, gap + 1)
    # Parts that are still apart are joined there and back, over the shortest gaps first.
    while distance < enough:
        shortest = -1
        width = 0
        for gap in range(classes - 1):
            if _root(parent, gap) != _root(parent, gap + 1):
                own = place[present[gap + 1]] - place[present[gap]]
                if shortest < 0 or own < width:
                    shortest = gap
                    width = own
        if shortest < 0:
            break
        distance += 2 * width
        _link(parent, shortest, shortest + 1)
    return distance


@kernel
@not_inlined
def least_excess(
    table: Ints, ends: Ints, pairs: Ints, nest: bool, after: int
) -> tuple[int, int, int]:
    """The least by which the pieces' span exceeds their weights, and then the least last blade.

    A piece's weight is its length and half the reach of each end. `pairs` holds items and their
    quantities, and `ends[item]` the classes of an item's two ends. The pieces follow an end of the
    class `after`, unless that is FREE. The third value is the work done, in nodes.
    """
    classes = _rank_classes(table, ends, pairs, after)
    rank = table[_RANK]
    present = table[_CLASS]
    for at in range(classes):
        table[_FLOW, at] = 0
        table[_LINKED, at] = at
    for at in range(0, len(pairs), 2):
        if pairs[at + 1]:
            start = rank[ends[pairs[at], 0]]
            end = rank[ends[pairs[at], 1]]
            table[_FLOW, start] += pairs[at + 1]
            table[_FLOW, end] -= pairs[at + 1]
            _link(table[_LINKED], start, end)
    least = 2**62
    blade = 0
    for last in range(classes):
        for first in range(classes):
            if after != FREE and present[first] != after:
                continue
            excess = -table[HALF_REACH, present[first]] - table[HALF_REACH, present[last]]
            if excess < least:
                excess += _tour(table, classes, first, last, nest, least - excess)
            if excess < least:
                least = excess
                blade = table[BLADE, present[last]]
    return least, blade, len(pairs) // 2 + classes**3
