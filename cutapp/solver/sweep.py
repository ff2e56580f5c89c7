"""Answers a buyer's question by planning the order once for each value."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from cutapp.cutlist.editing import stated_sets, with_sets
from cutapp.cutlist.plain.stocks import at_its_rate
from cutapp.cutlist.questions import Lots, Question, read_question
from cutapp.cutlist.reader import order_unit
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.model import DEFAULT_BAR, DEFAULT_UNIT, Defaults, Group, Order, Stock
from cutapp.order.numbers import unit_named
from cutapp.order.problems import InputError, Refusal
from cutapp.solver.plan import Plan
from cutapp.solver.request import PlanRequest

MOST_PLANS = 3000
POINT_SECONDS = 10.0
PRICE_DECIMALS = 6
LEAST_PRICE = Fraction(1, 10**PRICE_DECIMALS)

Stop = Callable[[], bool]


class Point(NamedTuple):
    """What one value of a sweep takes.

    `value` is a bar's length or a number of sets. `bars` is None if the bars are too short or too
    few. A point with `lots` is the total of cutting the sets in those lots.
    """

    value: int
    bars: int | None = None
    cost: Fraction = Fraction(0)
    stock_length: int = 0
    piece_length: int = 0
    proven: bool = False
    lots: Lots = ()

    @property
    def complete(self) -> bool:
        return self.bars is not None

    @property
    def waste(self) -> Fraction:
        if not self.stock_length:
            return Fraction(0)
        return 1 - Fraction(self.piece_length, self.stock_length)


def _total(lots: Lots, points: Sequence[Point]) -> Point:
    if not all(point.complete for point in points):
        return Point(sum(lots), lots=lots)
    return Point(
        value=sum(lots),
        bars=sum(point.bars or 0 for point in points),
        cost=sum((point.cost for point in points), Fraction(0)),
        stock_length=sum(point.stock_length for point in points),
        piece_length=sum(point.piece_length for point in points),
        proven=all(point.proven for point in points),
        lots=lots,
    )


def _plan_point(value: int, group: Group, stop: Stop) -> tuple[Point, Plan]:
    from cutapp.solver.planning import cheapest

    # Offcuts cost nothing, so the cost alone does not settle which are used, nor the waste.
    has_offcuts = any(stock.owned for stock in group.stocks)
    plan = cheapest(group, POINT_SECONDS, stop, tidy=has_offcuts)
    if plan.missing:
        return Point(value), plan
    needed = sum(piece.size.amount * piece.count for piece in group.pieces)
    return Point(value, plan.bought, plan.cost, plan.stock_length, needed, plan.proven), plan


def _in_sets(group: Group, sets: int) -> Group:
    pieces = (
        replace(piece, count=piece.count * sets, most=piece.most * sets) for piece in group.pieces
    )
    return replace(group, pieces=tuple(pieces))


def _stock_left(group: Group, plan: Plan) -> tuple[Stock, ...]:
    """The group's stock, less the offcuts and limited bars that `plan` cuts."""
    used = plan.stock_used
    if all(stock.limit is None for stock in used):
        return group.stocks
    # Counted by kind, since two entries that differ only in their limit may become equal.
    left: Counter[Stock] = Counter()
    endless = set()
    for stock, price in zip(group.stocks, group.prices(), strict=True):
        kind = replace(stock, limit=1, codes=())
        if group.priced and not stock.owned:
            # A price in proportion to another stock's must outlast that stock.
            kind = replace(kind, price=price)
        left[kind] += (stock.limit or 0) - used[stock]
        if stock.limit is None:
            endless.add(kind)
    stocks = []
    for kind, count in left.items():
        if kind in endless:
            stocks.append(replace(kind, limit=None))
        elif count > 0:
            stocks.append(replace(kind, limit=count))
    return tuple(stocks)


class _Lot(NamedTuple):
    point: Point
    stock_left: tuple[Stock, ...]


class _LotPlanner:
    """Plans sets of one group. The same number of sets from the same stock is planned once."""

    def __init__(self, group: Group, stop: Stop) -> None:
        self.group = group
        self.stop = stop
        self._planned: dict[tuple[int, tuple[Stock, ...]], _Lot] = {}

    def together(self, sets: int) -> Point:
        return self._lot(sets, self.group.stocks).point

    def in_turn(self, lots: Lots) -> Point | None:
        """Each lot is cut from the stock that those before it left. None if stopped on the way."""
        stocks = self.group.stocks
        points = []
        for sets in lots:
            if self.stop():
                return None
            point, stocks = self._lot(sets, stocks)
            points.append(point)
            if not point.complete:
                break
        return _total(lots, points)

    def _lot(self, sets: int, stocks: tuple[Stock, ...]) -> _Lot:
        if not stocks:
            return _Lot(Point(sets), ())
        if (sets, stocks) not in self._planned:
            group = replace(_in_sets(self.group, sets), stocks=stocks)
            point, plan = _plan_point(sets, group, self.stop)
            self._planned[sets, stocks] = _Lot(point, _stock_left(group, plan))
        return self._planned[sets, stocks]


@dataclass
class Sweep:
    """A question about an order, and for each of its groups the `points` found so far.

    For sets and lots, the groups hold one set, and `asked` is how many the list orders.
    """

    order: Order
    question: Question
    asked: int
    points: list[list[Point]]

    @property
    def size(self) -> int:
        """How many points a whole run finds."""
        values = len(self.question.bars or self.question.sets)
        return sum(values + len(self._splits_in_turn(group)) for group in self.order.groups)

    @property
    def most_plans(self) -> int:
        """A first lot needs no plan of its own: it is the point for that many sets."""
        values = len(self.question.bars or self.question.sets)
        later_lots = sum(
            len(lots) - 1 for group in self.order.groups for lots in self._splits_in_turn(group)
        )
        return values * len(self.order.groups) + later_lots

    def _splits_in_turn(self, group: Group) -> list[Lots]:
        """The splits whose lots compete for stock. Any other is the sum of its lots' points."""
        if all(stock.limit is None for stock in group.stocks):
            return []
        return [lots for lots in self.question.splits if len(lots) > 1]

    def value_points(self, index: int) -> list[Point]:
        """One group's point for each length or number of sets, as far as they are known."""
        return [point for point in self.points[index] if not point.lots]

    def split_points(self, index: int) -> list[Point]:
        """One group's total for each way of splitting, as far as they are known."""
        in_turn = self._splits_in_turn(self.order.groups[index])
        by_lots = {point.lots: point for point in self.points[index]}
        by_sets = {point.value: point for point in self.value_points(index)}
        totals = []
        for lots in self.question.splits:
            if lots in by_lots:
                totals.append(by_lots[lots])
            elif lots not in in_turn and all(sets in by_sets for sets in lots):
                totals.append(_total(lots, [by_sets[sets] for sets in lots]))
        return totals

    def bars_for(self, group: Group) -> list[Stock]:
        """The bars to try. One with no price takes the group's, or else a price in proportion."""
        known = {stock.length: stock.price for stock in group.stocks if stock.price}
        asked = [at_its_rate(bar, group.rules.weight) for bar in self.question.bars]
        sample = next((stock for stock in (*asked, *group.stocks) if stock.price), None)
        bars = []
        for bar in asked:
            if bar.price or not sample or not sample.price:
                bars.append(bar)
            elif sample.rate and bar.length not in known:
                bars.append(at_its_rate(replace(bar, rate=sample.rate), group.rules.weight))
            else:
                in_proportion = round(sample.price * bar.length / sample.length, PRICE_DECIMALS)
                price = known.get(bar.length) or max(LEAST_PRICE, in_proportion)
                bars.append(replace(bar, price=price))
        return bars

    def run(self, stop: Stop = lambda: False) -> Iterator[Point]:
        """Fills `points`, yielding each as it comes."""
        for group, points in zip(self.order.groups, self.points, strict=True):
            if stop():
                return
            for point in self._points_of(group, stop):
                points.append(point)
                yield point
                if stop():
                    return

    def _points_of(self, group: Group, stop: Stop) -> Iterator[Point]:
        offcuts = [stock for stock in group.stocks if stock.owned]
        for bar in self.bars_for(group):
            point, _plan = _plan_point(bar.length, replace(group, stocks=(bar, *offcuts)), stop)
            yield point
        planner = _LotPlanner(group, stop)
        for sets in self.question.sets:
            yield planner.together(sets)
        for lots in self._splits_in_turn(group):
            total = planner.in_turn(lots)
            if total is None:
                return
            yield total


def prepare(request: PlanRequest, kind: str, text: str, base: Defaults | None = None) -> Sweep:
    """Reads the order and the question, and plans nothing yet. Raises InputError."""
    unit = order_unit(request.text, unit_named(request.unit or "") or DEFAULT_UNIT)
    question = read_question(kind, text, unit)
    if kind == "lengths":
        order = _read_bars(request, question, base)
        asked = 1
    else:
        order = _read_one_set(request, question, base)
        asked = stated_sets(request.text)
    sweep = Sweep(order, question, asked, [[] for _group in order.groups])
    try:
        for group in order.groups:
            sweep.bars_for(group)
    except Refusal as refusal:
        raise InputError.saying(str(refusal)) from None
    if sweep.most_plans > MOST_PLANS:
        message = _("That needs more than %(most)d plans. Ask about fewer profiles or values.")
        raise InputError.saying(message % {"most": MOST_PLANS})
    return sweep


def _read_bars(request: PlanRequest, question: Question, base: Defaults | None) -> Order:
    if question.bars and request.bar is None:
        # The default bar is about to be replaced, so it must not refuse a piece that another holds.
        longest = max(DEFAULT_BAR, question.bars[-1].length)
        base = replace(base or Defaults(), bar=Stock(longest), inch_bar=None)
    order, _options = request.read(base)
    groups = tuple(group for group in order.groups if not group.sheets)
    if not groups:
        message = _("This list has no bars. To compare sheet sizes, list them as Stock.")
        raise InputError.saying(message)
    return replace(order, groups=groups)


def _read_one_set(request: PlanRequest, question: Question, base: Defaults | None) -> Order:
    request.read(base)  # mistakes are reported on the list as it was typed
    order, _options = replace(request, text=with_sets(request.text, None)).read(base)
    pieces = sum(piece.most for group in order.groups for piece in group.pieces)
    if max(question.sets) * pieces > limits.PIECES:
        message = _(
            "The list has more than %(limit)d pieces. Check the quantities, or split the job."
        )
        raise InputError.saying(message % {"limit": limits.PIECES})
    return order
