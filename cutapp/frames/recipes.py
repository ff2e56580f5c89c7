"""Recipes: the pieces of a frame, from its opening's width and height.

A line is `profile; count; length; angles; label`. A length is plain arithmetic on W and H. It is
parsed into a*W + b*H + c, which a phone can work out with no connection.

What is not cut from a bar says so in place of a length, and has no angles:

Glass; 2; W/2 - 9 by H - 13; label
Seal; 1; 2*W + 2*H by the metre
Handle; 1; each
"""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.angles import read_angles
from cutapp.order.lengths import UNITS
from cutapp.order.model import SQUARE, Angles
from cutapp.order.names import as_name, check_name
from cutapp.order.numbers import NUMBER, read_count, read_number
from cutapp.order.problems import InputError, Refusal, Report, excerpt
from cutapp.order.text import lines, plain_value

MOST_LINES = 100
MOST_CHARACTERS = 120
_TOKEN = re.compile(rf" ?({NUMBER}(?: ?(?:mm|cm|m|in))?|[-+*/x()]|[a-z]+|.)")
_EACH = re.compile(r"(?:each|ea|pcs?|un|und|unid|unidades?|cada|p[cç]s?|pe[cç]as?)\.?", re.I)
_BY_THE_METRE = re.compile(r"(.+?),? (?:by the|per|ao|a|por) (?:metre|meter|metro|foot)", re.I)
_ANGLES = re.compile(r"[0-9.,]+°? ?/ ?[0-9.,]+°?")
_BY = re.compile(r" (?:by|por) ", re.I)


class Formula(NamedTuple):
    """width*W + height*H + constant, with the constant in the recipe's unit."""

    width: Fraction = Fraction(0)
    height: Fraction = Fraction(0)
    constant: Fraction = Fraction(0)

    def times(self, factor: Fraction | int) -> "Formula":
        return Formula(*(part * factor for part in self))

    def plus(self, other: "Formula") -> "Formula":
        return Formula(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))

    @property
    def is_number(self) -> bool:
        return not self.width and not self.height


class Part(NamedTuple):
    profile: str
    quantity: int
    length: Formula
    angles: Angles
    label: str


class FittingPart(NamedTuple):
    """A pane has two `sides`, a seal one, and a counted part none."""

    name: str
    quantity: int
    sides: tuple[Formula, ...]
    label: str


class RecipeText(NamedTuple):
    """A recipe as it was written at some time."""

    name: str
    text: str
    unit: str = "cm"

    @property
    def parts(self) -> tuple[Part, ...]:
        """What is cut from bars."""
        return tuple(line for line in self._lines if isinstance(line, Part))

    @property
    def fittings(self) -> tuple[FittingPart, ...]:
        return tuple(line for line in self._lines if isinstance(line, FittingPart))

    @property
    def formulas(self) -> list[Formula]:
        """Each must come to a real length for the recipe to suit an opening."""
        sides = [side for fitting in self.fittings for side in fitting.sides]
        return [part.length for part in self.parts] + sides

    @property
    def _lines(self) -> tuple[Part | FittingPart, ...]:
        return _read_once(self.text, self.unit)

    def cuts_as(self, other: "RecipeText") -> bool:
        """Whether they are one recipe, apart from notes and spacing."""
        return (self.name, self.unit, self._lines) == (other.name, other.unit, other._lines)


@lru_cache(maxsize=64)
def _read_once(text: str, unit: str) -> tuple[Part | FittingPart, ...]:
    return tuple(read_recipe(text, unit))


class _Parser:
    def __init__(self, text: str, unit: str) -> None:
        self.text = text
        self.unit = unit
        self.tokens: list[str] = _TOKEN.findall(
            re.sub(r"(?<=[whla])x|x(?=[whla])", "*", text.lower())
        )[::-1]

    def _fail(self) -> Refusal:
        return Refusal(
            _("“%(text)s” is not a length. Use W, H, numbers, + - * / and brackets, like H/2 + 1.")
            % {"text": excerpt(self.text)}
        )

    def _take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in wanted else ""

    def whole(self) -> Formula:
        formula = self._sum()
        if self.tokens:
            raise self._fail()
        return formula

    def _sum(self) -> Formula:
        total = self._product()
        while sign := self._take("+", "-"):
            total = total.plus(self._product().times(1 if sign == "+" else -1))
        return total

    def _product(self) -> Formula:
        left = self._atom()
        while sign := self._take("*", "x", "/"):
            right = self._atom()
            if right.is_number and (sign != "/" or right.constant):
                left = left.times(1 / right.constant if sign == "/" else right.constant)
            elif left.is_number and sign != "/":
                left = right.times(left.constant)
            else:
                raise Refusal(
                    _(
                        "W and H can be multiplied or divided only by a number, and not "
                        "divided by 0."
                    )
                )
        return left

    def _atom(self) -> Formula:
        if self._take("-"):
            return self._atom().times(-1)
        if self._take("("):
            inner = self._sum()
            if not self._take(")"):
                raise self._fail()
            return inner
        # L and A are the Portuguese largura and altura.
        if self._take("w", "l"):
            return Formula(width=Fraction(1))
        if self._take("h", "a"):
            return Formula(height=Fraction(1))
        number = re.fullmatch(
            rf"({NUMBER}) ?(mm|cm|m|in)?", self.tokens.pop() if self.tokens else ""
        )
        if not number:
            raise self._fail()
        unit = number[2] or self.unit
        value = read_number(number[1], may_be_thousands=unit in ("mm", "cm"))
        return Formula(constant=value * UNITS[unit] / UNITS[self.unit])


def read_formula(text: str, unit: str) -> Formula:
    # The limit also keeps brackets from nesting deeply.
    if len(text) > MOST_CHARACTERS:
        raise Refusal(
            _("This is over the limit of %(limit)d characters.") % {"limit": MOST_CHARACTERS}
        )
    return _Parser(plain_value(text), unit).whole()


def _fitting_sides(size: str) -> list[str] | None:
    """None if `size` is the length of a piece of bar."""
    if _EACH.fullmatch(size):
        return []
    if seal := _BY_THE_METRE.fullmatch(size):
        return [seal[1]]
    sides = _BY.split(size, maxsplit=1)
    return sides if len(sides) == 2 else None


def is_cut_from_a_bar(size: str) -> bool:
    return _fitting_sides(size) is None


def _read_line(line: str, unit: str) -> Part | FittingPart:
    fields = [field.strip() for field in line.split(";", 4)]
    if len(fields) < 3 or not fields[0]:
        raise Refusal(
            _("Write profile; count; length; angles; label, like: Frame; 2; W - 4.5; 45/45")
        )
    profile, count, size, angles, label = fields + [""] * (5 - len(fields))
    name = check_name(profile)
    quantity = read_count(count)
    sides = _fitting_sides(size)
    if sides is None:
        ends = read_angles(plain_value(angles)) if angles else SQUARE
        return Part(name, quantity, read_formula(size, unit), ends, check_name(label))
    if angles and (label or _ANGLES.fullmatch(angles)):
        raise Refusal(_("Panes, seals and parts have no angles. Write name; count; size; label."))
    if not as_name(name.replace("@", " ")):
        raise Refusal(_("Begin the line with the name of what is bought."))
    formulas = tuple(read_formula(side, unit) for side in sides)
    return FittingPart(name, quantity, formulas, check_name(angles or label))


def read_recipe(text: str, unit: str) -> list[Part | FittingPart]:
    report = Report()
    parts = []
    for number, line in lines(text):
        with report.at(number):
            parts.append(_read_line(line, unit))
    report.finish()
    if not 0 < len(parts) <= MOST_LINES:
        raise InputError.saying(_("A recipe has from 1 to %(most)d lines.") % {"most": MOST_LINES})
    return parts
