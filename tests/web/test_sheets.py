import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from cutapp.workshop import document
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw.mishaps import spoil
from cutapp.workshop.saw.replanned import on_top
from tests.helpers import pdf_text, saved

pytestmark = pytest.mark.django_db
BOTH = "Ref:T40:650\n2*300\nRef:ACP:200x100\nKerf: 4mm\n2*90x60! <door>\n1*15x50"


def test_bars_and_sheets_are_saved_compared_and_printed_together(client, workshop):
    plan, other = saved(workshop, BOTH), saved(workshop, "Ref:T40:650\n2*300")
    plan.refresh_from_db()
    assert document.load(plan.document) == plan.result
    rows = dict(client.get("/plans/compare/", {"plan": [plan.pk, other.pk]}).context["rows"])
    assert rows["Sheets to buy"] == [("1", False), ("–", False)]
    text = pdf_text(client.get(f"/plans/{plan.pk}/sheet.pdf").content)
    for expected in (
        "Buy 1 bar of 650 cm.",
        "Buy 1 sheet of 200 × 100 cm.",
        "90×60 ↔",
        "<door>",
        "grain",
        "strips, at",
    ):
        assert expected in text
    assert "90 × 60 cm" in pdf_text(client.get(f"/plans/{plan.pk}/labels.pdf").content)


def test_a_sheet_at_the_saw_keeps_its_drawing_when_a_piece_is_spoiled(client, workshop):
    plan = saved(workshop, "Ref:ACP:200x100\n4*100x100")
    cutting = saw.start(plan)
    assert spoil(cutting, 1, 0, 0, ticked=False)
    assert list(on_top(cutting, 0).values()) == [1]
    assert cutting.bars.values_list("done", "finished").get(number=1) == ([1], False)
    assert sum(cut[1] for bar in cutting.bars.all() for cut in bar.cuts) == 5
    assert "100×100" in client.get(f"/plans/{plan.pk}/saw/").text
    saw.cancel(cutting)
    assert not workshop.offcuts.exists()


def test_widths_are_imported_once_the_sheet_is_known(client, workshop):
    def preview():
        file = SimpleUploadedFile(
            "a.csv", b"Length (mm),Width,Qty,Material,Label,Enabled\n600,400,2,ACP,door,true"
        )
        return client.post("/import/", {"file": file})

    assert "were planned as bars" in preview().text
    client.post("/profiles/new/", {"profile": "ACP", "unit": "mm", "bars": "2440x1220 @ 80"})
    text = preview().context["text"]
    assert "2*600x400 door" in text
    assert "Buy 1 sheet of 2440 × 1220 mm." in client.post("/", {"text": text}, follow=True).text


def test_the_saw_letters_a_sheet_as_the_plan_does(client, workshop):
    plan = saved(workshop, "Ref:ACP:200x100\n190x95\n180x90")
    cutting = saw.start(plan)
    for revised in (False, True):
        if revised:
            assert spoil(cutting, 1, 0, 0, ticked=False)
        numbers = cutting.bars.values_list("number", flat=True)
        pages = "".join(client.get(f"/plans/{plan.pk}/saw/?bar={n}").text for n in numbers)
        assert "A · 190×95" in pages
        assert "B · 180×90" in pages
