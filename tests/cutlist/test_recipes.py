from fractions import Fraction

import pytest

from cutapp.frames.recipes import read_recipe
from cutapp.order.problems import InputError


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("W - 4.5", (1, 0, Fraction(-9, 2))),
        ("H/2 + 1", (0, Fraction(1, 2), 1)),
        ("(L - 2 * 3,5) / 2", (Fraction(1, 2), 0, Fraction(-7, 2))),
        ("2xW + A - 10mm", (2, 1, -1)),
        ("-(4 - W)", (1, 0, -4)),
    ],
)
def test_arithmetic(formula, expected):
    (part,) = read_recipe(f"Frame; 2; {formula}; 45/90; top; left", "cm")
    assert part == ("Frame", 2, expected, (45, 90), "top; left")


@pytest.mark.parametrize(
    "line",
    [
        "F; 2; W*H",
        "F; 2; W/0",
        "F; 2; 1/W",
        "F; 2; (W",
        "F; 2; W**2",
        "F; 2; __import__('os')",
        "F; 0; W",
        "F; W",
        "F; 1; " + "(" * 500,
    ],
)
def test_anything_else_is_refused_by_line(line):
    with pytest.raises(InputError, match=r"^Line 2: "):
        read_recipe(f"# a note\n{line}", "cm")
