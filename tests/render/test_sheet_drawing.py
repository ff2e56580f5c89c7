import re
from collections import defaultdict
from itertools import combinations
from xml.etree import ElementTree as ET

import pytest

from cutapp.render.drawings import bar, svg
from cutapp.render.selection import Selection
from tests.helpers import solved

PANELS = (
    "Unit: mm\nKerf: 4\nRef:ACP:2440x1220\nPattern: %s\n"
    "5*900x600 door\n7*705x300! side\n9*609x274\n12*300x120\n14*180x95\n6*1100x80 plinth"
)


def views(text):
    return list(Selection(solved(text)).groups[0].patterns())


def texts(drawing):
    """Each text with its left, top, right and bottom. A cut's number counts with its ring."""
    ring = None
    for part in ET.fromstring(drawing):
        if part.tag.endswith("circle"):
            x, y, r = (float(part.get(key)) for key in ("cx", "cy", "r"))
            ring = (x - r, y - r, x + r, y + r)
        elif part.tag.endswith("text") and ring:
            yield part.text, ring
            ring = None
        elif part.tag.endswith("text"):
            x, y, font = (float(part.get(key)) for key in ("x", "y", "font-size"))
            half = svg.text_width(part.text, font) / 2
            box = (x - half, y - 0.75 * font, x + half, y)
            if turn := part.get("transform"):
                _angle, a, b = map(float, re.findall(r"[\d.]+", turn))
                box = (a + box[1] - b, b - half, a + box[3] - b, b + half)
            yield part.text, box


@pytest.mark.parametrize("way", ["two-stage", "three-stage", "checkerboard"])
def test_nothing_covers_a_size(way):
    for view in views(PANELS % way):
        for frame in (bar.NARROW, bar.WIDE, bar.PAPER):
            found = list(texts(view.draw(frame)))
            assert "1" in dict(found)
            for (one, a), (other, b) in combinations(found, 2):
                apart = min(a[2], b[2]) - max(a[0], b[0]), min(a[3], b[3]) - max(a[1], b[1])
                assert min(apart) < 0.2, (one, other)


def test_a_size_has_one_letter_on_every_sheet():
    patterns = views(PANELS % "two-stage")
    letters = defaultdict(set)
    for view in patterns:
        drawn = {text.split()[0] for text, _box in texts(view.draw(bar.WIDE))}
        for cut in view.pattern.batches[0].cuts:
            letters[cut.size].add(view.letter(cut))
            assert view.letter(cut) in drawn
    assert len(patterns) > 1
    assert [letters[size] for size in sorted(letters, reverse=True)] == [{c} for c in "ABCDEF"]


@pytest.mark.parametrize(
    ("pieces", "recut"),
    [
        ("400x500!\n2*300x450!", "Recut 2 × B from 300×500 to 300×450"),
        ("500x400\n2*450x300", "Recut 2 × B from 500×300 to 450×300"),
    ],
)
def test_recuts_have_their_sizes_the_way_they_were_typed(pieces, recut):
    (view,) = views(f"Unit: mm\nKerf: 0\nRef:ACP:1000x500mm\nPattern: checkerboard\n{pieces}")
    assert view.steps()[-1] == recut
