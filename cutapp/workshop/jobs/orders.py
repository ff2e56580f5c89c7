"""From a list, the planner's controls and what the workshop knows, to an order for the solver."""

from contextlib import suppress
from dataclasses import replace

from cutapp.i18n import gettext as _
from cutapp.order.model import Defaults, Order, Stock
from cutapp.order.problems import InputError, Problem, doubts_among, is_plain
from cutapp.solver.options import Options
from cutapp.solver.request import PlanRequest
from cutapp.workshop import usual_bars
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import kept
from cutapp.workshop.ledger import holds
from cutapp.workshop.models import ShopDetails, Workshop
from cutapp.workshop.rack.catalogue import WorkshopCatalogue


def catalogue_of(workshop: Workshop, controls: Controls, *, leave_out: bool = False) -> Defaults:
    shop = ShopDetails.of(workshop)
    return Defaults(
        bar=usual_bars.for_lists(shop, in_inches=False),
        catalogue=WorkshopCatalogue(
            workshop, rack=controls.rack, held=holds.open_to(workshop, controls)
        ),
        inch_bar=usual_bars.for_lists(shop, in_inches=True) or Stock(kept.INCH_BAR, guessed=True),
        leave_out=leave_out,
    )


def defaults_for(workshop: Workshop, controls: Controls) -> Defaults:
    """What a list is shown back with.

    The list itself would only set the slider's unit, which changes no line's reading, and finding
    that takes a second reading.
    """
    return controls.request("").defaults(catalogue_of(workshop, controls, leave_out=True))


def kept_request(workshop: Workshop, text: str, controls: Controls) -> PlanRequest | None:
    """The order of a job's plan as plain lines, if its text would now be read as another."""
    planned = kept.find(workshop, text, controls)
    if not planned:
        return None
    request = controls.request(text)
    base = catalogue_of(workshop, controls)
    now = request.defaults(base)
    warnings = planned.order.warnings
    sure = is_plain(warnings) and not doubts_among(warnings) and not controls.unchecked
    with suppress(InputError):
        # A line that the plan left out is no sign of a new reading.
        fresh = request.read(replace(base, leave_out=bool(doubts_among(warnings))))[0]
        if planned.is_read_as(fresh, now):
            return None
        sure = sure and is_plain(fresh.warnings)
    return replace(request, text=planned.lines(now), unchecked=not sure)


def read_order(
    workshop: Workshop, text: str, controls: Controls, *, leave_out: bool = False
) -> tuple[Order, Options]:
    """`leave_out` is for the planner's page, which shows the lines that have no reading."""
    request = kept_request(workshop, text, controls)
    if not request:
        return controls.request(text).read(catalogue_of(workshop, controls, leave_out=leave_out))
    try:
        order, options = request.read(catalogue_of(workshop, controls))
    except InputError as error:  # its lines are not those that the user sees
        raise InputError(Problem(0, each.message) for each in error.problems) from None
    message = _("This is the order of the job's saved plan. To have the list read anew, change it.")
    warnings = (*(each for each in order.warnings if not each.line), Problem(0, message))
    return replace(order, warnings=warnings, overrides=()), options


def bar_question(
    workshop: Workshop, text: str, controls: Controls
) -> usual_bars.BarQuestion | None:
    """What to ask if the list needs a bar that nobody has named, even for a very long piece."""
    with suppress(InputError):
        return usual_bars.question_about(read_order(workshop, text, controls)[0])
    base = catalogue_of(workshop, controls, leave_out=True)
    longest = Stock(usual_bars.LONGEST_BAR, guessed=True)
    inch_bar = longest if base.stock("in").guessed else base.inch_bar
    with suppress(InputError):
        roomy = replace(base, bar=base.bar or longest, inch_bar=inch_bar)
        return usual_bars.question_about(controls.request(text).read(roomy)[0])
    return None


def options_of(workshop: Workshop, controls: Controls) -> Options:
    """They do not depend on the list."""
    return read_order(workshop, "1*1mm", controls.without_jobs())[1]
