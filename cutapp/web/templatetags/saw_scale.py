"""Lets a screen ask what the saw reads at square, when that first matters."""

from typing import Any

from django import template

from cutapp.order.saw_scale import needs_scale
from cutapp.render.selection import Selection
from cutapp.web.http import shop_of
from cutapp.web.saw_scale import dials
from cutapp.workshop.saw.screen import SawView

register = template.Library()


@register.inclusion_tag("parts/saw_question.html", takes_context=True)
def saw_question(
    context: template.RequestContext, shown: Selection | SawView, back: str = ""
) -> dict[str, Any]:
    """The answer leads `back`. Beside a list, it goes with that, which is then shown again."""
    request: Any = context.request
    if isinstance(shown, Selection):
        matters = needs_scale(group for group, _plan in shown.plans)
    else:
        matters = bool(shown.scale)
    if not matters or shop_of(request).square:
        return {}
    form = "list" if context.get("attempt") else ""
    return {"dials": dials(), "back": back or request.get_full_path(), "form": form}
