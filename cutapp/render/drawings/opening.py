"""An opening to scale, so that a swapped width and height is seen.

static/sketch.js draws the same on a phone with no signal.
"""

from cutapp.frames.openings import Opening
from cutapp.order.lengths import shown
from cutapp.render.drawings import svg

SIDE = 96
LONGEST = 76
THINNEST = 3
LETTERS = 13


def draw(opening: Opening) -> str:
    scale = LONGEST / max(opening.width, opening.height)
    width = max(opening.width * scale, THINNEST)
    height = max(opening.height * scale, THINNEST)
    left = SIDE - (LONGEST + width) / 2
    top = (LONGEST - height) / 2
    frame = svg.element(
        "rect",
        x=left,
        y=top,
        width=width,
        height=height,
        fill=svg.PIECE,
        stroke=svg.ACCENT,
        stroke_width=2,
    )
    across = shown(opening.width, opening.unit)
    up = shown(opening.height, opening.unit)
    parts = [
        frame,
        svg.text(left + width / 2, top + height + LETTERS + 3, across, LETTERS),
        svg.text(-LONGEST / 2, left - 6, up, LETTERS, transform="rotate(-90)"),
    ]
    return svg.drawing(SIDE, SIDE, parts, opening.size)
