import re
from dataclasses import replace
from fractions import Fraction

import pytest
from django.utils.html import strip_tags

from cutapp.order.lengths import CM
from cutapp.workshop import document
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import labels
from tests.helpers import on_rack, saved

pytestmark = pytest.mark.django_db

PICKETS = "Unit: mm\nKerf: 2\nRef:pickets:raw:6000\nBundle: 6\n200*1150\n24*2380\n24*230"
NESTED = "Unit: mm\nKerf: 4\nRef:A:6000\nNest: 40\n"


class Screen:
    """The saw screen of a new plan, used through the form that it shows."""

    def __init__(self, client, workshop, text):
        self.client = client
        self.plan = saved(workshop, text)
        self.address = f"/plans/{self.plan.pk}/saw/"
        self.page = client.post(f"{self.address}start/", follow=True)

    def form(self, action):
        assert f'value="{action}"' in self.page.text
        hidden = re.findall(r'type="hidden"\s+name="([^"]+)"\s+value="([^"]*)"', self.page.text)
        return dict(hidden) | {"do": action}

    def send(self, form):
        self.page = self.client.post(f"{self.address}tick/", form, follow=True)

    def tap(self, action):
        self.send(self.form(action))

    def tap_next_piece(self):
        self.tap(re.search(r'class="cut now"[^>]*value="([^"]+)"', self.page.text)[1])

    @property
    def text(self):
        return " ".join(strip_tags(self.page.text).split())

    @property
    def rows(self):
        return self.page.context["saw"].rows()


def test_a_window_piece_is_its_length_shape_angles_and_label(client, workshop):
    screen = Screen(client, workshop, "Unit: mm\nTrim: 15\nRef:A:6000\n2*1000 45/45 sash")
    assert "First trim 15 mm off the end. 1000 mm 0 of 2 45° / 45° sash Undo" in screen.text
    assert 'class="shape"' in screen.page.text
    screen.tap_next_piece()
    assert "1000 mm 1 of 2 45° / 45° sash Undo" in screen.text
    assert "First trim" not in screen.text


def test_a_nested_bar_is_cut_in_order(client, workshop):
    screen = Screen(client, workshop, f"{NESTED}1000 45/45\n900 45/45")
    assert len(re.findall(r'value="piece:\d"\s*>', screen.page.text)) == 1


def test_after_ticks_out_of_order_each_nested_piece_gets_a_new_end(client, workshop):
    screen = Screen(client, workshop, f"{NESTED}1000 45/45\n900 45/45\n800 45/45")
    screen.tap("piece:1")
    for _piece in range(2):
        assert "ticked out of order" in screen.text
        assert "Cut the end, taking as little" in screen.text
        screen.tap_next_piece()


@pytest.mark.parametrize("nest", [0, 40])
def test_a_piece_that_is_cut_down_keeps_its_first_end(client, workshop, nest):
    rack.add(workshop, [("A", "", 92 * CM)])
    screen = Screen(client, workshop, f"Unit: mm\nRef:A:1000\nNest: {nest}\n950 45/45")
    piece = workshop.offcuts.get(code="A01")
    piece.was = "1.1"
    piece.save()
    workshop.bars.update(source=piece)
    screen.page = client.get(screen.address)
    assert "is cut already. Keep it." in screen.text
    assert ("as drawn. Cut 950 mm from the tip, along the fence." in screen.text) == bool(nest)
    assert "Cut the end" not in screen.text
    assert "Turn the bar" not in screen.text


def test_nested_pieces_share_a_row_and_their_cuts(client, workshop):
    screen = Screen(client, workshop, "Unit: mm\nKerf: 4\nRef:A:6000\nNest: 40\n4*1000 45/45")
    screen.tap_next_piece()
    assert [(row.done, row.count) for row in screen.rows] == [(1, 4)]
    assert (
        "45° / 45° Turn the bar over: its tip comes to the front. The saw stays at 45°, as drawn. "
        "Cut 1000 mm from the tip, along the front edge."
    ) in screen.text
    pieces = [label for label in labels.for_plan(screen.plan) if not label.offcut]
    assert [label.angles for label in pieces] == ["45°/45°"] * 4


def test_finishing_a_bar_opens_the_next_which_can_undo_it(client, workshop):
    screen = Screen(client, workshop, "Ref:A:650\n2*400")
    form = screen.form("bar")
    for _resent in range(2):
        screen.send(form)
        assert "1 of 2 cut No. 1 ✓ Write A01 on the offcut of 250 cm. A No. 2" in screen.text
    screen.tap("undo-finished")
    assert "0 of 2 cut A No. 1" in screen.text
    assert on_rack(workshop) == []


def test_a_load_is_ticked_together_whatever_its_labels(client, workshop):
    screen = Screen(client, workshop, "Ref:A:650\nBundle: 2\n3*250 a\n5*250 b")
    assert "No. 1–2: 2 × 650 cm Load 1 of 2" in screen.text
    screen.tap_next_piece()
    assert [sum(bar.done) for bar in workshop.bars.order_by("number")] == [1, 1, 0, 0]
    screen.tap_next_piece()
    assert "Write one code on each offcut of 150 cm: A01, A02" in screen.text
    assert "No. 3–4: 2 × 650 cm Load 2 of 2" in screen.text
    screen.tap("undo-finished")
    assert [sum(bar.done) for bar in workshop.bars.order_by("number")] == [1, 1, 0, 0]


def test_one_undo_takes_back_all_alike_and_no_earlier_tap(client, workshop):
    rack.add(workshop, [("A", "", 650 * CM)] * 4)
    screen = Screen(client, workshop, "Ref:A:700\n4*400")
    screen.tap("bar")
    assert "All 3 alike are cut" in screen.text
    screen.tap("alike")
    assert "A06, A07, A08 Everything is cut." in screen.text
    assert on_rack(workshop) == [250] * 4
    screen.tap("undo")
    assert on_rack(workshop) == [250]
    assert workshop.offcuts.filter(state="reserved").count() == 3


def test_a_load_is_not_undone_once_any_of_its_offcuts_is_gone(client, workshop):
    screen = Screen(client, workshop, "Ref:A:650\nBundle: 2\n2*400")
    screen.tap("load")
    rack.set_thrown(workshop.offcuts.get(code="A02"), True)
    screen.tap("undo")
    assert "its offcut A02 has been taken" in screen.text
    assert workshop.bars.filter(finished=True).count() == 2


def test_a_bar_with_a_spoiled_piece_leaves_its_load(client, workshop):
    screen = Screen(client, workshop, "Ref:A:650\nBundle: 3\n9*200")
    screen.tap_next_piece()
    screen.tap("spoil:0")
    screen.page = client.get(screen.address)
    assert "No. 2–3: 2 × 650 cm" in screen.text


def test_two_hundred_pickets_take_a_handful_of_taps(client, workshop):
    screen = Screen(client, workshop, PICKETS)
    for _tap in range(5):
        offered = re.search(r'value="(alike|load|bar)"', screen.page.text)
        if offered:
            screen.tap(offered[1])
    assert "Everything is cut." in screen.text


@pytest.mark.parametrize(("stock", "tight"), [(2004, True), (2010, False)])
def test_a_bar_laid_out_without_room_for_its_mitres_says_so(client, workshop, stock, tight):
    caution = "too tight for its mitres"
    screen = Screen(client, workshop, f"Unit: mm\nKerf: 4\nRef:A:{stock}\n2*1000")
    assert caution not in screen.text
    bar = saw.latest(screen.plan).bars.get()
    (cut,) = document.load_cuts(bar.cuts)
    bar.cuts = document.dump_cuts((replace(cut, angles=(Fraction(45), Fraction(45))),))
    bar.save()
    page = client.get(screen.address).text
    assert (caution in page) == tight
    assert "45° / 45°" in page
