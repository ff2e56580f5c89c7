"""The preview of a table: its roles, its memory, and a way on from every table."""

import io
from html.parser import HTMLParser

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from cutapp.cutlist.tables.columns import ROLES
from cutapp.render.drawings.shapes import shape_picture
from cutapp.web.preview import grid
from cutapp.workshop import column_choices
from cutapp.workshop.models import Workshop
from cutapp.workshop.storage import export, limits, restoring

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("usual_bar")]
PLAIN = "Profile,Qty,Length (mm)\nA,2,500\nA,3,700"
STRANGE = "Щит;Юг;Эхо\nA;2;500\nA;3;70"
SWAP = {"role-0": "profile", "role-1": "length", "role-2": "quantity"}


class Fields(HTMLParser):
    """What a browser would send of the page's fields."""

    def __init__(self, page):
        super().__init__()
        self.values, self.buttons = {}, set()
        self.feed(page.text)

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        if tag == "input" and given.get("type") != "file":
            self.values[given["name"]] = given.get("value", "")
        elif tag == "button":
            self.buttons.add((given.get("name"), given.get("value")))
        elif tag == "select":
            self.select = given["name"]
        elif tag == "option" and ("selected" in given or self.select not in self.values):
            self.values[self.select] = given.get("value", "")


def opened(client, text):
    return client.post("/import/", {"file": SimpleUploadedFile("a.csv", text.encode())})


def changed(page, values, path="/import/"):
    return page.client.post(path, Fields(page).values | values, follow=True)


def pressed(page, name, value):
    assert (name, value) in Fields(page).buttons
    return changed(page, {name: value})


def planned(page, values=None):
    return changed(page, values or {}, "/import/list/")


def pieces(page):
    assert "Plan this list" in page.text
    return [line for line in page.context["text"].splitlines() if "*" in line]


def roles(page):
    return page.context["choices"].layout.roles


def test_pasted_cells_can_be_corrected_in_place(client):
    text = "Profile\tQty\tLength\nA\t2\t500\nA\t3\tsee note"
    page = client.post("/", {"text": text, "kerf": "3"})
    assert [(row.number, row.out) for row in page.context["grid"].rows] == [(2, False), (3, True)]
    page = changed(page, {"table_unit": "mm", "length-3": "700"})
    assert page.context["text"] == "Unit: mm\n\nRef:A\n2*500\n3*700\n"
    assert page.context["controls"].kerf == "3"
    assert pieces(changed(page, {})) == ["2*500", "3*700"]


def test_a_doubted_table_is_planned_only_when_each_question_is_answered(client, workshop):
    page = opened(client, "Qty,Length (mm),Angle 1,Angle 2\n2,500,30,30\n1,tbc,30,30")
    page = pressed(page, "answer", "rows-length:out")
    assert "Plan this list" not in planned(page).text
    assert not workshop.attempts.exists()
    answer = page.context["preview"].questions[0].answers[1].value
    assert pieces(pressed(page, "answer", f"angles:{answer}")) == ["2*500 60/60"]


def test_an_answer_gives_a_column_its_role(client):
    page = opened(client, "Kind,Qty,Length (mm)\nSHS 40,2,500\nIPE 200,1,600")
    page = changed(page, {"answer": "column-0:section"})
    assert page.context["text"] == "Unit: mm\n\nRef:SHS 40\n2*500\n\nRef:IPE 200\n1*600\n"


def test_an_angle_is_mended_and_its_shape_drawn(client):
    page = changed(
        opened(client, "Qty,Length (mm),Angle 1,Angle 2\n2,500,45,#N/A"), {"end-2": "-45"}
    )
    assert pieces(page) == ["2*500 45/135"]
    assert shape_picture((45, 135)) in page.text
    assert "45°/45° parallel" in page.text


def test_a_role_moves_to_the_column_that_it_is_given_to(client):
    page = changed(opened(client, PLAIN), {"role-1": "length"})
    assert roles(page) == ["profile", "length", ""]


def test_a_role_with_no_title_is_still_offered(monkeypatch):
    monkeypatch.setattr(grid, "ROLES", (*ROLES, "novel"))
    assert grid.role_titles()["novel"] == "Novel"


def test_a_row_is_left_out_and_brought_back(client):
    page = pressed(opened(client, PLAIN), "set", "toggle:2")
    assert pieces(page) == ["3*700"]
    assert pieces(pressed(page, "set", "toggle:2")) == ["2*500", "3*700"]


def test_a_long_table_shows_its_ends_and_what_was_left_out(client):
    rows = [f"A,1,{'tbc' if at == 150 else 500 + at}" for at in range(2, 300)]
    page = opened(client, "\n".join(["Profile,Qty,Length (mm)", *rows]))
    assert [row.number for row in page.context["grid"].rows] == [*range(2, 12), 150, 298, 299]
    assert len(pressed(page, "set", "all:on").context["grid"].rows) == 298


def test_a_choice_is_remembered_once_planned_and_only_for_that_workshop(client, workshop):
    page = changed(opened(client, STRANGE), SWAP)
    assert not workshop.column_choices.exists()
    assert "Buy " in planned(page).text
    page = opened(client, "Obra 12;;\nЩИТ; юг ;Эхо:\nB;40;9")
    assert pieces(page) == ["9*40"]
    assert "as you chose last time" in page.text
    assert "as you chose last time" not in changed(page, {"role-0": "label"}).text
    assert "as you chose last time" not in opened(client, STRANGE.replace("Юг", "Яд")).text
    assert not column_choices.find(Workshop.objects.create(), [["Щит", "Юг", "Эхо"]])


def test_a_later_choice_replaces_the_first_and_a_right_guess_is_not_kept(client, workshop):
    planned(opened(client, PLAIN))
    assert not workshop.column_choices.exists()
    for role in ("label", "color"):
        planned(opened(client, PLAIN), {"role-0": role})
        assert roles(opened(client, PLAIN))[0] == role


def test_only_the_latest_choices_are_kept_and_a_backup_has_them(workshop, monkeypatch):
    monkeypatch.setattr(column_choices, "MOST_KEPT", 2)
    for name in "abac":
        column_choices.remember(workshop, [name], ["length"], [])
    backup = io.BytesIO(export.archive(workshop))
    workshop.column_choices.all().delete()
    restoring.restore(workshop, backup, limits.OWN_SERVER)
    assert list(column_choices.find(workshop, ["a", "b", "c"])) == [0, 2]


def test_a_table_with_no_headings(client, workshop):
    page = changed(opened(client, "A;50;2\nA;70;3"), SWAP)
    assert pieces(page) == ["2*50", "3*70"]
    planned(page)
    assert not workshop.column_choices.exists()


def test_a_wrong_heading_row(client):
    page = changed(opened(client, "Profile;Qty;Length\n" + STRANGE), {"heading": "2"})
    assert pieces(page) == ["2*500", "3*70"]


def test_rival_columns_ask_once(client):
    text = "Qty,Length,Length\n2,50,60"
    page = changed(opened(client, text), {"stock": "600"})
    assert "Plan this list" not in page.text
    assert pieces(changed(page, {"role-2": "length"})) == ["2*60"]
    planned(pressed(page, "answer", "rivals:shown"))
    assert pieces(opened(client, text)) == ["2*50"]


@pytest.mark.parametrize(("mark", "piece"), [(",", "2*1250"), (".", "2*1.25mm")])
def test_a_decimal_mark_is_one_tap(client, mark, piece):
    page = opened(client, "Qty;Length (mm)\n2;1.250")
    assert "1.250 is 1250" in page.text
    assert pieces(pressed(page, "set", f"mark:{mark}")) == [piece]


def test_either_of_two_tables_can_be_read(client):
    page = opened(client, PLAIN + "\n\nLength (cm),Profile,Qty\n90,B,4")
    assert pieces(pressed(page, "set", "last:4")) == ["2*500", "3*700"]
    assert pieces(pressed(page, "set", "heading:5")) == ["4*90"]


def test_a_piece_too_long_is_marked_and_a_longer_bar_settles_it(client):
    page = opened(client, PLAIN + "\nA,1,9000")
    assert list(page.context["preview"].faults) == [4]
    for values in ({"stock": "12m"}, {"length-4": "900"}, {"set": "toggle:4"}):
        assert not changed(page, values).context["preview"].faults


def test_another_unit_is_offered_where_most_pieces_are_too_long(client):
    page = changed(opened(client, "Qty,Length\n2,1500\n1,850"), {"table_unit": "in"})
    assert not pressed(page, "set", "table_unit:mm").context["preview"].faults


def test_cells_that_cannot_be_read_go_to_the_box_as_text(client):
    page = opened(client, "Profile,Qty,Length\nA,two,<b>long</b>")
    assert "<b>long" not in page.text
    text = planned(page, {"as_text": ""}).context["text"]
    assert text == "Profile Qty Length\nA two <b>long</b>\n"
    assert 'id="preview"' not in client.post("/", {"text": text}, follow=True).text


@pytest.mark.parametrize("text", ["", ",,", "Length", PLAIN])
@pytest.mark.parametrize(
    "values", [{"heading": "99"}, {"heading": "0"}, {"data": "é"}, {"shown_roles": "x,,,,,length"}]
)
def test_odd_fields_break_nothing(client, text, values):
    assert planned(opened(client, text), values).status_code in (200, 422)
