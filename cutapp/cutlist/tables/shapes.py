"""Brings a table of another shape into the usual one: headings, and then a piece on each row."""

import re
from collections.abc import Sequence
from itertools import groupby, zip_longest

from cutapp.cutlist.plain import writer
from cutapp.cutlist.tables.cells import as_text, size
from cutapp.cutlist.tables.columns import FEET, Cell, find_header, heading_row, table_unit
from cutapp.cutlist.tables.unpack import MOST_CELLS
from cutapp.cutlist.tables.vocabulary import is_shaped, says
from cutapp.i18n import gettext as _
from cutapp.order.names import name_key

Rows = list[list[Cell]]

MOST_ROWS_ON_ITS_SIDE = 12
_LENGTH_IN_A_NAME = re.compile(
    r"(?:[,(]? ?\b(?:l|lg|len|comp|c) ?[=:/] ?| [-–x@] | (?=[0-9.,]+ ?(?:cm|m)\b|[0-9]{3,} ?mm))"
    r"(?P<length>[0-9][0-9.,/'\" -]*(?:mm|cm|m|in|ft)?)(?: lg| long)?\)?$",
    re.IGNORECASE,
)


def usual_shape(rows: Rows) -> Rows:
    rows = _upright(rows)
    header = heading_row(rows)
    if header < 0:
        return rows
    width = len(rows[header])
    if width * len(rows) >= MOST_CELLS:
        return rows
    rows = [row + [""] * (width - len(row)) for row in rows]
    _take_units_row(rows, header)
    _join_feet_and_inches(rows, header)
    _part_lengths_from_names(rows, header)
    return _stacked(rows, header)


def _upright(rows: Rows) -> Rows:
    """A table on its side has its headings down the first column."""
    filled = [row for row in rows[: 2 * MOST_ROWS_ON_ITS_SIDE] if sum(c != "" for c in row) > 1]
    if not 1 < len(filled) <= MOST_ROWS_ON_ITS_SIDE:
        return rows
    turned = [list(row) for row in zip_longest(*filled, fillvalue="")]
    across, down = find_header(rows), find_header(turned[:1])
    if not down or down.named <= (across.named if across else 1):
        return rows
    lengths = filled[down.roles.index("length")][1:]
    return turned if all(size(cell) for cell in lengths if cell) else rows


def _take_units_row(rows: Rows, header: int) -> None:
    below = rows[header + 1] if header + 1 < len(rows) else []
    units = [str(cell).strip("()[]") for cell in below]
    if any(map(table_unit, units)) and not re.search("[0-9]", "".join(units)):
        for at, (heading, unit) in enumerate(zip(rows[header], units, strict=False)):
            rows[header][at] = f"{heading} ({unit})".strip() if table_unit(unit) else heading
        rows[header + 1] = [""] * len(below)


def _join_feet_and_inches(rows: Rows, header: int) -> None:
    units = [table_unit(re.split("[ (]", str(cell).strip(".)"))[-1]) for cell in rows[header]]
    for at in range(len(units) - 1):
        inches = (size(row[at + 1]) for row in rows[header + 1 :])
        if units[at : at + 2] == [FEET, "in"] and max(inches, default=0) < 12:
            for row in rows[header + 1 :]:
                if size(row[at]) or size(row[at + 1]):
                    feet, rest = (as_text(cell).strip("'\"-") or "0" for cell in row[at : at + 2])
                    row[at : at + 2] = f"{feet}' {rest}\"", ""
            rows[header][at : at + 2] = _("Length"), ""


def _part_lengths_from_names(rows: Rows, header: int) -> None:
    """`Tube 40x40 - 1200mm`, where no column is headed as the length."""
    if find_header(rows):
        return
    body = [row for row in rows[header + 1 :] if any(map(size, row))]
    for at in range(len(rows[header])):
        found = [_LENGTH_IN_A_NAME.search(str(row[at])[:200]) for row in body]
        if 2 * sum(map(bool, found)) > len(body):
            rows[header][at] = _("Description")
            rows[header].append(_("Length"))
            for row, length in zip(body, found, strict=True):
                row.append(length["length"].strip() if length else "")
                row[at] = str(row[at])[: length.start()] if length else row[at]
            return


def _stacked(rows: Rows, header: int) -> Rows:
    """Like tables side by side, put one under another with their titles."""
    heading = [cell for cell in rows[header] if cell != ""]
    starts = [at for at, cell in enumerate(rows[header]) if cell == heading[0]]
    width = len(heading) // len(starts)
    alike = len({tuple(rows[header][at : at + width]) for at in starts}) == 1
    if width < 2 or len(starts) < 2 or not alike:
        return rows
    return [row[at : at + width] for at in starts for row in rows[max(0, header - 1) :]]


def all_sheets(sheets: Sequence[tuple[str, Rows]]) -> Rows:
    """One table of a workbook with a sheet for each section, or one for its stock. Else empty."""
    headed = [(name, rows, header) for name, rows in sheets if (header := find_header(rows))]
    cut = [each for each in headed if not says("rack", each[0])]
    if len(headed) < 2 or len({tuple(rows[header.row]) for _name, rows, header in cut}) != 1:
        return []
    _name, first, header = cut[0]
    by_sheet = "profile" not in header.roles and "section" not in header.roles
    if len(cut) > 1 and not (by_sheet and all(is_shaped(name) for name, *_rest in cut)):
        return []
    width = len(first[header.row])
    joined: Rows = [[*first[header.row], _("Profile") * by_sheet, _("List settings")]]
    for name, rows, own in cut:
        body = (row for row in rows[own.row + 1 :] if any(map(size, row)))
        joined += ([*row[:width], name * (len(cut) > 1), ""] for row in body)
    racks = ((rows, own) for name, rows, own in headed if says("rack", name))
    for rows, own in racks:
        unclear = "color" in header.roles or "profile" not in header.roles
        if unclear or not {"profile", "quantity"} <= set(own.roles):
            return []
        _add_stock(joined, header.roles, rows[own.row + 1 :], own.roles)
    return joined


def _add_stock(joined: Rows, roles: list[str], stock: Rows, stock_roles: list[str]) -> None:
    """As settings of each profile's first row."""
    profile, length, count = map(stock_roles.index, ("profile", "length", "quantity"))
    firsts = {name_key(str(row[roles.index("profile")])): row for row in reversed(joined[1:])}
    filled = sorted((row for row in stock if size(row[length])), key=lambda row: str(row[profile]))
    for name, rows in groupby(filled, lambda row: name_key(str(row[profile]))):
        owned = sorted(rows, key=lambda row: -size(row[length]))
        sizes = "; ".join(f"{as_text(row[count])}*{as_text(row[length])}" for row in owned)
        lines = [writer.setting("offcut", sizes)]
        if size(owned[0][length]) >= 5000:  # a whole bar, of which more can be bought
            lines.append(writer.setting("stock", as_text(owned[0][length])))
        if name in firsts:
            firsts[name][-1] = " | ".join(lines)
