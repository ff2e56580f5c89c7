import pytest
from django.contrib.messages import get_messages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from cutapp.order.lengths import CM, MM
from cutapp.web.rack_forms import OffcutForm
from cutapp.web.workshop_forms import JobForm
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Offcut
from cutapp.workshop.rack import importing, offcuts
from cutapp.workshop.rack.offcuts import ListedOffcut, NewOffcut

pytestmark = pytest.mark.django_db
FRAME = "Frame; 2; W; 45/45"


def imported(client, content, name="rack.csv"):
    """What the page says of the file."""
    response = client.post("/rack/import/", {"file": SimpleUploadedFile(name, content)})
    return " ".join(str(message) for message in get_messages(response.wsgi_request))


def held(workshop):
    return sorted(workshop.offcuts.values_list("code", "profile", "color", "length"))


@pytest.fixture
def offcut(workshop):
    return offcuts.add(workshop, [NewOffcut("A", "white", 210 * CM)])[0]


@pytest.mark.parametrize(
    ("table", "row", "cause"),
    [
        (b"Profile,Length (mm)\nA,900\nA,9oo\n", "Row 3:", "9oo"),
        (b"Profile,Qty,Length (mm)\nA,2,900\nA,some,800\n", "Row 3:", "some"),
        (b"Profile,Length (mm),Lot\nA,900,40x40\nA,800,50x50\n", "Row 1:", "“Lot”"),
        (b"Description,Length (mm)\npost,900\ntop rail,800\n", "Row 1:", "“Description”"),
        (b"Profile,Length (mm),Width (mm)\nACP,1200,8oo\n", "Row 2:", "no width"),
    ],
)
def test_a_table_in_doubt_is_refused_with_row_cause_and_mend(client, workshop, table, row, cause):
    said = imported(client, table)
    assert said.startswith(row)
    assert cause in said
    assert "Nothing was added. Correct or remove" in said
    assert held(workshop) == []


@pytest.mark.parametrize("language", ["en", "pt", "pt-br"])
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_exported_rack_raises_no_doubt(client, workshop, kind, language):
    frame = NewOffcut("Frame", "white", 900 * MM)
    offcuts.take_in(workshop, [ListedOffcut(frame, code) for code in ("L40", "L50", "T25")])
    before = held(workshop)
    file = client.get(f"/rack/rack.{kind}", headers={"Accept-Language": language}).content
    workshop.offcuts.all().delete()
    assert imported(client, file, f"rack.{kind}").startswith("Offcuts added: 3.")
    assert held(workshop) == before


def test_a_code_goes_to_one_offcut_and_a_known_one_is_left(client, workshop, offcut):
    said = imported(client, b"Code,Profile,Qty,Length (cm)\na01,B,1,50\nA07,B,2,90\n")
    assert said.startswith("Offcuts added: 2.")
    assert said.endswith("known here: A01")
    assert held(workshop) == [
        ("A01", "A", "white", 210 * CM),
        ("A07", "B", "", 90 * CM),
        ("A08", "B", "", 90 * CM),
    ]


def test_a_file_of_too_many_offcuts_adds_none(client, workshop):
    table = f"Profile,Qty,Length (cm)\nA,{importing.MOST_OFFCUTS},90\nA,1,80\n"
    assert imported(client, table.encode()) == "Add at most 50000 offcuts at a time."
    assert held(workshop) == []


@pytest.mark.parametrize("content", [b"", b"hello"])
def test_a_file_with_no_table_is_told_what_it_lacks(client, workshop, content):
    assert "heading such as Length" in imported(client, content)
    assert held(workshop) == []


def test_an_offcut_is_shown_in_the_unit_and_corrected(client, workshop, offcut):
    address = reverse("offcut", args=[offcut.pk])
    assert client.get(address).context["form"]["length"].value() == "210"
    client.post(address, {"profile": "B", "color": "Grey", "unit": "mm", "length": "1905"})
    assert held(workshop) == [("A01", "B", "Grey", 1905 * MM)]
    assert offcuts.find(workshop, "b grey").count() == 1


@pytest.mark.parametrize(
    ("field", "value"), [("length", "long"), ("length", ""), ("unit", "ell"), ("profile", "A:B")]
)
def test_a_fault_in_an_offcut_is_said_once_at_its_field(client, workshop, offcut, field, value):
    sent = {"profile": "A", "unit": "cm", "length": "190.5 cm", field: value}
    page = client.post(reverse("offcut", args=[offcut.pk]), sent)
    assert page.status_code == 422
    assert {name: len(said) for name, said in page.context["form"].errors.items()} == {field: 1}
    assert held(workshop) == [("A01", "A", "white", 210 * CM)]


def test_the_form_cannot_change_an_offcut_that_the_saw_took_meanwhile(workshop, offcut):
    form = OffcutForm({"profile": "B", "unit": "cm", "length": "100"}, instance=offcut, unit="cm")
    assert form.is_valid()
    workshop.offcuts.update(state=Offcut.State.RESERVED)
    with pytest.raises(StateRefusal, match="reserved"):
        form.save()
    assert held(workshop) == [("A01", "A", "white", 210 * CM)]
    assert workshop.offcuts.get().state == Offcut.State.RESERVED


def test_a_profile_is_saved_renamed_and_never_doubled(client, workshop):
    sent = {"profile": "T40", "color": "White", "unit": "cm", "bars": "650 @ 31", "kerf": "3"}
    client.post(reverse("profile-new"), sent)
    page = client.post(reverse("profile-new"), sent | {"profile": "t40"})
    assert page.status_code == 422
    assert "saved already" in page.text
    address = reverse("profile", args=[workshop.profiles.get().pk])
    client.post(address, sent | {"profile": "T50", "kerf": ""})
    stored = workshop.profiles.values_list("profile", "profile_key", "color_key", "bars", "kerf")
    assert list(stored) == [("T50", "t50", "white", "650 @ 31", "")]


def test_a_recipe_is_saved_changed_and_kept_from_a_bad_edit(client, workshop):
    client.post(reverse("recipe-new"), {"name": "Door", "unit": "cm", "text": FRAME})
    address = reverse("recipe", args=[workshop.recipes.get().pk])
    client.post(address, {"name": "Gate", "unit": "mm", "text": FRAME})
    page = client.post(address, {"name": "Bad", "unit": "mm", "text": "Frame; 2; W %"})
    assert page.status_code == 422
    assert "Line 1:" in page.text
    assert list(workshop.recipes.values_list("name", "unit", "text")) == [("Gate", "mm", FRAME)]


@pytest.mark.parametrize(("example", "start"), [("0", FRAME), ("9", ""), ("-1", "")])
def test_a_new_recipe_starts_from_the_example_named(client, example, start):
    page = client.get(reverse("recipe-new"), {"example": example})
    assert page.context["form"]["text"].value()[: len(FRAME)] == start


def test_a_job_form_gives_every_field_and_limits_the_notes():
    sent = {"name": " Site ", "unit": "mm", "text": "2*100\r\n"}
    form = JobForm(sent)
    assert form.is_valid()
    expected = {"name": "Site", "customer": "", "unit": "mm", "notes": "", "text": "2*100\n"}
    assert form.cleaned_data == expected
    errors = JobForm(sent | {"notes": "x" * 20_001}).errors
    assert errors == {"notes": ["This is over the limit of 20000 characters."]}
