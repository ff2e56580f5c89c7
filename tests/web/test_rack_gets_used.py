"""The rack is used unless it is turned off, under any spelling of a name."""

import html
import re

import pytest

from cutapp.cutlist.mending import fingerprint, mend, token
from cutapp.order.lengths import CM
from cutapp.order.model import material_key
from cutapp.render.paper.purchase import Need, lines_for, priced
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs.orders import read_order
from cutapp.workshop.models import Profile
from cutapp.workshop.rack import offcuts as rack
from tests.helpers import best, solved

LIST = "Ref:N12001:white:650\n1*200"
TURNED_OFF = {"text": LIST, "rack_declined": "on"}


def stock_up(workshop, *lengths, profile="N12001", color="white"):
    rack.add(workshop, [(profile, color, length * CM) for length in lengths])


def save_profile(workshop, profile, color, **values):
    row = Profile(workshop=workshop, unit="cm", **values)
    row.set_material(profile, color)
    row.save()


def is_ticked(client):
    return "checked" in re.search(r'<input[^>]*id="rack"[^>]*>', client.get("/").text)[0]


def answer(client, values):
    return html.unescape(client.post("/", values, follow=True).text)


def plan_job(client, job):
    return client.get("/jobs/together/", {"job": job.pk}, follow=True).text


def order_of(workshop, text, rack=True):
    return read_order(workshop, text, Controls(rack=rack))[0]


@pytest.mark.parametrize("cookie", ["", "unit=cm&kerf=4&waste=80&rack=False", "unit=yards"])
def test_the_rack_is_on_until_it_is_turned_off(client, workshop, cookie):
    stock_up(workshop, 210)
    client.cookies["controls"] = cookie
    assert is_ticked(client)
    answer(client, TURNED_OFF)
    assert not is_ticked(client)
    answer(client, TURNED_OFF | {"rack": "on"})
    assert is_ticked(client)


def test_a_post_with_no_rack_field_uses_no_offcut_and_is_no_choice(client, workshop):
    stock_up(workshop, 210)
    page = answer(client, {"text": LIST})
    assert "Buy 1 bar" in page
    assert "use-rack" not in page
    assert is_ticked(client)


@pytest.mark.parametrize(
    ("length", "pieces", "said"),
    [
        (210, "1*200", "The rack would save 1 bar."),
        (210, "2*200", "The rack holds offcuts that fit, but they would save no bar."),
        (190, "1*200", ""),
    ],
)
def test_with_the_rack_off_the_answer_says_what_it_would_save(
    client, workshop, length, pieces, said
):
    stock_up(workshop, length)
    page = answer(client, TURNED_OFF | {"text": f"Ref:N12001:white:650\n{pieces}"})
    assert "Buy 1 bar" in page
    assert said in page
    assert ("use-rack" in page) == bool(said)


@pytest.mark.parametrize(
    ("controls", "used"),
    [(None, True), (Controls(rack=False), True), (Controls().with_rack(False), False)],
)
def test_a_job_uses_the_rack_unless_it_was_turned_off(client, workshop, controls, used):
    stock_up(workshop, 210)
    job = jobs.create(workshop, name="Silva", text=LIST, controls=controls)
    assert ("Fetch from the rack: A01" in plan_job(client, job)) == used


def test_turning_the_rack_off_for_a_job_leaves_the_next_list_alone(client, workshop):
    job = jobs.create(workshop, name="Silva", text=LIST)
    answer(client, TURNED_OFF | {"jobs": job.pk})
    assert is_ticked(client)


@pytest.mark.parametrize(
    "names",
    [
        ("RAL7016", "RAL 7016", "ral-7016", "RAL - 7016", "ral_7016"),
        ("50 x 30", "50x30", "50 × 30", "50X 30"),
        ("1 1/2", "1-1/2", "1½", "1  1/2"),
    ],
)
def test_spellings_of_one_name(names):
    assert len({material_key(name, name) for name in names}) == 1


@pytest.mark.parametrize(
    "names", [("1 1/2", "11/2"), ("2.5", "25"), ("2, 5", "2,5"), ("40-2", "402"), ("B-", "B")]
)
def test_names_that_stay_apart(names):
    assert material_key(names[0], "") != material_key(names[1], "")


def test_one_colour_in_lists_profiles_the_rack_and_purchases(workshop):
    save_profile(workshop, "Tube 50x30", "ral-7016", bars="600")
    stock_up(workshop, 210, profile="Tube 50 x 30", color="RAL 7016")
    order = order_of(workshop, "Ref:tube 50x30:RAL7016\n1*200\nRef:Tube 50 x 30:RAL 7016\n1*100")
    (group,) = order.groups
    assert [stock.length / CM for stock in group.stocks] == [600, 210]
    assert not order.warnings
    for words in ("RAL7016", "ral-7016", "RAL - 7016", "50x30", "50 x 30"):
        assert rack.find(workshop, words).count() == 1
    texts = [f"Ref:A:{color}:650\n1*400" for color in ("RAL7016", "RAL 7016")]
    needs = [Need("", solved(text).groups[0].group, best(text).stock_used) for text in texts]
    assert len(priced(lines_for(needs))) == 1


@pytest.mark.parametrize(
    "text",
    [
        "Ref:Travesa:salmão:650\n1*200",
        "Ref:Travessa:salmao:650\n1*200",
        "Ref:Travessa:slamão:650 # upstairs\n1*200",
        "Ref:Travessa:650\n1*200",
        "Ref:Travessa:650\nColour: salmao\n1*200",
        "Ref:Travesa:650\nColour: salmão\n1*200",
    ],
)
def test_a_near_name_asks_and_either_answer_settles_it(workshop, text):
    stock_up(workshop, 210, profile="Travessa", color="salmão")
    (doubt,) = order_of(workshop, text).warnings
    assert [each.title for each in doubt.mends] == ["It is Travessa salmão", "It is as I wrote it"]
    for each, lengths in zip(doubt.mends, ([650, 210], [650]), strict=True):
        order = order_of(workshop, mend(text, token(fingerprint(text), doubt, each)))
        assert not order.warnings
        assert [stock.length / CM for stock in order.groups[0].stocks] == lengths
    assert not order_of(workshop, text, rack=False).warnings


@pytest.mark.parametrize(
    ("racked", "text"),
    [
        (("N12001", "white"), "Ref:N12002:white:650\n1*200"),
        (("N12001", "RAL 7016"), "Ref:N12001:RAL 7015:650\n1*200"),
        (("N12001", "white"), "Ref:N12001:black:650\n1*200"),
        (("N12001", "white"), "Ref:N12001:whte:650\n1*300"),
        (("HEA 100", ""), "Ref:HEB 100:650\n1*200"),
        (("Frame L", ""), "Ref:Frame R:650\n1*200"),
    ],
)
def test_another_material_or_an_offcut_too_short_raises_nothing(workshop, racked, text):
    stock_up(workshop, 210, profile=racked[0], color=racked[1])
    assert not order_of(workshop, text).warnings


def test_a_near_saved_profile_asks_only_if_it_would_change_the_plan(workshop):
    save_profile(workshop, "Batente", "", bars="600", kerf="5mm")
    (doubt,) = order_of(workshop, "Ref:Batnete:white:600\n1*200").warnings
    assert doubt.mends[0].text == "Ref:Batente:white:600"
    assert not order_of(workshop, "Kerf: 3mm\nRef:Batnete:white:600\n1*200").warnings


def test_whole_bars_show_as_one_row(client, workshop):
    save_profile(workshop, "Bead", "", bars="300")
    for profile, lengths in (("N12001", "10*650; 2*145"), ("Bead", "2*300")):
        client.post("/rack/", {"profile": profile, "unit": "cm", "lengths": lengths})
    rows = re.findall(r"\d+ whole bars of \d+ cm", client.get("/rack/").text)
    assert rows == ["2 whole bars of 300 cm", "10 whole bars of 650 cm"]


@pytest.mark.parametrize("bar", ["650", "650 @ 31.20"])
@pytest.mark.parametrize(
    ("pieces", "taken", "bought"),
    [("1*150", [210], 0), ("1*150\n1*600", [210, 650], 0), ("1*150\n4*600", [210] + [650] * 3, 1)],
)
def test_offcuts_go_before_whole_bars_and_those_before_buying(
    client, workshop, bar, pieces, taken, bought
):
    stock_up(workshop, 650, 650, 650, 210)
    answer(client, {"text": f"Ref:N12001:white:{bar}\n{pieces}", "rack": "on"})
    plan = workshop.attempts.get().result.groups[0].plans[0]
    assert sorted(s.length / CM for s in plan.stock_used.elements() if s.codes) == taken
    assert plan.bought == bought


@pytest.mark.parametrize("words", ["portao", "RAL7016", "ral-7016", "1182,5 silva", "n12001"])
def test_job_search_covers_the_list(workshop, words):
    job = jobs.create(workshop, name="Silva", text="Ref:N12001:RAL 7016:6500\n4*1182,5 Portão")
    jobs.create(workshop, name="Sousa", text="Ref:N12002:6500\n4*1182,5")
    assert list(jobs.find(workshop, words, "")) == [job]
    jobs.edit(job, {"text": "1*100"}, jobs.fingerprints(job))
    assert not jobs.find(workshop, words, "")
