"""What must be known before cutting to a plan that leaves out the blade, or the mitres."""

from collections.abc import Callable
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.i18n import ngettext
from cutapp.order.model import SQUARE, Group
from cutapp.render import words
from cutapp.render.selection import Selection
from cutapp.solver.plan import Plan


class Cautions(NamedTuple):
    """Each is empty where it does not apply."""

    too_tight: str
    unsure_marks: str
    no_blade: str


def cautions(chosen: Selection) -> Cautions:
    return Cautions(
        _too_tight(chosen),
        _said_of(
            chosen,
            _has_unsure_marks,
            _("This plan's marks make no allowance for mitres, so measure each piece."),
        ),
        _said_of(
            chosen,
            lambda group, plan: not group.rules.kerf,
            _("No blade width is allowed for, so the last piece may come out short."),
        ),
    )


def _too_tight(chosen: Selection) -> str:
    count = sum(plan.too_tight for _group, plan in chosen.plans)
    sentence = ngettext(
        "%(count)d bar is too tight for its mitres. Plan again before you cut.",
        "%(count)d bars are too tight for their mitres. Plan again before you cut.",
        count,
    )
    return _said_of(chosen, lambda group, plan: plan.too_tight > 0, sentence % {"count": count})


def _has_unsure_marks(group: Group, plan: Plan) -> bool:
    """A plan of format 1 puts its marks one square cut apart, even where its bars have room."""
    if group.rules.mitres or group.sheets or not group.rules.kerf or plan.too_tight:
        return False
    return any(cut.angles != SQUARE for cut, _count in plan.cuts())


def _said_of(chosen: Selection, holds: Callable[[Group, Plan], bool], sentence: str) -> str:
    """The sentence once, after the materials for which it holds, unless it holds for all."""
    names = [words.material_of(group) for group, plan in chosen.plans if holds(group, plan)]
    if not names:
        return ""
    if len(names) == len(chosen.plans):
        return sentence
    return f"{', '.join(names)}: {sentence}"
