"""Set partitioning with multiplicities, by branch and bound on reduced costs.

Columns are to be chosen, each any number of times, so that every row is met exactly. The LP's duals
are rounded to integers, and each column is given its reduced cost, of zero or more. A solution then
costs exactly the LP's bound and its columns' reduced costs together. So only columns within the gap
between the bound and the best known can matter, and the search among them is in integers alone.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cutapp.solver.kernel import Floats, Ints, inner, kernel
from cutapp.solver.search.lp import new_lp


@dataclass(frozen=True)
class PartitionParams:
    scale: int = 2**16  # duals are rounded to this part of a unit of cost
    penalty: int = 50  # an artificial column costs this many times the budget
    columns_per_round: int = 40  # that enter the LP at a time
    rounds: int = 60  # of sifting, at most
    memory: int = 2**15  # entries in the table of states that have failed


PARAMS = PartitionParams()
_ROUND_WORK = 250
_ENTRIES_PER_WORK = 1200


class Partition(NamedTuple):
    """Column j meets `amounts[j, i]` of row `rows[j, i]`. The last entry's row counts columns."""

    rows: Ints
    amounts: Ints
    costs: Ints
    demand: Ints


class Narrowed(NamedTuple):
    """The `columns` that a solution within the budget can use, with their scaled reduced costs."""

    columns: Ints
    reduced: Ints
    gap: int
    work: float


def _duals(problem: Partition, budget: int) -> tuple[Floats, int]:
    """By sifting: the LP takes in the most promising columns until none is left."""
    lp = new_lp()
    size = len(problem.demand)
    demand = problem.demand.astype(float)
    none = np.zeros(0, dtype=np.int32)
    lp.addRows(size, demand, demand, 0, none, none, np.zeros(0))
    each = np.arange(size, dtype=np.int32)
    penalty = np.full(size, float(PARAMS.penalty * (budget + 1)))
    lp.addCols(size, penalty, np.zeros(size), penalty * np.inf, size, each, each, np.ones(size))
    duals = np.zeros(size)
    for rounds in range(1, PARAMS.rounds + 1):  # noqa: B007
        lp.run()
        duals = np.array(lp.getSolution().row_dual)
        reduced = problem.costs - (duals[problem.rows] * problem.amounts).sum(axis=1)
        count = min(PARAMS.columns_per_round, len(reduced))
        best = np.argpartition(reduced, count - 1)[:count]
        best = np.sort(best[reduced[best] < -1e-6])
        if not len(best):
            break
        used = problem.amounts[best] > 0
        ends = np.cumsum(used.sum(axis=1), dtype=np.int32)
        lp.addCols(
            len(best),
            problem.costs[best].astype(float),
            np.zeros(len(best)),
            np.full(len(best), np.inf),
            ends[-1],
            np.concatenate([np.zeros(1, dtype=np.int32), ends[:-1]]),
            problem.rows[best][used].astype(np.int32),
            problem.amounts[best][used].astype(float),
        )
    return duals, rounds


def narrow(problem: Partition, budget: int) -> Narrowed:
    """The gap is negative if no solution costs `budget` or less."""
    duals, rounds = _duals(problem, budget)
    most = 2**62 // (PARAMS.scale * (1 + int(problem.demand.sum())))
    prices = np.rint(np.clip(np.nan_to_num(duals), -most, most) * PARAMS.scale).astype(np.int64)
    reduced = problem.costs * PARAMS.scale - (prices[problem.rows] * problem.amounts).sum(axis=1)
    # Whatever the LP got wrong goes into the price of the rows that count columns.
    counting = problem.rows[:, -1]
    for row in np.unique(counting):
        least = reduced[counting == row].min()
        reduced[counting == row] -= least
        prices[row] += least
    bound = sum(map(int.__mul__, prices.tolist(), problem.demand.tolist()))
    gap = min(2**61, budget * PARAMS.scale - bound)
    columns = np.flatnonzero(reduced <= max(-1, gap))
    columns = columns[np.argsort(reduced[columns], kind="stable")]
    work = rounds * (_ROUND_WORK + problem.rows.size / _ENTRIES_PER_WORK)
    return Narrowed(columns, reduced[columns], gap, work)


class Tree(NamedTuple):
    """The state of the branch and bound. Columns are grouped by the first row that they meet."""

    rows: Ints
    amounts: Ints
    reduced: Ints
    keys: Ints  # per column: its share of a state's hash
    first: Ints  # per row: where its group of columns begins
    left: Ints  # per row: still to be met
    path: Ints  # per depth: the column taken
    best: Ints  # the path of the best solution
    failed: Ints  # per slot: a state's hash, and the largest gap that it failed with


@inner
def _fits(tree: Tree, column: int) -> bool:
    for at in range(tree.rows.shape[1]):
        if tree.amounts[column, at] > tree.left[tree.rows[column, at]]:
            return False
    return True


@inner
def _take(tree: Tree, column: int, times: int) -> None:
    for at in range(tree.rows.shape[1]):
        tree.left[tree.rows[column, at]] -= times * tree.amounts[column, at]


@inner
def _open_row(tree: Tree) -> int:
    row = 0
    while row < len(tree.left) and tree.left[row] == 0:
        row += 1
    return row


@kernel
def _branch(tree: Tree, gap: int, step: int, nodes: int) -> tuple[int, int]:
    """Returns the size of the best solution, or 0, and the nodes left. With none, it was cut short.

    Each solution found lowers the gap so that the next is cheaper by `step`.
    """
    best_size = depth = spent = key = 0
    row = _open_row(tree)
    column = tree.first[row]
    while nodes > 0:
        nodes -= 1
        if column < tree.first[row + 1] and spent + tree.reduced[column] <= gap:
            if not _fits(tree, column):
                column += 1
                continue
            _take(tree, column, 1)
            tree.path[depth] = column
            depth += 1
            spent += tree.reduced[column]
            key += tree.keys[column]
            if tree.left[row]:
                continue  # with the same column or a later one, so that no set comes twice
            onward = _open_row(tree)
            slot = key % len(tree.failed)
            if onward == len(tree.left):
                gap = spent - step
                best_size = depth
                for level in range(depth):
                    tree.best[level] = tree.path[level]
            elif tree.failed[slot, 0] != key or tree.failed[slot, 1] < gap - spent:
                row = onward
                column = tree.first[row]
                continue
        elif depth == 0:
            return best_size, nodes
        elif tree.path[depth - 1] < tree.first[row]:  # every way to meet this row has been tried
            tree.failed[key % len(tree.failed), 0] = key
            tree.failed[key % len(tree.failed), 1] = gap - spent
        depth -= 1
        column = tree.path[depth]
        _take(tree, column, -1)
        spent -= tree.reduced[column]
        key -= tree.keys[column]
        row = _open_row(tree)
        column += 1
    return best_size, 0


class Outcome(NamedTuple):
    """The columns of the best solution within the budget, if any was found."""

    chosen: Ints | None
    # Whether there is no better one.
    exhausted: bool
    nodes: int


def _branching_order(problem: Partition, columns: Ints) -> Ints:
    """The rank of each row. Next comes the row with the fewest columns that are not yet grouped."""
    size = len(problem.demand)
    meets = np.zeros((len(columns), size + 1), dtype=bool)
    rows = np.where(problem.amounts[columns] > 0, problem.rows[columns], size)
    meets[np.arange(len(columns))[:, None], rows] = True
    meets = meets[:, :size]
    rank = np.full(size, -1)
    for place in range(size):
        ways = meets.sum(axis=0) * np.sqrt(problem.demand)
        row = int(np.argmin(np.where(rank < 0, ways, np.inf)))
        rank[row] = place
        meets = meets[~meets[:, row]]
    return rank


def search(problem: Partition, narrowed: Narrowed, nodes: int) -> Outcome:
    if narrowed.gap < 0 or not len(narrowed.columns):
        return Outcome(None, True, 0)
    size = len(problem.demand)
    rank = _branching_order(problem, narrowed.columns)
    rows = rank[problem.rows[narrowed.columns]]
    amounts = problem.amounts[narrowed.columns]
    leading = np.where(amounts > 0, rows, size).min(axis=1)
    order = np.argsort(leading, kind="stable")
    row_keys = np.random.default_rng(0).integers(-(2**62), 2**62, size)
    depth = int(problem.demand.sum())
    tree = Tree(
        rows=rows[order],
        amounts=amounts[order],
        reduced=narrowed.reduced[order],
        keys=(row_keys[rows] * amounts).sum(axis=1)[order],
        first=np.searchsorted(leading[order], np.arange(size + 2)),
        left=problem.demand[np.argsort(rank)],
        path=np.zeros(depth, dtype=np.int64),
        best=np.zeros(depth, dtype=np.int64),
        failed=np.zeros((PARAMS.memory, 2), dtype=np.int64),
    )
    found, left = _branch(tree, narrowed.gap, PARAMS.scale, nodes)
    chosen = narrowed.columns[order][tree.best[:found]] if found else None
    return Outcome(chosen, left > 0, nodes - left)
