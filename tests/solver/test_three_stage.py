"""Three stages: the plans, their bound, the checker, the cutting order and the page's offer."""

import json
from dataclasses import replace

import pytest
from hypothesis import given, settings

from cutapp.cutlist.reader import read
from cutapp.order.lengths import MM
from cutapp.order.model import THREE_STAGE, TWO_STAGE
from cutapp.render import words
from cutapp.render.drawings.sheet import steps
from cutapp.solver.checker.sheet import broken_rules
from cutapp.solver.layouts.sheet import Place, Sawing, Split
from cutapp.solver.sheets.bounds import by_rounded_areas
from cutapp.workshop import document
from tests.helpers import solved
from tests.solver.test_sheets import laid_out, seeds

HEAD = "Unit: mm\nKerf: 3\nRef:Ply:2440x1220"
PIECES = "1500x1200\n900x600\n4*440x290"
JOB = f"{HEAD}\n{PIECES}"
# One strip of 300: a whole piece, a cell of two pieces of which one is recut, and a narrow piece.
CELLS = [(0, 0, 100, 300), (102, 0, 150, 100), (102, 102, 140, 198), (254, 0, 246, 20)]


def faults(corners, rules="", kind=THREE_STAGE):
    group, plan = laid_out(corners, rules, kind)
    (pattern,) = plan.patterns
    return set(broken_rules(group.rules, pattern, pattern.layout))


@pytest.mark.parametrize("recut", ["yes", "no"])
def test_a_third_cut_saves_a_sheet(recut):
    planned = solved(f"Pattern: three-stage\nRecut: {recut}\n{JOB}").groups[0]
    plan = planned.plans[0]
    assert (plan.bars, plan.proven, plan.patterns[0].layout.kind) == (1, True, THREE_STAGE)
    assert words.stock(planned.group, plan.patterns[0]).endswith("three-stage")


def test_the_default_stays_and_its_proof_names_two_stages():
    planned = solved(JOB).groups[0]
    assert (planned.plans[0].bars, planned.third_cut_saves) == (2, 0)
    planned = solved(f"{HEAD}\n2*1300x700!").groups[0]
    assert words.proof(planned, planned.plans[0]).endswith("fewer in two stages.")


def test_a_gap_that_rests_on_two_stages_says_so():
    planned = solved(JOB).groups[0]
    plan = planned.plans[0]
    unproven = replace(plan, lower_bound=plan.cost / 2)
    said = words.proof(replace(planned, plans=(unproven,), tradeoffs=()), unproven)
    assert said == "Cut this way, that is at most 1 sheet over the best possible."


def test_the_name_is_read_in_portuguese():
    assert read(f"Padrão: três estágios\n{JOB}").groups[0].rules.pattern == THREE_STAGE


@settings(max_examples=25)
@given(seeds)
def test_three_stages_cut_every_piece_and_never_cost_more_than_two(draw):
    rules = ["Recut: no", "Rotate: no", "Kerf: 0.3", "Trim: 1/2", "Max sizes: 2"]
    rules += ["Stock: 2*150x90 @ 9", "Offcut: 70x70"]
    counts = [draw.randint(1, 5) for _ in range(draw.randint(1, 6))]
    lines = [
        f"{count}*{draw.randint(2, 11)}0x{draw.randint(2, 9)}0{draw.choice(['', '!'])} p"
        for count in counts
    ]
    text = "\n".join(["Ref:P:200x120 @ 20", *draw.sample(rules, 2), *lines])
    two = solved(text).groups[0]
    three = solved(f"Pattern: three-stage\n{text}").groups[0]
    assert three.cheapest.lower_bound <= three.cheapest.cost <= two.cheapest.cost
    for plan in three.choices:
        assert sum(count for _, count in plan.cuts()) == sum(counts)


@pytest.mark.parametrize("rules", ["Trim: 10/5", "Recut: no", "Max sizes: 5"])
def test_a_job_of_many_sizes_passes_the_checker_with_third_cuts(rules):
    lines = [f"3*{230 + 97 * at}x{110 + 173 * at % 600}" for at in range(12)]
    planned = solved("\n".join([HEAD, "Pattern: three-stage", rules, *lines])).groups[0]
    kinds = {pattern.layout.kind for plan in planned.choices for pattern in plan.patterns}
    assert THREE_STAGE in kinds


@pytest.mark.parametrize(
    ("pieces", "sheets"),
    [("3*51x51", 3), ("4*50x50", 1), ("9*34x34", 3), ("4*60x40\n20x20", 1), ("2*51x49", 1)],
)
def test_rounded_areas_bound_any_way_of_cutting(pieces, sheets):
    proof = by_rounded_areas(read(f"Ref:P:100x100\n{pieces}").groups[0])
    assert -(-proof.needed // proof.holds[0]) == sheets


def test_third_cuts_are_counted_and_worded():
    group, plan = laid_out(CELLS, kind=THREE_STAGE)
    assert not faults(CELLS)
    assert plan.saw_cuts == 6
    assert list(steps(group, plan.patterns[0])) == [
        "1: strips, at 300",
        "2–3: across 300, at 100 · 252",
        "4: third cut in 150×300, at 100",
        "5: third cut in 246×300, at 20",
        "Recut 1 from 150×198 to 140×198",
    ]


def test_the_largest_rest_may_lie_beyond_a_third_cut():
    group, plan = laid_out([(0, 0, 100, 500), (102, 0, 398, 100)], kind=THREE_STAGE)
    rest = plan.patterns[0].sawing(group.rules).largest_rest()
    assert rest == Place(102 * MM, 102 * MM, 398 * MM, 398 * MM)


def test_the_checker_refuses_what_three_stages_cannot_cut():
    four_stages = [(0, 0, 100, 300), (102, 0, 150, 100), (102, 102, 70, 50), (174, 102, 70, 50)]
    assert any("cannot be parted" in fault for fault in faults(four_stages))
    assert "a piece needs a recut" in faults(CELLS, "Recut: no")
    assert any("cannot be parted" in fault for fault in faults(CELLS, kind=TWO_STAGE))

    group, plan = laid_out(CELLS, kind=THREE_STAGE)
    (pattern,) = plan.patterns
    found = broken_rules(replace(group.rules, pattern=TWO_STAGE), pattern, pattern.layout)
    assert "the pattern is not of the kind asked for" in found


def test_the_checker_tries_the_printed_third_cuts(monkeypatch):
    cell = Place(102 * MM, 0, 150 * MM, 300 * MM)
    monkeypatch.setattr(Sawing, "splits", lambda _self: [Split([cell], [90 * MM])])
    assert "a cut runs through a piece" in faults(CELLS)


@pytest.mark.django_db
@pytest.mark.parametrize("text", [JOB, JOB.replace("Ref:Ply:", "Ref::")])
def test_one_tap_takes_the_third_cut(client, text):
    page = client.post("/", {"text": text}, follow=True)
    assert "A third cut, along the strips again, saves 1 sheet." in page.text
    (offer,) = page.context["offers"]
    page = client.post("/", {"text": text, "mend": offer.token}, follow=True)
    assert page.context["text"] == text.replace(PIECES, f"Pattern: three-stage\n{PIECES}")
    assert [plan.bought for _group, plan in page.context["chosen"].plans] == [1]
    assert not page.context["offers"]


@pytest.mark.parametrize(
    "text",
    [f"Pattern: two-stage\n{JOB}", f"Recut: no\n{JOB}", f"{HEAD}\n2*1300x700", f"{HEAD}\n90x60"],
)
def test_no_third_cut_is_offered_where_it_is_unwanted_or_no_gain(text):
    assert solved(text, offer_nesting=True).groups[0].third_cut_saves == 0


def test_the_offer_and_a_three_stage_plan_are_stored():
    offered = solved(JOB, offer_nesting=True)
    assert offered.groups[0].third_cut_saves == 1
    for result in (offered, solved(f"Pattern: three-stage\n{JOB}")):
        assert document.load(json.loads(json.dumps(document.dump(result)))) == result
