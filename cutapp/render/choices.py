"""The plans that a profile's result offers, and the chart of material against saw time."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from django.utils.safestring import SafeString

from cutapp.i18n import gettext as _
from cutapp.order.model import MIXED
from cutapp.render import rivals, words
from cutapp.render.data import cost_number
from cutapp.render.differences import differences
from cutapp.render.drawings.chart import Point, draw_chart
from cutapp.render.selection import GroupView
from cutapp.solver import alternatives
from cutapp.solver.plan import Plan


class Choice(NamedTuple):
    name: str
    detail: str
    link: str
    current: bool


class Choices:
    def __init__(self, view: GroupView, link: Callable[[int], str]) -> None:
        group = view.group
        plans = view.planned.choices
        self._view = view
        self._by_cuts = group.sheets and group.rules.pattern == MIXED
        # A link or a saved plan may have picked one that is not worth offering.
        picked = {view.pick: replace(plans[view.pick], goals=())}
        self._plans = dict(sorted((picked | rivals.offered(view.planned)).items()))
        self._all = {
            pick: Choice(
                self._name(plan),
                differences(group, plan, plans[0]) if pick else words.summary(group, plan),
                link(pick),
                pick == view.pick,
            )
            for pick, plan in self._plans.items()
        }
        named = len(view.planned.plans)
        self.main = [choice for pick, choice in self._all.items() if pick < named]
        self.further = [choice for pick, choice in self._all.items() if pick >= named]
        self.others = len(self._all) - 1
        self.heading = _("Other plans (%(count)d)") % {"count": self.others}
        self.unfolded = bool(view.pick) or (self._by_cuts and bool(self.further))
        self.awaited = alternatives.are_awaited(view.planned)
        by_setups = _("Sheets against saw setups") if group.sheets else _("Bars against saw setups")
        self.title = _("Sheets against cuts") if self._by_cuts else by_setups

    def _name(self, plan: Plan) -> str:
        goals = rivals.name_of(self._view.planned, plan)
        if not self._by_cuts:
            return goals or words.setups(plan)
        return " · ".join(filter(None, [goals, words.saw_cuts(plan.saw_cuts)]))

    def _is_charted(self, plan: Plan) -> bool:
        if not self._by_cuts:
            # A plan that buys bars only to save scrap is no part of this trade.
            return plan.goals != ("scrap",)
        if not plan.goals or "bars" in plan.goals:
            return True
        # Another goal's plan is part of the trade only if it lies on the front.
        return not any(
            other.cost <= plan.cost and other.saw_cuts < plan.saw_cuts
            for other in self._view.planned.choices
        )

    def chart(self) -> SafeString:
        group = self._view.group
        by_count = sum(not stock.owned for stock in group.stocks) == 1
        points = [
            Point(
                plan.saw_cuts if self._by_cuts else plan.setups,
                plan.bought if by_count else cost_number(group, plan.cost, group.unit),
                words.summary(group, plan),
                choice.link,
                choice.current,
            )
            for plan, choice in zip(self._plans.values(), self._all.values(), strict=True)
            if self._is_charted(plan)
        ]
        if by_count:
            name = _("Sheets to buy") if group.sheets else _("Bars to buy")
        else:
            name = (
                _("Cost") if group.priced else _("To buy") + f" ({group.unit}{'²' * group.sheets})"
            )
        return SafeString(draw_chart(points, _("Cuts") if self._by_cuts else _("Saw setups"), name))
