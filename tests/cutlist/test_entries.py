from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutapp.cutlist.reader import read
from cutapp.order.lengths import INCH, MM, UNITS, figure, typed
from cutapp.order.model import SQUARE
from cutapp.order.numbers import read_length
from cutapp.order.problems import InputError, doubts_among
from tests.helpers import mm


def job_of(line, unit="cm"):
    return read(f"Ref:P:15m\n{line}\nUnit: {unit}")


def pieces(line, unit="cm"):
    return job_of(line, unit).groups[0].pieces


@pytest.mark.parametrize(
    "line",
    [
        "4*180",
        "4x180",
        "4 X 180",
        "4×180",
        "4 180",
        "4\t180",
        " 4 * 180 cm ",
        "4x1,80m",
        "4\xa0x\xa01800mm",
        "４＊１８０",
    ],
)
def test_ways_to_write_four_of_180(line):
    assert [(p.count, p.length, p.label) for p in pieces(line)] == [(4, mm(1800), "")]
    assert not doubts_among(job_of(line).warnings)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("180", [(1, 1800)]),
        ("2x315, 4x200", [(2, 3150), (4, 2000)]),
        ("2x315; 4x200;", [(2, 3150), (4, 2000)]),
        ("4x1,80m + 6x0,90m", [(4, 1800), (6, 900)]),
        ("180, 200", [(1, 1800), (1, 2000)]),
        ("2*180,5", [(2, 1805)]),
        ("2*180.5", [(2, 1805)]),
        ("2*1.234,5", [(2, 12345)]),
        ("2*1,234.5", [(2, 12345)]),
        ("2*1.250m", [(2, 1250)]),
        ("2*1,250mm", [(2, 1250)]),
        ("2x315,4x200", [(2, 3150), (4, 2000)]),
        ("2*0.250", [(2, 2.5)]),
        ("2*1.2500", [(2, 12.5)]),
    ],
)
def test_entries(line, expected):
    assert [(p.count, p.length) for p in pieces(line)] == [
        (count, mm(length)) for count, length in expected
    ]


@pytest.mark.parametrize(
    ("size", "shown"),
    [
        ("10 1/2", "10 1/2"),
        ('4-3/4"', "4 3/4"),
        ("1' 11-5/8\"", "23 5/8"),
        ("1’ 11-5/8”", "23 5/8"),
        ("10½", "10 1/2"),
        ("10 ½''", "10 1/2"),
        ("2ft 3in", "27"),
        ("2'", "24"),
        ("3/4", "3/4"),
        ("1.250", "1 1/4"),
        ("10.1", "10.1"),
        ("5 1/64", "5 1/64"),
    ],
)
def test_inches_come_back_as_fractions(size, shown):
    (piece,) = pieces(f"3*{size}", "in")
    assert (piece.count, figure(piece.length, "in"), piece.label) == (3, shown, "")


@pytest.mark.parametrize(
    ("line", "angles", "label"),
    [
        ("4*200 45/45 kitchen window", (45, 45), "kitchen window"),
        ("4 200 22,5°/90°", (Fraction(45, 2), 90), ""),
        ("200 45/90", (45, 90), ""),
        ("4*200 Peça #11 # a note", SQUARE, "Peça #11"),
        ("4*200 door, left: 2×4", SQUARE, "door, left: 2×4"),
        ('4*200 "40x40, ""top"""', SQUARE, '40x40, "top"'),
        ("4*200 M1", SQUARE, "M1"),
        ("4*200 Peça 3", SQUARE, "Peça 3"),
        ("4*200 janela 120 x 100", SQUARE, "janela 120 x 100"),
        ("4*2000 milímetros", SQUARE, ""),
    ],
)
def test_angles_and_labels(line, angles, label):
    (piece,) = pieces(line)
    assert (piece.length, piece.angles, piece.label) == (mm(2000), angles, label)


def test_labelled_entries_share_a_line():
    assert [p.label for p in pieces("2*180 door, 3*90 45/45 sill")] == ["door", "sill"]


def test_a_range():
    assert [(p.count, p.most) for p in pieces("6..9*25\n0..2 30")] == [(6, 9), (0, 2)]


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("0*180", "cannot be 0"),
        ("2*0", "cannot be 0"),
        ("-2*180", "not a quantity"),
        ("2*-180", "negative"),
        ("2.5*180", "whole number"),
        ("2*abc", "“abc” is not a length"),
        ("2*18O", "not a length"),
        ("2*", "missing"),
        ("9..6*25", "6..9"),
        ("2*180x60", "one length"),
        ("2*180 0/45", "90 is square"),
        ("2*1.00001", "finer than 0.001 mm"),
        ("2*1.2.3", "not a number"),
        ("2*1501", "longer than the longest bar, 1500 cm"),
        ("2*101m", "limit of 100 m"),
        ("4 pcs", "quantity with no length"),
        ("janela 120x100", "a width and a height"),
        ("1,20m x 1,00m", "a width and a height"),
        ("2 de 1 metro e 5", "“1 metro e 5” could not be read"),
    ],
)
def test_refusals_name_the_line_and_the_cause(line, says):
    with pytest.raises(InputError) as error:
        pieces(line)
    (problem,) = error.value.problems
    assert problem.line == 2
    assert says in problem.message


@given(
    st.integers(1, 3000),
    st.sampled_from([MM // 1000, MM, INCH // 64, INCH // 1000]),
    st.sampled_from(list(UNITS)),
)
def test_a_written_length_reads_back_exactly(count, step, unit):
    assert read_length(typed(count * step, unit), unit) == count * step
