"""Plans one group of sheets: first the cost, then the leftovers, then setups or saw time."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cutapp.order.model import CHECKERBOARD, MIXED, THREE_STAGE, TWO_STAGE, Group
from cutapp.solver.options import Options, Progress
from cutapp.solver.plan import GOALS, GroupResult, Plan
from cutapp.solver.search.cost import CostSearch
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.incumbents import Incumbents
from cutapp.solver.search.model import CODE, blank, build
from cutapp.solver.search.operators import Solution, population_for
from cutapp.solver.search.publish import Publisher
from cutapp.solver.search.ranking import BARS, CHEAPEST, SETUPS
from cutapp.solver.sheets.bounds import by_rounded_areas
from cutapp.solver.sheets.mixed import MixedSearch
from cutapp.solver.sheets.operators import SawTime, SheetOperators
from cutapp.solver.sheets.pricing import PatternFinder


@dataclass(frozen=True)
class PlannerParams:
    """Work is at default effort."""

    bound_work: int = 200_000  # for the two-stage bound on checkerboards
    bound_gap: float = 0.01  # that LP stops this near its bound, in sheets
    first_look_work: int = 200_000  # for three stages, before any LP; an offer gets no more
    three_stage_share: float = 0.5  # of the usual work, for the rest of their search
    leftover_work: int = 120_000  # for gathering the leftovers in few sheets
    setups_work: int = 60_000  # for plans with few patterns
    setups_boost: int = 8  # multiplies that work when setups are the goal
    reserve: float = 0.1  # the part of the time that the search for cost leaves over
    mixed_reserve: float = 0.4  # the same, when saw time is still to be weighed
    least_share: float = 0.05  # the part of the work that the smallest job gets
    full_share_pieces: int = 60  # each piece adds one part in this many, up to the whole


PARAMS = PlannerParams()


def plan_sheets(
    group: Group, options: Options, effort: Effort, share: float, watch: Callable[[Progress], None]
) -> GroupResult:
    planner = _Planner(group, options, effort)
    planner.incumbents.announce = lambda: watch(planner.publisher.progress())
    if group.rules.pattern == THREE_STAGE:
        planner.start_from_two_stages(share)
        share *= PARAMS.three_stage_share
    else:
        planner.operators.finish(blank(planner.model))
    return planner.run(share)


def first_look(group: Group, options: Options, effort: Effort) -> Plan:
    """A quick three-stage plan. `plan_sheets` takes the same look, so its plan costs no more."""
    planner = _Planner(group, options, effort)
    planner.look()
    return planner.publisher.plan(planner.incumbents.best[BARS], GOALS[:1])


class _Planner:
    """`share_with` is told of every plan that is made."""

    def __init__(
        self,
        group: Group,
        options: Options,
        effort: Effort,
        share_with: Callable[[Solution], None] = lambda plan: None,
    ) -> None:
        self.group = group
        self.options = options
        self.effort = effort
        self.model, scale = build(group)
        self.incumbents = Incumbents(self.model, scale, options.setup_cost)
        if group.rules.pattern == THREE_STAGE:
            self.incumbents.prove(by_rounded_areas(group))
        random = np.random.default_rng(options.seed)
        self.finder = PatternFinder(group, self.model, scale, effort, random)
        self.publisher = Publisher(
            group, self.incumbents, lambda row: self.finder.described(row[CODE]).layout
        )
        self._share_with = share_with
        # A checkerboard is a two-stage pattern too, so in a mix the fewest sheets need only those.
        self.operators = SheetOperators(self.finder, self._offer, self.finder.kinds[:1], SawTime())

    def _offer(self, plan: Solution) -> None:
        self.incumbents.offer(plan)
        self._share_with(plan)

    def look(self) -> None:
        """Ruin and recreate from a first plan, whatever other plans are known."""
        plan = self.operators.finish(blank(self.model))
        may_continue = self.effort.allow(self._size() * PARAMS.first_look_work)
        while may_continue() and not self.incumbents.proven:
            plan = self.operators.pack(plan)

    def start_from_two_stages(self, share: float) -> None:
        """Take over the plans of two stages, but not their bound, and then take a first look."""
        group = replace(self.group, rules=replace(self.group.rules, pattern=TWO_STAGE))
        options = replace(self.options, time_limit=None)
        simpler = _Planner(group, options, self.effort, self.incumbents.offer)
        self.finder.share_layouts(simpler.finder)
        simpler.operators.finish(blank(self.model))
        simpler.run(share)
        self.look()

    def _size(self) -> float:
        """The part of the work that a job of so many pieces gets."""
        pieces = int(self.model.least.sum())
        return min(1.0, PARAMS.least_share + pieces / PARAMS.full_share_pieces)

    def run(self, share: float) -> GroupResult:
        """Search on from the plans at hand."""
        incumbents = self.incumbents
        operators = self.operators
        effort = self.effort
        mixed = self.group.rules.pattern == MIXED
        goal = GOALS.index(self.options.goal)
        until_deadline = self.options.time_limit is not None

        if self.group.rules.pattern == CHECKERBOARD and not incumbents.proven:
            _prove_by_two_stages(self.group, incumbents, effort, share)
        reserve = PARAMS.mixed_reserve if mixed else PARAMS.reserve
        CostSearch(incumbents, operators).run(share, until_deadline, reserve=reserve)
        if self.options.cost_only:
            return self.publisher.result(goal)

        share *= self._size()
        population = population_for(CHEAPEST)
        population.add([incumbents.best[BARS]])
        may_continue = effort.allow(share * PARAMS.leftover_work)
        operators.breed(population, CHEAPEST, operators.pack, may_continue)

        setups_work = share * PARAMS.setups_work
        if goal == SETUPS:
            setups_work *= PARAMS.setups_boost
        if mixed:
            search = MixedSearch(self.finder, incumbents, self.publisher)
            search.weigh_saw_time(share)
            if goal == SETUPS:
                search.save_setups(effort.allow(setups_work))
            return search.result(goal)
        may_continue = effort.allow(setups_work)
        while may_continue():
            operators.finish(blank(self.model), incumbents.objectives[SETUPS])
        return self.publisher.result(goal)


def _prove_by_two_stages(
    group: Group, incumbents: Incumbents, effort: Effort, share: float
) -> None:
    """Bound checkerboards by the two-stage LP, since with recuts their pricing is a heuristic."""
    relaxed = replace(group, rules=replace(group.rules, pattern=TWO_STAGE))
    random = np.random.default_rng(0)
    finder = PatternFinder(relaxed, incumbents.model, incumbents.scale, effort, random)
    master = SheetOperators(finder, lambda _plan: None, finder.kinds, SawTime()).new_master()
    may_continue = effort.allow(share * PARAMS.bound_work)
    master.optimise(may_continue, lambda value, bound: value - bound < PARAMS.bound_gap)
    incumbents.prove(master.proof)
