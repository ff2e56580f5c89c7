"""Questions about columns that were not used, and that might change what is cut."""

import re
from collections.abc import Iterator, Sequence

from cutapp.cutlist.tables.cells import as_text, own_unit, size
from cutapp.cutlist.tables.columns import (
    ANGLE_ROLES,
    MATERIAL_ROLES,
    Cell,
    heading_scores,
    split_heading,
)
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.reading import Answer, Entry, Layout, Question, at_rows, column_key
from cutapp.cutlist.tables.roles import Column, may_name_material
from cutapp.cutlist.tables.vocabulary import HINTS, is_shaped, mentions, names_a_section, says
from cutapp.i18n import gettext as _
from cutapp.order.model import SQUARE
from cutapp.order.problems import excerpt

_USUAL_ANGLE = re.compile(r"-?(?:0|15|22[.,]5|30|45|60|67[.,]5|90|135)(?:[.,]0+)?")
_DEGREES = re.compile(r"-?[0-9.,]{1,8} ?(?:°|deg|graus).*|(?:45|90|135) ?/ ?-?(?:45|90|135)")
_THICKNESS = re.compile(r"[0-9]{1,2}(?:[.,][0-9]{1,2})? ?mm|[0-9]/[0-9]{1,2}\"?")
_ASKED = ("quantity", "angles", "grain", "section")
_DIRECTIONS = ("along", "across", "widthwise", "upright", "level")


def heading_name(heading: Sequence[Cell], column: int) -> str:
    name = as_text(heading[column]) if column < len(heading) else ""
    return excerpt(name) or _("Column %(number)d") % {"number": column + 1}


def hinted_role(heading: Cell) -> str:
    name = split_heading(heading)[0]
    return next((role for role, hint in HINTS.items() if role in _ASKED and hint.search(name)), "")


def _role_by_values(values: list[str], roles: list[str]) -> str:
    distinct = set(values)
    if any(map(_DEGREES.fullmatch, distinct)):
        return "angles"
    if all(map(_USUAL_ANGLE.fullmatch, distinct)) and any(
        re.match("-?(?:45|90|22)", text) for text in distinct
    ):
        return "angles"
    if 2 * sum(map(is_shaped, distinct)) >= len(distinct) or all(
        map(_THICKNESS.fullmatch, distinct)
    ):
        return "section"
    directions = [text for text in distinct if not says("free", text)]
    if (
        "width" in roles
        and directions
        and all(any(says(way, text) for way in _DIRECTIONS) for text in directions)
    ):
        return "grain"
    if "quantity" not in roles and Column("", values).may_count:
        return "quantity"
    # A few values that part the rows, where nothing else does.
    unnamed = not {"profile", "section"} & set(roles)
    return "section" if unnamed and 1 < len(distinct) < len(values) else ""


def _would_matter(role: str, values: list[str], entries: list[Entry], roles: list[str]) -> bool:
    pairs = list(zip(entries, values, strict=True))
    if role == "section":
        seen: dict[tuple[str, ...], str] = {}
        materials = (
            (tuple(entry.texts.get(part, "") for part in MATERIAL_ROLES), text)
            for entry, text in pairs
        )
        return any(seen.setdefault(material, text) != text for material, text in materials)
    if role == "quantity":
        # Inventor's QTY, beside its ITEM QTY, is a total length.
        counts = [
            (entry, text) for entry, text in pairs if text[:1].isalnum() and not own_unit(text)
        ]
        return any(
            text != "1" and entry.piece.count % (size(text) or 0.7) for entry, text in counts
        )
    if role == "grain":
        return "width" in roles
    return not all(
        re.fullmatch("0|90°?(?: ?/ ?90°?)?", text) or says("square", text) for text in values
    )


def _question(column: int, name: str, role: str, roles: list[str]) -> Question:
    messages = {
        "section": _(
            "The column “%(name)s” may name the section. It was not used to keep materials apart."
        ),
        "quantity": _("The column “%(name)s” may hold quantities. It was not used."),
        "angles": _("The column “%(name)s” may hold end angles. It was not used."),
        "grain": _("The column “%(name)s” may give the grain. It was not used."),
    }
    uses = {
        "section": [Answer(_("Use as section"), "section")],
        "quantity": [Answer(_("Use as quantity"), "quantity")],
        "grain": [Answer(_("Use as grain"), "grain")],
        "angles": [Answer(_("Use as angle 1"), "start"), Answer(_("Use as angle 2"), "end")],
    }[role]
    if role == "angles" and not set(ANGLE_ROLES) & set(roles):
        uses.append(Answer(_("Use for both ends"), "angles"))
    kept = Answer(_("It is a label"), "label") if roles[column] else Answer(_("Leave out"), "out")
    return Question(column_key(column), messages[role] % {"name": name}, (kept, *uses))


def unused_columns(table: Table, layout: Layout, entries: list[Entry]) -> Iterator[Question]:
    heading = table.rows[layout.header] if layout.header >= 0 else []
    rows = [table.rows[entry.row - 1] for entry in entries]
    for column, used_as in enumerate(layout.roles):
        title = heading[column] if column < len(heading) else ""
        if used_as == "quantity" and not heading_scores(title) and _is_named(heading, layout):
            message = _("The column “%(name)s” was taken to hold the quantities.")
            answers = Answer(_("Use as quantity"), "quantity"), Answer(_("Leave out"), "out")
            yield Question(
                column_key(column), message % {"name": heading_name(heading, column)}, answers
            )
        if used_as not in ("", "label", "code") or mentions("harmless", str(title)):
            continue
        values = [as_text(row[column]) if column < len(row) else "" for row in rows]
        if not (filled := list(filter(None, values))):
            continue
        role = _role_by_values(filled, layout.roles)
        if says("profile_code", str(title)) and not {"profile", "section"} & set(layout.roles):
            used_as, role = "", "section"
        if (says("numbering", str(title)) and role != "quantity") or (
            used_as and not any(map(is_shaped, filled))
        ):
            continue
        if not used_as:
            role = hinted_role(title) or role
        elif role != "section" or "width" in layout.roles or _sections_known(entries):
            continue
        if role and _would_matter(role, values, entries, layout.roles):
            yield _question(column, heading_name(heading, column), role, layout.roles)


def _is_named(heading: Sequence[Cell], layout: Layout) -> bool:
    """Whether the headings are in a language in which we know the word for a quantity."""
    length = layout.roles.index("length")
    return length < len(heading) and "length" in heading_scores(heading[length])


def angles_in_notes(table: Table, layout: Layout, entries: list[Entry]) -> Iterator[Question]:
    """A note such as "mitre both ends" is not read, and its piece would be cut square."""
    columns = [at for at, role in enumerate(layout.roles) if role in ("", "label")]
    rows = []
    for entry in entries:
        row = table.rows[entry.row - 1]
        notes = (str(row[at]) for at in columns if at < len(row))
        if (
            entry.piece.angles == SQUARE
            and "settings" not in entry.texts
            and any(map(_tells_of_a_slope, notes))
        ):
            rows.append(entry.row)
    if rows:
        message = _(
            "A note speaks of angles, but the ends were read as square. "
            "Give the angles a column of their own."
        )
        yield Question("notes", at_rows(rows, message), (Answer(_("Cut them square"), "square"),))


def _tells_of_a_slope(note: str) -> bool:
    # Where a cell begins with its angle, the whole column is asked about.
    return not _DEGREES.fullmatch(note) and (
        mentions("sloped", note) or bool(re.search("(?:45|30|60|22.5) ?[°º]", note))
    )


def described_parts(table: Table, layout: Layout, entries: list[Entry]) -> Iterator[Question]:
    """Descriptions such as “post” and “top rail” were kept on bars of their own, but may be of one
    profile.
    """
    if "profile" not in layout.roles or layout.header < 0:
        return
    column = layout.roles.index("profile")
    heading = table.rows[layout.header]
    names = {entry.texts["profile"].casefold() for entry in entries}
    described = says("description", split_heading(heading[column])[0])
    if described and len(names) > 1 and not any(map(may_name_material, names)):
        message = _(
            "Each name under “%(name)s” was taken as a profile, with bars of its own. "
            "Or do they name the pieces?"
        )
        answers = (Answer(_("They are profiles"), "profile"), Answer(_("They are labels"), "label"))
        yield Question(
            column_key(column), message % {"name": heading_name(heading, column)}, answers
        )


def _sections_known(entries: list[Entry]) -> bool:
    return all(
        entry.texts.get("section")
        or "settings" in entry.texts
        or names_a_section(entry.texts["profile"])
        for entry in entries
    )
