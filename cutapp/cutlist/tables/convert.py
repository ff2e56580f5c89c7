"""From a file to list text."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from cutapp.cutlist import writer
from cutapp.cutlist.entries import names_a_sheet
from cutapp.cutlist.job import material_key
from cutapp.cutlist.problems import InputError, Problem
from cutapp.cutlist.tables import files
from cutapp.cutlist.tables.columns import find_header, prefer_sections
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.rows import Entry, Layout, Reading, RowReader, at_row
from cutapp.cutlist.text import decode
from cutapp.i18n import gettext as _

TABLE_SUFFIXES = (".csv", ".tsv")


@dataclass
class Source:
    """A file holds either list text or tables."""

    text: str = ""
    tables: list[Table] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def open_file(data: bytes, name: str) -> Source:
    files.check_size(data)
    if files.is_workbook(data):
        return Source(tables=files.read_workbook(data) or [Table("", [])])
    text, warnings = decode(data)
    table = files.read_text(text, certain=name.lower().endswith(TABLE_SUFFIXES))
    return Source(tables=[table], warnings=warnings) if table else Source(text, warnings=warnings)


def guess_layout(table: Table) -> tuple[Layout, list[str]]:
    """The layout that the headings suggest, and any doubts about it."""
    header = find_header(table.rows)
    if not header:
        return Layout(-1, [""] * max(map(len, table.rows), default=0)), []
    message = _("Both “%(one)s” and “%(other)s” could be the column to read. Rename or remove one.")
    prefer_sections(header, table.rows)
    cells = table.rows[header.row]
    doubts = [message % {"one": cells[one], "other": cells[other]} for one, other in header.rivals]
    return Layout(header.row, header.roles), doubts


def with_pieces(tables: Sequence[Table]) -> list[Table]:
    return [table for table in tables if (header := find_header(table.rows)) and len(table.rows) > header.row + 1]


def read_alone(tables: Sequence[Table], unit: str | None, mark: str = "", sheet: str | None = None) -> Reading:
    """Read a file with nobody to ask. Raises InputError where it would have to guess."""
    likely = [table for table in tables if table.name == sheet] if sheet else with_pieces(tables) or tables[:1]
    if len(likely) != 1:
        names = ", ".join(f"“{table.name}”" for table in likely or tables)
        raise InputError.saying(_("Say which sheet of the workbook to read: %(names)s.") % {"names": names})
    layout, doubts = guess_layout(likely[0])
    layout.unit, layout.mark = unit, mark
    reading = RowReader(likely[0], layout).read()
    if doubts := doubts + reading.doubts:
        unread = [] if reading.entries else skipped_rows(reading)[:10]
        raise InputError(Problem(0, doubt) for doubt in doubts + unread)
    return reading


def skipped_rows(reading: Reading) -> list[str]:
    message = _("Left out (%(cells)s). %(reason)s")
    return [at_row(row.row, message % {"cells": row.shown, "reason": row.reason}) for row in reading.skipped]


def list_text(
    reading: Reading, stock: str = "", is_sheet: Callable[[str, str], bool] = lambda *_material: False
) -> tuple[str, list[int]]:
    """The list, and for each of its lines the row that it came from.

    `stock` serves profiles with none. Failing that, `is_sheet` says whether a profile and colour is a sheet.
    """
    blocks: dict[tuple[str, str], list[Entry]] = {}
    _name_profiles(reading)
    for entry in reading.entries:
        blocks.setdefault(material_key(entry.texts["profile"], entry.texts.get("color", "")), []).append(entry)
    unit = reading.unit
    lines = [(0, writer.setting("unit", unit))]
    for entries in blocks.values():
        texts = entries[0].texts
        size = next((entry.texts["stock"] for entry in entries if entry.texts.get("stock")), stock)
        if not (names_a_sheet(size) if size else is_sheet(texts["profile"], texts.get("color", ""))):
            if any(entry.piece.width for entry in entries) and (message := _widths_unused()) not in reading.warnings:
                reading.warnings.append(message)
            entries = [entry._replace(piece=replace(entry.piece, width=0, grain=False)) for entry in entries]
        lines += [(0, ""), *_block(entries, unit, stock)]
    return "\n".join(line for _row, line in lines) + "\n", [row for row, _line in lines]


def _name_profiles(reading: Reading) -> None:
    """Fill merged cells from the row above, and keep apart the metals in which one profile comes."""
    above: dict[str, str] = {}
    metals: dict[str, set[str]] = defaultdict(set)
    for entry in reading.entries:
        texts = entry.texts
        if above.get("profile") and not texts.get("profile") and not texts.get("stock"):
            message = _("It has no profile, so it was given the one above: %(profile)s.") % {
                "profile": above["profile"]
            }
            reading.warnings.append(at_row(entry.row, message))
            texts |= {role: texts.get(role) or above.get(role, "") for role in ("profile", "color", "material")}
        metals[texts.setdefault("profile", "").casefold()].add(texts.get("material", "").casefold())
        above = texts
    for entry in reading.entries:
        if len(metals[entry.texts["profile"].casefold()]) > 1:
            entry.texts["profile"] = f"{entry.texts['profile']} {entry.texts['material']}".strip()


def _widths_unused() -> str:
    return _(
        "The widths were not used: these are planned as bars, which pieces of any width may share. "
        "To cut sheets, give their size as the stock, like 2440x1220mm."
    )


def _block(entries: list[Entry], job_unit: str, stock: str) -> list[tuple[int, str]]:
    first = entries[0]
    unit = first.unit if all(entry.unit == first.unit for entry in entries) else job_unit
    size, *others = {entry.texts["stock"]: None for entry in entries if entry.texts.get("stock")} or [stock]
    lines = [(first.row, writer.ref_line(first.texts["profile"], first.texts.get("color", ""), size))]
    lines += [(first.row, writer.setting("unit", unit))] * (unit != job_unit)
    lines += [(first.row, writer.setting("stock", other)) for other in others]
    for entry in entries:
        lines += [(entry.row, part.strip()) for part in entry.texts.get("settings", "").split("|") if part.strip()]
    return lines + [(entry.row, writer.piece_line(entry.piece, unit)) for entry in entries]


def by_row(problem: Problem, rows: Sequence[int]) -> Problem:
    """A problem of the written list, pointing at the table's row in place of the list's line."""
    row = rows[problem.line - 1] if 0 < problem.line <= len(rows) else 0
    return Problem(0, at_row(row, problem.message) if row else problem.message)
