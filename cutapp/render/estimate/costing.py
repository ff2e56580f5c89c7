"""What a plan buys and what it uses up, exactly, from the prices that are stored with it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from cutapp.order.model import Fitting, Group, Size, Stock
from cutapp.order.names import name_key
from cutapp.render.selection import Selection
from cutapp.solver.plan import Plan


class Sum(NamedTuple):
    """What is `known` of a cost or a weight. It is `short` if some part of it is not known."""

    known: Fraction = Fraction(0)
    short: bool = False

    @classmethod
    def of(cls, parts: Iterable["Sum"]) -> "Sum":
        listed = list(parts)
        known = sum((part.known for part in listed), Fraction(0))
        return cls(known, any(part.short for part in listed))


NOTHING = Sum()
UNKNOWN = Sum(short=True)


@dataclass(frozen=True)
class Quantity:
    """`amount` is a length, or for sheets and panes an area."""

    count: int = 0
    amount: int = 0
    kilograms: Sum = NOTHING
    cost: Sum = NOTHING

    @classmethod
    def of(cls, parts: Sequence["Quantity"]) -> "Quantity":
        return cls(
            sum(part.count for part in parts),
            sum(part.amount for part in parts),
            Sum.of(part.kilograms for part in parts),
            Sum.of(part.cost for part in parts),
        )


@dataclass
class Line:
    """A material, or a fitting. `demand` weighs each label's part in what is `used`."""

    subject: Group | Fitting
    bought: Quantity
    used: Quantity
    demand: Counter[str]
    from_rack: Quantity = field(default_factory=Quantity)
    kept: Quantity = field(default_factory=Quantity)
    sizes_bought: Counter[Size] = field(default_factory=Counter)
    # Bought with no price of their own, and so priced in proportion to another size.
    sizes_in_proportion: tuple[Size, ...] = ()

    @property
    def is_area(self) -> bool:
        if isinstance(self.subject, Group):
            return self.subject.sheets
        return bool(self.subject.width)


class Costing:
    def __init__(self, chosen: Selection) -> None:
        laid_out = defaultdict(list)
        for group, plan in chosen.plans:
            laid_out[group.material, group.sheets].append((group, plan))
        self.materials = [_material_line(plans) for plans in laid_out.values()]
        self.fittings = _fitting_lines(chosen.result.fittings)
        self.lines = self.materials + self.fittings
        self.bought = Quantity.of([line.bought for line in self.lines])
        self.used = Quantity.of([line.used for line in self.lines])
        self.from_rack = Quantity.of([line.from_rack for line in self.lines])
        self.kept = Quantity.of([line.kept for line in self.lines])


def has_prices(chosen: Selection) -> bool:
    fittings = chosen.result.fittings
    return any(group.priced for group, _plan in chosen.plans) or any(f.rate for f in fittings)


def has_weights(chosen: Selection) -> bool:
    return any(group.rules.weight for group, _plan in chosen.plans)


def can_be_estimated(chosen: Selection) -> bool:
    return has_prices(chosen) or has_weights(chosen)


def _price_rate(group: Group) -> Fraction:
    """What a tick of length or area costs, by the first stock that can be bought."""
    prices = zip(group.stocks, group.prices(), strict=True)
    return next(price / stock.size.amount for stock, price in prices if not stock.owned)


class Valuer:
    """Prices and weighs the stock of a group.

    What the group lacks comes from its `fellows`: the same material, cut under other rules.
    """

    def __init__(self, group: Group, fellows: Sequence[Group]) -> None:
        groups = [group, *fellows]
        self.price_rate = next((_price_rate(each) for each in groups if each.priced), None)
        self.weight = next((each.rules.weight for each in groups if each.rules.weight), None)

    def part(self, stock: Stock, amount: int, count: int) -> Quantity:
        """That `amount` of each of `count` bars or sheets."""
        bars = Fraction(count * amount, stock.size.amount)
        kilograms = cost = UNKNOWN
        if self.weight:
            kilograms = Sum(bars * self.weight.kilograms(stock.length, stock.width))
        if self.price_rate is not None:
            cost = Sum(bars * (stock.price or self.price_rate * stock.size.amount))
        return Quantity(count, count * amount, kilograms, cost)


def _material_line(plans: Sequence[tuple[Group, Plan]]) -> Line:
    fellows = [group for group, _plan in plans]
    bought, from_rack, kept, used = [], [], [], []
    sizes: Counter[Size] = Counter()
    in_proportion = set()
    for group, plan in plans:
        valuer = Valuer(group, fellows)
        for pattern in plan.patterns:
            stock = pattern.stock
            offcut = pattern.offcut(group.rules)
            whole = valuer.part(stock, stock.size.amount, pattern.count)
            used.append(valuer.part(stock, stock.size.amount - offcut, pattern.count))
            if offcut:
                kept.append(valuer.part(stock, offcut, pattern.count))
            if stock.owned:
                from_rack.append(whole)
                continue
            bought.append(whole)
            sizes[stock.size] += pattern.count
            if not stock.price and not whole.cost.short:
                in_proportion.add(stock.size)
        for stock in plan.written_off:
            bought.append(valuer.part(stock, stock.size.amount, 1))
            used.append(bought[-1])
            sizes[stock.size] += 1
    return Line(
        fellows[0],
        bought=Quantity.of(bought),
        used=Quantity.of(used),
        demand=_demand(plans),
        from_rack=Quantity.of(from_rack),
        kept=Quantity.of(kept),
        sizes_bought=sizes,
        sizes_in_proportion=tuple(sorted(in_proportion)),
    )


def _demand(plans: Sequence[tuple[Group, Plan]]) -> Counter[str]:
    """The pieces of the order bear the cost of scrap, and of spoiled and extra pieces.

    A piece that was cut for a label that the order has dropped is charged to those that lack one.
    """
    ordered: Counter[str] = Counter()
    served: Counter[str] = Counter()
    for group, plan in plans:
        for piece in group.pieces:
            ordered[piece.label] += piece.count * piece.size.amount
        for cut, count in plan.cuts():
            if not cut.fate and not cut.extra:
                served[cut.label] += count * cut.size.amount
    return +ordered if served - ordered else served


def _fitting_lines(fittings: Iterable[Fitting]) -> list[Line]:
    alike = defaultdict(list)
    for fitting in fittings:
        sides = (bool(fitting.length), bool(fitting.width))
        alike[name_key(fitting.name), sides, fitting.rate].append(fitting)
    return [_fitting_line(some) for some in alike.values()]


def _fitting_line(fittings: Sequence[Fitting]) -> Line:
    parts = []
    demand: Counter[str] = Counter()
    for fitting in fittings:
        amount = fitting.count * Size(fitting.length, fitting.width).amount
        cost = UNKNOWN if fitting.cost is None else Sum(fitting.cost)
        parts.append(Quantity(fitting.count, amount, cost=cost))
        by_measure = fitting.rate and fitting.rate.per
        demand[fitting.label] += amount if by_measure else fitting.count
    quantity = Quantity.of(parts)
    return Line(fittings[0], quantity, quantity, +demand)
