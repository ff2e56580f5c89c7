"""Whoever follows a plan's steps gets exactly the shapes that were ordered."""

import random
from collections import Counter

import pytest

import cutapp
from cutapp.order.display import Style, showing
from cutapp.render import sawing
from tests.helpers import best
from tests.solver.sawyer import Sawyer, same_shape

ANGLES = [
    (90, 90),
    (45, 45),
    (45, 45),
    (45, 90),
    (90, 45),
    (45, 135),
    (60, 60),
    (55, 125),
    (30, 67.5),
]


def steps(text):
    (pattern,) = cutapp.plan(text)["groups"][0]["plans"][0]["patterns"]
    return [tuple(step.values()) for step in pattern["steps"]]


def test_square_pieces_are_one_step_each():
    assert steps("Ref:A:650\n2*100") == [(False, 0, 0, "fence"), (False, 0, 1, "fence")]


def test_mitres_swing_the_head():
    assert [step[:3] for step in steps("Ref:A:650\n2*100 45/45")] == [
        (False, -45, None),
        (False, 45, 0),
        (False, -45, None),
        (False, 45, 1),
    ]


def test_nested_mitres_turn_the_bar():
    assert steps("Ref:A:650\nNest: 40mm\n2*100 45/45") == [
        (False, -45, None, None),
        (True, -45, 0, "front"),
        (True, -45, 1, "front"),
    ]


@pytest.mark.parametrize("seed", range(60))
def test_a_sawyer_gets_the_ordered_shapes(seed):
    chance = random.Random(seed)
    width, kerf, trim = (
        chance.choice([20, 40, 60]),
        chance.choice([0, 3, 4]),
        chance.choice([0, 15]),
    )
    nests = chance.random() < 0.6
    ordered = Counter(
        {
            (chance.randint(300, 2200), chance.choice(ANGLES)): chance.randint(1, 5)
            for _ in range(chance.randint(1, 5))
        }
    )
    lines = [f"{count}*{length} {a}/{b}°" for (length, (a, b)), count in ordered.items()]
    rules = f"Unit: mm\nRef:A:6000\nKerf: {kerf}\nTrim: {trim}\nNest: {width * nests}\n"
    plan = cutapp.plan(rules + "\n".join(lines))["groups"][0]["plans"][0]
    for pattern in plan["patterns"]:
        for batch in pattern.get("batches", [pattern]):
            sawyer = Sawyer(pattern["stock"] - trim, width, kerf, trim)
            for step in batch.get("steps", pattern["steps"]):
                if step["turn"]:
                    assert nests
                    sawyer.turn()
                if step["piece"] is None:
                    sawyer.shape_the_end(step["head"])
                    continue
                piece = batch["pieces"][step["piece"]]
                wanted = piece["length"], tuple(piece.get("angles", (90, 90)))
                fallen = sawyer.cut(step["head"], piece["length"], step["edge"])
                assert same_shape(fallen, *wanted, may_turn=nests), (fallen, wanted)
                ordered[wanted] -= batch["count"]
    assert set(ordered.values()) == {0}


def rows(text):
    plan = best(text)
    return sawing.piece_rows(plan.patterns[0].bar_layout(plan.rules), "in")


def test_like_pieces_are_one_row_and_nested_steps_are_said_once():
    (row,) = rows("Unit: in\nRef:A:24'\nNest: 2in\n4*72 45/45")
    assert (row.count, row.angles) == (4, "45° / 45°")
    assert [(times, [each.words for each in some]) for times, some in row.repeats()] == [
        (1, [("Set the saw to 45°, as drawn.", "Cut the end, taking as little as you can.")]),
        (4, [("Turn the bar over.", "Cut 72 in from the tip, along the front edge.")]),
    ]


def test_window_profiles_need_no_steps():
    (row,) = rows("Unit: in\nRef:A:24'\n3*72 45/45")
    assert (row.count, row.repeats()) == (3, [])


@pytest.mark.parametrize(("square", "angles"), [(90, "55° / 55°"), (0, "35° / 35°")])
def test_angles_are_as_the_saw_reads_them(square, angles):
    with showing(lambda: Style(square=square)):
        assert rows("Unit: in\nRef:A:24'\n2*36 55/125")[0].angles == angles
