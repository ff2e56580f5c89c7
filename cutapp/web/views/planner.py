"""The first screen: a list goes in, and plans come out."""

from dataclasses import replace
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST
from django.views.decorators.vary import vary_on_headers
from django_htmx.http import HttpResponseClientRedirect, replace_url, trigger_client_event

from cutapp.cutlist.mending import fingerprint, mend
from cutapp.cutlist.plain.writer import ref_line
from cutapp.order.lengths import UNITS
from cutapp.order.problems import InputError, LeftOut, Refusal
from cutapp.order.text import tidy
from cutapp.render import chat, words
from cutapp.render.choices import Choices
from cutapp.render.exports import list_rows, plan_rows
from cutapp.render.offers import offers
from cutapp.render.paper.cut_sheet import CutSheet
from cutapp.render.readings import queries, typed_excerpts
from cutapp.render.selection import GroupView, Selection
from cutapp.render.sweep import suggested_questions
from cutapp.solver import kernel_cache
from cutapp.solver.planning import is_quick
from cutapp.web import first_start, forms, saw_scale
from cutapp.web.http import UNPROCESSABLE, Request, printed, spreadsheet
from cutapp.web.views.importer import is_table, preview
from cutapp.web.views.readings import checking_of, checking_of_refused, readings_of
from cutapp.workshop import usual_bars
from cutapp.workshop.background import queue as background
from cutapp.workshop.controls import USUAL_BLADES, Controls
from cutapp.workshop.jobs import answers, checking, plans, progress, saving
from cutapp.workshop.jobs.orders import bar_question, read_order
from cutapp.workshop.ledger.current import current_plan
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Attempt
from cutapp.workshop.rack import catalogue
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.usual_bars import BarQuestion

# The buttons that rewrite the list in the box, or change how it is read back.
REWRITES = frozenset({"mend", "accept", "as_first_typed", "square"})


@vary_on_headers("HX-Request")
def _page(request: Request, context: dict[str, Any], status: int = 200) -> HttpResponse:
    if request.htmx:
        fragment = {"base": "fragment.html", "mended": not REWRITES.isdisjoint(request.POST)}
        return render(request, "planner/result.html", context | fragment, status=status)
    around = {
        "base": "planner/page.html",
        "units": UNITS,
        "readings": readings_of(request, context["text"], context["controls"]),
        "jobs": plans.jobs_of(request.workshop, context["controls"]),
        "has_rack": rack.find(request.workshop).exists(),
        "suggestions": [ref_line(*material) for material in catalogue.materials(request.workshop)],
    }
    return render(request, "planner/result.html", context | around, status=status)


@require_http_methods(["GET", "HEAD", "POST"])
def planner(request: Request) -> HttpResponse:
    if request.method != "POST":
        return _fresh_page(request)
    saw_scale.keep_answer(request)
    text = forms.ListField().to_python(request.POST.get("text"))
    try:
        controls = forms.PlanForm(request.POST).controls()
    except InputError as error:
        return _refuse(request, text, forms.recall(request), error)
    text, controls = _rewritten(request, text, controls)
    if is_table(text):
        return preview(request, text.encode(errors="replace"), "pasted.tsv", controls)
    if question := answer_about_bar(request):
        return _ask(request, text, controls, question)
    return forms.remember(request, _plan(request, text, controls), controls)


def answer_about_bar(request: Request) -> BarQuestion | None:
    """Remember the bar, if one was sent. Gives the question again if that cannot be read."""
    typed = tidy(request.POST.get("bar") or request.POST.get("other_bar", ""))[:40]
    unit = request.POST.get("bar_unit", "")
    if not typed or unit not in UNITS:
        return None
    try:
        request.shop = usual_bars.remember(request.workshop, typed, unit)
    except Refusal as refusal:
        return BarQuestion(unit, typed, str(refusal))
    return None


def _ask(request: Request, text: str, controls: Controls, question: BarQuestion) -> HttpResponse:
    context = {"text": text, "controls": controls, "bar_question": question}
    return _page(request, context, UNPROCESSABLE if question.error else 200)


def _fresh_page(request: Request) -> HttpResponse:
    controls = forms.recall(request)
    context = {"text": forms.example(controls.unit), "controls": controls, "fresh": True}
    if not forms.knows_blade(request):
        context |= {"usual_blades": USUAL_BLADES}
    return _page(request, context)


def _rewritten(request: Request, text: str, controls: Controls) -> tuple[str, Controls]:
    """A list that was edited after the question is planned as it stands, and asked about afresh."""
    if "as_first_typed" in request.POST:
        return controls.first_typed or text, replace(controls, first_typed="")
    if "accept" in request.POST:
        attempt = _attempt_named(request, request.POST["accept"])
        if attempt and fingerprint(attempt.text) == fingerprint(text):
            return checking.accept(attempt, controls)
    elif "mend" in request.POST:
        if (mended := mend(text, forms.ListField().to_python(request.POST["mend"]))) is not None:
            return mended, controls.rewriting(text)
    else:
        return text, controls
    if not request.htmx:  # with scripts, the questions of an edited list cannot be tapped
        messages.info(
            request, _("The list has changed since that question, so no line was rewritten.")
        )
    return text, controls


def _attempt_named(request: Request, key: str) -> Attempt | None:
    try:
        return request.workshop.attempts.filter(pk=UUID(key)).first()
    except ValueError:
        return None


def show_list(request: Request, text: str, controls: Controls) -> HttpResponse:
    """The first screen, with a list in its box that is not planned yet."""
    return _page(request, {"text": text, "controls": controls})


def plan_list(request: Request, text: str, controls: Controls) -> HttpResponse:
    """Plan with stored controls. If nobody chose whether they use the rack, this device does."""
    if not (controls.rack or controls.rack_declined):
        controls = controls.with_rack(forms.recall(request).rack)
    return _plan(request, text, controls)


def _plan(request: Request, text: str, controls: Controls) -> HttpResponse:
    try:
        order, options = read_order(request.workshop, text, controls, leave_out=True)
        question = usual_bars.question_about(order)
        # A piece may have been left out for being longer than a bar that nobody chose.
        if not question and any(isinstance(each, LeftOut) for each in order.warnings):
            question = bar_question(request.workshop, text, controls)
        if question:
            return _ask(request, text, controls, question)
        if not is_quick(order):
            name = words.title(order.groups)
            address = reverse(
                "task",
                args=[background.start(request.workshop, "plan", text, controls, name=name).pk],
            )
            return HttpResponseClientRedirect(address) if request.htmx else redirect(address)
    except InputError as error:
        if question := bar_question(request.workshop, text, controls):
            return _ask(request, text, controls, question)
        return _refuse(request, text, controls, error)
    except StateRefusal as refusal:
        return _refuse(request, text, controls, InputError.saying(str(refusal)))
    if first_start.is_compiling():
        held = first_start.hold(request.workshop, text, controls)
        return _wait(request, held) if request.htmx else redirect(f"{held.address()}#result")
    result = answers.solve(request.workshop, order, options, answer_first=bool(request.htmx))
    attempt = plans.record_attempt(request.workshop, text, controls, result)
    return (
        _show(request, attempt, Selection(result))
        if request.htmx
        else redirect(f"{_address(attempt)}#result")
    )


def _wait(request: Request, held: first_start.WaitingList) -> HttpResponse:
    context = {"text": held.text, "controls": held.controls, "waiting": held}
    return _page(request, context | {"percent": kernel_cache.percent_compiled()})


@require_GET
def waiting(request: Request) -> HttpResponse:
    held = first_start.find(request.workshop, request.GET.get("list", ""))
    if held and first_start.is_compiling():
        return _wait(request, held)
    if held:
        return _plan(request, held.text, held.controls)
    if request.htmx:  # the page still has the list
        return trigger_client_event(HttpResponse(status=204), "list-wanted")
    messages.info(request, _("That list is no longer waiting. Plan it again."))
    return redirect("planner")


def _refuse(request: Request, text: str, controls: Controls, error: InputError) -> HttpResponse:
    typed = typed_excerpts(text)
    lines = checking_of_refused(request, text, controls)
    problems = lines.unsaid(error.problems) if lines else error.problems
    errors = [(problem, typed.get(problem.line, "")) for problem in problems]
    context = {"text": text, "controls": controls, "errors": errors, "checking": lines}
    return _page(request, context | {"refused": True}, UNPROCESSABLE)


def _address(attempt: Attempt, picks: tuple[int, ...] = ()) -> str:
    return reverse(
        "result", args=[attempt.pk], query={"pick": _written(picks)} if any(picks) else None
    )


def _written(picks: tuple[int, ...]) -> str:
    return ".".join(map(str, picks))


def _find(request: Request, pk: UUID) -> tuple[Attempt, Selection]:
    attempt = get_object_or_404(request.workshop.attempts, pk=pk)
    try:
        picks = [abs(int(pick)) for pick in request.GET.get("pick", "").split(".") if pick]
        return attempt, Selection(attempt.result, picks)
    except (ValueError, IndexError):
        raise Http404 from None


def _sections(attempt: Attempt, chosen: Selection) -> list[tuple[GroupView, Choices]]:
    def link(index: int, pick: int) -> str:
        picks = (*chosen.picks[:index], pick, *chosen.picks[index + 1 :])
        return f"{_address(attempt, picks)}#profile-{index}"

    return [(view, Choices(view, partial(link, view.index))) for view in chosen.groups]


def _show(request: Request, attempt: Attempt, chosen: Selection) -> HttpResponse:
    lines = checking_of(attempt)
    doubts = chosen.result.doubts
    context = {
        "text": attempt.text,
        "controls": attempt.controls,
        "attempt": attempt,
        "chosen": chosen,
        "begun": progress.begun_plan(plans.jobs_of(request.workshop, attempt.controls)),
        "checking": lines,
        "queries": queries(attempt.text, lines.unsaid(doubts) if lines else doubts),
        "offers": offers(attempt.text, chosen.result),
        "rack_offer": saving.offer(attempt),
        "remark": background.remark_on(attempt),
        "questions": suggested_questions(chosen.result, attempt.text),
        "pick": _written(chosen.picks),
        "sections": _sections(attempt, chosen),
    }
    return replace_url(_page(request, context), _address(attempt, chosen.picks))


@require_GET
def result(request: Request, pk: UUID) -> HttpResponse:
    return _show(request, *_find(request, pk))


@require_POST
def alternatives(request: Request, pk: UUID) -> HttpResponse:
    attempt, chosen = _find(request, pk)
    answers.add_alternatives(attempt)
    if not request.htmx:
        return redirect(f"{_address(attempt, chosen.picks)}#result")
    sections = _sections(attempt, Selection(attempt.result, chosen.picks))
    return render(request, "planner/alternatives.html", {"sections": sections})


@require_GET
def result_sheet(request: Request, pk: UUID, as_pdf: bool) -> HttpResponse:
    attempt, chosen = _find(request, pk)
    name = forms.typed_name(request.GET)
    day = timezone.localdate(attempt.created)
    marks = request.GET.get("marks") == "1"
    return printed(CutSheet(chosen, name, day, request.GET.get("paper"), marks=marks), as_pdf)


def share_page(request: Request, chosen: Selection, name: str, back: str) -> HttpResponse:
    texts = [
        (_("What to buy"), chat.purchase_text(chosen, name)),
        (_("The whole plan"), chat.plan_text(chosen, name)),
    ]
    return render(request, "plans/share.html", {"name": name, "back": back, "texts": texts})


@require_GET
def share(request: Request, pk: UUID) -> HttpResponse:
    attempt, chosen = _find(request, pk)
    name = forms.typed_name(request.GET) or chosen.title()
    return share_page(request, chosen, name, f"{_address(attempt, chosen.picks)}#result")


def exported(chosen: Selection, name: str, what: str, kind: str) -> HttpResponse:
    if what == "plan":
        return spreadsheet(plan_rows(chosen), name, kind)
    rows = list_rows((group for group, _plan in chosen.plans), chosen.result.fittings)
    return spreadsheet(rows, _("%(name)s list") % {"name": name}, kind)


@require_GET
def export(request: Request, pk: UUID, what: str, kind: str) -> HttpResponse:
    chosen = _find(request, pk)[1]
    return exported(chosen, forms.typed_name(request.GET) or chosen.title(), what, kind)


@require_POST
def save(request: Request, pk: UUID) -> HttpResponse:
    attempt, chosen = _find(request, pk)
    plan, clash = plans.save_plan(attempt, chosen.picks, forms.typed_name(request.POST))
    notice = _(
        "Someone else has changed the job's list, so it was left as they wrote it. "
        "This plan keeps yours."
    )
    if request.htmx:
        rival = any(current_plan(job) != plan for job in plan.jobs.all())
        context = {"plan": plan, "notice": notice if clash else "", "has_rival": rival}
        return render(request, "planner/saved.html", context)
    if clash:
        messages.info(request, notice)
    return redirect("plan", plan.pk)
