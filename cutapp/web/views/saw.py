"""The screen at the saw."""

from typing import NamedTuple
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import HttpResponseClientRefresh, replace_url

from cutapp.order.problems import Refusal
from cutapp.web.http import Request, integer_in
from cutapp.web.views.plans import find_plan, saw_state
from cutapp.workshop.ledger import standing
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Cutting, SavedPlan
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import following, replanned, ticks
from cutapp.workshop.saw.mishaps import spoil, write_off
from cutapp.workshop.saw.screen import SawView, next_waiting
from cutapp.workshop.saw.ticks import Reach

# The actions that tick one piece, and those that tick all that is left.
PIECE_TICKS = {"piece": Reach.BAR, "load-piece": Reach.LOAD}
WHOLE_TICKS = {"bar": Reach.BAR, "load": Reach.LOAD, "alike": Reach.ALIKE}


class Place(NamedTuple):
    """The bar to show, and the one that was `just` finished."""

    bar: int
    just: int = 0

    def query(self) -> dict[str, int]:
        return {"bar": self.bar, "just": self.just} if self.just else {"bar": self.bar}


def _light_plan(request: Request, pk: UUID) -> SavedPlan:
    """Ticks must be quick, and need none of the stored result."""
    return get_object_or_404(request.workshop.plans.defer("text", "document"), pk=pk, deleted=None)


@vary_on_headers("HX-Request")
def _show(request: Request, cutting: Cutting, place: Place, notice: str = "") -> HttpResponse:
    base = "fragment.html" if request.htmx else "saw/page.html"
    context = {
        "base": base,
        "plan": cutting.plan,
        "saw": SawView(cutting, place.bar, place.just),
        "offer": following.offer_for(cutting.plan),
        "notice": notice,
    }
    return render(request, "saw/bar.html", context)


@require_GET
def screen(request: Request, pk: UUID) -> HttpResponse:
    plan = _light_plan(request, pk)
    if cutting := saw.latest(plan):
        if request.GET.get("since") == f"{cutting.pk}.{cutting.revision}":
            return HttpResponse(status=204)
        place = Place(integer_in(request.GET, "bar"), integer_in(request.GET, "just"))
        return _show(request, cutting, place)
    if request.htmx:
        return HttpResponseClientRefresh()
    return render(
        request, "saw/start.html", {"plan": plan, "chosen": plan.chosen} | saw_state(plan)
    )


@require_POST
def start(request: Request, pk: UUID) -> HttpResponse:
    plan = find_plan(request, pk)
    # A resent request must not start a finished plan afresh: cutting it again names the run that it
    # follows.
    last = standing.under_way(plan)
    if not last or request.POST.get("after") == str(last.pk):
        saw.start(plan)
    elif last.state == Cutting.State.CANCELLED:
        _follow(request, last)
    return redirect("saw", pk)


def _follow(request: Request, cutting: Cutting) -> None:
    cut_down = request.POST.get("unwanted") != "rack"
    if following.follow_order(cutting, cut_down=cut_down, seen=request.POST.get("seen", "")):
        messages.info(request, _replanned(cutting))


@require_POST
def plan_the_rest(request: Request, pk: UUID) -> HttpResponse:
    if cutting := standing.under_way(find_plan(request, pk)):
        _follow(request, cutting)
    return redirect("saw" if request.POST.get("back") == "saw" else "plan", pk)


@require_POST
def tick(request: Request, pk: UUID) -> HttpResponse:
    plan = _light_plan(request, pk)
    cutting = saw.latest(plan)
    if not cutting or request.POST.get("cutting") != str(cutting.pk):
        raise StateRefusal(_("This cutting was cancelled or started again."))
    number = integer_in(request.POST, "bar")
    version = integer_in(request.POST, "version")
    action, _colon, index = request.POST.get("do", "").partition(":")
    cut = integer_in({"cut": index}, "cut")
    place = Place(number)
    notice = ""
    if action in PIECE_TICKS:
        ticks.tick(cutting, number, version, cut, PIECE_TICKS[action])
        place = _onward(cutting, number)
    elif action in WHOLE_TICKS:
        ticks.tick(cutting, number, version, None, WHOLE_TICKS[action])
        place = _onward(cutting, number)
    elif action == "undo":
        ticks.undo(cutting, number, version)
    elif action == "undo-finished":
        place = Place(integer_in(request.POST, "just"))
        ticks.undo(cutting, place.bar, integer_in(request.POST, "just-version"))
    elif action in ("spoil", "spoil-ticked"):
        done = spoil(cutting, number, version, cut, ticked=action == "spoil-ticked")
        notice = _replanned(cutting) if done else _too_late()
    elif action in ("spoil-stock", "spoil-missing"):
        typed = request.POST.get("usable", "") if action == "spoil-stock" else ""
        notice = _write_off(cutting, number, version, typed)
    else:
        raise Http404
    address = reverse("saw", args=[pk], query=place.query())
    if request.htmx or notice:
        return replace_url(_show(request, cutting, place, notice), address)
    return redirect(address)


def _onward(cutting: Cutting, number: int) -> Place:
    """Goes by the bar's state, so that a resent tick lands where the first one did."""
    finished = cutting.bars.filter(number=number, finished=True).first()
    if finished and (onward := next_waiting(finished)):
        return Place(onward, just=number)
    return Place(number)


def _write_off(cutting: Cutting, number: int, version: int, usable: str) -> str:
    try:
        done = write_off(cutting, number, version, usable)
    except Refusal as refusal:
        return str(refusal)
    return _replanned(cutting) if done else _too_late()


def _too_late() -> str:
    return _("This bar has changed, perhaps by this very tap. Look at it before you tap again.")


def _replanned(cutting: Cutting) -> str:
    said = _("What is left is planned and numbered again. Print the cut sheet and labels again.")
    if any(replanned.needs(cutting)):
        return said
    return said + " " + _("Nothing more has to be bought.")


@require_POST
def cancel(request: Request, pk: UUID) -> HttpResponse:
    if cutting := saw.latest(_light_plan(request, pk)):
        saw.cancel(cutting)
    return redirect("plan", pk)
