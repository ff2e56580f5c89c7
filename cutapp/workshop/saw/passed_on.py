"""Cut pieces that now serve another label than the one that is written on them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cutapp.order.changes import Shape
from cutapp.order.model import Group
from cutapp.workshop.ledger.standing import cuts_with_fates
from cutapp.workshop.models import Bar


class PassedOn(NamedTuple):
    """`piece` is its bar's number and its place on it."""

    piece: str
    was: str
    now: str


def passed_on(
    ordered: Iterable[Group], materials: list[tuple[str, str]], bars: Iterable[Bar]
) -> Iterator[PassedOn]:
    """`materials` has that of each group of the bars."""
    lacking: dict[tuple[object, Shape], Counter[str]] = defaultdict(Counter)
    for group in ordered:
        for piece in group.pieces:
            lacking[group.material, Shape(piece.size, piece.angles)][piece.label] += piece.count
    strays = []
    for bar in bars:
        last = 0
        for cut in cuts_with_fates(bar):
            first, last = last + 1, last + cut.count
            if cut.fate or cut.extra:
                continue
            labels = lacking[materials[bar.group], Shape(cut.size, cut.angles)]
            own = min(cut.count, labels[cut.label])
            labels[cut.label] -= own
            places = range(first + own, last + 1)
            strays += [(f"{bar.number}.{place}", cut.label, labels) for place in places]
    for name, was, labels in strays:
        if (now := next(iter(+labels), None)) is not None:
            labels[now] -= 1
            yield PassedOn(name, was, now)
