"""Orders to suppliers: to send for the ticked jobs, and those that were sent."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from cutapp.render.paper.supplier_order import Disclosed, SupplierOrder
from cutapp.web.http import UNPROCESSABLE, Request, offer_undo, printed, shop_of, spreadsheet
from cutapp.web.shop_forms import OrderForm
from cutapp.web.views.jobs import ticked_jobs
from cutapp.web.views.plans import find_plan
from cutapp.workshop.jobs import editing
from cutapp.workshop.ledger import ordering
from cutapp.workshop.locking import locked
from cutapp.workshop.models import Job
from cutapp.workshop.saw.before_buying import warnings_for


def _wording(form: OrderForm) -> ordering.Wording:
    asked = form.cleaned_data
    return ordering.Wording(asked["reference"], Disclosed(asked["prices"], asked["names"]))


def _orders_of(jobs: list[Job]) -> str:
    return reverse("orders", query={"job": [str(job.pk) for job in jobs]})


@require_GET
def index(request: Request) -> HttpResponse:
    jobs = ticked_jobs(request)
    shop = shop_of(request)
    form = OrderForm(request.GET)
    if form.is_valid() and (kind := request.GET.get("file")):
        supplier = request.GET.get("supplier", "")
        return _file(ordering.draft_to(supplier, shop, jobs, _wording(form)), kind)
    context = {
        "tab": "jobs",
        "jobs": jobs,
        "form": form,
        "orders": ordering.drafts(shop, jobs, _wording(form)) if form.is_valid() else [],
        "sent": [(order.pk, ordering.as_sent(order)) for order in ordering.sent_for(jobs)],
        "warnings": warnings_for(jobs),
        "shop": shop,
    }
    status = UNPROCESSABLE if form.errors else 200
    return render(request, "jobs/orders.html", context, status=status)


@require_POST
def of_plan(request: Request, pk: UUID) -> HttpResponse:
    """An order belongs to jobs, so a plan that has none is made one."""
    plan = find_plan(request, pk)
    with locked(request.workshop):
        jobs = list(plan.jobs.filter(deleted=None)) or [editing.from_plan(plan)]
    return redirect(_orders_of(jobs))


@require_POST
def mark(request: Request) -> HttpResponse:
    jobs = ticked_jobs(request)
    form = OrderForm(request.GET)
    if form.is_valid():
        supplier, seen = request.POST.get("supplier", ""), request.POST.get("seen", "")
        order = ordering.mark(supplier, shop_of(request), jobs, _wording(form), seen)
        message = _("Order %(reference)s is marked as ordered.") % {"reference": order.reference}
        offer_undo(request, message, reverse("order-take-back", args=[order.pk]))
    return redirect(_orders_of(jobs))


@require_GET
def sent(request: Request, pk: UUID, kind: str) -> HttpResponse:
    return _file(ordering.as_sent(get_object_or_404(request.workshop.orders, pk=pk)), kind)


@require_POST
def take_back(request: Request, pk: UUID) -> HttpResponse:
    order = get_object_or_404(request.workshop.orders, pk=pk)
    jobs = list(request.workshop.jobs.filter(lots__order=order, deleted=None).distinct())
    ordering.take_back(order)
    message = _("Order %(reference)s is no longer marked as ordered.")
    messages.info(request, message % {"reference": order.reference})
    return redirect(_orders_of(jobs) if jobs else reverse("jobs"))


def _file(order: SupplierOrder, kind: str) -> HttpResponse:
    if kind == "pdf":
        return printed(order)
    return spreadsheet(order.rows(), order.name, kind)
