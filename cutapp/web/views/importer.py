"""Importing a table: upload or paste, a preview to correct, and then ordinary list text.

The file travels with the preview's form, so nothing is stored until a list is planned.
"""

import base64
import binascii
from collections.abc import Mapping
from typing import Any, NamedTuple

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from cutapp.cutlist.tables import convert, files
from cutapp.cutlist.tables.body import Body
from cutapp.cutlist.tables.cells import as_text
from cutapp.cutlist.tables.columns import JOINED_ROLES, ROLES
from cutapp.cutlist.tables.files import Table
from cutapp.cutlist.tables.reading import Layout, Reading, column_key
from cutapp.cutlist.tables.rows import RowReader
from cutapp.cutlist.tables.suspects import heading_name
from cutapp.order import limits
from cutapp.order.lengths import UNITS
from cutapp.order.problems import InputError, excerpt
from cutapp.order.text import tidy
from cutapp.web import forms
from cutapp.web.http import UNPROCESSABLE, Request, integer_in
from cutapp.web.shapes import shapes_of
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs.orders import catalogue_of
from cutapp.workshop.rack.catalogue import WorkshopCatalogue

MOST_MENDABLE = 100


class Mendable(NamedTuple):
    """A row that was left out, with a box for each cell that might bring it in: its name, title and
    value.
    """

    row: int
    shown: str
    reason: str
    doubted: bool
    boxes: list[tuple[str, str, str]]


def role_names() -> dict[str, str]:
    return {
        "": _("Not used"),
        "quantity": _("Quantity"),
        "length": _("Length"),
        "width": _("Width"),
        "profile": _("Profile"),
        "section": _("Section"),
        "thickness": _("Thickness"),
        "grade": _("Grade"),
        "material": _("Material"),
        "color": _("Colour"),
        "label": _("Label"),
        "unit": _("Unit"),
        "start": _("Angle 1"),
        "end": _("Angle 2"),
        "angles": _("Both angles"),
        "most": _("Up to"),
        "enabled": _("Switched on"),
        "grain": _("Grain"),
        "rotate": _("May be rotated"),
        "stock": _("Bar or sheet"),
        "weight": _("Weight"),
        "price": _("Price"),
        "price_each": _("Item price"),
        "settings": _("List settings"),
    }


def is_table(text: str) -> bool:
    """Whether cells were pasted: they have headings, or three columns and more with a word in the
    first.
    """
    lines = [line for line in text[:100_000].split("\n") if line.strip()]
    if (
        lines
        and all(line.count("\t") > 1 for line in lines)
        and all(line.lstrip()[0].isalpha() for line in lines)
    ):
        return not any(":" in line for line in lines)
    try:
        return len(text) <= limits.TEXT_BYTES and files.read_text(text, certain=False) is not None
    except InputError:
        return True


def uploaded(request: Request) -> tuple[bytes, str]:
    file = request.FILES.get("file")
    return (file.read(limits.FILE_BYTES + 1), file.name or "") if file else (b"", "")


@require_http_methods(["GET", "POST"])
def screen(request: Request) -> HttpResponse:
    if request.method == "GET":
        return render(request, "import/page.html")
    if "file" in request.FILES:
        return preview(request, *uploaded(request), forms.recall(request))
    try:
        data = base64.b64decode(request.POST.get("data", ""))
        controls = forms.PlanForm(request.POST).controls()
    except (binascii.Error, ValueError):
        data = b""
        controls = forms.recall(request)
    return preview(request, data, request.POST.get("filename", ""), controls)


def _layout(table: Table, asked: Mapping[str, Any], same_sheet: bool) -> tuple[Layout, list[str]]:
    """The user's choices, or for a sheet not seen before, what its headings suggest."""
    layout, refusals = convert.guess_layout(table)
    layout.mark = asked.get("mark", "") if asked.get("mark") in (".", ",") else ""
    if not same_sheet:
        return layout, refusals
    answers = {
        key.removeprefix("answer-"): asked[key] for key in asked if key.startswith("answer-")
    }
    for at, guessed in enumerate(list(layout.roles)):
        role = asked.get(f"role-{at}", "")
        layout.roles[at] = role if role in ROLES else ""
        if guessed and not role:
            answers[column_key(at)] = "out"
    question, _colon, answer = asked.get("answer", "").partition(":")
    if answer:
        answers[question] = answer
    for at in range(len(layout.roles)):
        if question == column_key(at) and answer in ROLES:
            _give_role(layout.roles, at, answer, answers)
    layout.answers = answers
    boxes = (key.partition("-") for key in asked)
    layout.mended = {
        (integer_in({"row": row}, "row"), role): tidy(asked[f"{role}-{row}"])
        for role, dash, row in boxes
        if dash and role in ROLES
    }
    return layout, []


def _give_role(roles: list[str], column: int, role: str, answers: dict[str, str]) -> None:
    if role in roles and role not in JOINED_ROLES:
        answers[column_key(roles.index(role))] = "out"
        roles[roles.index(role)] = ""
    roles[column] = role


def _mendable(reading: Reading, layout: Layout) -> list[Mendable]:
    names = role_names()
    rows = []
    for row in sorted(reading.skipped, key=lambda row: (not row.fault, row.row))[:MOST_MENDABLE]:
        typed = [role for role in names if layout.mended.get((row.row, role))]
        roles = dict.fromkeys(filter(None, ["quantity", "length", *typed, row.fault]))
        boxes = [
            (f"{role}-{row.row}", names[role], layout.mended.get((row.row, role), ""))
            for role in roles
        ]
        rows.append(Mendable(row.row, row.shown, row.reason, bool(row.fault), boxes))
    return rows


def preview(request: Request, data: bytes, name: str, controls: Controls) -> HttpResponse:
    base = "fragment.html" if request.htmx else "import/page.html"
    asked = request.POST
    context: dict[str, Any] = {"base": base, "controls": controls, "units": UNITS}
    try:
        source = convert.open_file(data, name)
    except InputError as error:
        return render(
            request,
            "import/preview.html",
            context | {"refused": error.problems},
            status=UNPROCESSABLE,
        )
    context |= {"text": source.text, "warnings": source.warnings}
    if tables := source.tables:
        likely = convert.with_pieces(tables)
        sheet = min(
            integer_in(asked, "sheet", tables.index((likely or tables)[0])), len(tables) - 1
        )
        layout, refusals = _layout(tables[sheet], asked, integer_in(asked, "shown") == sheet)
        layout.unit = asked["table_unit"] if asked.get("table_unit") in UNITS else controls.unit
        reader = RowReader(tables[sheet], layout)
        reading = reader.read()
        text = convert.list_text(
            reading,
            tidy(asked.get("stock", "")),
            WorkshopCatalogue(request.workshop, rack=False).is_sheet,
            catalogue_of(request.workshop, controls),
        )[0]
        read_rows = {entry.row for entry in reading.entries}
        others = [
            _("Other sheets of this workbook hold lists too. Only the one chosen is read.")
        ] * (len(likely) > 1)
        context |= {
            "data": base64.b64encode(data).decode(),
            "filename": name,
            "sheets": [table.name for table in tables],
            "sheet": sheet,
            "layout": layout,
            "columns": [(role, *_sample(reader.body, at)) for at, role in enumerate(layout.roles)],
            "roles": role_names(),
            "reading": reading,
            "mendable": _mendable(reading, layout),
            "questions": [
                question for question in reading.questions if question.key not in layout.answers
            ],
            "answers": list(layout.answers.items()),
            "shapes": shapes_of(reading.entries),
            "mended": [
                (f"{role}-{row}", value)
                for (row, role), value in layout.mended.items()
                if row in read_rows
            ],
            "pieces": sum(entry.piece.count for entry in reading.entries),
            "refusals": refusals + reading.refusals,
            "warnings": [*source.warnings, *others, *reading.remarks],
            "text": text,
        }
    return render(request, "import/preview.html", context)


def _sample(body: Body, column: int) -> tuple[str, str]:
    cells = [as_text(row[column]) for _number, row in body.rows[:3] if column < len(row)]
    return heading_name(body.heading, column), excerpt(" · ".join(filter(None, cells)))
