"""The workshop's profiles."""

from uuid import UUID

from django.db import IntegrityError, transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from cutapp.order.model import DEFAULT_UNIT
from cutapp.order.text import tidy
from cutapp.render.nominal import WeightOffer, weight_offers
from cutapp.web.forms import recall
from cutapp.web.http import UNPROCESSABLE, Request, page_of
from cutapp.web.rack_forms import ProfileForm
from cutapp.workshop.models import Profile

LONGEST_NAME = 200


@require_GET
def index(request: Request) -> HttpResponse:
    profiles = request.workshop.profiles.order_by("profile_key", "color_key")
    context = {"page": page_of(request, profiles), "tab": "profiles"}
    return render(request, "profiles/index.html", context)


@require_http_methods(["GET", "POST"])
def edit(request: Request, pk: UUID | None = None) -> HttpResponse:
    if pk:
        profile = get_object_or_404(request.workshop.profiles, pk=pk)
    else:
        profile = Profile(workshop=request.workshop, unit=recall(request).unit)
    form = ProfileForm(request.POST or None, instance=profile)
    if form.is_valid():
        try:
            with transaction.atomic():
                form.save()
        except IntegrityError:
            message = _("This profile and colour are saved already. Change that entry instead.")
            form.add_error("profile", message)
        else:
            return redirect("profiles")
    suppliers = request.workshop.profiles.exclude(supplier="").values_list("supplier", flat=True)
    context = {
        "form": form,
        "pk": pk,
        "tab": "profiles",
        "offers": _offers(form["profile"].value(), form["unit"].value()),
        "suppliers": sorted(set(suppliers)),
    }
    status = UNPROCESSABLE if form.errors else 200
    return render(request, "profiles/edit.html", context, status=status)


@require_GET
def weights(request: Request) -> HttpResponse:
    """For the name that is being typed."""
    offers = _offers(request.GET.get("profile"), request.GET.get("unit"))
    return render(request, "profiles/weights.html", {"offers": offers})


def _offers(name: str | None, unit: str | None) -> list[WeightOffer]:
    return weight_offers(tidy(name or "")[:LONGEST_NAME], unit or DEFAULT_UNIT)


@require_POST
def delete(request: Request, pk: UUID) -> HttpResponse:
    get_object_or_404(request.workshop.profiles, pk=pk).delete()
    return redirect("profiles")
