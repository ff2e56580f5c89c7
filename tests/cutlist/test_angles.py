"""Angles in words, the shapes that are asked about, and how a saw reads them."""

from itertools import product

import pytest

from cutapp.cutlist.mending import fingerprint, mend, token
from cutapp.cutlist.reader import read
from cutapp.frames.recipes import read_recipe
from cutapp.frames.saw_angles import as_stored, as_the_saw_reads
from cutapp.order import display
from cutapp.order.problems import InputError, doubts_among, is_plain
from cutapp.order.saw_scale import angles_in_words

HEAD = "Unit: in\nRef:Tube:240\n"


def only_piece(order):
    (piece,) = order.groups[0].pieces
    return piece.angles, piece.label


@pytest.mark.parametrize(
    ("typed", "angles", "label"),
    [
        ("35° from square parallel", (55, 125), ""),
        ("35 deg off square, both ends Stair", (55, 55), "Stair"),
        ("35° from square one end", (55, 90), ""),
        ("35º fora do esquadro paralelas escada", (55, 125), "escada"),
        ("30/0 from square", (60, 90), ""),
        ("45° parallel", (45, 135), ""),
        ("35/35", (35, 35), ""),
        ("45/45 parallel flange", (45, 45), "parallel flange"),
    ],
)
def test_words_with_one_meaning_are_plain(typed, angles, label):
    order = read(f"{HEAD}12*36 {typed}")
    assert only_piece(order) == (angles, label)
    assert is_plain(order.warnings)
    assert not doubts_among(order.warnings)


@pytest.mark.parametrize(
    ("typed", "angles", "label"),
    [
        ('12 balusters at 36" cut 35 degrees off square, ends parallel', (55, 125), "balusters"),
        ("12 prumos de 90cm a 35° fora do esquadro, cortes paralelos", (55, 125), "prumos"),
        ('4 rails 90" 30/60 from square', (60, 30), "rails"),
        ('4 rails 90" 0/30', (90, 60), "rails"),
        ('4 parallel rails 90" 45/45', (45, 45), "parallel rails"),
    ],
)
def test_free_text_has_the_same_words(typed, angles, label):
    assert only_piece(read(HEAD + typed)) == (angles, label)


@pytest.mark.parametrize(
    ("typed", "shapes"),
    [
        ('12 balusters 36" 35 deg', [(35, 35), (35, 145), (35, 90), (55, 55), (55, 125), (55, 90)]),
        ("12*36 35° from square", [(55, 55), (55, 125), (55, 90)]),
        ("12*36 35° parallel", [(35, 145), (55, 125)]),
        ("12*36 45°", [(45, 45), (45, 135), (45, 90)]),
        ("12*36 35/35 parallel", [(35, 35), (35, 145)]),
        ("12*36 35/35 from square", [(35, 35), (55, 55)]),
    ],
)
def test_an_open_shape_is_settled_in_one_tap(typed, shapes):
    text = HEAD + typed
    assert only_piece(read(text))[0] == shapes[0]
    (doubt,) = doubts_among(read(text).warnings)
    mended = [read(mend(text, token(fingerprint(text), doubt, each))) for each in doubt.mends]
    assert [only_piece(order)[0] for order in mended] == shapes
    assert all(is_plain(order.warnings) and not doubts_among(order.warnings) for order in mended)


@pytest.mark.parametrize(
    "typed", ["12*36 95° from square parallel", '4 rails 90" 120° from square']
)
def test_no_angle_is_90_or_more_from_square(typed):
    with pytest.raises(InputError, match="less than 90"):
        read(HEAD + typed)


@pytest.mark.parametrize(("square", "said"), [(90, "55°/55° parallel"), (0, "35°/35° parallel")])
def test_no_two_shapes_read_alike(square, said):
    shapes = list(product([35, 45, 55, 90, 125, 135, 145], repeat=2))
    with display.showing(lambda: display.Style(square=square)):
        assert angles_in_words((55, 125)) == said
        assert len({angles_in_words(shape) for shape in shapes}) == len(shapes)


@pytest.mark.parametrize(
    "angles",
    ["45/45", "45/90", "35/35", "22.5/135", "55 parallel", "55° one end", "30/0 from square"],
)
def test_a_recipe_that_is_opened_and_saved_cuts_the_same(angles):
    text = f"Frame; 2; W; {angles}; top # 30/60\nHandle; 1; each; 30\nSash; 1; H"
    shown = as_the_saw_reads(text)
    assert read_recipe(as_stored(shown), "cm") == read_recipe(text, "cm")
    assert shown.endswith("; top # 30/60\nHandle; 1; each; 30\nSash; 1; H")


@pytest.mark.parametrize(
    ("typed", "angles"),
    [("30/0", (60, 90)), ("35 parallel", (55, 125)), ("45/-45", (45, 135)), ("60/90", (60, 90))],
)
def test_a_recipe_is_typed_as_the_saw_reads(typed, angles):
    assert read_recipe(as_stored(f"Frame; 2; W; {typed}"), "cm")[0].angles == angles
