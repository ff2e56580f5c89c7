"""Bars and sheets answer the same questions, each in its own words and measures."""

from abc import ABC, abstractmethod
from fractions import Fraction

from cutapp.cutlist.plain.values import small_unit
from cutapp.i18n import gettext as _
from cutapp.i18n import ngettext
from cutapp.order.lengths import FOOT, area, measure, taped_total, total
from cutapp.order.model import CHECKERBOARD, THREE_STAGE, Group, Rules


class Kind(ABC):
    # An amount of material is a length to this power.
    dimensions: int

    @abstractmethod
    def name(self) -> str:
        """For a material that has none."""

    @abstractmethod
    def counted(self, count: int) -> str: ...

    @abstractmethod
    def more_and_fewer(self, count: int) -> tuple[str, str]: ...

    @abstractmethod
    def fewest(self) -> str: ...

    @abstractmethod
    def no_fewer(self, rules: Rules) -> str: ...

    def at_most_over(self, rules: Rules, amount: str, *, in_bars: bool) -> str:
        """How far an unproven plan can be from the best, in bars or sheets, or else in cost."""
        if in_bars:
            return _("That is at most %(amount)s over the fewest possible.") % {"amount": amount}
        return _("That is at most %(amount)s over the least possible.") % {"amount": amount}

    @abstractmethod
    def amount(self, value: int, unit: str) -> str:
        """A sum of lengths or areas."""

    @abstractmethod
    def rules(self, rules: Rules, unit: str) -> list[str]:
        """Sentences on the rules that only this kind has."""

    def no_cheaper(self, group: Group) -> str:
        if group.priced:
            return _("It cannot be done for less.")
        return _("It cannot be done with less material.")

    def exact_amount(self, value: int, unit: str) -> str:
        return self.amount(value, unit)

    def round_amount(self, value: int, unit: str) -> str:
        return self.amount(value, unit)

    def is_costly(self, scrap: int, rules: Rules) -> bool:
        return False


class Bars(Kind):
    dimensions = 1

    def name(self) -> str:
        return _("Bars")

    def counted(self, count: int) -> str:
        return ngettext("%(count)d bar", "%(count)d bars", count) % {"count": count}

    def more_and_fewer(self, count: int) -> tuple[str, str]:
        return (
            ngettext("%(n)s more bar", "%(n)s more bars", count),
            ngettext("%(n)s bar fewer", "%(n)s bars fewer", count),
        )

    def fewest(self) -> str:
        return _("Fewest bars")

    def no_fewer(self, rules: Rules) -> str:
        return _("It cannot be done with fewer.")

    def amount(self, value: int, unit: str) -> str:
        return taped_total(value, unit)

    def rules(self, rules: Rules, unit: str) -> list[str]:
        small = small_unit(unit)
        said = []
        if rules.nest:
            said.append(_("Pieces nest, %(width)s wide.") % {"width": measure(rules.nest, small)})
        if rules.grip:
            said.append(_("The saw grips %(length)s.") % {"length": measure(rules.grip, small)})
        if rules.bundle and rules.bundle > 1:
            said.append(_("Up to %(count)d bars at once.") % {"count": rules.bundle})
        if rules.waste:
            length = measure(rules.waste, unit)
            said.append(_("Offcuts are kept from %(length)s.") % {"length": length})
        return said

    def exact_amount(self, value: int, unit: str) -> str:
        return measure(value, unit)

    def round_amount(self, value: int, unit: str) -> str:
        if unit == "in" and value >= 100 * FOOT:
            value = round(Fraction(value, FOOT)) * FOOT
        return total(value, unit)

    def is_costly(self, scrap: int, rules: Rules) -> bool:
        return scrap > rules.costly


class Sheets(Kind):
    dimensions = 2

    def name(self) -> str:
        return _("Sheets")

    def counted(self, count: int) -> str:
        return ngettext("%(count)d sheet", "%(count)d sheets", count) % {"count": count}

    def more_and_fewer(self, count: int) -> tuple[str, str]:
        return (
            ngettext("%(n)s more sheet", "%(n)s more sheets", count),
            ngettext("%(n)s sheet fewer", "%(n)s sheets fewer", count),
        )

    def fewest(self) -> str:
        return _("Fewest sheets")

    def no_fewer(self, rules: Rules) -> str:
        if rules.pattern == CHECKERBOARD:
            return _("Cut this way, it cannot be done with fewer.")
        if rules.pattern == THREE_STAGE:
            return _("It cannot be done with fewer in three stages.")
        return _("It cannot be done with fewer in two stages.")

    def at_most_over(self, rules: Rules, amount: str, *, in_bars: bool) -> str:
        """Only the bound for three stages holds for any way of cutting."""
        if rules.pattern == THREE_STAGE:
            return super().at_most_over(rules, amount, in_bars=in_bars)
        return _("Cut this way, that is at most %(amount)s over the best possible.") % {
            "amount": amount
        }

    def no_cheaper(self, group: Group) -> str:
        if group.rules.pattern == THREE_STAGE:
            return super().no_cheaper(group)
        if group.rules.pattern == CHECKERBOARD:
            return _("Cut this way, it cannot be done for less.")
        if group.priced:
            return _("It cannot be done for less in two stages.")
        return _("It cannot be done with less material in two stages.")

    def amount(self, value: int, unit: str) -> str:
        return area(value, unit)

    def rules(self, rules: Rules, unit: str) -> list[str]:
        said = []
        if not rules.rotate:
            said.append(_("No piece is turned."))
        if not rules.recut:
            said.append(_("No piece is recut."))
        return said


BARS = Bars()
SHEETS = Sheets()


def kind_of(group: Group) -> Kind:
    return SHEETS if group.sheets else BARS
