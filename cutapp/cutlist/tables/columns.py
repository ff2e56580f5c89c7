"""What each column of a table holds, from its heading and, where that is not enough, its cells."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from cutapp.cutlist.tables.pricing import PRICING_ROLES, read_heading
from cutapp.cutlist.tables.vocabulary import HEADINGS, are_shapes, mentions, names_a_section, says
from cutapp.order.numbers import unit_named
from cutapp.order.text import fold
from cutapp.order.vocabulary import words

Cell = str | Fraction
HEADER_ROWS = 40
FEET = "ft"
ROLES = (*HEADINGS, *PRICING_ROLES)
ANGLE_ROLES = ("start", "end", "angles")
MATERIAL_ROLES = ("profile", "section", "thickness", "grade", "material", "color")
# Several columns may have one of these roles. Their cells are joined.
JOINED_ROLES = ("section", "grade", "color")


class Header(NamedTuple):
    """`roles` has an entry for each column: its role, or "". `rivals` are columns that could have
    had one.
    """

    row: int
    roles: list[str]
    rivals: list[tuple[int, int]]


def table_unit(word: str) -> str | None:
    """Tables may also be in FEET, which a list shows as inches."""
    return FEET if fold(word) in ("ft", "feet", "foot", "lf", "pes", "pies") else unit_named(word)


def split_heading(cell: Cell) -> tuple[str, str | None]:
    """A heading's plain words, and the unit that it names."""
    if not isinstance(cell, str) or len(cell) > 60:
        return "", None
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell)
    said = fold(re.sub("[Øø⌀]", " diameter ", spaced).replace('"', " in")).split()
    if len(said) > 1 and (unit := table_unit(said[-1])) and said != ["u", "m"]:
        return " ".join(said[: -2 if said[-2] in ("in", "em", "en") else -1]), unit
    if len(said) > 1 and said[-1] in ("un", "deg", "degrees", "graus", "o"):
        said.pop()
    return " ".join(said), None


@lru_cache(maxsize=1024)
def _names_a_role(name: str) -> bool:
    """Most rows have none, and every typed list is looked through for one."""
    patterns = (pattern for ranks in HEADINGS.values() for pattern in ranks)
    return bool(name) and any(pattern.fullmatch(name) for pattern in patterns)


def _assign(row: int, cells: Sequence[Cell]) -> Header:
    names = [split_heading(cell)[0] for cell in cells]
    header = Header(row, [""] * len(cells), [])
    roles = header.roles
    for column, cell in enumerate(cells):
        role = read_heading(cell).role
        if role and role not in roles:
            roles[column] = role
    named = [(column, name) for column, name in enumerate(names) if _names_a_role(name)]
    # Role by role, so that a description is the profile where nothing else is, and otherwise the
    # label.
    for role, ranks in HEADINGS.items() if named else ():
        for pattern in ranks:
            found = [
                column for column, name in named if not roles[column] and pattern.fullmatch(name)
            ]
            if not found:
                continue
            for column in found if role in JOINED_ROLES else found[:1]:
                roles[column] = role
            if role in ("length", "quantity"):
                header.rivals.extend((found[0], other) for other in found[1:])
            break
    _settle_sides(roles, names)
    return header


def _settle_sides(roles: list[str], names: list[str]) -> None:
    """Of length, width and height, any two are a rectangle's sides, and a third is its
    thickness.
    """
    if "length" not in roles and any(says("item_quantity", name) for name in names):
        # Inventor counts pieces under ITEM QTY, and gives the length of one under UNIT QTY.
        for column in [column for column, name in enumerate(names) if says("unit_quantity", name)][
            :1
        ]:
            roles[column] = "length"
    if "height" not in roles:
        return
    height = roles.index("height")
    if "width" not in roles:
        roles[height] = "width" if "length" in roles else "length"
    elif "length" not in roles:
        roles[roles.index("width")] = "length"
        roles[height] = "width"
    else:
        roles[height] = "section" if "thickness" in roles else "thickness"


def find_header(rows: Sequence[Sequence[Cell]]) -> Header | None:
    """The row near the top that names a length and the most other columns."""
    headers = [_assign(at, row) for at, row in enumerate(rows[:HEADER_ROWS])]
    return max(
        (h for h in headers if "length" in h.roles),
        key=lambda h: sum(map(bool, h.roles)),
        default=None,
    )


def find_counts(header: Header, rows: Sequence[Sequence[Cell]]) -> None:
    """Units, or Un, may head a column of quantities."""
    if "unit" not in header.roles or "quantity" in header.roles:
        return
    column = header.roles.index("unit")
    cells = [
        str(row[column])
        for row in rows[header.row + 1 :]
        if column < len(row) and row[column] != ""
    ]
    if 2 * sum(cell[0].isdigit() for cell in cells) > len(cells):
        header.roles[column] = "quantity"


def prefer_sections(header: Header, rows: Sequence[Sequence[Cell]]) -> None:
    """A description may name the section, which cannot share a bar with another, or only the
    part.
    """
    roles = header.roles
    if "profile" not in roles:
        return
    names = [split_heading(cell)[0] for cell in rows[header.row]]
    profile = roles.index("profile")
    length = roles.index("length")
    measured = [row for row in rows[header.row + 1 :] if length < len(row) and row[length] != ""]

    def texts(column: int) -> list[str]:
        return [str(row[column]) if column < len(row) else "" for row in measured]

    if says("description", names[profile]) or says("reference", names[profile]):
        shaped = any(mentions("shape", text) or names_a_section(text) for text in texts(profile))
        section_has_the_shape = (
            "section" in roles
            and not shaped
            and any(map(_names_a_shape, texts(roles.index("section"))))
        )
        names_no_sheet = (
            "thickness" in roles
            and "width" in roles
            and not any(map(may_name_material, texts(profile)))
        )
        if section_has_the_shape or names_no_sheet:
            roles[profile] = "" if "label" in roles else "label"
        return
    described = next((at for at, name in enumerate(names) if says("description", name)), None)
    if described is None or not says("material", names[profile]):
        return
    # Among sheets, 600x400 in a description is the part's own size.
    is_section = _names_a_shape if "width" in roles else names_a_section
    pairs = zip(texts(described), texts(profile), strict=True)
    only_described = any(is_section(text) and not names_a_section(metal) for text, metal in pairs)
    only_shaped = are_shapes(texts(described)) and not any(map(names_a_section, texts(profile)))
    if only_described or only_shaped or any(says("item_number", name) for name in names):
        roles[described] = "profile"
        roles[profile] = "material"


def may_name_material(text: str) -> bool:
    """A part is called “top rail”; a material has a number, a shape or a metal in its name."""
    said = set(fold(text).split())
    return (
        any(map(str.isdigit, text))
        or mentions("shape", text)
        or bool(said & (words("sections") | words("sheets")))
    )


def _names_a_shape(text: str) -> bool:
    return names_a_section(text) and (
        mentions("shape", text) or bool(re.match("[A-Z]{1,3} ?[0-9]", text))
    )
