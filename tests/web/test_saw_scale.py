"""The shop says what its saw reads at square, and angles are then shown that way."""

import pytest
from django.urls import reverse

from cutapp.frames.recipes import read_recipe
from cutapp.workshop.models import Recipe, ShopDetails
from tests.helpers import pdf_text, saved

pytestmark = pytest.mark.django_db
STAIR = "Ref:Tube:600\n4*90 55/125 baluster"
QUESTION = "What does your saw read"


def plan(client, text, **more):
    return client.post("/", {"text": text, "unit": "cm", "kerf": "0.3"} | more, follow=True)


def test_only_an_angle_other_than_45_raises_the_question(client):
    assert QUESTION not in plan(client, "Ref:Tube:600\n4*90 45/135\n2*50 45/90").text
    assert QUESTION in plan(client, STAIR).text


def test_the_answer_changes_what_is_shown_and_not_the_list(client, workshop):
    before = plan(client, STAIR)
    paper = reverse("result-pdf", args=[before.context["attempt"].pk])
    assert "90° is square." in pdf_text(client.get(paper).content)
    after = plan(client, STAIR, square="0")
    assert ShopDetails.of(workshop).square == "0"
    assert QUESTION not in after.text
    assert "35°/35° from square parallel" in after.text
    assert "55°" not in after.text
    assert after.context["text"] == STAIR
    printed = pdf_text(client.get(paper).content)
    assert " 0° is square." in printed
    assert "35°" in printed
    assert "55°" not in printed


def test_the_saw_asks_and_leads_back(client, workshop):
    pk = saved(workshop, STAIR).pk
    saw = reverse("saw", args=[pk])
    assert QUESTION in client.get(reverse("plan", args=[pk])).text
    client.post(reverse("saw-start", args=[pk]))
    assert f'name="back" value="{saw}"' in client.get(saw).text
    after = client.post(reverse("shop-square"), {"square": "0", "back": saw}, follow=True)
    assert after.redirect_chain == [(saw, 302)]
    assert "35°" in after.text
    assert QUESTION not in after.text


@pytest.mark.parametrize("back", ["", "//example.invalid/", "no-such-page"])
def test_a_bad_answer_changes_nothing(client, workshop, back):
    reply = client.post(reverse("shop-square"), {"square": "45", "back": back})
    assert reply.url == reverse("shop")
    assert not ShopDetails.of(workshop).square


def test_a_doubt_about_a_shape_has_a_picture_on_each_button(client):
    reply = plan(client, "Ref:Tube:600\n12 balusters 90cm 35 deg")
    assert "</svg>35° from square, parallel</button>" in reply.text


def test_a_recipe_keeps_its_meaning_when_the_saw_changes(client, workshop):
    recipe = Recipe.objects.create(workshop=workshop, name="Bay", text="Frame; 2; W; 60/90")
    address = reverse("recipe", args=[recipe.pk])
    client.post(reverse("shop"), {"square": "0"})
    page = client.get(address).text
    assert "Frame; 2; W; 30/0 from square" in page
    assert 'name="from_square"' in page
    client.post(reverse("shop"), {"square": "90"})
    typed = {"name": "Bay", "unit": "cm", "text": "Frame; 2; W; 20/10", "from_square": "on"}
    client.post(address, typed)
    recipe.refresh_from_db()
    assert read_recipe(recipe.text, "cm")[0].angles == (70, 80)
