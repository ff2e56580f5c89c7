"""What to buy for several plans."""

import datetime
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

from cutapp.order.lengths import FOOT, METRE, decimal, measure, stock_measure
from cutapp.order.model import Fitting, Group, Size, Stock, material_key
from cutapp.order.prices import KILOGRAMS, Rate
from cutapp.render import words
from cutapp.render.estimate.rounding import CENT, roundings
from cutapp.render.kinds import BARS, SHEETS
from cutapp.render.paper.page import Paper

NONE = Fraction(0)


class Sold(IntEnum):
    """In the order in which they are listed."""

    AS_STOCK = 0
    BY_COUNT = 1
    BY_LENGTH = 2


class Item(NamedTuple):
    """What a supplier sells, at whatever price. A run has no `sides`."""

    sold: Sold
    material: tuple[str, str]
    sides: Size | None


@dataclass(frozen=True)
class Purchase:
    """`price` and `kilograms` are of one. What is sold by length is one run of it all."""

    profile: str
    color: str
    sides: Size
    unit: str
    price: Fraction | None
    count: int
    plans: tuple[str, ...]
    sold: Sold = Sold.AS_STOCK
    kilograms: Fraction | None = None
    # The price by weight or measure that `price` comes of, if it does.
    rate: Rate | None = None
    labels: tuple[str, ...] = ()
    supplier_code: str = ""
    # False if any of it is for a list whose reading is unchecked.
    plain: bool = True
    # What rounding adds to the line, so that a list's lines add up to its exact total.
    odd_cost: Fraction = NONE
    odd_kilograms: Fraction = NONE

    @property
    def material_key(self) -> tuple[str, str]:
        return material_key(self.profile, self.color)

    @property
    def item(self) -> Item:
        sides = None if self.sold is Sold.BY_LENGTH else Size(self.sides.length, self.sides.width)
        return Item(self.sold, self.material_key, sides)

    @property
    def amount(self) -> int:
        """A count, or a run's length."""
        return self.sides.length if self.sold is Sold.BY_LENGTH else self.count

    def of_amount(self, amount: int) -> "Purchase":
        if self.sold is not Sold.BY_LENGTH:
            return replace(self, count=amount)
        price = self.rate.price(amount, 0, None) if self.rate else None
        return replace(self, sides=Size(amount), price=price)

    def material(self) -> str:
        return words.material(self.profile, self.color, SHEETS if self.sides.width else BARS)

    def size(self) -> str:
        """Empty for a part, and for what is sold by length."""
        if not self.sides.length or self.sold is Sold.BY_LENGTH:
            return ""
        measured = stock_measure if self.sold is Sold.AS_STOCK else measure
        return measured(self.sides.length, self.unit, self.sides.width)

    def run(self) -> tuple[Fraction, str]:
        """The length in metres or feet, and which of them."""
        step, name = (FOOT, "ft") if self.unit == "in" else (METRE, "m")
        return Fraction(self.sides.length, step), name

    def quantity(self) -> str:
        if self.sold is not Sold.BY_LENGTH:
            return str(self.count)
        length, name = self.run()
        return f"{decimal(Fraction(math.ceil(100 * length), 100), 2)} {name}"

    def rounded_up(self) -> "Purchase":
        """A run as a supplier sells it: in whole metres or feet."""
        if self.sold is not Sold.BY_LENGTH:
            return self
        length, _name = self.run()
        whole = int(self.sides.length / length * math.ceil(length))
        return self if whole == self.amount else replace(self.of_amount(whole), odd_cost=NONE)

    def cost(self) -> Fraction | None:
        return self.price * self.count + self.odd_cost if self.price else None

    def shown_rate(self) -> str:
        """Like 1.20/kg, with any further decimals that it has."""
        if not self.rate:
            return ""
        if (100 * self.rate.amount).denominator > 1:
            return str(self.rate)
        return f"{words.money(self.rate.amount)}/{self.rate.per}"

    def weight(self, mass: str) -> Fraction | None:
        """Of them all, to a tenth of `mass`."""
        if not self.kilograms:
            return None
        return round((self.kilograms * self.count + self.odd_kilograms) / KILOGRAMS[mass], 1)

    def likeness(self) -> tuple[object, ...]:
        material = self.material_key
        if self.sold is Sold.BY_LENGTH:
            return self.sold, *material, self.rate or Rate(Fraction(0))
        return self.sold, *material, self.sides, self.price or 0

    def plus(self, other: "Purchase") -> "Purchase":
        both = replace(
            self,
            plans=tuple(dict.fromkeys(self.plans + other.plans)),
            labels=tuple(dict.fromkeys(self.labels + other.labels)),
            kilograms=self.kilograms or other.kilograms,
            plain=self.plain and other.plain,
            odd_cost=self.odd_cost + other.odd_cost,
            odd_kilograms=self.odd_kilograms + other.odd_kilograms,
        )
        return both.of_amount(self.amount + other.amount)


class Need(NamedTuple):
    """The stock that one plan takes for one profile."""

    plan: str
    group: Group
    stock: Mapping[Stock, int]
    plain: bool = True


class FittingNeed(NamedTuple):
    plan: str
    fitting: Fitting
    plain: bool = True


def lines_for(needs: Iterable[Need | FittingNeed]) -> list[Purchase]:
    lines: list[Purchase] = []
    for need in needs:
        if isinstance(need, Need):
            lines += _of_stock(need)
        else:
            lines.append(_of_fitting(need))
    return summed(lines)


def priced(lines: Iterable[Purchase]) -> list[Purchase]:
    """Like lines as one. Cost and weight are rounded once, in total, as in the plan."""
    listed = summed(lines)
    tenth = KILOGRAMS[mass_for(listed)] / Fraction(10)
    costs = roundings([line.count * (line.price or NONE) for line in listed], CENT)
    weights = roundings([line.count * (line.kilograms or NONE) for line in listed], tenth)
    return [
        replace(line, odd_cost=cost, odd_kilograms=weight)
        for line, cost, weight in zip(listed, costs, weights, strict=True)
    ]


def summed(lines: Iterable[Purchase]) -> list[Purchase]:
    sums: dict[tuple[object, ...], Purchase] = {}
    for line in lines:
        key = line.likeness()
        sums[key] = sums[key].plus(line) if key in sums else line
    return [sums[key] for key in sorted(sums)]


def _of_stock(need: Need) -> Iterator[Purchase]:
    group = need.group
    prices = dict(zip(group.stocks, group.prices(), strict=True))
    for stock, count in need.stock.items():
        if not stock.owned:
            yield Purchase(
                group.profile,
                group.color,
                stock.size,
                group.unit,
                prices[stock] if group.priced else None,
                count,
                (need.plan,),
                kilograms=group.kilograms(stock.size),
                rate=stock.rate,
                plain=need.plain,
            )


def _of_fitting(need: FittingNeed) -> Purchase:
    fitting = need.fitting
    rate = fitting.rate
    line = Purchase(
        fitting.name,
        "",
        Size(fitting.length, fitting.width),
        fitting.unit,
        rate.price(fitting.length, fitting.width, None) if rate else None,
        fitting.count,
        (need.plan,),
        sold=Sold.BY_COUNT,
        rate=rate if rate and rate.per else None,
        labels=(fitting.label,) if fitting.label else (),
        plain=need.plain,
    )
    priced_each = rate and not rate.per
    if not fitting.length or fitting.width or priced_each:
        return line
    run = Size(fitting.count * fitting.length)
    return replace(line, sold=Sold.BY_LENGTH, sides=run, count=1, price=fitting.cost)


def mass_for(lines: Sequence[Purchase]) -> str:
    """Pounds, if all that is weighed is in inches."""
    masses = {words.weight_unit(line.unit) for line in lines if line.kilograms}
    return masses.pop() if len(masses) == 1 else "kg"


class ShownLine(NamedTuple):
    line: Purchase
    weight: str
    cost: str


@dataclass
class Listing(Paper):
    """Lines to buy, with their totals. A total is the sum of its column as that is shown."""

    name: str
    date: datetime.date
    lines: list[Purchase]
    currency: str

    def shown(self) -> list[ShownLine]:
        mass = mass_for(self.lines)
        return [
            ShownLine(line, _weighing(line.weight(mass), mass), self._money(line.cost()))
            for line in self.lines
        ]

    def is_weighed(self) -> bool:
        return any(line.kilograms for line in self.lines)

    def is_priced(self) -> bool:
        return any(line.price for line in self.lines)

    def total(self) -> str:
        """Empty unless every line has a price."""
        costs = [round(cost, 2) for line in self.lines if (cost := line.cost())]
        if not costs or len(costs) < len(self.lines):
            return ""
        return self._money(sum(costs, Fraction(0)))

    def total_weight(self) -> str:
        """Of the bars and sheets. Empty unless each of them has a weight."""
        stock = [line for line in self.lines if line.sold is Sold.AS_STOCK]
        if not stock or not all(line.kilograms for line in stock):
            return ""
        mass = mass_for(stock)
        weights = [line.weight(mass) or Fraction(0) for line in stock]
        return _weighing(sum(weights, Fraction(0)), mass)

    def _money(self, amount: Fraction | None) -> str:
        return words.money(amount, self.currency) if amount else ""


def _weighing(weight: Fraction | None, mass: str) -> str:
    return "" if weight is None else f"{decimal(weight, 1, pad=True)} {mass}"


@dataclass
class PurchaseList(Listing):
    template = "paper/purchase.html"

    warnings: list[str]
