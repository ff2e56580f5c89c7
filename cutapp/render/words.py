"""Plans in workshop words, the same on screen, on paper and in the terminal."""

import math
from collections.abc import Sequence
from fractions import Fraction

from cutapp.cutlist.job import SQUARE, Angles, Group
from cutapp.cutlist.lengths import decimal, figure, measure, total
from cutapp.i18n import gettext as _
from cutapp.i18n import ngettext
from cutapp.solver.plan import Cut, GroupResult, Pattern, Plan, Result


def material(profile: str, color: str) -> str:
    return " · ".join(filter(None, (profile, color))) or _("Bars")


def title(groups: Sequence[Group]) -> str:
    """A name for a plan that has none."""
    profiles = list(dict.fromkeys(group.profile for group in groups if group.profile))
    return (", ".join(profiles[:3])[:100] + ("…" if len(profiles) > 3 else "")) or _("Cut plan")


def money(amount: Fraction) -> str:
    return decimal(amount, 2, pad=True)


def percent(part: int, whole: int) -> str:
    """Never 100% for a bar with something left, nor 0% for something."""
    tenths = round(Fraction(1000 * part, whole or 1))
    return decimal(Fraction(min(max(tenths, int(part > 0)), 1000 - (part < whole)), 10), 1) + "%"


def angles(ends: Angles) -> str:
    return "" if ends == SQUARE else "/".join(f"{decimal(end, 4)}°" for end in ends)


def label(cut: Cut) -> str:
    return (cut.label + " " + _("(extra)")).strip() if cut.extra else cut.label


def note(cut: Cut) -> str:
    """All that is known of a piece besides its length."""
    return f"{angles(cut.angles)} {label(cut)}".strip()


def goals(plan: Plan) -> str:
    names = {"bars": _("Fewest bars"), "scrap": _("Least scrap"), "setups": _("Fewest saw setups")}
    return " · ".join(names[goal] for goal in plan.goals) or setups(len(plan.patterns))


def bars(count: int) -> str:
    return ngettext("%(count)d bar", "%(count)d bars", count) % {"count": count}


def setups(count: int) -> str:
    return ngettext("%(count)d saw setup", "%(count)d saw setups", count) % {"count": count}


def purchase(group: Group, plan: Plan) -> str:
    return _("Buy %(bars)s.") % {"bars": _bars_bought(group, plan)} if plan.bought else _("Buy nothing.")


def _bars_bought(group: Group, plan: Plan) -> str:
    bought = [(stock, count) for stock, count in plan.stock_used.items() if not stock.owned]
    parts = []
    for stock, count in sorted(bought, key=lambda entry: -entry[0].length):
        values = {"count": count, "length": measure(stock.length, group.unit)}
        part = ngettext("%(count)d bar of %(length)s", "%(count)d bars of %(length)s", count) % values
        twins = sum(other.length == stock.length and not other.owned for other in group.stocks) > 1
        parts.append(f"{part} @ {money(stock.price)}" if twins and stock.price else part)
    return " + ".join(parts) or bars(0)


def proof(planned: GroupResult, plan: Plan) -> str:
    """Whether the purchase is the least there can be, or else how far off it can be."""
    if plan.missing or not plan.cost:
        return ""
    group = planned.group
    prices = {price for price in group.prices() if price}
    cheapest = planned.cheapest
    if cheapest.proven and not plan.proven:
        return _("The cheapest plan buys %(bars)s.") % {"bars": _bars_bought(group, cheapest)}
    if len(prices) == 1:
        if plan.proven:
            return _("It cannot be done with fewer.")
        over = math.floor((plan.cost - plan.lower_bound) / prices.pop())
        return ngettext(
            "That is at most %(count)d bar over the fewest possible.",
            "That is at most %(count)d bars over the fewest possible.",
            over,
        ) % {"count": over}
    if plan.proven:
        return _("It cannot be done for less.") if group.priced else _("It cannot be done with less material.")
    gap = plan.cost - plan.lower_bound
    amount = money(Fraction(math.ceil(gap * 100), 100)) if group.priced else measure(int(gap), group.unit)
    return _("That is at most %(amount)s over the least possible.") % {"amount": amount}


def remarks(planned: GroupResult, plan: Plan) -> list[str]:
    group, said = planned.group, []
    if group.priced and plan.cost:
        said.append(_("Cost: %(amount)s.") % {"amount": money(plan.cost)})
    if owned := plan.bars - plan.bought:
        said.append(
            ngettext("Use %(count)d of your offcuts.", "Use %(count)d of your offcuts.", owned) % {"count": owned}
        )
    if fetch := [
        f"{code} ({measure(pattern.stock.length, group.unit)})"
        for pattern, codes in zip(plan.patterns, plan.codes(), strict=True)
        for code in codes
    ]:
        said.append(_("Fetch from the rack: %(offcuts)s.") % {"offcuts": ", ".join(sorted(fetch))})
        if planned.without_rack:
            said.append(_saving(group, planned.without_rack[0] - plan.bought, planned.without_rack[1] - plan.cost))
    if extras := plan.extras:
        said.append(
            ngettext("%(count)d extra piece is cut.", "%(count)d extra pieces are cut.", extras) % {"count": extras}
        )
    return said


def _saving(group: Group, fewer: int, cost: Fraction) -> str:
    if cost <= 0:
        return _("That saves no bar, but clears the rack.")
    amount = money(cost) if group.priced else total(int(cost), group.unit)
    return _("That saves %(amount)s.") % {"amount": f"{bars(fewer)} ({amount})" if fewer > 0 else amount}


def shortage(group: Group, plan: Plan) -> str:
    pieces = ", ".join(f"{count} × {measure(length, group.unit)}" for length, count in plan.missing)
    return _("The stock runs out. Still missing: %(pieces)s.") % {"pieces": pieces} if pieces else ""


def rules(group: Group) -> str:
    rules, small = group.rules, "in" if group.unit == "in" else "mm"
    said = [_("Lengths in %(unit)s.") % {"unit": group.unit}]
    if rules.kerf:
        said.append(_("Blade %(width)s.") % {"width": measure(rules.kerf, small)})
    else:
        said.append(_("No blade width is allowed for."))
    if any(rules.trim):
        start, end = (measure(end, small) for end in rules.trim)
        said.append(_("Trim %(start)s at the start and %(end)s at the end.") % {"start": start, "end": end})
    if rules.waste:
        said.append(_("Offcuts are kept from %(length)s.") % {"length": measure(rules.waste, group.unit)})
    return " ".join(said)


def overrides(result: Result) -> str:
    names = {"unit": _("unit"), "kerf": _("blade width"), "waste": _("shortest offcut")}
    said = []
    if listed := ", ".join(names[key] for key in result.overrides if key in names):
        said.append(_("Set in the list, which wins over the controls: %(names)s.") % {"names": listed})
    if "profile" in result.overrides:
        said.append(_("The settings of your saved profiles win over the controls."))
    return " ".join(said)


def leftover_kind(group: Group, pattern: Pattern) -> str:
    if pattern.offcut(group.rules):
        return "offcut"
    return "costly" if pattern.leftover > group.rules.costly else "scrap" if pattern.leftover else ""


def leftover(group: Group, pattern: Pattern) -> str:
    sentences = {
        "offcut": _("Offcut %(length)s"),
        "costly": _("Costly scrap %(length)s"),
        "scrap": _("Scrap %(length)s"),
        "": _("Nothing left"),
    }
    return sentences[leftover_kind(group, pattern)] % {"length": measure(pattern.leftover, group.unit)}


def stock(group: Group, pattern: Pattern, codes: Sequence[str] = ()) -> str:
    length = measure(pattern.stock.length, group.unit)
    if codes:
        return _("offcut %(codes)s, %(length)s") % {"codes": " + ".join(codes), "length": length}
    return _("your offcut of %(length)s") % {"length": length} if pattern.stock.owned else length


def pieces(cuts: tuple[Cut, ...], unit: str) -> str:
    return " + ".join(f"{cut.count} × {figure(cut.length, unit)} {note(cut)}".strip() for cut in cuts)


def differences(group: Group, plan: Plan, base: Plan) -> str:
    """How `plan` differs from `base`, like "3 more bars, 12.5 m less scrap"."""
    bars, offcuts = plan.bought - base.bought, plan.offcuts - base.offcuts
    setups, owned = len(plan.patterns) - len(base.patterns), plan.bars - base.bars - bars
    cost, scrap, longest = (
        plan.cost - base.cost,
        plan.scrap - base.scrap,
        plan.longest_offcut - base.longest_offcut,
    )
    several = sum(not stock.owned for stock in group.stocks) > 1
    changes: list[tuple[int | Fraction, object, str, str]] = [
        (
            bars,
            abs(bars),
            ngettext("%(n)s more bar", "%(n)s more bars", abs(bars)),
            ngettext("%(n)s bar fewer", "%(n)s bars fewer", abs(bars)),
        ),
        (cost * group.priced, money(abs(cost)), _("costs %(n)s more"), _("costs %(n)s less")),
        (
            cost * (several and not group.priced),
            total(int(abs(cost)), group.unit),
            _("%(n)s more to buy"),
            _("%(n)s less to buy"),
        ),
        (owned, abs(owned), _("%(n)s more of your offcuts"), _("%(n)s fewer of your offcuts")),
        (scrap, total(abs(scrap), group.unit), _("%(n)s more scrap"), _("%(n)s less scrap")),
        (
            offcuts,
            abs(offcuts),
            ngettext("%(n)s more offcut", "%(n)s more offcuts", abs(offcuts)),
            ngettext("%(n)s offcut fewer", "%(n)s offcuts fewer", abs(offcuts)),
        ),
        (
            longest * (not scrap and not offcuts),
            total(abs(longest), group.unit),
            _("longest offcut %(n)s longer"),
            _("longest offcut %(n)s shorter"),
        ),
        (
            setups,
            abs(setups),
            ngettext("%(n)s more saw setup", "%(n)s more saw setups", abs(setups)),
            ngettext("%(n)s saw setup fewer", "%(n)s saw setups fewer", abs(setups)),
        ),
    ]
    said = [(more if change > 0 else less) % {"n": amount} for change, amount, more, less in changes if change]
    return ", ".join(said) or _("The same figures, cut another way")


def summary(group: Group, plan: Plan) -> str:
    scrap = _("%(length)s of scrap") % {"length": total(plan.scrap, group.unit)} if plan.scrap else _("no scrap")
    return f"{bars(plan.bought)}, {scrap}, {setups(len(plan.patterns))}"
