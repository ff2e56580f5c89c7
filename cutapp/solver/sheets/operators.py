"""Builds and mutates plans of sheets, and prices their patterns for the LP."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cutapp.order.model import CHECKERBOARD, TWO_STAGE
from cutapp.solver.kernel import Floats, Ints
from cutapp.solver.search.master import Master
from cutapp.solver.search.model import CODE, COUNT, FILL, STOCK, blank, contents
from cutapp.solver.search.operators import Operators, Solution
from cutapp.solver.search.ranking import CHEAPEST, SETUPS, Objective
from cutapp.solver.search.workspace import keep_row
from cutapp.solver.sheets.pricing import PatternFinder

CHARGE_DIGITS = 9  # charges that agree this far are equal
_TOP_PROFIT = 2**30


@dataclass(frozen=True)
class MasterParams:
    two_stage_tries: int = 2  # randomised searches in a round of pricing
    checkerboard_tries: int = 6  # the same, for checkerboards
    columns: int = 12  # the most that a round adds for one stock and kind
    most_cuts: int = 50  # assumed of a sheet, to make a missing piece dearer than any pattern


@dataclass(frozen=True)
class RecreateParams:
    """A pair is a range to draw from."""

    two_stage_tries: int = 1  # randomised searches for each pattern
    checkerboard_tries: int = 4  # the same, for checkerboards
    stocks_tried: int = 4  # for each pattern
    area_power: tuple[float, float] = (1, 1.4)  # a piece's profit is its area to this power
    profit_noise: float = 0.15  # the largest deviation of a profit's logarithm
    rate_noise: tuple[float, float] = (1, 1.05)  # multiplies a pattern's value for its cost
    least_cost: float = 1e-3  # added to each cost, so that free offcuts compare by value
    repeat_fill: tuple[float, float] = (0.8, 0.97)  # how full a repeated pattern must be
    repeat_decay: tuple[float, float] = (0.4, 0.8)  # multiplies the repeats after a failure
    pattern_work: int = 60  # counted for each pattern added


@dataclass(frozen=True)
class RuinParams:
    steps: int = 4  # of ruin and recreate, in one mutation
    work: int = 5000  # of one mutation, roughly
    most_others: int = 3  # sheets taken out at random, beside the nearly empty one
    most_noise: float = 2  # the highest power of the noise in choosing that one


MASTER = MasterParams()
RECREATE = RecreateParams()
RUIN = RuinParams()


class SawTime(NamedTuple):
    """What saw time costs, in `Ref` sheets: a two-stage sheet, and a rip, cross cut and recut."""

    surcharge: float = 0.0
    cuts: tuple[float, ...] = (0.0, 0.0, 0.0)

    def of(self, finder: PatternFinder, rows: Ints) -> Floats:
        """The charge for one sheet of each row."""
        if self == SawTime():
            return np.zeros(len(rows))
        charges = []
        for code in rows[:, CODE].tolist():
            layout, cuts = finder.described(code)
            surcharge = self.surcharge if layout.kind == TWO_STAGE else 0.0
            charges.append(surcharge + np.dot(self.cuts, cuts))
        return np.array(charges)


class SheetMaster(Master):
    """Column generation for sheets (Gilmore and Gomory, 1965), with saw time in a column's cost."""

    def __init__(self, finder: PatternFinder, kinds: Sequence[str], saw: SawTime) -> None:
        dearest = 1 + saw.surcharge + MASTER.most_cuts * max(saw.cuts)
        super().__init__(finder.model, finder.effort, dearest=dearest)
        self.finder = finder
        self.kinds = kinds
        self.saw = saw

    def costs(self, rows: Ints) -> Floats:
        saw_time = self.prices[0] * self.saw.of(self.finder, rows)
        return np.asarray(self.prices[rows[:, STOCK]] + saw_time)

    def search(self, profit: Ints, floors: Ints, scale: float, care: int) -> tuple[Ints, Ints]:
        rows = [blank(self.model)]
        ceilings = np.zeros(self.stocks, dtype=np.int64)
        for stock in range(self.stocks):
            for kind in self.kinds:
                tries = care * self._tries(stock, kind)
                found, ceiling = self.finder.search(
                    stock, profit, self.quota, kind, tries, bound=True
                )
                ceilings[stock] = max(ceilings[stock], ceiling)
                for pattern in found[: MASTER.columns]:
                    if pattern.value > floors[stock]:
                        rows.append(self.finder.row(pattern)[None])
        return np.concatenate(rows), ceilings

    def _tries(self, stock: int, kind: str) -> int:
        if not self.supply[stock] or not self.effort.seconds_left:
            return 0
        return MASTER.checkerboard_tries if kind == CHECKERBOARD else MASTER.two_stage_tries


class SheetOperators(Operators):
    stride = RUIN.work

    def __init__(
        self,
        finder: PatternFinder,
        offer: Callable[[Solution], None],
        kinds: Sequence[str],
        saw: SawTime,
    ) -> None:
        super().__init__(finder.model, finder.effort, finder.random, offer)
        self.finder = finder
        self.kinds = kinds
        self.saw = saw

    def new_master(self) -> SheetMaster:
        return SheetMaster(self.finder, self.kinds, self.saw)

    def charge(self, plan: Solution) -> float:
        """The plan's sheets and saw time, in `Ref` sheets."""
        sheets = plan.evaluation.cost / max(1, int(self.model.price[0]))
        return float(sheets + self.saw.of(self.finder, plan.rows) @ plan.rows[:, COUNT])

    def _draw_profits(self) -> Ints:
        """Area, with a varying bias to the large pieces, which are the hard ones to place."""
        area = self.model.weight / self.model.weight.max()
        deviation = RECREATE.profit_noise * self.random.random() ** 2
        noise = self.random.normal(0, deviation, len(area))
        power = self.random.uniform(*RECREATE.area_power)
        profit = _TOP_PROFIT * area**power * np.exp(noise)
        return np.asarray(np.maximum(1, profit), dtype=np.int64)

    def _tries(self, kind: str) -> int:
        if not self.effort.seconds_left:
            return 0
        return RECREATE.checkerboard_tries if kind == CHECKERBOARD else RECREATE.two_stage_tries

    def _next_row(self, profit: Ints, demand: Ints, supply: Ints) -> Ints | None:
        """The pattern that gives most for its cost, from a few of the stocks that are left."""
        model = self.model
        best = None
        best_rate = -1.0
        holds_a_piece = self.finder.fits[:, demand > 0].any(axis=1)
        stocks = np.flatnonzero((supply > 0) & holds_a_piece)
        if len(stocks) > RECREATE.stocks_tried:
            stocks = self.random.choice(stocks, RECREATE.stocks_tried, replace=False)
        for stock in stocks.tolist():
            for kind in self.kinds:
                found = self.finder.any_pattern(stock, profit, demand, kind, self._tries(kind))
                if not found:
                    continue
                row = self.finder.row(found)
                sheet_cost = model.price[stock] / max(1, model.price[0])
                cost = sheet_cost + self.saw.of(self.finder, row[None])[0]
                noise = self.random.uniform(*RECREATE.rate_noise)
                rate = found.value / (cost + RECREATE.least_cost) * noise
                if rate > best_rate:
                    best = row
                    best_rate = rate
        return best

    def finish(self, rows: Ints, objective: Objective = CHEAPEST, capacity: int = 0) -> Solution:
        """The sequential heuristic (Haessler and Sweeney, 1991): find a pattern, cut it as often
        as the demand allows, and go on with the rest.
        """
        size = self._load(rows)
        profit = self._draw_profits()
        while True:
            if size + 1 >= len(self._workspace.rows):
                size = self._load(self._workspace.rows[:size])
            demand = np.maximum(self._workspace.demand, 0)
            supply = self._workspace.supply
            row = None
            if objective.goal == SETUPS:
                row = self._repeating_row(profit, demand, supply)
            if row is None:
                row = self._next_row(profit, demand, supply)
            if row is None:
                return self._solution(size)
            (items,), (quantities,) = contents(row[None])
            cut = quantities > 0
            repeats = (demand[items[cut]] // quantities[cut]).min()
            count = min(supply[row[STOCK]], repeats)
            self._workspace.rows[size] = row
            size = keep_row(self._workspace, size, int(count))
            self.effort.work += RECREATE.pattern_work

    def _repeating_row(self, profit: Ints, demand: Ints, supply: Ints) -> Ints | None:
        """A well-filled pattern that can be cut many times over."""
        repeats = int(self.model.weight @ demand / self.model.capacity.max())
        while repeats > 1 and self.effort.seconds_left:
            row = self._next_row(profit, demand // repeats, supply)
            if row is not None:
                least_fill = self.random.uniform(*RECREATE.repeat_fill)
                if row[FILL] > least_fill * self.model.capacity[row[STOCK]]:
                    return row
            repeats = int(repeats * self.random.uniform(*RECREATE.repeat_decay))
        return None

    def standing(self, plan: Solution) -> tuple[int, float, float]:
        """Lower is better."""
        charge = round(self.charge(plan), CHARGE_DIGITS)
        return plan.evaluation.missing, charge, plan.evaluation.spread

    def pack(self, plan: Solution) -> Solution:
        """Ruin and recreate (Schrimpf and others, 2000), accepting any plan that is no worse."""
        if not len(plan.rows):
            return plan
        for _ in range(RUIN.steps):
            recreated = self.finish(self._ruin(plan))
            plan = min(recreated, plan, key=self.standing)
        return plan

    def _ruin(self, plan: Solution) -> Ints:
        """The plan's rows, less a nearly empty sheet and a few others."""
        rows = plan.rows.copy()
        unused = self.model.capacity[rows[:, STOCK]] - rows[:, FILL] + 1.0
        noise = self.random.exponential(size=len(rows))
        power = self.random.uniform(0, RUIN.most_noise)
        emptiest = int((unused * noise**power).argmax())
        wanted = int(self.random.integers(1, RUIN.most_others + 1))
        others = self.random.choice(len(rows), min(len(rows), wanted), replace=False)
        for at in [emptiest, *others.tolist()]:
            rows[at, COUNT] = max(0, rows[at, COUNT] - 1)
        return rows
