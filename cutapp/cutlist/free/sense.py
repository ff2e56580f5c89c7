"""Writes each size of a free list as it is meant, once the list's unit has been guessed."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from cutapp.cutlist.free import units
from cutapp.cutlist.free.runs import plain_line
from cutapp.cutlist.free.sizes import Sizes, bar_spelt, spelt
from cutapp.cutlist.plain import pieces
from cutapp.cutlist.plain.blocks import Block, split
from cutapp.cutlist.plain.grammar import Line, PieceText, piece_text
from cutapp.cutlist.plain.stated import stated_unit
from cutapp.cutlist.plain.stocks import stock_texts
from cutapp.order.model import Defaults, UnitGiven
from cutapp.order.numbers import has_thousands_mark, is_bare, rough
from cutapp.order.problems import Refusal, Report


class Sense:
    """`lines` are rewritten, and `guess` is the unit of the sizes that stay bare.

    `others` has a second reading of a line's pieces, by its number, where one is possible.
    """

    def __init__(
        self, lines: Sequence[Line], chances: Mapping[str, float], defaults: Defaults, in_feet: bool
    ) -> None:
        blocks = split(lines, Report())
        head = blocks[0]
        sized = [(block, Sizes.of(block, head)) for block in blocks]
        unstated = (sizes for block, sizes in sized if not block.stating("unit"))
        guess = None if head.stating("unit") else units.guess(chances, unstated, defaults)
        by_flag = defaults.unit_given is UnitGiven.BY_FLAG
        unit = stated_unit(head, guess.unit if guess and not by_flag else defaults.unit, Report())
        stated = by_flag or bool(head.stating("unit"))
        named = {rough(side).unit for _block, sizes in sized for side in sizes.cut}

        self.guess = guess and guess._replace(unit=_of_lists(guess.unit))
        self.others: dict[int, list[PieceText]] = {}
        self._as_taught = pieces.is_as_taught(line for line in lines if not line.whole)
        self._imperial = not stated and bool(named) and named <= {"in", "ft"}
        self._unit = _of_lists(unit)
        self._units: dict[int, str] = {}
        self._rewritten: dict[int, Line] = {}
        for block, sizes in sized:
            own = stated_unit(block, unit, Report())
            own = "ft" if in_feet and own == "in" else own
            own_stated = stated or bool(block.stating("unit"))
            self._spell_pieces(block, sizes, own, stated=own_stated)
            self._spell_stock(block, sizes, own, stated=own_stated)
        self.lines = [self._rewritten.get(id(line), line) for line in lines]

    def unit_at(self, number: int) -> str:
        return self._units.get(number, self._unit)

    def _rewrite(self, line: Line, text: str) -> None:
        self._rewritten[id(line)] = plain_line(line.number, line.with_text(text))

    def _spell_pieces(self, block: Block, sizes: Sizes, unit: str, *, stated: bool) -> None:
        context = pieces.Context(_of_lists(unit), sizes.bar(unit), as_taught=self._as_taught)
        mostly_whole = 2 * sum(map(str.isdigit, sizes.bare)) >= len(sizes.bare)
        for line in block.pieces:
            self._units[line.number] = context.unit
            if not (parts := piece_text(line.text)):
                continue
            length, width = _sides(parts.length, parts.width, unit, stated=stated)
            if stated and not line.whole and not has_thousands_mark(parts.length) and unit != "ft":
                length = parts.length  # it was typed plainly, in a unit that is known
            meant = parts._replace(length=length, width=width)
            if line.whole and pieces.seems_swapped(parts, context):  # the model chose this way
                meant = parts._replace(length=parts.length + context.unit)
                self.others[line.number] = [pieces.swapped(parts)]
            elif pieces.is_swapped(parts, context):
                meant = pieces.swapped(parts)
                self.others[line.number] = [parts]
            elif unit == "cm" and length == f"{parts.length}m" and mostly_whole:
                self.others[line.number] = [parts]
            if meant != parts:
                self._rewrite(line, str(meant._replace(quantity=meant.quantity or "1")))

    def _spell_stock(self, block: Block, sizes: Sizes, unit: str, *, stated: bool) -> None:
        for line in block.stocks:
            if text := self._stock_text(line, sizes, unit, stated=stated):
                self._rewrite(line, text)
        heading, bar = block.heading, block.size_line
        if heading and heading.key == "ref" and bar:
            text = self._stock_text(bar, sizes, unit, stated=stated)
            if text:
                self._rewrite(heading, heading.text.removesuffix(block.size) + text)

    def _stock_text(self, line: Line, sizes: Sizes, unit: str, *, stated: bool) -> str:
        """Empty if it stays as it is."""
        owned = line.key == "offcut"
        bar_unit = "ft" if self._imperial and unit != "in" else unit
        typed = []
        with suppress(Refusal):
            typed = list(stock_texts(line.text, owned=owned, sheets=sizes.sheets))
        meant = []
        for each in typed:
            length, width = _sides(each.length, each.width, unit, stated=stated)
            if not owned and is_bare(each.width):
                length, width = (
                    side and bar_spelt(side, bar_unit, sheet=sizes.sheets)
                    for side in (each.length, each.width)
                )
            meant.append(each._replace(length=length, width=width))
        return "" if meant == typed else "; ".join(map(str, meant))


def _of_lists(unit: str) -> str:
    return "in" if unit == "ft" else unit


def _sides(length: str, width: str, unit: str, *, stated: bool) -> tuple[str, str]:
    """A unit after the width serves the length too."""
    if not is_bare(width):
        sides = (
            spelt(s, rough(width).unit) if has_thousands_mark(s) else s for s in (length, width)
        )
    else:
        sides = (side and spelt(side, unit, stated=stated) for side in (length, width))
    length, width = sides
    return length, width
