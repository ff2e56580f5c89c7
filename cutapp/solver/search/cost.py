"""The first stage: the lowest cost, and the proof that it is the lowest."""

import itertools
import math

import numpy as np

from cutapp.solver.kernel import Ints
from cutapp.solver.search.breeder import Breeder, Draft, population_for
from cutapp.solver.search.dive import dive
from cutapp.solver.search.effort import Going
from cutapp.solver.search.keeper import Keeper
from cutapp.solver.search.master import INFINITY, Master
from cutapp.solver.search.ranking import BARS, CHEAPEST

# Default effort, in work.
BOUND_WORK = 4_000_000
SEARCH_WORK = 450_000


class CostSearch:
    def __init__(self, keeper: Keeper, breeder: Breeder) -> None:
        self.keeper, self.breeder, self.model, self.effort = keeper, breeder, keeper.model, breeder.effort
        self.population = population_for(CHEAPEST)

    def run(self, share: float, patient: bool, reserve: float = 0.1) -> None:
        """Search until the cost is proven or `share` of the default effort is spent, or if `patient`, the time."""
        keeper, effort = self.keeper, self.effort
        # The goals still need a share of the time afterwards.
        reserve *= min(effort.seconds_left, 10.0)

        def open_ended() -> bool:
            return not keeper.proven and effort.seconds_left > reserve

        # Most jobs reach the simple bound this way, and need no LP at all.
        going = effort.allow(2 * self.breeder.stride, open_ended)
        while going():
            self._pack(keeper.best[BARS])
        if not open_ended():
            return
        master = self.breeder.new_master()
        master.add(np.concatenate([plan.rows for plan in keeper.best.values()]))
        self._prove(master, self.model.limit, effort.allow(math.inf if patient else share * BOUND_WORK, open_ended))

        root_work, size = effort.work, min(1.0, 0.05 + int(self.model.least.sum()) / 60)
        work = max(share * size * SEARCH_WORK, root_work / 2)
        going = effort.allow(work if not patient else math.inf if size == 1 else 30 * work, open_ended)
        for attempt in itertools.takewhile(lambda _: going(), itertools.count()):
            start = effort.work
            limits = self.model.limit if attempt % 2 else self._choose_mix(master, going)
            self._dive(master, limits, min(attempt, 3), effort.allow(6 * root_work + 50_000 * (attempt + 1), going))
            self.population.add([keeper.best[BARS]])
            breeding = effort.allow(max(5 * self.breeder.stride, (effort.work - start) / 2), going)
            self.breeder.breed(self.population, CHEAPEST, self._pack, breeding)

    def _prove(self, master: Master, limits: Ints, going: Going) -> None:
        """Solve the LP for the whole order from at most `limits` bars, and keep the proof that it gives."""
        keeper = self.keeper
        master.require(self.model.least, self.model.most, limits)
        prices = set(keeper.scale.prices) - {0}
        best = keeper.best[BARS]
        # The LP counts cost in dearest bars. A bound above this leaves no room for a cheaper plan.
        settled = math.inf if best.figures.missing else (keeper.cost(best) - 1) / max(prices, default=1) + 1e-6

        def enough(value: float, bound: float) -> bool:
            whole_bars = len(prices) == 1 and value - bound < 0.02 and math.ceil(bound - 1e-6) >= value
            return whole_bars or (limits is self.model.limit and bound > settled)

        master.optimise(going, enough, proving=limits is self.model.limit)
        keeper.prove(master.proof)

    def _choose_mix(self, master: Master, going: Going) -> Ints:
        """With several bars on offer, look for the cheapest choice of them that the LP cannot rule out."""
        for _ in range(12 if np.count_nonzero(self.model.price) > 1 else 0):
            mix = self.keeper.mix
            if not mix or not mix.counts or not going():
                break
            self._prove(master, np.array(mix.counts), going)
            if self.keeper.mix == mix:
                return np.array(mix.counts)
        return self.model.limit

    def _dive(self, master: Master, limits: Ints, detours: int, going: Going) -> None:
        step = int(self.model.price.max()) / (max(self.keeper.scale.prices) or 1)

        def target() -> float:
            best = self.keeper.best[BARS].figures
            return INFINITY if best.missing else best.cost - step

        for rows in dive(master, self.breeder, limits, target, going, detours):
            self.population.add([self._pack(self.breeder.finish(rows))])

    def _pack(self, plan: Draft) -> Draft:
        if self.keeper.proven:
            return plan
        return self.breeder.pack(plan)
