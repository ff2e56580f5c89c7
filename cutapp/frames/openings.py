"""Openings, and the pieces and fittings that their recipes make of them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from cutapp.frames.recipes import FittingPart, Formula, Part, RecipeText
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.lengths import INCH, METRE, MM, UNITS, measure
from cutapp.order.model import Fitting, Piece
from cutapp.order.names import MaterialName, as_name
from cutapp.order.problems import Refusal

MOST_OPENINGS = 500
MOST_ALIKE = 9_999

# Whether the shop cuts this profile and colour from sheets.
IsSheet = Callable[[str, str], bool]


class Member(NamedTuple):
    """A piece of an opening, and its material."""

    material: MaterialName
    piece: Piece


@dataclass(frozen=True)
class Opening:
    """`count` frames alike. `unit` is the one that it was measured in."""

    name: str
    recipe: RecipeText
    width: int
    height: int
    unit: str
    count: int = 1
    color: str = ""
    note: str = ""

    @property
    def size(self) -> str:
        return measure(self.width, self.unit, self.height)

    @cached_property
    def members(self) -> tuple[Member, ...]:
        """For all `count` frames."""
        return tuple(
            Member(MaterialName(part.profile, self.color), self._piece(part))
            for part in self.recipe.parts
        )

    @cached_property
    def fittings(self) -> tuple[Fitting, ...]:
        """For all `count` frames."""
        return tuple(map(self._fitting, self.recipe.fittings))

    def infill(self, fitting: Fitting, is_sheet: IsSheet) -> Member | None:
        """A pane as a piece, if it is of a sheet that the shop cuts."""
        if not fitting.width:
            return None
        profile, colon, own_color = fitting.name.partition(":")
        # A sheet that is saved only in clear is still the one meant for a white frame.
        for color in [own_color] if colon else [self.color, ""]:
            if is_sheet(as_name(profile), as_name(color)):
                count = fitting.count
                piece = Piece(fitting.length, count, count, fitting.label, width=fitting.width)
                return Member(MaterialName(profile, color), piece)
        return None

    def check(self) -> None:
        """Raises Refusal if the recipe does not suit the size."""
        for formula in self.recipe.formulas:
            self._length(formula)

    def _label(self, part: Part | FittingPart) -> str:
        return f"{self.name} {part.label}".strip()

    def _piece(self, part: Part) -> Piece:
        count = part.quantity * self.count
        return Piece(self._length(part.length), count, count, self._label(part), part.angles)

    def _fitting(self, part: FittingPart) -> Fitting:
        length, width, *_none = [*map(self._length, part.sides), 0, 0]
        count = part.quantity * self.count
        return Fitting(part.name, count, length, width, self._label(part), self.unit)

    def _length(self, formula: Formula) -> int:
        constant = formula.constant * UNITS[self.recipe.unit]
        exact = formula.width * self.width + formula.height * self.height + constant
        step = INCH // 64 if self.unit == "in" else MM // 10
        length = math.floor(exact / step + Fraction(1, 2)) * step
        if length <= 0:
            raise Refusal(
                _("The opening is too small for this recipe. Check the numbers and the unit.")
            )
        if length > limits.STOCK_METRES * METRE:
            raise Refusal(
                _("The opening is too large for this recipe. Check the numbers and the unit.")
            )
        return length
