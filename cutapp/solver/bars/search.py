"""The order of work for one profile: first the lowest cost and its proof, then each goal in turn."""

import math
from collections.abc import Callable, Iterable

import numpy as np

from cutapp.solver.bars import guides
from cutapp.solver.bars.breeder import Breeder, Draft
from cutapp.solver.bars.dive import dive
from cutapp.solver.bars.keeper import Keeper
from cutapp.solver.bars.master import INFINITY, Master
from cutapp.solver.bars.model import COUNT, blank
from cutapp.solver.bars.ranking import BARS, SCRAP, SETUPS, Aim, rank
from cutapp.solver.bars.walk import Guide
from cutapp.solver.effort import Effort
from cutapp.solver.genetic import Population, evolve
from cutapp.solver.kernel import Ints

Going = Callable[[], bool]

# Default effort, in work.
BOUND_WORK = 4_000_000
COST_WORK = 500_000
LOSS_LP_WORK = 40_000
ASKED_WORK = 130_000
OTHER_WORK = 50_000
FRONT_WORK = 40_000


class Search:
    def __init__(self, keeper: Keeper, effort: Effort, random: np.random.Generator) -> None:
        self.keeper, self.effort, self.random, self.model = keeper, effort, random, keeper.model
        self.breeder = Breeder(self.model, effort, random)
        self.master: Master | None = None
        self.populations: dict[Aim, Population[Draft]] = {}
        first = keeper.offer(self.breeder.finish(blank(self.model)))
        pieces = int(self.model.least.sum())
        # A walk must be long enough to touch every pattern, and a tiny job is soon exhausted.
        self.stride = min(300 + 25 * len(first.rows), 40 * pieces + 100)
        self.size = min(1.0, pieces / 30 + 0.1) * max(1.0, len(self.model.weight) / 60)

    def run(self, goal: int, share: float, patient: bool) -> None:
        """Spend `share` of the default effort. If `patient`, go on until the deadline or until nothing helps."""
        self._lower_cost(share * min(1.0, self.size**2), patient)
        work, idle = share * self.size, 0
        while self.effort.seconds_left and idle < 3:
            before = self.keeper.improvements
            self._round(goal, work)
            idle = 3 if not patient else 0 if self.keeper.improvements > before else idle + 1
            work *= 1.5

    def _round(self, goal: int, work: float) -> None:
        aims = [aim for aim in self.keeper.aims if aim.goal != SCRAP or self.model.waste]
        goal = goal if goal != SCRAP or self.model.waste else BARS
        for aim in sorted(aims, key=lambda aim: aim.goal != goal):
            if aim not in self.populations and aim.goal != SETUPS and self.model.waste:
                self._start_from_lp(aim, self.effort.allow(work * LOSS_LP_WORK))
            amount = ASKED_WORK if aim.goal == goal else OTHER_WORK / (3 if goal == SETUPS else 1)
            self._improve(aim, work * amount * (1.5 if aim.goal == goal == SETUPS else 1))
        self._trace_front(work * FRONT_WORK * (4 if goal == SETUPS else 1))
        for aim in aims:
            self._mutate(self.keeper.best[aim.goal], aim, guides.strict(aim), 2 * self.stride)

    # Cost

    def _lower_cost(self, share: float, patient: bool) -> None:
        keeper, seconds = self.keeper, 0.9 * self.effort.seconds_left

        def unproven(going: Going) -> Going:
            return lambda: going() and not keeper.proven

        early = unproven(self.effort.allow(2 * self.stride))
        while early():
            self._pack(keeper.best[BARS])
        overall = self.effort.allow(math.inf, seconds)
        if keeper.proven or not overall():
            return
        self._prove(self.model.limit, self.effort.allow(math.inf if patient else share * BOUND_WORK, seconds))
        spent = self.effort.work
        allowed = math.inf if patient and self.size > 0.9 else max(share * COST_WORK, spent / 2) * (20 if patient else 1)
        budget = self.effort.allow(allowed)
        going = unproven(lambda: budget() and overall())
        detours = 0
        while going():
            start = self.effort.work
            limits = self._choose_mix(going) if detours % 2 else self.model.limit
            part = self.effort.allow(math.inf if not detours else 6 * spent + 50_000 * detours)
            self._dive_for_cost(limits, detours, lambda part=part: going() and part())  # type: ignore[misc]
            part = self.effort.allow(max(5 * self.stride, (self.effort.work - start) / 2))
            self._evolve(Aim(BARS), self._pack, lambda part=part: going() and part())  # type: ignore[misc]
            detours += 1
        self.populations.clear()

    def _prove(self, limits: Ints, going: Going) -> None:
        """Solve the LP for the whole order from at most `limits` bars, and keep the proof that it gives."""
        model, keeper = self.model, self.keeper
        if self.master is None:
            self.master = Master(model, self.effort)
            self.master.add(np.concatenate([plan.rows for plan in keeper.by_patterns.values()]))
        self.master.require(model.least, model.most, limits)
        step = max(keeper.scale.prices) or 1
        single = len(set(keeper.scale.prices) - {0}) == 1

        def enough(value: float, bound: float) -> bool:
            best = keeper.best[BARS]
            if not best.figures.missing and limits is model.limit and bound * step > keeper.cost(best) - 1 + 1e-6:
                return True
            return single and value - bound < 0.02 and math.ceil(bound - 1e-6) >= value

        self.master.optimise(going, enough)
        keeper.prove(self.master.proof)

    def _choose_mix(self, going: Going) -> Ints:
        """With several bars to choose from, look for the cheapest choice that the LP cannot rule out."""
        if np.count_nonzero(self.model.price) > 1:
            for _ in range(12):
                mix = self.keeper.mix
                if not mix or not mix.counts or not going():
                    break
                self._prove(np.array(mix.counts), going)
                if self.keeper.mix == mix:
                    return np.array(mix.counts)
        return self.model.limit

    def _dive_for_cost(self, limits: Ints, detours: int, going: Going) -> None:
        assert self.master
        step = self.model.price.max() / (max(self.keeper.scale.prices) or 1)

        def target() -> float:
            best = self.keeper.best[BARS].figures
            return INFINITY if best.missing else float(best.cost - step)

        for rows in dive(self.master, self.breeder, limits, target, going, min(detours, 3)):
            self._population(Aim(BARS)).add([self._pack(self.breeder.finish(rows))])

    def _pack(self, plan: Draft) -> Draft:
        self.keeper.offer(plan)
        if self.keeper.proven:
            return plan
        return self._mutate(plan, Aim(BARS), guides.packing(self.model, self.random), self.stride)

    # Goals

    def _start_from_lp(self, aim: Aim, going: Going) -> None:
        """Round an LP that counts loss. With large quantities, this settles the bulk of the plan."""
        best, population = self.keeper.best[BARS], self._population(aim)
        if best.rows[:, COUNT].sum() < 10 or not going():
            return
        master = Master(self.model, self.effort, loss_weight=100.0)
        master.add(np.concatenate([plan.rows for plan in self.keeper.best.values()]))
        budget = float(best.figures.cost) if aim.goal == BARS else INFINITY
        master.require(self.model.least, self.model.most, self.model.limit, budget)
        master.optimise(going, lambda value, bound: False)
        for rows in dive(master, self.breeder, self.model.limit, lambda: budget, self.effort.allow(LOSS_LP_WORK)):
            plan = self.breeder.finish(rows, keep=float(aim.goal == SCRAP))
            population.add([self._mutate_for(aim)(plan)])

    def _improve(self, aim: Aim, work: float, starts: Iterable[Draft] = ()) -> None:
        going, mutate = self.effort.allow(work), self._mutate_for(aim)
        population = self._population(aim)
        population.add([*starts, *self.keeper.best.values()])
        fresh = self.effort.allow(work / 8)
        while fresh():
            capacity = None
            if aim.goal == SETUPS:
                more = self.random.random() ** 2 * 4 * aim.setup_price / max(1, self.model.price[0])
                capacity = self.breeder.capacity(self.keeper.best[BARS]) + int(min(more, 1e4) * self.model.capacity[0])
            elif len(self.keeper.best[BARS].rows) > 30:
                break
            population.add([mutate(self.breeder.finish(blank(self.model), keep=aim.goal / 2, capacity=capacity))])
        self._evolve(aim, mutate, going)

    def _trace_front(self, work: float) -> None:
        """Look for the cheapest plan with each smaller number of patterns."""
        going = self.effort.allow(work)
        patterns = self.keeper.front()[-1].figures.patterns
        part, failures = work / min(8, max(2, patterns)), 0
        while patterns > 1 and failures < 1 and going():
            patterns -= 1
            front = self.keeper.front()
            self._improve(Aim(SETUPS, 0, patterns), part, front)
            failures += self.keeper.front()[0].figures.patterns > patterns

    def _population(self, aim: Aim) -> Population[Draft]:
        if aim not in self.populations:
            self.populations[aim] = Population(lambda plan: rank(aim, plan.figures), Draft.identity)
            self.populations[aim].add(self.keeper.best.values())
        return self.populations[aim]

    def _evolve(self, aim: Aim, mutate: Callable[[Draft], Draft], going: Going) -> None:
        def cross(mother: Draft, father: Draft) -> Draft:
            return self.breeder.cross(mother, father, aim, keep=float(aim.goal == SCRAP))

        evolve(self._population(aim), cross, mutate, self.random, going, patience=10**9)

    def _mutate_for(self, aim: Aim) -> Callable[[Draft], Draft]:
        return lambda plan: self._mutate(plan, aim, guides.for_aim(self.model, aim, self.random), self.stride)

    def _mutate(self, plan: Draft, aim: Aim, guide: Guide, work: float) -> Draft:
        return self.keeper.offer(self.breeder.mutate(plan, aim, guide, work))
