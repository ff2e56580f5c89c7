"""Reads a section from a profile's name, like `SHS 40x40x2` or `Barra chata 1x1/8`."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from cutapp.order.lengths import INCH, MM, UNITS
from cutapp.order.text import folded, plain_value
from cutapp.order.vocabulary import any_of, unit_words, words

# A bare number above this is in millimetres, even beside inches.
MOST_INCHES = 12
# Outside these, a number is a grade, a code or the bar's length.
NARROWEST = 4 * MM
WIDEST = 300 * MM
# Of a plain tube's two numbers, a second one up to this is its wall.
THICKEST_USUAL_WALL = INCH // 4


class Shape(Enum):
    RECTANGULAR_TUBE = auto()
    ROUND_TUBE = auto()
    FLAT = auto()
    ROUND_BAR = auto()
    SQUARE_BAR = auto()
    ANGLE = auto()
    PLATE = auto()
    OTHER = auto()


class Metal(Enum):
    STEEL = auto()
    STAINLESS = auto()
    ALUMINIUM = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class Section:
    """Lengths are in ticks, and are left out where the name does not give them.

    `sides` are the two outer sides or legs, the larger first, or else the one diameter or a flat's
    width. A pipe's is as named, which may be its bore. `wall` is also the thickness of a flat, an
    angle or a plate.
    """

    shape: Shape
    sides: tuple[int, ...] = ()
    wall: int = 0
    metal: Metal = Metal.UNKNOWN

    @property
    def nest(self) -> int:
        """The width across a mitre, or 0 if pieces of this section must not be turned over.

        A tube may be mitred across either side. Nesting by the smaller one leaves room for both.
        """
        if self.shape in (Shape.ANGLE, Shape.PLATE, Shape.OTHER):
            return 0
        return min(self.sides, default=0)


class _Figure(NamedTuple):
    value: Fraction
    # Empty for a bare number.
    unit: str


_NUMBER = r"(?:[0-9]{1,2}[ .-])?[0-9]{1,2}/[1-9][0-9]?|[0-9]{1,5}(?:[.,][0-9]{1,4})?|\.[0-9]{1,4}"
_UNIT = rf"[\"']|{any_of([*unit_words(), *words('gauges')])}(?![a-wyz])"
_FIGURE = re.compile(rf"({_NUMBER})(?![0-9])(?: ?({_UNIT}))?")
_FIGURES = re.compile(rf"(?<![0-9]){_FIGURE.pattern}(?: ?[x*] ?{_FIGURE.pattern})*")


def read_section(name: str, unit: str = "mm") -> Section:
    """`unit` is the list's. Small bare numbers are inches in a list in inches."""
    text = folded(plain_value(name))
    said = set(re.findall("[a-z]+", text))
    sizes = _sizes(_figures(text), unit)
    shape = _shape(said, sizes)
    sides, wall = _sides_and_wall(shape, sizes, said)
    if not all(NARROWEST <= side <= WIDEST for side in sides):
        return Section(shape, metal=_metal(said))
    if sides and 2 * wall >= min(sides) and shape is not Shape.FLAT:
        wall = 0  # a gauge, or the bar's length
    return Section(shape, sides, wall, _metal(said))


def _figures(text: str) -> list[_Figure]:
    """The longest run of numbers with an x between them."""
    runs = []
    for run in _FIGURES.finditer(text):
        figures = [_figure(*found) for found in _FIGURE.findall(run[0])]
        figures = [figure for figure in figures if figure.unit in ("", "mm", "cm", "in")]
        if len(figures) > 1 or not _is_code(text[: run.start()], run[0]):
            runs.append(figures)
    return max(runs, key=len, default=[])


def _is_code(before: str, number: str) -> bool:
    """Whether a lone number is part of a name, as in `S235`, `inox 304` and `sch 40`."""
    if number in words("grades"):
        return True
    word = re.search("([a-z]+)( ?)$", before)
    if not word:
        return before.endswith("#")
    if word[1] in words("gauges") | words("gauge_leads"):
        return True
    return not word[2] and word[1] not in words("sections")


def _figure(number: str, suffix: str) -> _Figure:
    unit = "in" if suffix == '"' else unit_words().get(suffix, suffix)
    if "/" not in number:
        return _Figure(Fraction(number.replace(",", ".")), unit)
    parts = re.split("[ .-]", number)
    return _Figure(sum(map(Fraction, parts), Fraction(0)), unit or "in")


def _sizes(figures: list[_Figure], unit: str) -> list[int]:
    named = [figure.unit for figure in figures if figure.unit]
    small = all(figure.value <= MOST_INCHES for figure in figures[:2] if not figure.unit)
    bare = "mm"
    if "cm" in named:
        bare = "cm"
    elif small and ("in" in named or (unit == "in" and not named)):
        bare = "in"
    return [round(figure.value * UNITS[figure.unit or bare]) for figure in figures]


def _shape(said: set[str], sizes: list[int]) -> Shape:
    if said & words("one_way_sections"):
        return Shape.OTHER
    if said & words("angle_sections"):
        return Shape.ANGLE
    if said & words("pipes"):
        return Shape.ROUND_TUBE
    if said & words("box_sections"):
        return Shape.RECTANGULAR_TUBE
    if said & words("tubes"):
        return _tube(said, sizes)
    if said & words("flats"):
        return Shape.FLAT
    if said & (words("squares") | words("rectangles")):
        if _gives_a_wall(sizes):
            return Shape.RECTANGULAR_TUBE
        return Shape.SQUARE_BAR if said & words("squares") else Shape.OTHER
    if said & (words("rounds") | words("rods")):
        return Shape.ROUND_TUBE if _gives_a_wall(sizes) else Shape.ROUND_BAR
    if said & words("plates"):
        return Shape.PLATE
    return Shape.OTHER


def _tube(said: set[str], sizes: list[int]) -> Shape:
    if said & (words("squares") | words("rectangles")):
        return Shape.RECTANGULAR_TUBE
    if said & words("rounds") or len(sizes) < 2 or _second_is_wall(sizes):
        return Shape.ROUND_TUBE
    return Shape.RECTANGULAR_TUBE


def _second_is_wall(sizes: list[int]) -> bool:
    return len(sizes) > 1 and sizes[1] <= THICKEST_USUAL_WALL and 2 * sizes[1] < sizes[0]


def _gives_a_wall(sizes: list[int]) -> bool:
    return _second_is_wall(sizes) or (len(sizes) > 2 and 2 * sizes[2] < min(sizes[:2]))


def _sides_and_wall(shape: Shape, sizes: list[int], said: set[str]) -> tuple[tuple[int, ...], int]:
    if not sizes or shape is Shape.OTHER:
        return (), 0
    first, second, third = [*sizes, 0, 0][:3]
    if shape is Shape.PLATE:
        return (), min(sizes)
    if shape is Shape.FLAT:
        return (max(first, second),), min(first, second)
    if shape is Shape.ROUND_BAR:
        return (first,), 0
    if shape is Shape.ROUND_TUBE:
        return (first,), second
    if second and not _second_is_wall(sizes):
        return (max(first, second), min(first, second)), third
    if shape is Shape.RECTANGULAR_TUBE and not said & words("squares"):
        return (), second  # its other side is not given
    return (first, first), second


def _metal(said: set[str]) -> Metal:
    if said & words("stainless"):
        return Metal.STAINLESS
    if said & words("aluminium"):
        return Metal.ALUMINIUM
    if said & words("steel"):
        return Metal.STEEL
    return Metal.UNKNOWN
