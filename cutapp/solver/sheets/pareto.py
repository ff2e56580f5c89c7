"""A knapsack by lists of undominated states, which costs the same in any unit and can grow an item at a time."""

from typing import NamedTuple

import numpy as np

from cutapp.solver.kernel import Ints, inner

MOST_STATES, MOST_NODES = 3000, 1_500_000
WEIGHT, VALUE, NODE = range(3)
PARENT, WHAT, QUANTITY = range(3)
SIZE, CURRENT, USED, CUT_SHORT, WORK = range(5)


class Knapsack(NamedTuple):
    """`states` holds two lists that take turns. A node records one choice, and points to those before it."""

    states: Ints
    nodes: Ints
    about: Ints


def new_knapsack() -> Knapsack:
    return Knapsack(np.empty((2, MOST_STATES, 3), np.int64), np.empty((MOST_NODES, 3), np.int64), np.zeros(5, np.int64))


@inner
def empty(sack: Knapsack) -> None:
    """Start a new knapsack. The nodes of earlier ones stay valid."""
    sack.about[SIZE], sack.about[CURRENT] = 1, 0
    sack.states[0, 0, WEIGHT], sack.states[0, 0, VALUE], sack.states[0, 0, NODE] = 0, 0, -1


@inner
def _add_lot(sack: Knapsack, weight: int, value: int, what: int, quantity: int, space: int) -> None:
    old, new, size = sack.states[sack.about[CURRENT]], sack.states[1 - sack.about[CURRENT]], sack.about[SIZE]
    used, kept, taken, count, best = sack.about[USED], 0, 0, 0, -1
    # When the list is nearly full, states that add little are dropped.
    gain = 0 if 2 * size < MOST_STATES else (old[size - 1, VALUE] + value) // (MOST_STATES // 2)
    if gain or used + size >= MOST_NODES:
        sack.about[CUT_SHORT] = 1
        if used + size >= MOST_NODES:
            return
    while True:
        can_take = taken < size and old[taken, WEIGHT] + weight <= space
        if can_take and (kept == size or old[taken, WEIGHT] + weight < old[kept, WEIGHT]):
            heavier, dearer, node = old[taken, WEIGHT] + weight, old[taken, VALUE] + value, used
            sack.nodes[used, PARENT], sack.nodes[used, WHAT], sack.nodes[used, QUANTITY] = (
                old[taken, NODE],
                what,
                quantity,
            )
            taken += 1
        elif kept < size:
            heavier, dearer, node = old[kept, WEIGHT], old[kept, VALUE], old[kept, NODE]
            kept += 1
        else:
            break
        if count == 0 or dearer > best + gain:
            count -= count > 0 and new[count - 1, WEIGHT] == heavier
            new[count, WEIGHT], new[count, VALUE], new[count, NODE] = heavier, dearer, node
            used += node == used
            count, best = count + 1, dearer
    sack.about[WORK] += kept + taken + 10
    sack.about[SIZE], sack.about[CURRENT], sack.about[USED] = count, 1 - sack.about[CURRENT], used


@inner
def add(sack: Knapsack, weight: int, value: int, what: int, most: int, space: int) -> None:
    """Allow up to `most` of an item, in lots of 1, 2, 4 and so on."""
    left, lot = min(most, space // weight), 1
    while left > 0:
        quantity = min(lot, left)
        _add_lot(sack, quantity * weight, quantity * value, what, quantity, space)
        left, lot = left - quantity, 2 * lot


@inner
def best(sack: Knapsack) -> tuple[int, int]:
    """The highest value, and its node."""
    state = sack.states[sack.about[CURRENT], sack.about[SIZE] - 1]
    return state[VALUE], state[NODE]
