from dataclasses import replace

import pytest

from cutapp.render import answer, chat, rivals
from cutapp.render.choices import Choices
from cutapp.render.selection import Selection
from cutapp.render.text import result_text
from tests.helpers import saved, solved

TWO = "Ref:A:650\n4*300\nRef:B:600\n3*400"


def with_plans(result, *plans):
    first, *rest = result.groups
    return replace(result, groups=(replace(first, plans=plans, tradeoffs=()), *rest))


@pytest.mark.parametrize(
    ("text", "total", "proof"),
    [
        (TWO, "5 bars", "It cannot be done with fewer."),
        (f"{TWO}\nRef:G:200x100\n50x40", "5 bars + 1 sheet", "Cut this way, it cannot be done"),
    ],
)
def test_one_total_and_one_proof(text, total, proof):
    chosen = Selection(solved(text))
    line = answer.proof_line(chosen)
    assert (answer.total(chosen), line.text.startswith(proof), line.ticked) == (total, True, True)


def test_one_unproven_profile_takes_the_tick_from_all():
    result = solved(TWO)
    plan = result.groups[0].plans[0]
    chosen = Selection(with_plans(result, replace(plan, lower_bound=plan.cost / 2)))
    assert answer.proof_line(chosen) == ("Proven the least to buy for 1 of 2 profiles.", False)


def test_an_unchecked_reading_has_no_proof_and_says_so_when_shared():
    chosen = Selection(solved(f"{TWO}\nplease cut 2 pieces of 120 for the door"))
    assert answer.proof_line(chosen) == ("", False)
    for text in (chat.purchase_text(chosen, "Gate"), chat.plan_text(chosen, "Gate")):
        assert text.index(str(chosen.result.to_check[0])) < text.index("Buy")


def test_a_plan_that_is_no_better_in_its_own_figure_is_not_offered():
    result = solved("Waste: 80\nRef:A:650\n50*180\n50*120")
    fewest, least = result.groups[0].plans[:2]
    assert least.scrap < fewest.scrap
    assert "Least scrap" in rivals.name_of(result.groups[0], rivals.offered(result.groups[0])[1])
    swapped = with_plans(result, replace(least, goals=("bars",)), replace(fewest, goals=("scrap",)))
    assert not Choices(Selection(swapped).groups[0], str).others
    assert "Least scrap" not in result_text(swapped)
    picked = Choices(Selection(swapped, [1]).groups[0], str).main[1]
    assert (picked.current, picked.name) == (True, "1 saw setup")


def test_shared_text_has_every_bar_and_no_price():
    chosen = Selection(solved("Ref:A:650 @ 31.75\n4*300 45/45 post\nRef:B:600\n400"))
    assert chat.purchase_text(chosen, "Gate").splitlines() == [
        "Gate",
        "",
        "A: Buy 2 bars of 650 cm.",
        "B: Buy 1 bar of 600 cm.",
        "Total: 3 bars",
    ]
    text = chat.plan_text(chosen, "Gate")
    assert "Bars 1–2 (650 cm): 2 × 300 45°/45° post" in text
    assert "Bar 3 (600 cm): 1 × 400" in text
    assert "31.75" not in text


@pytest.mark.django_db
def test_a_result_and_a_saved_plan_are_shared_as_a_page_of_text(client, workshop):
    address = client.post("/", {"text": TWO}).url.removesuffix("#result")
    plan = saved(workshop, TWO, name="</textarea>")
    for page in (f"{address}share/?name=</textarea>", f"/plans/{plan.pk}/share/"):
        assert "&lt;/textarea&gt;\n\nA: Buy 2 bars of 650 cm." in client.get(page).text


@pytest.mark.django_db
def test_compared_plans_of_one_name_are_told_apart(client, workshop):
    plans = [saved(workshop, TWO, name="Gate", kerf=kerf).pk for kerf in "34"]
    page = client.get("/plans/compare/", {"plan": plans})
    assert [heading for *_rest, heading in page.context["columns"]] == [
        ("1. Gate", "Blade 3 mm."),
        ("2. Gate", "Blade 4 mm."),
    ]
    assert page.text.count("2. Gate") == 2
