import uuid
from dataclasses import replace

import pytest

from cutapp.cutlist import generated
from cutapp.cutlist.reader import read
from cutapp.frames.openings import Opening
from cutapp.frames.recipes import RecipeText, read_recipe
from cutapp.order.lengths import CM, INCH, MM
from cutapp.order.problems import InputError, Refusal
from cutapp.render.bought import bought_not_cut
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs.orders import catalogue_of
from cutapp.workshop.models import Profile
from cutapp.workshop.survey import openings, recipes

pytestmark = pytest.mark.django_db
ENGLISH = (
    "F; 2; W; 45/45\nGlass; 2; W/2 - 9 by H - 9\nSeal; 1; 2*W + 2*H by the metre\nHandle; 1; each"
)
PORTUGUESE = (
    "F; 2; L; 45/45\nGlass; 2; L/2 - 9 por A - 9\nSeal; 1; 2*L + 2*A ao metro\nHandle; 1; un"
)
WINDOW = RecipeText("Window", ENGLISH)
KITCHEN = Opening("Kitchen", WINDOW, 120 * CM, 80 * CM, "cm", count=3, color="white")
KEY = uuid.UUID(int=1)


def bought(order):
    return [(each.name, each.count, each.length, each.width) for each in order.fittings]


def save_profile(workshop, profile, color, **values):
    row = Profile(workshop=workshop, unit="cm", **values)
    row.set_material(profile, color)
    row.save()


def order_of(job):
    job.refresh_from_db()
    return read(job.text, catalogue_of(job.workshop, Controls()))


@pytest.mark.parametrize("text", [ENGLISH, PORTUGUESE])
def test_fittings_are_bought_whatever_the_lists_unit_and_sets(text):
    opening = replace(KITCHEN, recipe=RecipeText("Window", text))
    order = read(generated.Divided("Unit: mm\nSets: 5\n2*1000").rewritten([opening]))
    assert bought(order) == [
        ("Glass", 6, 51 * CM, 71 * CM),
        ("Seal", 3, 400 * CM, 0),
        ("Handle", 3, 0, 0),
    ]
    assert [group.profile for group in order.groups] == ["", "F"]
    assert bought_not_cut(order.fittings) == "Bought in, not cut: 6 × Glass; 12 m Seal; 3 × Handle."


@pytest.mark.parametrize("unit", ["cm", "mm", "m", "in"])
@pytest.mark.parametrize(
    "name", ["Door 2", "a @ 5", 'the "big" one', "x2", "2x3", "45/45", "Hall: left", "m", "#1; 2"]
)
def test_fittings_are_labelled_as_the_pieces_are(name, unit):
    opening = Opening(name, WINDOW, 1207 * MM, 31 * INCH + INCH // 2, unit)
    order = read(generated.section([opening]))
    (piece,) = order.groups[0].pieces
    assert bought(order) == bought(opening)
    assert {each.label for each in order.fittings} == {piece.label}
    assert all("No bar length" in warning.message for warning in order.warnings)


def test_an_opening_may_be_glass_alone():
    opening = replace(KITCHEN, recipe=RecipeText("Reglaze", "Glass; 1; W by H; top"))
    order = read(generated.Divided("Sets: 2\n2*100").rewritten([opening]))
    assert bought(order) == [("Glass", 3, 120 * CM, 80 * CM)]
    assert order.fittings[0].label == "Kitchen top"
    assert all("No bar length" in warning.message for warning in order.warnings)


@pytest.mark.parametrize(
    "line", ["G; 1; W by H; 45/45", "G; 1; W by", "G; 1; W by H by 4", "@; 1; each", "Handle; 1"]
)
def test_a_faulty_line_is_named(line):
    with pytest.raises(InputError) as caught:
        read_recipe(f"F; 1; W\n{line}", "cm")
    assert [problem.line for problem in caught.value.problems] == [2]


def test_a_pane_of_no_size_is_refused_and_the_pad_has_both_its_sides():
    with pytest.raises(Refusal, match="too small"):
        replace(KITCHEN, height=9 * CM).check()
    lengths = [part["length"] for part in recipes.compiled(WINDOW)["parts"]]
    assert lengths == [["1", "0", "0"], ["1/2", "0", "-90"], ["0", "1", "-90"], ["2", "2", "0"]]


def test_a_change_to_a_fitting_is_a_newer_recipe():
    assert not WINDOW.cuts_as(WINDOW._replace(text=ENGLISH.replace("Handle; 1", "Handle; 2")))


@pytest.mark.parametrize(("saved", "cut"), [("", "white"), ("white", "white"), ("clear", "clear")])
def test_an_infill_of_a_saved_sheet_is_cut_from_it(workshop, saved, cut):
    job = jobs.create(workshop, name="Silva", text="")
    openings.put(job, KEY, KITCHEN)
    save_profile(workshop, "Glass", saved, bars="244x122")
    job.refresh_from_db()
    assert not openings.is_edited_by_hand(job)
    openings.rewrite(job)
    order = order_of(job)
    sheet = order.groups[1]
    assert (sheet.profile, sheet.color, sheet.sheets) == ("Glass", cut, True)
    assert [(p.count, p.length, p.width, p.label) for p in sheet.pieces] == [
        (6, 51 * CM, 71 * CM, "Kitchen")
    ]
    assert [each.name for each in order.fittings] == ["Seal", "Handle"]


def test_a_fitting_saved_in_two_colours_has_no_price(workshop):
    save_profile(workshop, "Seal", "", price="0.50/m")
    for color in ("white", "black"):
        save_profile(workshop, "Handle", color, price="4")
    job = jobs.create(workshop, name="Silva", text="")
    openings.put(job, KEY, KITCHEN)
    assert [each.cost for each in order_of(job).fittings] == [None, 6, None]
