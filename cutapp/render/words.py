"""Plans in workshop words, the same on screen, on paper and in the terminal."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from cutapp.cutlist.plain.values import small_unit
from cutapp.i18n import decimal_mark, language, ngettext
from cutapp.i18n import gettext as _
from cutapp.order.lengths import decimal, in_feet, measure, offcut_measure, shown, stock_measure
from cutapp.order.model import CHECKERBOARD, THREE_STAGE, TWO_STAGE, Angles, Group, Size, Stock
from cutapp.order.prices import KILOGRAMS
from cutapp.order.saw_scale import angles_in_words, scale_for
from cutapp.render import tape
from cutapp.render.kinds import BARS, Kind, kind_of
from cutapp.solver.layouts.cut import Fate
from cutapp.solver.plan import Cut, GroupResult, Pattern, Plan, Result

NO_BREAK = "\N{NO-BREAK SPACE}"
THOUSANDS_MARKS = {"pt": NO_BREAK, "pt-br": "."}


def material(profile: str, color: str, kind: Kind = BARS) -> str:
    return " · ".join(filter(None, (profile, color))) or kind.name()


def material_of(group: Group) -> str:
    return material(group.profile, group.color, kind_of(group))


def title(groups: Sequence[Group]) -> str:
    """A name for a plan that has none."""
    profiles = list(dict.fromkeys(group.profile for group in groups if group.profile))
    return (", ".join(profiles[:3])[:100] + ("…" if len(profiles) > 3 else "")) or _("Cut plan")


def revision(number: int) -> str:
    return _("Revision %(number)d") % {"number": number} if number else ""


def revised(name: str, number: int) -> str:
    return f"{name} ({revision(number)})" if number else name


def money(amount: Fraction, currency: str = "") -> str:
    """Like $1,234.50, 1 234,50 € or R$ 1.234,50. With no currency, a bare number."""
    if not currency:
        return decimal(amount, 2, pad=True)
    cents = round(amount * 100)
    whole, part = divmod(abs(cents), 100)
    grouped = f"{whole:,}".replace(",", THOUSANDS_MARKS.get(language(), ","))
    number = f"{grouped}{decimal_mark()}{part:02d}"
    sign = "-" if cents < 0 else ""
    if language() == "pt":
        return f"{sign}{number}{NO_BREAK}{currency}"
    if language() == "pt-br" or currency[-1].isalpha():
        return f"{sign}{currency}{NO_BREAK}{number}"
    return f"{sign}{currency}{number}"


def weight_unit(unit: str) -> str:
    return "lb" if unit == "in" else "kg"


def in_weight_unit(kilograms: Fraction, unit: str) -> Fraction:
    return kilograms / KILOGRAMS[weight_unit(unit)]


def weight(kilograms: Fraction, unit: str) -> str:
    """In pounds for a job in inches."""
    number = in_weight_unit(kilograms, unit)
    return f"{decimal(number, 1 if number >= 1 else 3)}{NO_BREAK}{weight_unit(unit)}"


def percent(part: int, whole: int) -> str:
    """Never 100% for a bar with something left, nor 0% for something."""
    tenths = round(Fraction(1000 * part, whole or 1))
    return decimal(Fraction(min(max(tenths, int(part > 0)), 1000 - (part < whole)), 10), 1) + "%"


def angles(ends: Angles) -> str:
    return angles_in_words(ends)


def label(cut: Cut) -> str:
    if cut.fate:
        remark = _("(spoiled)") if cut.fate is Fate.SPOILED else _("(not wanted)")
    else:
        remark = _("(extra)") if cut.extra else ""
    return f"{cut.label} {remark}".strip()


def note(cut: Cut) -> str:
    """All that is known of a piece besides its length."""
    return f"{angles(cut.angles)} {label(cut)}".strip()


def size(group: Group, sides: Size) -> str:
    """Of a piece."""
    return measure(sides.length, group.unit, sides.width)


def stock_size(group: Group, sides: Size) -> str:
    """Of a bar or sheet that is bought."""
    return stock_measure(sides.length, group.unit, sides.width)


def offcut_size(group: Group, sides: Size) -> str:
    return offcut_measure(sides.length, group.unit, sides.width)


def amount(group: Group, value: int) -> str:
    """A sum of lengths, or for sheets of areas."""
    return kind_of(group).amount(value, group.unit)


def _tally(pieces: Iterable[tuple[Group, Size, int]]) -> str:
    """Like "26 pieces, 155 ft".

    Lengths and areas are summed apart, each in its first group's unit.
    """
    count = 0
    units: dict[Kind, str] = {}
    sums: Counter[Kind] = Counter()
    for group, sides, times in pieces:
        count += times
        units.setdefault(kind_of(group), group.unit)
        sums[kind_of(group)] += times * sides.amount
    number = ngettext("%(count)d piece", "%(count)d pieces", count) % {"count": count}
    amounts = " + ".join(kind.round_amount(sums[kind], unit) for kind, unit in units.items())
    return f"{number}, {amounts}" if count else number


def ordered(groups: Iterable[Group]) -> str:
    """What a list asks for."""
    return _tally((group, piece.size, piece.count) for group in groups for piece in group.pieces)


def covered(plans: Iterable[tuple[Group, Plan]]) -> str:
    """How much of the list the plans cut. Extra pieces and missing ones are told apart."""
    cuts = ((group, cut, count) for group, plan in plans for cut, count in plan.cuts())
    return _tally(
        (group, cut.size, count) for group, cut, count in cuts if not cut.extra and not cut.fate
    )


def covers(tally: str) -> str:
    return _("Covers %(pieces)s.") % {"pieces": tally}


def in_all(plans: Sequence[tuple[Group, Plan]]) -> str:
    """Empty for one material, whose own answer says it."""
    return _("In all: %(pieces)s.") % {"pieces": covered(plans)} if len(plans) > 1 else ""


def goals(planned: GroupResult, plan: Plan) -> str:
    """What the plan is best for. One that buys sheets to save saw time is not of the fewest."""
    fewest = kind_of(planned.group).fewest()
    quickest = _("Fewest loads") if plan.rules.bundle else _("Fewest saw setups")
    names = {"bars": fewest, "scrap": _("Least scrap"), "setups": quickest}
    if plan.cost > planned.cheapest.cost:
        del names["bars"]
    return " · ".join(names[goal] for goal in plan.goals if goal in names)


def counted(group: Group, count: int) -> str:
    return kind_of(group).counted(count)


def saw_cuts(count: int) -> str:
    return ngettext("%(count)d cut", "%(count)d cuts", count) % {"count": count}


def setups(plan: Plan) -> str:
    count = plan.setups
    if plan.rules.bundle:
        return ngettext("%(count)d load", "%(count)d loads", count) % {"count": count}
    return ngettext("%(count)d saw setup", "%(count)d saw setups", count) % {"count": count}


def purchase(group: Group, plan: Plan, *, priced: bool = True) -> str:
    return (
        _("Buy %(bars)s.") % {"bars": _bars_bought(group, plan, priced=priced)}
        if plan.bought
        else _("Buy nothing.")
    )


def _bars_bought(group: Group, plan: Plan, *, priced: bool = True) -> str:
    prices = dict(zip(group.stocks, group.prices(), strict=True))
    alike: dict[tuple[object, ...], Stock] = {}
    bought: Counter[Stock] = Counter()
    for stock, count in plan.stock_bought.items():
        bought[alike.setdefault((stock.size, prices.get(stock)), stock)] += count
    parts = []
    for stock, count in sorted(bought.items(), key=lambda entry: entry[0].size, reverse=True):
        part = _("%(bars)s of %(length)s") % {
            "bars": counted(group, count),
            "length": stock_size(group, stock.size),
        }
        twins = sum(other.size == stock.size and not other.owned for other in group.stocks) > 1
        parts.append(f"{part} @ {money(stock.price)}" if priced and twins and stock.price else part)
    return " + ".join(parts) or counted(group, 0)


def proof(planned: GroupResult, plan: Plan, *, doubted: bool = False) -> str:
    """Whether the purchase is the least there can be, or else how far off it can be.

    Nothing is claimed for a list that may have been misread, or for bars that are too tight.
    """
    if doubted or plan.missing or plan.too_tight or not plan.cost:
        return ""
    group = planned.group
    prices = {price for price in group.prices() if price}
    cheapest = planned.cheapest
    if cheapest.proven and not plan.proven:
        return _("The cheapest plan buys %(bars)s.") % {"bars": _bars_bought(group, cheapest)}
    if len(prices) == 1:
        if plan.proven:
            return kind_of(group).no_fewer(group.rules)
        over = counted(group, math.floor((plan.cost - plan.lower_bound) / prices.pop()))
        return kind_of(group).at_most_over(group.rules, over, in_bars=True)
    if plan.proven:
        return kind_of(group).no_cheaper(group)
    gap = plan.cost - plan.lower_bound
    if group.priced:
        over = money(Fraction(math.ceil(gap * 100), 100))
    else:
        over = kind_of(group).exact_amount(int(gap), group.unit)
    return kind_of(group).at_most_over(group.rules, over, in_bars=False)


def least_waste(group: Group, plan: Plan) -> str:
    """With no shortest offcut nothing counts as waste, so there is nothing to say."""
    if plan.proven and plan.loss_proven and group.rules.waste:
        return _("No plan with these bars wastes less.")
    return ""


def remarks(planned: GroupResult, plan: Plan, currency: str = "") -> list[str]:
    group = planned.group
    said = []
    if group.priced and plan.cost:
        said.append(_("Cost: %(amount)s.") % {"amount": money(plan.cost, currency)})
    if kilograms := plan.kilograms_bought:
        said.append(_("Weight: %(amount)s.") % {"amount": weight(kilograms, group.unit)})
    if owned := plan.owned:
        said.append(
            ngettext("Use %(count)d of your offcuts.", "Use %(count)d of your offcuts.", owned)
            % {"count": owned}
        )
    if fetch := [
        f"{code} ({offcut_size(group, pattern.stock.size)})"
        for pattern, codes in zip(plan.patterns, plan.codes(), strict=True)
        for code in codes
    ]:
        said.append(_("Fetch from the rack: %(offcuts)s.") % {"offcuts": ", ".join(sorted(fetch))})
        if planned.without_rack:
            said.append(
                _saving(
                    group,
                    planned.without_rack[0] - plan.bought,
                    planned.without_rack[1] - plan.cost,
                    currency,
                )
            )
    if extras := plan.extras:
        said.append(
            ngettext("%(count)d extra piece is cut.", "%(count)d extra pieces are cut.", extras)
            % {"count": extras}
        )
    return said


def _saving(group: Group, fewer: int, cost: Fraction, currency: str) -> str:
    if cost <= 0 and group.sheets:
        return _("That saves no sheet, but clears the rack.")
    if cost <= 0:
        return _("That saves no bar, but clears the rack.")
    saved = money(cost, currency) if group.priced else amount(group, int(cost))
    return _("That saves %(amount)s.") % {
        "amount": f"{counted(group, fewer)} ({saved})" if fewer > 0 else saved
    }


def shortage(group: Group, plan: Plan) -> str:
    pieces = "; ".join(f"{count} × {size(group, sides)}" for sides, count in plan.missing)
    return (
        _("The stock runs out. Still missing: %(pieces)s.") % {"pieces": pieces} if pieces else ""
    )


def _lengths_in(unit: str) -> str:
    if in_feet(unit):
        return _("Lengths in feet and inches.")
    if unit == "in":
        return _("Lengths in inches.")
    return _("Lengths in %(unit)s.") % {"unit": unit}


def rules(group: Group) -> str:
    rules = group.rules
    small = small_unit(group.unit)
    said = [_lengths_in(group.unit), *filter(None, [scale_for([group])])]
    if rules.kerf:
        said.append(_("Blade %(width)s.") % {"width": measure(rules.kerf, small)})
    else:
        said.append(_("No blade width is allowed for."))
    if any(rules.trim):
        start, end = (measure(end, small) for end in rules.trim)
        said.append(
            _("Trim %(start)s at the start and %(end)s at the end.") % {"start": start, "end": end}
        )
    return " ".join(said + kind_of(group).rules(rules, group.unit))


def overrides(result: Result) -> str:
    names = {"unit": _("unit"), "kerf": _("blade width"), "waste": _("shortest offcut")}
    said = []
    if listed := ", ".join(names[key] for key in result.overrides if key in names):
        said.append(
            _("Set in the list, which wins over the controls: %(names)s.") % {"names": listed}
        )
    if "profile" in result.overrides:
        said.append(_("The settings of your saved profiles win over the controls."))
    return " ".join(said)


def leftover_kind(group: Group, pattern: Pattern) -> str:
    if pattern.offcut(group.rules):
        return "offcut"
    if kind_of(group).is_costly(pattern.leftover, group.rules):
        return "costly"
    return "scrap" if pattern.leftover else ""


def leftover(group: Group, pattern: Pattern) -> str:
    sentences = {
        "offcut": _("Offcut %(length)s"),
        "costly": _("Costly scrap %(length)s"),
        "scrap": _("Scrap %(length)s"),
        "": _("Nothing left"),
    }
    kind = leftover_kind(group, pattern)
    if not group.sheets:
        left = tape.leftover(pattern.bar_layout(group.rules), group.unit)
        if not left:
            return sentences[""]
        rest = measure(left, group.unit)
    elif kind == "offcut":
        rest = offcut_size(group, pattern.sawing(group.rules).rest())
    else:
        rest = amount(group, pattern.leftover)
    return sentences[kind] % {"length": rest}


def stock(group: Group, pattern: Pattern, codes: Sequence[str] = ()) -> str:
    sized = offcut_size if pattern.stock.owned else stock_size
    length = sized(group, pattern.stock.size)
    if pattern.layout:
        names = {
            TWO_STAGE: _("two-stage"),
            THREE_STAGE: _("three-stage"),
            CHECKERBOARD: _("checkerboard"),
        }
        length += ", " + names[pattern.layout.kind]
    if codes:
        return _("offcut %(codes)s, %(length)s") % {"codes": " + ".join(codes), "length": length}
    return _("your offcut of %(length)s") % {"length": length} if pattern.stock.owned else length


def cut_size(cut: Cut, unit: str) -> str:
    return shown(cut.length, unit, cut.width).replace(" × ", "×") + " ↔" * cut.grain


def pieces(cuts: tuple[Cut, ...], unit: str) -> str:
    return " + ".join(f"{cut.count} × {cut_size(cut, unit)} {note(cut)}".strip() for cut in cuts)


def summary(group: Group, plan: Plan) -> str:
    scrap = (
        _("%(length)s of scrap") % {"length": amount(group, plan.scrap)}
        if plan.scrap
        else _("no scrap")
    )
    spent = saw_cuts(plan.saw_cuts) if group.sheets else scrap
    return f"{counted(group, plan.bought)}, {spent}, {setups(plan)}"
