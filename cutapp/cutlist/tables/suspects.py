"""Questions about what was not used, or was guessed, and might change what is cut."""

import re
from collections.abc import Sequence

from cutapp.cutlist.tables import ends
from cutapp.cutlist.tables.body import Body
from cutapp.cutlist.tables.cells import as_text, own_unit, size
from cutapp.cutlist.tables.columns import (
    ANGLE_ROLES,
    MATERIAL_ROLES,
    Cell,
    cell_at,
    heading_scores,
    split_heading,
)
from cutapp.cutlist.tables.reading import MOST_SAID, at_rows, column_key
from cutapp.cutlist.tables.roles import Column, may_name_material
from cutapp.cutlist.tables.vocabulary import HINTS, is_shaped, mentions, names_a_section, says
from cutapp.i18n import gettext as _
from cutapp.order.model import SQUARE
from cutapp.order.problems import excerpt

_USUAL_ANGLE = re.compile(r"-?(?:0|15|22[.,]5|30|45|60|67[.,]5|90|135)(?:[.,]0+)?")
_DEGREES = re.compile(r"-?[0-9.,]{1,8} ?(?:°|deg|graus).*|(?:45|90|135) ?/ ?-?(?:45|90|135)")
_THICKNESS = re.compile(r"[0-9]{1,2}(?:[.,][0-9]{1,2})? ?mm|[0-9]/[0-9]{1,2}\"?")
_SQUARE = re.compile("0|90°?(?: ?/ ?90°?)?")


def tell_of_all(body: Body) -> None:
    _hidden_cells(body)
    _counting_of_angles(body)
    for column, role in enumerate(body.layout.roles):
        if role == "quantity":
            _unheaded_quantity(body, column)
        elif role in ("", "label", "code") and (suspected := _suspected_role(body, column)):
            _ask_to_use(body, column, suspected)
    _angles_in_notes(body)
    _described_parts(body)


def heading_name(heading: Sequence[Cell], column: int) -> str:
    name = excerpt(as_text(cell_at(heading, column)))
    return name or _("Column %(number)d") % {"number": column + 1}


def _ask(body: Body, column: int, message: str, **answers: str) -> None:
    name = heading_name(body.heading, column)
    body.reading.ask(column_key(column), message % {"name": name}, **answers)


def _hinted_role(heading: Cell) -> str:
    name = split_heading(heading)[0]
    asked = ("quantity", "angles", "grain", "section")
    return next((role for role in asked if HINTS[role].search(name)), "")


def _hidden_cells(body: Body) -> None:
    if rows := body.table.hidden_rows:
        body.reading.note(_("Left out, because hidden in the spreadsheet."), *rows)
    names = [column[body.layout.header] for column in body.table.hidden_columns]
    listed = ", ".join(excerpt(as_text(name)) or "?" for name in names[:MOST_SAID])
    message = _("Hidden columns were left out: %(names)s. To use one, show it in the spreadsheet.")
    shown = {"angles" if role in ANGLE_ROLES else role for role in body.columns}
    if set(map(_hinted_role, names)) - shown - {""}:
        body.reading.ask("hidden", message % {"names": listed}, out=_("Leave out"))
    elif names:
        body.reading.note(message % {"names": listed})


def _counting_of_angles(body: Body) -> None:
    angles = (angle for entry in body.reading.entries for angle in entry.piece.angles)
    if body.counted_from == ends.FROM_SQUARE and set(angles) - {45, 90, 135}:
        body.reading.note(
            _("Square ends are 0 in this table, so its angles count from square: 30 became 60.")
        )
    elif not body.counted_from and "settings" not in body.columns:
        message = _(
            "The angles were read with 90 as a square end. "
            "If square is 0 here, they mean other cuts."
        )
        answers = {ends.FROM_EDGE: _("Square is 90"), ends.FROM_SQUARE: _("Square is 0")}
        body.reading.ask("angles", message, **answers)


def _unheaded_quantity(body: Body, column: int) -> None:
    """It is odd where the headings are in a language in which we know the word for a quantity."""
    known_language = "length" in heading_scores(body.title("length"))
    if known_language and not heading_scores(cell_at(body.heading, column)):
        message = _("The column “%(name)s” was taken to hold the quantities.")
        _ask(body, column, message, quantity=_("Use as quantity"), out=_("Leave out"))


def _suspected_role(body: Body, column: int) -> str:
    """Of a column that is unused, or only a label, if that role would change the plan."""
    title = str(cell_at(body.heading, column))
    values = [as_text(cell_at(body.table.rows[e.row - 1], column)) for e in body.reading.entries]
    filled = list(filter(None, values))
    if not filled or mentions("harmless", title):
        return ""
    role = _role_by_values(filled, body)
    if says("profile_code", title) and not body.names_profiles:
        role = _hinted_role(title) or "section"
    elif says("numbering", title) and role != "quantity":
        return ""
    elif not body.layout.roles[column]:
        role = _hinted_role(title) or role
    elif role != "section" or not any(map(is_shaped, filled)) or _sections_known(body):
        return ""
    return role if role and _would_matter(role, values, body) else ""


def _role_by_values(values: list[str], body: Body) -> str:
    distinct = set(values)
    usual = all(map(_USUAL_ANGLE.fullmatch, distinct))
    telling = any(re.match("-?(?:45|90|22)", text) for text in distinct)
    if (usual and telling) or any(map(_DEGREES.fullmatch, distinct)):
        return "angles"
    mostly_shaped = 2 * sum(map(is_shaped, distinct)) >= len(distinct)
    if mostly_shaped or all(map(_THICKNESS.fullmatch, distinct)):
        return "section"
    ways = [text for text in distinct if not says("free", text)] if "width" in body.columns else []
    if ways and all(says("along", w) or says("across", w) or says("widthwise", w) for w in ways):
        return "grain"
    if "quantity" not in body.columns and Column("", values).may_count:
        return "quantity"
    # A few values that part the rows, where nothing else does.
    return "section" if not body.names_profiles and 1 < len(distinct) < len(values) else ""


def _sections_known(body: Body) -> bool:
    rows = (entry.texts for entry in body.reading.entries)
    needless = "width" in body.columns or "settings" in body.columns
    return needless or all(row.get("section") or names_a_section(row["profile"]) for row in rows)


def _would_matter(role: str, values: list[str], body: Body) -> bool:
    pairs = zip(body.reading.entries, values, strict=True)
    if role == "section":
        found = {(tuple(map(entry.texts.get, MATERIAL_ROLES)), text) for entry, text in pairs}
        return len(found) > len(dict(found))
    if role == "quantity":
        # Inventor's QTY, beside its ITEM QTY, is a total length.
        counts = (
            (e.piece.count, text) for e, text in pairs if text[:1].isalnum() and not own_unit(text)
        )
        return any(not size(text) or count % size(text) for count, text in counts)
    if role == "grain":
        return "width" in body.columns
    return not all(_SQUARE.fullmatch(text) or says("square", text) for text in values)


def _ask_to_use(body: Body, column: int, role: str) -> None:
    if role == "section":
        message = _(
            "The column “%(name)s” may name the section. It was not used to keep materials apart."
        )
        uses = {role: _("Use as section")}
    elif role == "quantity":
        message = _("The column “%(name)s” may hold quantities. It was not used.")
        uses = {role: _("Use as quantity")}
    elif role == "grain":
        message = _("The column “%(name)s” may give the grain. It was not used.")
        uses = {role: _("Use as grain")}
    else:
        message = _("The column “%(name)s” may hold end angles. It was not used.")
        uses = {"start": _("Use as angle 1"), "end": _("Use as angle 2")}
        if body.columns.keys().isdisjoint(ANGLE_ROLES):
            uses[role] = _("Use for both ends")
    kept = {"label": _("It is a label")} if body.layout.roles[column] else {"out": _("Leave out")}
    _ask(body, column, message, **kept, **uses)


def _angles_in_notes(body: Body) -> None:
    """A note such as "mitre both ends" is not read, and its piece would be cut square."""
    columns = [at for at, role in enumerate(body.layout.roles) if role in ("", "label")]
    rows = [
        entry.row
        for entry in body.reading.entries
        if entry.piece.angles == SQUARE
        and any(
            _tells_of_a_slope(str(cell_at(body.table.rows[entry.row - 1], at))) for at in columns
        )
    ]
    if rows and "settings" not in body.columns:
        message = _(
            "A note speaks of angles, but the ends were read as square. "
            "Give the angles a column of their own."
        )
        body.reading.ask("notes", at_rows(rows, message), square=_("Cut them square"))


def _tells_of_a_slope(note: str) -> bool:
    sloped = mentions("sloped", note) or re.search("(?:45|30|60|22.5) ?[°º]", note)
    # Where a cell begins with its angle, the whole column is asked about.
    return bool(sloped) and not _DEGREES.fullmatch(note)


def _described_parts(body: Body) -> None:
    """“Post” and “top rail” were kept on bars of their own, but may be of one profile."""
    names = {entry.texts["profile"].casefold() for entry in body.reading.entries}
    described = says("description", split_heading(body.title("profile"))[0])
    if described and len(names) > 1 and not any(map(may_name_material, names)):
        message = _(
            "Each name under “%(name)s” was taken as a profile, with bars of its own. "
            "Or do they name the pieces?"
        )
        column = body.columns["profile"][0]
        _ask(body, column, message, profile=_("They are profiles"), label=_("They are labels"))
