"""Weights, prices by measure, and things that are bought and not cut."""

from fractions import Fraction

import pytest

import cutapp
from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.fittings import fitting_line
from cutapp.cutlist.reader import read
from cutapp.order.problems import InputError
from cutapp.solver.request import PlanRequest
from cutapp.solver.sweep import prepare
from cutapp.workshop import document
from tests.helpers import mm, solved


@pytest.mark.parametrize(
    ("stock", "weight", "price"),
    [
        ("6000 @ 1.20/kg", "2.5", "18"),
        ("6000 @ 1,20 €/kg", "2,5 kg/m", "18"),
        ("6000 @ 900 por tonelada", "2.5", "13.5"),
        ("20' @ $0.95/lb", "3.05 lb/ft", "57.95"),
        ("20' @ 95/cwt", "3.05 lbs per foot", "57.95"),
        ("20' @ 2/kg", "1 lb/ft", "18.1436948"),
        ("6500 @ 3/m", "1", "19.5"),
        ("20' @ 3 per ft", "1", "60"),
        ("6000 @ 31.20 each", "1", "31.2"),
        ("2000x1000 @ 40/m²", "1", "80"),
        ("2000x1000 @ 2/kg", "23.6", "94.4"),
        ('96x48" @ 1.5/ft2', "5.1 lb/ft2", "48"),
        ('96x48" @ 1/lb', "5.1 lb/ft2", "163.2"),
    ],
)
def test_a_price_by_measure_is_exact_and_is_written_back(stock, weight, price):
    piece = "500x500" if "x" in stock else "500"
    (group,) = read(f"Unit: mm\nRef:A:{stock}\nPeso: {weight}\n{piece}").groups
    assert group.stocks[0].price == Fraction(price)
    ref = writer.ref_line("A", "", writer.stock_text(group.stocks[0], "mm"))
    assert read("\n".join(["Unit: mm", ref, *writer.rule_lines(group), piece])).groups == (group,)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("Ref:A:600 @ 1.20/kg\n100", "Line 1: A price by weight needs"),
        ("Ref:A:600\nStock: 700 @ 1/lb\n100", "Line 2: A price by weight needs"),
        ("Ref:A:600 @ 3/m2\n100", "does not suit"),
        ("Ref:A:600 @ 900/ton\n100", "no measure for a price"),
        ("Ref:A:600\nWeight: 15 kg\n100", "Line 2: .* is not a weight"),
        ("Ref:A:600\nWeight: 2 kg/m2\n100", "Line 2: A bar's weight"),
        ("100\nBuy: hinges", "Line 2: Write one thing"),
        ("100\nBuy: 8 Hinge @ 2/m", "Line 2: .* does not suit"),
        ("100\nWieght: 2", "Did you mean “Weight”"),
    ],
)
def test_refusals(text, says):
    with pytest.raises(InputError, match=says):
        read(text)


@pytest.mark.parametrize("name", ["West", "Piso"])
def test_a_name_near_a_setting_is_still_a_label(name):
    assert read(f"{name}: 120").groups[0].pieces[0].label == name


def test_json_gives_the_weight_bought_where_it_is_known():
    text = "Ref:A:600 @ 1.20/kg\nWeight: 2.5\nOffcut: 400\n3*400\nRef:B:600\n100"
    weighed, other = (group["plans"][0] for group in cutapp.plan(text)["groups"])
    assert (weighed["weight_kg"], weighed["cost"]) == (30, 36)
    assert "weight_kg" not in other


def test_a_sweep_prices_each_length_by_its_weight():
    sweep = prepare(PlanRequest("Ref:A:600 @ 1/lb\nWeight: 1\n100"), "lengths", "700; 800 @ 2/kg")
    assert [bar.price for bar in sweep.bars_for(sweep.order.groups[0])] == [14, 16]
    with pytest.raises(InputError, match="needs the profile's weight"):
        prepare(PlanRequest("Ref:A:600\n100"), "lengths", "700 @ 2/kg")


FITTINGS = """Sets: 2
Buy: 8 Hinge M8 @ 2.50
Ref:A:600 @ 1/lb
Weight: 3 lb/ft
100
Comprar: Vidro 4/16/4: 3*111x70 cozinha @ 50/m2
Buy: Seal: 2*3.5m kitchen @ 0.80/m
Buy: Tape: 4 m
Buy: Handle: 1 front door"""


def test_fittings_are_counted_priced_and_never_cut():
    order = read(FITTINGS)
    assert [piece.count for piece in order.groups[0].pieces] == [2]
    assert [(f.name, f.count, f.length, f.width, f.label, f.cost) for f in order.fittings] == [
        ("Hinge M8", 16, 0, 0, "", 40),
        ("Vidro 4/16/4", 6, mm(1110), mm(700), "cozinha", Fraction("233.1")),
        ("Seal", 4, mm(3500), 0, "kitchen", Fraction("11.2")),
        ("Tape", 2, mm(4000), 0, "", None),
        ("Handle", 2, 0, 0, "front door", None),
    ]
    lines = [fitting_line(fitting, "cm") for fitting in order.fittings]
    assert read("\n".join(["100", *lines])).fittings == order.fittings


def test_a_stored_plan_keeps_its_prices_weights_and_fittings():
    result = solved(FITTINGS)
    assert document.load(document.dump(result)) == result
