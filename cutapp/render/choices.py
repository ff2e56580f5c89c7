"""The plans that a profile's result offers, and the chart of bars against saw setups."""

from collections.abc import Callable
from typing import NamedTuple

from django.utils.safestring import SafeString

from cutapp.i18n import gettext as _
from cutapp.render import words
from cutapp.render.chart import Point, draw_chart
from cutapp.render.data import cost_number
from cutapp.render.view import GroupView


class Choice(NamedTuple):
    name: str
    detail: str
    link: str
    current: bool


class Choices:
    def __init__(self, view: GroupView, link: Callable[[int], str]) -> None:
        group, plans = view.group, view.planned.choices
        self._view = view
        self._all = [
            Choice(
                words.goals(plan),
                words.differences(group, plan, plans[0]) if pick else words.summary(group, plan),
                link(pick),
                pick == view.pick,
            )
            for pick, plan in enumerate(plans)
        ]
        self.main = self._all[: len(view.planned.plans)]
        self.further = self._all[len(view.planned.plans) :]
        self.picked_further = any(choice.current for choice in self.further)

    def chart(self) -> SafeString:
        """Empty where there is nothing to trade."""
        group, plans = self._view.group, self._view.planned.choices
        if len({len(plan.patterns) for plan in plans}) < 2:
            return SafeString("")
        in_bars = sum(not stock.owned for stock in group.stocks) == 1
        points = [
            Point(
                len(plan.patterns),
                plan.bought if in_bars else cost_number(group, plan.cost, group.unit),
                words.summary(group, plan),
                choice.link,
                choice.current,
            )
            for plan, choice in zip(plans, self._all, strict=True)
            # A plan that buys bars only to save scrap is no part of this trade.
            if plan.goals != ("scrap",)
        ]
        by_length = _("Length to buy (%(unit)s)") % {"unit": group.unit}
        name = _("Bars to buy") if in_bars else _("Cost") if group.priced else by_length
        return SafeString(draw_chart(points, _("Saw setups"), name))
