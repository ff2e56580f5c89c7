"""A mitre saw's scale from above, with the blade set square."""

import math

from django.utils.safestring import SafeString

_PIVOT = 56, 8


def _point(degrees: int, radius: int) -> tuple[float, float]:
    turn = math.radians(degrees)
    x, y = _PIVOT[0] + radius * math.sin(turn), _PIVOT[1] + radius * math.cos(turn)
    return round(x, 1), round(y, 1)


def _at(degrees: int, radius: int) -> str:
    return "{:g} {:g}".format(*_point(degrees, radius))


def _figure(degrees: int, text: int, size: int) -> str:
    x, y = _point(degrees, 58)
    return f'<text x="{x:g}" y="{y + size / 3:g}" font-size="{size}">{text}</text>'


def dial_picture(square: int) -> SafeString:
    """`square` is what the scale reads under the blade."""
    ticks = "".join(f"M{_at(turn, 40)}L{_at(turn, 46)}" for turn in range(-45, 46, 15))
    return SafeString(
        '<svg class="dial" width="112" height="78" viewBox="0 0 112 78" aria-hidden="true">'
        '<g fill="none" stroke="currentColor">'
        '<rect x="4" y="6" width="104" height="12" fill="#d9d9d9"/>'
        f'<path d="M{_at(-50, 40)}A40 40 0 0 0 {_at(50, 40)}{ticks}"/>'
        f'<path d="M{_at(0, -7)}L{_at(0, 46)}" stroke-width="3"/></g>'
        '<g fill="currentColor" text-anchor="middle">'
        f"{_figure(-45, 45, 12)}{_figure(0, square, 22)}{_figure(45, 45, 12)}</g></svg>"
    )
