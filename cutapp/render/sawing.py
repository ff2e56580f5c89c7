"""A bar's steps in words and pictures: the one source for the saw screen and the paper."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from django.utils.safestring import SafeString

from cutapp.cutlist.plain.values import small_unit
from cutapp.i18n import gettext as _
from cutapp.order.lengths import measure
from cutapp.order.mitres import RIGHT
from cutapp.order.model import SQUARE, Angle, Group
from cutapp.order.saw_scale import reading
from cutapp.render.drawings.shapes import large_step_picture, shape_picture, step_picture
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.layouts.cut import Cut
from cutapp.solver.layouts.steps import Edge, Step, steps_of


def readings(cut: Cut) -> str:
    """Of both ends, as the piece lies. Empty for a square piece."""
    return "" if cut.shape == SQUARE else " / ".join(map(reading, cut.shape))


def first_trim(group: Group) -> str:
    """What must come off a bar before its first piece is measured. Empty if nothing must."""
    start = 0 if group.sheets else group.rules.trim[0]
    length = measure(start, small_unit(group.unit))
    return _("First trim %(length)s off the end.") % {"length": length} if start else ""


def is_spelt_out(layout: BarLayout) -> bool:
    """Only where the way of cutting saves material. Elsewhere a piece's shape says all."""
    return bool(layout.rules.nest) and any(run.cut.shape != SQUARE for run in layout.runs)


class Instruction(NamedTuple):
    """`words` are sentences, in the order of doing."""

    step: Step
    words: tuple[str, ...]
    # For someone who comes back to the bar, and has not the steps before in mind.
    words_alone: tuple[str, ...]
    length: str

    @property
    def picture(self) -> SafeString:
        return step_picture(self.step)

    @property
    def large_picture(self) -> SafeString:
        return large_step_picture(self.step, self.length, reading(RIGHT + self.step.head))


def _instruction(step: Step, head_before: Angle | None, unit: str, *, first: bool) -> Instruction:
    """`first` is whether its piece begins with it."""
    length = measure(step.cut.length, unit)
    cut = _cut(step, length)
    setting = [_set_the_saw(step.head)] if step.head != head_before else []
    words = (*[_("Turn the bar over.")] * step.turn, *setting, cut)
    reminder = [_leave_the_saw(step.head)] if first else []
    alone = (*[_turn_until(step.end)] * step.turn, *(setting or reminder), cut)
    return Instruction(step, words, alone, length)


def _turn_until(end: Angle) -> str:
    """Says how the bar ends up, so that nobody turns it twice."""
    if end < RIGHT:
        return _("Turn the bar over: its tip goes to the fence.")
    return _("Turn the bar over: its tip comes to the front.")


def _set_the_saw(head: Angle) -> str:
    if not head:
        return _("Set the saw square.")
    return _("Set the saw to %(angle)s, as drawn.") % {"angle": reading(RIGHT + head)}


def _leave_the_saw(head: Angle) -> str:
    if not head:
        return _("The saw stays square.")
    return _("The saw stays at %(angle)s, as drawn.") % {"angle": reading(RIGHT + head)}


def _cut(step: Step, length: str) -> str:
    if step.piece is None:
        return _("Cut the end, taking as little as you can.") if step.head else _("Square the end.")
    if not step.head:
        return _("Cut %(length)s from the tip.") % {"length": length}
    if step.edge is Edge.FENCE:
        return _("Cut %(length)s from the tip, along the fence.") % {"length": length}
    return _("Cut %(length)s from the tip, along the front edge.") % {"length": length}


def far_end_only(cut: Cut, unit: str) -> Instruction:
    """For a piece whose first end is there already."""
    first, far = cut.shape
    step = Step(turn=False, head=RIGHT - far, end=first, run=0, cut=cut, piece=0)
    return _instruction(step, None, unit, first=True)


def instructions(layout: BarLayout, unit: str) -> Iterator[list[Instruction]]:
    """For each piece in turn, the one or two that free it. The first always sets the saw."""
    pending: list[Instruction] = []
    head = None
    for step in steps_of(layout):
        pending.append(_instruction(step, head, unit, first=not pending))
        head = step.head
        if step.piece is not None:
            yield pending
            pending = []


class Repeat(NamedTuple):
    """Instructions to follow in order, so many `times` over."""

    times: int
    instructions: Sequence[Instruction]


@dataclass(frozen=True)
class PieceRow:
    """Like pieces in a row: the stop is set once. `cut` is that of the first of its `runs`."""

    cut: Cut
    count: int
    runs: range
    # For each piece. Empty unless the bar is spelt out.
    freeing: Sequence[list[Instruction]]

    @property
    def picture(self) -> SafeString:
        return shape_picture(self.cut.shape)

    @property
    def angles(self) -> str:
        return readings(self.cut)

    def repeats(self) -> list[Repeat]:
        return _repeats(each for piece in self.freeing for each in piece)


def piece_rows(layout: BarLayout, unit: str) -> list[PieceRow]:
    """In cutting order. Labels and the way in which a piece lies do not part a row."""
    freeing = list(instructions(layout, unit)) if is_spelt_out(layout) else []
    rows = []
    first_run = first_piece = 0
    for _kind, alike in groupby(
        (run.cut for run in layout.runs), lambda cut: (cut.length, cut.angles)
    ):
        cuts = list(alike)
        count = sum(cut.count for cut in cuts)
        runs = range(first_run, first_run + len(cuts))
        rows.append(PieceRow(cuts[0], count, runs, freeing[first_piece : first_piece + count]))
        first_run += len(cuts)
        first_piece += count
    return rows


def _repeats(all_of_them: Iterable[Instruction]) -> list[Repeat]:
    """Nested pieces come to the same one, two or four instructions over and over."""
    listed = list(all_of_them)
    said = [(each.words, each.step.head, each.step.end) for each in listed]
    repeats = []
    at = 0
    while at < len(listed):
        times, period = max(((_times(said, at, period), period) for period in (1, 2, 4)), key=_gain)
        repeats.append(Repeat(times, listed[at : at + period]))
        at += times * period
    return repeats


def _times(said: Sequence[object], at: int, period: int) -> int:
    times = 1
    while said[at : at + period] == said[at + times * period : at + (times + 1) * period]:
        times += 1
    return times


def _gain(repeat: tuple[int, int]) -> int:
    times, period = repeat
    return (times - 1) * period
