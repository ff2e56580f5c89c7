"""Saved plans: list, open, rename, delete and compare."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from cutapp.render import compare as comparison
from cutapp.render import words
from cutapp.render.paper.cut_sheet import CutSheet, JobName
from cutapp.render.paper.labels import offered_formats
from cutapp.web.forms import typed_name
from cutapp.web.http import (
    Request,
    for_other_devices,
    offer_undo,
    page_of,
    printed,
    shop_of,
    ticked,
)
from cutapp.web.views.jobs import plan_jobs
from cutapp.web.views.labels import label_sheets
from cutapp.web.views.material import material_of
from cutapp.web.views.planner import exported, plan_list, share_page
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs import plans, present, progress
from cutapp.workshop.ledger import standing
from cutapp.workshop.ledger.current import current_plan
from cutapp.workshop.models import Cutting, SavedPlan
from cutapp.workshop.saw import following, replanned
from cutapp.workshop.saw.labels import for_plan

MOST_COMPARED = 6


def find_plan(request: Request, pk: UUID) -> SavedPlan:
    return get_object_or_404(request.workshop.plans, pk=pk, deleted=None)


def saw_state(plan: SavedPlan) -> dict[str, Any]:
    """The plan's cutting, or else whether it can be started, and what has changed in its jobs."""
    is_current = all(current_plan(job) == plan for job in plan.jobs.filter(deleted=None))
    state = material_of(plan, is_current=is_current)
    state |= {"offer": following.offer_for(plan), "is_current": is_current}
    running = standing.under_way(plan)
    if running and running.state == Cutting.State.CANCELLED:
        return state | {"paused": running, "cut": running.bars.filter(finished=True).count()}
    if running:
        needs = list(replanned.needs(running))
        return state | {
            "cutting": running,
            "needs": needs,
            "freed": following.freed_pieces(running),
        }
    return state


@require_GET
def index(request: Request) -> HttpResponse:
    saved = plans.listed(request.workshop.plans)
    tasks = request.workshop.tasks.order_by("-created").only(
        "workshop", "kind", "name", "state", "created"
    )[:8]
    return render(request, "plans/index.html", {"page": page_of(request, saved), "tasks": tasks})


@require_GET
def detail(request: Request, pk: UUID) -> HttpResponse:
    plan = find_plan(request, pk)
    planned = list(plan.jobs.filter(deleted=None))
    context = {
        "plan": plan,
        "chosen": standing.selection(plan),
        "jobs": planned,
    }
    return render(
        request, "plans/detail.html", context | saw_state(plan) | {"formats": offered_formats()}
    )


@require_GET
def sheet(request: Request, pk: UUID, as_pdf: bool) -> HttpResponse:
    plan = find_plan(request, pk)
    chosen = standing.selection(plan)
    saw = for_other_devices(request, reverse("saw", args=[pk]))
    day = timezone.localdate(plan.created)
    named = [JobName(job.name, job.customer) for job in plan.jobs.filter(deleted=None)]
    paper, marks = request.GET.get("paper"), request.GET.get("marks") == "1"
    return printed(CutSheet(chosen, plan.name, day, paper, saw, named, marks), as_pdf)


@require_GET
def share(request: Request, pk: UUID) -> HttpResponse:
    plan = find_plan(request, pk)
    return share_page(request, standing.selection(plan), plan.name, reverse("plan", args=[pk]))


@require_GET
def labels(request: Request, pk: UUID) -> HttpResponse:
    plan = find_plan(request, pk)
    return label_sheets(request, plan.name, for_plan(plan))


@require_GET
def export(request: Request, pk: UUID, what: str, kind: str) -> HttpResponse:
    plan = find_plan(request, pk)
    chosen = standing.selection(plan)
    return exported(chosen, words.revised(plan.name, chosen.revision), what, kind)


@require_POST
def plan_again(request: Request, pk: UUID) -> HttpResponse:
    plan = find_plan(request, pk)
    planned = list(plan.jobs.filter(deleted=None).order_by("created"))
    if not present.drift(plan):
        urgent = "urgent" in request.POST
        return plan_list(request, plan.text, replace(plan.controls, urgent=urgent))
    return plan_jobs(request, planned, plan.controls)


@require_POST
def choose(request: Request, pk: UUID) -> HttpResponse:
    progress.choose(find_plan(request, pk))
    messages.info(request, _("This is now the job's plan. Purchases and the saw use it."))
    return redirect("plan", pk)


@require_POST
def take(request: Request, pk: UUID) -> HttpResponse:
    progress.choose(find_plan(request, pk), urgent=True)
    messages.info(request, _("This job now holds them. The other job must be planned again."))
    return redirect("plan", pk)


@require_POST
def make_job(request: Request, pk: UUID) -> HttpResponse:
    return redirect("job", jobs.from_plan(find_plan(request, pk)).pk)


@require_POST
def reopen(request: Request, pk: UUID) -> HttpResponse:
    """Back to the planner, with the list, the controls and every alternative as they were."""
    plan = find_plan(request, pk)
    attempt = plans.record_attempt(request.workshop, plan.text, plan.controls, plan.result)
    return redirect(
        reverse("result", args=[attempt.pk], query={"pick": ".".join(map(str, plan.picks))})
    )


@require_POST
def rename(request: Request, pk: UUID) -> HttpResponse:
    plan = find_plan(request, pk)
    plan.name = typed_name(request.POST) or plan.name
    plan.save(update_fields=["name"])
    return redirect("plan", pk)


@require_POST
def delete(request: Request, pk: UUID) -> HttpResponse:
    plan = find_plan(request, pk)
    plans.set_deleted(plan, True)
    offer_undo(
        request,
        _("“%(name)s” was deleted.") % {"name": plan.name},
        reverse("plan-restore", args=[pk]),
    )
    return redirect("plans")


@require_POST
def restore(request: Request, pk: UUID) -> HttpResponse:
    plans.set_deleted(get_object_or_404(request.workshop.plans, pk=pk), False)
    return redirect("plan", pk)


@require_GET
def compare(request: Request) -> HttpResponse:
    keys = ticked(request, "plan")
    if not 2 <= len(keys) <= MOST_COMPARED:
        messages.info(
            request, _("Tick from 2 to %(most)d plans to compare them.") % {"most": MOST_COMPARED}
        )
        return redirect("plans")
    saved = sorted((find_plan(request, key) for key in keys), key=lambda plan: plan.created)
    chosen = comparison.on_one_scale([plan.chosen for plan in saved])
    headings = comparison.headings([plan.name for plan in saved], chosen)
    context = {
        "columns": list(zip(saved, chosen, headings, strict=True)),
        "rows": comparison.rows(chosen, shop_of(request).currency),
        "doubted": comparison.is_doubted(chosen),
        "same_order": comparison.same_order(chosen),
    }
    return render(request, "plans/compare.html", context)
