"""Which unit bare lengths are in, where the list states none: the one that the bar makes plain."""

from collections import Counter
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from cutapp.cutlist.plain.blocks import Block
from cutapp.cutlist.plain.grammar import sides_in
from cutapp.order.lengths import FOOT, METRE, UNITS
from cutapp.order.model import Stock
from cutapp.order.numbers import has_thousands_mark, rough

IMPERIAL = ("in", "ft")
LONGEST_BAR = 20 * METRE
SHORTEST_BAR = METRE // 5
LONGEST_SHEET = 10 * METRE
BARS_IN_INCHES = (240, 252, 288)
# The longest piece of a list is rarely less than this part of its bar.
LEAST_PART = 1 / 80
# A piece a little longer than the bar is a piece that is too long, not one in another unit.
TOO_LONG = 1.25
# The first lines tell as much as all of them.
MOST_LINES = 300


class Guess(NamedTuple):
    """With a `rival`, the lengths make sense in that unit too."""

    unit: str
    rival: str | None = None


@dataclass(frozen=True)
class Evidence:
    """A block's `bare` piece lengths, the units `named` by its other pieces, and its bar.

    The bar is `bar_number` as typed, in `bar_unit` if it names one, or else the `usual` stock.
    """

    bare: list[float]
    named: Counter[str]
    bar_number: float | None
    bar_unit: str
    usual: Stock
    sheets: bool

    def bar(self, unit: str) -> float:
        if self.bar_number is None:
            return self.usual.length
        return self.bar_number * (FOOT if self.bar_unit == "ft" else UNITS[self.bar_unit or unit])

    def suits(self, unit: str) -> bool:
        bar = self.bar(unit)
        bare_bar = self.bar_number is not None and not self.bar_unit
        if bare_bar and not SHORTEST_BAR <= bar <= (LONGEST_SHEET if self.sheets else LONGEST_BAR):
            return False
        return not self.bare or LEAST_PART * bar <= max(self.bare) * UNITS[unit] <= TOO_LONG * bar


def evidence_of(block: Block, usual: Stock, sheets: bool) -> Evidence:
    bare = list[float]()
    named = Counter[str]()
    for line in block.pieces[:MOST_LINES]:
        for side in sides_in(line):
            value, unit = rough(side)
            if unit:
                named["in" if unit == "ft" else unit] += 1
            elif not has_thousands_mark(side):
                bare.append(value)
    bars = [rough(side) for line in block.bar_lines for side in sides_in(line)]
    if not bars:
        return Evidence(bare, named, None, "", usual, sheets)
    longest = max(bar for bar in bars if bar.unit == bars[0].unit)
    return Evidence(bare, named, *longest, usual, sheets)


def _hinted(evidence: Evidence) -> str:
    """The unit that the bar names, or else the one that most pieces do."""
    if evidence.bar_unit:
        return "in" if evidence.bar_unit == "ft" else evidence.bar_unit
    if evidence.named.total() >= len(evidence.bare) / 2 and evidence.named:
        return evidence.named.most_common(1)[0][0]
    return ""


def guess(evidence: Evidence, default: str) -> Guess | None:
    """None if nothing speaks against the default."""
    bare_bar = evidence.bar_number is not None and not evidence.bar_unit
    if not evidence.bare and not bare_bar:
        return None
    hinted = _hinted(evidence)
    if hinted == "in" and evidence.suits("in"):
        return None if default == "in" else Guess("in")
    metric_bar = evidence.bar_unit and evidence.bar_unit not in IMPERIAL
    foreign = default == "in" and metric_bar and (evidence.suits("cm") or evidence.suits("mm"))
    if evidence.suits(default) and not foreign:
        if bare_bar and evidence.bar_number in BARS_IN_INCHES and default == "cm":
            return Guess("cm", "in")
        if hinted == "mm" and default == "cm" and evidence.bare and evidence.suits("mm"):
            return Guess("mm", "cm") if median(evidence.bare) >= 250 else Guess("cm", "mm")
        return None
    for unit in dict.fromkeys([hinted if hinted in ("mm", "cm") else "cm", "cm", "mm", "m"]):
        if evidence.suits(unit) and not _whole_metres(evidence, unit):
            return Guess(unit, default if _mostly_suits(evidence, default) else None)
    return None


def _whole_metres(evidence: Evidence, unit: str) -> bool:
    """With no bar to go by, `4*5` is no reason to think of metres."""
    return (
        unit == "m"
        and evidence.bar_number is None
        and all(value.is_integer() for value in evidence.bare)
    )


def _mostly_suits(evidence: Evidence, unit: str) -> bool:
    """Whether one slip of the finger could be all that speaks against `unit`."""
    if evidence.bar_number is not None and not evidence.bar_unit:
        return False
    fitting = [value for value in evidence.bare if value * UNITS[unit] <= evidence.bar(unit)]
    short = [value for value in fitting if value < 200]
    return (
        len(fitting) < len(evidence.bare)
        and len(short) > len(evidence.bare) / 2
        and evidence.bar_unit != "mm"
    )
