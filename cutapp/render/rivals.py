"""Which of a profile's plans are worth offering, and what each may be called.

The search weighs several figures for each goal, so its best may be no better in the one it names.
"""

from dataclasses import replace
from fractions import Fraction

from cutapp.i18n import gettext as _
from cutapp.render import words
from cutapp.solver.plan import GroupResult, Plan


def _figure(plan: Plan, goal: str) -> Fraction | int:
    if goal == "bars":
        return plan.cost
    return plan.scrap if goal == "scrap" else plan.setups


def offered(planned: GroupResult) -> dict[int, Plan]:
    """By pick, each with only the goals in whose own figure none of the others beats it."""
    first = planned.plans[0]
    better = {0: first}
    for pick, plan in enumerate(planned.plans[1:], 1):
        if goals := tuple(g for g in plan.goals if _figure(plan, g) < _figure(first, g)):
            better[pick] = replace(plan, goals=goals)
    kept = {}
    for pick, plan in better.items():
        goals = tuple(
            goal
            for goal in plan.goals
            if _figure(plan, goal) == min(_figure(other, goal) for other in better.values())
        )
        if goals or not pick:
            kept[pick] = replace(plan, goals=goals)
    for pick, plan in enumerate(planned.tradeoffs, len(planned.plans)):
        if plan.cost < first.cost or plan.setups < first.setups or plan.saw_cuts < first.saw_cuts:
            kept[pick] = plan
    return kept


def name_of(planned: GroupResult, plan: Plan) -> str:
    """With several lengths or prices, the cheapest plan need not have fewer bars than the first."""
    first = planned.plans[0]
    if "bars" in plan.goals and plan.cost < first.cost and plan.bought >= first.bought:
        rest = replace(plan, goals=tuple(goal for goal in plan.goals if goal != "bars"))
        return " · ".join(filter(None, [_("Cheapest"), words.goals(planned, rest)]))
    return words.goals(planned, plan)
