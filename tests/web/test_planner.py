import pytest

from cutapp.render.paper import pdf
from cutapp.solver import pool
from cutapp.workshop import document
from cutapp.workshop.jobs import plans
from cutapp.workshop.models import Attempt, SavedPlan, Workshop
from tests.helpers import pdf_text, solved

pytestmark = pytest.mark.usefixtures("usual_bar")
TWO_SIZES = "Ref:A:650\n50*180\n50*120"


def plan(client, text, **controls):
    return client.post("/", {"text": text, **controls}, follow=True)


def save(client, text, name, pick=0):
    address = plan(client, text).request["PATH_INFO"]
    return client.post(f"{address}save/?pick={pick}", {"name": name}).url


def test_the_form_works_without_javascript_and_is_remembered(client):
    page = plan(client, "Ref:A:6000\n6*1000", unit="mm", kerf="3", waste="40")
    assert "Buy 2 bars of 6000 mm." in page.text
    assert "Offcuts are kept from 400 mm" in page.text
    remembered = client.get("/").context["controls"]
    assert (remembered.unit, remembered.kerf, remembered.waste) == ("mm", "3", 40)


def test_htmx_gets_only_the_result(client):
    reply = client.post("/", {"text": "4*300"}, headers={"HX-Request": "true"})
    assert "Buy 2 bars" in reply.text
    assert "<html" not in reply.text


def test_the_slider_counts_inches_for_an_inch_job(client):
    assert "kept from 32 in" in plan(client, "Unit: in\nRef:A:240\n100", unit="cm", waste="80").text


def test_the_page_says_when_the_list_wins(client):
    assert "wins over the controls: blade width" in plan(client, "Kerf: 3mm\n100").text


def test_errors_keep_the_text(client):
    page = plan(client, "\nRef:A:650\n2*<abc>", kerf="3")
    assert page.status_code == 422
    assert 'data-line="3"' in page.text
    assert ">\n\nRef:A:650\n2*&lt;abc&gt;</textarea>" in page.text


def test_a_setup_cost_picks_the_goal(client):
    assert "Buy 15 bars" in plan(client, "Sets: 15\nRef:A:300\n56, 49.1, 2*39", setup_cost="6").text


@pytest.mark.parametrize("pick", ["9", "0.0", "x"])
def test_a_choice_that_does_not_exist(client, pick):
    assert client.get(plan(client, "100").request["PATH_INFO"], {"pick": pick}).status_code == 404


def test_a_saved_plan_opens_as_chosen_and_is_never_solved_again(client, monkeypatch):
    address = save(client, TWO_SIZES, "Tidy", pick=1)
    monkeypatch.setattr(pool, "solve", None)
    assert "Buy 28 bars" in client.get(address).text
    assert "Buy 28 bars" in pdf_text(client.get(f"{address}sheet.pdf").content)
    reopened = client.post(f"{address}reopen/", follow=True).text
    assert "Buy 28 bars" in reopened
    assert TWO_SIZES in reopened


def test_rename_delete_and_undo(client):
    address = save(client, "100", "Old")
    client.post(f"{address}rename/", {"name": "New"})
    assert "New" in client.get("/plans/").text
    assert f"{address}restore/" in client.post(f"{address}delete/", follow=True).text
    assert client.get(address).status_code == 404
    assert "New" in client.post(f"{address}restore/", follow=True).text


def test_comparison_marks_the_better_figures(client):
    save(client, TWO_SIZES, "Cheap"), save(client, TWO_SIZES, "Tidy", pick=1)
    rows = dict(
        client.get(
            "/plans/compare/", {"plan": SavedPlan.objects.values_list("pk", flat=True)}
        ).context["rows"]
    )
    assert rows["Bars to buy"] == [("25", True), ("28", False)]
    assert rows["Scrap"] == [("12.5 m", False), ("0 cm", True)]


def test_another_workshops_plan_is_not_found(client):
    address = save(client, "100", "Theirs")
    SavedPlan.objects.update(workshop=Workshop.objects.create())
    assert client.get(address).status_code == 404
    assert "Theirs" not in client.get("/plans/").text


def test_without_pango_the_sheet_opens_for_the_browser_to_print(client, monkeypatch):
    monkeypatch.setattr(pdf, "_try", lambda name: None)
    page = client.get(save(client, "4*300", "Door") + "sheet.pdf").text
    assert "libpango" in page
    assert "2 × 300" in " ".join(page.split())


def test_a_stored_result_comes_back_whole():
    result = solved("Kerf: 1/8\nRef:A:2*650 @ 9.5\nOffcut: 99\n4*320 22.5/90 a\n2*320 b\n1..3*5")
    assert document.load(document.dump(result)) == result


def test_a_foreign_host_is_refused(client):
    assert client.get("/", headers={"Host": "elsewhere.example"}).status_code == 400


def test_old_results_are_pruned_without_fetching_one_that_another_request_may_have_pruned(
    client, workshop, monkeypatch
):
    monkeypatch.setattr(plans, "KEEP_ATTEMPTS", 2)
    monkeypatch.setattr(Attempt, "refresh_from_db", lambda *_, **__: pytest.fail("fetched again"))
    for length in (100, 101, 102):
        assert client.post("/", {"text": length}).status_code == 302
    assert sorted(workshop.attempts.values_list("text", flat=True)) == ["101", "102"]
