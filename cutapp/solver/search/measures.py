"""A group's lengths as the weights and capacities of a packing problem.

A piece's weight is its length and its own share of the joints at its ends: with square ends, one
blade width. Weights are optimistic, so a bound on them is a bound on the plan. Lengths are divided
by their common factor, which makes the search blind to the unit.

For sheets, weights and capacities are areas: enough for bounds and ranking, while sheets/ sees to
the geometry.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from cutapp.order import limits
from cutapp.order.mitres import End, end_at
from cutapp.order.model import Angles, Group, Rules, Size
from cutapp.solver.kernel import Ints
from cutapp.solver.search.joints import joint_table


class Item(NamedTuple):
    """Pieces that the search need not tell apart."""

    size: Size
    angles: Angles


class Measures(NamedTuple):
    """The fields of a model that come of lengths. They are explained there."""

    weight: Ints
    length: Ints
    ends: Ints
    capacity: Ints
    usable: Ints
    span: Ints
    joints: Ints
    tail: int
    overhang: int
    slack: int
    waste: int


def ints(values: Iterable[int]) -> Ints:
    return np.array(list(values), dtype=np.int64)


def footprint(item: Item, rules: Rules) -> int:
    """Sorts items as their weights do."""
    size = item.size
    if size.width:
        return (size.length + rules.kerf) * (size.width + rules.kerf)
    ends = [end_at(angle, rules) for angle in item.angles]
    return 2 * size.length + sum(end.blade - end.setback for end in ends)


def measure_bars(group: Group, items: Sequence[Item]) -> Measures:
    """Everything is worked out in half ticks first, since a joint is shared by two pieces."""
    rules = group.rules
    ends = sorted({end_at(angle, rules) for item in items for angle in item.angles})
    classes = {end: at for at, end in enumerate(ends)}
    reaches = [2 * (end.blade - end.setback) for end in ends]
    tail = max(reaches)
    weights = [footprint(item, rules) for item in items]
    lengths = [2 * item.size.length for item in items]
    spans = [2 * stock.length for stock in group.stocks]
    trim = 2 * sum(rules.trim)
    lost = 2 * rules.lost_to_ends
    step = math.gcd(*lengths, *spans, trim, lost, 2 * rules.waste, *_joint_parts(ends))
    capacity = ints(max(0, span - lost + tail) // step for span in spans)

    # Pieces that may be turned are all joined by one walk up the line of classes and back. Others
    # may each need a walk of their own.
    walks = 2 if rules.nest else 2 + int(capacity.max()) * step // min(weights)
    line = sum(ends[-1]) - sum(ends[0])
    return Measures(
        weight=ints(weight // step for weight in weights),
        length=ints(length // step for length in lengths),
        ends=np.array([[classes[end_at(a, rules)] for a in item.angles] for item in items]),
        capacity=capacity,
        usable=ints((span - trim) // step for span in spans),
        span=ints(span // step for span in spans),
        joints=joint_table(ends, step),
        tail=tail // step,
        overhang=(2 * ends[-1].blade + trim - lost) // step,
        slack=min(2**60, (walks * line + tail - min(reaches)) // step),
        waste=2 * rules.waste // step,
    )


def _joint_parts(ends: list[End]) -> list[int]:
    """With one class of end, every joint is whole."""
    if len(ends) == 1:
        return [2 * ends[0].blade, 2 * ends[0].setback]
    return [part for end in ends for part in (end.blade - end.setback, end.blade + end.setback)]


def measure_sheets(group: Group, items: Sequence[Item]) -> Measures:
    kerf = group.rules.kerf
    trim = sum(group.rules.trim)
    areas = [footprint(item, group.rules) for item in items]
    usable = [max(0, s.length - trim + kerf) * max(0, s.width - trim + kerf) for s in group.stocks]
    # Areas too fine for 64 bits are rounded up, and each sheet is allowed for that, so bounds stay
    # valid.
    exact = math.gcd(*areas, *usable)
    step = max(exact, max(usable) >> 36)
    allowance = limits.PIECES_PER_SHEET if step > exact else 0
    capacity = ints(area // step + allowance for area in usable)
    weight = ints(-(-area // step) for area in areas)
    return Measures(
        weight=weight,
        length=weight,
        ends=np.zeros((len(items), 2), dtype=np.int64),
        capacity=capacity,
        usable=capacity,
        span=capacity,
        joints=joint_table([End(0, 0)], 1),
        tail=0,
        overhang=0,
        slack=0,
        waste=0,
    )
