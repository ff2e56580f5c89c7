"""Makes sense of bare numbers: their unit, a thousands mark, metres among centimetres, a swap."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from cutapp.cutlist.free.decoder import plain_line
from cutapp.cutlist.free.features import unit_features
from cutapp.cutlist.free.labeller import unit_chances
from cutapp.cutlist.plain import pieces
from cutapp.cutlist.plain.assembly import Assembly
from cutapp.cutlist.plain.blocks import Block, split
from cutapp.cutlist.plain.grammar import PIECE, Line, PieceText, piece_text, sides_in
from cutapp.cutlist.plain.stated import stated_unit
from cutapp.cutlist.plain.stocks import names_a_sheet
from cutapp.cutlist.plain.units import LONGEST_BAR, MOST_LINES, TOO_LONG, Guess
from cutapp.order.lengths import CM, METRE, MM, TICKS
from cutapp.order.model import Defaults, UnitGiven
from cutapp.order.numbers import Spelled, has_thousands_mark, rough, sharing_unit, spelled
from cutapp.order.problems import Report

# The odds of a unit are in natural logarithms.
FOR_THE_DEFAULT = 1.5
AGAINST_A_MISFIT = 8.0
# With less between the likeliest unit and the next, the list is doubted.
CLEAR_MARGIN = 1.2
# With no bar stated, no piece is longer.
LONGEST_PIECE = 7 * METRE
BARS_IN_FEET = (20, 21, 24)


def spelt(side: str, unit: str, *, firm: bool = False) -> str:
    """A piece's side, as it must be written in a list of `unit`, which is `firm` if it was stated."""
    value, named = rough(side)
    if has_thousands_mark(side) and (named or unit) in ("mm", "cm"):
        if value * 1000 * MM > LONGEST_BAR:
            return re.sub("(?<=[0-9]{3})(?![0-9.,])", "0", side)  # which makes it a decimal
        return re.sub("[.,]", "", side, count=1) + "mm" * (not named and unit == "cm")
    if named:
        return side
    if unit == "ft":
        return side + "'"
    if unit == "m" and value >= 20 and not firm:
        return side + ("cm" if value < 700 else "mm")
    most = 13 if unit == "mm" else 1 if firm else 7
    return side + "m" if unit in ("mm", "cm") and not side.isdigit() and value < most else side


def bar_spelt(side: str, unit: str, *, sheet: bool) -> str:
    """A bar is often given in another unit than its pieces."""
    value, named = rough(side)
    if named or has_thousands_mark(side):
        return spelt(side, "cm")
    if unit in ("in", "ft"):
        return side + ("'" if value <= (12 if sheet else 45) else '"' * (unit == "ft"))
    if (30 * CM if sheet else METRE) <= value * TICKS[unit] <= LONGEST_BAR:
        return side
    return side + ("m" if value <= 15 else "cm" if value < 1300 else "mm")


def _ticks(side: str, unit: str) -> float:
    value, named = rough(side)
    return value * TICKS[named or unit]


@dataclass
class Sizes:
    """The sides of a block's pieces and offcuts, and of its bars."""

    cut: list[str]
    bars: list[str]
    sheets: bool

    @classmethod
    def of(cls, block: Block, head: Block) -> "Sizes":
        offcuts = [line for line in block.stocks if line.key == "offcut"]
        bars = (block.bar_lines or head.bars)[:MOST_LINES]
        return cls(
            [
                side
                for line in (block.pieces + offcuts)[:MOST_LINES]
                for side in _likely_sides(line)
            ],
            [side for line in bars for side in sides_in(line)],
            any(names_a_sheet(line.text) for line in bars),
        )

    @cached_property
    def bare(self) -> list[str]:
        return [side for side in self.cut if not (spelled(side) or Spelled()).unit]

    def bar(self, unit: str) -> float:
        bars = (_ticks(bar_spelt(side, unit, sheet=self.sheets), unit) for side in self.bars)
        return max(bars, default=LONGEST_PIECE)

    def lengths(self, unit: str) -> list[int]:
        return [round(_ticks(spelt(side, unit), unit)) for side in self.bare]

    def misfit(self, unit: str) -> float:
        """How badly its bare lengths suit `unit`: 0 if all can be cut, and about 1 if none."""
        longest = TOO_LONG * self.bar(unit)
        unfit = [not CM <= length <= longest for length in self.lengths(unit)]
        odd_bar = any(
            bar_spelt(side, unit, sheet=self.sheets).endswith(("cm", "mm"))
            for side in self.bars
            if side.isdigit()
        )
        return (0.3 + 0.7 * sum(unfit) / len(unfit) if any(unfit) else 0) + 0.3 * odd_bar


def _likely_sides(line: Line) -> list[str]:
    """In a typed 1200*4, it is the 1200 that tells the unit."""
    parts = piece_text(line.text) if line.key == PIECE and not line.whole else None
    if parts and parts.quantity.isdigit() and parts.length.isdigit():
        if int(parts.length) <= 30 and int(parts.quantity[:9]) > 4 * int(parts.length):
            return [parts.quantity]
    return sides_in(line)


def seen_of(texts: Sequence[str], sizes: Sequence[Sizes]) -> list[str]:
    """What the model of units sees. Empty if there is no bare length."""
    bare = [side for each in sizes for side in each.bare]
    named = [rough(side).unit for each in sizes for side in each.cut if rough(side).unit]
    bars = (rough(side) for each in sizes for side in each.bars)
    scales = [unit or str(len(str(int(value)))) for value, unit in bars]
    return unit_features(texts, bare, named, scales) if bare else []


def _guess(texts: Sequence[str], sizes: Sequence[Sizes], defaults: Defaults) -> Guess | None:
    seen = seen_of(texts, sizes)
    if not seen:
        return None
    default = defaults.unit
    sizes = [each for each in sizes if each.bare]
    misfits = {unit: sum(each.misfit(unit) for each in sizes) / len(sizes) for unit in TICKS}
    lengths = {unit: [each.lengths(unit) for each in sizes] for unit in TICKS}
    chances = unit_chances(seen)
    odds = {
        unit: math.log(chances[unit] + 1e-5) - AGAINST_A_MISFIT * misfits[unit] for unit in chances
    }
    odds[default] += FOR_THE_DEFAULT
    best, *others = sorted(odds, key=odds.__getitem__, reverse=True)
    as_typed = all(spelt(side, default) == side for each in sizes for side in each.bare)
    if defaults.unit_given is UnitGiven.BY_FLAG:
        return None if not misfits[default] and (as_typed or best != "m") else Guess(best)
    rivals = [unit for unit in others if odds[best] - odds[unit] < CLEAR_MARGIN]
    rivals = [unit for unit in rivals if lengths[unit] != lengths[best] and unit != "ft"]
    if defaults.unit_given is UnitGiven.BY_CONTROL and not misfits[default] and best != default:
        rivals.append(default)
    return Guess(best, rivals[0] if rivals else None)


class Sense:
    """`lines` have each size spelt as it is meant, and `guess` is the unit of those that stay bare.

    `others` has a second reading of a line's pieces, by its number, where one is possible.
    """

    def __init__(
        self, lines: Sequence[Line], texts: Sequence[str], defaults: Defaults, in_feet: bool
    ) -> None:
        blocks = split(lines, Report())
        head = blocks[0]
        sizes = [Sizes.of(block, head) for block in blocks]
        stated = [bool(head.stating("unit") or block.stating("unit")) for block in blocks]
        self.guess = _guess(
            texts, [each for each, firm in zip(sizes, stated, strict=True) if not firm], defaults
        )
        by_flag = defaults.unit_given is UnitGiven.BY_FLAG
        unit = stated_unit(
            head, self.guess.unit if self.guess and not by_flag else defaults.unit, Report()
        )
        self.others: dict[int, list[PieceText]] = {}
        self._as_taught = pieces.is_as_taught(line for line in lines if line.key == PIECE)
        named = {rough(side).unit for each in sizes for side in each.cut}
        self._imperial = bool(named) and named <= {"in", "ft"} and not any(stated) and not by_flag
        self._respelt: dict[int, Line] = {}
        self._unit = "in" if unit == "ft" else unit
        self._units: dict[int, str] = {}
        for block, own_sizes, firm in zip(blocks, sizes, stated, strict=True):
            own = stated_unit(block, unit, Report())
            own = "ft" if in_feet and own == "in" else own
            for line in block.pieces:
                self._respell_piece(line, own, own_sizes, firm=firm or by_flag)
            self._respell_stock(block, own, own_sizes, firm=firm or by_flag)
        if self.guess and self.guess.unit == "ft":
            self.guess = self.guess._replace(unit="in")
        self.lines = [self._respelt.get(id(line), line) for line in lines]

    def unit_at(self, number: int) -> str:
        return self._units.get(number, self._unit)

    def _rewrite(self, line: Line, text: str) -> None:
        if text != line.text:
            self._respelt[id(line)] = plain_line(line.number, line.with_text(text))

    def _respell_piece(self, line: Line, unit: str, sizes: Sizes, *, firm: bool) -> None:
        self._units[line.number] = own = "in" if unit == "ft" else unit
        if not (parts := piece_text(line.text)):
            return
        context = pieces.Context(
            own, round(sizes.bar(unit)) if sizes.bars else LONGEST_PIECE, as_taught=self._as_taught
        )
        sides = zip(
            (parts.length, parts.width), sharing_unit(parts.length, parts.width), strict=True
        )
        length, width = (
            (
                side if spelt(shared, unit, firm=firm) == shared else spelt(shared, unit, firm=firm)
                for side, shared in sides
            )
            if parts.width
            else (spelt(parts.length, unit, firm=firm), "")
        )
        meant = parts._replace(length=length, width=width)
        if line.whole and pieces.seems_swapped(parts, context):
            meant = parts._replace(length=parts.length + ('"' if own == "in" else own))
            self.others[line.number] = [pieces.swapped(parts)]
        elif pieces.is_swapped(parts, context):
            meant = pieces.swapped(parts)
            self.others[line.number] = [parts]
        elif unit == "cm" and length == parts.length + "m" and not has_thousands_mark(parts.length):
            if sum(side.isdigit() for side in sizes.bare) >= len(sizes.bare) / 2:
                self.others[line.number] = [parts]
        if meant != parts:
            self._rewrite(line, str(meant))

    def _respell_stock(self, block: Block, unit: str, sizes: Sizes, *, firm: bool) -> None:
        for line in (*filter(None, [block.size_line]), *block.stocks):
            size, at, price = line.text.partition("@")
            for side in dict.fromkeys(sides_in(line)):
                if line.key == "offcut":
                    meant = spelt(side, unit, firm=firm)
                else:
                    meant = bar_spelt(side, unit, sheet=sizes.sheets)
                    if self._imperial and unit != "in" and not rough(side).unit:
                        meant = bar_spelt(side, "ft", sheet=sizes.sheets)
                size = re.sub(rf"(?<![0-9.,]){re.escape(side)}(?![0-9*]|[.,][0-9])", meant, size)
            if line in block.stocks:
                self._rewrite(line, size + at + price)
            elif block.heading and block.heading.key == "ref":
                self._rewrite(
                    block.heading, block.heading.text.removesuffix(block.size) + size + at + price
                )


def has_slips(assembly: Assembly) -> bool:
    """Whether lines that fit the grammar are most likely meant otherwise than it reads them."""
    as_taught = pieces.is_as_taught(line for line in assembly.lines if line.key == PIECE)
    by_flag = assembly.defaults.unit_given is UnitGiven.BY_FLAG
    for material in assembly.materials:
        for block, unit in material.blocks:
            sizes = Sizes.of(block, assembly.blocks[0])
            firm = by_flag or assembly.unit_stated or bool(block.stating("unit"))
            if unit in ("mm", "cm") and any(_is_thousands(side) for side in sizes.cut + sizes.bars):
                return True
            if _has_bar_in_another_unit(sizes):
                return True
            bar = sizes.bar(unit) if sizes.bars else material.usual_stock(assembly.defaults).length
            context = pieces.Context(unit, round(bar), as_taught=as_taught)
            for line in block.pieces:
                parts = piece_text(line.text)
                if (
                    parts
                    and not parts.width
                    and (
                        pieces.is_swapped(parts, context)
                        or (not firm and pieces.may_be_metres(parts.length, context))
                    )
                ):
                    return True
    return False


def _is_thousands(side: str) -> bool:
    return not side.isdigit() and has_thousands_mark(side) and rough(side).unit in ("", "mm", "cm")


def _has_bar_in_another_unit(sizes: Sizes) -> bool:
    """Like 6,5 over pieces of 124, or 20 over pieces of 36."""
    bars = [value for value, unit in map(rough, sizes.bars) if not unit]
    if len(bars) != 1 or not sizes.bare:
        return False
    longest = max(rough(side).value for side in sizes.bare)
    return (3 <= bars[0] <= 12 and longest > 4 * bars[0]) or (
        bars[0] in BARS_IN_FEET and longest > TOO_LONG * bars[0]
    )
