"""The unit of a free list's bare lengths: by the model's chances, the bars and the shop's unit."""

import math
import re
from collections.abc import Iterable, Mapping

from cutapp.cutlist.free.sizes import Sizes, spelt
from cutapp.cutlist.plain.units import Guess
from cutapp.order.model import Defaults, UnitGiven

# The odds of a unit are in natural logarithms.
FOR_THE_DEFAULT = 1.5
AGAINST_A_MISFIT = 8.0
AGAINST_TENTHS_OF_MM = 4.0
LEAST_CHANCE = 0.003
# With less between the likeliest unit and the next, the list is doubted.
CLEAR_MARGIN = 1.2

_TENTHS = re.compile("[0-9]{1,2}[.,][1-9]")


def guess(chances: Mapping[str, float], sizes: Iterable[Sizes], defaults: Defaults) -> Guess | None:
    """None if there is nothing to guess."""
    sizes = [each for each in sizes if each.bare]
    if not sizes:
        return None
    default = defaults.unit
    misfits = {unit: sum(each.misfit(unit) for each in sizes) / len(sizes) for unit in chances}
    odds = {
        unit: math.log(chance + LEAST_CHANCE) - AGAINST_A_MISFIT * misfits[unit]
        for unit, chance in chances.items()
    }
    odds[default] += FOR_THE_DEFAULT
    if all(_TENTHS.fullmatch(side) for each in sizes for side in each.bare):
        odds["mm"] -= AGAINST_TENTHS_OF_MM
    best, *others = sorted(odds, key=odds.__getitem__, reverse=True)
    if defaults.unit_given is UnitGiven.BY_FLAG:
        as_typed = all(spelt(side, default) == side for each in sizes for side in each.bare)
        return None if not misfits[default] and (as_typed or best != "m") else Guess(best)
    rivals = [
        unit
        for unit in others
        if odds[best] - odds[unit] < CLEAR_MARGIN
        and unit != "ft"
        and any(each.lengths(unit) != each.lengths(best) for each in sizes)
    ]
    if defaults.unit_given is UnitGiven.BY_CONTROL and not misfits[default] and best != default:
        rivals.append(default)
    return Guess(best, *rivals[:1])
