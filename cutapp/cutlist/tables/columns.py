"""What a table's headings say of its columns, and which row holds them."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from cutapp.cutlist.tables.pricing import PRICING_ROLES, read_heading
from cutapp.cutlist.tables.vocabulary import HEADINGS, HINTS, mentions
from cutapp.order.numbers import unit_named
from cutapp.order.text import fold

Cell = str | Fraction
HEADER_ROWS = 40
FEET = "ft"
ROLES = (*HEADINGS, *PRICING_ROLES)
ANGLE_ROLES = ("start", "end", "angles")
MATERIAL_ROLES = ("profile", "section", "thickness", "grade", "material", "color")
# Several columns may have one of these roles. Their cells are joined.
JOINED_ROLES = ("section", "grade", "color")
# What a heading scores for a role: as the best of its names, and as one that only holds its word.
NAMED = 10.0
HINTED = 5.0


class Header(NamedTuple):
    """`roles` has what each heading alone suggests, or ""."""

    row: int
    roles: list[str]


def table_unit(word: str) -> str | None:
    """Tables may also be in FEET, which a list shows as inches."""
    return FEET if fold(word) in ("ft", "feet", "foot", "lf", "pes", "pies") else unit_named(word)


def split_heading(cell: Cell) -> tuple[str, str | None]:
    """A heading's plain words, and the unit that it names."""
    if not isinstance(cell, str) or len(cell) > 60:
        return "", None
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).replace("ł", "l").replace("ß", "ss")
    said = fold(re.sub("[Øø⌀]", " diameter ", spaced).replace('"', " in")).split()
    if said in (["mm"], ["cm"], ["inches"], ["metros"], ["metres"], ["feet"]):
        return "l", table_unit(said[0])
    if len(said) > 1 and (unit := table_unit(said[-1])) and said != ["u", "m"]:
        return " ".join(said[: -2 if said[-2] in ("in", "em", "en") else -1]), unit
    if len(said) > 1 and said[-1] in ("un", "deg", "degrees", "graus", "o"):
        said.pop()
    return " ".join(said), next(filter(None, map(table_unit, {"mm", "cm"} & set(said))), None)


@lru_cache(maxsize=1024)
def heading_scores(cell: Cell) -> dict[str, float]:
    """By role. Of two roles that a heading names as well, the earlier scores more."""
    if role := read_heading(cell).role:
        return {role: 2 * NAMED}
    name = split_heading(cell)[0]
    scores = {role: HINTED for role, hint in HINTS.items() if hint.search(name)}
    if not name or mentions("harmless", name):
        scores = {}
    for place, (role, ranks) in enumerate(HEADINGS.items() if name else ()):
        rank = next((rank for rank, pattern in enumerate(ranks) if pattern.fullmatch(name)), None)
        if rank is not None:
            scores[role] = NAMED - rank / 2 - place / 100
    if mentions("total", name):
        scores.pop("length", None)
    return scores


def _header(row: int, cells: Sequence[Cell]) -> Header:
    scores = [heading_scores(cell) if len(str(cell)) > 0 else {} for cell in cells]
    roles = [max(each, key=each.__getitem__, default="") for each in scores]
    sides = (at for at, each in enumerate(scores) if each.keys() & {"length", "height"})
    if "length" not in roles and (first := next(sides, None)) is not None:
        roles[first] = "length"
    return Header(row, roles)


def find_header(rows: Sequence[Sequence[Cell]]) -> Header | None:
    """The row near the top that names a length and the most other columns."""
    headers = (_header(at, row) for at, row in enumerate(rows[:HEADER_ROWS]))
    named = (each for each in headers if "length" in each.roles and _is_words(rows[each.row]))
    return max(named, key=lambda each: _telling(rows[each.row]), default=None)


def _telling(row: Sequence[Cell]) -> float:
    return sum(max(heading_scores(cell).values(), default=0) for cell in row)


def _is_words(row: Sequence[Cell]) -> bool:
    filled = [str(cell) for cell in row if cell != ""]
    return 2 * sum(cell[0].isdigit() for cell in filled) < len(filled)


def heading_row(rows: Sequence[Sequence[Cell]]) -> int:
    """-1 if there is none. In a language that we lack, it is the fullest row of words alone."""
    named = find_header(rows)
    if named and sum(map(bool, named.roles)) > 1:
        return named.row
    wordy = {
        at: _telling(row) + sum(cell != "" for cell in row)
        for at, row in enumerate(rows[: min(HEADER_ROWS, len(rows) - 1)])
        if sum(cell != "" for cell in row) > 1 and not any(str(c)[:1].isdigit() for c in row)
    }
    return max(wordy, key=wordy.__getitem__, default=named.row if named else -1)
