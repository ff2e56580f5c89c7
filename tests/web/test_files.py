import csv
import io
import uuid
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from cutapp.cutlist.reader import read
from cutapp.order.lengths import CM, INCH
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.survey.sync import Sent, receive
from tests.helpers import saved

pytestmark = pytest.mark.django_db
formats = pytest.mark.parametrize("kind", ["csv", "xlsx"])
languages = pytest.mark.parametrize("language", ["en", "pt", "pt-br"])
RICH = """Unit: mm
Kerf: 3.175
Ref:T40:9010:8*6000 @ 31.2500
Stock: 5000
Offcut: 2*900
Trim: 10/0
Max sizes: 4
2*1250.5 22.5/90 =1+1
1..3*12.3450 "40x40, ""top"" '-1"
10 1/64" Total
Ref:=B
Stock: 240
Unit: in
Surplus: yes
3*10 1/3 @home
Ref:ACP:white:3*3670x1850 @ 90
Offcut: 1200x800
Pattern: mixed
Cut cost: 0.001/0.002/0.125
Recut: no
2*609x274.5! door
10 1/64"x300mm"""


def upload(client, path, content, name):
    return client.post(path, {"file": SimpleUploadedFile(name, content)}, follow=True)


@formats
@languages
def test_an_exported_list_imports_back_unchanged(client, workshop, kind, language):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    plan = saved(workshop, RICH)
    page = upload(
        client, "/import/", client.get(f"/plans/{plan.pk}/list.{kind}").content, f"list.{kind}"
    )
    assert read(page.context["text"]).groups == tuple(
        planned.group for planned in plan.result.groups
    )


@formats
@languages
def test_an_exported_rack_imports_back_unchanged_and_only_once(client, workshop, kind, language):
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = language
    rack.add(
        workshop,
        [("=A", "white", 1234 * CM // 1000), ("", "", 100 * CM), ("Total", "", 33 * INCH // 64)],
    )

    def held():
        return set(workshop.offcuts.values_list("code", "profile", "color", "length"))

    before, file = held(), client.get(f"/rack/rack.{kind}").content
    workshop.offcuts.all().delete()
    type(workshop).objects.update(codes_given=0)
    for _ in range(2):
        upload(client, "/rack/import/", file, f"rack.{kind}")
        assert held() == before
    assert rack.add(workshop, [("B", "", CM)])[0].code == "A04"


def test_a_formula_stays_text_and_csv_suits_the_language(client, workshop):
    plan = saved(workshop, "Ref:A:650\n180.5 =1+1")
    address = f"/plans/{plan.pk}/plan."
    with zipfile.ZipFile(io.BytesIO(client.get(address + "xlsx").content)) as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")
        assert b"=1+1" in book.read("xl/sharedStrings.xml")
    text = client.get(address + "csv", headers={"Accept-Language": "pt"}).content.decode(
        "utf-8-sig"
    )
    (row,) = csv.DictReader(io.StringIO(text), delimiter=";")
    assert (row["Comprimento"], row["Designação"]) == ("180,5", "'=1+1")


def test_a_purchase_list_exports(client, workshop):
    job = jobs.create(workshop, name="One", text="Ref:A:650 @ 10.5\n3*300")
    saved(workshop, job.text, job=job)
    assert (
        "A,,2,650,,cm,10.5,21,One"
        in client.get("/jobs/purchase/", {"job": job.pk, "file": "csv"}).text
    )


def test_offcuts_of_unlike_sections_stay_apart_on_the_rack(client, workshop):
    upload(
        client,
        "/rack/import/",
        b"Material,Size,Length (mm)\nSteel,40x40,900\nSteel,50x50,800",
        "rack.csv",
    )
    assert set(workshop.offcuts.values_list("profile", flat=True)) == {"Steel 40x40", "Steel 50x50"}


@pytest.mark.usefixtures("usual_bar")
def test_two_pasted_columns_of_numbers_are_an_ordinary_list(client):
    assert "Buy 2 bars" in client.post("/", {"text": "4\t180\n1\t100"}, follow=True).text


def test_a_survey_sent_twice_or_late_adds_nothing(workshop):
    key = uuid.uuid4()
    for revision, text in [(1, "100\n"), (2, "100\n200\n"), (2, "100\n200\n"), (1, "100\n")]:
        receive(workshop, Sent(key, revision, "Site", text, "cm"))
    assert workshop.jobs.get().text == "100\n200\n"


def test_a_survey_and_an_edit_in_the_office_both_survive(workshop):
    key = uuid.uuid4()
    job = receive(workshop, Sent(key, 1, "Site", "Ref:A\n100\n", "cm"))
    jobs.edit(job, {"text": "Ref:A\n110\nRef:B\n50"}, jobs.fingerprints(job))
    assert (
        receive(workshop, Sent(key, 2, "Site", "Ref:A\n100\n200\n", "cm")).text
        == "Ref:A\n110\nRef:B\n50\nRef:A\n200\n"
    )
    assert (
        receive(workshop, Sent(key, 3, "Site", "Ref:A\n105\n200\n", "cm")).name
        == "Site (from the phone)"
    )
    assert workshop.jobs.count() == 2


def test_a_survey_is_not_added_to_a_list_that_the_office_put_into_another_unit(workshop):
    key = uuid.uuid4()
    job = receive(workshop, Sent(key, 1, "Site", "2*100\n", "cm"))
    jobs.edit(job, {"text": "2*1000", "unit": "mm"}, jobs.fingerprints(job))
    receive(workshop, Sent(key, 2, "Site", "2*100\n150\n", "cm"))
    assert set(workshop.jobs.values_list("text", "unit")) == {
        ("2*1000", "mm"),
        ("2*100\n150\n", "cm"),
    }
