"""A shop that works in feet, and the shop's usual unit, blade, bar and paper."""

import html
from fractions import Fraction

import pytest
from django.urls import reverse

from cutapp import i18n
from cutapp.cutlist.reader import read
from cutapp.order import display
from cutapp.order.lengths import CM, FOOT, INCH, MM, UNITS, feet_and_inches, typed
from cutapp.order.model import Defaults
from cutapp.order.numbers import read_length
from cutapp.web.forms import example
from cutapp.workshop.jobs.plans import save_plan
from cutapp.workshop.models import ShopDetails
from tests.helpers import pdf_pages, pdf_text

pytestmark = pytest.mark.django_db
AMERICAN = {"Accept-Language": "en-US,en;q=0.9"}
NO_BAR = "No bar length is given"
RAILS = "Ref:Tube:246\n2*74 1/2 rail"
A4, LETTER = 595, 612


def plan(client, text, unit="in", kerf="0.1"):
    return client.post("/", {"text": text, "unit": unit, "kerf": kerf}, follow=True)


def saved(client, text):
    return save_plan(plan(client, text).context["attempt"], (), "Rails")[0]


def page_width(reply):
    return round(pdf_pages(reply.content)[0].mediabox.width)


@pytest.mark.parametrize(
    ("inches", "said"),
    [("240", "20′"), ("246", "20′ 6″"), ("72.5", "6′ 0 1/2″"), ("10", "10″"), ("12.3", "1′ 0.3″")],
)
def test_feet_and_inches_read_back(inches, said):
    length = int(Fraction(inches) * INCH)
    assert feet_and_inches(length) == said
    assert read_length(said.replace("′", "'").replace("″", '"'), "in") == length
    assert read(f"Unit: in\nRef:A:300\n2 × {said}").groups[0].pieces[0].length == length


def test_text_for_a_list_ignores_the_style():
    with display.showing(lambda: display.Style(True, True, True)):
        assert typed(7451 * INCH // 100, "in") == "74.51"


@pytest.mark.parametrize(
    ("language", "unit", "blade"),
    [("en-US,en;q=0.9", "in", "1/8"), ("en-GB,en-US;q=0.9", "cm", "4"), ("", "cm", "4")],
)
def test_a_first_visit(client, language, unit, blade):
    page = client.get("/", headers={"Accept-Language": language})
    assert (page.context["controls"].unit, page.context["controls"].kerf) == (unit, blade)
    assert page.context["text"] == example(unit)


@pytest.mark.parametrize("language", i18n.LANGUAGES)
@pytest.mark.parametrize("unit", UNITS)
def test_the_example_suits_its_unit(unit, language):
    with i18n.speaking(language):
        order = read(example(unit), Defaults(unit))
    assert (order.unit, order.warnings) == (unit, ())
    assert order.groups[0].stocks[0].length == (20 * FOOT if unit == "in" else 650 * CM)


def test_the_device_wins_over_the_shop_and_the_shop_over_the_country(client, workshop):
    ShopDetails.objects.create(workshop=workshop, unit="mm", kerf="3.2")
    controls = client.get("/", headers=AMERICAN).context["controls"]
    assert (controls.unit, controls.blade) == ("mm", 32 * MM // 10)
    plan(client, "2*100", unit="cm", kerf="5")
    controls = client.get("/", headers=AMERICAN).context["controls"]
    assert (controls.unit, controls.blade) == ("cm", 5 * MM)


@pytest.mark.parametrize(("bar", "said"), [("24'", "1 bar of 24′"), ("6m", "2 bars of 6 m")])
def test_the_shops_bar_needs_no_warning(client, workshop, bar, said):
    ShopDetails.objects.create(workshop=workshop, unit="in", bar=bar)
    page = plan(client, "4*70")
    assert f"Buy {said}." in page.text
    assert NO_BAR not in page.text


def test_sums_of_leftovers_are_rounded_but_pieces_are_not(client):
    page = plan(client, "Ref:A:20'\n1*119.33", kerf="1/8")
    assert "Covers 1 piece, 119.33 in." in page.text
    page = plan(client, "Ref:A:20'\n2*119.33", kerf="1/8")
    # 240 - 2 × 119.455 = 1.09
    assert "1 1/16 in" in page.text
    assert "1.09 in" not in page.text


def test_the_api_keeps_its_numbers_and_words(client, workshop):
    ShopDetails.objects.create(workshop=workshop, bar="24'", inches="ft-in")
    data = client.post(reverse("api-plan"), {"text": "4*72", "unit": "in"}, headers=AMERICAN).json()
    assert data["groups"][0]["plans"][0]["patterns"][0]["stock"] == pytest.approx(650 / 2.54)
    assert "255.9055 in" in data["warnings"][0]


# The second mark is 149.1 rounded up, and 246 - 149 1/8 - 0.1 = 96.775 is rounded down.
@pytest.mark.parametrize(
    ("inches", "piece", "mark", "offcut"),
    [("in", "74 1/2", "149 1/8", "96 3/4 in"), ("ft-in", "6′ 2 1/2″", "12′ 5 1/8″", "8′ 0 3/4″")],
)
def test_one_style_from_the_answer_to_the_rack(client, workshop, inches, piece, mark, offcut):
    ShopDetails.objects.create(workshop=workshop, inches=inches)
    kept = saved(client, RAILS)

    def text_of(route):
        reply = client.get(reverse(route, args=[kept.pk]))
        return html.unescape(reply.text)

    for route in ("plan", "plan-sheet"):
        for words in ("1 bar of 20′ 6″", piece, f"Offcut {offcut}"):
            assert words in text_of(route)
    with_marks = client.get(reverse("plan-sheet", args=[kept.pk]), {"marks": 1})
    assert mark in html.unescape(with_marks.text)
    shown_back = client.post(reverse("readings"), {"text": RAILS, "unit": "in"}).text
    assert "20′ 6″" in shown_back
    assert f"2 × {piece}" in shown_back

    client.post(reverse("saw-start", args=[kept.pk]))
    assert f">{piece}<" in text_of("saw")
    labels = pdf_text(client.get(reverse("plan-labels", args=[kept.pk])).content)
    assert piece in labels
    assert offcut in labels
    assert workshop.offcuts.get().length == 387 * INCH // 4
    workshop.offcuts.update(state="rack")
    assert offcut in client.get(reverse("rack")).text


@pytest.mark.parametrize(("paper", "width", "first"), [("", LETTER, 30), ("a4", A4, 21)])
def test_the_shops_paper(client, workshop, paper, width, first):
    ShopDetails.objects.create(workshop=workshop, paper=paper)
    kept = saved(client, RAILS)
    assert next(iter(client.get(reverse("plan", args=[kept.pk])).context["formats"])) == first
    assert page_width(client.get(reverse("plan-pdf", args=[kept.pk]))) == width
    labels = reverse("plan-labels", args=[kept.pk])
    assert page_width(client.get(labels)) == width
    assert page_width(client.get(labels, {"format": 21})) == A4
    assert page_width(client.get(labels, {"format": 10})) == LETTER
