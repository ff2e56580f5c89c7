"""The API for other programs.

Like the command line, it reads nothing that a workshop has stored.
"""

import json
from dataclasses import replace
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_GET, require_POST

from cutapp import paths
from cutapp.order.problems import InputError, Problem, excerpt
from cutapp.order.text import decode
from cutapp.render.data import result_data
from cutapp.render.paper.cut_sheet import PAPERS, CutSheet
from cutapp.render.paper.pdf import PdfUnavailable
from cutapp.render.selection import Selection
from cutapp.solver.planning import SAFETY_SECONDS
from cutapp.solver.pool import solve
from cutapp.solver.request import PlanRequest
from cutapp.web.forms import ListField, NameField
from cutapp.web.http import download
from cutapp.web.refusals import errors_as_json

MOST_SECONDS = 10.0
LENGTHS = ("kerf", "waste", "bar", "setup_cost")


class ApiForm(forms.Form):
    text = ListField()
    goal = NameField()
    unit = NameField()
    seed = forms.IntegerField(required=False, max_value=2**63)
    time_limit = forms.FloatField(required=False)
    format = forms.ChoiceField(choices=[("json", "json"), ("pdf", "pdf")], required=False)
    name = NameField()
    paper = forms.ChoiceField(choices=[(paper, paper) for paper in PAPERS], required=False)


def _given(request: HttpRequest) -> dict[str, Any]:
    given: Any
    if request.content_type == "text/plain":
        given = {"text": decode(request.body)[0]}
    elif request.content_type == "application/json":
        try:
            given = json.loads(request.body)
        except (ValueError, RecursionError):
            given = None
    else:
        given = request.POST.dict()
    if not isinstance(given, dict) or any(
        isinstance(value, list | dict | bool) for value in given.values()
    ):
        raise InputError.saying(
            _("Send a JSON object of texts and numbers, or the list as text/plain.")
        )
    given = request.GET.dict() | {key: value for key, value in given.items() if value is not None}
    if unknown := given.keys() - {*ApiForm.base_fields, *LENGTHS}:
        raise InputError.saying(
            _("“%(name)s” is not an option.") % {"name": excerpt(ascii(min(unknown))[1:-1])}
        )
    return dict(given)


@csrf_exempt
@require_POST
def plan(request: HttpRequest) -> HttpResponse:
    try:
        form = ApiForm(given := _given(request))
        if not form.is_valid():
            raise InputError(
                Problem(0, f"{name}: {errors[0]}") for name, errors in form.errors.items()
            )
        values = form.cleaned_data
        lengths = {key: given[key] for key in LENGTHS if key in given}
        chosen = {
            key: values[key]
            for key in ("goal", "unit", "seed", "time_limit")
            if values[key] not in (None, "")
        }
        order, options = PlanRequest(values["text"], **chosen, **lengths).with_pasted_cells().read()
    except InputError as error:
        return errors_as_json(error.problems, 400)
    most = min(MOST_SECONDS, SAFETY_SECONDS / len(order.groups))
    if options.time_limit and options.time_limit > most:
        capped = Problem(
            0,
            _("The time limit was lowered to %(seconds)g seconds for each profile.")
            % {"seconds": most},
        )
        order = replace(order, warnings=(*order.warnings, capped))
        options = replace(options, time_limit=most)
    result = solve(order, options)
    preferred = request.get_preferred_type(["application/json", "application/pdf"])
    if (values["format"] or ("pdf" if preferred == "application/pdf" else "json")) == "json":
        return JsonResponse(result_data(result))
    sheet = CutSheet(Selection(result), values["name"], timezone.localdate(), values["paper"])
    try:
        return download(sheet.served_pdf(), "application/pdf", sheet.name, "pdf")
    except PdfUnavailable as error:
        return errors_as_json([Problem(0, str(error))], 501)


@require_GET
def description(request: HttpRequest) -> HttpResponse:
    return HttpResponse((paths.ASSETS / "static" / "openapi.json").read_bytes(), "application/json")
