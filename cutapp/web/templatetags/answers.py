"""The parts of a plan's answer, for any template that has a selection."""

from django import template
from django.utils.safestring import SafeString

from cutapp.render import answer
from cutapp.render.drawings import bar
from cutapp.render.patterns import PatternView

register = template.Library()
register.filter(answer.fetch)
register.filter(answer.total)
register.filter(answer.proof_line)

PAGE_WIDE = bar.WIDE._replace(width=1160)


@register.filter
def page_wide(pattern: PatternView) -> SafeString:
    return SafeString(pattern.draw(PAGE_WIDE))
