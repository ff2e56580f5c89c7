"""Where the pieces lie on a bar. Positions are from the bar's start, before any trim."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from cutapp.order.mitres import RIGHT, acute, end_at, joint, slopes
from cutapp.order.model import Angle, Rules, Size, Stock
from cutapp.solver.layouts.cut import Cut


class Run(NamedTuple):
    """Equal pieces that lie alike: the first long point is at `start`, and each next `pitch` on."""

    cut: Cut
    start: int
    pitch: int

    @property
    def starts(self) -> range:
        return range(self.start, self.start + self.cut.count * self.pitch, self.pitch)

    @property
    def end(self) -> int:
        return self.start + (self.cut.count - 1) * self.pitch + self.cut.length


class Change(Enum):
    """What to do before a cut whose slope is not that of the one before."""

    SWING = auto()
    # The slope is the mirror of the last, so turning the bar over does as well as a swing.
    TURN = auto()


class SawCut(NamedTuple):
    """One pass of the blade. `mark` is the piece's long point, and the blade stays outside it."""

    mark: int
    # The piece's inside angle at the fence. Below 90, its long point is on the fence edge.
    inside: Angle
    # The cut's direction. Below 90, it leans away from the bar's start as it leaves the fence.
    slope: Angle
    change: Change | None

    @property
    def angle(self) -> Angle:
        return acute(self.inside)


class Placed(NamedTuple):
    """One piece, of the layout's run number `run`, with the cuts that free it.

    It has no `first` cut where it shares the last one's, or begins at the bar's own square end.
    """

    run: int
    cut: Cut
    start: int
    first: SawCut | None
    last: SawCut


class BarLayout:
    """The pieces in their printed order, packed against the start trim."""

    def __init__(self, cuts: Iterable[Cut], stock: Stock, rules: Rules) -> None:
        self.stock = stock
        self.rules = rules
        self.runs: list[Run] = []
        self.end = rules.trim[0]
        # Where the bar has its full section again, beyond the last cut.
        self.rest_start = self.end
        before = None
        for cut in cuts:
            first = end_at(cut.lies[0], rules)
            last = end_at(cut.lies[1], rules)
            start = self.end + joint(before, first) if before else self.end
            self.runs.append(Run(cut, start, max(1, cut.length + joint(last, first))))
            self.end = self.runs[-1].end
            self.rest_start = self.end + last.blade
            before = last

    @property
    def fits(self) -> bool:
        return self.end <= self.stock.length - self.rules.kept_clear

    @property
    def leftover(self) -> int:
        return max(0, self.stock.length - self.rules.trim[1] - self.rest_start)

    def rest(self) -> Size:
        return Size(self.leftover)

    def with_only(self, counts: Sequence[int]) -> "BarLayout":
        """The bar had only so many pieces of each run been cut from it."""
        taken = zip(self.runs, counts, strict=True)
        cuts = (replace(run.cut, count=count) for run, count in taken if count)
        return BarLayout(cuts, self.stock, self.rules)

    def with_mitres_allowed_for(self) -> "BarLayout":
        """Differs only for a plan of format 1, which laid every piece out as if it were square."""
        cuts = (replace(run.cut, lies=run.cut.shape) for run in self.runs)
        return BarLayout(cuts, self.stock, self.rules)

    def pieces(self) -> Iterator[Placed]:
        """In cutting order. The head is taken to start square."""
        head: Angle = RIGHT
        for index, run in enumerate(self.runs):
            cut = run.cut
            opening, closing = slopes(cut.lies)
            for start in run.starts:
                first = None
                if self._needs_first_cut(start, head, opening):
                    first = SawCut(start, cut.shape[0], opening, self._change(head, opening))
                change = self._change(opening, closing)
                last = SawCut(start + cut.length, cut.shape[1], slopes(cut.shape)[1], change)
                yield Placed(index, cut, start, first, last)
                head = closing

    def _needs_first_cut(self, start: int, head: Angle, slope: Angle) -> bool:
        if start == self.rules.trim[0]:
            return bool(start) or slope != RIGHT
        return slope != head or not (slope == RIGHT or self.rules.nest)

    def _change(self, head: Angle, slope: Angle) -> Change | None:
        if slope == head:
            return None
        return Change.TURN if self.rules.nest and slope == 180 - head else Change.SWING
