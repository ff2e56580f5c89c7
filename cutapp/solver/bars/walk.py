"""Mutation: a short annealed walk. Each step takes a few bars out of the plan and packs their pieces again."""

import math
from typing import NamedTuple

from cutapp.solver.bars.merge import merge
from cutapp.solver.bars.rebuild import Recipe, rebuild
from cutapp.solver.kernel import Ints, below, chance, inner, kernel
from cutapp.solver.search.bench import MOST_MERGED, MOST_REMOVED, SPARE_ROWS, Bench, add_bars, compact
from cutapp.solver.search.model import COUNT, FILL, STOCK, Model, copy_row
from cutapp.solver.search.ranking import Aim, Figures, figures, rank


class Guide(NamedTuple):
    """What steers a walk. The first six weigh a plan's figures into an energy at temperature 1; with all of
    them 0, only steps that rank no worse are taken. `whole` is the chance that a step removes whole patterns,
    and `keep` that it tries to leave an offcut."""

    missing: float = 0.0
    cost: float = 0.0
    loss: float = 0.0
    longest: float = 0.0
    patterns: float = 0.0
    spread: float = 0.0
    whole: float = 0.0
    keep: float = 0.0


@inner
def _climb(guide: Guide, aim: Aim, old: Figures, new: Figures) -> float:
    excess = max(0, new.patterns - aim.most_patterns) - max(0, old.patterns - aim.most_patterns)
    return (
        guide.missing * (new.missing - old.missing)
        + guide.cost * (new.cost - old.cost)
        + guide.loss * (new.loss - old.loss)
        + guide.longest * (new.unused - new.longest - old.unused + old.longest)
        + guide.patterns * (new.patterns - old.patterns + 1e6 * excess)
        + guide.spread * (new.spread - old.spread)
    )


@inner
def _pick_row(model: Model, bench: Bench, size: int, draws: int, whole: bool) -> int:
    """The emptiest of a few rows drawn at random, or with `whole` the least used."""
    best, most = 0, -1e18
    for _ in range(draws):
        at = below(bench.random, size)
        row = bench.rows[at]
        need = -row[COUNT] if whole else model.capacity[row[STOCK]] - row[FILL]
        if row[COUNT] and need > most:
            best, most = at, need
    return best


@inner
def _repack_bars(model: Model, bench: Bench, size: int, guide: Guide, extra: float) -> int:
    random = bench.random
    picks = 1 + below(random, 2 + below(random, MOST_REMOVED - 3)) + (chance(random) < 0.9)
    repeats = 0
    for pick in range(picks):
        draws = 1 + below(random, min(size, 40)) if pick < 2 else 1 + below(random, 2)
        row = bench.rows[_pick_row(model, bench, size, draws, False)]
        repeats = repeats or (1 + below(random, row[COUNT]) if chance(random) < 0.3 else 1)
        add_bars(bench, row, -min(repeats, row[COUNT]))
    recipe = Recipe(repeats, 0, guide.keep * chance(random), extra, 4 << below(random, 8))
    return rebuild(model, bench, size, size + picks + 4, recipe)


@inner
def _repack_patterns(model: Model, bench: Bench, size: int, guide: Guide, aim: Aim, extra: float) -> int:
    random = bench.random
    merging = chance(random) < 0.6 and extra == 0
    picks = 2 + below(random, 1 + below(random, MOST_MERGED - 2 if merging else MOST_REMOVED - 2))
    removed = bars = capacity = cost = 0
    for _ in range(1 if extra > 0 and chance(random) < 0.5 else picks):
        at = _pick_row(model, bench, size, 1 + below(random, 2), chance(random) < 0.7)
        count = bench.rows[at, COUNT]
        if count > 0:
            bench.removed[removed] = at
            removed += 1
            bars += count
            capacity += count * model.capacity[bench.rows[at, STOCK]]
            cost += count * model.price[bench.rows[at, STOCK]]
            add_bars(bench, bench.rows[at], -count)

    # Aim at one pattern fewer for some more bars, or at fewer bars for as many patterns or one more.
    worth = guide.patterns / (guide.cost * (cost + 1) / bars) if guide.cost else 0.0
    if size > aim.most_patterns:
        worth = 4.0 * bars * chance(random) ** 3 + 1
    luck, patterns, more = chance(random), removed, 0
    if (luck < 0.45 or size > aim.most_patterns) and removed > 1:
        patterns, more = removed - 1, int(min(1.2 * worth * chance(random) + 0.2, 4.0 * bars))
    elif luck < 0.7:
        more = -1 - int(0.1 * bars * chance(random) ** 6)
    elif luck < 0.8 and size < aim.most_patterns:
        patterns, more = removed + 1, -int(min(worth * chance(random) + 0.7, bars))
    elif luck < 0.85 and worth > 1:
        more = 1
    if merging:
        return merge(model, bench, size, removed, patterns, bars + more)
    recipe = Recipe(0, capacity + more * (capacity // bars), 0.0, extra, 16 << below(random, 5))
    return rebuild(model, bench, size, size + removed + 1, recipe)


@kernel
def walk(model: Model, bench: Bench, size: int, aim: Aim, guide: Guide, nodes: int, best_rows: Ints) -> int:
    """Walk for about `nodes` of work. The best plan met goes to `best_rows`; returns its size."""
    random, start, optional = bench.random, bench.nodes[0], False
    for item in range(len(model.weight)):
        optional |= model.most[item] > model.least[item]
    now = best = figures(model, bench, size)
    best_size, improved = size, True
    while True:
        if improved:
            best, best_size, improved = now, size, False
            for at in range(size):
                copy_row(bench.rows[at], best_rows[at])
        heat = 1 - (bench.nodes[0] - start) / nodes
        if heat <= 0 or not 0 < size <= len(bench.rows) - SPARE_ROWS:
            return best_size
        bench.nodes[0] += 20 + size + len(model.weight) // 4
        for at in range(size):
            bench.before[at] = bench.rows[at, COUNT]
        wants_extras = optional and chance(random) < (0.7 if guide.loss or not guide.cost else 0.02)
        extra = min(1.0, 1.3 * chance(random) ** 2) if wants_extras else 0.0
        if chance(random) < guide.whole:
            grown = _repack_patterns(model, bench, size, guide, aim, extra)
        else:
            grown = _repack_bars(model, bench, size, guide, extra)
        new = figures(model, bench, grown)
        improved = rank(aim, new) <= rank(aim, best)
        if guide.missing:
            taken = (best.missing > 0 or new.missing == 0) and (
                _climb(guide, aim, now, new) <= -heat * math.log(1 - chance(random))
            )
        else:
            taken = False
        if taken or improved:
            now, size = new, compact(bench, grown)
            continue
        for at in range(grown):
            change = (bench.before[at] if at < size else 0) - bench.rows[at, COUNT]
            if change != 0:
                add_bars(bench, bench.rows[at], change)
