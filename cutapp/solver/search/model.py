"""A group as the kernels see it, and plans as arrays.

Pieces fit when their fill is no more than the capacity. The fill is the sum of their weights, and
where their ends differ, a little more: see `measures` and `joints`.

A plan is a matrix with a row for each pattern: the columns named below, then pairs of item and
quantity.
"""

import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cutapp.order import limits
from cutapp.order.model import SQUARE, Group, Piece, Size
from cutapp.solver.kernel import Ints, inner, kernel
from cutapp.solver.search.joints import BLADE, FREE, least_excess
from cutapp.solver.search.measures import Item, footprint, ints, measure_bars, measure_sheets

# TAKEN is the length of bar that the pieces take, with their joints and the last cut.
COUNT, STOCK, FILL, TAKEN, SIZES, CODE, PAIRS = range(7)
ENDLESS = 10**9


class Model(NamedTuple):
    """Items are the different sizes and angles, heaviest first."""

    weight: Ints  # per item
    length: Ints  # per item, with no blade
    ends: Ints  # per item: the classes of its first and second end
    least: Ints  # per item: the quantity ordered
    most: Ints  # per item: the quantity allowed, with extras
    capacity: Ints  # per stock
    usable: Ints  # per stock: its length between the trims
    span: Ints  # per stock: its full length, trim included
    price: Ints  # per stock: rounded, for the search only
    limit: Ints  # per stock: how many there are, or ENDLESS
    owned: Ints  # per stock: 1 for an offcut on hand
    codes: Ints  # random keys of the items and then the stocks; their sum tells patterns apart
    joints: Ints  # the table of the classes of end
    nest: bool
    tail: int  # added to each fill and capacity, so that no fill is below its weights
    overhang: int  # a fill within this of the capacity leaves nothing over, or next to nothing
    slack: int  # pieces whose weights leave this much of the capacity free are sure to fit
    waste: int  # the threshold: a shorter leftover is scrap, and any other an offcut
    max_sizes: int  # the most different items in one pattern
    max_lengths: int  # the most different lengths; items may differ in their angles alone
    bundle: int  # the most bars in one setup, or ENDLESS


class Scale(NamedTuple):
    """The way back from a model: its items, and exact prices as multiples of `money`."""

    items: tuple[Item, ...]
    sizes: tuple[Size, ...]
    money: Fraction
    prices: tuple[int, ...]


def item_of(piece: Piece) -> Item:
    return Item(piece.size, SQUARE if piece.width else piece.angles)


def build(group: Group) -> tuple[Model, Scale]:
    rules = group.rules
    stocks = group.stocks
    least: Counter[Item] = Counter()
    most: Counter[Item] = Counter()
    for piece in group.pieces:
        item = item_of(piece)
        least[item] += piece.count
        most[item] += piece.count if group.sheets else piece.most
    items = sorted(most, key=lambda item: (footprint(item, rules), item), reverse=True)
    surplus = limits.PIECES // len(items) if rules.surplus and not group.sheets else 0

    exact = group.prices()
    numerator = math.gcd(*(price.numerator for price in exact)) or 1
    denominator = math.lcm(*(price.denominator for price in exact))
    money = Fraction(numerator, denominator)
    prices = tuple(int(price / money) for price in exact)
    # Near 1e10, prices are fine enough for a setup cost in thousandths and small enough to sum in
    # 64 bits.
    stretch = Fraction(10) ** (11 - len(str(max(prices))))

    measures = (measure_sheets if group.sheets else measure_bars)(group, items)
    lightest_first = np.cumsum(measures.weight[::-1])
    items_that_fit = int(np.searchsorted(lightest_first, measures.capacity.max(), side="right"))
    max_sizes = max(1, min(items_that_fit, _most_items(items, rules.max_sizes)))
    max_lengths = rules.max_sizes or ENDLESS
    if max_lengths < max_sizes:
        measures = measures._replace(slack=int(measures.capacity.max()))
    model = Model(
        **measures._asdict(),
        least=ints(least[item] for item in items),
        most=ints(most[item] + surplus for item in items),
        price=ints(math.ceil(price * stretch) for price in prices),
        limit=ints(stock.limit or ENDLESS for stock in stocks),
        owned=ints(stock.owned for stock in stocks),
        codes=np.random.default_rng(0).integers(-(2**62), 2**62, len(items) + len(stocks)),
        nest=bool(rules.nest),
        max_sizes=max_sizes,
        max_lengths=max_lengths,
        bundle=rules.bundle or ENDLESS,
    )
    return model, Scale(tuple(items), tuple(item.size for item in items), money, prices)


def _most_items(items: Sequence[Item], most_sizes: int | None) -> int:
    twins = Counter(item.size for item in items)
    return sum(count for _size, count in twins.most_common(most_sizes))


def contents(rows: Ints) -> tuple[Ints, Ints]:
    """The items and quantities of each row, padded with none of item 0."""
    used = np.arange((rows.shape[1] - PAIRS) // 2) < rows[:, SIZES, None]
    return rows[:, PAIRS::2] * used, rows[:, PAIRS + 1 :: 2] * used


def blank(model: Model, rows: int = 0) -> Ints:
    return np.zeros((rows, PAIRS + 2 * model.max_sizes), dtype=np.int64)


@inner
def leftover(model: Model, stock: int, taken: int) -> int:
    return int(max(0, model.usable[stock] - taken))


@inner
def thrice_loss(model: Model, stock: int, taken: int) -> int:
    """Three times a bar's loss, which is a whole number."""
    rest = leftover(model, stock, taken)
    loss = 3 * rest if rest < model.waste else model.waste
    credit = model.waste * model.owned[stock]  # for using up an offcut
    return int(loss - credit)


@inner
def _lengths_among(model: Model, pairs: Ints) -> int:
    lengths = 0
    for at in range(0, len(pairs), 2):
        twin = 0
        while model.length[pairs[twin]] != model.length[pairs[at]]:
            twin += 2
        lengths += twin == at
    return lengths


@inner
def fill_of(model: Model, pairs: Ints, weight: int) -> tuple[int, int, int]:
    """The fill of pieces whose weights sum to `weight`, what they take, and the work done.

    Too many different lengths fill more than any bar.
    """
    if len(pairs) > 2 * model.max_lengths and _lengths_among(model, pairs) > model.max_lengths:
        return 2**60, 2**60, len(pairs)
    if model.joints.shape[1] == 1 or not len(pairs):
        return weight, weight - model.tail + model.joints[BLADE, 0], 0
    excess, blade, nodes = least_excess(model.joints, model.ends, pairs, model.nest, FREE)
    return weight + excess + model.tail, weight + excess + blade, nodes


@kernel
def seal(model: Model, row: Ints) -> int:
    """Work out a row's fill and code from its stock and pieces. Returns the work, in nodes."""
    weight = 0
    code = model.codes[len(model.weight) + row[STOCK]]
    pairs = row[PAIRS : PAIRS + 2 * row[SIZES]]
    for at in range(0, len(pairs), 2):
        weight += model.weight[pairs[at]] * pairs[at + 1]
        code += model.codes[pairs[at]] * pairs[at + 1]
    row[FILL], row[TAKEN], nodes = fill_of(model, pairs, weight)
    row[CODE] = code
    return nodes


@inner
def copy_row(source: Ints, target: Ints) -> None:
    for at in range(PAIRS + 2 * source[SIZES]):
        target[at] = source[at]
