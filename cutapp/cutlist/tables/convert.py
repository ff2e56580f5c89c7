"""From a file to list text."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.fittings import fitting_line
from cutapp.cutlist.plain.stocks import names_a_sheet
from cutapp.cutlist.tables import files, materials, roles, shapes, workbooks
from cutapp.cutlist.tables.cells import size
from cutapp.cutlist.tables.columns import find_header, heading_row
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.pdf.reader import is_pdf, read_pdf
from cutapp.cutlist.tables.reading import Entry, Layout, Reading, Skipped, at_row
from cutapp.cutlist.tables.rows import RowReader
from cutapp.cutlist.tables.supply import supply_of
from cutapp.cutlist.tables.suspects import heading_name
from cutapp.i18n import gettext as _
from cutapp.order import limits
from cutapp.order.lengths import MM, figure
from cutapp.order.model import Defaults, material_key
from cutapp.order.names import as_name
from cutapp.order.problems import InputError, Problem, excerpt
from cutapp.order.text import decode

TABLE_SUFFIXES = (".csv", ".tsv")
WIDEST_BAR = 200 * MM


@dataclass
class Source:
    """A file holds either list text or tables."""

    text: str = ""
    tables: list[Table] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def open_file(data: bytes, name: str) -> Source:
    files.check_size(data)
    if workbooks.is_workbook(data):
        return Source(tables=shaped(workbooks.read_workbook(data)) or [Table("", [])])
    if is_pdf(data) or name.lower().endswith(".pdf"):
        tables, doubts = read_pdf(data)
        return Source(tables=shaped(tables), warnings=doubts)
    text, warnings = decode(data)
    table = files.read_text(text, certain=name.lower().endswith(TABLE_SUFFIXES))
    return Source("" if table else text, shaped([table] if table else []), warnings)


def pasted(text: str) -> list[Table]:
    """The table in a list's place, if cells were pasted. Raises InputError if it is broken."""
    fits = len(text) <= limits.TEXT_BYTES
    return shaped([table]) if fits and (table := files.read_text(text, certain=False)) else []


def shaped(tables: Sequence[Table]) -> list[Table]:
    """Each in the usual shape, after one that joins them all, if they are parts of one list."""
    tables = [replace(table, rows=shapes.usual_shape(table.rows)) for table in tables]
    rows = shapes.all_sheets([(table.name, table.rows) for table in tables])
    hidden = any(table.hidden_rows or table.hidden_columns for table in tables)
    return [Table(_("All sheets"), rows, joined=True), *tables] if rows and not hidden else tables


def guess_layout(table: Table) -> tuple[Layout, list[str]]:
    """The layout that the headings and the values suggest, and any reasons to refuse it."""
    header = heading_row(table.rows)
    found, rivals = roles.assign(roles.columns_of(table.rows, header))
    heading = table.rows[header] if header >= 0 else []
    message = _("Both “%(one)s” and “%(other)s” could be the column to read. Rename or remove one.")
    names = [[heading_name(heading, at) for at in pair] for pair in rivals]
    return Layout(header, found), [message % {"one": one, "other": other} for one, other in names]


def with_pieces(tables: Sequence[Table]) -> list[Table]:
    headed = ((table, find_header(table.rows)) for table in tables)
    found = [
        table
        for table, header in headed
        if header and any(size(c) for row in table.rows[header.row + 1 :] for c in row)
    ]
    return found[:1] if found and found[0].joined else found


def read_alone(
    tables: Sequence[Table], unit: str | None, mark: str = "", sheet: str | None = None
) -> Reading:
    """Read a file with nobody to ask. Raises InputError where it would have to guess."""
    named = [table for table in tables if table.name == sheet]
    likely = named if sheet else with_pieces(tables) or tables[:1]
    if len(likely) != 1:
        names = ", ".join(f"“{table.name}”" for table in likely or tables)
        message = _("Say which sheet of the workbook to read: %(names)s.")
        raise InputError.saying(message % {"names": names})
    layout, refusals = guess_layout(likely[0])
    reading = RowReader(likely[0], replace(layout, unit=unit, mark=mark)).read()
    if refusals := refusals + reading.refusals:
        unread = [] if reading.entries else [problem.message for problem in reading.problems()]
        raise InputError(Problem(0, message) for message in refusals + unread)
    return reading


def list_text(
    reading: Reading,
    stock: str = "",
    is_sheet: Callable[[str, str], bool] = lambda *_material: False,
    defaults: Defaults | None = None,
) -> tuple[str, list[int]]:
    """The list, and for each of its lines the row that it came from.

    `stock` serves profiles with none. Failing that, `is_sheet` says whether a profile and colour is
    a sheet, and `defaults` have the stock that the table's prices are for.
    """
    materials.fill_down(reading)
    materials.spell_colours_alike(reading)
    blocks: dict[tuple[str, str], list[Entry]] = {}
    for name, entry in zip(materials.full_names(reading), reading.entries, strict=True):
        named = entry._replace(texts=entry.texts | {"profile": name})
        blocks.setdefault(material_key(name, entry.texts.get("color", "")), []).append(named)
    unit = reading.unit
    lines = [(0, writer.setting("unit", unit))]
    for row, fitting in sorted(reading.fittings.items()):
        if as_name(fitting.name.replace("@", " ")):
            lines.append((row, fitting_line(fitting, unit)))
    kept: list[Entry] = []
    widest = 0
    for entries in blocks.values():
        texts = entries[0].texts
        size = next((entry.texts["stock"] for entry in entries if entry.texts.get("stock")), stock)
        if names_a_sheet(size) if size else is_sheet(texts["profile"], texts.get("color", "")):
            parts = [_with_widths(entries, reading)]
        else:
            widest = max(widest, *(entry.piece.width for entry in entries))
            parts = _as_bars(entries)
        for part in filter(None, parts):
            lines += [(0, ""), *_block(part, reading, unit, stock, defaults or Defaults())]
            kept += part
    reading.entries = sorted(kept, key=lambda entry: entry.row)
    _tell_of_widths(reading, widest)
    return "\n".join(line for _row, line in lines) + "\n", [row for row, _line in lines]


def _with_widths(entries: list[Entry], reading: Reading) -> list[Entry]:
    """The pieces of a sheet whose width could be read. The others are left out."""
    if not any("width" in entry.texts for entry in entries):
        return entries
    for entry in entries:
        if not entry.piece.width:
            cells = (entry.texts.get(role) for role in ("label", "quantity", "length", "width"))
            shown = excerpt(" · ".join(filter(None, cells)))
            reason = _("It has no width that can be read.")
            reading.skipped.append(Skipped(entry.row, reason, shown, "width"))
    return [entry for entry in entries if entry.piece.width]


def _as_bars(entries: list[Entry]) -> list[list[Entry]]:
    """A bar has one width, so each width is a material of its own."""
    several = len({entry.piece.width for entry in entries}) > 1
    by_width: dict[int, list[Entry]] = {}
    for entry in entries:
        width = entry.piece.width
        if several and width:
            name = f"{entry.texts['profile']} ({figure(width, entry.unit)} {entry.unit})"
            entry.texts["profile"] = name.strip()
        bar = entry._replace(piece=replace(entry.piece, width=0, grain=False))
        by_width.setdefault(width, []).append(bar)
    return list(by_width.values())


def _tell_of_widths(reading: Reading, widest: int) -> None:
    message = _(
        "These pieces have widths, but were planned as bars, each width by itself. "
        "To cut sheets, give their size as the stock, like 2440x1220mm."
    )
    if widest > WIDEST_BAR:
        reading.ask("widths", message, bars=_("They are bars"))
    elif widest:
        reading.note(message)


def _block(
    entries: list[Entry], reading: Reading, usual: str, stock: str, defaults: Defaults
) -> list[tuple[int, str]]:
    """One material's lines. It is written in the `usual` unit, unless its pieces share another."""
    units = {entry.unit for entry in entries}
    unit = units.pop() if len(units) == 1 else usual
    sizes, weight = supply_of(entries, reading, stock, defaults, unit)
    first = entries[0]
    size, *others = sizes or [""]
    head = [writer.ref_line(first.texts["profile"], first.texts.get("color", ""), size)]
    head += [writer.setting("unit", unit)] * (unit != usual)
    head += [writer.setting("stock", other) for other in others]
    head += [writer.rule_line("weight", weight, unit)] if weight else []
    lines = [(first.row, line) for line in head]
    for entry in entries:
        settings = map(str.strip, entry.texts.get("settings", "").split("|"))
        lines += [(entry.row, setting) for setting in settings if setting]
    return lines + [(entry.row, writer.piece_line(entry.piece, unit)) for entry in entries]


def by_row(problem: Problem, rows: Sequence[int]) -> Problem:
    """A problem of the written list, pointing at the table's row in place of the list's line."""
    row = rows[problem.line - 1] if 0 < problem.line <= len(rows) else 0
    # A mend rewrites a line of the list, which the user of a table never sees.
    return type(problem)(0, at_row(row, problem.message) if row else problem.message)
