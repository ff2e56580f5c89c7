"""The first stage: the lowest cost, and the proof that it is the lowest.

Column generation gives the bound. Diving, branch and bound, and the genetic search then take turns
to reach it.
"""

import math
from dataclasses import dataclass

import numpy as np

from cutapp.solver.kernel import Ints
from cutapp.solver.search.branching import Branching
from cutapp.solver.search.dive import dive
from cutapp.solver.search.effort import Allowance
from cutapp.solver.search.incumbents import Incumbents
from cutapp.solver.search.master import EPSILON, INFINITY, Master
from cutapp.solver.search.mix import Mix
from cutapp.solver.search.operators import Operators, Solution, population_for
from cutapp.solver.search.ranking import BARS, CHEAPEST


@dataclass(frozen=True)
class CostParams:
    """Budgets are in units of work."""

    reserve: float = 0.1  # the share of the time left that is kept for the goals
    reserve_horizon: float = 10.0  # only this many seconds count towards that
    first_mutations: int = 2  # tried before any LP is solved

    bound_work: int = 4_000_000  # column generation at the root
    rounding_gap: float = 0.02  # within this many bars, it may stop if rounding up closes the gap
    mix_attempts: int = 12  # choices of stock that the LP may rule out before a dive

    search_work: int = 450_000  # diving and the genetic search, for a full-sized job
    least_size: float = 0.05  # the share of that which the smallest job gets
    full_size_pieces: int = 60  # it grows with the pieces up to about this many
    least_root_share: float = 0.5  # but is at least this share of the root's work
    small_job_factor: int = 30  # with a time limit, a small job stops at this multiple of it

    dive_root_factor: int = 6  # a dive may take this multiple of the root's work
    dive_work: int = 50_000  # and this much more with each attempt
    most_discrepancies: int = 3  # each attempt allows one more, up to this
    dives_before_branching: int = 2  # its turn can take seconds, and a second dive often suffices
    branching_factor: float = 3.0  # with a time limit, branching after a dive, over that limit
    last_branching_share: float = 0.5  # with none, branching at the end, over `search_work`
    breeding_share: float = 0.5  # the genetic search after a dive, as a share of the dive's work
    least_mutations: int = 5  # but enough for this many mutations


PARAMS = CostParams()


class CostSearch:
    def __init__(self, incumbents: Incumbents, operators: Operators) -> None:
        self.incumbents = incumbents
        self.operators = operators
        self.model = incumbents.model
        self.effort = operators.effort
        self.population = population_for(CHEAPEST)
        self._trees: dict[Mix, Branching | None] = {}

    def run(self, share: float, until_deadline: bool, reserve: float = PARAMS.reserve) -> None:
        """Search until the cost is proven or `share` of the default effort is spent.

        If `until_deadline`, the time limits the search in place of the effort.
        """
        incumbents = self.incumbents
        effort = self.effort
        # The goals still need a share of the time afterwards.
        reserve *= min(effort.seconds_left, PARAMS.reserve_horizon)

        def unsettled() -> bool:
            return not incumbents.proven and effort.seconds_left > reserve

        # Most jobs reach the simple bound this way, and need no LP at all.
        may_continue = effort.allow(PARAMS.first_mutations * self.operators.stride, unsettled)
        while may_continue():
            self._pack(incumbents.best[BARS])
        if not unsettled():
            return
        master = self.operators.new_master()
        master.add(np.concatenate([plan.rows for plan in incumbents.best.values()]))
        bound_work = math.inf if until_deadline else share * PARAMS.bound_work
        self._prove(master, self.model.limit, effort.allow(bound_work, unsettled))

        root_work = effort.work
        search_work = self._search_work(share, until_deadline, root_work)
        factor = PARAMS.branching_factor if until_deadline else 0
        self._close_gap(master, root_work, factor, effort.allow(search_work, unsettled))
        if not until_deadline:
            # Most orders yield to the dives sooner, so a short search branches only at its end.
            self._branch(master, PARAMS.last_branching_share * search_work, unsettled)

    def _search_work(self, share: float, until_deadline: bool, root_work: float) -> float:
        pieces = int(self.model.least.sum())
        size = min(1.0, PARAMS.least_size + pieces / PARAMS.full_size_pieces)
        work = max(share * size * PARAMS.search_work, root_work * PARAMS.least_root_share)
        if not until_deadline:
            return work
        if size < 1:
            return PARAMS.small_job_factor * work
        return math.inf

    def _close_gap(
        self, master: Master, root_work: float, branching_factor: float, may_continue: Allowance
    ) -> None:
        """Dive, branch and breed in turn. Every other dive keeps to the bound's choice of stock."""
        effort = self.effort
        attempt = 0
        while may_continue():
            start = effort.work
            limits = self.model.limit
            if attempt % 2 == 0:
                limits = self._choose_mix(master, may_continue)
            discrepancies = min(attempt, PARAMS.most_discrepancies)
            dive_work = PARAMS.dive_root_factor * root_work + PARAMS.dive_work * (attempt + 1)
            self._dive(master, limits, discrepancies, effort.allow(dive_work, may_continue))
            dived = effort.work - start
            if attempt + 1 >= PARAMS.dives_before_branching:
                self._branch(master, branching_factor * dive_work, may_continue)

            self.population.add([self.incumbents.best[BARS]])
            breeding_work = max(
                PARAMS.least_mutations * self.operators.stride,
                PARAMS.breeding_share * dived,
            )
            breeding = effort.allow(breeding_work, may_continue)
            self.operators.breed(self.population, CHEAPEST, self._pack, breeding)
            attempt += 1

    def _prove(self, master: Master, limits: Ints, may_continue: Allowance) -> None:
        """Solve the LP for the whole order from at most `limits` bars, and keep its certificate."""
        incumbents = self.incumbents
        master.require(self.model.least, self.model.most, limits)
        at_root = limits is self.model.limit
        prices = set(incumbents.scale.prices) - {0}
        best = incumbents.best[BARS]
        # The LP counts cost in dearest bars. A bound above this leaves no room for a cheaper plan.
        cutoff = math.inf
        if not best.evaluation.missing:
            cutoff = (incumbents.cost(best) - 1) / max(prices, default=1) + EPSILON

        def enough(value: float, bound: float) -> bool:
            if at_root and bound > cutoff:
                return True
            if len(prices) == 1 and value - bound < PARAMS.rounding_gap:
                return math.ceil(bound - EPSILON) >= value
            return False

        master.optimise(may_continue, enough, proving=at_root)
        incumbents.prove(master.proof)

    def _choose_mix(self, master: Master, may_continue: Allowance) -> Ints:
        """The cheapest choice of the bars on offer that the LP cannot rule out, as limits."""
        if np.count_nonzero(self.model.price) <= 1:
            return self.model.limit
        for _ in range(PARAMS.mix_attempts):
            mix = self.incumbents.mix
            if not mix or not mix.counts or not may_continue():
                break
            self._prove(master, np.array(mix.counts), may_continue)
            if self.incumbents.mix == mix:
                return np.array(mix.counts)
        return self.model.limit

    def _dive(
        self, master: Master, limits: Ints, discrepancies: int, may_continue: Allowance
    ) -> None:
        # The least by which two plans' costs can differ.
        step = int(self.model.price.max()) / (max(self.incumbents.scale.prices) or 1)

        def target() -> float:
            best = self.incumbents.best[BARS].evaluation
            return INFINITY if best.missing else best.cost - step

        for rows in dive(master, self.operators, limits, target, may_continue, discrepancies):
            solution = self.operators.finish(rows)
            self.population.add([self._pack(solution)])

    def _branch(self, master: Master, work: float, may_continue: Allowance) -> None:
        """Search all the patterns that the bound's choice of bars could use, if they are few."""
        mix = self.incumbents.mix
        may_continue = self.effort.allow(work, may_continue)
        if not mix or not mix.counts or not may_continue():
            return
        if mix not in self._trees:
            counts = np.array(mix.counts)
            rows = master.candidates(counts, may_continue)
            self._trees[mix] = None if rows is None else Branching(self.operators, rows, counts)
        tree = self._trees[mix]
        if tree and (plan := tree.search(may_continue)) is not None:
            self.operators.finish(plan)

    def _pack(self, plan: Solution) -> Solution:
        if self.incumbents.proven:
            return plan
        return self.operators.pack(plan)
