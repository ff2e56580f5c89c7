"""What to do for a bar's next piece, given what is ticked off."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from cutapp.order.model import SQUARE
from cutapp.render import sawing
from cutapp.render.sawing import Instruction
from cutapp.solver.layouts.bar import BarLayout
from cutapp.workshop.models import Bar


class NextPiece(NamedTuple):
    """One of the bar's `cut`. It has no `instructions` unless the bar is spelt out."""

    cut: int
    instructions: Sequence[Instruction] = ()
    keeps_first_end: bool = False
    out_of_order: bool = False


def next_piece(bar: Bar, layout: BarLayout, unit: str) -> NextPiece | None:
    counts = [run.cut.count for run in layout.runs]
    at = next((at for at, count in enumerate(counts) if bar.done[at] < count), None)
    if at is None:
        return None
    cut = replace(layout.runs[at].cut, count=1)
    # The rack knows a mitred piece by the length between its mitres.
    is_whole_piece = bool(bar.source and bar.source.was and bar.source.length < layout.stock.length)
    keeps_first_end = is_whole_piece and cut.shape != SQUARE
    if not sawing.is_spelt_out(layout):
        return NextPiece(at, keeps_first_end=keeps_first_end)
    if keeps_first_end:
        return NextPiece(at, [sawing.far_end_only(cut, unit)], keeps_first_end=True)
    if not all(_in_order(done, counts) for done in _states(bar)):
        # The fresh end is unknown. With a trim, the steps begin by cutting one.
        alone = BarLayout([cut], layout.stock, replace(layout.rules, trim=(1, 0)))
        return NextPiece(at, next(sawing.instructions(alone, unit)), out_of_order=True)
    return NextPiece(at, next(islice(sawing.instructions(layout, unit), sum(bar.done), None)))


def _states(bar: Bar) -> list[list[int]]:
    """What was done before each tap, and now."""
    return [*(each["done"] if isinstance(each, dict) else each for each in bar.history), bar.done]


def _in_order(done: Sequence[int], counts: Sequence[int]) -> bool:
    return all(done[at - 1] == counts[at - 1] for at in range(1, len(done)) if done[at])
