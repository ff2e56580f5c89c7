"""Small pictures for the saw: a piece's shape, and the bar as it lies for one step.

The fence is at the top, and the fresh end on the left. Slopes are true, and lengths are not.
"""

import math

from django.utils.safestring import SafeString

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


def _span(left: float, right: float, y: float, piece_y: float) -> str:
    """The line along which the tape lies, from tip to tip."""
    ticks = "".join(
        f"M{x:g} {2 * y - piece_y:g}V{piece_y + (piece_y - y) * 4:g}" for x in (left, right)
    )
    heads = f"M{left + 5:g} {y - 2.5:g}l-5 2.5 5 2.5M{right - 5:g} {y - 2.5:g}l5 2.5-5 2.5"
    line = f"{ticks}M{left:g} {y:g}H{right:g}{heads}"
    return f'<path d="{line}" fill="none" stroke="currentColor" stroke-width=".7"/>'


def _svg(kind: str, width: int, height: int, *parts: str) -> SafeString:
    """Its meaning is always said in words beside it."""
    size = f'width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
    return SafeString(f'<svg class="{kind}" {size} aria-hidden="true">{"".join(parts)}</svg>')


def shape_picture(angles: Angles) -> SafeString:
    """With the span that is measured."""
    return _svg("shape", 84, 27, _outline(2, 82, 9, angles, _PIECE), _span(2, 82, 4.5, 8.5))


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
        y, piece_y = (4, 8) if step.edge is Edge.FENCE else (top + DEPTH + 8, top + DEPTH + 4)
        parts.append(_span(4, right, y, piece_y))
    return _svg("step", 170, 44, *parts)
