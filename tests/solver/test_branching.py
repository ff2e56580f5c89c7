import itertools
import random

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from cutapp.cutlist.reader import read
from cutapp.solver.bars.operators import BarOperators
from cutapp.solver.options import Options
from cutapp.solver.planning import solve
from cutapp.solver.search import cost
from cutapp.solver.search.branching import Branching
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.model import COUNT, STOCK, build, contents
from cutapp.solver.warming import warm_up

seeds = st.integers(0, 10**6).map(random.Random)


def operators_for(text):
    model, _scale = build(read(f"Unit: mm\n{text}").groups[0])
    return BarOperators(model, Effort(), np.random.default_rng(0), lambda plan: None)


def tree_for(operators, counts):
    counts = np.array(counts)
    rows = operators.new_master().candidates(counts, lambda: True)
    return None if rows is None else Branching(operators, rows, counts)


def fits_in(lengths, bars):
    """By trying every bar for every piece."""
    if not lengths:
        return True
    first, *others = lengths
    return any(
        fits_in(others, [*bars[:at], free - first, *bars[at + 1 :]])
        for at, free in enumerate(bars)
        if free >= first and free not in bars[:at]
    )


@settings(max_examples=60)
@given(seeds)
def test_branching_finds_a_plan_just_where_exhaustive_search_does(draw):
    lengths = [draw.randint(20, 62) for _ in range(draw.randint(5, 11))]
    stocks = draw.choice([[100], [100, 85]])
    bars = [stocks[0]]
    while sum(bars) < sum(lengths):
        bars.append(draw.choice(stocks))
    lines = [f"Ref:P:{stocks[0]}", *(f"Stock: {length}" for length in stocks[1:])]
    operators = operators_for("\n".join([*lines, *(f"1*{length}" for length in lengths)]))
    model = operators.model
    counts = [bars.count(length) for length in stocks]
    tree = tree_for(operators, counts)
    plan = tree.search(lambda: True) if tree else None

    assert (plan is not None) == fits_in(sorted(lengths, reverse=True), bars)
    if plan is not None:
        items, quantities = contents(plan)
        cut = np.bincount(items.ravel(), (quantities * plan[:, [COUNT]]).ravel())
        assert cut.tolist() == model.least.tolist()
        assert ((model.weight[items] * quantities).sum(1) <= model.capacity[plan[:, STOCK]]).all()
        assert (np.bincount(plan[:, STOCK], plan[:, COUNT], len(counts)) <= counts).all()


def triplets():
    """Sixty pieces that fill twenty bars exactly."""
    draw = random.Random(3)
    pairs = [(draw.randint(380, 490), draw.randint(251, 255)) for _ in range(8)]
    pairs += [(draw.randint(350, 440), draw.randint(260, 300)) for _ in range(12)]
    lengths = itertools.chain.from_iterable((a, b, 1000 - a - b) for a, b in pairs)
    return "\n".join(["Ref:P:1000", *(f"1*{length}" for length in lengths)])


def test_a_perfect_packing_of_triplets_is_found_a_few_nodes_at_a_time():
    operators = operators_for(triplets())
    tree = tree_for(operators, [20])
    plan = None
    while plan is None and not tree.exhausted:
        plan = tree.search(operators.effort.allow(1))
    assert plan[:, COUNT].sum() == 20


def test_a_longer_search_dives_twice_before_it_branches(monkeypatch):
    """One turn of branching can use up seconds on an order that a second dive would settle."""
    warm_up(sheets=False)
    steps = []
    search = Branching.search

    def fruitless_dive(*arguments):
        steps.append("dive")
        return []

    def fruitless_breeding(operators, *arguments):
        operators.effort.work += 1

    def noted_search(tree, may_continue):
        steps.append("branch")
        return search(tree, may_continue)

    monkeypatch.setattr(cost, "dive", fruitless_dive)
    monkeypatch.setattr(cost, "PARAMS", cost.CostParams(first_mutations=0))
    monkeypatch.setattr(BarOperators, "breed", fruitless_breeding)
    monkeypatch.setattr(Branching, "search", noted_search)
    order = read(f"Unit: mm\n{triplets()}")
    result = solve(order, Options(time_limit=60), lambda group, progress: progress.proven)
    assert result.groups[0].plans[0].bars == 20
    assert steps[:3] == ["dive", "dive", "branch"]
