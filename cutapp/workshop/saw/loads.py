"""The bars that lie on the saw together."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from cutapp.order.model import Size
from cutapp.workshop import document
from cutapp.workshop.models import Bar
from cutapp.workshop.saw import cutting as saw


class Load(NamedTuple):
    """Load `place` of the `total` that its pattern takes. Without Bundle, a load is one bar."""

    bars: list[Bar]
    place: int
    total: int


def load_of(bar: Bar) -> Load:
    """Leaves out bars that are further on or further behind, as after a spoiled piece."""
    bundle = saw.group_of(bar.cutting, bar.group).rules.bundle or 1
    alike = bar.cutting.bars.filter(setup=bar.setup).order_by("number")
    numbers = list(alike.values_list("number", flat=True))
    loads = [numbers[at : at + bundle] for at in range(0, len(numbers), bundle)]
    index = numbers.index(bar.number) // bundle
    loaded = alike.filter(number__in=loads[index])
    progress = _progress(bar)
    in_step = [each for each in loaded if _progress(each) == progress]
    # Another device may have ticked the bar since it was read.
    return Load(in_step or [bar], index + 1, len(loads))


def _progress(bar: Bar) -> list[tuple[Size, bool]]:
    """Piece by piece, since labels split the cuts of like bars differently."""
    cuts = zip(document.load_cuts(bar.cuts), bar.done, strict=True)
    return [(cut.size, piece < done) for cut, done in cuts for piece in range(cut.count)]


def numbers_of(bars: Iterable[Bar]) -> str:
    """Like "1–4, 6"."""
    spans = []
    numbers = enumerate(bar.number for bar in bars)
    for _gap, run in groupby(numbers, key=lambda pair: pair[1] - pair[0]):
        first, *others = (number for _at, number in run)
        spans.append(f"{first}–{others[-1]}" if others else str(first))
    return ", ".join(spans)
