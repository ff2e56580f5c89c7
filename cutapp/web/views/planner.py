"""The first screen: a list goes in, and plans come out."""

from functools import partial
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET, require_http_methods, require_POST
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import replace_url

from cutapp.cutlist.lengths import UNITS
from cutapp.cutlist.problems import InputError, excerpt
from cutapp.render.choices import Choices
from cutapp.render.view import Chosen
from cutapp.solver.front import solve
from cutapp.web import forms
from cutapp.web.http import UNPROCESSABLE, Request
from cutapp.web.views.paper import cut_sheet
from cutapp.workshop import plans
from cutapp.workshop.models import Attempt


@vary_on_headers("HX-Request")
def _page(request: Request, context: dict[str, Any], status: int = 200) -> HttpResponse:
    base = "fragment.html" if request.htmx else "planner/page.html"
    return render(request, "planner/result.html", context | {"base": base, "units": UNITS}, status=status)


@require_http_methods(["GET", "HEAD", "POST"])
def planner(request: Request) -> HttpResponse:
    if request.method != "POST":
        return _page(request, {"text": forms.example(), "controls": forms.recall(request), "fresh": True})
    form = forms.PlanForm(request.POST)
    text = form.fields["text"].to_python(request.POST.get("text")) or ""
    try:
        controls = form.controls()
        result = solve(*forms.order_from(text, controls).read())
    except InputError as error:
        lines = ["", *text.replace("\r", "\n").split("\n")]
        errors = [(problem, excerpt(lines[problem.line])) for problem in error.problems]
        typed = forms.FIRST_VISIT | request.POST.dict()
        return _page(request, {"text": text, "controls": typed, "errors": errors}, UNPROCESSABLE)
    attempt = plans.record_attempt(request.workshop, text, controls, result)
    response = _show(request, attempt, Chosen(result)) if request.htmx else redirect(f"{_address(attempt)}#result")
    return forms.remember(request, response, controls)


def _address(attempt: Attempt, picks: tuple[int, ...] = ()) -> str:
    return reverse("result", args=[attempt.pk], query={"pick": _written(picks)} if any(picks) else None)


def _written(picks: tuple[int, ...]) -> str:
    return ".".join(map(str, picks))


def _find(request: Request, pk: UUID) -> tuple[Attempt, Chosen]:
    attempt = get_object_or_404(request.workshop.attempts, pk=pk)
    try:
        picks = [abs(int(pick)) for pick in request.GET.get("pick", "").split(".") if pick]
        return attempt, Chosen(attempt.result, picks)
    except (ValueError, IndexError):
        raise Http404 from None


def _show(request: Request, attempt: Attempt, chosen: Chosen) -> HttpResponse:
    def link(index: int, pick: int) -> str:
        picks = (*chosen.picks[:index], pick, *chosen.picks[index + 1 :])
        return f"{_address(attempt, picks)}#profile-{index}"

    context = {
        "text": attempt.text,
        "controls": attempt.controls,
        "attempt": attempt,
        "chosen": chosen,
        "pick": _written(chosen.picks),
        "sections": [(view, Choices(view, partial(link, view.index))) for view in chosen.groups],
    }
    return replace_url(_page(request, context), _address(attempt, chosen.picks))


@require_GET
def result(request: Request, pk: UUID) -> HttpResponse:
    return _show(request, *_find(request, pk))


@require_GET
def result_sheet(request: Request, pk: UUID, as_pdf: bool) -> HttpResponse:
    attempt, chosen = _find(request, pk)
    return cut_sheet(request, chosen, forms.typed_name(request.GET), attempt.created, as_pdf)


@require_POST
def save(request: Request, pk: UUID) -> HttpResponse:
    attempt, chosen = _find(request, pk)
    plan = plans.save_plan(attempt, chosen.picks, forms.typed_name(request.POST))
    return render(request, "planner/saved.html", {"plan": plan}) if request.htmx else redirect("plan", plan.pk)
