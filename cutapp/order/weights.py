"""The nominal weight of a plain section, worked out from its name. docs/orders.md has the sources.

A name that leaves a size in doubt gives no weight.
"""

import math
import re
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from cutapp.order.lengths import FOOT, INCH, METRE, MM
from cutapp.order.prices import POUND, Weight
from cutapp.order.sections import Metal, Section, Shape, read_section
from cutapp.order.text import folded
from cutapp.order.vocabulary import words

# In kg/m³.
DENSITIES = {Metal.STEEL: 7850, Metal.STAINLESS: 7930, Metal.ALUMINIUM: 2700}
PI = Fraction(math.pi)
# Beyond this, the number is one of the plate's sides.
THICKEST_PLATE = 60 * MM
# A tube's wall is at most this part of its side. A greater number is a gauge.
THICKEST_WALL = Fraction(1, 4)
THOU = INCH // 1000


class Pipe(NamedTuple):
    """In thousandths of an inch."""

    diameter: int
    schedule_40: int
    schedule_80: int


# By nominal size, in inches.
PIPES = {
    Fraction("0.5"): Pipe(840, 109, 147),
    Fraction("0.75"): Pipe(1050, 113, 154),
    Fraction("1"): Pipe(1315, 133, 179),
    Fraction("1.25"): Pipe(1660, 140, 191),
    Fraction("1.5"): Pipe(1900, 145, 200),
    Fraction("2"): Pipe(2375, 154, 218),
    Fraction("2.5"): Pipe(2875, 203, 276),
    Fraction("3"): Pipe(3500, 216, 300),
    Fraction("3.5"): Pipe(4000, 226, 318),
    Fraction("4"): Pipe(4500, 237, 337),
    Fraction("5"): Pipe(5563, 258, 375),
    Fraction("6"): Pipe(6625, 280, 432),
    Fraction("8"): Pipe(8625, 322, 500),
}
_SCHEDULE = re.compile(r"(?<![a-z])sch(?:ed|edule)?[ .-]*([0-9]+)s?")
# Sheet is also sold by gauge: `chapa 14` is under 2 mm thick.
_GAUGE_OR_THICKNESS = re.compile(r"(?:chapa|sheet)\D*[12][0-9](?![0-9.,/\"]| ?(?:mm|x))")


class Nominal(NamedTuple):
    """`section` has the metal and the true outer sizes that give `weight`."""

    section: Section
    weight: Weight


def nominal_weights(name: str, unit: str) -> list[Nominal]:
    """One for each metal, if the name gives none. For a list in inches, they are in pounds."""
    section = _section(folded(name), unit)
    if not section or not _is_complete(section):
        return []
    metals = list(DENSITIES) if section.metal is Metal.UNKNOWN else [section.metal]
    sections = [replace(section, metal=metal) for metal in metals]
    return [Nominal(each, _weight(each, unit)) for each in sections]


def _section(text: str, unit: str) -> Section | None:
    said = set(re.findall("[a-z]+", text))
    if said & words("unweighed"):
        return None
    if schedule := _SCHEDULE.search(text):
        return _scheduled(read_section(_SCHEDULE.sub(" pipe ", text), "in"), schedule[1])
    section = read_section(text, unit)
    if section.shape is Shape.PLATE and _GAUGE_OR_THICKNESS.search(text):
        return None
    if "nb" in said:
        return None  # named by its bore
    if said & {"pipe", "pipes", "cano", "canos"} and "od" not in said and _pipe_of(section):
        return None  # the size may be its diameter or its nominal bore
    return section


def _pipe_of(section: Section) -> Pipe | None:
    return PIPES.get(Fraction(section.sides[0], INCH)) if section.sides else None


def _scheduled(section: Section, schedule: str) -> Section | None:
    pipe = _pipe_of(section)
    if not pipe or schedule not in ("40", "80"):
        return None
    wall = pipe.schedule_40 if schedule == "40" else pipe.schedule_80
    return replace(section, sides=(pipe.diameter * THOU,), wall=wall * THOU)


def _is_complete(section: Section) -> bool:
    if section.shape is Shape.PLATE:
        return 0 < section.wall <= THICKEST_PLATE
    if not section.sides:
        return False
    if section.shape in (Shape.ROUND_BAR, Shape.SQUARE_BAR):
        return True
    if section.shape in (Shape.RECTANGULAR_TUBE, Shape.ROUND_TUBE):
        return 0 < section.wall <= THICKEST_WALL * min(section.sides)
    return section.wall > 0


def _area(section: Section) -> Fraction:
    """Of a bar's cross-section. An angle's fillet is left out."""
    wall = Fraction(section.wall)
    first = Fraction(section.sides[0])
    match section.shape:
        case Shape.ROUND_BAR:
            return PI * first**2 / 4
        case Shape.SQUARE_BAR:
            return first * section.sides[1]
        case Shape.FLAT:
            return first * wall
        case Shape.ROUND_TUBE:
            return PI * (first - wall) * wall
        case Shape.ANGLE:
            return (sum(section.sides) - wall) * wall
    sharp = 2 * (sum(section.sides) - 2 * wall) * wall
    if section.metal is Metal.ALUMINIUM:
        return sharp
    # A cold-formed corner has a radius of two walls outside, and of one inside.
    return sharp - (4 - PI) * ((2 * wall) ** 2 - wall**2)


def _weight(section: Section, unit: str) -> Weight:
    side, mass, per = (FOOT, "lb", "ft") if unit == "in" else (METRE, "kg", "m")
    if section.shape is Shape.PLATE:
        volume = Fraction(section.wall * side**2)
        per += "2"
    else:
        volume = _area(section) * side
    amount = DENSITIES[section.metal] * volume / METRE**3
    if mass == "lb":
        amount /= POUND
    return Weight(Fraction(f"{float(amount):.3g}"), mass, per)
