"""Saved plans: list, open, rename, delete and compare."""

from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from cutapp.render import compare as comparison
from cutapp.render.view import Chosen
from cutapp.web.forms import typed_name
from cutapp.web.http import Request, page_of
from cutapp.web.views.paper import cut_sheet
from cutapp.workshop import plans
from cutapp.workshop.models import SavedPlan

MOST_COMPARED = 6


def _find(request: Request, pk: UUID | str) -> SavedPlan:
    try:
        return get_object_or_404(request.workshop.plans, pk=pk, deleted=None)
    except ValidationError:
        raise Http404 from None


@require_GET
def index(request: Request) -> HttpResponse:
    saved = request.workshop.plans.filter(deleted=None).defer("text", "document").order_by("-created")
    return render(request, "plans/index.html", {"page": page_of(request, saved)})


@require_GET
def detail(request: Request, pk: UUID) -> HttpResponse:
    plan = _find(request, pk)
    return render(request, "plans/detail.html", {"plan": plan, "chosen": Chosen(plan.result, plan.picks)})


@require_GET
def sheet(request: Request, pk: UUID, as_pdf: bool) -> HttpResponse:
    plan = _find(request, pk)
    return cut_sheet(request, Chosen(plan.result, plan.picks), plan.name, plan.created, as_pdf)


@require_POST
def reopen(request: Request, pk: UUID) -> HttpResponse:
    """Back to the planner, with the list, the controls and every alternative as they were."""
    plan = _find(request, pk)
    attempt = plans.record_attempt(request.workshop, plan.text, plan.controls, plan.result)
    return redirect(reverse("result", args=[attempt.pk], query={"pick": ".".join(map(str, plan.picks))}))


@require_POST
def rename(request: Request, pk: UUID) -> HttpResponse:
    plan = _find(request, pk)
    plan.name = typed_name(request.POST) or plan.name
    plan.save(update_fields=["name"])
    return redirect("plan", pk)


@require_POST
def delete(request: Request, pk: UUID) -> HttpResponse:
    plan = _find(request, pk)
    plans.delete_plan(plan)
    # The message's tag is the address that undoes it.
    messages.info(request, _("“%(name)s” was deleted.") % {"name": plan.name}, reverse("plan-restore", args=[pk]))
    return redirect("plans")


@require_POST
def restore(request: Request, pk: UUID) -> HttpResponse:
    plan = get_object_or_404(request.workshop.plans, pk=pk)
    plan.deleted = None
    plan.save(update_fields=["deleted"])
    return redirect("plan", pk)


@require_GET
def compare(request: Request) -> HttpResponse:
    keys = list(dict.fromkeys(request.GET.getlist("plan")))
    if not 2 <= len(keys) <= MOST_COMPARED:
        messages.info(request, _("Tick from 2 to %(most)d plans to compare them.") % {"most": MOST_COMPARED})
        return redirect("plans")
    saved = sorted((_find(request, key) for key in keys), key=lambda plan: plan.created)
    chosen = comparison.on_one_scale([Chosen(plan.result, plan.picks) for plan in saved])
    context = {
        "columns": list(zip(saved, chosen, strict=True)),
        "rows": comparison.rows(chosen),
        "same_order": comparison.same_order(chosen),
    }
    return render(request, "plans/compare.html", context)
