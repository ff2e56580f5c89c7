"""From the text of a cut list to an order. A list that is not plain is read as free text."""

from dataclasses import dataclass, replace

from cutapp.cutlist import generated
from cutapp.cutlist.free.proposal import Proposal, propose
from cutapp.cutlist.free.slips import has_slips
from cutapp.cutlist.plain.assembly import Assembly
from cutapp.cutlist.plain.grammar import COLOUR, Fit, read_lines
from cutapp.i18n import gettext as _
from cutapp.order.model import Defaults, Order
from cutapp.order.problems import Doubt, InputError, LeftOut, Mend, Problem, unchecked

# Without one of these, the lines below it would mean something else.
_NEVER_LEFT_OUT = ("ref", COLOUR, "unit")


def proposal_for(text: str, defaults: Defaults) -> Proposal:
    """Raises InputError for a text beyond the limits."""
    typed = read_lines(text, trusted=generated.line_numbers(text))
    if any(line.fit is Fit.LOOSE for line in typed) or has_slips(Assembly(typed, defaults)):
        return propose(typed, defaults)
    return Proposal(typed, typed)


@dataclass
class Reading:
    """One reading of a list. It has an `order` unless it has `errors`."""

    proposal: Proposal
    assembly: Assembly
    order: Order | None = None
    errors: tuple[Problem, ...] = ()


def reading_of(text: str, defaults: Defaults) -> Reading:
    proposal = proposal_for(text, defaults)
    whole = _assembled(proposal, defaults)
    if whole.order or not defaults.leave_out:
        return whole
    rest = _assembled(proposal, defaults, whole.errors)
    return rest if rest.order else whole


def _assembled(proposal: Proposal, defaults: Defaults, faults: tuple[Problem, ...] = ()) -> Reading:
    """Without the lines that have `faults`."""
    faulty = {fault.line for fault in faults}
    lines = [
        line for line in proposal.lines if line.number not in faulty or line.key in _NEVER_LEFT_OUT
    ]
    assembly = Assembly(lines, defaults, proposal.guess)
    report = assembly.report
    report.doubts += (doubt for doubt in proposal.doubts if doubt.line not in faulty)
    typed = {line.number: line.written for line in proposal.typed if line.number in faulty}
    report.doubts += (
        _left_out(fault, typed[fault.line]) for fault in faults if fault.line in typed
    )
    try:
        order = assembly.order()
    except InputError as error:
        # A list with no pieces is best explained by what was doubted in it.
        causes = () if report.errors else tuple(Problem(d.line, d.message) for d in proposal.doubts)
        return Reading(proposal, assembly, errors=causes or error.problems)
    if proposal.free:
        order = replace(order, warnings=(unchecked(), *order.warnings))
    return Reading(proposal, assembly, order)


def _left_out(fault: Problem, typed: str) -> Doubt:
    message = _("This line is left out of the plan.") + " " + fault.message
    return LeftOut(fault.line, message, (Mend(_("It is a note"), f"# {typed}"),))


def read(text: str, defaults: Defaults | None = None) -> Order:
    """Raises InputError with everything that is wrong."""
    reading = reading_of(text, defaults or Defaults())
    if not reading.order:
        raise InputError(reading.errors)
    return reading.order


def order_unit(text: str, default: str) -> str:
    """The unit of the job's bare settings, for reading controls that are given in it."""
    defaults = Defaults(default)
    try:
        proposal = proposal_for(text, defaults)
        return Assembly(proposal.lines, defaults, proposal.guess).settings_unit
    except InputError:
        return default  # reading the list will say what is wrong
