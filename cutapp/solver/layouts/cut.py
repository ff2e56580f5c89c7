"""A piece as a plan cuts it."""

from dataclasses import dataclass
from enum import Enum, auto

from cutapp.order.model import SQUARE, Angles, Size


class Fate(Enum):
    """Why a piece that was cut is no part of the order."""

    SPOILED = auto()
    UNWANTED = auto()


@dataclass(frozen=True)
class Cut:
    """`count` equal pieces in a row on one bar. An `extra` piece is beyond the quantity needed."""

    length: int
    count: int
    label: str = ""
    angles: Angles = SQUARE
    extra: bool = False
    width: int = 0
    grain: bool = False
    # The first and second inside angle at the fence, for which room was left on the bar.
    lies: Angles = SQUARE
    fate: Fate | None = None

    @property
    def shape(self) -> Angles:
        """As it lies. In a plan of format 1, that is as it was typed."""
        return self.angles if self.lies == SQUARE else self.lies

    @property
    def size(self) -> Size:
        return Size(self.length, self.width, self.grain)
