"""The second stage: a genetic search for each goal, and the trade between bars and setups."""

from collections.abc import Iterable
from functools import cache, partial

import numpy as np

from cutapp.solver.bars import guides
from cutapp.solver.bars.breeder import BarBreeder
from cutapp.solver.bars.masters import LossMaster
from cutapp.solver.search.breeder import Draft, population_for
from cutapp.solver.search.dive import dive
from cutapp.solver.search.keeper import Keeper
from cutapp.solver.search.master import INFINITY
from cutapp.solver.search.model import COUNT, blank
from cutapp.solver.search.ranking import BARS, SCRAP, SETUPS, Aim

# Default effort for a full-sized job, in work.
LP_WORK = 35_000
ASKED_WORK = 110_000
OTHER_WORK = 35_000
FRONT_WORK = 25_000


class GoalSearch:
    def __init__(self, keeper: Keeper, breeder: BarBreeder) -> None:
        self.keeper, self.breeder, self.model, self.effort = keeper, breeder, keeper.model, breeder.effort
        self._population = cache(population_for)
        # With no threshold there is no loss, and least scrap is fewest bars.
        self.aims = [aim for aim in keeper.aims if aim.goal != SCRAP or self.model.waste]

    def run(self, goal: int, share: float, patient: bool) -> None:
        """Spend `share` of the default effort. If `patient`, go on until the time is up or nothing helps."""
        goal = goal if goal != SCRAP or self.model.waste else BARS
        size = min(1.0, 0.07 + int(self.model.least.sum()) / 220) * min(8.0, max(1.0, len(self.model.weight) / 60))
        scale, idle = share * size, 0
        for aim in self.aims:
            if aim.goal != SETUPS and self.model.waste and (goal != SETUPS or not patient):
                self._start_from_lp(aim, scale * LP_WORK)
        while self.effort.seconds_left and idle < (5 if patient else 1):
            before = self.keeper.improvements
            self._round(goal, scale)
            idle = 0 if patient and self.keeper.improvements > before else idle + 1
            scale *= 1.3

    def _round(self, goal: int, scale: float) -> None:
        for aim in sorted(self.aims, key=lambda aim: aim.goal != goal):
            work = ASKED_WORK if aim.goal == goal else OTHER_WORK / (2 if goal == SETUPS else 1)
            self._improve(aim, scale * work, self.keeper.best.values())
            self.breeder.mutate(self.keeper.best[aim.goal], aim, guides.strict(aim))
        self._trace_front(scale * FRONT_WORK * (3 if goal == SETUPS else 1))
        for aim in self.aims:
            self.breeder.mutate(self.keeper.best[aim.goal], aim, guides.strict(aim))

    def _start_from_lp(self, aim: Aim, work: float) -> None:
        """Round an LP that counts loss. With large quantities, this settles the bulk of the plan."""
        best, model = self.keeper.best[BARS], self.model
        if best.rows[:, COUNT].sum() < 10 or not self.effort.seconds_left:
            return
        master = LossMaster(model, self.effort)
        master.add(np.concatenate([plan.rows for plan in self.keeper.best.values()]))
        budget = float(best.figures.cost) if aim.goal == BARS else INFINITY
        master.require(model.least, model.most, model.limit, budget)
        master.optimise(self.effort.allow(work), lambda value, bound: False)
        for rows in dive(master, self.breeder, model.limit, lambda: budget, self.effort.allow(work / 2)):
            self._population(aim).add([self._mutate(aim, self.breeder.finish(rows, aim))])

    def _improve(self, aim: Aim, work: float, starts: Iterable[Draft]) -> None:
        going, population = self.effort.allow(work), self._population(aim)
        population.add(starts)
        cheapest = self.keeper.best[BARS]
        # Plans built from nothing bring variety, but a large one would not catch up with the LP's.
        seeding = self.effort.allow(work / 8 if aim.goal == SETUPS or len(cheapest.rows) <= 30 else 0)
        while seeding():
            setup = aim.setup_price / max(1, int(self.model.price[0]))
            more_bars = 4 * setup * self.breeder.random.random() ** 2
            capacity = self.breeder.capacity(cheapest) + int(more_bars * self.model.capacity[0])
            population.add([self._mutate(aim, self.breeder.finish(blank(self.model), aim, capacity))])
        self.breeder.breed(population, aim, partial(self._mutate, aim), going)

    def _trace_front(self, work: float) -> None:
        """Look for the cheapest plan with each smaller number of patterns, until none is found."""
        going = self.effort.allow(work)
        patterns = self.keeper.front[-1].figures.patterns
        part = work / min(8, max(2, patterns))
        while going() and patterns > 1 and self.keeper.front[0].figures.patterns <= patterns:
            patterns -= 1
            self._improve(Aim(SETUPS, 0, patterns), part, self.keeper.front)

    def _mutate(self, aim: Aim, plan: Draft) -> Draft:
        return self.breeder.mutate(plan, aim, guides.for_aim(self.model, aim, self.breeder.random))
