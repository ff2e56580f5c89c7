"""From a table's preview on to the planner."""

from contextlib import suppress

from django.http import HttpResponse
from django.views.decorators.http import require_POST

from cutapp.cutlist.tables import convert
from cutapp.order.problems import InputError
from cutapp.web import forms
from cutapp.web.http import Request
from cutapp.web.preview.outcome import Preview
from cutapp.web.views import importer, planner


@require_POST
def go_on(request: Request) -> HttpResponse:
    """The table is read again, since with no script its choices may just have changed."""
    data, name, controls = importer.carried(request)
    tables = []
    with suppress(InputError):  # the preview says why
        tables = convert.open_file(data, name).tables
    if tables:
        shown = Preview(request.workshop, tables, request.POST.dict(), controls)
        if "as_text" in request.POST:
            return planner.show_list(request, shown.cells_as_text(), controls)
        if shown.ready:
            shown.choices.remember()
            planned = planner.plan_list(request, shown.text, controls)
            return forms.remember(request, planned, controls)
    return importer.preview(request, data, name, controls)
