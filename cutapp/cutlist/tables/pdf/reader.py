"""From the bytes of a PDF to tables of cells."""

import re

from cutapp.cutlist.tables import limited
from cutapp.cutlist.tables.columns import find_header
from cutapp.cutlist.tables.files import Table, as_table
from cutapp.cutlist.tables.pdf import extract
from cutapp.cutlist.tables.pdf.extract import Found, Part
from cutapp.i18n import gettext as _
from cutapp.order.problems import Doubt, InputError, Problem
from cutapp.order.text import fold

SECONDS = 30
_ITEM = re.compile(r"(?:item|pos|position|posicao|find)(?: no?| nr| number)?")
_MATERIAL = re.compile(r"[0-9] ?[x×] ?[0-9]|^(?:profile|perfil|material|section) ?:", re.IGNORECASE)
_CONTINUED = re.compile(r"\W*\bcont(?:inu\w+|'?d)?\W*$", re.IGNORECASE)
_UNITS = {"mm": "mm|mil+imet[a-z]+", "cm": "cm|centimet[a-z]+", "in": "inch(?:es)?|polegadas"}
_SIZES_ARE = r"\b(?:(?:dimensions|dimensoes|sizes|medidas|cotas)(?: are)? (?:in|e[mn])|units)"


def is_pdf(data: bytes) -> bool:
    return data[:1024].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"%PDF-")


def _refusal(fault: limited.Fault) -> str:
    if fault == limited.Fault.LOCKED:
        return _("This PDF has a password. Save a copy without one.")
    if fault == limited.Fault.UNREADABLE:
        return _("This PDF is damaged and cannot be read. Export or download it again.")
    return _(
        "This PDF has over %(pages)d pages, or is too detailed to read in %(seconds)d seconds. "
        "Save only the pages with the cut list."
    ) % {"pages": extract.MOST_PAGES, "seconds": SECONDS}


def _roles(part: Part) -> list[str]:
    header = find_header([part["heading"], *part["rows"]])
    return header.roles if header else []


def _items(part: Part) -> list[int]:
    """The item numbers, if every row has one."""
    for at, name in enumerate(part["heading"]):
        if _ITEM.fullmatch(fold(name)) and all(
            re.fullmatch("[0-9]{1,6}", row[at]) for row in part["rows"]
        ):
            return [int(row[at]) for row in part["rows"]]
    return []


def _starts_again(table: Part, part: Part) -> bool:
    """The same rows or item numbers again are a copy or another list, and are not added up."""
    return table["rows"] == part["rows"] or bool(set(_items(table)) & set(_items(part)))


def _joined(parts: list[Part]) -> list[Part]:
    tables: list[Part] = []
    for part in parts:
        caption = _CONTINUED.sub("", part["caption"])
        if _MATERIAL.search(caption) and "profile" not in _roles(part):
            name = caption.rpartition(":")[2].strip()
            part["rows"].insert(0, [name] + [""] * (len(part["heading"]) - 1))
        alike = [table for table in tables if table["heading"] == part["heading"]]
        if alike and not _starts_again(alike[-1], part):
            alike[-1]["rows"] += part["rows"]
        else:
            tables.append(part)
    for table in tables:
        if (items := _items(table)) and len(set(items)) == len(items):
            table["rows"] = [row for _item, row in sorted(zip(items, table["rows"], strict=True))]
    return tables


def _name_unit(table: Part, text: str) -> None:
    """A note such as "dimensions are in inches" goes into the heading of bare lengths."""
    said = [
        unit
        for unit, names in _UNITS.items()
        if re.search(rf"{_SIZES_ARE}(?: unless(?: otherwise)? [a-z]+)? (?:{names})\b", text)
    ]
    roles = _roles(table)
    if len(said) != 1 or "length" not in roles or "unit" in roles:
        return
    at = roles.index("length")
    bare = not any(re.search(r"[0-9] ?[^0-9.,/ -]|^[(\[]", row[at]) for row in table["rows"])
    if bare and re.fullmatch(r"(?:cut )?[^\W_]+\.?", table["heading"][at], re.IGNORECASE):
        table["heading"][at] += f" ({said[0]})"


def read_pdf(data: bytes) -> tuple[list[Table], list[Problem]]:
    """The tables, each named by the page that it starts on, and any doubt of the file."""
    try:
        found: Found = limited.run(extract.__name__, data, SECONDS)
    except limited.Failed as failed:
        raise InputError.saying(_refusal(failed.fault)) from None
    if not found["text"]:
        raise InputError.saying(
            _(
                "This PDF has no text to read: it is a scan or a picture. A phone's camera can "
                "copy the text, to paste into the cut list."
            )
        )
    joined = _joined(found["parts"])
    # Where no headings are known, the preview can still be told the columns.
    lists = [each for each in joined if _roles(each)] or [
        each for each in joined if len(each["rows"]) > 1
    ]
    if not lists:
        raise InputError.saying(
            _(
                "No table was found in this PDF. Copy the list's text, from the PDF or with a "
                "phone's camera, and paste it into the cut list."
            )
        )
    tables = []
    text = fold(found["text"])
    for at, part in enumerate(lists):
        _name_unit(part, text)
        earlier = sum(other["page"] == part["page"] for other in lists[:at])
        name = f"p{part['page']}" + f"-{earlier + 1}" * bool(earlier)
        tables.append(as_table(name, [[*row] for row in (part["heading"], *part["rows"])]))
    message = _("Page %(page)d of the PDF has no text, so any list on it was not read.")
    return tables, [Doubt(0, message % {"page": page}) for page in found["pictures"]]
