"""Several plans side by side."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.model import material_key
from cutapp.render.estimate.costing import Sum
from cutapp.render.estimate.report import Estimate
from cutapp.render.selection import Selection
from cutapp.render.totals import Total, totals


class Row(NamedTuple):
    name: str
    cells: list[tuple[str, bool]]  # the figure, and whether it is the better one


def on_one_scale(plans: Sequence[Selection]) -> list[Selection]:
    spans = max(plan.spans[0] for plan in plans), max(plan.spans[1] for plan in plans)
    return [Selection(plan.result, plan.picks, spans) for plan in plans]


def is_doubted(plans: Sequence[Selection]) -> bool:
    return any(plan.result.to_check for plan in plans)


def _figures(plan: Selection, unit: str, currency: str) -> list[Total]:
    estimate = Estimate(plan, currency)
    costing = estimate.costing

    def money(name: str, cost: Sum, *, shown: bool) -> Total:
        """A sum that lacks a price is never the better one."""
        if not estimate.priced:
            return Total(name, "–", None, False)
        return Total(name, estimate.money(cost), None if cost.short else cost.known, shown)

    return [
        *totals(plan.plans, unit, currency),
        money(_("Cost with fittings"), costing.bought.cost, shown=bool(costing.fittings)),
        money(_("Cost of what is used up"), costing.used.cost, shown=True),
    ]


def rows(plans: Sequence[Selection], currency: str = "") -> list[Row]:
    """No figure is called the better one while a list may have been misread."""
    doubted = is_doubted(plans)
    table = []
    columns = [_figures(plan, plans[0].result.unit, currency) for plan in plans]
    for figures in zip(*columns, strict=True):
        scores = [figure.score for figure in figures if figure.score is not None]
        best = min(scores) if len(set(scores)) > 1 and not doubted else None
        if any(figure.shown for figure in figures):
            table.append(
                Row(
                    figures[0].name,
                    [(f.text, best is not None and f.score == best) for f in figures],
                )
            )
    return table


def same_order(plans: Sequence[Selection]) -> bool:
    orders = []
    for plan in plans:
        order: Counter[object] = Counter()
        for group, _plan in plan.plans:
            for piece in group.pieces:
                order[material_key(group.profile, group.color), piece.size] += piece.count
        orders.append(order)
    return all(order == orders[0] for order in orders)
