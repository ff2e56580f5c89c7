"""The page's blade, its cautions, and its offer to turn pieces over."""

import json
from pathlib import Path

import pytest

from cutapp.order.lengths import INCH, MM
from cutapp.workshop import document
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs.plans import save_plan
from tests.helpers import solved

pytestmark = pytest.mark.django_db
# Written by the last release of format 1.
OLD = json.loads((Path(__file__).parents[1] / "workshop/stored/format-1-mitres.json").read_text())
TIGHT = "1 bar is too tight for its mitres."
UNSURE = "make no allowance for mitres"
NO_BLADE = "so the last piece may come out short"
GATE = "Ref:SHS 40x40x2:600\n8*151 45/45"


def plan(client, text, **controls):
    return client.post("/", {"text": text, **controls}, follow=True)


def group_of(page):
    return page.context["chosen"].plans[0][0]


def old_plan(workshop, name):
    attempt = workshop.attempts.create(controls=Controls(), **OLD[name])
    return f"/plans/{save_plan(attempt, (), name)[0].pk}/"


def test_an_old_plan_that_is_too_tight_opens_as_saved_and_says_so(client, workshop):
    address = old_plan(workshop, "tight")
    detail = client.get(address)
    assert f'action="{address}again/"' in detail.text
    reopened = client.post(f"{address}reopen/", follow=True)
    for page in (detail, reopened, client.get(f"{address}sheet/")):
        assert "Buy 1 bar of 6500 mm." in page.text
        assert TIGHT in page.text
        assert "cannot be done with fewer" not in page.text
        assert UNSURE not in page.text
    assert client.get(f"{address}sheet.pdf").content.startswith(b"%PDF")

    again = client.post(f"{address}again/", follow=True)
    assert "Buy 2 bars of 6500 mm." in again.text
    assert "too tight" not in again.text
    assert UNSURE not in again.text


def test_an_old_plan_with_room_only_warns_of_its_marks(client, workshop):
    page = client.get(old_plan(workshop, "roomy"))
    assert UNSURE in page.text
    assert "too tight" not in page.text
    assert "cannot be done with fewer" in page.text


@pytest.mark.usefixtures("usual_bar")
def test_the_blade_starts_at_4_mm_and_even_none_is_remembered(client):
    assert 'name="kerf" value="4"' in " ".join(client.get("/").text.split())
    assert NO_BLADE in plan(client, "4*100", kerf="0").text
    page = client.get("/")
    assert 'name="kerf" value="0"' in " ".join(page.text.split())
    assert "usual_kerf" not in page.text


@pytest.mark.usefixtures("usual_bar")
def test_an_untouched_blade_follows_the_unit_without_javascript(client):
    page = plan(client, "Ref:A:240\n4*50", unit="in", kerf="4", usual_kerf="4")
    assert group_of(page).rules.kerf == INCH // 8
    assert NO_BLADE not in page.text
    assert group_of(plan(client, "4*50", kerf="3", usual_kerf="4")).rules.kerf == 3 * MM


@pytest.mark.usefixtures("usual_bar")
def test_a_post_with_no_blade_field_has_no_blade(client):
    assert group_of(plan(client, "4*100")).rules.kerf == 0


def test_only_the_profiles_with_no_blade_are_named(client):
    page = plan(client, "Ref:<A>:650\n4*100\nRef:B:650\nKerf: 3mm\n4*100")
    assert "&lt;A&gt;: No blade width" in page.text


def test_a_saved_profile_remembers_nest_grip_and_bundle(client, workshop):
    assert "<details open>" not in client.get("/profiles/new/").text
    sent = {"profile": "T40", "unit": "cm", "nest": "40", "grip": "150", "bundle": "6"}
    refused = client.post("/profiles/new/", sent | {"bundle": "many"})
    assert list(refused.context["form"].errors) == ["bundle"]
    client.post("/profiles/new/", sent)
    assert "<details open>" in client.get(f"/profiles/{workshop.profiles.get().pk}/").text
    rules = group_of(plan(client, "Ref:T40:600\n4*100 45/45")).rules
    assert (rules.nest, rules.grip, rules.bundle) == (40 * MM, 150 * MM, 6)


@pytest.mark.parametrize("heading", ["Ref:SHS 40x40x2:600 # gate", "Tubo 60x40x2 - barra 6m"])
def test_one_tap_nests_only_the_profile_offered(client, heading):
    text = f"Ref:N1:600\n8*151 45/45\n{heading}\n8*151 45/45"
    page = plan(client, text, kerf="4")
    assert "Turning pieces over saves 1 bar. Is this tube, 40 mm across the mitre?" in page.text
    assert [plan.bought for _group, plan in page.context["chosen"].plans] == [3, 3]

    (offer,) = page.context["offers"]
    page = plan(client, text, kerf="4", mend=offer.token)
    assert page.context["text"] == text.replace(heading, f"{heading}\nNest: 40mm")
    assert [plan.bought for _group, plan in page.context["chosen"].plans] == [3, 2]
    assert not page.context["offers"]


@pytest.mark.parametrize(
    "text",
    [
        f"{GATE}\nNest: 0",
        f"Nest: 0\n{GATE}",
        GATE.replace("SHS", "Angle"),
        GATE.replace(" 45/45", ""),
        GATE.replace("151", "140"),
        GATE.replace("151", "153.4"),
        f"{GATE}\n1*5 45/45",
    ],
)
def test_nothing_is_offered_where_nesting_is_unwanted_unsafe_or_no_gain(client, text):
    assert plan(client, text, kerf="4").context["offers"] == []


def test_an_offer_is_made_only_when_asked_for_and_is_stored():
    assert solved(GATE).groups[0].nesting is None
    result = solved(GATE, offer_nesting=True)
    assert result.groups[0].nesting.bars_saved == 1
    assert document.load(json.loads(json.dumps(document.dump(result)))) == result
