from dataclasses import replace
from fractions import Fraction

import pytest

from cutapp.cutlist.reader import read
from cutapp.order.model import Stock
from cutapp.solver import planning
from cutapp.solver.checker.plan import BadPlan, check
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.plan import Batch, Cut, GroupResult, Pattern, Plan
from tests.helpers import mm

JOB = read("Unit: mm\nKerf: 10\nMax sizes: 2\nRef:A:2*1010 @ 5\n2*500 door\n100\n50")
GROUP, BAR = JOB.groups[0], JOB.groups[0].stocks[0]
DOORS, SMALL = Cut(mm(500), 2, "door"), (Cut(mm(100), 1), Cut(mm(50), 1))


def bars(count, leftover, *cuts, stock=BAR):
    return Pattern(stock, mm(leftover), (Batch(count, cuts),))


def plan(*patterns, **changes):
    return replace(Plan(("bars",), patterns, GROUP.rules, Fraction(10), Fraction(10)), **changes)


GOOD = plan(bars(1, 0, DOORS), bars(1, 840, *SMALL))


def test_a_good_plan_passes_and_says_so():
    assert check(GROUP, GOOD) is None


@pytest.mark.parametrize(
    ("bad", "says"),
    [
        (plan(bars(1, 0, DOORS, SMALL[1]), bars(1, 900, SMALL[0])), "do not fit"),
        (plan(bars(1, 0, DOORS), bars(1, 850, *SMALL)), "leftover"),
        (plan(bars(1, 0, DOORS), bars(1, 900, SMALL[0])), "missing pieces"),
        (plan(bars(1, 0, DOORS), bars(1, 790, Cut(mm(100), 2))), "more pieces"),
        (
            plan(bars(1, 0, DOORS), bars(1, 780, *SMALL, Cut(mm(50), 1, extra=True))),
            "without leave",
        ),
        (plan(bars(1, 0, replace(DOORS, label="")), bars(1, 840, *SMALL)), "never ordered"),
        (plan(bars(2, 0, DOORS), bars(1, 840, *SMALL)), "more bars"),
        (plan(bars(1, 0, DOORS, stock=Stock(mm(1010))), bars(1, 840, *SMALL)), "not in the stock"),
        (
            plan(
                bars(1, 500, replace(DOORS, count=1)), bars(1, 330, replace(DOORS, count=1), *SMALL)
            ),
            "too many sizes",
        ),
        (plan(bars(1, 0, DOORS), bars(1, 0, DOORS)), "listed twice"),
        (replace(GOOD, cost=Fraction(5)), "cost"),
        (replace(GOOD, lower_bound=Fraction(11)), "lower bound"),
    ],
)
def test_each_broken_rule_is_caught(bad, says):
    with pytest.raises(BadPlan, match=says):
        check(GROUP, bad)


def test_the_front_door_lets_no_bad_plan_out(monkeypatch):
    monkeypatch.setattr(
        planning, "plan_bars", lambda *_: GroupResult(GROUP, (plan(bars(2, 0, DOORS)),))
    )
    with pytest.raises(BadPlan):
        planning.solve(JOB)


@pytest.mark.parametrize("shift", [{"start": mm(109)}, {"pitch": mm(509)}])
def test_the_positions_are_judged_as_they_are_printed(monkeypatch, shift):
    lay_out = BarLayout.__init__

    def too_close(self, *arguments):
        lay_out(self, *arguments)
        if (self.runs[-1].cut == DOORS) == ("pitch" in shift):
            self.runs[-1] = self.runs[-1]._replace(**shift)

    monkeypatch.setattr(BarLayout, "__init__", too_close)
    with pytest.raises(BadPlan, match="path of the blade"):
        check(GROUP, GOOD)


def test_the_bars_of_a_pattern_share_their_marks():
    twice = replace(GROUP, pieces=GROUP.pieces[1:] * 2)
    mixed = Pattern(BAR, mm(840), (Batch(1, SMALL), Batch(1, SMALL[::-1])))
    with pytest.raises(BadPlan, match="same marks"):
        check(twice, plan(mixed))
