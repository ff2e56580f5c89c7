"""The workbench: one plan being changed, with what it still lacks and the kernels' scratch space."""

from typing import NamedTuple

import numpy as np

from cutapp.solver.kernel import Floats, Ints, inner, kernel
from cutapp.solver.search.model import CODE, COUNT, PAIRS, SIZES, STOCK, Model, blank, copy_row

MOST_REMOVED = 12
SPARE_ROWS = 2 * MOST_REMOVED
MOST_MERGED = 8
MERGE_ITEMS = 48
MERGE_OPTIONS = 48


class Bench(NamedTuple):
    rows: Ints
    need: Ints  # per item: still needed; below zero once extras are cut
    room: Ints  # per item: still allowed
    spare: Ints  # per stock: bars left
    random: Ints
    nodes: Ints  # work done
    active: Ints  # the items being repacked, longest first
    ints: Ints
    floats: Floats
    before: Ints  # counts before the current move
    removed: Ints  # rows that the current move took bars from
    merged: Ints
    options: Ints


def new_bench(model: Model, rows: int, seed: int) -> Bench:
    def ints(*shape: int) -> Ints:
        return np.zeros(shape, dtype=np.int64)

    items = len(model.weight)
    return Bench(
        rows=blank(model, rows),
        need=ints(items),
        room=ints(items),
        spare=ints(len(model.limit)),
        random=np.array([seed], dtype=np.int64),
        nodes=ints(1),
        active=ints(items),
        ints=ints(6, items + 2),
        floats=np.zeros((3, items + 2)),
        before=ints(rows),
        removed=ints(MOST_REMOVED),
        merged=ints(6, MOST_MERGED + 1),
        options=ints(MERGE_ITEMS, MERGE_OPTIONS + 1, MOST_MERGED + 1),
    )


@inner
def add_bars(bench: Bench, row: Ints, count: int) -> None:
    """Cut `count` more bars of a row, or fewer if it is negative."""
    row[COUNT] += count
    bench.spare[row[STOCK]] -= count
    for at in range(PAIRS, PAIRS + 2 * row[SIZES], 2):
        bench.need[row[at]] -= count * row[at + 1]
        bench.room[row[at]] -= count * row[at + 1]


@inner
def worth_cutting(model: Model, bench: Bench, row: Ints, count: int) -> int:
    """`count`, lowered to what the stock and quantities allow and the order has any use for."""
    # An owned offcut may be worth using up for extras alone.
    useful = count * model.owned[row[STOCK]]
    for at in range(PAIRS, PAIRS + 2 * row[SIZES], 2):
        count = min(count, bench.room[row[at]] // row[at + 1])
        useful = max(useful, -(-bench.need[row[at]] // row[at + 1]))
    return int(min(count, useful, bench.spare[row[STOCK]]))


@kernel
def keep_row(bench: Bench, size: int, count: int) -> int:
    """Cut `count` bars of the row written just past the plan's `size` rows. Returns the new size."""
    rows = bench.rows
    rows[size, COUNT] = 0
    if count <= 0:
        return size
    twin = 0
    while rows[twin, CODE] != rows[size, CODE]:
        twin += 1
    add_bars(bench, rows[twin], count)
    return size + 1 if twin == size else size


@kernel
def load(model: Model, bench: Bench, rows: Ints) -> int:
    """Start a plan from `rows`, in order, taking as many bars of each as still serve. Returns its size."""
    for item in range(len(model.weight)):
        bench.need[item], bench.room[item] = model.least[item], model.most[item]
    for stock in range(len(model.limit)):
        bench.spare[stock] = model.limit[stock]
    size = 0
    for at in range(len(rows)):
        copy_row(rows[at], bench.rows[size])
        size = keep_row(bench, size, worth_cutting(model, bench, rows[at], rows[at, COUNT]))
    return size


@inner
def compact(bench: Bench, size: int) -> int:
    at = 0
    while at < size:
        if bench.rows[at, COUNT] == 0:
            size -= 1
            copy_row(bench.rows[size], bench.rows[at])
        else:
            at += 1
    return size
