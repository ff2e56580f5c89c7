"""A recipe's angles in the form of a shop whose saw reads 0 at square.

What is stored says "from square" in words, so it means the same whatever the saw reads later.
"""

import re
from collections.abc import Callable
from contextlib import suppress

from cutapp.frames.recipes import is_cut_from_a_bar
from cutapp.order.angles import DEGREES, FROM_SQUARE, numbers_in, read_angles
from cutapp.order.lengths import decimal
from cutapp.order.mitres import RIGHT
from cutapp.order.problems import Refusal
from cutapp.order.saw_scale import from_square
from cutapp.order.text import folded, plain_value, split_lines, without_comment

_NUMBERS = re.compile(rf"[-0-9.,°º/ ]*[0-9]{DEGREES}?", re.IGNORECASE)


def as_the_saw_reads(text: str) -> str:
    """For editing: 60/90 becomes 30/0 from square."""

    def shown(numbers: str, words: str) -> str:
        readings = [RIGHT - end for end in read_angles(f"{numbers}{words}")]
        if all(abs(reading) == 45 for reading in readings):
            return numbers + words
        return from_square("/".join(decimal(reading, 4) for reading in readings))

    return _with_angles(text, shown)


def as_stored(text: str) -> str:
    """A 90 is on no such saw's scale, so a pair that has one is left as it is."""

    def stored(numbers: str, words: str) -> str:
        sizes = {abs(number) for number in numbers_in(numbers)}
        if sizes <= {45} or max(sizes) >= RIGHT:
            return numbers + words
        return from_square(numbers) + words

    return _with_angles(text, stored)


def _with_angles(text: str, rewrite: Callable[[str, str], str]) -> str:
    return "\n".join(_line_with_angles(line, rewrite) for line in split_lines(text))


def _line_with_angles(line: str, rewrite: Callable[[str, str], str]) -> str:
    said = without_comment(line.strip())
    fields = said.split(";", 4)
    angles = plain_value(fields[3]) if len(fields) > 3 else ""
    found = _NUMBERS.match(angles)
    # What is bought has a label in this field.
    if (
        not found
        or not is_cut_from_a_bar(fields[2].strip())
        or re.search(FROM_SQUARE, folded(angles))
    ):
        return line
    with suppress(Refusal):
        fields[3] = " " + rewrite(found[0], angles[found.end() :])
    return line.replace(said, ";".join(fields), 1)
