"""Turns the search's arrays into a plan, and says which piece is which."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from cutapp.order.model import Group, Size, Stock
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.layouts.sheet import Layout
from cutapp.solver.options import Progress
from cutapp.solver.plan import GOALS, Batch, Cut, GroupResult, Pattern, Plan
from cutapp.solver.search.incumbents import Incumbents
from cutapp.solver.search.measures import Item
from cutapp.solver.search.model import COUNT, ENDLESS, PAIRS, SIZES, STOCK, item_of
from cutapp.solver.search.operators import Solution
from cutapp.solver.search.ranking import BARS, rank

MOST_TRADEOFFS = 9


@dataclass
class _Claim:
    """Pieces like `cut` that still wait for a bar."""

    count: int
    cut: Cut


class _Shape(NamedTuple):
    """A pattern before it is said which piece is which. `runs` are in cutting order."""

    row: list[int]
    stock: Stock
    pairs: list[tuple[int, int]]
    runs: Sequence[Cut]
    leftover: int


class Publisher:
    """`arrange` puts a bar's pieces in cutting order. For sheets, `layout_of` gives the layout from
    a row, with the places in the order of the row's items.
    """

    def __init__(
        self,
        group: Group,
        incumbents: Incumbents,
        layout_of: Callable[[list[int]], Layout] | None = None,
        arrange: Callable[[Sequence[Cut]], Sequence[Cut]] = tuple,
    ) -> None:
        self.group = group
        self.incumbents = incumbents
        self.layout_of = layout_of
        self.arrange = arrange
        self.has_least_loss: Callable[[Solution], bool] = lambda solution: False

    def progress(self) -> Progress:
        best = self.incumbents.best[BARS]
        cost = self.incumbents.cost(best) * self.incumbents.scale.money
        return Progress(cost, self.incumbents.proven, lambda: self.plan(best, GOALS[:1]))

    def result(self, goal: int) -> GroupResult:
        """The best plan for each goal, merged where they coincide, and the front of cost against
        patterns.
        """
        incumbents = self.incumbents
        chosen = list[tuple[Solution, list[str]]]()
        for objective in sorted(
            incumbents.objectives, key=lambda objective: objective.goal != goal
        ):
            best = incumbents.best[objective.goal]
            twin = next(
                (
                    c
                    for c in chosen
                    if rank(objective, c[0].evaluation) == rank(objective, best.evaluation)
                ),
                None,
            )
            if not twin:
                chosen.append(twin := (best, []))
            twin[1].append(GOALS[objective.goal])
        shown = {(solution.evaluation.cost, solution.evaluation.setups) for solution, _ in chosen}
        front = [
            plan
            for plan in incumbents.front[::-1]
            if (plan.evaluation.cost, plan.evaluation.setups) not in shown
        ]
        if len(front) > MOST_TRADEOFFS:
            front = [
                front[at * (len(front) - 1) // (MOST_TRADEOFFS - 1)] for at in range(MOST_TRADEOFFS)
            ]
        plans = tuple(
            self.plan(solution, tuple(sorted(goals, key=GOALS.index))) for solution, goals in chosen
        )
        return GroupResult(self.group, plans, tuple(self.plan(solution, ()) for solution in front))

    def _shape(self, row: list[int]) -> _Shape:
        pairs = sorted((row[at], row[at + 1]) for at in range(PAIRS, PAIRS + 2 * row[SIZES], 2))
        stock = self.group.stocks[row[STOCK]]
        runs = self.arrange([_cut_of(self.incumbents.scale.items[at], n) for at, n in pairs])
        if self.layout_of:
            leftover = stock.size.amount - sum(run.size.amount * run.count for run in runs)
        else:
            leftover = BarLayout(runs, stock, self.group.rules).leftover
        return _Shape(row, stock, pairs, runs, leftover)

    def plan(self, solution: Solution, goals: tuple[str, ...]) -> Plan:
        incumbents = self.incumbents
        claims = _claims(self.group)
        patterns = tuple(
            Pattern(
                shape.stock,
                shape.leftover,
                _batches(shape.row[COUNT], shape.runs, claims),
                self.layout_of(shape.row) if self.layout_of else None,
            )
            for shape in _in_cutting_order([self._shape(row) for row in solution.rows.tolist()])
        )
        missing: Counter[Size] = Counter()
        for item in incumbents.scale.items:
            missing[item.size] += sum(claim.count for claim in claims[item] if not claim.cut.extra)
        return Plan(
            goals=goals,
            patterns=patterns,
            rules=self.group.rules,
            cost=Fraction(incumbents.cost(solution)) * incumbents.scale.money,
            lower_bound=Fraction(incumbents.bound(solution)) * incumbents.scale.money,
            missing=tuple((+missing).items()),
            loss_proven=self.has_least_loss(solution),
        )


def _cut_of(item: Item, count: int) -> Cut:
    length, width, grain = item.size
    return Cut(length, count, angles=item.angles, width=width, grain=grain)


def _in_cutting_order(shapes: list[_Shape]) -> list[_Shape]:
    """Owned offcuts first, then the most repeated patterns. The bar with most left over is last."""
    longest = max((shape.leftover for shape in shapes), default=0)

    def turn(shape: _Shape) -> tuple[object, ...]:
        contents = [(item, -count) for item, count in shape.pairs]
        return 0 < shape.leftover == longest, not shape.stock.owned, -shape.row[COUNT], contents

    return sorted(shapes, key=turn)


def _claims(group: Group) -> dict[Item, deque[_Claim]]:
    """For each item: the pieces needed, in the list's order, and then the extras."""
    claims: dict[Item, dict[tuple[object, ...], _Claim]] = defaultdict(dict)
    for extra in (False, True):
        for piece in group.pieces:
            count = piece.most - piece.count if extra else piece.count
            cut = Cut(piece.length, 1, piece.label, piece.angles, extra, piece.width, piece.grain)
            alike = claims[item_of(piece)]
            if count:
                alike.setdefault((cut.label, cut.angles, extra), _Claim(0, cut)).count += count
    queues = {item: deque(alike.values()) for item, alike in claims.items()}
    if group.rules.surplus:
        for queue in queues.values():
            queue.append(_Claim(ENDLESS, replace(queue[-1].cut, extra=True)))
    return queues


def _batches(
    bars: int, runs: Sequence[Cut], claims: dict[Item, deque[_Claim]]
) -> tuple[Batch, ...]:
    queues = [claims[Item(run.size, run.angles)] for run in runs]
    per_bar: Counter[int] = Counter()
    for run, queue in zip(runs, queues, strict=True):
        per_bar[id(queue)] += run.count
    batches = []
    while bars:
        alike = max(1, min(bars, *(queue[0].count // per_bar[id(queue)] for queue in queues)))
        cuts: list[Cut] = []
        for run, queue in zip(runs, queues, strict=True):
            quantity = run.count
            while quantity:
                taken = min(quantity, queue[0].count)
                cuts.append(replace(queue[0].cut, count=taken, lies=run.lies))
                quantity -= taken
                queue[0].count -= taken * alike
                if not queue[0].count:
                    queue.popleft()
        batches.append(Batch(alike, tuple(cuts)))
        bars -= alike
    return tuple(batches)
