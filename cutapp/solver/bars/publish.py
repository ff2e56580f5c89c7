"""Turns the search's arrays into a plan, and says which piece is which."""

from collections import Counter, deque
from dataclasses import dataclass
from fractions import Fraction

from cutapp.cutlist.job import Angles, Group
from cutapp.solver.bars.breeder import Draft
from cutapp.solver.bars.keeper import Keeper
from cutapp.solver.bars.model import COUNT, ENDLESS, FILL, PAIRS, SIZES, STOCK
from cutapp.solver.plan import Batch, Cut, Pattern, Plan


@dataclass
class _Claim:
    """Pieces of one length that still wait for a bar."""

    count: int
    label: str
    angles: Angles
    extra: bool


def publish(group: Group, keeper: Keeper, draft: Draft, goals: tuple[str, ...]) -> Plan:
    model, scale = keeper.model, keeper.scale
    lengths = [(weight - model.kerf) * scale.step for weight in model.weight.tolist()]
    shapes = []
    for row in draft.rows.tolist():
        pairs = sorted((row[at], row[at + 1]) for at in range(PAIRS, PAIRS + 2 * row[SIZES], 2))
        rest = max(0, int(model.capacity[row[STOCK]]) - model.kerf - row[FILL]) * scale.step
        shapes.append((group.stocks[row[STOCK]], rest, row[COUNT], [(lengths[i], n) for i, n in pairs]))
    # Owned offcuts come first, then the most repeated patterns. The bar with most left over is the last.
    longest = max((rest for _, rest, _, _ in shapes), default=0) or -1
    shapes.sort(key=lambda s: (s[1] == longest, not s[0].owned, -s[2], [(-size, -n) for size, n in s[3]]))
    claims = _claims(group)
    patterns = tuple(Pattern(stock, rest, _batches(count, sizes, claims)) for stock, rest, count, sizes in shapes)
    short = ((length, sum(c.count for c in claims[length] if not c.extra)) for length in lengths)
    return Plan(
        goals=goals,
        patterns=patterns,
        rules=group.rules,
        cost=Fraction(keeper.cost(draft)) * scale.money,
        lower_bound=Fraction(keeper.bound(draft)) * scale.money,
        missing=tuple((length, count) for length, count in short if count),
    )


def _claims(group: Group) -> dict[int, deque[_Claim]]:
    """For each length: the pieces needed, in the list's order, and then the extras."""
    counts: Counter[tuple[int, str, Angles, bool]] = Counter()
    for piece in group.pieces:
        counts[piece.length, piece.label, piece.angles, False] += piece.count
    for piece in group.pieces:
        counts[piece.length, piece.label, piece.angles, True] += piece.most - piece.count
    claims: dict[int, deque[_Claim]] = {piece.length: deque() for piece in group.pieces}
    for (length, label, angles, extra), count in counts.items():
        if count:
            claims[length].append(_Claim(count, label, angles, extra))
    if group.rules.surplus:
        for queue in claims.values():
            queue.append(_Claim(ENDLESS, queue[-1].label, queue[-1].angles, True))
    return claims


def _batches(bars: int, sizes: list[tuple[int, int]], claims: dict[int, deque[_Claim]]) -> tuple[Batch, ...]:
    batches = []
    while bars:
        alike = max(1, min(bars, *(claims[length][0].count // quantity for length, quantity in sizes)))
        cuts: list[Cut] = []
        for length, quantity in sizes:
            while quantity:
                claim = claims[length][0]
                taken = min(quantity, claim.count)
                cuts.append(Cut(length, taken, claim.label, claim.angles, claim.extra))
                quantity -= taken
                claim.count -= taken * alike
                if not claim.count:
                    claims[length].popleft()
        batches.append(Batch(alike, tuple(cuts)))
        bars -= alike
    return tuple(batches)
