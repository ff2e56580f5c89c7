"""Branch and bound over a fixed list of patterns, for an order whose last bar eludes the dives.

It branches on whether two pieces share a bar (Ryan and Foster's rule), and starts afresh when a
tree grows large, because one early mistake can cost a whole run. It only finds plans: that a tree
is empty rests on floating point, so it proves nothing.
"""

from dataclasses import dataclass
from typing import NamedTuple

import highspy
import numpy as np

from cutapp.solver.kernel import Floats, Ints
from cutapp.solver.search.effort import Allowance
from cutapp.solver.search.lp import new_lp
from cutapp.solver.search.master import EPSILON, INFINITY
from cutapp.solver.search.model import COUNT, STOCK, contents
from cutapp.solver.search.operators import Operators


@dataclass(frozen=True)
class BranchingParams:
    first_nodes: int = 40  # before the first restart
    growth: float = 1.15  # each tree's node limit over the last one's
    length_weight: float = 0.35  # how much a long pair is preferred to an undecided one
    noise: float = 0.15  # added to each pair's score, so that no tree repeats another
    tolerance: float = 1e-5  # a value this near to a whole number is one


PARAMS = BranchingParams()
_DEVEX = 1
# What a node costs, in units of work.
_NODE_WORK = 400
_ITERATION_WORK = 20
_COLUMNS_PER_WORK = 4
_COLUMNS_PER_ITERATION_WORK = 80


class Node(NamedTuple):
    """The least and the most times that each pattern is used."""

    lower: Floats
    upper: Floats


class Branching:
    """Looks for a plan that cuts the order exactly, from `rows` and within `counts` bars."""

    def __init__(self, operators: Operators, rows: Ints, counts: Ints) -> None:
        self.model = model = operators.model
        self.effort = operators.effort
        self.random = operators.random
        self.rows = rows
        self.exhausted = not len(rows)
        self._bars = int(counts.sum())
        self._node_limit = float(PARAMS.first_nodes)
        self._nodes_left = 0.0
        self._stack: list[Node] = []

        items, quantities = contents(rows)
        used = quantities > 0
        self._holds = np.zeros((len(model.weight), len(rows)), dtype=bool)
        self._holds[items[used], np.nonzero(used)[0]] = True
        pair_lengths = (model.weight[:, None] + model.weight) / model.capacity.max()
        self._preference = PARAMS.length_weight * pair_lengths
        self._lp = self._lp_for(items, quantities, counts)

    def _lp_for(self, items: Ints, quantities: Ints, counts: Ints) -> highspy.Highs:
        """It counts bars. The rows are the items, and then the stocks."""
        lp = new_lp(
            simplex_scale_strategy=0,
            simplex_dual_edge_weight_strategy=_DEVEX,
            objective_bound=self._bars + EPSILON,
        )
        demand = self.model.least
        lower = np.concatenate([demand, np.zeros(len(counts))]).astype(float)
        # With one stock the objective is its limit, and a row for it would blunt the duals.
        supply = counts if np.count_nonzero(counts) > 1 else np.full(len(counts), INFINITY)
        upper = np.concatenate([demand, supply]).astype(float)
        none = np.zeros(0, dtype=np.int32)
        lp.addRows(len(lower), lower, upper, 0, none, none, np.zeros(0))

        size = len(self.rows)
        index = np.column_stack([items, len(demand) + self.rows[:, STOCK]])
        entries = np.column_stack([quantities, np.ones(size)])
        kept = entries > 0
        sizes = kept.sum(axis=1)
        starts = (np.cumsum(sizes) - sizes).astype(np.int32)
        root = self._root()
        lp.addCols(
            size,
            np.ones(size),
            root.lower,
            root.upper,
            int(sizes.sum()),
            starts,
            index[kept].astype(np.int32),
            entries[kept],
        )
        return lp

    def _root(self) -> Node:
        return Node(np.zeros(len(self.rows)), np.full(len(self.rows), INFINITY))

    def search(self, may_continue: Allowance) -> Ints | None:
        """A plan's rows, if one is found. A later call goes on where this one stopped."""
        while not self.exhausted and may_continue():
            if self._nodes_left <= 0:
                self._stack = [self._root()]
                self._nodes_left = self._node_limit
                self._node_limit *= PARAMS.growth
            self._nodes_left -= 1
            plan = self._visit(self._stack.pop())
            self.exhausted = not self._stack
            if plan is not None:
                return plan
        return None

    def _visit(self, node: Node) -> Ints | None:
        if not self._solve(node):
            return None
        solution = self._lp.getSolution()
        amounts = np.array(solution.col_value)
        times = np.rint(amounts).astype(np.int64)
        if np.abs(amounts - times).max() < PARAMS.tolerance:
            plan: Ints = self.rows[times > 0]
            plan[:, COUNT] = times[times > 0]
            return plan
        # Reduced-cost fixing: one more of such a pattern would take too many bars.
        gap = self._bars - self._lp.getObjectiveValue() + EPSILON
        too_dear = np.array(solution.col_dual) > gap
        node = Node(node.lower, np.where(too_dear, node.lower, node.upper))
        self._stack += self._by_pair(node, amounts) or self._by_pattern(node, amounts)
        return None

    def _solve(self, node: Node) -> bool:
        """Whether the LP fits within the bars."""
        lp = self._lp
        size = len(self.rows)
        lp.changeColsBounds(size, np.arange(size, dtype=np.int32), *node)
        lp.setOptionValue("time_limit", lp.getRunTime() + min(1e6, self.effort.seconds_left))
        lp.run()
        iterations = max(0, lp.getInfoValue("simplex_iteration_count")[1])
        per_iteration = _ITERATION_WORK + size / _COLUMNS_PER_ITERATION_WORK
        self.effort.work += _NODE_WORK + size / _COLUMNS_PER_WORK + iterations * per_iteration
        solved = lp.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return solved and lp.getObjectiveValue() <= self._bars + EPSILON

    def _by_pair(self, node: Node, amounts: Floats) -> list[Node]:
        """Apart, and together, which is tried first. The first piece is alone in its size."""
        used = np.flatnonzero(amounts > EPSILON)
        holds = self._holds[:, used]
        shared = np.einsum("ip,jp->ij", holds * amounts[used], holds.astype(float))
        doubt = 0.5 - np.abs(shared - 0.5)
        undecided = (doubt > PARAMS.tolerance) & (self.model.least == 1)[:, None]
        firsts, seconds = np.nonzero(undecided)
        if not len(firsts):
            return []
        noise = PARAMS.noise * self.random.random(len(firsts))
        chosen = np.argmax(doubt[undecided] + self._preference[undecided] + noise)
        first = self._holds[firsts[chosen]]
        second = self._holds[seconds[chosen]]
        apart = Node(node.lower, np.where(first & second, 0, node.upper))
        together = Node(node.lower, np.where(first & ~second, 0, node.upper))
        return [apart, together]

    def _by_pattern(self, node: Node, amounts: Floats) -> list[Node]:
        """Fewer of the pattern that is nearest to one more, and more, which is tried first."""
        fractions = amounts - np.floor(amounts + PARAMS.tolerance)
        noise = 1 + PARAMS.noise * self.random.random(len(amounts))
        pattern = np.argmax(fractions * noise)
        fewer = Node(node.lower, node.upper.copy())
        fewer.upper[pattern] = np.floor(amounts[pattern])
        more = Node(node.lower.copy(), node.upper)
        more.lower[pattern] = np.ceil(amounts[pattern])
        return [fewer, more]
