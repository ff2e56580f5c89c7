"""The figures of one or more plans, for showing and for comparing."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import area, measure, taped_total
from cutapp.order.model import Group
from cutapp.render import tape
from cutapp.render.words import money, percent, weight
from cutapp.solver.plan import Plan


class Total(NamedTuple):
    """Lower `score` is better. It is None where the figure does not apply."""

    name: str
    text: str
    score: Fraction | int | None
    shown: bool


def _count(name: str, value: int) -> Total:
    return Total(name, str(value), value, True)


def _only_if(applies: object, figures: list[Total]) -> list[Total]:
    return figures if applies else [Total(figure.name, "–", None, False) for figure in figures]


def _bar_figures(plans: Sequence[Plan], unit: str) -> list[Total]:
    def share(name: str, part: int, whole: int) -> Total:
        return Total(name, f"{taped_total(part, unit)} ({percent(part, whole)})", part, True)

    lasts = [plan.patterns[-1] for plan in plans if plan.patterns]
    stock = sum(plan.stock_length for plan in plans)
    leftover = sum(plan.leftover for plan in plans)
    scrap = sum(plan.scrap for plan in plans)
    offcuts = (
        tape.leftover(pattern.bar_layout(plan.rules), unit)
        for plan in plans
        for pattern in plan.patterns
        if pattern.offcut(plan.rules)
    )
    longest = max(offcuts, default=0)
    before_last = (
        leftover - sum(last.leftover for last in lasts),
        stock - sum(last.stock.length for last in lasts),
    )
    return [
        _count(_("Bars to buy"), sum(plan.bought for plan in plans)),
        Total(_("Scrap"), taped_total(scrap, unit), scrap, True),
        _count(_("Offcuts to keep"), sum(plan.offcuts for plan in plans)),
        Total(
            _("Longest offcut"), measure(longest, unit) if longest else "–", -longest, longest > 0
        ),
        share(_("Left over"), leftover, stock),
        share(_("Without the last bar"), *before_last),
    ]


def _sheet_figures(plans: Sequence[Plan], unit: str) -> list[Total]:
    stock = sum(plan.stock_length for plan in plans)
    leftover = sum(plan.leftover for plan in plans)
    return [
        _count(_("Sheets to buy"), sum(plan.bought for plan in plans)),
        _count(_("Cuts"), sum(plan.saw_cuts for plan in plans)),
        Total(
            _("Sheet left over"),
            f"{area(leftover, unit)} ({percent(leftover, stock)})",
            leftover,
            True,
        ),
    ]


def totals(plans: Sequence[tuple[Group, Plan]], unit: str, currency: str = "") -> list[Total]:
    """Always the same figures in the same order."""
    bars, sheets = (
        [plan for group, plan in plans if group.sheets == kind] for kind in (False, True)
    )
    cost = sum((plan.cost for _group, plan in plans), Fraction(0))
    kilograms = Fraction(sum(plan.kilograms_bought or 0 for _group, plan in plans))
    missing = sum(count for _group, plan in plans for _size, count in plan.missing)
    return [
        *_only_if(bars, _bar_figures(bars, unit)),
        *_only_if(sheets, _sheet_figures(sheets, unit)),
        _count(_("Saw setups"), sum(len(plan.patterns) for _group, plan in plans)),
        *_only_if(
            any(group.rules.bundle for group, _plan in plans),
            [_count(_("Loads"), sum(plan.loads for _group, plan in plans))],
        ),
        *_only_if(
            all(group.rules.weight for group, _plan in plans),
            [Total(_("Weight to buy"), weight(kilograms, unit), kilograms, kilograms > 0)],
        ),
        *_only_if(
            all(group.priced for group, _plan in plans),
            [Total(_("Cost"), money(cost, currency), cost, True)],
        ),
        Total(_("Pieces missing"), str(missing), missing, missing > 0),
    ]
