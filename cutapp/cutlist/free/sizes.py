"""What a bare number means in a list of some unit: 1.250 may be thousands, and 2,15 metres."""

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

from cutapp.cutlist.plain.blocks import Block
from cutapp.cutlist.plain.grammar import PIECE, Line, piece_text, sides_in
from cutapp.cutlist.plain.stocks import names_a_sheet
from cutapp.cutlist.plain.units import LONGEST_BAR, MOST_LINES, TOO_LONG
from cutapp.order.lengths import CM, METRE, MM, TICKS
from cutapp.order.numbers import has_thousands_mark, is_bare, rough

# With no bar stated, no piece is longer.
LONGEST_PIECE = 7 * METRE


@lru_cache(maxsize=4096)
def spelt(side: str, unit: str, *, stated: bool = False) -> str:
    """A piece's side as it must be written in a list of `unit`, whether `stated` or guessed."""
    value, named = rough(side)
    if has_thousands_mark(side) and (named or unit) in ("mm", "cm"):
        if value * 1000 * MM > LONGEST_BAR:
            return re.sub("(?<=[0-9]{3})(?![0-9.,])", "0", side)  # which makes it a decimal
        return re.sub("[.,]", "", side, count=1) + ("mm" if not named and unit == "cm" else "")
    if named or unit == "in":
        return side
    if unit == "ft":
        return side + "'"
    if unit == "m":
        return side if stated or value < 20 else side + ("cm" if value < 700 else "mm")
    most_metres = 13 if unit == "mm" else 1 if stated else 7
    return side + "m" if value < most_metres and not side.isdigit() else side


def bar_spelt(side: str, unit: str, *, sheet: bool) -> str:
    """A bar is often given in another unit than its pieces."""
    value, named = rough(side)
    if named or has_thousands_mark(side):
        return spelt(side, "cm")
    if unit in ("in", "ft"):
        if value <= (12 if sheet else 45):
            return side + "'"
        return side + '"' if unit == "ft" else side
    if (30 * CM if sheet else METRE) <= value * TICKS[unit] <= LONGEST_BAR:
        return side
    return side + ("m" if value <= 15 else "cm" if value < 1300 else "mm")


def _ticks(side: str, unit: str) -> int:
    value, named = rough(side)
    return round(value * TICKS[named or unit])


@dataclass
class Sizes:
    """The sides of a block's pieces and offcuts, and of its bars."""

    cut: list[str]
    bars: list[str]
    sheets: bool

    @classmethod
    def of(cls, block: Block, head: Block) -> "Sizes":
        offcuts = [line for line in block.stocks if line.key == "offcut"]
        cut = (block.pieces + offcuts)[:MOST_LINES]
        bars = (block.bar_lines or head.bars)[:MOST_LINES]
        return cls(
            [side for line in cut for side in _likely_sides(line)],
            [side for line in bars for side in sides_in(line)],
            any(names_a_sheet(line.text) for line in bars),
        )

    @cached_property
    def bare(self) -> list[str]:
        return list(filter(is_bare, self.cut))

    def bar(self, unit: str, usual: int = LONGEST_PIECE) -> int:
        bars = (_ticks(bar_spelt(side, unit, sheet=self.sheets), unit) for side in self.bars)
        return max(bars, default=usual)

    def lengths(self, unit: str) -> list[int]:
        return [_ticks(spelt(side, unit), unit) for side in self.bare]

    def misfit(self, unit: str) -> float:
        """How badly its bare numbers suit `unit`: 0 if all can be cut, and about 1 if none."""
        longest = TOO_LONG * self.bar(unit)
        unfit = [not CM <= length <= longest for length in self.lengths(unit)]
        bars = (bar_spelt(side, unit, sheet=self.sheets) for side in self.bars if side.isdigit())
        odd_bar = any(bar.endswith(("cm", "mm")) for bar in bars)
        return 0.3 * (odd_bar + any(unfit)) + 0.7 * sum(unfit) / len(unfit)


def _likely_sides(line: Line) -> list[str]:
    """In a typed 1200*4, it is the 1200 that tells the unit."""
    parts = piece_text(line.text) if line.key == PIECE and not line.whole else None
    whole = parts and parts.quantity.isdigit() and parts.length.isdigit()
    if parts and whole and 4 * int(parts.length) < min(124, int(parts.quantity[:9])):
        return [parts.quantity]
    return sides_in(line)
