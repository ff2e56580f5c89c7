from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cutapp.order.lengths import INCH
from cutapp.order.sections import Metal, Section, Shape, read_section
from tests.helpers import mm

IN = Fraction(254, 10)


@pytest.mark.parametrize(
    ("name", "shape", "sides", "wall"),
    [
        ("SHS 40x40x2", Shape.RECTANGULAR_TUBE, (40, 40), 2),
        ("S235 SHS40×2.5", Shape.RECTANGULAR_TUBE, (40, 40), 2.5),
        ("RHS 50x30", Shape.RECTANGULAR_TUBE, (50, 30), 0),
        ("RHS 50", Shape.RECTANGULAR_TUBE, (), 0),
        ("Tubo 30 x 50 x 1,5mm", Shape.RECTANGULAR_TUBE, (50, 30), 1.5),
        ("Tubo 5x3cm", Shape.RECTANGULAR_TUBE, (50, 30), 0),
        ("Metalon 30x20 chapa 18", Shape.RECTANGULAR_TUBE, (30, 20), 0),
        ("Metalon 30x20x18", Shape.RECTANGULAR_TUBE, (30, 20), 0),
        ('2" sq tube', Shape.RECTANGULAR_TUBE, (2 * IN, 2 * IN), 0),
        ('1-1/2"x1½"x11ga tube', Shape.RECTANGULAR_TUBE, (IN * 3 / 2, IN * 3 / 2), 0),
        ("HSS 2x2x1/8", Shape.RECTANGULAR_TUBE, (2 * IN, 2 * IN), IN / 8),
        ("Tubo 42,4x2", Shape.ROUND_TUBE, (42.4,), 2),
        ("Tubo inox 304 Ø40", Shape.ROUND_TUBE, (40,), 0),
        ('Sch 40 pipe 1"', Shape.ROUND_TUBE, (IN,), 0),
        ("Flat 40x5", Shape.FLAT, (40,), 5),
        ("Flat 5x40 x 6m", Shape.FLAT, (40,), 5),
        ("Barra chata 1x1/8", Shape.FLAT, (IN,), IN / 8),
        ("Varão 12", Shape.ROUND_BAR, (12,), 0),
        ("Square bar 16", Shape.SQUARE_BAR, (16, 16), 0),
        ("Cantoneira 25x3", Shape.ANGLE, (25, 25), 3),
        ("Plate 10mm", Shape.PLATE, (), 10),
        ("N12001", Shape.OTHER, (), 0),
    ],
)
def test_a_name_gives_its_section(name, shape, sides, wall):
    section = read_section(name)
    assert (section.shape, section.sides, section.wall) == (shape, tuple(map(mm, sides)), mm(wall))


def test_small_bare_numbers_are_inches_only_in_a_list_in_inches():
    assert read_section("2x2 tube", "in").nest == 2 * INCH
    assert read_section("SHS 40x40", "in").nest == mm(40)
    assert read_section("2x2 tube", "cm").nest == 0


@pytest.mark.parametrize(
    ("name", "width"),
    [
        ("RHS 50x30", 30),
        ("Flat 40x5", 40),
        ("Angle 40x40x4", 0),
        ("Square channel 40x40", 0),
        ("Half round 20", 0),
        ("Window box 60x40", 0),
        ("Tube T40", 0),
        ("40x40", 0),
    ],
)
def test_only_sections_that_may_be_turned_over_nest(name, width):
    assert read_section(name).nest == mm(width)


@pytest.mark.parametrize(
    ("name", "metal"),
    [
        ("Tubo aço inox 40x40", Metal.STAINLESS),
        ("Alumínio tubo 40x40", Metal.ALUMINIUM),
        ("Metalon 30x20", Metal.STEEL),
        ("Tube 40x40", Metal.UNKNOWN),
    ],
)
def test_a_name_gives_its_metal(name, metal):
    assert read_section(name).metal is metal


@given(st.lists(st.sampled_from(["tube ", "flat ", "sq", "mm", *'0129x/.,-" ½٣'])).map("".join))
def test_any_name_can_be_read(name):
    section = read_section(name)
    assert isinstance(section, Section)
    assert section.nest >= 0
