import itertools
from collections import Counter
from fractions import Fraction

import pytest

from benchmarks.orders import shop_job
from cutapp.cutlist.reader import read
from cutapp.order.model import Size
from cutapp.solver.planning import solve
from tests.helpers import best, mm, solved

ORDER = "Ref:A:650\n2*315, 4*200, 6*155, 2*150, 4*130"


def test_a_seed_gives_the_same_plan_again():
    assert solved(shop_job(1, pieces=80), seed=3) == solved(shop_job(1, pieces=80), seed=3)


def test_a_plan_does_not_depend_on_its_unit():
    in_metres = best("Unit: m\nRef:A:6.5\n2*3.15, 4*2, 6*1.55, 2*1.5, 4*1.3")
    assert in_metres == best(ORDER)


def test_the_threshold_changes_the_plan():
    order = "Ref:A:650\n50*180\n50*120"
    assert best(f"Waste: 80\n{order}", goal="scrap").bars == 28
    assert best(f"Waste: 40\n{order}", goal="scrap").bars == 25


def test_plans_that_coincide_are_merged():
    assert [plan.goals for plan in solved("Ref:A:650\n2*300").groups[0].plans] == [
        ("bars", "scrap", "setups")
    ]


def test_labels_do_not_split_a_pattern_and_each_is_cut_once():
    plan = best("Ref:A:650\n3*320 45/45 left\n5*320 45/45 right")
    assert [pattern.count for pattern in plan.patterns] == [4]
    labels = Counter()
    for cut, count in plan.cuts():
        labels[cut.label] += count
    assert labels == {"left": 3, "right": 5}


def test_a_range_fills_scrap_but_buys_no_bar():
    plan = best("Ref:A:650\n2*300\n1..9*25")
    assert (plan.bars, plan.extras, plan.scrap) == (1, 1, 0)


def test_surplus_lets_one_pattern_serve():
    plan = best("Surplus: yes\nRef:A:600\n5*300", goal="setups")
    assert (plan.bars, len(plan.patterns), plan.extras) == (3, 1, 1)


def test_a_setup_cost_buys_bars_to_save_setups():
    order = "Unit: mm\nSets: 15\nRef:A:3000\n560, 491, 2*390"
    plans = [best(order, goal="setups", setup_cost=Fraction(cost)) for cost in (0, 6)]
    assert [(plan.bars, len(plan.patterns)) for plan in plans] == [(10, 2), (15, 1)]


def test_short_stock_cuts_as_much_length_as_it_can():
    plan = best("Ref:A:1*650\nOffcut: 100\n2*400, 2*320, 95")
    assert (plan.bars, plan.missing) == (2, ((Size(mm(4000)), 2),))


def test_several_priced_lengths_are_proven():
    plan = best(
        shop_job(2, lengths=12, pieces=60).replace(
            ":6500", ":6500 @ 31.20\nStock: 5000 @ 26\nStock: 3*7000 @ 30"
        )
    )
    assert plan.proven
    assert plan.stock_used[next(stock for stock in plan.stock_used if stock.limit)] == 3


@pytest.mark.parametrize("job", [{}, {"times": 100}, {"tenths": True}])
def test_a_shop_job_is_proven(job):
    assert best(shop_job(0, **job)).proven


def test_a_deadline_that_has_passed_still_gives_a_whole_plan():
    clock = itertools.count(step=1000).__next__
    plan = solve(read(shop_job(0)), clock=clock).groups[0].plans[0]
    assert sum(count for _, count in plan.cuts()) == 500


def watched(stop):
    """The plan for a shop job, and all that its watcher was told. The watcher answers `stop`."""
    seen = []

    def watch(_index, progress):
        seen.append(progress)
        return stop

    return solve(read(shop_job(0)), watch=watch).groups[0].cheapest, seen


def test_a_watcher_sees_costs_fall():
    plan, seen = watched(stop=False)
    costs = [progress.cost for progress in seen]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1] == plan.cost
    assert seen[-1].proven


def test_a_watcher_can_stop_the_search():
    stopped, seen = watched(stop=True)
    assert stopped.cost == seen[-1].cost
    assert stopped.cost > best(shop_job(0)).cost
    assert not stopped.proven
    assert sum(count for _, count in stopped.cuts()) == 500
