"""What a period's cutting took, beside what it would have taken by eye."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.lengths import area, total
from cutapp.order.model import Group
from cutapp.render import words
from cutapp.render.estimate.costing import Quantity, Sum
from cutapp.render.estimate.report import qualified
from cutapp.render.estimate.rounding import to_cents


class Usage(NamedTuple):
    """Of one material at the saw. `used` is in good pieces."""

    group: Group
    supplier: str
    bought: Quantity
    used: Quantity
    scrapped: Quantity
    by_eye: Quantity


COLUMNS = ("bought", "used", "scrapped", "by_eye")


class Cell(NamedTuple):
    amount: str
    money: str


class Row(NamedTuple):
    name: str
    cells: list[Cell]


class ChartBar(NamedTuple):
    name: str
    figure: str
    percent: int


@dataclass
class Savings:
    usages: Sequence[Usage]
    rack: Sum
    unit: str
    currency: str

    def headings(self) -> list[str]:
        return [_("Bought"), _("In pieces"), _("Scrapped"), _("By eye")]

    def by_profile(self) -> list[Row]:
        return self._rows(lambda usage: words.material_of(usage.group))

    def by_supplier(self) -> list[Row]:
        """Empty if no profile names one."""
        if not any(usage.supplier for usage in self.usages):
            return []
        return self._rows(lambda usage: usage.supplier or _("No supplier"))

    def total(self) -> Row:
        return self._row(_("Total"), self.usages)

    def rack_worth(self) -> str:
        return self._money(self.rack)

    def verdict(self) -> str:
        """Empty if no bars were cut."""
        bought, by_eye = self._bars("bought"), self._bars("by_eye")
        if not by_eye.amount:
            return ""
        less = by_eye.amount - bought.amount
        if not less:
            return _("You bought as much as you would have by eye.")
        amount = total(abs(less), self.unit)
        saved = to_cents(by_eye.cost.known) - to_cents(bought.cost.known)
        if saved * less > 0:
            amount += f" ({words.money(abs(saved), self.currency)})"
        if less > 0:
            return _("You bought %(amount)s less than you would have by eye.") % {"amount": amount}
        return _("You bought %(amount)s more than you would have by eye.") % {"amount": amount}

    def chart(self) -> list[ChartBar]:
        amounts = {column: self._bars(column).amount for column in COLUMNS}
        names = dict(zip(COLUMNS, self.headings(), strict=True))
        most = max(amounts.values())
        return [
            ChartBar(names[key], total(amounts[key], self.unit), round(100 * amounts[key] / most))
            for key in ("by_eye", "bought", "used", "scrapped")
            if most
        ]

    def _bars(self, column: str) -> Quantity:
        return Quantity.of([getattr(each, column) for each in self.usages if not each.group.sheets])

    def _rows(self, name_of: Callable[[Usage], str]) -> list[Row]:
        named = defaultdict(list)
        for usage in self.usages:
            named[name_of(usage)].append(usage)
        return [self._row(name, named[name]) for name in sorted(named)]

    def _row(self, name: str, usages: Sequence[Usage]) -> Row:
        return Row(name, [self._cell(usages, column) for column in COLUMNS])

    def _cell(self, usages: Sequence[Usage], column: str) -> Cell:
        amounts: dict[bool, int] = defaultdict(int)
        for usage in usages:
            amounts[usage.group.sheets] += getattr(usage, column).amount
        said = [
            (area if sheets else total)(amount, self.unit)
            for sheets, amount in sorted(amounts.items())
            if amount
        ]
        cost = Sum.of(getattr(usage, column).cost for usage in usages)
        return Cell(" + ".join(said) or "–", self._money(cost))

    def _money(self, cost: Sum) -> str:
        if cost.known == Fraction(0):
            return ""
        return qualified(cost, words.money(cost.known, self.currency), "")
