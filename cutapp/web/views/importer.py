"""Importing a table: upload or paste, and a preview to correct.

The file travels with the preview's form, so nothing is stored until a list is planned.
"""

import base64
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from cutapp.cutlist.tables import convert
from cutapp.order import limits
from cutapp.order.lengths import UNITS
from cutapp.order.problems import InputError
from cutapp.web import forms
from cutapp.web.http import UNPROCESSABLE, Request
from cutapp.web.preview.grid import Grid
from cutapp.web.preview.outcome import Preview
from cutapp.workshop.controls import Controls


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
        return bool(convert.pasted(text))
    except InputError:
        return True


def uploaded(request: Request) -> tuple[bytes, str]:
    file = request.FILES.get("file")
    return (file.read(limits.FILE_BYTES + 1), file.name or "") if file else (b"", "")


def carried(request: Request) -> tuple[bytes, str, Controls]:
    """The file, its name and the planner's controls, as the preview's form sent them back."""
    name = request.POST.get("filename", "")
    try:
        data = base64.b64decode(request.POST.get("data", ""))
        return data, name, forms.PlanForm(request.POST).controls()
    except ValueError:
        return b"", name, forms.recall(request)


@require_http_methods(["GET", "POST"])
def screen(request: Request) -> HttpResponse:
    if request.method == "GET":
        return render(request, "import/page.html")
    if "file" in request.FILES:
        return preview(request, *uploaded(request), forms.recall(request))
    return preview(request, *carried(request))


def preview(request: Request, data: bytes, name: str, controls: Controls) -> HttpResponse:
    base = "fragment.html" if request.htmx else "import/page.html"
    context: dict[str, Any] = {"base": base, "controls": controls, "units": UNITS}
    try:
        source = convert.open_file(data, name)
    except InputError as error:
        context["refused"] = error.problems
        return render(request, "import/preview.html", context, status=UNPROCESSABLE)
    context |= {"text": source.text, "warnings": source.warnings}
    if source.tables:
        shown = Preview(request.workshop, source.tables, request.POST.dict(), controls)
        context |= {
            "data": base64.b64encode(data).decode(),
            "filename": name,
            "preview": shown,
            "choices": shown.choices,
            "grid": Grid(shown),
            "text": shown.text,
        }
    return render(request, "import/preview.html", context)
