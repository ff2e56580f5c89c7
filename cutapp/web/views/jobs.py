"""Jobs."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from cutapp.cutlist.plain.writer import ref_line
from cutapp.order.lengths import UNITS
from cutapp.render.exports import purchase_rows
from cutapp.render.paper.purchase import PurchaseList
from cutapp.web import forms
from cutapp.web.http import (
    UNPROCESSABLE,
    Request,
    offer_undo,
    page_of,
    printed,
    shop_of,
    spreadsheet,
    ticked,
)
from cutapp.web.views.material import material_of
from cutapp.web.views.openings import openings_of
from cutapp.web.views.planner import answer_about_bar, plan_list
from cutapp.web.views.readings import readings_of
from cutapp.web.workshop_forms import JobForm
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs import plans
from cutapp.workshop.jobs import together as joint
from cutapp.workshop.ledger import ordering
from cutapp.workshop.ledger.current import current_plan
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Job
from cutapp.workshop.rack import catalogue
from cutapp.workshop.saw import following
from cutapp.workshop.saw.before_buying import warnings_for
from cutapp.workshop.usual_bars import BarQuestion

CONFLICT = 409
MOST_TICKED = 100


def _find(request: Request, pk: UUID) -> Job:
    return get_object_or_404(request.workshop.jobs, pk=pk, deleted=None)


def ticked_jobs(request: Request) -> list[Job]:
    chosen = list(
        request.workshop.jobs.filter(
            pk__in=ticked(request, "job")[:MOST_TICKED], deleted=None
        ).order_by("created")
    )
    if not chosen:
        raise StateRefusal(_("Tick the jobs first."))
    return chosen


@require_GET
def index(request: Request) -> HttpResponse:
    found = jobs.find(request.workshop, request.GET.get("q", ""), request.GET.get("status", ""))
    statuses = [("", _("All current")), *Job.Status.choices, ("archived", _("Archived"))]
    return render(
        request,
        "jobs/index.html",
        {"page": page_of(request, found), "statuses": statuses, "tab": "jobs"},
    )


def _edit_page(
    request: Request, job: Job | None, form: JobForm, status: int = 200, **more: Any
) -> HttpResponse:
    text = forms.ListField().to_python(form["text"].value())
    unit = form["unit"].value()
    controls = Controls(unit) if unit in UNITS else Controls()
    context = {
        "readings": readings_of(request, text, controls),
        "tab": "jobs",
        "job": job,
        "form": form,
        "suggestions": [ref_line(*material) for material in catalogue.materials(request.workshop)],
    }
    if job:
        context |= _plans_of(job) | openings_of(job)
        context["rewritten"] = job.controls and job.controls.first_typed not in ("", text)
    return render(request, "jobs/edit.html", context | more, status=status)


def _plans_of(job: Job) -> dict[str, Any]:
    plan = current_plan(job)
    return {
        "plans": plans.listed(job.plans),
        "current": plan,
        "offer": plan and following.offer_for(plan),
    } | (material_of(plan, is_current=True) if plan and not job.archived else {})


@require_http_methods(["GET", "POST"])
def edit(request: Request, pk: UUID | None = None) -> HttpResponse:
    job = _find(request, pk) if pk else None
    if request.method == "GET":
        values = {"unit": forms.recall(request).unit} | (jobs.editable(job) if job else {})
        return _edit_page(
            request, job, JobForm(initial=values), seen=jobs.fingerprints(job) if job else {}
        )
    form = JobForm(request.POST)
    seen = {field: request.POST.get(f"seen-{field}", "") for field in jobs.FIELDS}
    if "as_first_typed" in request.POST and job and job.controls and job.controls.first_typed:
        messages.info(request, _("Your own words are back in the list. Save to keep them."))
        values = request.POST.dict() | {"text": job.controls.first_typed}
        return _edit_page(request, job, JobForm(initial=values), seen=seen)
    if not form.is_valid():
        return _edit_page(request, job, form, UNPROCESSABLE, seen=seen)
    if not job:
        job = jobs.create(request.workshop, **form.cleaned_data)
    elif clashes := jobs.edit(job, form.cleaned_data, seen):
        # Having been shown the other version, the user may now save over it.
        seen |= {field: jobs.fingerprints(job)[field] for field in clashes}
        return _edit_page(
            request,
            job,
            form,
            CONFLICT,
            seen=seen,
            theirs=[getattr(job, field) for field in clashes],
        )
    if "plan" in request.POST:
        plan = current_plan(job)
        offer = plan and following.offer_for(plan)
        # Planning the whole list would buy again what is cut already.
        if plan and offer and offer.cutting:
            return redirect("plan", plan.pk)
        return plan_jobs(request, [job], _usual(request))
    messages.info(request, _("The job is saved."))
    return redirect("job", job.pk)


def _usual(request: Request) -> Controls:
    # The slider may have been moved for another job, where nobody would see it from here.
    return replace(forms.recall(request), waste=Controls.waste)


def plan_jobs(request: Request, chosen: list[Job], usual: Controls) -> HttpResponse:
    """A joint list names every bar, so a missing one is asked for before it is written."""
    if len(chosen) > 1 and (question := joint.question_about_bar(chosen, usual)):
        return _ask(request, chosen, question)
    return plan_list(request, *joint.joint_list(chosen, usual))


def _ask(request: Request, chosen: list[Job], question: BarQuestion) -> HttpResponse:
    action = reverse("jobs-together", query={"job": [str(job.pk) for job in chosen]})
    context = {"tab": "jobs", "action": action, "bar_question": question}
    return render(
        request, "jobs/bar.html", context, status=UNPROCESSABLE if question.error else 200
    )


@require_http_methods(["GET", "POST"])
def together(request: Request) -> HttpResponse:
    chosen = ticked_jobs(request)
    if question := answer_about_bar(request):
        return _ask(request, chosen, question)
    return plan_jobs(request, chosen, _usual(request))


@require_GET
def purchase(request: Request) -> HttpResponse:
    chosen = ticked_jobs(request)
    currency = shop_of(request).currency
    today = timezone.localdate()
    sheet = PurchaseList(
        _("Purchase list"), today, ordering.to_buy(chosen), currency, warnings_for(chosen)
    )
    if request.GET.get("file") == "pdf":
        return printed(sheet)
    if kind := request.GET.get("file"):
        return spreadsheet(purchase_rows(sheet.lines), sheet.name, kind)
    return render(
        request,
        "jobs/purchase.html",
        {"sheet": sheet, "sent": ordering.sent_for(chosen), "tab": "jobs"},
    )


@require_POST
def duplicate(request: Request, pk: UUID) -> HttpResponse:
    return redirect("job", jobs.duplicate(_find(request, pk)).pk)


@require_POST
def archive(request: Request, pk: UUID) -> HttpResponse:
    jobs.set_archived(_find(request, pk), "back" not in request.POST)
    return redirect("job", pk)


@require_POST
def delete(request: Request, pk: UUID) -> HttpResponse:
    jobs.delete(job := _find(request, pk))
    offer_undo(
        request,
        _("“%(name)s” was deleted.") % {"name": job.name},
        reverse("job-restore", args=[pk]),
    )
    return redirect("jobs")


@require_POST
def restore(request: Request, pk: UUID) -> HttpResponse:
    jobs.restore(get_object_or_404(request.workshop.jobs, pk=pk))
    return redirect("job", pk)
