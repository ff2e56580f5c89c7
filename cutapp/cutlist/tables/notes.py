"""What the titles and notes around a table say of all its rows: the profile, the bar and the unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cutapp.cutlist.plain.grammar import read_line
from cutapp.cutlist.tables.cells import as_text, size
from cutapp.cutlist.tables.columns import Cell
from cutapp.cutlist.tables.vocabulary import WORDS, names_a_section, starts_with
from cutapp.order.numbers import unit_named
from cutapp.order.text import folded

_UNIT = re.compile(r"(?:\b(?:em|in|en|units?:|unidades?:) |[(\[])(mm|cm|m|inches)\b")
_BAR_WORD = WORDS["bar"].pattern
_SIZE = r"([0-9]{1,2}[.,]?[0-9]{0,3} ?(?:mm\b|cm\b|m\b|mt|met|ft|foot|'|\"|in\b)?)"
_BAR = re.compile(
    rf"\b{_BAR_WORD}\b[a-z ]{{0,14}}(?:\(mm\))?[ :=]+{_SIZE}(?! ?[0-9x/])"
    rf"|(?<![0-9x.,/]){_SIZE}[a-z]* (?:{_BAR_WORD}|lengths)\b"
)


class Notes(NamedTuple):
    profile: str
    bar: str
    unit: str | None


def notes_in(rows: Sequence[Sequence[Cell]], header: int) -> Notes:
    """Under the headings, only a row of one or two cells of words is a note."""
    filled = [[as_text(cell) for cell in row if cell != ""] for row in (*rows[:header], *rows[-3:])]
    above = [" ".join(row) for row in filled[: max(0, header)]]
    below = [" ".join(row) for row in filled[header:] if 0 < len(row) < 3 and not size(row[0])]
    said = folded("\n".join(above + below))
    bars = {(found[1] or found[2]).strip() for found in _BAR.finditer(said)}
    bars = {re.sub("m[te]+$", "m", bar) for bar in bars if not bar.isdigit() or int(bar) > 140}
    unit = _UNIT.search(_BAR.sub("", said))
    profile = next(filter(None, map(_profile, reversed(above))), "")
    return Notes(
        profile, bars.pop() if len(bars) == 1 else "", unit_named(unit[1]) if unit else None
    )


def _profile(title: str) -> str:
    """`Material: A`, or the clause that names a section: `All from 2x2 tube, 24 ft sticks`."""
    line = read_line(re.sub("(?i)^material ?:", "Ref:", title))
    if line.key == "ref" and not title.lower().startswith("ref"):
        return re.split(", | - ", line.text)[0]
    for clause in filter(names_a_section, re.split(r", | [-–] |[;:()]", title)):
        said = clause.split()
        starts = (
            at for at, word in enumerate(said) if word[0].isdigit() or starts_with("shape", word)
        )
        if any(starts_with("shape", word) for word in said):
            return " ".join(said[next(starts) :])
    return ""
