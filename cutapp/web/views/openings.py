"""A job's openings, in the office."""

from collections.abc import Callable
from typing import Any, NamedTuple
from uuid import UUID, uuid4

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from cutapp.frames.openings import Opening
from cutapp.order.fingerprint import fingerprint
from cutapp.render.drawings.opening import draw
from cutapp.web.http import UNPROCESSABLE, Request, ticked
from cutapp.web.survey_forms import OpeningForm, as_fields
from cutapp.workshop.models import Job, JobOpening
from cutapp.workshop.survey import openings, recipes

CONFLICT = 409


class Shown(NamedTuple):
    pk: UUID
    opening: Opening
    drawing: str


def _shown(row: JobOpening) -> Shown:
    return Shown(row.pk, row.opening, mark_safe(draw(row.opening)))


def openings_of(job: Job) -> dict[str, Any]:
    """What the job's page shows of them."""
    return {
        "openings": [_shown(row) for row in job.openings.all()],
        "openings_edited": openings.is_edited_by_hand(job),
        "newer_recipes": openings.newer_recipes(job),
    }


def _job(request: Request, pk: UUID) -> Job:
    return get_object_or_404(request.workshop.jobs, pk=pk, deleted=None)


def _row(request: Request, pk: UUID) -> JobOpening:
    return get_object_or_404(request.workshop.openings, pk=pk, job__deleted=None)


def _change(request: Request, job: Job, change: Callable[[str], None]) -> HttpResponse:
    """Make the change, or ask first if it would write over lines edited by hand."""
    try:
        change(request.POST.get("consent", ""))
    except openings.EditedByHand as edited:
        posted = request.POST.dict() | {"consent": edited.consent}
        posted.pop("csrfmiddlewaretoken", None)
        context = {"job": job, "edited": edited, "posted": posted, "tab": "jobs"}
        return render(request, "openings/ask.html", context, status=CONFLICT)
    return redirect(reverse("job", args=[job.pk], fragment="openings"))


def _form_page(request: Request, job: Job, form: OpeningForm, **more: Any) -> HttpResponse:
    status = UNPROCESSABLE if form.errors else 200
    if more.get("changed_meanwhile"):
        status = CONFLICT
    context = {"job": job, "form": form, "tab": "jobs"} | more
    return render(request, "openings/edit.html", context, status=status)


@require_http_methods(["GET", "POST"])
def add(request: Request, pk: UUID) -> HttpResponse:
    """It starts as a copy of the opening that the address names, or of the last one's make."""
    job = _job(request, pk)
    copied = job.openings.filter(pk__in=ticked(request, "copy")).first()
    model = copied or job.openings.last()
    initial = as_fields(model.opening) if model else {"unit": job.unit}
    if not copied:
        initial |= {"width": "", "height": "", "count": 1, "note": ""}
    initial["name"] = f"{_('Opening')} {job.openings.count() + 1}"
    used = model.opening.recipe if model else None
    form = OpeningForm(request.POST or None, recipes.on_offer(job.workshop), initial, used)
    if not form.is_valid():
        return _form_page(request, job, form)
    return _change(request, job, lambda consent: openings.put(job, uuid4(), form.opening, consent))


@require_http_methods(["GET", "POST"])
def edit(request: Request, pk: UUID) -> HttpResponse:
    row = _row(request, pk)
    job = row.job
    stored = row.opening
    on_offer = recipes.on_offer(job.workshop)
    form = OpeningForm(request.POST or None, on_offer, as_fields(stored), stored.recipe)
    present = fingerprint(repr(stored))
    seen = request.POST.get("seen", present)
    if not form.is_valid():
        return _form_page(request, job, form, shown=_shown(row), seen=seen)
    if seen != present:
        # Having been shown the other version, the user may now save over it.
        return _form_page(
            request, job, form, shown=_shown(row), seen=present, changed_meanwhile=True
        )
    return _change(request, job, lambda consent: openings.put(job, row.key, form.opening, consent))


@require_POST
def delete(request: Request, pk: UUID) -> HttpResponse:
    row = _row(request, pk)
    return _change(request, row.job, lambda consent: openings.remove(row.job, row.key, consent))


@require_POST
def rewrite(request: Request, pk: UUID) -> HttpResponse:
    job = _job(request, pk)
    return _change(request, job, lambda consent: openings.rewrite(job, consent))


@require_POST
def take_recipe(request: Request, pk: UUID) -> HttpResponse:
    job = _job(request, pk)
    name = request.POST.get("name", "")
    return _change(request, job, lambda consent: openings.take_newer_recipe(job, name, consent))
