"""What a table's headings say of its columns, and which row holds them."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from cutapp.cutlist.tables.vocabulary import HEADINGS, HINTS, mentions, says
from cutapp.order.numbers import unit_named
from cutapp.order.prices import AREAS, EACH, LENGTHS, measure_named
from cutapp.order.text import fold, folded

Cell = str | Fraction
HEADER_ROWS = 40
FEET = "ft"
# The price of a bar or sheet, and that of one thing bought in.
PRICING_ROLES = ("weight", "price", "price_each")
ROLES = (*HEADINGS, *PRICING_ROLES)
ANGLE_ROLES = ("start", "end", "angles")
MATERIAL_ROLES = ("profile", "section", "thickness", "grade", "material", "color")
# Several columns may have one of these roles. Their cells are joined.
JOINED_ROLES = ("section", "grade", "color")
# What a heading scores for a role: as the best of its names, and as one that only holds its word.
NAMED = 10.0
HINTED = 5.0
PER = re.compile(r"/|\bper\b|\bpor\b")
_MONEY_SIGN = re.compile(r"(?:\br|\bus)?[$€£]")
_LONGEST_HEADING = 60


class Header(NamedTuple):
    """`roles` has what each heading alone suggests, or ""."""

    row: int
    roles: list[str]

    @property
    def named(self) -> int:
        return sum(map(bool, self.roles))


def cell_at(row: Sequence[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


def listed_unit(unit: str) -> str:
    return "in" if unit == FEET else unit


def table_unit(word: str) -> str | None:
    """Tables may also be in FEET, which a list shows as inches."""
    return FEET if fold(word) in ("ft", "feet", "foot", "lf", "pes", "pies") else unit_named(word)


def split_heading(cell: Cell) -> tuple[str, str | None]:
    """A heading's plain words, and the unit that it names."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_HEADING:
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


class PriceHeading(NamedTuple):
    role: str = ""
    per: str = EACH
    mass: str = ""


@lru_cache(maxsize=1024)
def price_heading(cell: Cell) -> PriceHeading:
    """With no role, unless it is like Peso (kg/m), Price/kg, €/m or Unit price."""
    if not isinstance(cell, str) or len(cell) > _LONGEST_HEADING:
        return PriceHeading()
    text = _MONEY_SIGN.sub(" price ", folded(cell.replace("²", "2")).replace("_", " "))
    what, *divisors = map(fold, PER.split(text))
    if not divisors:
        return PriceHeading("price_each") if says("unit_price", what) else PriceHeading()
    # Both may stand after it too: Weight per metre (kg), Price per kg (€).
    said = divisors[-1].replace("sq ", "sq").split()
    per_word = said[0] if said else ""
    rest = " ".join([what, *divisors[:-1], *said[1:]])
    per = EACH if says("counted", per_word) else measure_named(per_word)
    if per is None:
        return PriceHeading()
    if says("price_of", rest):
        return PriceHeading("price_each" if says("counted", per_word) else "price", per)
    if says("weight_of", rest) and (per in LENGTHS or per in AREAS):
        masses = [mass for mass in map(measure_named, rest.split()) if mass in ("kg", "lb")]
        usual = "lb" if per.startswith("ft") else "kg"
        return PriceHeading("weight", per, str(masses[0]) if masses else usual)
    return PriceHeading()


@lru_cache(maxsize=1024)
def heading_scores(cell: Cell) -> dict[str, float]:
    """By role. Of two roles that a heading names as well, the earlier scores more."""
    if role := price_heading(cell).role:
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
    scores = list(map(heading_scores, cells))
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
    header = find_header(rows)
    if header and header.named > 1:
        return header.row
    wordy = {
        at: _telling(row) + sum(cell != "" for cell in row)
        for at, row in enumerate(rows[: min(HEADER_ROWS, len(rows) - 1)])
        if sum(cell != "" for cell in row) > 1 and not any(str(c)[:1].isdigit() for c in row)
    }
    return max(wordy, key=wordy.__getitem__, default=header.row if header else -1)
