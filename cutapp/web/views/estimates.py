"""The material estimate of a saved plan, or of a job's plan."""

from fractions import Fraction
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from cutapp.order.problems import Refusal
from cutapp.render import words
from cutapp.render.estimate.markup import read_markup
from cutapp.render.estimate.report import Estimate
from cutapp.render.estimate.rows import estimate_rows
from cutapp.render.estimate.sharing import Bearers, JobOpenings
from cutapp.render.paper.cut_sheet import JobName
from cutapp.render.paper.estimate import EstimateSheet
from cutapp.web.http import UNPROCESSABLE, Request, printed, shop_of, spreadsheet
from cutapp.web.views.plans import find_plan
from cutapp.workshop.jobs import present
from cutapp.workshop.ledger import standing
from cutapp.workshop.ledger.current import current_plan
from cutapp.workshop.models import SavedPlan, ShopDetails
from cutapp.workshop.survey import openings


def _sheet(plan: SavedPlan, shop: ShopDetails, markup: Fraction) -> EstimateSheet:
    chosen = standing.selection(plan)
    # A deleted job's pieces are still in the plan.
    jobs = list(plan.jobs.order_by("created"))
    bearers = Bearers([JobOpenings(job.name, openings.of(job)) for job in jobs])
    return EstimateSheet(
        Estimate(chosen, shop.currency, markup, bearers),
        words.revised(plan.name, chosen.revision),
        timezone.localdate(plan.created),
        shop=shop.name,
        paper=shop.paper,
        jobs=[JobName(job.name, job.customer) for job in jobs if not job.deleted],
        outdated=bool(present.drift(plan)),
    )


@require_GET
def of_plan(request: Request, pk: UUID, kind: str = "") -> HttpResponse:
    plan = find_plan(request, pk)
    shop = shop_of(request)
    typed = request.GET.get("markup", shop.markup)
    context = {"plan": plan, "markup": typed}
    try:
        sheet = _sheet(plan, shop, read_markup(typed))
    except Refusal as refusal:
        context |= {"sheet": _sheet(plan, shop, Fraction(0)), "error": str(refusal)}
        return render(request, "estimates/page.html", context, status=UNPROCESSABLE)
    if kind == "pdf":
        return printed(sheet)
    if kind:
        return spreadsheet(estimate_rows(sheet.estimate, sheet.warnings()), sheet.name, kind)
    return render(request, "estimates/page.html", context | {"sheet": sheet})


@require_GET
def of_job(request: Request, pk: UUID) -> HttpResponse:
    plan = current_plan(get_object_or_404(request.workshop.jobs, pk=pk, deleted=None))
    if not plan:
        messages.info(request, _("Plan the job and save the plan first."))
        return redirect("job", pk)
    return redirect("plan-estimate", plan.pk)
