"""The frames are Cunha and Dias's machine frames."""

import json

import pytest

from cutapp.cli import main
from cutapp.order.model import Catalogue, Defaults, Stock
from cutapp.render.sweep import sweep_data
from cutapp.solver import planning
from cutapp.solver.request import PlanRequest
from cutapp.solver.sweep import prepare
from cutapp.workshop.background import sweeps
from tests.helpers import best, mm

FRAMES = "Unit: mm\nSets: 15\nRef:frames:3000\n1*560\n1*491\n2*390"
ONE_OFFCUT = "Ref:A:650\nOffcut: 300\n290"


@pytest.fixture
def sweep(tmp_path, capsys):
    def run(*flags, text=FRAMES):
        (tmp_path / "list.txt").write_text(text)
        code = main(["sweep", str(tmp_path / "list.txt"), *flags])
        out, err = capsys.readouterr()
        if code != 0:
            return code, err
        return json.loads(out)["groups"][0] if "--json" in flags else out

    return run


def test_bars_by_length(sweep):
    points = sweep("--lengths", "3000:14000:1000", "--json")["points"]
    assert [point["bars"] for point in points] == [10, 7, 6, 5, 4, 4, 4, 3, 3, 3, 3, 2]
    assert [round(points[at]["waste_percent"], 2) for at in (0, 4)] == [8.45, 1.91]
    assert [point["value"] for point in points if point["best"]] == [4000, 7000, 14000]


def test_bars_by_sets(sweep):
    points = {point["value"]: point for point in sweep("--sets", "8:45", "--json")["points"]}
    expected = {8: 5, 10: 7, 15: 10, 19: 12, 30: 19, 35: 22, 37: 23, 45: 28}
    assert {sets: points[sets]["bars"] for sets in expected} == expected
    assert round(points[37]["waste_percent"], 2) == 1.82
    assert all(point["proven"] for point in points.values())


def test_better_quantities_nearby_are_pointed_out(sweep):
    assert (
        "You asked for 15 sets, with 8.45% of waste. Better, and close to that: 16 sets (2.35%)"
        in sweep("--sets", "8:45")
    )


def test_split_or_together(sweep):
    splits = sweep("--lots", "35+10; 3*15", "--json")["splits"]
    assert [(split["lots"], split["bars"]) for split in splits] == [
        ([45], 28),
        ([35, 10], 29),
        ([15, 15, 15], 30),
    ]


def bars_by_lots(group):
    return {tuple(split["lots"]): split["bars"] for split in group["splits"]}


@pytest.mark.parametrize(
    ("text", "bars", "cost"),
    [
        (ONE_OFFCUT, 2, 1300),
        ("Ref:A:650\nOffcut: 2*300\n290", 1, 650),
        ("Ref:A:650\nOffcut: 3*300\n290", 0, 0),
        ("Ref:A:650 @ 30\nStock: 1*300 @ 5\n290", 3, 65),
        ("Ref:A:1*300 @ 3\nStock: 600\n290", 3, 15),
        ("Ref:A:3*650\n290", 3, 1950),
        ("Ref:A:2*650\n290", None, None),
        ("Ref:A:1*650\nOffcut: 100\n290", None, None),
        ("Ref:A:1*650\nStock: 100\n290", None, None),
        ("Ref:A:200x100\nOffcut: 100x60\n90x50", 2, 40_000),
        ("Ref:A:1*200x100\nOffcut: 20x20\n90x50", None, None),
    ],
)
def test_each_lot_is_cut_from_what_the_earlier_ones_left(sweep, text, bars, cost):
    _together, split = sweep("--lots", "1+1+1", "--json", text=text)["splits"]
    assert (split["lots"], split["bars"], split["cost"]) == ([1, 1, 1], bars, cost)


def test_each_split_and_each_number_of_sets_starts_with_all_the_stock(sweep):
    group = sweep("--lots", "1+2; 2+1; 3*1", "--json", text=ONE_OFFCUT)
    assert bars_by_lots(group) == {(3,): 1, (1, 2): 1, (2, 1): 2, (1, 1, 1): 2}
    assert [(point["value"], point["bars"]) for point in group["points"]] == [
        (1, 0),
        (2, 1),
        (3, 1),
    ]


def test_the_text_says_what_lots_cost_and_when_the_stock_runs_out(sweep):
    said = sweep("--lots", "1+1+1", text=ONE_OFFCUT)
    assert "Lots of 1 + 1 + 1 take 2 bars, against 1 together: 6.5 m more." in said
    assert "The stock runs out" in sweep("--lots", "1+1", text="Ref:A:1*650\n290")


def test_an_offcut_from_the_rack_serves_one_lot():
    class Rack(Catalogue):
        def offcuts(self, profile, color, shortest):
            return [Stock(mm(3000), limit=1, owned=True, codes=("A01",))]

    lots = prepare(PlanRequest("Ref:A:650\n290"), "lots", "1+1+1", Defaults(catalogue=Rack()))
    list(lots.run())
    assert bars_by_lots(sweep_data(lots)["groups"][0]) == {(3,): 1, (1, 1, 1): 2}


@pytest.mark.parametrize(("text", "plans"), [("Ref:A:650\n290", 2), (ONE_OFFCUT, 3)])
def test_equal_lots_from_equal_stock_are_planned_once(monkeypatch, text, plans):
    planned = []
    cheapest = planning.cheapest

    def counted(group, *arguments, **options):
        planned.append(group)
        return cheapest(group, *arguments, **options)

    monkeypatch.setattr(planning, "cheapest", counted)
    lots = prepare(PlanRequest(text), "lots", "20*1")
    assert len(list(lots.run())) == lots.size
    assert len(planned) == plans


def test_lots_planned_in_turn_count_towards_the_most_plans(sweep):
    code, said = sweep("--lots", "+".join(["300*1"] * 11), text=ONE_OFFCUT)
    assert code == 2
    assert "more than 3000 plans" in said


def test_a_stopped_sweep_shows_no_total_for_lots_that_it_did_not_plan():
    lots = prepare(PlanRequest(ONE_OFFCUT), "lots", "1+1+1")
    list(lots.run(stop=lambda: len(lots.points[0]) == 2))
    assert bars_by_lots(sweep_data(lots)["groups"][0]) == {(3,): 1}


def stored(text, question):
    """A sweep of lots as the worker runs it and the database keeps it."""
    given = sweeps.dump(prepare(PlanRequest(text), "lots", question), question)
    given = json.loads(json.dumps(given))
    running = sweeps.load(given, None)
    list(running.run())
    return given, json.loads(json.dumps(sweeps.dump_points(running)))


def test_a_stored_sweep_keeps_the_totals_of_its_lots():
    (group,) = sweep_data(sweeps.load(*stored(ONE_OFFCUT, "1+1+1")))["groups"]
    assert bars_by_lots(group) == {(3,): 1, (1, 1, 1): 2}


@pytest.mark.parametrize(
    ("text", "bars"), [("Ref:A:650\n290", {(3,): 2, (1, 1, 1): 3}), (ONE_OFFCUT, {(3,): 1})]
)
def test_a_sweep_stored_without_totals_shows_those_that_are_sums(text, bars):
    given, (points,) = stored(text, "1+1+1")
    earlier_form = [point for point in points if not point.pop("lots")]
    (group,) = sweep_data(sweeps.load(given, [earlier_form]))["groups"]
    assert bars_by_lots(group) == bars


def test_prices_decide_and_a_short_length_is_shown_as_such(sweep):
    points = sweep("--lengths", "500; 3000 @ 10; 7000 @ 30", "--json")["points"]
    assert [(p["bars"], p["cost"], p["best"]) for p in points] == [
        (None, None, False),
        (10, 100, True),
        (4, 120, False),
    ]
    assert "Too short for a piece" in sweep("--lengths", "500; 3000")


@pytest.mark.parametrize(
    "flags",
    [
        ("--lengths", "7:3:1"),
        ("--lengths", "1:9000:1"),
        ("--lengths", "3:7:0"),
        ("--sets", "5"),
        ("--sets", "300000:300001"),
        ("--lots", "a+b"),
    ],
)
def test_a_bad_question_exits_with_2(sweep, flags):
    assert sweep(*flags)[0] == 2


def test_with_offcuts_the_waste_is_that_of_the_plan(sweep):
    text = "Ref:A:550\nOffcut: 210\nOffcut: 257\n7*180"
    (point,), plan = sweep("--lengths", "550:550:50", "--json", text=text)["points"], best(text)
    assert point["waste_percent"] == pytest.approx(100 * plan.unused / plan.stock_length, abs=0.001)
