import json
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from cutapp import i18n
from cutapp.cutlist.reader import read
from cutapp.cutlist.tables import convert
from cutapp.order.lengths import METRE
from cutapp.order.prices import Rate, Weight
from cutapp.render.exports import list_rows
from cutapp.render.spreadsheet import to_csv, to_xlsx

WITH_FITTINGS = (
    "Profile;Qty;Length;Unit;Unit price\nTube 40x40;2;1000;mm;9\nBolt M8;8;40;mm;0,25\n"
    "Hinge;2;;pairs;3\nBrush seal;12;;m;0,5\n"
)


def imported(data):
    source = convert.open_file(data.encode() if isinstance(data, str) else data, "list.csv")
    reading = convert.read_alone(source.tables, None)
    return read(convert.list_text(reading)[0]), reading


def with_column(heading, first, second=None):
    rows = f"T40;2;1000;{first}\nT40;1;500;{second or first}\n"
    order, reading = imported(f"Profile;Qty;Length (mm);{heading}\n{rows}")
    assert sum(piece.count for piece in order.groups[0].pieces) == 3
    return order.groups[0], reading


@pytest.mark.parametrize(
    ("heading", "mass", "per"),
    [
        ("kg/m", "kg", "m"),
        ("Peso (kg/m)", "kg", "m"),
        ("Peso linear [kg/m]", "kg", "m"),
        ("Peso por metro", "kg", "m"),
        ("Weight per metre (kg)", "kg", "m"),
        ("Wt/ft", "lb", "ft"),
        ("Weight (lbs/ft)", "lb", "ft"),
    ],
)
def test_a_weight_per_length_is_read(heading, mass, per):
    assert with_column(heading, "2,5")[0].rules.weight == Weight(Fraction(5, 2), mass, per)


@pytest.mark.parametrize(
    ("heading", "price"),
    [("€/m", 13), ("Preço por metro (R$)", 13), ("Price (€/m)", 13), ("Price per bar", 2)],
)
def test_a_price_by_measure_is_for_the_usual_bar(heading, price):
    (stock,) = with_column(heading, "2,00")[0].stocks
    assert (stock.length, stock.price) == (13 * METRE // 2, price)


@pytest.mark.parametrize(
    "heading",
    [
        *("Weight", "Weight (kg)", "Peso total (kg)", "Total weight (kg/m)", "kg/pc", "kg/m3"),
        *("Weight (g/m)", "Load (kg/m)", "Price", "Total price", "Price/pc", "Unit price"),
        *("Price/100 kg", "Labour cost/m"),
    ],
)
def test_no_other_figure_is_taken_for_one(heading):
    group, _reading = with_column(heading, "2,5")
    assert (group.rules.weight, group.priced) == (None, False)


def test_a_price_by_weight_uses_the_tables_weight():
    order, _reading = imported("Profile,Qty,Length (mm),kg/m,Price/kg\nT40,2,1000,2.5,$1.20\n")
    assert order.groups[0].stocks[0].price == Fraction("19.5")


@pytest.mark.parametrize(
    ("column", "said"),
    [
        (("Price/kg", "2"), "needs the profile's weight"),
        (("kg/m", "2", "3"), "several weights"),
        (("kg/m2", "2"), "per m or ft"),
        (("€/m", "ask"), "not a price"),
        (("kg/m", "#N/A"), "not a weight"),
    ],
)
def test_a_figure_that_cannot_serve_is_remarked_on(column, said):
    group, reading = with_column(*column)
    assert (group.rules.weight, group.priced) == (None, False)
    assert said in " ".join(reading.remarks)


def test_bought_in_items_join_the_list():
    order, _reading = imported(WITH_FITTINGS)
    assert [(each.name, each.count, each.length, each.rate) for each in order.fittings] == [
        ("Bolt M8 40 mm", 8, 0, Rate(Fraction(1, 4))),
        ("Hinge (pairs)", 2, 0, Rate(Fraction(3))),
        ("Brush seal", 1, 12 * METRE, Rate(Fraction(1, 2), "m")),
    ]
    assert not order.groups[0].priced


def test_the_command_gives_them_in_json_and_in_one_line(tmp_path):
    table = tmp_path / "list.csv"
    table.write_text("Profile,Qty,Length (mm)\nTube 40x40,2,1000\nHinge,4,\n")
    command = [sys.executable, "-m", "cutapp", "plan", str(table)]
    as_json = subprocess.run(
        [*command, "--json"], capture_output=True, encoding="utf-8", check=True
    )
    assert json.loads(as_json.stdout)["fittings"] == [{"name": "Hinge", "count": 4, "label": ""}]
    assert "Row 3: Bought in, not cut" in as_json.stderr
    as_text = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert as_text.stdout.splitlines()[-1] == "Bought in, not cut: 4 × Hinge."


@pytest.mark.parametrize("language", ["en", "pt", "pt_BR"])
@pytest.mark.parametrize("write", [to_csv, to_xlsx])
def test_an_exported_list_comes_back_with_weights_prices_and_fittings(write, language):
    order = read(
        "Ref:T40::600 @ 1.2500/kg\nWeight: 2.125 kg/m\n2*100\n"
        'Buy: Total lock: 8 "a @ b" @ 2.50\nBuy: Glass 4/16/4: 2*111x71.5 kitchen @ 45/m2\n'
        "Buy: Seal: 2*384 @ 0.80/m\nBuy: 3 =Cap\n"
        "Ref:Angle::240 @ 0.95/lb\nUnit: in\nWeight: 3.05 lb/ft\n2*40\nBuy: Mesh: 1*30 1/2x20\n"
    )
    with i18n.speaking(language):
        again, reading = imported(write(list_rows(order.groups, order.fittings)))
    assert [(group.stocks, group.rules.weight, group.pieces) for group in again.groups] == [
        (group.stocks, group.rules.weight, group.pieces) for group in order.groups
    ]
    assert again.fittings == tuple(replace(each, unit="cm") for each in order.fittings)
    assert not reading.questions
