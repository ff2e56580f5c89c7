"""The offcut rack."""

from typing import NamedTuple
from uuid import UUID

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from cutapp.order.lengths import offcut_measure
from cutapp.render import words
from cutapp.render.exports import rack_rows
from cutapp.render.paper.labels import offered_formats
from cutapp.web.forms import recall
from cutapp.web.http import UNPROCESSABLE, Request, offer_undo, page_of, spreadsheet
from cutapp.web.rack_forms import NewOffcutsForm, OffcutForm
from cutapp.web.views.importer import uploaded
from cutapp.web.views.labels import label_sheets
from cutapp.workshop.ledger import holds
from cutapp.workshop.models import Offcut
from cutapp.workshop.rack import catalogue, importing, offcuts, whole_bars
from cutapp.workshop.saw.labels import for_offcuts

MOST_CODES_SAID = 30


def _find(request: Request, pk: UUID) -> Offcut:
    return get_object_or_404(request.workshop.offcuts, pk=pk)


def _searched(request: Request) -> QuerySet[Offcut]:
    return offcuts.find(request.workshop, request.GET.get("q", ""), recall(request).unit)


def _size(offcut: Offcut, unit: str) -> str:
    return offcut_measure(offcut.length, unit, offcut.width)


class _Row(NamedTuple):
    whole: bool
    # Each with the job that holds it, if any does.
    offcuts: list[tuple[Offcut, str]]
    size: str
    material: str


def _row(stack: whole_bars.Stack, unit: str, holders: dict[Offcut, str]) -> _Row:
    first = stack.offcuts[0]
    held = [(offcut, holders.get(offcut, "")) for offcut in stack.offcuts]
    return _Row(stack.whole, held, _size(first, unit), words.material(first.profile, first.color))


def _codes_to_write(added: list[Offcut], unit: str) -> str:
    said = added[:MOST_CODES_SAID]
    codes = ", ".join(f"{offcut.code} ({_size(offcut, unit)})" for offcut in said)
    if len(added) > len(said):
        codes += "…"
    return _("Write these codes on the offcuts: %(codes)s") % {"codes": codes}


@require_http_methods(["GET", "POST"])
def index(request: Request) -> HttpResponse:
    unit = recall(request).unit
    profiles = catalogue.WorkshopCatalogue(request.workshop, rack=False)
    initial = {"unit": unit} | request.GET.dict()
    form = NewOffcutsForm(request.POST or None, initial=initial, profiles=profiles)
    if form.is_valid():
        added = offcuts.add(request.workshop, form.new_offcuts())
        messages.info(request, _codes_to_write(added, form.cleaned_data["unit"]))
        # The next offcuts are often of the same material, so the form comes back filled in.
        material = {key: form.cleaned_data[key] for key in ("profile", "color", "unit")}
        return redirect(reverse("rack", query=material))

    page = page_of(request, _searched(request))
    stacks = whole_bars.stacks(page, profiles)
    holders = holds.holder_names(page)
    rows = [_row(stack, unit, holders) for stack in stacks]
    materials = catalogue.materials(request.workshop)
    context = {
        "tab": "rack",
        "form": form,
        "page": page,
        "rows": rows,
        "profiles": sorted({profile for profile, _color in materials}),
        "colors": sorted({color for _profile, color in materials if color}),
        "formats": offered_formats(),
    }
    status = UNPROCESSABLE if form.errors else 200
    return render(request, "rack/index.html", context, status=status)


@require_http_methods(["GET", "POST"])
def correct(request: Request, pk: UUID) -> HttpResponse:
    offcut = _find(request, pk)
    form = OffcutForm(request.POST or None, instance=offcut, unit=recall(request).unit)
    if form.is_valid():
        form.save()
        return redirect("rack")
    context = {"tab": "rack", "form": form, "offcut": offcut}
    status = UNPROCESSABLE if form.errors else 200
    return render(request, "rack/edit.html", context, status=status)


@require_POST
def throw(request: Request, pk: UUID) -> HttpResponse:
    offcut = _find(request, pk)
    offcuts.set_thrown(offcut, thrown=True)
    message = _("%(code)s was thrown away.") % {"code": offcut.code}
    offer_undo(request, message, reverse("offcut-restore", args=[pk]))
    same_page = {key: request.GET[key] for key in ("q", "page") if key in request.GET}
    return redirect(reverse("rack", query=same_page))


@require_POST
def restore(request: Request, pk: UUID) -> HttpResponse:
    offcuts.set_thrown(_find(request, pk), thrown=False)
    return redirect("rack")


@require_GET
def labels(request: Request) -> HttpResponse:
    unit = recall(request).unit
    return label_sheets(request, _("Offcuts"), for_offcuts(_searched(request).iterator(), unit))


@require_GET
def export(request: Request, kind: str) -> HttpResponse:
    unit = recall(request).unit
    found = [(each.code, each.profile, each.color, each.size) for each in _searched(request)]
    return spreadsheet(rack_rows(found, unit), _("Offcut rack"), kind)


@require_POST
def take_in(request: Request) -> HttpResponse:
    data, name = uploaded(request)
    report = importing.import_file(request.workshop, data, name)
    messages.info(request, report)
    return redirect("rack")
