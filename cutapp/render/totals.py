"""The figures of one or more plans, for showing and for comparing."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from cutapp.cutlist.job import Group
from cutapp.cutlist.lengths import measure, total
from cutapp.i18n import gettext as _
from cutapp.render.words import money, percent
from cutapp.solver.plan import Plan


class Total(NamedTuple):
    """Lower `score` is better. It is None where the figure does not apply."""

    key: str
    name: str
    text: str
    score: Fraction | int | None


def totals(plans: Sequence[tuple[Group, Plan]], unit: str) -> list[Total]:
    def count(key: str, name: str, value: int) -> Total:
        return Total(key, name, str(value), value)

    def share(key: str, name: str, part: int, whole: int) -> Total:
        return Total(key, name, f"{total(part, unit)} ({percent(part, whole)})", part)

    each = [plan for _group, plan in plans]
    lasts = [plan.patterns[-1] for plan in each if plan.patterns]
    stock, leftover = sum(plan.stock_length for plan in each), sum(plan.leftover for plan in each)
    scrap, longest = sum(plan.scrap for plan in each), max(plan.longest_offcut for plan in each)
    cost = sum((plan.cost for plan in each), Fraction(0)) if all(group.priced for group, _plan in plans) else None
    return [
        count("bars", _("Bars to buy"), sum(plan.bought for plan in each)),
        Total("cost", _("Cost"), "–" if cost is None else money(cost), cost),
        count("missing", _("Pieces missing"), sum(n for plan in each for _length, n in plan.missing)),
        Total("scrap", _("Scrap"), total(scrap, unit), scrap),
        count("offcuts", _("Offcuts to keep"), sum(plan.offcuts for plan in each)),
        Total("longest", _("Longest offcut"), measure(longest, unit) if longest else "–", -longest),
        count("setups", _("Saw setups"), sum(len(plan.patterns) for plan in each)),
        share("leftover", _("Left over"), leftover, stock),
        share(
            "before_last",
            _("Without the last bar"),
            leftover - sum(last.leftover for last in lasts),
            stock - sum(last.stock.length for last in lasts),
        ),
    ]


def worth_showing(figure: Total) -> bool:
    return bool(figure.score) or figure.key not in ("cost", "missing", "longest")
