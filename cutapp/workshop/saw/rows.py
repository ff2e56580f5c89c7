"""The pieces of a bar or a load, as the rows to tap."""

from dataclasses import dataclass, field

from cutapp.order.model import Group
from cutapp.render import words
from cutapp.solver.plan import Cut
from cutapp.workshop.models import Bar
from cutapp.workshop.storage import document


@dataclass
class Row:
    """Pieces of one size and one pair of angles. The indexes name a cut to tick, and one to
    spoil.
    """

    size: str
    angles: str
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


def rows_of(group: Group, bar: Bar, load: list[Bar]) -> list[Row]:
    """The counts are those of `bar`, and the labels those of its whole load."""
    rows = _rows(group, bar)
    for other in load:
        for row, theirs in zip(rows, _rows(group, other), strict=True):
            for label in theirs.labels:
                row.add_label(label)
    return rows


def _rows(group: Group, bar: Bar) -> list[Row]:
    rows: list[Row] = []
    for at, cut in enumerate(document.load_cuts(bar.cuts)):
        row = _row_for(group, cut, rows)
        row.count += cut.count
        row.done += bar.done[at]
        row.spoiled += bar.spoiled[at]
        row.unwanted += bar.unwanted_of(at)
        row.add_label(words.label(cut))
        if bar.done[at] < cut.count and row.next_cut is None:
            row.next_cut = at
        if bar.done[at] > bar.spoiled[at] + bar.unwanted_of(at):
            row.ticked_cut = at
    return rows


def _row_for(group: Group, cut: Cut, rows: list[Row]) -> Row:
    """A bar is cut in its printed order, so there only neighbours share a row."""
    size = words.cut_size(cut, group.unit)
    angles = words.angles(cut.angles)
    for row in rows if group.sheets else rows[-1:]:
        if (row.size, row.angles) == (size, angles):
            return row
    rows.append(Row(size, angles))
    return rows[-1]
