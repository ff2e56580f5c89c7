"""`loss_proven`, against exhaustive search."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cutapp
from cutapp.cutlist.reader import read
from cutapp.solver.bars.operators import BarOperators
from cutapp.solver.bars.ordering import Orderer
from cutapp.solver.bars.proof import milp, partition
from cutapp.solver.bars.proof.loss import LossProof
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.incumbents import Incumbents
from cutapp.solver.search.model import build
from cutapp.solver.search.publish import Publisher
from cutapp.workshop import document
from tests.helpers import solved
from tests.solver.oracle import every_outcome, tiny_list
from tests.solver.test_mitres import tight_job

seeds = st.integers(0, 10**6).map(random.Random)


def from_a_greedy_plan(text, care=1):
    """The proof alone, with no search before it, so that it must find the better plans itself."""
    (group,) = read(text).groups
    incumbents = Incumbents(*build(group), Fraction(0))
    operators = BarOperators(incumbents.model, Effort(), np.random.default_rng(0), incumbents.offer)
    proof = LossProof(incumbents, operators)
    before = incumbents.best[0].evaluation.loss
    proof.attempt(care)
    orderer = Orderer([item.angles for item in incumbents.scale.items], group.rules)
    plan = Publisher(group, incumbents, arrange=orderer.arrange).plan(incumbents.best[0], ())
    return group, plan, proof.holds(), incumbents.best[0].evaluation.loss < before


def test_no_plan_of_the_same_cost_loses_less_than_a_proven_one():
    proven = improved = 0
    for seed in range(200):
        group, plan, holds, better = from_a_greedy_plan(tiny_list(random.Random(seed)))
        if holds and sum(piece.most for piece in group.pieces) <= 9:
            outcomes = every_outcome(group)
            rivals = [loss for lacks, cost, loss, *_ in outcomes if (lacks, cost) == (0, plan.cost)]
            assert plan.loss == min(rivals), seed
            proven += 1
            improved += better
    assert proven > 50
    assert improved > 3


@settings(max_examples=25)
@given(seeds)
def test_with_mitres_a_full_search_never_beats_a_proof(draw):
    text = "Waste: 300\n" + tight_job(draw)
    _group, plan, holds, _better = from_a_greedy_plan(text)
    searched = solved(text).groups[0].plans[0]
    assert holds
    assert searched.cost < plan.cost or searched.loss == plan.loss


def tiny_partition(draw):
    columns = draw.randint(4, 9)
    amounts = np.array([[*(draw.randint(0, 2) for _ in range(3)), 1] for _ in range(columns)])
    some = amounts[draw.choices(range(columns), k=4)].sum(axis=0)
    demand = some + np.array([draw.random() < 0.3, 0, 0, 0])
    costs = np.array([draw.randint(0, 9) for _ in range(columns)])
    return partition.Partition(np.tile(np.arange(4), (columns, 1)), amounts, costs, demand)


@given(seeds)
def test_both_exact_searches_find_the_cheapest_partition(draw):
    problem = tiny_partition(draw)
    budget = draw.randint(5, 30)
    choices = map(list, itertools.combinations_with_replacement(range(len(problem.costs)), 4))
    costs = [
        problem.costs[chosen].sum()
        for chosen in choices
        if (problem.amounts[chosen].sum(axis=0) == problem.demand).all()
    ]
    least = min((cost for cost in costs if cost <= budget), default=None)
    narrowed = partition.narrow(problem, budget)
    outcomes = [partition.search(problem, narrowed, 10**6)]
    if len(narrowed.columns):
        outcomes.append(milp.solve(problem, narrowed, budget, milp.LONG, 60))
    for outcome in outcomes:
        assert outcome.exhausted
        assert (None if outcome.chosen is None else problem.costs[outcome.chosen].sum()) == least


def test_a_search_that_is_cut_short_proves_nothing():
    amounts = np.array([[1, 0, 1], [0, 1, 1], [1, 1, 1]])
    problem = partition.Partition(
        np.tile(np.arange(3), (3, 1)), amounts, np.array([1, 1, 1]), np.array([9, 9, 12])
    )
    assert not partition.search(problem, partition.narrow(problem, 99), 3).exhausted


@pytest.mark.parametrize(
    ("text", "proven"),
    [
        ("Ref:A:650\n4*325\n200", True),
        ("Kerf: 4mm\nRef:A:650\n4*67.5\n4*156.5\n4*213.5\n4*204.3\n2*196.4\n2*52.9\n4*92.2", True),
        ("Ref:A:1*650\n3*300", False),
    ],
)
def test_json_and_storage_say_whether_the_loss_is_proven(text, proven):
    assert cutapp.plan(text)["groups"][0]["plans"][0]["loss_proven"] is proven
    assert document.load(document.dump(solved(text))).groups[0].plans[0].loss_proven is proven


def test_two_lengths_in_quantity_are_proven_though_many_numbers_of_offcuts_must_be_tried():
    (planned,) = solved("Kerf: 4mm\nRef:A:650\n50*180\n50*120").groups
    assert (planned.plans[0].bars, planned.plans[0].loss_proven) == (25, True)
