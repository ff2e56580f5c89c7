"""Finds lines that fit the grammar and are most likely meant otherwise. They make a list free."""

from cutapp.cutlist.free.sizes import Sizes
from cutapp.cutlist.plain import pieces
from cutapp.cutlist.plain.assembly import Assembly
from cutapp.cutlist.plain.grammar import Line, piece_text
from cutapp.cutlist.plain.units import TOO_LONG
from cutapp.order.model import UnitGiven
from cutapp.order.numbers import has_thousands_mark, rough

BARS_IN_FEET = (20, 21, 24)


def has_slips(assembly: Assembly) -> bool:
    as_taught = pieces.is_as_taught(assembly.lines)
    stated = assembly.unit_stated or assembly.defaults.unit_given is UnitGiven.BY_FLAG
    for material in assembly.materials:
        usual = material.usual_stock(assembly.defaults).length
        for block, unit in material.blocks:
            sizes = Sizes.of(block, assembly.blocks[0])
            context = pieces.Context(unit, sizes.bar(unit, usual), as_taught=as_taught)
            open_unit = not (stated or block.stating("unit"))
            if (
                any(_may_be_thousands(side, unit) for side in sizes.cut + sizes.bars)
                or _has_bar_in_another_unit(sizes)
                or any(_is_slip(line, context, open_unit=open_unit) for line in block.pieces)
            ):
                return True
    return False


def _is_slip(line: Line, context: pieces.Context, *, open_unit: bool) -> bool:
    parts = piece_text(line.text)
    if not parts or parts.width:
        return False
    in_metres = open_unit and pieces.may_be_metres(parts.length, context)
    return in_metres or pieces.is_swapped(parts, context)


def _may_be_thousands(side: str, unit: str) -> bool:
    return has_thousands_mark(side) and (rough(side).unit or unit) in ("mm", "cm")


def _has_bar_in_another_unit(sizes: Sizes) -> bool:
    """Like 6,5 over pieces of 124, or 20 over pieces of 36."""
    bars = [value for value, unit in map(rough, sizes.bars) if not unit]
    if len(bars) != 1 or not sizes.bare:
        return False
    times = max(rough(side).value for side in sizes.bare) / (bars[0] or 1)
    return times > 4 if 3 <= bars[0] <= 12 else bars[0] in BARS_IN_FEET and times > TOO_LONG
