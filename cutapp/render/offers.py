"""Offers to nest pieces or to make a third cut, where that would save a bar or a sheet."""

from collections.abc import Iterator
from typing import NamedTuple

from cutapp.cutlist.editing import rule_token
from cutapp.cutlist.plain.values import small_unit
from cutapp.i18n import gettext as _
from cutapp.order.lengths import measure
from cutapp.order.model import THREE_STAGE
from cutapp.order.sections import Shape, read_section
from cutapp.render import words
from cutapp.solver.plan import GroupResult, Nesting, Result


class Offer(NamedTuple):
    """`token` is the mend that accepts it. `material` is empty in a list of one."""

    material: str
    question: str
    answer: str
    token: str


def offers(text: str, result: Result) -> list[Offer]:
    """There are none while the list may have been misread."""
    if result.doubts:
        return []
    named = len(result.groups) > 1
    return [offer for planned in result.groups for offer in _offers(text, planned, named=named)]


def _offers(text: str, planned: GroupResult, *, named: bool) -> Iterator[Offer]:
    group = planned.group
    material = words.material_of(group) if named else ""
    if nesting := planned.nesting:
        token = rule_token(text, group, "nest", nesting.width)
        yield Offer(material, _question(planned, nesting), _("Yes, turn them over"), token)
    if planned.third_cut_saves:
        saving = _("A third cut, along the strips again, saves %(sheets)s.") % {
            "sheets": words.counted(group, planned.third_cut_saves)
        }
        token = rule_token(text, group, "pattern", THREE_STAGE)
        yield Offer(material, saving, _("Cut in three stages"), token)


def _question(planned: GroupResult, nesting: Nesting) -> str:
    group = planned.group
    shape = read_section(group.profile, group.unit).shape
    if shape in (Shape.RECTANGULAR_TUBE, Shape.ROUND_TUBE):
        question = _(
            "Turning pieces over saves %(bars)s. Is this tube, %(width)s across the mitre?"
        )
    else:
        question = _(
            "Turning pieces over saves %(bars)s. Is this solid bar, %(width)s across the mitre?"
        )
    return question % {
        "bars": words.counted(group, nesting.bars_saved),
        "width": measure(nesting.width, small_unit(group.unit)),
    }
