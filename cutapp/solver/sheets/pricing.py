"""Finds valuable patterns for a sheet, and remembers the layout behind each row."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cutapp.order import limits
from cutapp.order.model import CHECKERBOARD, MIXED, THREE_STAGE, TWO_STAGE, Group
from cutapp.solver.kernel import Ints
from cutapp.solver.layouts.sheet import Layout, Place, Sawing, turned
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.model import CODE, PAIRS, SIZES, STOCK, Model, Scale, blank, seal
from cutapp.solver.sheets import grid
from cutapp.solver.sheets.cells import Lying, three_stage_positions
from cutapp.solver.sheets.pareto import CUT_SHORT, WORK, new_knapsack
from cutapp.solver.sheets.strips import ITEM, LENGTH, PIECE, WIDTH, Scratch, Shape, stack_strips
from cutapp.solver.sheets.three_stage import Refill


@dataclass(frozen=True)
class PricingParams:
    """A pair is a range to draw from."""

    most_items: int = 200  # priced at a time, by profit for their area
    item_noise: tuple[float, float] = (0.9, 1.1)  # multiplies that rate in choosing them
    size_noise: tuple[float, float] = (0.3, 1)  # the same, in choosing sizes under `Max sizes`
    exact_nodes: int = 60_000  # for each try at an exact checkerboard
    recut_chance: float = 0.5  # in a mix, that a randomised search may use recuts
    layouts_cached: int = 512  # the latest patterns whose layouts are kept


@dataclass(frozen=True)
class WorkParams:
    """What each step counts for against the effort."""

    search: int = 40  # a call to `search`
    steps_per_work: int = 250  # kernel steps that make one unit
    kernel_call: int = 25  # a call into the kernels
    row: int = 20  # turning a pattern into a row
    layout: int = 40  # laying a pattern out
    layout_piece: int = 4  # and each piece in it


PARAMS = PricingParams()
COSTS = WorkParams()
_NO_COLUMNS = np.zeros(0, dtype=np.int64)


class Found(NamedTuple):
    """A pattern as the kernels give it."""

    value: int
    stock: int
    kind: str
    crosswise: bool
    placed: Ints  # per piece: its strip, its cell and its way of lying


class Described(NamedTuple):
    layout: Layout
    cuts: tuple[int, int, int]  # rip cuts, cross cuts and recuts

    def saw_time(self) -> tuple[bool, int]:
        """Lower is quicker."""
        return self.layout.kind != CHECKERBOARD, sum(self.cuts)


class PatternFinder:
    """Solves the pricing problem. The kernels count lengths in `step`s, a blade width included."""

    def __init__(
        self, group: Group, model: Model, scale: Scale, effort: Effort, random: np.random.Generator
    ) -> None:
        self.group = group
        self.model = model
        self.effort = effort
        self.random = random
        rules = group.rules
        items = len(scale.sizes)
        self.mixed = rules.pattern == MIXED
        self.kinds = (TWO_STAGE, CHECKERBOARD) if self.mixed else (rules.pattern,)
        ways = {(size.length, size.width, item) for item, size in enumerate(scale.sizes)}
        ways |= {
            (width, length, item)
            for length, width, item in ways
            if rules.rotate and not scale.sizes[item].grain
        }
        self.step = math.gcd(*(side + rules.kerf for way in ways for side in way[:2]))
        along = np.array(sorted(ways), dtype=np.int64)
        along[:, :ITEM] = (along[:, :ITEM] + rules.kerf) // self.step
        across = np.ascontiguousarray(along[:, [WIDTH, LENGTH, ITEM]])
        self._pieces = [
            pieces[np.argsort(pieces[:, WIDTH], kind="stable")] for pieces in (along, across)
        ]
        margin = rules.kerf - sum(rules.trim)
        self._sheets = [
            [max(0, side + margin) // self.step for side in stock.size[:2]]
            for stock in group.stocks
        ]
        self.fits = np.zeros((len(self._sheets), items), dtype=bool)
        for stock, (length, width) in enumerate(self._sheets):
            inside = (along[:, LENGTH] <= length) & (along[:, WIDTH] <= width)
            self.fits[stock, along[inside, ITEM]] = True

        def ints(*shape: int) -> Ints:
            return np.zeros(shape, dtype=np.int64)

        most = limits.PIECES_PER_SHEET + 1
        seed = random.integers(2**62, size=1)
        self._scratch = Scratch(
            sack=new_knapsack(),
            profit=ints(items),
            quota=ints(items),
            left=ints(items),
            placed=ints(most, 3),
            strips=ints(len(ways) + 1, 5),
            random=seed,
        )
        self._columns = ints(most)
        self._start = ints(most)
        self._kept = ints(most, 3)
        self._found: dict[int, Found] = {}
        self._laid_out: dict[int, Described] = {}
        # The search keeps finding the same patterns, and laying one out is slow.
        self._sawn = lru_cache(PARAMS.layouts_cached)(self._saw)

    def search(
        self, stock: int, profit: Ints, quota: Ints, kind: str, tries: int, *, bound: bool = False
    ) -> tuple[list[Found], int]:
        """Patterns of one kind, best first, and a ceiling on the value of any.

        The ceiling is tight only with `bound`, and never for three stages.
        """
        quota = np.where(self.fits[stock] & (profit > 0), quota, 0)
        wanted = np.flatnonzero(quota)
        if not len(wanted):
            return [], 0
        rate = profit[wanted] / self.model.weight[wanted]
        by_area = float(rate.max()) * int(self.model.capacity[stock]) * grid.ROUND_UP
        ceiling = min(int(profit @ quota), int(by_area) + 1)
        scratch = self._scratch
        status = scratch.sack.status
        scratch.profit[:] = profit
        scratch.quota[:] = quota
        status[CUT_SHORT] = 0
        if len(wanted) > PARAMS.most_items:
            noise = self.random.uniform(*PARAMS.item_noise, len(wanted))
            best_first = wanted[np.argsort(-rate * noise)]
            scratch.quota[best_first[PARAMS.most_items :]] = 0
            status[CUT_SHORT] = 1
        found: list[Found] = []
        if kind == THREE_STAGE:
            # Its search is a heuristic, so only the ceiling by area holds.
            self._three_stage(stock, found, plain=True)
        elif kind == TWO_STAGE or bound:
            # Every checkerboard is a two-stage pattern once its gaps are closed, so this ceiling
            # holds for both.
            tight = self._two_stage(stock, found if kind == TWO_STAGE else [], plain=True)
            if not status[CUT_SHORT]:
                ceiling = min(ceiling, tight)
        if kind == CHECKERBOARD and bound and not self.group.rules.recut:
            tight = self._exact_grid(stock, found, tries)
            if not status[CUT_SHORT]:
                ceiling = min(ceiling, tight)
        for _ in range(tries):
            self._vary(stock, kind, found)
        found = self._within_max_sizes(stock, kind, found, tries)
        self.effort.work += COSTS.search + int(status[WORK]) / COSTS.steps_per_work
        status[WORK] = 0
        found = [pattern for pattern in found if pattern.value]
        return sorted(found, key=lambda pattern: -pattern.value), ceiling

    def _shape(
        self, stock: int, crosswise: bool, columns: Ints = _NO_COLUMNS, recut: bool = True
    ) -> Shape:
        length, width = self._sheets[stock]
        if crosswise:
            length, width = width, length
        recut = recut and self.group.rules.recut
        return Shape(self._pieces[crosswise], length, width, recut, columns)

    def _draw_recut(self) -> bool:
        """With saw time to pay for, patterns that need no recut deserve a look too."""
        return not self.mixed or self.random.random() < PARAMS.recut_chance

    def _two_stage(self, stock: int, found: list[Found], *, plain: bool) -> int:
        """Add a pattern with strips in each direction to `found`. Returns the higher ceiling."""
        ceilings = []
        recut = plain or self._draw_recut()
        for crosswise in (False, True):
            shape = self._shape(stock, crosswise, recut=recut)
            value, count, ceiling = stack_strips(self._scratch, shape, plain)
            placed = self._scratch.placed[:count].copy()
            found.append(Found(value, stock, TWO_STAGE, crosswise, placed))
            ceilings.append(ceiling)
        self.effort.work += COSTS.kernel_call
        return max(ceilings)

    def _three_stage(self, stock: int, found: list[Found], *, plain: bool) -> None:
        """Add a pattern with strips in each direction to `found`."""
        starts: list[Found] = []
        self._two_stage(stock, starts, plain=plain)
        for start in starts:
            refill = Refill(self._scratch, self._shape(stock, start.crosswise), self.random)
            value, placed = refill.improve(start.placed)
            self.effort.work += refill.work
            if value > start.value:
                found.append(Found(value, stock, THREE_STAGE, start.crosswise, placed))
            else:
                found.append(start)

    def _vary(self, stock: int, kind: str, found: list[Found]) -> None:
        """Add a randomised pattern in each direction to `found`."""
        if kind == TWO_STAGE:
            self._two_stage(stock, found, plain=False)
            return
        if kind == THREE_STAGE:
            self._three_stage(stock, found, plain=False)
            return
        for crosswise in (False, True):
            size = grid.random_columns(self._scratch, self._shape(stock, crosswise), self._start)
            recut = self._draw_recut()
            found.append(self._from_columns(stock, crosswise, self._start[:size], recut))

    def _from_columns(
        self, stock: int, crosswise: bool, columns: Ints, recut: bool = True
    ) -> Found:
        one = self._shape(stock, crosswise, np.sort(columns), recut)
        other = self._shape(stock, not crosswise, recut=recut)
        value, count, is_turned = grid.alternate(
            self._scratch, one, other, self._columns, self._kept
        )
        self.effort.work += COSTS.kernel_call
        return Found(value, stock, CHECKERBOARD, crosswise != is_turned, self._kept[:count].copy())

    def _exact_grid(self, stock: int, found: list[Found], tries: int) -> int:
        """Add ever better checkerboards with no recuts to `found`. Returns the best value."""
        scratch = self._scratch
        length, width = self._sheets[stock]
        pieces = self._pieces[False]
        wanted = scratch.quota[pieces[:, ITEM]] > 0
        inside = (pieces[:, LENGTH] <= length) & (pieces[:, WIDTH] <= width)
        pieces = pieces[wanted & inside]
        lengths, column = np.unique(pieces[:, LENGTH], return_inverse=True)
        widths, row = np.unique(pieces[:, WIDTH], return_inverse=True)
        cell = np.zeros((len(widths), len(lengths)), dtype=np.int64)
        most = np.zeros(len(lengths), dtype=np.int64)
        np.maximum.at(cell, (row, column), scratch.profit[pieces[:, ITEM]])
        np.add.at(most, column, scratch.quota[pieces[:, ITEM]])
        nodes = PARAMS.exact_nodes * max(1, tries)
        sheet = np.array([length, width, 0, nodes], dtype=np.int64)
        table = np.zeros((4, max(cell.shape)), dtype=np.int64)
        rates = (cell / lengths).max(axis=1) / widths
        for lead in np.argsort(-rates).tolist():
            value = grid.best_columns(scratch.sack, cell, lengths, most, widths, sheet, lead, table)
            if value > sheet[grid.TO_BEAT]:
                sheet[grid.TO_BEAT] = value
                columns = np.repeat(lengths, table[grid.FOUND, : len(lengths)])
                found.append(self._from_columns(stock, False, columns[: len(self._start)]))
        return int(sheet[grid.TO_BEAT])

    def _items(self, found: Found) -> Ints:
        return np.asarray(self._pieces[found.crosswise][found.placed[:, PIECE], ITEM])

    def _within_max_sizes(
        self, stock: int, kind: str, found: list[Found], tries: int
    ) -> list[Found]:
        """Search again for each pattern with too many sizes, mostly with its most valuable ones."""
        most = self.model.max_sizes
        scratch = self._scratch
        if not self.group.rules.max_sizes:
            return found
        kept = []
        quota = scratch.quota.copy()
        for each in found:
            profit = np.bincount(self._items(each), minlength=len(quota)) * scratch.profit
            if np.count_nonzero(profit) <= most:
                kept.append(each)
                continue
            noise = self.random.uniform(*PARAMS.size_noise, len(quota))
            chosen = np.argsort(-profit * noise)[:most]
            scratch.quota[:] = 0
            scratch.quota[chosen] = quota[chosen]
            self._vary(stock, kind, kept)
        rates = np.where(quota > 0, scratch.profit, 0) / self.model.weight
        for item in np.argsort(-rates)[: 1 + tries].tolist():
            scratch.quota[:] = 0
            scratch.quota[item] = quota[item]
            self._single(stock, kind, kept)
        return kept

    def _single(self, stock: int, kind: str, found: list[Found]) -> None:
        """Patterns of the one item that has a quota."""
        if kind != CHECKERBOARD:
            self._two_stage(stock, found, plain=True)
            return
        pieces = self._pieces[False]
        length, _width = self._sheets[stock]
        quota = self._scratch.quota
        for side, _across, item in pieces[quota[pieces[:, ITEM]] > 0].tolist():
            columns = np.full(min(length // side, quota[item]), side)
            found.append(self._from_columns(stock, False, columns))

    def any_pattern(
        self, stock: int, profit: Ints, quota: Ints, kind: str, tries: int
    ) -> Found | None:
        """The best pattern found. There is one whenever a piece with a quota fits."""
        found, _ceiling = self.search(stock, profit, quota, kind, tries)
        if not found and (wanted := np.flatnonzero(self.fits[stock] & (quota > 0))).size:
            self._scratch.quota[:] = 0
            self._scratch.quota[wanted[0]] = quota[wanted[0]]
            self._scratch.profit[:] = np.maximum(profit, 1)
            self._single(stock, kind, found)
        return max(found, key=lambda each: each.value, default=None)

    def row(self, found: Found) -> Ints:
        """The pattern as a row of a plan.

        In a mix, of layouts with the same pieces the quickest to saw is remembered.
        """
        counts = sorted(Counter(self._items(found).tolist()).items())
        row = blank(self.model, 1)[0]
        row[STOCK] = found.stock
        row[SIZES] = len(counts)
        row[PAIRS : PAIRS + 2 * len(counts)] = [number for pair in counts for number in pair]
        seal(self.model, row)
        code = int(row[CODE])
        if code not in self._found:
            self._found[code] = found
        elif self.mixed:
            new = self._lay_out(found)
            if new.saw_time() < self.described(code).saw_time():
                self._laid_out[code] = new
        self.effort.work += COSTS.row
        return np.asarray(row)

    def share_layouts(self, other: "PatternFinder") -> None:
        """From now on, know the layouts that `other` finds. It must be of the same model."""
        self._found = other._found

    def described(self, code: int) -> Described:
        """A row's layout, and its rip cuts, cross cuts and recuts."""
        if code not in self._laid_out:
            self._laid_out[code] = self._lay_out(self._found[code])
        return self._laid_out[code]

    def _lay_out(self, found: Found) -> Described:
        self.effort.work += COSTS.layout + COSTS.layout_piece * len(found.placed)
        return self._sawn(found.stock, found.kind, found.crosswise, found.placed.tobytes())

    def _saw(self, stock: int, kind: str, crosswise: bool, placed: bytes) -> Described:
        pieces = np.frombuffer(placed, dtype=np.int64).reshape(-1, 3)
        positions = sorted(self._positions(Found(0, stock, kind, crosswise, pieces)))
        places = tuple(turned(place) if crosswise else place for _item, place in positions)
        sheet = self.group.stocks[stock]
        rules = self.group.rules
        sawing = Sawing(Layout(kind, crosswise, places), sheet, rules)
        # Strips that all share their cross cuts make a checkerboard, which has no surcharge.
        if kind == TWO_STAGE and self.mixed and len(sawing.stacks) == 1:
            sawing = Sawing(Layout(CHECKERBOARD, crosswise, places), sheet, rules)
        if kind == THREE_STAGE and not sawing.needs_three_stages(recut=rules.recut):
            sawing = Sawing(Layout(TWO_STAGE, crosswise, places), sheet, rules)
        return Described(sawing.layout, sawing.counts())

    def _positions(self, found: Found) -> Iterator[tuple[int, Place]]:
        """Each piece's item and place.

        Wide strips and long cells go first, and empty ones are closed up.
        """
        rules = self.group.rules
        ways = self._pieces[found.crosswise][found.placed[:, PIECE]].tolist()
        strips: dict[int, list[Lying]] = defaultdict(list)
        columns: Counter[int] = Counter()
        for (strip, cell, _way), way in zip(found.placed.tolist(), ways, strict=True):
            piece = Lying(way[LENGTH] * self.step, way[WIDTH] * self.step, way[ITEM], cell)
            strips[strip].append(piece)
            columns[cell] = max(columns[cell], piece.length)
        if found.kind == THREE_STAGE:
            yield from three_stage_positions(strips.values(), rules)
            return
        starts = {}
        x = rules.trim[0]
        for cell, length in columns.most_common():
            starts[cell] = x
            x += length
        for pieces in strips.values():
            pieces.sort(reverse=True)
        y = rules.trim[0]
        for pieces in sorted(strips.values(), key=_widest_first):
            x = rules.trim[0]
            for length, width, item, cell in pieces:
                if found.kind == CHECKERBOARD:
                    x = starts[cell]
                yield item, Place(x, y, length - rules.kerf, width - rules.kerf)
                x += length
            y += max(piece.width for piece in pieces)


def _widest_first(pieces: list[Lying]) -> tuple[int, list[int]]:
    return -max(piece.width for piece in pieces), [-piece.length for piece in pieces]
