"""One plan against another, in plain words."""

from fractions import Fraction

from cutapp.i18n import gettext as _
from cutapp.i18n import ngettext
from cutapp.order.model import Group
from cutapp.render import words
from cutapp.render.kinds import kind_of
from cutapp.solver.plan import Plan

# How much more there is, the amount in words, and the sentences for more and for less.
Change = tuple[int | Fraction, object, str, str]


def _of_bars(group: Group, plan: Plan, base: Plan) -> list[Change]:
    offcuts = plan.offcuts - base.offcuts
    scrap = plan.scrap - base.scrap
    longest = (plan.longest_offcut - base.longest_offcut) * (not scrap and not offcuts)
    return [
        (scrap, words.amount(group, abs(scrap)), _("%(n)s more scrap"), _("%(n)s less scrap")),
        (
            offcuts,
            abs(offcuts),
            ngettext("%(n)s more offcut", "%(n)s more offcuts", abs(offcuts)),
            ngettext("%(n)s offcut fewer", "%(n)s offcuts fewer", abs(offcuts)),
        ),
        (
            longest,
            words.amount(group, abs(longest)),
            _("longest offcut %(n)s longer"),
            _("longest offcut %(n)s shorter"),
        ),
    ]


def _of_sheets(plan: Plan, base: Plan) -> list[Change]:
    cuts = plan.saw_cuts - base.saw_cuts
    more = ngettext("%(n)s more cut", "%(n)s more cuts", abs(cuts))
    return [(cuts, abs(cuts), more, ngettext("%(n)s cut fewer", "%(n)s cuts fewer", abs(cuts)))]


def _of_purchase(group: Group, plan: Plan, base: Plan) -> list[Change]:
    bought = plan.bought - base.bought
    cost = plan.cost - base.cost
    owned = plan.bars - base.bars - bought
    by_size = not group.priced and sum(not stock.owned for stock in group.stocks) > 1
    return [
        (bought, abs(bought), *kind_of(group).more_and_fewer(abs(bought))),
        (cost * group.priced, words.money(abs(cost)), _("costs %(n)s more"), _("costs %(n)s less")),
        (
            cost * by_size,
            words.amount(group, int(abs(cost))),
            _("%(n)s more to buy"),
            _("%(n)s less to buy"),
        ),
        (owned, abs(owned), _("%(n)s more of your offcuts"), _("%(n)s fewer of your offcuts")),
    ]


def differences(group: Group, plan: Plan, base: Plan) -> str:
    """How `plan` differs from `base`, like "3 more bars, 12.5 m less scrap"."""
    setups = len(plan.patterns) - len(base.patterns)
    loads = plan.loads - base.loads if group.rules.bundle else 0
    changes = [
        *_of_purchase(group, plan, base),
        *(_of_sheets(plan, base) if group.sheets else _of_bars(group, plan, base)),
        (
            loads,
            abs(loads),
            ngettext("%(n)s more load", "%(n)s more loads", abs(loads)),
            ngettext("%(n)s load fewer", "%(n)s loads fewer", abs(loads)),
        ),
        (
            setups,
            abs(setups),
            ngettext("%(n)s more saw setup", "%(n)s more saw setups", abs(setups)),
            ngettext("%(n)s saw setup fewer", "%(n)s saw setups fewer", abs(setups)),
        ),
    ]
    said = [
        (more if change > 0 else less) % {"n": amount}
        for change, amount, more, less in changes
        if change
    ]
    return ", ".join(said) or _("The same figures, cut another way")
