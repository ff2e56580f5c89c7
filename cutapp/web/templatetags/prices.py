"""Lets any template that has a selection show its money in the shop's currency."""

from django import template
from django.template.context import Context

from cutapp.render import words
from cutapp.render.estimate import costing
from cutapp.render.estimate.report import Estimate
from cutapp.render.selection import GroupView, Selection
from cutapp.render.totals import Total, totals
from cutapp.web.http import shop_of
from cutapp.workshop.ledger import standing
from cutapp.workshop.models import SavedPlan

register = template.Library()
register.filter(costing.can_be_estimated)


def _currency(context: Context) -> str:
    return shop_of(context["request"]).currency


@register.filter
def has_estimate(plan: SavedPlan | None) -> bool:
    return plan is not None and costing.can_be_estimated(standing.selection(plan))


@register.simple_tag(takes_context=True)
def remarks_on(context: Context, view: GroupView) -> list[str]:
    currency = _currency(context) if view.group.priced else ""
    return words.remarks(view.planned, view.plan, currency)


@register.simple_tag(takes_context=True)
def totals_of(context: Context, view: GroupView) -> list[Total]:
    currency = _currency(context) if view.group.priced else ""
    figures = totals([(view.group, view.plan)], view.group.unit, currency)
    return [figure for figure in figures if figure.shown]


@register.simple_tag(takes_context=True)
def cost_in_all(context: Context, chosen: Selection) -> str:
    if not costing.can_be_estimated(chosen):
        return ""
    return Estimate(chosen, _currency(context)).in_all()


@register.filter
def money_in(cost: costing.Sum, estimate: Estimate) -> str:
    return estimate.money(cost)
