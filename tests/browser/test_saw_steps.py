"""A sawyer who obeys nothing but the saw screen takes the JSON's steps, and gets the order."""

import math
import re
from collections import Counter

import pytest
from playwright.sync_api import expect

import cutapp
from tests.browser.actions import fits
from tests.browser.test_saw import start_cutting
from tests.solver.sawyer import Sawyer, same_shape

BAR, WIDTH, KERF = 6000, 40, 3
RULES = f"Unit: mm\nKerf: {KERF}\nRef:A:{BAR}\n"
GATE = {
    (1200, (45, 45)): 4,
    (900, (45, 90)): 2,
    (700, (55, 125)): 2,
    (500, (60, 60)): 1,
    (400, (90, 90)): 2,
}
WINDOWS = {(1400, (45, 45)): 4, (800, (45, 90)): 1, (650, (90, 90)): 2, (600, (55, 125)): 1}


def numbers(text):
    return [float(each) for each in re.findall(r"-?[\d.]+", text)]


def follow_the_words(row):
    """Yields (tip after a turn, head, length, edge). The picture gives only the saw's side."""
    head = None
    for step in row.locator(".doing").all():
        said = " ".join(step.locator(".sentences").inner_text().split())
        at_fence, _, at_front, _ = numbers(step.locator(".blade").get_attribute("d"))
        if angle := re.search(r"saw (?:to|stays at) ([\d.]+)°", said):
            head = math.copysign(90 - float(angle[1]), at_fence - at_front)
        elif re.search("saw (stays )?square", said):
            head = 0
        length = re.search(r"Cut (\d+) mm from the tip", said)
        edge = "front" if "along the front edge" in said else "fence"
        turn = re.search(r"Turn the bar over: its tip .*? (fence|front)\.", said)
        yield turn and turn[1], head, length and int(length[1]), length and edge


def follow_the_shape(row, sawyer):
    """With no steps, the end is cut anew unless it is square and should be."""
    length = numbers(row.locator(".size").inner_text())[0]
    read = numbers(" ".join(row.locator(".angles").all_inner_texts())) or [90, 90]
    corners = numbers(row.locator(".shape polygon").get_attribute("points"))[::2]
    near = read[0] if corners[0] <= corners[3] else 180 - read[0]
    far = read[1] if corners[1] >= corners[2] else 180 - read[1]
    if not math.isclose(math.degrees(math.atan2(WIDTH, sawyer.front - sawyer.fence)), near):
        yield None, near - 90, None, None
    yield None, 90 - far, length, "fence" if far <= 90 else "front"


def tick(page, row):
    version = page.locator("[data-bar]").locator("[name=version], [name=bar]")
    before = [each.get_attribute("value") for each in version.all()]
    row.click()
    seen = '[data-bar="{}"] [name=version][value="{}"]'.format(*before)
    expect(page.locator(seen)).to_have_count(0)
    # Each piece is met as by someone who comes back to the saw.
    page.reload()


@pytest.mark.parametrize(("ordered", "nest"), [(GATE, WIDTH), (WINDOWS, 0)], ids=["gate", "window"])
def test_obeying_the_screen_gives_the_ordered_shapes(open_page, ordered, nest):
    lines = (f"{count}*{length} {a}/{b}°" for (length, (a, b)), count in ordered.items())
    text = f"{RULES}Nest: {nest}\n" + "\n".join(lines)
    page = open_page(390)
    start_cutting(page, text)
    expect(page.locator(".now")).to_be_visible()
    planned = [
        [(step["turn"], step["head"], step["edge"]) for step in pattern["steps"]]
        for pattern in cutapp.plan(text)["groups"][0]["plans"][0]["patterns"]
        for _bar in range(pattern["count"])
    ]
    sawyers, taken, got = {}, {}, Counter()
    for _piece in range(sum(ordered.values())):
        bar = page.locator("[data-bar]").get_attribute("data-bar")
        sawyer = sawyers.setdefault(bar, Sawyer(BAR, WIDTH, KERF))
        row = page.locator(".now")
        steps = list(follow_the_words(row))
        assert nest or not steps
        assert fits(page)
        for tip, head, length, edge in steps or follow_the_shape(row, sawyer):
            taken.setdefault(bar, []).append((bool(tip), head, edge))
            if tip:
                sawyer.turn()
                assert tip == ("fence" if sawyer.fence < sawyer.front else "front")
            if length:
                fallen = sawyer.cut(head, length, edge)
                got.update(kind for kind in ordered if same_shape(fallen, *kind, may_turn=nest))
            else:
                sawyer.shape_the_end(head)
        tick(page, row)
    expect(page.get_by_text("Everything is cut.")).to_be_visible()
    assert got == ordered
    assert list(taken.values()) == planned
