"""The rules of a bar, judged from each piece's outline where it is printed.

The geometry here is the true one, with none of the search's rounding. A bar has two edges, the one
at the fence and the one in front, and an outline is where a piece begins and ends on each.
"""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from cutapp.order.lengths import MM
from cutapp.order.model import SQUARE, Angle, Rules
from cutapp.solver.layouts.bar import Run
from cutapp.solver.layouts.cut import Cut
from cutapp.solver.plan import Pattern

# A millionth of a millimetre, for the error of a sine. Square ends are judged exactly.
FLOAT_ERROR = MM / 10**6
# A sloping cut is allowed for in whole tenths of a millimetre.
ROUNDING = MM / 10


class Face(NamedTuple):
    """One end of a piece: where it meets each edge, and the length of bar that its cut takes."""

    fence: float
    front: float
    path: float
    error: float


@lru_cache(maxsize=1024)
def _sine_and_cotangent(angle: Angle) -> tuple[float, float]:
    radians = math.radians(angle)
    return math.sin(radians), math.cos(radians) / math.sin(radians)


def _face(long_point: int, inward: int, angle: Angle, rules: Rules) -> Face:
    """Without `Nest` the bar's width is not known, so a piece is taken to fill its whole length."""
    if angle == 90:
        return Face(long_point, long_point, rules.kerf, 0)
    sine, cotangent = _sine_and_cotangent(angle)
    run = rules.nest * cotangent
    fence = long_point + inward * max(0, -run)
    front = long_point + inward * max(0, run)
    return Face(fence, front, rules.kerf / sine, FLOAT_ERROR)


def _outline(cut: Cut, start: int, rules: Rules) -> tuple[Face, Face]:
    return _face(start, 1, cut.lies[0], rules), _face(start + cut.length, -1, cut.lies[1], rules)


def _gap(before: Face, after: Face) -> float:
    """At its narrowest. Between straight faces, that is on one of the edges."""
    narrowest = min(after.fence - before.fence, after.front - before.front)
    return narrowest + before.error + after.error


def _clear(before: Face, after: Face) -> bool:
    """Whether neither cut touches the other piece."""
    return _gap(before, after) >= max(before.path, after.path)


def broken_rules(rules: Rules, pattern: Pattern) -> Iterator[str]:
    printed = [pattern.bar_layout(rules, batch).runs for batch in pattern.batches]
    if len({_stretches(runs, rules) for runs in printed}) > 1:
        yield "the bars of a pattern are not cut at the same marks"
    for runs, batch in zip(printed, pattern.batches, strict=True):
        if tuple(run.cut for run in runs) != batch.cuts:
            yield "the pieces printed are not those planned"
        if not all(_may_lie_so(cut, rules) for cut in batch.cuts):
            yield "a piece does not lie as it may"
        yield from _broken_on_bar(rules, pattern, runs)


def _may_lie_so(cut: Cut, rules: Rules) -> bool:
    if not rules.mitres and cut.lies == SQUARE:
        return True
    if not rules.nest:
        return cut.lies == cut.angles
    return sorted(cut.lies) in (sorted(cut.angles), sorted(180 - angle for angle in cut.angles))


def _stretches(runs: list[Run], rules: Rules) -> tuple[object, ...]:
    """Where each stretch of like pieces starts, however labels divide it."""
    stretches = []
    before = None
    for cut, start, _pitch in runs:
        shape = (cut.length, cut.lies, cut.angles if rules.mitres else None)
        if shape != before:
            stretches.append((start, shape))
        before = shape
    return tuple(stretches)


def _broken_on_bar(rules: Rules, pattern: Pattern, runs: list[Run]) -> Iterator[str]:
    start_trim, end_trim = rules.trim
    before = None
    end = 0
    for cut, start, pitch in runs:
        first, last = _outline(cut, start, rules)
        if _gap(first, last) < -2 * ROUNDING:
            yield "a piece is too short for its mitres"
        if start < start_trim or (before and not _clear(before, first)):
            yield "a piece lies in the trim, or in the path of the blade"
        if cut.count > 1 and not _clear(last, _outline(cut, start + pitch, rules)[0]):
            yield "a piece lies in the path of the blade that cuts its twin"
        last_start = start + (cut.count - 1) * pitch
        before = _outline(cut, last_start, rules)[1]
        end = max(end, last_start + cut.length)
    if end > pattern.stock.length - max(end_trim, rules.grip):
        yield "the pieces do not fit their bar"
    assert before
    rest = pattern.stock.length - end_trim - end - before.path
    least = rest - ROUNDING if before.error else rest
    if not max(0, least) <= pattern.leftover <= max(0, rest + before.error):
        yield "a leftover is wrong"
