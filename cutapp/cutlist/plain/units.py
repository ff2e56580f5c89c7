"""Which unit bare lengths are in, where the list states none: the one that the bar makes plain."""

import re
from collections import Counter
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from cutapp.cutlist.entries import prepared
from cutapp.cutlist.grammar.phrases import Link, Mark, Phrase, phrases
from cutapp.cutlist.grammar.tokens import Kind, Token
from cutapp.cutlist.plain.blocks import Block
from cutapp.cutlist.plain.stocks import names_a_sheet, parts_of, without_price
from cutapp.order.lengths import FOOT, METRE, UNITS
from cutapp.order.model import Stock
from cutapp.order.text import plain_value

IMPERIAL = ("in", "ft")
LONGEST_BAR = 20 * METRE
SHORTEST_BAR = METRE // 5
LONGEST_SHEET = 10 * METRE
# The longest piece of a list is rarely less than this part of its bar.
LEAST_PART = 1 / 80
# A piece a little longer than the bar is a piece that is too long, not one in another unit.
TOO_LONG = 1.25
# The first lines tell as much as all of them.
MOST_LINES = 300
# 1.250 may be a thousand and more, so it tells nothing.
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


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


def _sizes(phrase: Phrase) -> list[Token]:
    """The numbers of an entry that are likeliest to be lengths, whatever the unit."""
    figures = [number for number in phrase.numbers if number.kind is Kind.FIGURE]
    if sure := [number for number in figures if number.whole is None]:
        return [side for number in sure for side in _sides(number)]
    if phrase.link is Link.STAR:
        return figures[-1:]
    unmarked = [
        number
        for number, mark in zip(phrase.numbers, phrase.marks, strict=True)
        if mark is not Mark.SAID
    ]
    return sorted(unmarked, key=lambda number: number.value)[-1:]


def _sides(size: Token) -> list[Token]:
    if size.unit or not size.sides:
        return [size]
    return [Token(Kind.FIGURE, 0, 0, side) for side in size.sides]


def evidence_of(block: Block, usual: Stock, sheets: bool) -> Evidence:
    bare = list[float]()
    named = Counter[str]()
    for line in block.pieces[:MOST_LINES]:
        for phrase in phrases(prepared(line.text, sheets=sheets), False, sheets)[:MOST_LINES]:
            for size in _sizes(phrase):
                if _TWO_WAYS.fullmatch(size.text):
                    continue
                if not size.unit:
                    bare.append(size.value)
                elif not (size.text.endswith(" in") and phrase.after):
                    named["in" if size.unit == "ft" else size.unit] += 1
    texts = [block.size, *(line.text for line in block.stocks if line.key == "stock")]
    bars = [
        size
        for text in filter(None, texts)
        for part in parts_of(text)[:MOST_LINES]
        for phrase in phrases(without_price(plain_value(part))[0], False, names_a_sheet(part))
        for size in _sizes(phrase)
    ]
    if not bars:
        return Evidence(bare, named, None, "", usual, sheets)
    bar = max((bar for bar in bars if bar.unit == bars[0].unit), key=lambda bar: bar.value)
    longest = max(Token(Kind.FIGURE, 0, 0, side).value for side in bar.sides or [bar.text])
    return Evidence(bare, named, longest, bar.unit, usual, sheets)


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
