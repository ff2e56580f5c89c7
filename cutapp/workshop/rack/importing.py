"""Offcuts from a spreadsheet, such as an exported rack or a stocktake."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from django.utils.translation import gettext as _

from cutapp.cutlist.plain.stocks import names_a_sheet
from cutapp.cutlist.tables import cells, convert, materials
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.reading import Reading, at_row, at_rows, column_key
from cutapp.order.names import as_name
from cutapp.order.problems import InputError, Problem, doubts_among, excerpt
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Workshop
from cutapp.workshop.rack import offcuts
from cutapp.workshop.rack.catalogue import WorkshopCatalogue
from cutapp.workshop.rack.offcuts import Intake, ListedOffcut, NewOffcut

MOST_OFFCUTS = 50_000
MOST_FAULTS_SAID = 3
MOST_REMARKS_SAID = 8


def import_file(workshop: Workshop, data: bytes, name: str) -> str:
    """Put a table's offcuts on the rack, and say what was done.

    Raises StateRefusal, and adds nothing, if the table cannot be read or leaves a doubt. There is
    no preview in which to ask, and later plans would count on a wrong offcut.
    """
    reading = _read(data, name, WorkshopCatalogue(workshop, rack=False))
    if rows := [entry.row for entry in reading.entries if entry.piece.width]:
        reading.note(_("What has a width is kept as an offcut of a sheet."), *rows)
    intake = offcuts.take_in(workshop, _listed_offcuts(reading))
    return _report(intake, reading.problems())


def _read(data: bytes, name: str, catalogue: WorkshopCatalogue) -> Reading:
    try:
        # The suffix has any text read as a table, and never as a cut list.
        source = convert.open_file(data, f"{name}.csv")
        tables = [_with_sides_apart(table) for table in source.tables]
        reading = convert.read_alone(tables, unit=None)
    except InputError as error:
        raise StateRefusal(_joined(error.problems[:MOST_FAULTS_SAID])) from None

    doubts = [str(doubt) for doubt in doubts_among(source.warnings)]
    doubts += _table_doubts(tables, reading)
    doubts += _width_doubts(reading, catalogue)
    if doubts:
        mend = _(
            "Nothing was added. Correct or remove those rows or columns, and import the file "
            "again. Head the columns Code, Profile, Colour, Quantity, Length and Unit."
        )
        raise StateRefusal(_joined([*doubts[:MOST_FAULTS_SAID], mend]))

    if sum(entry.piece.count for entry in reading.entries) > MOST_OFFCUTS:
        raise StateRefusal(_("Add at most %(most)d offcuts at a time.") % {"most": MOST_OFFCUTS})
    return reading


def _with_sides_apart(table: Table) -> Table:
    """Gives the widths of lengths like 1200x800 a column of their own, if there is none."""
    layout, _refusals = convert.guess_layout(table)
    if "length" not in layout.roles or "width" in layout.roles:
        return table
    column = layout.roles.index("length")
    columns = max(map(len, table.rows))
    rows = [row + [""] * (columns + 1 - len(row)) for row in table.rows]
    for row in rows[layout.header + 1 :]:
        if sides := _sides_in(cells.as_text(row[column])):
            row[column], row[-1] = sides
    if not any(row[-1] for row in rows):
        return table
    rows[layout.header][-1] = _("Width")
    return replace(table, rows=rows)


def _sides_in(text: str) -> tuple[str, str] | None:
    sides = offcuts.TIMES.split(text)
    if len(sides) != 2 or not names_a_sheet(text):
        return None
    length, width = sides
    if not cells.own_unit(length):
        length += cells.own_unit(width) or ""  # in 1200x800mm, the suffix serves both
    return length, width


def _table_doubts(tables: Sequence[Table], reading: Reading) -> list[str]:
    """The reader's questions. One about a whole column is put at the row of its heading."""
    if not reading.questions:
        return []
    table = (convert.with_pieces(tables) or tables)[0]
    layout, _refusals = convert.guess_layout(table)
    about_columns = {column_key(column) for column in range(len(layout.roles))}
    doubts = []
    for question in reading.questions:
        if question.key in about_columns:
            doubts.append(at_row(layout.header + 1, question.message))
        elif question.key != "unit":  # the report says which was taken
            doubts.append(question.message)
    return doubts


def _width_doubts(reading: Reading, catalogue: WorkshopCatalogue) -> list[str]:
    """A width makes an offcut a sheet's, so a flat must have none, and a sheet must have one."""
    saved_stock = cache(catalogue.saved_stock)
    unread = []
    flats = []
    for profile, entry in zip(materials.full_names(reading), reading.entries, strict=True):
        width = entry.piece.width
        # A row with a code was on a rack as it is, whatever its profile has become.
        coded = offcuts.CODE.fullmatch(entry.texts.get("code", ""))
        saved = None if coded else saved_stock(profile, entry.texts.get("color", ""))
        if width and saved and not saved.width:
            flats.append(entry.row)
        elif not width and (entry.texts.get("width", "").strip("0-–") or (saved and saved.width)):
            unread.append(entry.row)
    doubts = []
    if unread:
        doubts.append(at_rows(unread, _("It has no width that can be read.")))
    if flats:
        message = _("This profile is saved as bars. Put a bar's width in its profile's name.")
        doubts.append(at_rows(flats, message))
    return doubts


def _listed_offcuts(reading: Reading) -> list[ListedOffcut]:
    listed = []
    for profile, entry in zip(materials.full_names(reading), reading.entries, strict=True):
        color = entry.texts.get("color", "")
        piece = entry.piece
        offcut = NewOffcut(as_name(profile), as_name(color), piece.length, piece.width)
        code = entry.texts.get("code", "")
        for _each in range(piece.count):
            listed.append(ListedOffcut(offcut, code))
            code = ""  # a code marks one offcut, so the row's others get new ones
    return listed


def _report(intake: Intake, remarks: Sequence[Problem]) -> str:
    sentences: list[str | Problem] = [_("Offcuts added: %(count)d.") % {"count": intake.added}]
    sentences += remarks[:MOST_REMARKS_SAID]
    if intake.known_codes:
        message = _("Left as they are, because their codes are known here: %(codes)s")
        sentences.append(message % {"codes": excerpt(", ".join(intake.known_codes))})
    return _joined(sentences)


def _joined(sentences: Sequence[str | Problem]) -> str:
    return " ".join(str(sentence) for sentence in sentences)
