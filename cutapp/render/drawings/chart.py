"""A small line chart in the diagrams' style. A point may be a link."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from cutapp.order.lengths import decimal
from cutapp.render.drawings import svg

HEIGHT = 220
LEFT = 50
RIGHT = 20
TOP = 30
BOTTOM = 44
BASE = HEIGHT - BOTTOM
FONT = 12
GRID = "#d5dbe1"
WIDTH_FOR_A_TICK = 75
Y_TICKS = 4


class Point(NamedTuple):
    x: float
    y: float
    description: str
    link: str = ""
    marked: bool = False


def _ticks(values: Sequence[float], count: int) -> list[float]:
    """Round values that span `values`; whole ones if those are whole."""
    low = min(values)
    high = max(values)
    rough = (high - low) / count or 1
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * size for size in (1, 2, 5, 10) if power * size >= rough)
    if all(value == int(value) for value in values):
        step = max(1, step)
    first = math.floor(low / step)
    return [at * step for at in range(first, max(first + 1, math.ceil(high / step)) + 1)]


class _Axes:
    """Turns values into places on the drawing."""

    def __init__(self, points: Sequence[Point], width: float) -> None:
        self.width = width
        self.plot_width = width - LEFT - RIGHT
        self.xs = _ticks([point.x for point in points], int(width // WIDTH_FOR_A_TICK))
        self.ys = _ticks([point.y for point in points], Y_TICKS)

    def across(self, x: float) -> float:
        share = (x - self.xs[0]) / (self.xs[-1] - self.xs[0])
        return LEFT + share * self.plot_width

    def up(self, y: float) -> float:
        share = (y - self.ys[0]) / (self.ys[-1] - self.ys[0])
        return BASE - share * (BASE - TOP)

    def draw(self, x_name: str, y_name: str) -> list[str]:
        right = self.width - RIGHT
        parts = [svg.lines([(LEFT, self.up(y), right, self.up(y)) for y in self.ys], GRID)]
        for y in self.ys:
            parts.append(svg.text(LEFT - 10, self.up(y) + 4, _number(y), FONT, text_anchor="end"))
        for x in self.xs:
            parts.append(svg.text(self.across(x), BASE + 21, _number(x), FONT))
        parts.append(svg.text(0, 12, y_name, FONT, text_anchor="start", fill=svg.MUTED))
        parts.append(svg.text((LEFT + right) / 2, HEIGHT - 4, x_name, FONT, fill=svg.MUTED))
        return parts


def _number(value: float) -> str:
    return decimal(Fraction(value), 3)


def _dot(point: Point, x: float, y: float, reach: float) -> str:
    """A tap within `reach` of the dot follows its link."""
    radius = 7.0 if point.marked else min(5.5, reach * 0.6)
    fill = svg.ACCENT if point.marked else "#fff"
    dot = svg.element("circle", cx=x, cy=y, r=radius, fill=fill, stroke=svg.ACCENT, stroke_width=2)
    if not point.link:
        return dot
    target = svg.element("circle", cx=x, cy=y, r=reach, fill="#fff", fill_opacity=0)
    return svg.element("a", target + dot, href=point.link, aria_label=point.description)


def draw_chart(points: Sequence[Point], x_name: str, y_name: str, width: float = 330) -> str:
    points = sorted(points)
    axes = _Axes(points, width)
    places = [(axes.across(point.x), axes.up(point.y)) for point in points]
    parts = axes.draw(x_name, y_name)
    parts.append(svg.lines([(*start, *end) for start, end in pairwise(places)], svg.ACCENT, 1.5))
    half_spacing = axes.plot_width / len(points) / 2
    reach = max(4.0, min(24.0, half_spacing))
    for point, (x, y) in zip(points, places, strict=True):
        parts.append(_dot(point, x, y, reach))
    return svg.drawing(width, HEIGHT, parts, f"{y_name} / {x_name}", role="group")
