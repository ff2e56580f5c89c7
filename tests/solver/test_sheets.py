import itertools
import random
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cutapp
from benchmarks.sheets import relaxation
from cutapp.cutlist.reader import read
from cutapp.order.model import CHECKERBOARD, TWO_STAGE
from cutapp.order.problems import InputError, doubts_among
from cutapp.render.choices import Choices
from cutapp.solver.checker.plan import BadPlan, check
from cutapp.solver.layouts.sheet import Layout, Place, Sawing
from cutapp.solver.options import Options
from cutapp.solver.plan import GOALS, Batch, Cut, Pattern, Plan
from cutapp.solver.planning import solve
from cutapp.solver.search.effort import Effort
from cutapp.solver.search.model import build
from cutapp.solver.sheets.pricing import PatternFinder
from tests.helpers import best, mm, solved

# Figures from Morabito and Arenales, 2000. The relaxations are Katsurayama's, 2002.
FURNITURE = """Unit: mm
Kerf: 4
Ref:board:3670x1850
630*609x274, 1260*380x274, 630*425x330, 630*650x361, 315*348x270, 893*705x270, 2520*718x328
90*705x300, 5040*465x330, 315*480x330, 112*1956x250, 118*674x302, 181*674x270, 493*636x270"""
seeds = st.integers(0, 10**6).map(random.Random)


@pytest.mark.parametrize(
    ("recut", "relaxed", "sheets"), [("yes", 348.706, 349), ("no", 349.603, 350)]
)
def test_the_furniture_order_in_two_stages(recut, relaxed, sheets):
    text = f"Recut: {recut}\n{FURNITURE}"
    assert relaxation(text) == pytest.approx(relaxed, abs=0.001)
    assert ((plan := best(text)).bars, plan.proven) == (sheets, True)


@pytest.mark.parametrize(("recut", "most"), [("yes", 367), ("no", 399)])
def test_the_furniture_order_in_checkerboards(recut, most):
    assert best(f"Pattern: checkerboard\nRecut: {recut}\n{FURNITURE}").bars <= most


def test_one_sheet():
    assert (
        best("Unit: mm\nKerf: 2\nRotate: no\nRef:ply:2440x1220\n12*775x150\n25*450x100").bars == 1
    )


def priced(sheet, pieces, kind, recut="no"):
    """The best value found for one sheet, and its ceiling. `pieces` are (length, width, value, may
    turn).
    """
    lines = [f"200*{length}x{width}{'' if turns else '!'}" for length, width, _, turns in pieces]
    group = read(
        "\n".join(["Unit: mm", f"Recut: {recut}", f"Ref:P:{sheet[0]}x{sheet[1]}", *lines])
    ).groups[0]
    model, scale = build(group)
    profit = {(mm(length), mm(width), not turns): value for length, width, value, turns in pieces}
    finder = PatternFinder(group, model, scale, Effort(), np.random.default_rng(0))
    found, ceiling = finder.search(
        0, np.array([profit[size] for size in scale.sizes]), model.least, kind, 0, bound=True
    )
    return found[0].value, ceiling


def test_the_published_checkerboard_is_worth_436():
    # Katsurayama's example: width, length, value, and whether the piece may turn.
    pieces = [
        (2, 3, 6, 1),
        (2, 6, 10, 1),
        (3, 4, 2, 0),
        (4, 2, 3, 0),
        (4, 4, 8, 0),
        (5, 2, 9, 0),
        (5, 3, 5, 1),
        (6, 3, 1, 0),
        (6, 4, 40, 1),
    ]
    assert priced(
        (23, 15),
        [(length, width, value, turns) for width, length, value, turns in pieces],
        CHECKERBOARD,
    ) == (436, 436)


def multisets(sizes, space):
    for count in range(space // min(sizes) + 1):
        yield from (
            chosen
            for chosen in itertools.combinations_with_replacement(sizes, count)
            if sum(chosen) <= space
        )


def small_case(draw):
    sizes = {(draw.randint(3, 8), draw.randint(3, 8)) for _ in range(draw.randint(1, 5))}
    pieces = [(*size, draw.randint(1, 60), draw.random() < 0.4) for size in sorted(sizes)]
    ways = [
        (a, b, value)
        for length, width, value, turns in pieces
        for a, b in [(length, width), (width, length)][: 1 + turns]
    ]
    return (draw.randint(9, 17), draw.randint(9, 17)), pieces, ways


@given(seeds)
def test_exact_checkerboard_pricing_agrees_with_brute_force(draw):
    sheet, pieces, ways = small_case(draw)
    cell = {way[:2]: way[2] for way in sorted(ways, key=lambda way: way[2])}
    columns, rows = (
        list(multisets(sorted({way[side] for way in ways}), sheet[side])) for side in (0, 1)
    )
    most = max(
        sum(cell.get(size, 0) for size in itertools.product(xs, ys))
        for xs in columns
        for ys in rows
    )
    assert priced(sheet, pieces, CHECKERBOARD) == (most, most)


@given(seeds, st.booleans())
def test_two_stage_pricing_agrees_with_brute_force(draw, recut):
    sheet, pieces, ways = small_case(draw)

    def most(length, width, ways):
        strips = {}
        for across in {way[1] for way in ways}:
            profit = {
                a: v
                for a, b, v in sorted(ways, key=lambda way: way[2])
                if b == across or (recut and b < across)
            }
            strips[across] = max(
                sum(map(profit.get, chosen)) for chosen in multisets(list(profit), length)
            )
        return max(sum(map(strips.get, chosen)) for chosen in multisets(list(strips), width))

    expected = max(most(*sheet, ways), most(*sheet[::-1], [(b, a, value) for a, b, value in ways]))
    assert priced(sheet, pieces, TWO_STAGE, "yes" if recut else "no") == (expected, expected)


@settings(max_examples=40)
@given(seeds)
def test_any_mix_of_rules_gives_checked_plans_with_exact_quantities(draw):
    options = [
        f"Pattern: {draw.choice(['two-stage', 'checkerboard', 'mixed'])}",
        *draw.sample(
            [
                "Recut: no",
                "Rotate: no",
                "Kerf: 0.3",
                "Trim: 1/2",
                "Max sizes: 1",
                "Stock: 2*150x90 @ 9",
                "Offcut: 70x70",
            ],
            3,
        ),
    ]
    counts = [draw.randint(1, 5) for _ in range(draw.randint(1, 4))]
    lines = [
        f"{count}*{draw.randint(20, 110)}x{draw.randint(20, 90)}{draw.choice(['', '!'])} p"
        for count in counts
    ]
    choices = solved("\n".join(["Ref:P:200x120 @ 20", *options, *lines])).groups[0].choices
    assert choices
    for plan in choices:
        assert sum(count for _, count in plan.cuts()) == sum(counts)


def test_dearer_saw_time_buys_sheets_to_save_cuts():
    plain, dear = (
        solved(f"Pattern: mixed\n{cost}\n{FURNITURE}").groups[0] for cost in ("", "Surcharge: 100%")
    )
    front = [(plan.bars, plan.saw_cuts) for plan in plain.tradeoffs]
    assert plain.plans[0].bars == 349
    assert all(bars > 349 or cuts < plain.plans[0].saw_cuts for bars, cuts in front)
    assert len(front) >= 2
    assert front == sorted(front) == sorted(front, key=lambda point: -point[1])
    assert {pattern.layout.kind for pattern in dear.plans[0].patterns} == {CHECKERBOARD}


CABINETS = """Unit: mm
Kerf: 4
Pattern: mixed
Ref:board:2750x1830
40*720x560, 30*900x300, 26*1200x450, 18*600x580, 44*400x350"""


@pytest.mark.parametrize("goal", GOALS)
@pytest.mark.parametrize(("surcharge", "setup_cost"), [(0, 0), (0, 2), (30, 1)])
def test_each_goal_of_a_mix_names_the_plan_that_is_best_for_it(goal, surcharge, setup_cost):
    order = read(f"Surcharge: {surcharge}%\n{CABINETS}")
    planned = solve(order, Options(goal, Fraction(setup_cost))).groups[0]

    def charge(plan):
        two_stage = sum(p.count for p in plan.patterns if p.layout.kind == TWO_STAGE)
        return plan.bars + Fraction(surcharge, 100) * two_stage

    ranks = {
        "bars": charge,
        "scrap": lambda plan: plan.scrap,
        "setups": lambda plan: (charge(plan) + setup_cost * len(plan.patterns), len(plan.patterns)),
    }
    assert goal in planned.plans[0].goals
    for name, rank in ranks.items():
        (named,) = [plan for plan in planned.choices if name in plan.goals]
        assert rank(named) == min(map(rank, planned.choices))


def test_a_mix_buys_sheets_to_save_setups_when_asked():
    fewest_sheets = cutapp.plan(CABINETS, setup_cost=2)["groups"][0]["plans"][0]
    fewest_setups = cutapp.plan(CABINETS, goal="setups", setup_cost=2)["groups"][0]["plans"][0]
    assert "setups" not in fewest_sheets["goals"]
    assert len(fewest_setups["patterns"]) < len(fewest_sheets["patterns"])
    assert fewest_setups["bars"] >= fewest_sheets["bars"]


@pytest.mark.parametrize(("surcharge", "fewest"), [(0, True), (100, False)])
def test_a_mixed_plan_is_called_fewest_sheets_only_if_it_has_them(surcharge, fewest):
    planned = solved(f"Pattern: mixed\nSurcharge: {surcharge}%\n{FURNITURE}").groups[0]
    view = SimpleNamespace(group=planned.group, planned=planned, pick=0)
    names = [choice.name for choice in Choices(view, str).main]
    assert ("Fewest sheets" in names[0]) == fewest
    assert names[0].endswith(f"{planned.plans[0].saw_cuts} cuts")
    assert sum("Least scrap" in name for name in names) == 1


def test_several_sizes_with_prices_and_counts_and_short_stock():
    plan = best("Ref:P:200x100 @ 20\nStock: 2*100x100 @ 6\n4*100x100")
    assert (plan.cost, plan.proven) == (32, True)
    data = cutapp.plan("Ref:P:1*200x100\n3*100x100")["groups"][0]["plans"][0]
    assert data["missing"] == [{"length": 100, "width": 100, "count": 1}]


def test_json_gives_pieces_as_placed():
    (pattern,) = cutapp.plan("Unit: mm\nTrim: 10\nRef:P:1000x500\n400x900 door")["groups"][0][
        "plans"
    ][0]["patterns"]
    assert (pattern["stock"], pattern["kind"]) == ([1000, 500], "two-stage")
    assert pattern["pieces"] == [
        {"x": 10, "y": 10, "length": 900, "width": 400, "label": "door", "rotated": True}
    ]


@pytest.mark.parametrize(
    "line", ["12*609x274mm", "12*609*274mm", "12 x 60,9 X 27,4", "12 609mm×27.4cm"]
)
def test_ways_to_write_a_piece(line):
    (piece,) = read(f"Ref:ACP 4mm:white:3670x1850mm\n{line}").groups[0].pieces
    assert (piece.count, piece.length, piece.width) == (12, mm(609), mm(274))


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("Ref:A:200x100\n90x150!", "only if it is turned"),
        ("Ref:A:200x100\nTrim: 1\n200x100", "after the trim"),
        ("Ref:A:200x100\n3000*1x1", "on one sheet"),
        ("Ref:A:200x100\n60*40", "needs a length and a width"),
        ("Ref:A:200x100\nStock: 650\n10x10", "not a sheet size"),
        ("Ref:A:200x100\n10x10\nRef:A:650", "both as bars and as sheets"),
        ("Ref:A:650\n2*60x40", "give the profile a sheet size"),
    ],
)
def test_refusals(text, says):
    with pytest.raises(InputError, match=says):
        read(text)


def laid_out(corners, settings="", kind=TWO_STAGE):
    """A plan of one sheet with pieces at (x, y, length, width), each ordered as it lies."""
    lines = [f"{length}x{width}" for *_, length, width in corners]
    group = read(
        "\n".join(["Unit: mm", "Kerf: 2", f"Pattern: {kind}", settings, "Ref:P:500x500", *lines])
    ).groups[0]
    places = tuple(Place(*map(mm, corner)) for corner in corners)
    cuts, area = tuple(Cut(p.length, 1, width=p.width) for p in places), group.stocks[0].size.amount
    pattern = Pattern(
        group.stocks[0],
        area - sum(p.length * p.width for p in places),
        (Batch(1, cuts),),
        Layout(kind, False, places),
    )
    return group, Plan(("bars",), (pattern,), group.rules, Fraction(area), Fraction(0))


BRICKS = [(0, 0, 200, 100), (202, 0, 100, 80), (0, 102, 100, 100), (102, 102, 200, 100)]


def test_cuts_are_counted_and_strips_alike_share_theirs():
    group, plan = laid_out([*BRICKS, (0, 204, 100, 296), (102, 204, 200, 296)])
    check(group, plan)
    assert Sawing(plan.patterns[0].layout, group.stocks[0], group.rules).counts() == (2, 4, 1)


@pytest.mark.parametrize(
    ("case", "says"),
    [
        (laid_out([(0, 0, 200, 100), (201, 0, 100, 100)]), "overlap"),
        (laid_out([(0, 0, 200, 100), (0, 101, 100, 100)]), "blade's width"),
        (laid_out([(301, 0, 200, 100)]), "outside"),
        (laid_out([(0, 0, 200, 100)], "Trim: 5"), "outside"),
        (
            laid_out([(0, 0, 200, 210), (202, 0, 100, 100), (202, 102, 100, 100)]),
            "where its strip does",
        ),
        (laid_out(BRICKS, "Recut: no"), "needs a recut"),
        (laid_out(BRICKS, kind=CHECKERBOARD), "where its strip does"),
    ],
)
def test_the_checker_works_from_coordinates(case, says):
    with pytest.raises(BadPlan, match=says):
        check(*case)


def test_the_checker_sees_a_piece_turned_without_leave():
    group, plan = laid_out([(0, 0, 200, 100)], "Rotate: no")
    turned = replace(
        plan.patterns[0], layout=Layout(TWO_STAGE, False, (Place(0, 0, mm(100), mm(200)),))
    )
    with pytest.raises(BadPlan, match="turned"):
        check(group, replace(plan, patterns=(turned,)))


@pytest.mark.parametrize(
    ("line", "asks"), [("600x400x18", True), ("600*400*4", True), ("40*600x45", False)]
)
def test_a_thickness_read_as_a_width_is_asked_about(line, asks):
    warnings = read(f"Unit: mm\nRef:A:2440x1220\n{line}").warnings
    assert bool(doubts_among(warnings)) == asks


@pytest.mark.parametrize("size", ["3000*1500*4mm", "3000x1500x4mm"])
def test_a_sheets_thickness_is_not_taken_in_silence(size):
    order = read(f"Ref:A:{size}\n100x100")
    assert order.groups[0].stocks[0].size[:2] == (mm(3000), mm(1500))
    assert 1 in [doubt.line for doubt in doubts_among(order.warnings)]


UNEVEN_GRID = [(0, 0, 300, 300), (302, 0, 150, 200), (0, 302, 280, 190), (302, 302, 190, 100)]


def test_a_checkerboard_is_cut_at_the_longest_piece_of_each_column():
    group, plan = laid_out(UNEVEN_GRID, kind=CHECKERBOARD)
    check(group, plan)
    sawing = Sawing(plan.patterns[0].layout, group.stocks[0], group.rules)
    assert (sawing.cross_cuts(*sawing.stacks), sawing.counts()) == ([mm(300), mm(492)], (2, 2, 4))


@pytest.mark.parametrize(
    ("method", "gives", "says"),
    [
        ("cross_cuts", [mm(280), mm(492)], "through a piece"),
        ("cross_cuts", [mm(300), mm(452)], "through a piece"),
        ("cross_cuts", [mm(492)], "frees the start"),
        ("rips", [mm(300), mm(402)], "through a piece"),
        ("counts", (2, 2, 3), "miscounted"),
        ("largest_rest", Place(mm(454), mm(302), mm(46), mm(190)), "holds a piece"),
    ],
)
def test_the_checker_tries_the_printed_cuts_on_the_pieces(monkeypatch, method, gives, says):
    monkeypatch.setattr(Sawing, method, lambda *_: gives)
    with pytest.raises(BadPlan, match=says):
        check(*laid_out(UNEVEN_GRID, kind=CHECKERBOARD))


@pytest.mark.parametrize(("at", "warned"), [(0, []), (1, []), (2, [3]), (3, []), (4, [])])
def test_a_sheet_setting_left_under_bars_is_pointed_out(at, warned):
    lines = ["Ref:A:600", "2*100", "Ref:B:244x122", "70x40"]
    lines.insert(at, "Rotate: no")
    assert [warning.line for warning in read("\n".join(lines)).warnings] == warned
