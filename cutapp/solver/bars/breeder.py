"""Builds and mutates plans of bars."""

from collections.abc import Callable

import numpy as np

from cutapp.solver.bars import guides
from cutapp.solver.bars.masters import CostMaster
from cutapp.solver.bars.rebuild import Recipe, rebuild
from cutapp.solver.bars.walk import Guide, walk
from cutapp.solver.kernel import Ints
from cutapp.solver.search.breeder import NODES_PER_WORK, Breeder, Draft
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.model import COUNT, STOCK, Model, blank
from cutapp.solver.search.ranking import CHEAPEST, SCRAP, SETUPS, Aim


class BarBreeder(Breeder):
    def __init__(
        self, model: Model, effort: Effort, random: np.random.Generator, offer: Callable[[Draft], None]
    ) -> None:
        super().__init__(model, effort, random, offer)
        first = self.finish(blank(model))
        # A walk must be long enough to touch every pattern, but a tiny job is soon exhausted.
        self.stride = min(500 + 25 * len(first.rows), 100 + 30 * int(model.least.sum()))

    def finish(self, rows: Ints, aim: Aim = CHEAPEST, capacity: int = 0) -> Draft:
        size = self._load(rows)
        while True:
            rows = self._bench.rows
            budget = capacity - int(self.model.capacity[rows[:size, STOCK]] @ rows[:size, COUNT])
            recipe = Recipe(int(aim.goal != SETUPS), budget, float(aim.goal == SCRAP), 0.0, 300)
            size = rebuild(self.model, self._bench, size, len(rows), recipe)
            if size < len(rows):
                return self._draft(size)
            size = self._load(rows)

    def mutate(self, plan: Draft, aim: Aim, guide: Guide) -> Draft:
        size = self._load(plan.rows)
        best = np.empty_like(self._bench.rows)
        size = walk(self.model, self._bench, size, aim, guide, self.stride * NODES_PER_WORK, best)
        return self._draft(self._load(best[:size]))

    def pack(self, plan: Draft) -> Draft:
        return self.mutate(plan, CHEAPEST, guides.packing(self.model, self.random))

    def new_master(self) -> CostMaster:
        return CostMaster(self.model, self.effort)
