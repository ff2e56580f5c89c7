"""Pictures for the saw: a piece's shape, and the bar as it lies for one step.

The fence is at the top, and the fresh end on the left. Slopes are true, and lengths are not.
"""

import math

from django.utils.html import escape
from django.utils.safestring import SafeString

from cutapp.i18n import gettext as _
from cutapp.order.mitres import RIGHT
from cutapp.order.model import Angle, Angles
from cutapp.solver.layouts.steps import Edge, Step

DEPTH = 16
LONGEST_SLOPE = 28
_INK = 'stroke="currentColor" stroke-width="1.2" stroke-linejoin="round"'
_PIECE = f'fill="#d9d9d9" {_INK}'
_REST = f'fill="#fff" {_INK}'


def _setback(angle: Angle) -> float:
    """How far the front edge ends behind the fence edge."""
    run = DEPTH / math.tan(math.radians(angle))
    return round(max(-LONGEST_SLOPE, min(LONGEST_SLOPE, run)), 1)


def _outline(left: float, right: float, top: float, angles: Angles, paint: str) -> str:
    """`left` and `right` are the tips."""
    start, end = map(_setback, angles)
    fence = f"{left + max(0, -start):g},{top} {right - max(0, -end):g},{top}"
    front = f"{right - max(0, end):g},{top + DEPTH} {left + max(0, start):g},{top + DEPTH}"
    return f'<polygon points="{fence} {front}" {paint}/>'


def _span(left: float, right: float, y: float, far_edge: float) -> str:
    """The line along which the tape lies. Its ends reach a tip on either edge."""
    start = y - math.copysign(3, far_edge - y)
    ticks = f"M{left:g} {start:g}V{far_edge:g}M{right:g} {start:g}V{far_edge:g}"
    heads = f"M{left + 5:g} {y - 2.5:g}l-5 2.5 5 2.5M{right - 5:g} {y - 2.5:g}l5 2.5-5 2.5"
    line = f"{ticks}M{left:g} {y:g}H{right:g}{heads}"
    return f'<path d="{line}" fill="none" stroke="currentColor" stroke-width=".7"/>'


def _svg(kind: str, width: int, height: int, *parts: str) -> SafeString:
    """Its meaning is always said in words beside it."""
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    return SafeString(f'<svg class="{kind}" {size} aria-hidden="true">{"".join(parts)}</svg>')


def shape_picture(angles: Angles) -> SafeString:
    """With the span that is measured."""
    return _svg("shape", 84, 27, _outline(2, 82, 9, angles, _PIECE), _span(2, 82, 4.5, 25))


def step_picture(step: Step) -> SafeString:
    """What falls is grey if it is a piece, and the blade is the dashed line."""
    top = 14
    far = RIGHT - step.head
    slope = _setback(far)
    right = 104 if step.piece is not None else 6 + abs(_setback(step.end)) + abs(slope)
    at_fence, at_front = right - max(0, -slope), right - max(0, slope)
    rest = f"{at_fence:g},{top} 168,{top} 168,{top + DEPTH} {at_front:g},{top + DEPTH}"
    over = (at_fence - at_front) / 2
    blade = f"M{at_fence + over:g} {top - DEPTH / 2:g}L{at_front - over:g} {top + 1.5 * DEPTH:g}"
    parts = [
        f'<path d="M0 {top - 2}H170" stroke="currentColor" stroke-width="3"/>',
        _outline(4, right, top, (step.end, far), _REST if step.piece is None else _PIECE),
        f'<polygon points="{rest}" {_REST}/>',
        f'<path d="{blade}" stroke="currentColor" stroke-width="2" stroke-dasharray="4 2"/>',
    ]
    if step.piece is not None:
        y, far_edge = (4, top + DEPTH) if step.edge is Edge.FENCE else (top + DEPTH + 8, top)
        parts.append(_span(4, right, y, far_edge))
    return _svg("step", 170, 44, *parts)


def large_step_picture(step: Step, length: str, angle: str) -> SafeString:
    """For a screen at arm's length, with the sides named, the length and the saw's angle."""
    measured = step.piece is not None
    at_the_fence = step.edge is Edge.FENCE and (step.head or step.end <= RIGHT)
    top = 17 if measured and at_the_fence else 12
    bottom = top + DEPTH
    far = RIGHT - step.head
    slope = _setback(far)
    left = 4 if measured else 16
    right = 88 if measured else left + _waste(_setback(step.end), slope)
    at_fence, at_front = right - max(0, -slope), right - max(0, slope)
    over = (at_fence - at_front) * 0.3
    blade = (
        f"M{at_fence + over:g} {top - DEPTH * 0.3:g}L{at_front - over:g} {bottom + DEPTH * 0.3:g}"
    )
    rest = f"{at_fence:g},{top} 140,{top} 140,{bottom} {at_front:g},{bottom}"
    parts = [
        f'<path d="M0 {top - 2}H136" stroke="#85929f" stroke-width="3"/>',
        _outline(left, right, top, (step.end, far), _PIECE if measured else _REST),
        f'<polygon points="{rest}" {_REST}/>',
        f'<path class="blade" d="{blade}" stroke="#b3261e" stroke-width="2"/>',
        _text(135, top - 5.5, _("Fence"), "end", 6.5),
        _text(135, bottom + 7.5, _("Front"), "end", 6.5),
        _text(right + 4, top + 11, angle, "start", 8.5, "#b3261e"),
    ]
    height = bottom + 10
    if measured:
        y, far_edge = (top - 7, bottom) if at_the_fence else (bottom + 4, top)
        parts.append(_span(left, right, y, far_edge))
        parts.append(_text(46, y - 2.5 if at_the_fence else y + 9.5, length, "middle", 9))
        height += 0 if at_the_fence else 6
    return _svg("large-step", 136, height, *parts)


def _waste(start: float, end: float) -> float:
    """From tip to tip, the sliver that shaping an end takes."""
    return 2 + (abs(start) + abs(end) if start * end > 0 else max(abs(start), abs(end)))


def _text(
    x: float, y: float, text: str, anchor: str, size: float, ink: str = "currentColor"
) -> str:
    place = f'x="{x:g}" y="{y:g}" text-anchor="{anchor}"'
    return f'<text {place} font-size="{size}" fill="{ink}">{escape(text)}</text>'
