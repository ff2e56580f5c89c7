import io
import zipfile

import pytest

from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.models import Profile, ShopDetails
from cutapp.workshop.storage import export
from tests.helpers import pdf_text, saved
from tests.web.test_access import device_of
from tests.web.test_restore import upload
from tests.web.test_text_stays_text import NASTY

pytestmark = pytest.mark.django_db
SHOP = {"name": "Silva & Filhos", "contact": "Rua Nova 1\r\n\r\n912 000 000", "currency": "€"}


def note(client, profile, **fields):
    return client.post("/profiles/new/", {"profile": profile, "unit": "cm"} | fields)


def planned(workshop, text, name="Secret"):
    job = jobs.create(workshop, name=name, text=text)
    saved(workshop, text, job=job)
    return job.pk


def cells(reply):
    with zipfile.ZipFile(io.BytesIO(reply.content)) as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")
        return book.read("xl/sharedStrings.xml").decode()


@pytest.fixture
def query(client, workshop):
    client.post("/shop/", SHOP)
    note(client, "Frame", weight="1.5", price="4/kg", supplier="Alumínios", supplier_code="F-1")
    note(client, "Seal", price="0.80/m", supplier="aluminios")
    note(client, "Glass", price="45/m2", supplier="Vidros")
    fittings = "Buy: Seal: 2*384\nBuy: Glass: 2*100x50 kitchen\nBuy: 4 Hinge @ 2.50"
    first = planned(workshop, f"Ref:Frame:white:650\n3*300\n{fittings}")
    second = planned(workshop, f"Ref:Frame:white:650 @ 30\n600\n{fittings}", "Hidden")
    return {"job": [first, second], "reference": "PO 7"}


def test_one_order_for_each_supplier_and_one_for_the_rest(client, query):
    metal, glass, rest = client.get("/jobs/orders/", query).context["orders"]
    # 3 bars × 6.5 m × 1.5 kg/m, and 4 × 3.84 m of seal.
    assert metal.message().splitlines() == [
        "Order PO 7",
        metal.day(),
        "To: Alumínios",
        "",
        "3 × Frame · white [F-1] – 650 cm – 29.2 kg",
        "16 m × Seal",
        "",
        "Weight of bars and sheets: 29.2 kg",
        "",
        "Silva & Filhos",
        "Rua Nova 1",
        "912 000 000",
    ]
    assert "\n4 × Glass – 100 × 50 cm\n" in glass.message()
    assert (rest.supplier, [(line.profile, line.count) for line in rest.lines]) == (
        "",
        [("Hinge", 8)],
    )


def test_prices_and_names_go_out_only_when_asked_for(client, query):
    def outputs(**asked):
        about = query | asked | {"supplier": "Vidros"}
        yield client.get("/jobs/orders/", about).context["orders"][1].message()
        yield pdf_text(client.get("/jobs/orders/", about | {"file": "pdf"}).content)
        yield cells(client.get("/jobs/orders/", about | {"file": "xlsx"}))

    private = ("€90.00", "Secret", "kitchen")
    for text in outputs():
        assert "Silva" in text and "Glass" in text and "Frame" not in text
        assert not any(word in text for word in (*private, "Price", "Cost"))
    for text in outputs(prices="on", names="on"):
        assert all(word in text for word in private)


def test_the_purchase_list_has_fittings_and_weight(client, query):
    sheet = client.get("/jobs/purchase/", query).context["sheet"]
    assert [(line.quantity(), weight, cost) for line, weight, cost in sheet.shown()] == [
        ("1", "9.7 kg", "€30.00"),
        ("2", "19.5 kg", "€78.00"),
        ("4", "", "€90.00"),
        ("8", "", "€20.00"),
        ("15.36 m", "", "€12.29"),
    ]
    assert (sheet.total(), sheet.total_weight()) == ("€230.29", "29.2 kg")
    assert "Seal,,1,15.36,,m," in client.get("/jobs/purchase/", query | {"file": "csv"}).text


def test_a_job_in_inches_is_ordered_in_pounds_and_feet(client, workshop):
    text = "Unit: in\nRef:Rail:240\nWeight: 3.05 lb/ft\n2*200\nBuy: Tape: 3*50\nBuy: Sill: 2*36 @ 9"
    (order,) = client.get("/jobs/orders/", {"job": planned(workshop, text)}).context["orders"]
    shown = [(line.quantity(), weight) for line, weight, _cost in order.shown()]
    assert shown == [("2", "122.0 lb"), ("2", ""), ("13 ft", "")]
    page = client.get("/jobs/orders/", {"job": workshop.jobs.get().pk}).text
    assert "2 × Rail – 20′ – 122.0 lb" in page


def test_warnings_are_for_the_shop_and_not_for_the_supplier(client, workshop, query):
    workshop.jobs.filter(name="Secret").update(text="Ref:Frame:white:650\n9*300")
    assert "is not the one that its plan" in client.get("/jobs/orders/", query).text
    paper = client.get("/jobs/orders/", query | {"file": "pdf", "supplier": "Alumínios"})
    assert "Secret" not in pdf_text(paper.content)
    gone = client.get("/jobs/orders/", query | {"file": "pdf", "supplier": "X"}, follow=True)
    assert "need nothing from that supplier" in gone.text


def test_text_stays_text_in_an_order(client, workshop):
    client.post("/shop/", {"name": NASTY, "contact": f"</textarea>{NASTY}", "currency": "=<u>"})
    note(client, NASTY, price="5", supplier=NASTY, supplier_code=NASTY)
    job = planned(workshop, f"Ref:{NASTY}:650\n600", NASTY)
    query = {"job": job, "supplier": NASTY, "reference": NASTY, "prices": "on", "names": "on"}
    for path in ("/jobs/orders/", "/jobs/purchase/", "/shop/", "/profiles/"):
        page = client.get(path, query).text
        assert "<u>" not in page and "&lt;u&gt;" in page
    paper = client.get("/jobs/orders/", query | {"file": "pdf"})
    book = client.get("/jobs/orders/", query | {"file": "xlsx"})
    assert NASTY in pdf_text(paper.content)
    assert "=7+7&lt;u&gt;" in cells(book)
    for reply in (paper, book):
        assert not set('<>"{%') & set(reply["Content-Disposition"].partition("=")[2].strip('"'))


@pytest.mark.parametrize(
    ("fields", "at"),
    [
        ({"price": "1.20/kg"}, "weight"),
        ({"bars": "600 @ 0.95/lb"}, "weight"),
        ({"bars": "600", "weight": "20 kg/m2"}, "weight"),
        ({"weight": "heavy", "price": "1/kg"}, "weight"),
        ({"bars": "600", "price": "45/m2"}, "price"),
        ({"bars": "600 @ 45/m2"}, "bars"),
        ({"price": "3/litre"}, "price"),
    ],
)
def test_a_profile_that_could_not_be_priced_is_refused(client, workshop, fields, at):
    assert list(note(client, "Tube", **fields).context["form"].errors) == [at]
    assert not Profile.objects.exists()


def test_a_nominal_weight_is_offered_and_never_taken_silently(client, workshop):
    note(client, "Steel flat 40x5")
    profile = workshop.profiles.get()
    assert profile.weight == ""
    assert 'value="1.57 kg/m"' in client.get(f"/profiles/{profile.pk}/").text
    assert client.get("/profiles/weights/", {"profile": "Flat 40x5"}).text.count("Nominal") == 3


@pytest.mark.parametrize(
    ("fields", "at"),
    [
        ({"unit": "cm", "bar": "6000"}, "bar"),
        ({"bar": "650"}, "bar"),
        ({"unit": "mm", "kerf": "thin"}, "kerf"),
        ({"markup": "-5"}, "markup"),
        ({"paper": "a0"}, "paper"),
        ({"contact": "line\n" * 9}, "contact"),
    ],
)
def test_unsound_details_are_refused(client, workshop, fields, at):
    assert list(client.post("/shop/", fields).context["form"].errors) == [at]
    assert not ShopDetails.objects.exists()


def test_details_are_kept_once_and_come_back_from_a_backup(client, workshop):
    usual = {"unit": "in", "kerf": "1/8", "bar": "20'", "paper": "letter", "inches": "ft-in"}
    client.post("/shop/", SHOP | usual | {"markup": "25 %"})
    before = list(workshop.details.values())
    assert (before[0]["markup"], before[0]["bar"]) == ("25", "20'")
    backup = export.archive(workshop)
    client.post("/shop/", {"name": "Other"})
    assert workshop.details.get().name == "Other"
    upload(client, backup)
    assert list(workshop.details.values()) == before


def test_deleting_everything_deletes_the_details(workshop, settings):
    settings.MODE = "public"
    client = device_of(workshop)
    client.post("/shop/", SHOP)
    assert ShopDetails.objects.count() == 1
    client.post("/workshop/delete/", {"sure": "on"})
    assert not ShopDetails.objects.exists()
