"""Several plans side by side."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cutapp.cutlist.plain.values import small_unit
from cutapp.i18n import gettext as _
from cutapp.order.lengths import measure
from cutapp.order.model import material_key
from cutapp.render.estimate.costing import Sum
from cutapp.render.estimate.report import Estimate
from cutapp.render.kinds import kind_of
from cutapp.render.selection import Selection
from cutapp.render.totals import Total, totals

MOST_SETTINGS = 3


class Row(NamedTuple):
    name: str
    cells: list[tuple[str, bool]]  # the figure, and whether it is the better one


def on_one_scale(plans: Sequence[Selection]) -> list[Selection]:
    spans = max(plan.spans[0] for plan in plans), max(plan.spans[1] for plan in plans)
    return [Selection(plan.result, plan.picks, spans) for plan in plans]


class Heading(NamedTuple):
    name: str
    settings: str  # those that not all the plans share


def _settings(plan: Selection) -> list[str]:
    said = []
    for group, _plan in plan.plans:
        blade = measure(group.rules.kerf, small_unit(group.unit))
        said.append(_("Blade %(width)s.") % {"width": blade})
        said += kind_of(group).rules(group.rules, group.unit)
    return list(dict.fromkeys(said))


def headings(names: Sequence[str], plans: Sequence[Selection]) -> list[Heading]:
    """Numbered if any two have one name, as plans of one list do until they are renamed."""
    if len({name.casefold() for name in names}) < len(names):
        names = [f"{number}. {name}" for number, name in enumerate(names, 1)]
    settings = [_settings(plan) for plan in plans]
    shared = set(settings[0]).intersection(*settings)
    return [
        Heading(name, " ".join([each for each in its if each not in shared][:MOST_SETTINGS]))
        for name, its in zip(names, settings, strict=True)
    ]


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
