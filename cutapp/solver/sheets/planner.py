"""Plans one group of sheets."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cutapp.cutlist.job import CHECKERBOARD, MIXED, TWO_STAGE, Group
from cutapp.solver.options import Options, Progress
from cutapp.solver.plan import GOALS, GroupResult
from cutapp.solver.search.breeder import Draft, population_for
from cutapp.solver.search.cost import CostSearch
from cutapp.solver.search.dive import dive
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.keeper import Keeper
from cutapp.solver.search.master import INFINITY
from cutapp.solver.search.model import CODE, COUNT, blank, build
from cutapp.solver.search.publish import Publisher
from cutapp.solver.search.ranking import BARS, CHEAPEST, SETUPS
from cutapp.solver.sheets.breeder import SawTime, SheetBreeder
from cutapp.solver.sheets.cutter import Cutter

# Default effort, in work.
TIDY_WORK = 120_000
SETUPS_WORK = 60_000
SAW_WORK = 200_000
# The prices at which the trade between sheets and saw time is sampled.
CUT_COSTS = (0.0005, 0.003, 0.01, 0.03)
SURCHARGES = (0.01, 0.05, 0.15, 1.0)


def plan_sheets(
    group: Group, options: Options, effort: Effort, share: float, watch: Callable[[Progress], None]
) -> GroupResult:
    keeper = Keeper(*build(group), options.setup_cost)
    cutter = Cutter(group, keeper.model, keeper.scale, effort, np.random.default_rng(options.seed))
    publisher = Publisher(group, keeper, lambda row: cutter.described(row[CODE])[0])
    keeper.announce = lambda: watch(publisher.progress())
    rules, goal, patient = group.rules, GOALS.index(options.goal), options.time_limit is not None

    # A checkerboard is a two-stage pattern too, so in a mix the fewest sheets need only those.
    breeder = SheetBreeder(cutter, keeper.offer, cutter.kinds[:1], SawTime())
    breeder.finish(blank(keeper.model))
    if rules.pattern == CHECKERBOARD and not keeper.proven:
        _prove_by_two_stages(group, keeper, effort, share)
    CostSearch(keeper, breeder).run(share, patient, reserve=0.4 if rules.pattern == MIXED else 0.1)
    if options.cost_only:
        return publisher.result(goal)

    share *= min(1.0, 0.05 + int(keeper.model.least.sum()) / 60)
    population = population_for(CHEAPEST)
    population.add([keeper.best[BARS]])
    breeder.breed(population, CHEAPEST, breeder.pack, effort.allow(share * TIDY_WORK))
    if rules.pattern == MIXED:
        return _weigh_saw_time(cutter, keeper, publisher, share)
    going = effort.allow(share * SETUPS_WORK * (8 if goal == SETUPS else 1))
    while going():
        breeder.finish(blank(keeper.model), keeper.aims[SETUPS])
    return publisher.result(goal)


def _prove_by_two_stages(group: Group, keeper: Keeper, effort: Effort, share: float) -> None:
    """Checkerboards are priced by a heuristic where recuts are allowed. The two-stage LP's bound holds for them."""
    relaxed = replace(group, rules=replace(group.rules, pattern=TWO_STAGE))
    cutter = Cutter(relaxed, keeper.model, keeper.scale, effort, np.random.default_rng(0))
    master = SheetBreeder(cutter, lambda _plan: None, cutter.kinds, SawTime()).new_master()
    master.optimise(effort.allow(share * SAW_WORK), lambda value, bound: value - bound < 0.01)
    keeper.prove(master.proof)


def _with_saw_time(breeder: SheetBreeder, starts: list[Draft], work: float) -> Draft:
    """The plan with the least charge for sheets and saw time: from the LP, and then by mutation."""
    model, effort = breeder.model, breeder.effort
    master = breeder.new_master()
    master.add(np.concatenate([plan.rows for plan in starts]))
    master.optimise(effort.allow(work / 2), lambda value, bound: False)
    ends = dive(master, breeder, model.limit, lambda: INFINITY, effort.allow(work / 4))
    best = min([*starts, *map(breeder.finish, ends)], key=breeder.standing)
    going = effort.allow(work / 4)
    while going():
        best = breeder.pack(best)
    return best


def _weigh_saw_time(cutter: Cutter, keeper: Keeper, publisher: Publisher, share: float) -> GroupResult:
    """The best plan at the list's price of saw time, and the others that dearer or cheaper saw time would give."""
    rules = cutter.group.rules
    asked = SawTime(float(rules.surcharge), tuple(map(float, rules.cut_cost)))
    if rules.surcharge and not any(rules.cut_cost):
        prices = [SawTime(surcharge) for surcharge in SURCHARGES]
    else:
        shape = np.array(asked.cuts) / max(asked.cuts) if any(asked.cuts) else np.ones(3)
        prices = [SawTime(asked.surcharge, tuple((shape * cost).tolist())) for cost in CUT_COSTS]
    plans = [keeper.best[BARS]]
    for saw in dict.fromkeys([asked, *prices]):
        if saw != SawTime() and cutter.effort.seconds_left:
            breeder = SheetBreeder(cutter, keeper.offer, cutter.kinds, saw)
            plans.append(_with_saw_time(breeder, plans, share * SAW_WORK * (2 if saw == asked else 1)))
    plans.append(keeper.best[BARS])
    judge, counter = SheetBreeder(cutter, keeper.offer, cutter.kinds, asked), SawTime(0, (1.0, 1.0, 1.0))

    def cuts(plan: Draft) -> float:
        return float(counter.of(cutter, plan.rows) @ plan.rows[:, COUNT])

    best, front, fewest = min(plans, key=lambda plan: (*judge.standing(plan)[:2], cuts(plan))), [], math.inf
    for plan in sorted(plans, key=lambda plan: (plan.figures.missing, plan.figures.cost, cuts(plan))):
        if plan.figures.missing == best.figures.missing and cuts(plan) < fewest:
            fewest = cuts(plan)
            front += [plan] * ((plan.figures.cost, fewest) != (best.figures.cost, cuts(best)))
    return GroupResult(cutter.group, (publisher.plan(best, GOALS),), tuple(publisher.plan(plan, ()) for plan in front))
