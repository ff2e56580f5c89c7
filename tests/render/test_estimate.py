"""The estimate's figures, each worked out here from the list."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutapp.frames.openings import Opening
from cutapp.frames.recipes import RecipeText
from cutapp.i18n import speaking
from cutapp.order.lengths import CM
from cutapp.order.problems import Refusal
from cutapp.render import compare, words
from cutapp.render.estimate.costing import Sum
from cutapp.render.estimate.markup import read_markup
from cutapp.render.estimate.report import Estimate
from cutapp.render.estimate.rounding import CENT, apportion, to_cents
from cutapp.render.estimate.rows import estimate_rows
from cutapp.render.estimate.sharing import Bearer, Bearers, JobOpenings
from cutapp.render.selection import Selection
from tests.helpers import solved

GATE = """Unit: mm
Ref:SHS 40:6000 @ 1.20/kg
Weight: 2.5
2*2500 gate
1*2000 fence
Buy: Hinge: 2 gate @ 2.50"""


def estimate_of(text, **more):
    return Estimate(Selection(solved(text)), **more)


def costs(shares):
    return {share.name: share.cost.known for share in shares}


@pytest.mark.parametrize(
    ("language", "amount", "currency", "written"),
    [
        ("en", "1234.5", "$", "$1,234.50"),
        ("en", "-1234567.005", "EUR", "-EUR 1,234,567.00"),
        ("en", "-0.001", "£", "£0.00"),
        ("pt", "1234.5", "€", "1 234,50 €"),
        ("pt-br", "1234.5", "R$", "R$ 1.234,50"),
        ("en", "1234.5", "", "1234.50"),
        ("pt", "1234.5", "", "1234,50"),
    ],
)
def test_money_is_written_as_the_language_does(language, amount, currency, written):
    with speaking(language):
        assert words.money(Fraction(amount), currency) == written.replace(" ", words.NO_BREAK)


@given(st.lists(st.fractions(0, 1000, max_denominator=9999), max_size=12))
def test_rounded_parts_add_up_and_none_moves_a_cent(parts):
    total = to_cents(sum(parts, Fraction(0)))
    rounded = apportion(total, parts)
    assert sum(rounded) == total
    assert all(abs(near - exact) < CENT for near, exact in zip(rounded, parts, strict=True))


def test_the_spare_cent_goes_to_the_largest_remainder():
    parts = [Fraction("0.333"), Fraction("0.334"), Fraction("0.333")]
    assert apportion(Fraction(1), parts) == [33 * CENT, 34 * CENT, 33 * CENT]


def test_what_is_bought_used_up_and_shared():
    estimate = estimate_of(GATE, markup=Fraction(25))
    bought, used = (table.total for table in estimate.tables)
    assert (bought.kilograms, bought.cost) == (Sum(30), Sum(41))
    assert (used.kilograms, used.cost) == (Sum(Fraction("17.5")), Sum(26))
    assert costs(estimate.shares) == {"fence": 6, "gate": 20}
    assert [share.quote.known for share in estimate.shares] == [Fraction("7.5"), 25]


def test_offcuts_are_valued_in_and_out_and_scrap_is_used():
    estimate = estimate_of("Ref:A:600 @ 60\nOffcut: 300\n550\n200")
    assert estimate.costing.used.cost == Sum(60 + 30 - 10)
    assert "(60.00), plus your offcuts that are cut (30.00)" in estimate.method()
    assert "kept (10.00)" in estimate.method()
    assert estimate.shares == []


def test_pounds_and_feet():
    estimate = estimate_of("Unit: in\nRef:Tube:20' @ 0.95/lb\nWeight: 3.05 lb/ft\n3*96")
    bought, used = estimate_rows(estimate)[1:5:2]
    assert bought == ["To buy", "Tube", 2, 40, "ft", 122, Fraction("115.90"), ""]
    assert used == ["Used up", "Tube", 2, 24, "ft", Fraction("73.2"), Fraction("69.54"), ""]


def test_sheets_and_panes_go_by_area():
    text = "Ref:S:200x100 @ 40/m2\nWeight: 10\n150x100 a\n50x100 b\nBuy: Glass: 2*100x50 b @ 30/m2"
    estimate = estimate_of(text)
    assert estimate.costing.bought.kilograms == Sum(20)
    assert costs(estimate.shares) == {"a": 60, "b": 20 + 30}


def test_a_missing_price_is_named_and_is_never_nothing():
    estimate = estimate_of("Ref:A:600 @ 30\n1*600\nRef:B:600\n1*600\nBuy: 2 Lock")
    table = estimate.tables[0]
    assert [item.cost for item in table.items] == ["30.00", "no price", "no price"]
    assert table.cost == "at least 30.00"
    assert estimate.warnings()[0].startswith("No price for: B, Lock.")
    assert estimate.in_all() == "Total cost: at least 30.00. No price for: B, Lock."
    assert [row[-2:] for row in estimate_rows(estimate)[2:5]] == [
        ["", "A price is missing."],
        ["", "A price is missing."],
        [30, "A price is missing."],
    ]


def test_a_price_in_proportion_and_missing_pieces_are_told():
    estimate = estimate_of("Ref:A:1*600 @ 30\nStock: 1*400\n2*600\n400")
    assert estimate.costing.bought.cost == Sum(50)
    assert "400 cm has no price of its own" in estimate.notes()[0]
    assert "Still missing: 1 × 600 cm" in estimate.warnings()[0]


def test_weights_alone_say_nothing_of_money():
    estimate = estimate_of("Ref:A:600\nWeight: 2\n1*600 door\nRef:B:600\n600")
    assert (estimate.warnings(), estimate.shares) == ([], [])
    assert estimate.notes() == ["The weight leaves out: B."]
    assert "Cost" not in estimate_rows(estimate)[0]


def test_thirds_add_up_within_each_job():
    text = 'Ref:A:600 @ 10\n200 "Silva: door"\n200 "Silva: gate"\n200 "Costa"'
    bearers = Bearers([JobOpenings("Silva"), JobOpenings("Costa")])
    costa, silva = estimate_of(text, bearers=bearers).shares
    assert costs([costa, silva]) == {"Costa": Fraction("3.33"), "Silva": Fraction("6.67")}
    assert costs(silva.parts) == {"door": Fraction("3.34"), "gate": Fraction("3.33")}


def test_the_markup_is_on_the_cost_as_shown_and_its_shares_add_up():
    estimate = estimate_of("Ref:A:600 @ 10\n100 door\n100 gate", markup=Fraction(200))
    assert (estimate.tables[1].cost, estimate.money(estimate.quote)) == ("3.33", "9.99")
    assert [share.quote.known for share in estimate.shares] == [501 * CENT, 498 * CENT]


def test_a_label_finds_its_job_and_opening():
    recipe = RecipeText("Frame", "F; 1; W")
    doors = [Opening(name, recipe, 80 * CM, 200 * CM, "cm") for name in ("Door", "Door 2")]
    bearers = Bearers([JobOpenings("A", doors), JobOpenings("A: annex")])
    assert bearers.of("A: Door 2 head") == Bearer("A", "Door 2")
    assert bearers.of("A: Door head") == Bearer("A", "Door")
    assert bearers.of("A: Doorstep") == Bearer("A", "Doorstep")
    assert bearers.of("A: annex: Door head") == Bearer("A: annex", "Door head")
    assert bearers.of("Old name: sill") == Bearer("Old name", "sill")


@pytest.mark.parametrize("text", ["-5", "much", "1001", "1e3"])
def test_a_bad_markup_is_refused(text):
    with pytest.raises(Refusal, match="is no markup"):
        read_markup(text)


def test_plans_compare_on_money_and_weight():
    texts = (
        "Ref:A:600 @ 30\nWeight: 2\n300\nBuy: 1 Lock @ 5",
        "Ref:A:400 @ 24\nWeight: 2\n300\nBuy: 1 Lock @ 5",
        "Ref:A:600 @ 27\nWeight: 2\n300\nBuy: 1 Lock",
    )
    rows = dict(compare.rows([Selection(solved(text)) for text in texts], "$"))
    assert [better for _text, better in rows["Weight to buy"]] == [False, True, False]
    assert rows["Cost with fittings"] == [
        ("$35.00", False),
        ("$29.00", True),
        ("at least $27.00", False),
    ]
    assert rows["Cost of what is used up"][:2] == [("$20.00", True), ("$23.00", False)]
