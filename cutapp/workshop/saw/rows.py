"""The pieces of a bar or a load, as the rows to tap."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from cutapp.order.model import Group
from cutapp.render import sawing, words
from cutapp.solver.plan import Cut
from cutapp.workshop import document
from cutapp.workshop.models import Bar


@dataclass
class Row:
    """Pieces of one size and shape. The indexes name a cut to tick, and one to spoil."""

    size: str
    angles: str = ""
    picture: str = ""
    letter: str = ""
    labels: list[str] = field(default_factory=list)
    count: int = 0
    done: int = 0
    spoiled: int = 0
    unwanted: int = 0
    next_cut: int | None = None
    ticked_cut: int | None = None

    @property
    def good(self) -> int:
        return self.done - self.spoiled

    def add_label(self, label: str) -> None:
        if label and label not in self.labels:
            self.labels.append(label)

    def add(self, bar: Bar, at: int, cut: Cut) -> None:
        self.count += cut.count
        self.done += bar.done[at]
        self.spoiled += bar.spoiled[at]
        self.unwanted += bar.unwanted_of(at)
        self.add_label(words.label(cut))
        if bar.done[at] < cut.count and self.next_cut is None:
            self.next_cut = at
        if bar.done[at] > bar.spoiled[at] + bar.unwanted_of(at):
            self.ticked_cut = at


def rows_of(group: Group, bar: Bar, load: list[Bar]) -> list[Row]:
    """The counts are those of `bar`, and the labels those of its whole load."""
    rows = _rows(group, bar)
    for other in load:
        if other.cuts != bar.cuts:
            for row, theirs in zip(rows, _rows(group, other), strict=True):
                for label in theirs.labels:
                    row.add_label(label)
    return rows


def _rows(group: Group, bar: Bar) -> list[Row]:
    cuts = document.load_cuts(bar.cuts)
    rows = []
    for row, indexes in _sheet_rows(group, cuts) if group.sheets else _bar_rows(group, bar):
        for at in indexes:
            row.add(bar, at, cuts[at])
        rows.append(row)
    return rows


def _bar_rows(group: Group, bar: Bar) -> Iterator[tuple[Row, Sequence[int]]]:
    for alike in sawing.piece_rows(bar.pattern.bar_layout(group.rules), group.unit):
        yield Row(words.cut_size(alike.cut, group.unit), alike.angles, alike.picture), alike.runs


def _sheet_rows(group: Group, cuts: Sequence[Cut]) -> Iterator[tuple[Row, Sequence[int]]]:
    """Equal sizes share a row, wherever they lie."""
    by_size: dict[str, list[int]] = {}
    for at, cut in enumerate(cuts):
        by_size.setdefault(words.cut_size(cut, group.unit), []).append(at)
    return ((Row(size), indexes) for size, indexes in by_size.items())
