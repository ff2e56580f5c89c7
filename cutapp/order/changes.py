"""How one order differs from another."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cutapp.order.model import Angles, Fitting, Group, Size


class Shape(NamedTuple):
    """Pieces of one shape can stand in for each other, whatever their labels."""

    size: Size
    angles: Angles


@dataclass(frozen=True)
class Change:
    """`count` pieces were `old` and are `new`. Added ones have no `old`, and dropped no `new`."""

    group: Group
    count: int
    old: Shape | None
    new: Shape | None
    label: str


class Changes(NamedTuple):
    """`otherwise` are the groups whose pieces are as they were, but not their labels or rules."""

    pieces: tuple[Change, ...] = ()
    otherwise: tuple[Group, ...] = ()
    fittings: bool = False

    def __bool__(self) -> bool:
        return bool(self.pieces or self.otherwise or self.fittings)

    @property
    def materials(self) -> set[tuple[str, str]]:
        groups = (*(change.group for change in self.pieces), *self.otherwise)
        return {group.material for group in groups}

    @property
    def need_cutting(self) -> bool:
        return any(change.new for change in self.pieces)


Labelled = Counter[tuple[Shape, str]]


def changes_between(old: Sequence[Group], new: Sequence[Group]) -> Changes:
    before = {group.material: group for group in old}
    after = {group.material: group for group in new}
    pieces = []
    otherwise = []
    for material, group in (before | after).items():
        changed = list(
            _of_pieces(group, _needed(before.get(material)), _needed(after.get(material)))
        )
        if changed:
            pieces += changed
        elif _details(before.get(material)) != _details(after.get(material)):
            otherwise.append(group)
    return Changes(tuple(pieces), tuple(otherwise))


def differ(old: Sequence[Fitting], new: Sequence[Fitting]) -> bool:
    return Counter(old) != Counter(new)


def _needed(group: Group | None) -> Labelled:
    needed: Labelled = Counter()
    for piece in group.pieces if group else ():
        needed[Shape(piece.size, piece.angles), piece.label] += piece.count
    return +needed


def _details(group: Group | None) -> object:
    """All but the rack's offcuts, and the format that the plan was stored in."""
    if not group:
        return None
    welcome = Counter((p.size, p.most - p.count) for p in group.pieces if p.most > p.count)
    stocks = {stock for stock in group.stocks if not stock.codes}
    return _needed(group), welcome, stocks, replace(group.rules, mitres=True)


def _of_pieces(group: Group, old: Labelled, new: Labelled) -> Iterator[Change]:
    dropped = old - new
    added = new - old
    for gone in dropped:
        for come in added:
            if gone[0] == come[0]:  # only its label has changed
                _pair(dropped, gone, added, come)
    for gone in dropped:
        shape, label = gone
        alike = (come for come in added if come[1] == label)
        for come in sorted(alike, key=lambda come: abs(come[0].size.amount - shape.size.amount)):
            if count := _pair(dropped, gone, added, come):
                yield Change(group, count, shape, come[0], label)
    yield from (Change(group, n, shape, None, label) for (shape, label), n in (+dropped).items())
    yield from (Change(group, n, None, shape, label) for (shape, label), n in (+added).items())


def _pair(
    dropped: Labelled, gone: tuple[Shape, str], added: Labelled, come: tuple[Shape, str]
) -> int:
    count = min(dropped[gone], added[come])
    dropped[gone] -= count
    added[come] -= count
    return count
