"""A group as the kernels see it, and plans as arrays.

Each piece and each bar is one blade width longer here, so pieces fit when their weights sum to no more than
the capacity. Lengths are divided by their common factor, which makes the search blind to the unit.

A plan is a matrix with a row for each pattern: the columns named below, then pairs of item and quantity.
"""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from cutapp.cutlist import limits
from cutapp.cutlist.job import Group
from cutapp.solver.kernel import Ints, kernel

COUNT, STOCK, FILL, SIZES, CODE, PAIRS = range(6)
ENDLESS = 10**9


class Model(NamedTuple):
    """Items are the different lengths, longest first."""

    weight: Ints
    least: Ints
    most: Ints
    capacity: Ints
    span: Ints
    price: Ints
    limit: Ints
    owned: Ints
    codes: Ints  # random keys of the items and then the stocks; their sum tells patterns apart
    kerf: int
    waste: int
    max_sizes: int


class Scale(NamedTuple):
    """The way back from a model: ticks in its unit, and its exact prices as multiples of `money`."""

    step: int
    money: Fraction
    prices: tuple[int, ...]


def build(group: Group) -> tuple[Model, Scale]:
    rules, stocks = group.rules, group.stocks
    least: Counter[int] = Counter()
    most: Counter[int] = Counter()
    for piece in group.pieces:
        least[piece.length] += piece.count
        most[piece.length] += piece.most
    lengths = sorted(most, reverse=True)
    step = math.gcd(*lengths, *(stock.length for stock in stocks), rules.kerf, sum(rules.trim), rules.waste)
    surplus = limits.PIECES // len(lengths) if rules.surplus else 0

    exact = group.prices()
    money = Fraction(math.gcd(*(p.numerator for p in exact)) or 1, math.lcm(*(p.denominator for p in exact)))
    prices = tuple(int(price / money) for price in exact)
    # Near 1e10, prices are fine enough for a setup cost in thousandths and small enough to sum in 64 bits.
    stretch = Fraction(10) ** (11 - len(str(max(prices))))

    def ints(values: list[int]) -> Ints:
        return np.array(values, dtype=np.int64)

    weight = ints([(length + rules.kerf) // step for length in lengths])
    capacity = ints([max(0, stock.length - sum(rules.trim) + rules.kerf) // step for stock in stocks])
    sizes_that_fit = int(np.searchsorted(np.cumsum(weight[::-1]), capacity.max(), side="right"))
    model = Model(
        weight=weight,
        least=ints([least[length] for length in lengths]),
        most=ints([most[length] + surplus for length in lengths]),
        capacity=capacity,
        span=ints([stock.length // step for stock in stocks]),
        price=ints([math.ceil(price * stretch) for price in prices]),
        limit=ints([stock.limit or ENDLESS for stock in stocks]),
        owned=ints([stock.owned for stock in stocks]),
        codes=np.random.default_rng(0).integers(-(2**62), 2**62, len(lengths) + len(stocks)),
        kerf=rules.kerf // step,
        waste=rules.waste // step,
        max_sizes=max(1, min(sizes_that_fit, rules.max_sizes or ENDLESS)),
    )
    return model, Scale(step, money, prices)


def blank(model: Model, rows: int = 0) -> Ints:
    return np.zeros((rows, PAIRS + 2 * model.max_sizes), dtype=np.int64)


@kernel
def leftover(model: Model, stock: int, fill: int) -> int:
    return int(max(0, model.capacity[stock] - model.kerf - fill))


@kernel
def thrice_loss(model: Model, stock: int, fill: int) -> int:
    """Three times a bar's loss, which is a whole number."""
    rest = leftover(model, stock, fill)
    return int((3 * rest if rest < model.waste else model.waste) - model.waste * model.owned[stock])


@kernel
def seal(model: Model, row: Ints) -> None:
    """Work out a row's fill and code from its stock and pieces."""
    fill, code = 0, model.codes[len(model.weight) + row[STOCK]]
    for at in range(PAIRS, PAIRS + 2 * row[SIZES], 2):
        fill += model.weight[row[at]] * row[at + 1]
        code += model.codes[row[at]] * row[at + 1]
    row[FILL], row[CODE] = fill, code


@kernel
def copy_row(source: Ints, target: Ints) -> None:
    for at in range(PAIRS + 2 * source[SIZES]):
        target[at] = source[at]
