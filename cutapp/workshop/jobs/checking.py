"""How the list of a result was read, and the plain list that the user gets by accepting that."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from cutapp.cutlist import editing
from cutapp.cutlist.as_read import as_read
from cutapp.cutlist.readback import ReadBack, Role, read_back
from cutapp.order.model import Defaults, Order
from cutapp.order.problems import InputError, is_plain
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs.orders import catalogue_of
from cutapp.workshop.models import Attempt


class Understood(NamedTuple):
    """Unless it is `of_the_text`, the text is now read otherwise, and `back` is of the order."""

    back: ReadBack
    of_the_text: bool


def understood(attempt: Attempt) -> Understood:
    defaults = _defaults(attempt)
    back = read_back(attempt.text, defaults)
    planned = _planned(attempt)
    if back.order and _written(back.order) == planned:
        return Understood(back, of_the_text=True)
    return Understood(read_back(planned, defaults), of_the_text=False)


def accept(attempt: Attempt, controls: Controls) -> tuple[str, Controls]:
    """The very order that was shown, as a plain list, and what `controls` then become."""
    if attempt.controls.unchecked:  # Cutapp wrote this list, so there are no words to go back to
        return _from_result(attempt), replace(controls, unchecked=False)
    return _from_text(attempt) or _from_result(attempt), controls.rewriting(attempt.text)


def _from_text(attempt: Attempt) -> str:
    """It keeps the user's remarks. Empty if it would not give the order that was planned."""
    with suppress(InputError):
        text = editing.accepted(attempt.text, _defaults(attempt))
        strict = catalogue_of(attempt.workshop, attempt.controls)
        order = attempt.controls.request(text).read(strict)[0]
        # The same text would only be given its job's stored order again.
        if text != attempt.text and is_plain(order.warnings):
            return text if _written(order) == _planned(attempt) else ""
    return ""


def _from_result(attempt: Attempt) -> str:
    left_out = (line for line in understood(attempt).back.lines if line.role is Role.REFUSED)
    return _planned(attempt) + "".join(f"# {line.typed}\n" for line in left_out)


def _defaults(attempt: Attempt) -> Defaults:
    base = catalogue_of(attempt.workshop, attempt.controls, leave_out=True)
    return attempt.controls.request(attempt.text).defaults(base)


def _planned(attempt: Attempt) -> str:
    result = attempt.result
    return as_read(result.unit, (planned.group for planned in result.groups), result.fittings)


def _written(order: Order) -> str:
    return as_read(order.unit, order.groups, order.fittings)
