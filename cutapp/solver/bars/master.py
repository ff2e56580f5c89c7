"""Column generation: the linear program over patterns, kept warm in HiGHS."""

from collections.abc import Callable

import highspy
import numpy as np

from cutapp.solver.bars.knapsack import THOROUGH, Query, price
from cutapp.solver.bars.model import CODE, ENDLESS, FILL, PAIRS, SIZES, STOCK, Model, blank
from cutapp.solver.effort import Effort
from cutapp.solver.kernel import Floats, Ints
from cutapp.solver.mix import Certificate

INFINITY = highspy.kHighsInf
WORTH = 2**40  # the most valuable piece, once values are integers


class Master:
    """Minimises cost + `loss_weight` x loss, with cost in dearest bars and loss in thresholds.

    Its rows are the items, the stocks, and a cap on cost. Its first columns stand for missing pieces.
    """

    def __init__(self, model: Model, effort: Effort, loss_weight: float = 0.0) -> None:
        self.model, self.effort = model, effort
        self.items, self.stocks = len(model.weight), len(model.limit)
        self.price_unit = max(1, int(model.price.max()))
        self.prices = model.price / self.price_unit
        self.loss_rate = loss_weight / max(1, model.waste)
        self.columns = blank(model)
        self.amounts: Floats = np.zeros(0)
        self.value = self.shortage = 0.0
        self.proof: Certificate | None = None
        self._open = np.zeros(0, dtype=bool)
        self._known: set[int] = set()
        self._centre: Floats = model.weight * (self.prices / np.maximum(model.capacity, 1)).max()

        self._lp = lp = highspy.Highs()  # type: ignore[no-untyped-call]
        options: dict[str, int | str] = {
            "output_flag": False,
            "presolve": "off",
            "simplex_strategy": 0,
            "simplex_scale_strategy": 0,
        }
        for name, value in options.items():
            lp.setOptionValue(name, value)
        rows, none = self.items + self.stocks + 1, np.zeros(0, dtype=np.int32)
        lp.addRows(rows, np.zeros(rows), np.full(rows, INFINITY), 0, none, none, np.zeros(0))
        # In proportion to length, since every goal first cuts as much length as it can.
        lengths = model.weight - model.kerf
        penalty = (1 + loss_weight) * np.maximum(4, lengths * min(10 / lengths.min(), 1e4 / lengths.max()))
        each, zero = np.arange(self.items, dtype=np.int32), np.zeros(self.items)
        lp.addCols(self.items, penalty, zero, zero + INFINITY, self.items, each, each, zero + 1)
        self._lower, self._upper = np.zeros(rows), np.full(rows, INFINITY)
        self.require(model.least, model.most, model.limit)

    def require(self, need: Ints, room: Ints, spare: Ints, budget: float = INFINITY) -> None:
        """Set what is left to cut, the bars left for it, and the most that it may cost."""
        self.need, self.spare = np.maximum(need, 0), spare.copy()
        # Cost alone never gains from extras, and with no upper limits the duals stay positive.
        self.room = room.copy() if self.loss_rate else self.need
        ceiling = self.room if self.loss_rate else np.full(self.items, INFINITY)
        lower = np.concatenate([self.need, np.full(self.stocks + 1, -INFINITY)])
        limits = np.where(spare > ENDLESS // 2, INFINITY, spare)
        upper = np.concatenate([ceiling, limits, [budget / self.price_unit]])
        for row in np.flatnonzero((lower != self._lower) | (upper != self._upper)).tolist():
            self._lp.changeRowBounds(row, lower[row], upper[row])
        self._lower, self._upper = lower, upper
        items, quantities = self._pieces(self.columns)
        fits = np.all(quantities <= self.room[items], axis=1)
        changed = np.flatnonzero(fits != self._open)
        bounds = np.where(fits[changed], INFINITY, 0.0)
        self._lp.changeColsBounds(len(changed), (changed + self.items).astype(np.int32), np.zeros(len(changed)), bounds)
        self._open = fits
        self.effort.work += 60 + quantities.size / 200

    def _pieces(self, rows: Ints) -> tuple[Ints, Ints]:
        used = np.arange(self.model.max_sizes) < rows[:, SIZES, None]
        return rows[:, PAIRS::2] * used, rows[:, PAIRS + 1 :: 2] * used

    def _costs(self, rows: Ints) -> Floats:
        model, stock = self.model, rows[:, STOCK]
        if not self.loss_rate:
            return self.prices[stock]
        rest = np.maximum(0, model.capacity[stock] - model.kerf - rows[:, FILL])
        loss = np.where(rest < model.waste, rest, model.waste / 3) - model.owned[stock] * model.waste / 3
        return np.asarray(self.prices[stock] + self.loss_rate * loss)

    def add(self, rows: Ints) -> int:
        """Add the patterns that are new, and return their number."""
        fresh = {code: at for at, code in enumerate(rows[:, CODE].tolist()) if code not in self._known}
        if not fresh:
            return 0
        self._known.update(fresh)
        rows = rows[list(fresh.values())]
        items, quantities = self._pieces(rows)
        count, stock = len(rows), rows[:, STOCK]
        index = np.column_stack([items, self.items + stock, np.full(count, self.items + self.stocks)])
        entries = np.column_stack([quantities, np.ones(count), self.prices[stock] * bool(self.loss_rate)])
        kept = entries > 0
        ends = np.cumsum(kept.sum(axis=1), dtype=np.int32)
        starts = np.concatenate([np.zeros(1, dtype=np.int32), ends[:-1]])
        bounds = np.zeros(count), np.full(count, INFINITY)
        self._lp.addCols(
            count, self._costs(rows), *bounds, ends[-1], starts, index[kept].astype(np.int32), entries[kept]
        )
        self.columns = np.concatenate([self.columns, rows])
        self._open = np.concatenate([self._open, np.ones(count, dtype=bool)])
        return count

    def optimise(
        self, going: Callable[[], bool], enough: Callable[[float, float], bool], *, proving: bool = False
    ) -> bool:
        """Add columns until none helps or `enough(value, lower bound)`. Returns whether there is a solution."""
        bound = -INFINITY
        self.proof = None
        while (duals := self._solve()) is not None:
            if enough(self.value, bound) or not going():
                return True
            item_duals = duals[: self.items]
            floors = self.prices * (1 - duals[-1]) - duals[self.items : -1]
            if self.loss_rate:
                added = self._price_loss(item_duals, floors)
            else:
                # Pricing near the best duals so far tames their swings. If that finds nothing, use the true
                # ones, and if the bound is still loose, because the search was cut short, search harder.
                for smoothing, care in ((0.7, 1), (0.0, 1), (0.0, THOROUGH)):
                    if care > 1 and (not proving or self.shortage > 1e-6 or bound > self.value - 1e-4):
                        break
                    mixed = smoothing * self._centre + (1 - smoothing) * item_duals
                    rows, proof, estimate = self._price_cost(mixed, floors, care)
                    if estimate > bound:
                        bound, self._centre, self.proof = estimate, mixed, proof
                    items, quantities = self._pieces(rows)
                    gain = (item_duals[items] * quantities).sum(axis=1) - floors[rows[:, STOCK]]
                    if added := self.add(rows[gain > 1e-7]):
                        break
            if not added:
                return True
        return False

    def _solve(self) -> Floats | None:
        lp = self._lp
        lp.setOptionValue("time_limit", lp.getRunTime() + min(1e6, self.effort.seconds_left))
        lp.run()
        steps = lp.getInfoValue("simplex_iteration_count")[1]
        size = len(self.columns) + 4 * (self.items + self.stocks)
        self.effort.work += 200 + size / 2 + max(0, steps) * (3 + size / 100 + self.items**2 / 2500)
        if lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        solution = lp.getSolution()
        amounts = np.array(solution.col_value)
        self.value, self.shortage = lp.getObjectiveValue(), float(amounts[: self.items].sum())
        self.amounts = amounts[self.items :]
        return np.array(solution.row_dual)

    def _query(
        self, values: Floats, space: Ints, floors: Floats, flush: float = 0.0, care: int = 1
    ) -> tuple[Ints, Ints, Ints]:
        """The patterns worth more than their floors, the integer values used, and each stock's ceiling."""
        values = np.where(self.room > 0, np.maximum(values, 0), 0)
        scale = WORTH / max(float(values.max()), 1e-9)
        worth = (values * scale).astype(np.int64)
        limits = np.clip(floors * scale, -(2**61), 2**61).astype(np.int64)
        query = Query(worth, self.room, space, limits, int(flush * scale), care)
        priced = price(self.model, query, 10 + self.items // 3, int(min(1e-8 * scale, WORTH)))
        self.effort.work += priced.work
        return priced.rows, worth, priced.ceiling

    def _price_cost(self, duals: Floats, floors: Floats, care: int) -> tuple[Ints, Certificate, float]:
        rows, worth, ceiling = self._query(duals, self.model.capacity, floors, care=care)
        proof = Certificate(tuple(ceiling.tolist()), int(worth @ self.need))
        # The fractional cost of the proof, in floats: it only steers the search.
        order = np.argsort(self.prices / np.maximum(ceiling, 1e-9), kind="stable")
        holds = ceiling[order].astype(float)
        supply = np.minimum(holds * self.spare[order], proof.needed)
        taken = np.clip(proof.needed - (np.cumsum(supply) - supply), 0, supply)
        lacking = max(0.0, 1 - supply.sum() / max(1, proof.needed) - 1e-9)
        return rows, proof, float(self.prices[order] @ (taken / np.maximum(holds, 1))) + 1e12 * lacking

    def _price_loss(self, duals: Floats, floors: Floats) -> int:
        """Scrap falls as a bar fills, while an offcut has one fixed loss: a knapsack for each."""
        model, rate = self.model, self.loss_rate
        floors = floors - rate * model.owned * model.waste / 3
        usable = model.capacity - model.kerf
        tight = self._query(duals + rate * model.weight, model.capacity, floors + rate * usable, rate)[0]
        kept = self._query(duals, usable - model.waste, floors + rate * model.waste / 3)[0]
        return self.add(np.concatenate([tight, kept]))
