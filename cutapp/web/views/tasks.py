"""Long work: starting a sweep or a longer search, following it, and opening what it found."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.safestring import SafeString
from django.views.decorators.http import require_GET, require_POST
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import HttpResponseClientRedirect

from cutapp.cutlist.editing import with_bar, with_sets
from cutapp.cutlist.questions import KINDS
from cutapp.order.problems import InputError, to_check_among
from cutapp.order.text import tidy
from cutapp.render.selection import Selection
from cutapp.render.sweep import answers
from cutapp.solver.sweep import prepare
from cutapp.web.http import UNPROCESSABLE, Request, integer_in
from cutapp.web.views.planner import plan_list
from cutapp.workshop import document
from cutapp.workshop.background import queue as background
from cutapp.workshop.background import sweeps
from cutapp.workshop.jobs.orders import catalogue_of, kept_request
from cutapp.workshop.models import Task

MOST_PATTERNS_SHOWN = 60


@require_POST
def sweep(request: Request, pk: UUID) -> HttpResponse:
    attempt = get_object_or_404(request.workshop.attempts, pk=pk)
    kind = request.POST.get("kind", "")
    asked = tidy(request.POST.get("question", ""))[:2000]
    if kind not in KINDS:
        raise Http404
    kept = kept_request(request.workshop, attempt.text, attempt.controls)
    text = kept.text if kept else attempt.text
    controls = replace(attempt.controls, unchecked=kept.unchecked) if kept else attempt.controls
    base = catalogue_of(request.workshop, controls, leave_out=not kept)
    try:
        prepared = prepare(controls.request(text), kind, asked, base)
    except InputError as error:
        context = {"attempt": attempt, "kind": kind, "question": asked, "problems": error.problems}
        return render(request, "tasks/mend.html", context, status=UNPROCESSABLE)
    given = sweeps.dump(prepared, asked)
    name = Selection(attempt.result).title()
    return redirect(
        "task",
        background.start(request.workshop, "sweep", text, controls, name=name, given=given).pk,
    )


@require_POST
def longer(request: Request, pk: UUID) -> HttpResponse:
    attempt = get_object_or_404(request.workshop.attempts, pk=pk)
    more = {"name": Selection(attempt.result).title(), "given": attempt.document}
    return redirect(
        "task",
        background.start(request.workshop, "longer", attempt.text, attempt.controls, **more).pk,
    )


def _so_far(task: Task) -> dict[str, Any]:
    if task.kind == "sweep":
        found = []
        swept = sweeps.load(task.given, task.so_far)
        for answer in answers(swept):
            link = reverse("task-open", args=[task.pk], query={"group": answer.index, "value": ""})
            found.append(
                (
                    answer,
                    link,
                    SafeString(answer.chart(330, link)),
                    SafeString(answer.chart(740, link)),
                )
            )
        return {"answers": found, "to_check": to_check_among(swept.order.warnings)}
    if not task.so_far:
        return {}
    chosen = Selection(document.load(task.so_far))
    return {"chosen": chosen, "drawn": chosen.patterns <= MOST_PATTERNS_SHOWN}


@require_GET
@vary_on_headers("HX-Request")
def follow(request: Request, pk: UUID) -> HttpResponse:
    background.revive()
    task = get_object_or_404(request.workshop.tasks, pk=pk)
    if task.attempt_id:
        address = reverse("result", args=[task.attempt_id]) + "#result"
        return HttpResponseClientRedirect(address) if request.htmx else redirect(address)
    context = {"base": "fragment.html" if request.htmx else "tasks/page.html", "task": task}
    return render(
        request,
        "tasks/progress.html",
        context | {"active": task.state in background.ACTIVE} | _so_far(task),
    )


@require_POST
def stop(request: Request, pk: UUID) -> HttpResponse:
    background.stop(get_object_or_404(request.workshop.tasks, pk=pk))
    return redirect("task", pk)


@require_POST
def again(request: Request, pk: UUID) -> HttpResponse:
    old = get_object_or_404(request.workshop.tasks, pk=pk)
    return redirect(
        "task",
        background.start(
            request.workshop, old.kind, old.text, old.controls, name=old.name, given=old.given
        ).pk,
    )


@require_GET
def open_point(request: Request, pk: UUID) -> HttpResponse:
    """The planner, with the list changed to one value of a sweep."""
    task = get_object_or_404(request.workshop.tasks, pk=pk, kind="sweep")
    swept = sweeps.load(task.given, None)
    value = request.GET.get("value")
    if not (group := dict(enumerate(swept.order.groups)).get(integer_in(request.GET, "group"))):
        raise Http404
    texts = (
        *(
            with_bar(task.text, group, bar, task.controls.unit)
            for bar in swept.bars_for(group)
            if str(bar.length) == value
        ),
        *(with_sets(task.text, sets) for sets in swept.question.sets if str(sets) == value),
    )
    if not texts:
        raise Http404
    return plan_list(request, texts[0], task.controls.without_jobs())
