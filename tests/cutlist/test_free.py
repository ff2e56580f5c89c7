"""Free lists: what the model and the decoder make of them, and what the user can then do."""

import random
import subprocess
import sys
import tomllib
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import cutapp
from cutapp.cutlist import mending
from cutapp.cutlist.as_read import as_read
from cutapp.cutlist.editing import accepted
from cutapp.cutlist.free import proposal
from cutapp.cutlist.free.labeller import TAGS, UNITS, Labelled, Labelling, spans_of
from cutapp.cutlist.free.spoken import length_text, quantity_text
from cutapp.cutlist.free.tokens import tokenize
from cutapp.cutlist.plain import writer
from cutapp.cutlist.readback import Role, read_back
from cutapp.cutlist.reader import read
from cutapp.order.lengths import INCH, MM
from cutapp.order.model import Catalogue, Defaults, KnownProfile, Piece, Stock
from cutapp.order.names import as_label
from cutapp.order.numbers import read_length
from cutapp.order.problems import Doubt, InputError, LeftOut, doubts_among, is_plain
from cutapp.solver.request import PlanRequest
from tests.helpers import mm
from training.text import examples, labelled

KINDS = tomllib.loads((Path(__file__).parent / "written" / "kinds.toml").read_text("utf-8"))["case"]
EXAMPLES = [[labelled(line) for line in example.lines] for example in examples()]
TEXTS = ["\n".join(line.text for line in lines) for lines in random.Random(0).sample(EXAMPLES, 250)]


class Shop(Catalogue):
    def __init__(self, **bars):
        self.bars = bars

    def profile(self, profile, color):
        bar = self.bars.get(profile.lower())
        return bar and KnownProfile("", (Stock(mm(bar)),), {})


def counted(pairs):
    counts = Counter()
    for length, count in pairs:
        counts[round(length, 1)] += count
    return counts


def cut(order):
    return [[(piece.length / MM, piece.count) for piece in group.pieces] for group in order.groups]


def names(order):
    return [(group.profile, group.color) for group in order.groups]


def orders(texts):
    for text in texts:
        try:
            yield text, read(text)
        except InputError:
            continue


@pytest.mark.parametrize("case", KINDS, ids=lambda case: case["name"])
def test_each_kind_of_list(case):
    order = PlanRequest(case["text"], unit=case.get("unit")).read()[0]
    if "materials" not in case:
        assert doubts_among(order.warnings)
        return
    assert list(map(counted, cut(order))) == [counted(each["pieces"]) for each in case["materials"]]
    for group, meant in zip(order.groups, case["materials"], strict=True):
        owned = [(stock.length / MM, stock.limit) for stock in group.stocks if stock.owned]
        assert counted(owned) == counted(meant.get("offcuts", []))
        assert "bar" not in meant or group.stocks[0].length == mm(meant["bar"])


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("Unit: mm\n# Smith\nRef:A:white:6000 @ 30\nOffcut: 2*900\n4*1800 45/45 window 2", True),
        ('Ref:A:20\'\n6..9*35 1/2 "2x2 cap"\nBuy: 8 Hinge', True),
        ("Ref:A:650\n4x180", False),
        ("Ref:A:650\n4*180\npara sexta feira dia 21", False),
        ("Ref:A:650\n4*180 e 2 de 90", False),
        ("Ref:A:650\n4*180 tubo 40x40", False),
        ("Ref:A:white 6000\n4*1800", False),
        ("Ref:A:650\n120*4", False),
        ("Ref:A:6,5\n3*124", False),
        ("Unit: mm\nRef:A:6000\n2*1.250", False),
    ],
)
def test_only_a_list_with_one_meaning_is_plain(text, plain):
    assert cutapp.plan(text)["plain"] is plain


def test_a_plain_list_loads_no_model():
    code = (
        "import sys; from cutapp.cutlist.reader import read;"
        "loaded = lambda: print('cutapp.cutlist.free.network' in sys.modules);"
        "read('Ref:A:650\\n4*180'); loaded(); read('4 de 180'); loaded()"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["False", "True"]


@pytest.mark.parametrize(
    ("heading", "name"),
    [("Bites cinza", ("Bites", "cinza")), ("1/2 sq bar", ("1/2 sq bar", ""))],
)
def test_a_name_is_kept_whole(heading, name):
    assert names(read(f"{heading}\n4 x 120cm\n2 x 80cm")) == [name]


def test_a_word_before_pieces_is_a_saved_profile_or_is_asked_about():
    text = "aro 2x1200\nfolha 4x940"
    assert {doubt.line for doubt in doubts_among(read(text).warnings)} == {1, 2}
    order = read(text, Defaults(catalogue=Shop(aro=6000, folha=6000)))
    assert names(order) == [("aro", ""), ("folha", "")]
    assert not doubts_among(order.warnings)


def test_a_label_that_is_a_saved_name_is_that_profile():
    order = read("legs 4x86\nrails 2x150", Defaults(catalogue=Shop(legs=6000, rails=6000)))
    assert names(order) == [("legs", ""), ("rails", "")]


def test_another_colour_keeps_the_settings_and_bars_but_not_the_offcuts():
    white, black = read(
        "Ref:Frame:white:650\nKerf: 5mm\nSets: 3\nStock: 500\nOffcut: 200\n2*100\n"
        "Colour: black\n2*200"
    ).groups
    assert (black.color, black.rules, black.pieces[0].count) == ("black", white.rules, 6)
    assert black.stocks == white.stocks[:2]


def test_an_unlikely_saved_bar_is_a_doubt():
    (doubt,) = doubts_among(read("Ref:aro\n2*100", Defaults(catalogue=Shop(aro=65000))).warnings)
    assert "is 65 m" in doubt.message


def test_a_bar_that_may_be_in_inches_is_a_doubt():
    (doubt,) = doubts_among(read("Ref:Tube:240\n4*36").warnings)
    assert [mend.text for mend in doubt.mends] == ["Unit: cm", "Unit: in"]


@pytest.mark.parametrize(
    ("said", "millimetres"),
    [
        ("dois e quarenta", 2400),
        ("um metro e sessenta e cinco", 1650),
        ("metro e meio", 1500),
        ("mil quatrocentos e cinquenta", 1450),
        ("dois mil trezentos e quarenta", 2340),
        ("twelve hundred", 1200),
        ("one thousand and fifty", 1050),
        ("six fifty", 650),
        ("nine hundred mil", 900),
        ("two point four metres", 2400),
        ("1 480", 1480),
        ("four foot six", 1371.6),
        ("8 footers", 2438.4),
        ("forty and three eighths", 1025.525),
        ("three and a half feet", 1066.8),
    ],
)
def test_dictated_lengths(said, millimetres):
    assert read_length(length_text(said), "mm") == mm(millimetres)


@pytest.mark.parametrize(
    ("said", "quantity"),
    [("meia dúzia", "6"), ("2 pairs", "4"), ("vinte e duas", "22"), ("04", "4"), ("2,5", "")],
)
def test_dictated_quantities(said, quantity):
    assert quantity_text(said) == quantity


def test_a_line_with_no_reading_is_left_out_only_where_that_is_asked_for():
    text = "Ref:A:650\n2*abc\n4*180\n1*900"
    with pytest.raises(InputError):
        read(text)
    defaults = Defaults(leave_out=True)
    order = read(text, defaults)
    assert cut(order) == [[(1800, 4)]]
    assert [each.line for each in order.warnings if isinstance(each, LeftOut)] == [2, 4]
    with pytest.raises(InputError):  # its pieces would go to another profile's bars
        read("Ref:A:650\n4*180\nRef:B:0\n2*90", defaults)


def test_unused_numbers_are_kept_in_sight():
    lines = read_back("tubo 40x40\n4 de 180\npara sexta feira dia 21", Defaults()).lines
    assert [(line.role, line.material, line.unused) for line in lines] == [
        (Role.PROFILE, "tubo 40x40", []),
        (Role.PIECES, "tubo 40x40", []),
        (Role.NOTE, "tubo 40x40", ["21"]),
    ]


def test_a_line_can_be_set_right_in_every_way():
    lines = read_back("tubo 40x40\n2 de 150\nentregar dia 21", Defaults()).lines
    assert [mend.text for mend in lines[1].mends] == [
        "150*2cm",
        "Ref:2 de 150",
        "Stock: 150",
        "Offcut: 2*150",
        "Buy: de 150: 2",
        "# 2 de 150",
    ]
    assert lines[2].mends[0].text == "1*21cm"


def test_the_answer_to_a_doubt_ends_it():
    answered = 0
    for text, order in orders(TEXTS):
        for doubt in doubts_among(order.warnings)[:1]:
            for mend in doubt.mends[:1]:
                tapped = mending.token(mending.fingerprint(text), doubt, mend)
                again = doubts_among(read(mending.mend(text, tapped)).warnings)
                assert Doubt(doubt.line, doubt.message, doubt.mends) not in again, text
                answered += 1
    assert answered > 10


def _same(order):
    groups = [
        replace(g, stocks=[replace(s, guessed=False) for s in g.stocks]) for g in order.groups
    ]
    return groups, order.fittings


def test_accepting_gives_a_plain_list_of_the_same_order():
    for text, order in orders(TEXTS):
        again = read(accepted(text, Defaults()))
        assert is_plain(again.warnings), text
        assert _same(again) == _same(order), text


def _holds_as_read(order):
    again = read(as_read(order.unit, order.groups, order.fittings))
    assert is_plain(again.warnings)
    assert not doubts_among(again.warnings)
    assert _same(again)[0] == _same(order)[0]
    assert [replace(each, unit="") for each in again.fittings] == [
        replace(each, unit="") for each in order.fittings
    ]


def test_as_read_gives_the_same_order_of_written_lists():
    for _text, order in orders(TEXTS):
        _holds_as_read(order)


WORDS = [
    *(
        "\n",
        "\n",
        "\n4*",
        "\n120*",
        " ",
        "*",
        "x",
        ":",
        ",",
        ".",
        "/",
        "#",
        '"',
        "'",
        "@",
        "!",
        "-",
    ),
    *("2", "4", "45", "180", "1.250", "6000", "1/2", "45/45", "mm", "m", " de ", "tubo", "a"),
    *(
        "\nRef:",
        "\nStock: ",
        "\nOffcut: ",
        "\nUnit: in",
        "\nSets: 2",
        "\nKerf: ",
        "\nBuy: ",
        "\nCor: ",
    ),
]


@given(st.lists(st.sampled_from(WORDS), max_size=25), st.sampled_from([None, "mm", "in"]))
def test_as_read_gives_the_same_order_of_any_text(parts, unit):
    try:
        order = PlanRequest("2*90" + "".join(parts), unit=unit, kerf="3mm").read()[0]
    except InputError:
        assume(False)
    _holds_as_read(order)


@given(
    st.integers(1, 2000),
    st.integers(1, 2000),
    st.sampled_from([MM, MM // 10, INCH // 16]),
    st.sampled_from([(90, 90), (45, 45), (52, 128), (45, 64), (30, 8)]),
    st.lists(st.sampled_from(WORDS), max_size=5).map("".join),
    st.sampled_from(["mm", "cm", "m", "in"]),
)
def test_the_writer_is_the_inverse_of_the_grammar(count, steps, step, angles, label, unit):
    piece = Piece(steps * step, count, count, as_label(label), angles)
    order = read(f"Unit: {unit}\nRef:A:6m\n{writer.piece_line(piece, unit)}")
    assert (order.groups[0].pieces, order.warnings) == ((piece,), ())


def test_the_decoder_survives_any_labels(monkeypatch):
    chance = random.Random(0)

    def at_random(texts):
        lines = []
        for text in texts:
            tags = [chance.choice([*TAGS, *"qlo" * 6]) for _token in tokenize(text)]
            lines.append(Labelled(text, spans_of(tokenize(text), tags), chance.random(), 0.5))
        return Labelling(lines, {unit: chance.random() for unit in UNITS})

    monkeypatch.setattr(proposal, "label", at_random)
    planned = 0
    for text in TEXTS * 2:
        back = read_back(text, Defaults(leave_out=True))
        assert all(line.mends or line.role is Role.NOTE for line in back.lines)
        assert back.order or back.general or any(line.problems for line in back.lines)
        planned += bool(back.order)
    assert planned > 100


@pytest.mark.parametrize(
    "text",
    [
        "Pérgola RAL 7016\nTubo 90x90 - 4 x 2450 mm\nTubo 80x20 - 9 x 3500 mm\nBarras de 6400 mm",
        "RHS 100x50x4 - 6 un - L=2740\nSHS 70x70x3 - 8 un - L=3050\nAço S275, barras de 6,4 m",
    ],
)
def test_a_bar_that_closes_the_list_serves_every_profile(text):
    assert [group.stocks[0].length for group in read(text).groups] == [mm(6400)] * 2


def test_a_rebar_size_is_no_note_among_free_text():
    assert names(read("#4 rebar\n18 @ 7 ft")) == [("#4 rebar", "")]


def test_the_taught_form_turned_round_on_every_line():
    assert cut(read("Ref:A:650\n120*4\n85*4\n38,5*8")) == [[(1200, 4), (850, 4), (385, 8)]]
