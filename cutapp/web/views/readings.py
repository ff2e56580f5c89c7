"""How a list is read, while it is typed and once it is sent. Nothing is planned or stored."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from cutapp.cutlist.readback import read_back
from cutapp.order.problems import InputError
from cutapp.render.checking import Checking, every_line, left_out
from cutapp.render.readings import Readings, readings
from cutapp.web import forms
from cutapp.web.http import Request
from cutapp.web.views.importer import is_table
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs.checking import understood
from cutapp.workshop.jobs.orders import defaults_for
from cutapp.workshop.models import Attempt

# These requests take no turn with the heavy ones, so they must stay light.
MOST_LINES = 1000
MOST_CHARACTERS = 40_000


def readings_of(request: Request, text: str, controls: Controls) -> Readings:
    if not text.strip():
        return Readings()
    if len(text) > MOST_CHARACTERS or text.count("\n") + text.count("\r") > MOST_LINES:
        return Readings(summary=_("This list is too long to be shown back line by line."))
    if is_table(text):
        return Readings(
            summary=_("This looks like a table. It will be opened as one, for you to check.")
        )
    return readings(read_back(text, defaults_for(request.workshop, controls)))


def checking_of(attempt: Attempt) -> Checking | None:
    """Every line of a free list. Of a plain one, only those that were left out."""
    if not attempt.result.to_check:
        return None
    back, of_the_text = understood(attempt)
    if attempt.result.plain:
        return left_out(attempt.text, back) if of_the_text else None
    return every_line(attempt.text, back, mendable=of_the_text)


def checking_of_refused(request: Request, text: str, controls: Controls) -> Checking | None:
    """None unless it is the list's lines that are at fault."""
    back = read_back(text, defaults_for(request.workshop, controls))
    return every_line(text, back) if back.lines and not back.order else None


@require_POST
def as_typed(request: Request) -> HttpResponse:
    text = forms.ListField().to_python(request.POST.get("text"))
    try:
        controls = forms.PlanForm(request.POST).controls()
    except InputError:
        controls = forms.recall(request)
    return render(
        request, "parts/readings.html", {"readings": readings_of(request, text, controls)}
    )
