"""What the titles and notes around a table say of all its rows: profile, bar and unit."""

import re
from collections.abc import Sequence
from itertools import dropwhile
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
    titles = [_filled(row) for row in rows[: max(0, header)]]
    # At the foot, only a row of one or two cells of words is a note.
    feet = [row for row in map(_filled, rows[-3:]) if 0 < len(row) < 3 and not size(row[0])]
    said = folded("\n".join(map(" ".join, titles + feet)))
    profile = next(filter(None, (_profile(" ".join(row)) for row in reversed(titles))), "")
    if titles and len(titles[-1]) == 1 and any(row == rows[header] for row in rows[header + 1 :]):
        profile = titles[-1][0]  # the first of several tables, each under its profile's name
    unit = _UNIT.search(_BAR.sub("", said))
    return Notes(profile, _bar(said), unit_named(unit[1]) if unit else None)


def _filled(row: Sequence[Cell]) -> list[str]:
    return [as_text(cell) for cell in row if cell != ""]


def _bar(notes: str) -> str:
    """The only one that is named. A small bare number counts the bars."""
    named = {(found[1] or found[2]).strip() for found in _BAR.finditer(notes)}
    bars = {re.sub("m[te]+$", "m", bar) for bar in named if not bar.isdigit() or int(bar) > 140}
    return bars.pop() if len(bars) == 1 else ""


def _profile(title: str) -> str:
    """`Material: A`, or the clause that names a section: `All from 2x2 tube, 24 ft sticks`."""
    line = read_line(re.sub("(?i)^material ?:", "Ref:", title))
    if line.key == "ref" and not title.lower().startswith("ref"):
        return re.split(", | - ", line.text)[0]
    for clause in filter(names_a_section, re.split(r", | [-–] |[;:()]", title)):
        said = clause.split()
        if any(starts_with("shape", word) for word in said):
            return " ".join(dropwhile(_is_preamble, said))
    return ""


def _is_preamble(word: str) -> bool:
    return not word[0].isdigit() and not starts_with("shape", word)
