"""Cuts what a plan still lacks, one pattern after another."""

from typing import NamedTuple

from cutapp.solver.bars.fill import Filling, fill
from cutapp.solver.kernel import Ints, below, chance, inner, kernel
from cutapp.solver.search.bench import Bench, keep_row, worth_cutting
from cutapp.solver.search.model import FILL, PAIRS, SIZES, STOCK, Model, leftover, seal, thrice_loss


class Recipe(NamedTuple):
    """How to rebuild. Each pattern is meant for `repeats` bars, or with 0 for as many as the capacity in
    `budget` lets it waste. `keep` is the chance of turning a long scrap into an offcut."""

    repeats: int
    budget: int
    keep: float
    extra: float
    nodes: int


@inner
def activate(model: Model, bench: Bench, extra: float) -> int:
    """List the items still needed, and with `extra` a few that are only welcome."""
    items, size = len(model.weight), 0
    for item in range(items):
        if bench.need[item] > 0 or (extra > 0 and bench.room[item] > 0 and chance(bench.random) * items < 6):
            bench.active[size] = item
            size += 1
    return size


@inner
def _pick_stock(model: Model, bench: Bench, lightest: int) -> int:
    """A stock that can hold a needed piece: usually the cheapest for its length. -1 if none is left."""
    best, lowest = -1, 0.0
    careless = len(model.limit) > 1 and chance(bench.random) < 0.4
    for stock in range(len(model.limit)):
        if bench.spare[stock] > 0 and model.capacity[stock] >= lightest:
            luck = chance(bench.random)
            rate = luck if careless else (model.price[stock] + 1) / model.capacity[stock] * (1 + 0.2 * luck)
            if careless and model.owned[stock]:
                rate = luck * len(model.limit) / 2
            if best < 0 or rate < lowest:
                best, lowest = stock, rate
    return best


@inner
def _fit_stock(model: Model, bench: Bench, row: Ints, count: int) -> None:
    """Move a pattern to the stock that holds it cheapest, and then with least loss."""
    best = row[STOCK]
    for stock in range(len(model.limit)):
        if bench.spare[stock] >= count and model.capacity[stock] >= row[FILL]:
            this = (model.price[stock], thrice_loss(model, stock, row[FILL]), model.span[stock])
            if this < (model.price[best], thrice_loss(model, best, row[FILL]), model.span[best]):
                best = stock
    row[STOCK] = best
    seal(model, row)


@inner
def _fill_many(model: Model, bench: Bench, active: int, row: Ints, recipe: Recipe, budget: int, rest: int) -> int:
    """Find a pattern that can be repeated often without wasting more than its share. Returns how often."""
    random, space = bench.random, model.capacity[row[STOCK]]
    bars = max(budget // space, -(-rest // space))
    slack = bars * space - rest
    repeats = min(bars, bench.spare[row[STOCK]])
    share = chance(random) ** 2
    while True:
        allowed = slack * (share + (1 - share) * repeats / bars) / repeats
        loose = allowed if repeats == bars else allowed * chance(random)
        worth = fill(model, bench, active, row, Filling(space, repeats, loose, recipe.extra, recipe.nodes))
        if repeats == 1 or (worth > 0 and space - worth <= allowed + 1e-6):
            return int(repeats)
        repeats = max(1, int(repeats * (1 - 0.3 * chance(random))) - 1 + below(random, 2))
        # A count that uses up a length exactly leaves fewer odd pieces for later patterns.
        need = bench.need[bench.active[below(random, active)]]
        if need > 0:
            exact = need // -(-need // repeats)
            if exact > 0.7 * repeats:
                repeats = exact
        repeats = min(repeats, bench.spare[row[STOCK]])


@inner
def _fill_few(model: Model, bench: Bench, active: int, row: Ints, recipe: Recipe, lightest: int) -> int:
    random, stock = bench.random, row[STOCK]
    space, repeats, luck = model.capacity[stock], min(recipe.repeats, bench.spare[stock]), chance(random)
    if luck < 0.02:
        space = lightest + below(random, space - lightest + 1)
    elif luck < 0.1:
        space = max(lightest, space - model.kerf)
    if fill(model, bench, active, row, Filling(space, repeats, 0.0, recipe.extra, recipe.nodes)) == 0:
        repeats = min(repeats, 1)
        fill(model, bench, active, row, Filling(space, repeats, 0.0, recipe.extra, recipe.nodes))
    seal(model, row)
    rest, short = leftover(model, stock, row[FILL]), model.capacity[stock] - model.kerf - model.waste
    if 0 < rest < model.waste and short >= lightest and chance(random) < recipe.keep * 3 * rest / model.waste:
        repeats = min(repeats, 1)
        fill(model, bench, active, row, Filling(short, repeats, 0.0, recipe.extra, recipe.nodes))
    whole = bench.spare[stock]
    for at in range(PAIRS, PAIRS + 2 * row[SIZES], 2):
        if bench.need[row[at]] > 0:
            whole = min(whole, bench.need[row[at]] // row[at + 1])
    return int(max(repeats, whole) if whole > 3 or chance(random) < 0.6 else repeats)


@kernel
def rebuild(model: Model, bench: Bench, size: int, most_rows: int, recipe: Recipe) -> int:
    """Add patterns until nothing is needed, the stock runs out or the plan has `most_rows`. Returns its size."""
    active, budget = activate(model, bench, recipe.extra), recipe.budget
    while size < most_rows:
        rest = lightest = 0
        for at in range(active):
            item = bench.active[at]
            if bench.need[item] > 0:
                rest += bench.need[item] * model.weight[item]
                lightest = model.weight[item]
        row = bench.rows[size]
        row[STOCK] = _pick_stock(model, bench, lightest) if rest else -1
        if row[STOCK] < 0:
            break
        if recipe.repeats:
            count = _fill_few(model, bench, active, row, recipe, lightest)
        else:
            count = _fill_many(model, bench, active, row, recipe, budget, rest)
        seal(model, row)
        count = worth_cutting(model, bench, row, count)
        if len(model.limit) > 1 and chance(bench.random) < 0.7:
            _fit_stock(model, bench, row, count)
        budget -= count * model.capacity[row[STOCK]]
        size = keep_row(bench, size, count)
        bench.nodes[0] += len(model.limit) + size // 8
    return size
