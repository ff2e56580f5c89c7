"""The checker. It works from the cutting rules alone and shares no logic with the search."""

from collections import Counter
from fractions import Fraction

from cutapp.order.model import Angles, Group, Size, Stock
from cutapp.solver.checker import bar, sheet
from cutapp.solver.plan import Pattern, Plan, Result

# Angles tell the pieces of a pattern apart only on bars, and not in plans of format 1.
Shape = tuple[Size, Angles | None]


class BadPlan(Exception):
    """A plan breaks a cutting rule. It must not be shown, saved or printed."""


def _require(holds: object, rule: str) -> None:
    if not holds:
        raise BadPlan(rule)


def check_result(result: Result) -> Result:
    for planned in result.groups:
        _require(planned.plans, "a profile has no plan")
        for plan in planned.choices:
            check(planned.group, plan)
    return result


def check(group: Group, plan: Plan) -> None:
    _require(plan.rules == group.rules, "the plan was made under other rules")
    _check_stock(group, plan)
    setups = {(pattern.stock, check_pattern(group, pattern)) for pattern in plan.patterns}
    _require(len(setups) == len(plan.patterns), "one pattern is listed twice")
    _check_quantities(group, plan)


def _check_stock(group: Group, plan: Plan) -> None:
    prices = dict(zip(group.stocks, group.prices(), strict=True))
    taken: Counter[Stock] = Counter()
    for pattern in plan.patterns:
        _require(pattern.stock in prices, "a bar is not in the stock")
        taken[pattern.stock] += sum(batch.count for batch in pattern.batches)
    for stock, count in taken.items():
        _require(stock.limit is None or count <= stock.limit, "more bars are used than there are")
    cost = sum((prices[stock] * count for stock, count in taken.items()), Fraction(0))
    _require(plan.cost == cost, "the cost is not the sum of the bars bought")
    _require(0 <= plan.lower_bound <= cost, "the lower bound is above the cost")


def check_pattern(group: Group, pattern: Pattern) -> frozenset[tuple[Shape, int]]:
    """Returns how many of each shape a bar or sheet gives."""
    by_angles = group.rules.mitres and not pattern.layout
    shapes = set()
    for batch in pattern.batches:
        _require(batch.count > 0 and batch.cuts, "a pattern is empty")
        sizes: Counter[Shape] = Counter()
        for cut in batch.cuts:
            _require(cut.count > 0 and cut.length > 0, "a cut is empty")
            sizes[cut.size, cut.angles if by_angles else None] += cut.count
        shapes.add(frozenset(sizes.items()))
    _require(len(shapes) == 1, "the bars of a pattern differ in their lengths or angles")
    shape = shapes.pop()
    most = group.rules.max_sizes
    _require(
        not most or len({size for (size, _angles), _count in shape}) <= most,
        "a bar has too many sizes",
    )
    _require(bool(pattern.layout) == bool(pattern.stock.width), "only a sheet has a layout")
    if pattern.layout:
        broken = sheet.broken_rules(group.rules, pattern, pattern.layout)
    else:
        broken = bar.broken_rules(group.rules, pattern)
    for rule in broken:
        raise BadPlan(rule)
    return shape


def _check_quantities(group: Group, plan: Plan) -> None:
    needed: Counter[tuple[object, ...]] = Counter()
    welcome: Counter[tuple[object, ...]] = Counter()
    for piece in group.pieces:
        needed[piece.size, piece.label, piece.angles] += piece.count
        welcome[piece.size, piece.label, piece.angles] += piece.most - piece.count
    for pattern in plan.patterns:
        for batch in pattern.batches:
            for cut in batch.cuts:
                kind = (cut.size, cut.label, cut.angles)
                _require(kind in needed, "a piece was never ordered")
                (welcome if cut.extra else needed)[kind] -= batch.count * cut.count
    _require(min(needed.values()) >= 0, "more pieces are cut than were ordered")
    _require(
        group.rules.surplus or min(welcome.values()) >= 0, "extra pieces are cut without leave"
    )
    short: Counter[object] = Counter()
    for (size, *_), count in needed.items():
        short[size] += count
    _require(
        sorted(plan.missing) == sorted((+short).items()),
        "the missing pieces are not the ones listed",
    )
    trim = group.rules.trim[0] + max(group.rules.trim[1], group.rules.grip)
    endless = [stock for stock in group.stocks if stock.limit is None]
    for size, _count in plan.missing:
        ways = [(size.length, size.width)]
        if size.width and group.rules.rotate and not size.grain:
            ways.append((size.width, size.length))
        fits = any(
            a <= s.length - trim and b <= max(0, s.width - trim) for s in endless for a, b in ways
        )
        _require(not fits, "a piece is missing although a bar could be bought for it")
