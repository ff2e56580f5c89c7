"""Column generation: the restricted master problem over patterns, kept warm in HiGHS.

Gilmore and Gomory (1961), "A linear programming approach to the cutting-stock problem". The duals
are smoothed as in Wentges (1997), "Weighted Dantzig-Wolfe decomposition for linear mixed-integer
programming".
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import highspy
import numpy as np

from cutapp.solver.kernel import Floats, Ints
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.lp import new_lp
from cutapp.solver.search.mix import Certificate
from cutapp.solver.search.model import CODE, ENDLESS, STOCK, Model, blank, contents

INFINITY = highspy.kHighsInf
EPSILON = 1e-6  # the LP's values are trusted no closer than this
TOP_PROFIT = 2**40  # the largest profit of a piece, once the duals are scaled to integers


@dataclass(frozen=True)
class MasterParams:
    smoothing: float = 0.7  # the weight of the stability centre in the duals that are priced
    thorough_care: int = 12  # multiplies the effort of the last pricing call of a proof
    loose_gap: float = 1e-4  # that call is made only if the bound is this far below the value
    least_gain: float = 1e-7  # a column enters if its reduced cost is this far below zero
    # The cost of an artificial column, in dearest columns:
    shortest_penalty: int = 10  # for the shortest piece, and the others in proportion
    most_penalty: float = 1e4  # unless that takes the longest over this
    least_penalty: int = 4  # and never less than this


PARAMS = MasterParams()


def _solve_work(items: int, stocks: int, columns: int, iterations: float) -> float:
    """What one solve of the LP costs, in units of work."""
    size = columns + 4 * (items + stocks)
    per_iteration = 3 + size / 100 + items**2 / 2500
    return 200 + size / 2 + iterations * per_iteration


def _require_work(entries: int) -> float:
    """What a change of the LP's bounds costs, in units of work."""
    return 60 + entries / 200


class Master(ABC):
    """Minimises cost. A subclass solves the pricing problem, and may add to a column's cost.

    The rows are the items, the stocks, and a cap on cost. The first columns are artificial: they
    stand for missing pieces.
    """

    # Whether pieces are held to their quantities from above too, and plans to a budget.
    exact = False

    def __init__(self, model: Model, effort: Effort, dearest: float = 1.0) -> None:
        """`dearest` is the most that a column can cost, counted in the dearest stock."""
        self.model = model
        self.effort = effort
        self.items = len(model.weight)
        self.stocks = len(model.limit)
        self.price_unit = max(1, int(model.price.max()))
        self.prices = model.price / self.price_unit
        self.columns = blank(model)
        self.amounts: Floats = np.zeros(0)
        self.value = self.shortage = 0.0
        self.proof: Certificate | None = None
        self.profit: Ints = np.zeros(0, dtype=np.int64)  # of each item, in that proof
        self._open = np.zeros(0, dtype=bool)
        self._known: set[int] = set()
        # The stability centre: the duals that gave the best bound so far.
        self._centre: Floats = model.weight * (self.prices / np.maximum(model.capacity, 1)).max()

        self._lp = lp = new_lp(simplex_strategy=0, simplex_scale_strategy=0)
        rows = self.items + self.stocks + 1
        none = np.zeros(0, dtype=np.int32)
        lp.addRows(rows, np.zeros(rows), np.full(rows, INFINITY), 0, none, none, np.zeros(0))
        # In proportion to length, since every goal first cuts as much length as it can.
        lengths = model.length
        rate = min(PARAMS.shortest_penalty / lengths.min(), PARAMS.most_penalty / lengths.max())
        penalty = dearest * np.maximum(PARAMS.least_penalty, lengths * rate)
        each = np.arange(self.items, dtype=np.int32)
        zero = np.zeros(self.items)
        lp.addCols(self.items, penalty, zero, zero + INFINITY, self.items, each, each, zero + 1)
        self._lower = np.zeros(rows)
        self._upper = np.full(rows, INFINITY)
        self.require(model.least, model.most, model.limit)

    def require(self, demand: Ints, quota: Ints, supply: Ints, budget: float = INFINITY) -> None:
        """Set what is left to cut, the bars left for it, and the most that it may cost."""
        self.demand = np.maximum(demand, 0)
        self.supply = supply.copy()
        # Cost alone never gains from extras, and with no upper limits the duals stay positive.
        self.quota = self.demand
        ceiling: Ints | Floats = np.full(self.items, INFINITY)
        if self.exact:
            self.quota = quota.copy()
            ceiling = self.quota
        lower = np.concatenate([self.demand, np.full(self.stocks + 1, -INFINITY)])
        limits = np.where(supply > ENDLESS // 2, INFINITY, supply)
        upper = np.concatenate([ceiling, limits, [budget / self.price_unit]])
        for row in np.flatnonzero((lower != self._lower) | (upper != self._upper)).tolist():
            self._lp.changeRowBounds(row, lower[row], upper[row])
        self._lower = lower
        self._upper = upper
        # A column that cuts more than the quota is fixed at zero.
        items, quantities = contents(self.columns)
        fits = np.all(quantities <= self.quota[items], axis=1)
        changed = np.flatnonzero(fits != self._open)
        bounds = np.where(fits[changed], INFINITY, 0.0)
        self._lp.changeColsBounds(
            len(changed), (changed + self.items).astype(np.int32), np.zeros(len(changed)), bounds
        )
        self._open = fits
        self.effort.work += _require_work(quantities.size)

    def costs(self, rows: Ints) -> Floats:
        return self.prices[rows[:, STOCK]]

    @abstractmethod
    def search(self, profit: Ints, floors: Ints, scale: float, care: int) -> tuple[Ints, Ints]:
        """Solve the pricing problem.

        Returns patterns within `quota` whose profit is above their stock's floor, and for each
        stock an upper bound on any pattern's profit. Profits and floors are `scale` times the LP's
        values. `care` multiplies the effort.
        """

    def candidates(self, counts: Ints, may_continue: Callable[[], bool]) -> Ints | None:
        """Every pattern that a plan from `counts` bars could use, where they can be listed."""
        return None

    def add(self, rows: Ints) -> int:
        """Add the patterns that are new, and return their number."""
        fresh = {
            code: at for at, code in enumerate(rows[:, CODE].tolist()) if code not in self._known
        }
        if not fresh:
            return 0
        self._known.update(fresh)
        rows = rows[list(fresh.values())]
        items, quantities = contents(rows)
        count = len(rows)
        stock = rows[:, STOCK]
        index = np.column_stack(
            [items, self.items + stock, np.full(count, self.items + self.stocks)]
        )
        against_budget = self.prices[stock] if self.exact else np.zeros(count)
        entries = np.column_stack([quantities, np.ones(count), against_budget])
        kept = entries > 0
        ends = np.cumsum(kept.sum(axis=1), dtype=np.int32)
        starts = np.concatenate([np.zeros(1, dtype=np.int32), ends[:-1]])
        bounds = np.zeros(count), np.full(count, INFINITY)
        self._lp.addCols(
            count,
            self.costs(rows),
            *bounds,
            ends[-1],
            starts,
            index[kept].astype(np.int32),
            entries[kept],
        )
        self.columns = np.concatenate([self.columns, rows])
        self._open = np.concatenate([self._open, np.ones(count, dtype=bool)])
        return count

    def optimise(
        self,
        may_continue: Callable[[], bool],
        enough: Callable[[float, float], bool],
        *,
        proving: bool = False,
    ) -> bool:
        """Add columns until none helps or `enough(value, lower bound)`.

        Returns whether the LP has a solution.
        """
        self._bound = -INFINITY
        self.proof = None
        while (duals := self._solve()) is not None:
            if enough(self.value, self._bound) or not may_continue():
                return True
            floors = self.prices * (1 - duals[-1]) - duals[self.items : -1]
            if not self.extend(duals[: self.items], floors, proving):
                return True
        return False

    def extend(self, duals: Floats, floors: Floats, proving: bool) -> int:
        """One round of pricing. Returns the number of columns added.

        It prices at smoothed duals, then after a mis-pricing at the true ones, and then with more
        care if a proof's bound is still loose.
        """
        if added := self._price_smoothed(duals, floors, PARAMS.smoothing, care=1):
            return added
        if added := self._price_smoothed(duals, floors, 0.0, care=1):
            return added
        tight = self._bound > self.value - PARAMS.loose_gap
        if not proving or tight or self.shortage > EPSILON:
            return 0
        return self._price_smoothed(duals, floors, 0.0, PARAMS.thorough_care)

    def _price_smoothed(self, duals: Floats, floors: Floats, smoothing: float, care: int) -> int:
        smoothed = smoothing * self._centre + (1 - smoothing) * duals
        profit, limits, scale = self.in_integers(smoothed, floors)
        rows, ceiling = self.search(profit, limits, scale, care)

        proof = Certificate(tuple(ceiling.tolist()), int(profit @ self.demand))
        estimate = self._estimate(proof)
        if estimate > self._bound:
            self._bound = estimate
            self._centre = smoothed
            self.proof = proof
            self.profit = profit

        items, quantities = contents(rows)
        stock = rows[:, STOCK]
        charged = floors[stock] + self.costs(rows) - self.prices[stock]
        reduced_cost = charged - (duals[items] * quantities).sum(axis=1)
        return self.add(rows[reduced_cost < -PARAMS.least_gain])

    def _solve(self) -> Floats | None:
        lp = self._lp
        lp.setOptionValue("time_limit", lp.getRunTime() + min(1e6, self.effort.seconds_left))
        lp.run()
        iterations = max(0, lp.getInfoValue("simplex_iteration_count")[1])
        self.effort.work += _solve_work(self.items, self.stocks, len(self.columns), iterations)
        if lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = lp.getSolution()
        amounts = np.array(solution.col_value)
        self.value = lp.getObjectiveValue()
        self.shortage = float(amounts[: self.items].sum())
        self.amounts = amounts[self.items :]
        return np.array(solution.row_dual)

    def in_integers(self, values: Floats, floors: Floats) -> tuple[Ints, Ints, float]:
        """The values and floors, and the scale by which they were multiplied."""
        values = np.where(self.quota > 0, np.maximum(values, 0), 0)
        scale = TOP_PROFIT / max(float(values.max()), 1e-9)
        return (
            (values * scale).astype(np.int64),
            np.clip(floors * scale, -(2**61), 2**61).astype(np.int64),
            scale,
        )

    def _estimate(self, proof: Certificate) -> float:
        """The fractional cost of a proof, in floats: it only steers the search."""
        ceiling = np.array(proof.holds, dtype=float)
        order = np.argsort(self.prices / np.maximum(ceiling, 1e-9), kind="stable")
        supply = np.minimum(ceiling[order] * self.supply[order], proof.needed)
        taken = np.clip(proof.needed - (np.cumsum(supply) - supply), 0, supply)
        lacking = max(0.0, 1 - supply.sum() / max(1, proof.needed) - 1e-9)
        bars = taken / np.maximum(ceiling[order], 1)
        return float(self.prices[order] @ bars) + 1e12 * lacking
