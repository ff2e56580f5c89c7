"""A bound that holds however a sheet is cut, from dual feasible functions.

Such a function rounds sides so that those which fit in a row still do. Pieces that fit on a sheet
then still fit with both sides rounded, so their rounded areas sum to one sheet at most.
"""

from fractions import Fraction
from itertools import product

from cutapp.order.model import Group
from cutapp.solver.search.mix import Certificate

MOST_STEPS = 4
_SHEET = 2**40  # the profit of a whole sheet


def _rounded(side: int, room: int, steps: int) -> Fraction:
    """The share of `room` that `side` counts for. With one step, over half counts for all of it and
    under half for nothing. With no steps, nothing is rounded.
    """
    whole, part = divmod((steps + 1) * side, room)
    if not steps or not part:
        return Fraction(side, room)
    return Fraction(whole, steps)


def by_rounded_areas(group: Group) -> Certificate:
    """The strongest such certificate, for a sheet that encloses every stock."""
    rules = group.rules
    margin = rules.kerf - sum(rules.trim)
    length = max(stock.length for stock in group.stocks) + margin
    width = max(stock.width for stock in group.stocks) + margin
    needed = dict.fromkeys(product(range(MOST_STEPS + 1), repeat=2), 0)
    for piece in group.pieces:
        ways = [(piece.length + rules.kerf, piece.width + rules.kerf)]
        if rules.rotate and not piece.grain:
            ways.append((piece.width + rules.kerf, piece.length + rules.kerf))
        ways = [(x, y) for x, y in ways if x <= length and y <= width]
        for along, across in needed:
            areas = (_rounded(x, length, along) * _rounded(y, width, across) for x, y in ways)
            needed[along, across] += piece.count * int(_SHEET * min(areas, default=0))
    return Certificate((_SHEET,) * len(group.stocks), max(needed.values()))
