"""Whole plans, and the genetic operators on them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cutapp.solver.kernel import Ints
from cutapp.solver.search.bench import SPARE_ROWS, load, new_bench
from cutapp.solver.search.effort import Effort, Going
from cutapp.solver.search.genetic import Population, evolve
from cutapp.solver.search.master import Master
from cutapp.solver.search.model import CODE, COUNT, FILL, STOCK, Model
from cutapp.solver.search.ranking import CHEAPEST, SETUPS, Aim, Figures, figures, rank

NODES_PER_WORK = 130


class Draft(NamedTuple):
    rows: Ints
    figures: Figures

    def identity(self) -> int:
        """Equal for plans with the same patterns and counts, in any order."""
        return int((self.rows[:, CODE] * (self.rows[:, CODE] + 2 * self.rows[:, COUNT] + 1)).sum())


class Breeder(ABC):
    """Every whole plan that it makes goes to `offer`. `stride` is the work of one mutation."""

    stride: int

    def __init__(
        self, model: Model, effort: Effort, random: np.random.Generator, offer: Callable[[Draft], None]
    ) -> None:
        self.model, self.effort, self.random, self._offer = model, effort, random, offer
        self._grow(0)

    def _grow(self, rows: int) -> None:
        self._bench = new_bench(self.model, 2 * rows + 4 * SPARE_ROWS, int(self.random.integers(2**62)))

    def _load(self, rows: Ints) -> int:
        if len(rows) + 2 * SPARE_ROWS > len(self._bench.rows):
            self._grow(len(rows))
        return load(self.model, self._bench, rows)

    def _draft(self, size: int) -> Draft:
        bench = self._bench
        self.effort.work += 25 + int(bench.nodes[0]) / NODES_PER_WORK + size * size / 2000
        bench.nodes[0] = 0
        draft = Draft(bench.rows[:size].copy(), figures(self.model, bench, size))
        self._offer(draft)
        return draft

    def settle(self, rows: Ints) -> tuple[Ints, Ints, Ints, Ints]:
        """The part of `rows` that can be cut, then what is still needed, still allowed, and left in stock."""
        size, bench = self._load(rows), self._bench
        return bench.rows[:size].copy(), bench.need.copy(), bench.room.copy(), bench.spare.copy()

    @abstractmethod
    def finish(self, rows: Ints, aim: Aim = CHEAPEST, capacity: int = 0) -> Draft:
        """A whole plan that starts with `rows`. For SETUPS, it may use up `capacity` to save patterns."""

    @abstractmethod
    def pack(self, plan: Draft) -> Draft:
        """A mutation that works towards a lower cost."""

    @abstractmethod
    def new_master(self) -> Master: ...

    def capacity(self, plan: Draft) -> int:
        return int(self.model.capacity[plan.rows[:, STOCK]] @ plan.rows[:, COUNT])

    def cross(self, mother: Draft, father: Draft, aim: Aim) -> Draft:
        """Some of the father's good patterns, then the mother's that still serve, then new ones for the rest."""
        given = self._best_first(father.rows, aim)[: 1 + int(self.random.random() * len(father.rows) / 2)]
        own = self._best_first(mother.rows, aim)
        rows = np.concatenate([given, own[: len(own) - int(self.random.integers(3))]])
        return self.finish(rows, aim, self.capacity(mother))

    def _best_first(self, rows: Ints, aim: Aim) -> Ints:
        space = self.model.capacity[rows[:, STOCK]]
        fault = 1 - rows[:, FILL] / space + 0.003
        if aim.goal == SETUPS:
            fault = fault + 0.1 / rows[:, COUNT]
        return rows[np.argsort(fault * self.random.exponential(size=len(rows)))]

    def breed(self, population: Population[Draft], aim: Aim, mutate: Callable[[Draft], Draft], going: Going) -> None:
        evolve(population, lambda mother, father: self.cross(mother, father, aim), mutate, self.random, going)


def population_for(aim: Aim) -> Population[Draft]:
    return Population(lambda plan: rank(aim, plan.figures), Draft.identity)
