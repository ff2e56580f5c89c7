"""One section under two spellings: the workshop's, and a list's or a table's."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from cutapp.order.names import is_near, numbers_in
from tests.web.test_preview import planned
from tests.web.test_rack_gets_used import answer, save_profile, stock_up


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("2x2 tube", "Tube 2x2"),
        ("SHS 40 x 40 x 2 mm", "40x40x2 SHS"),
        ("SHS40mmx40mmx2.0mm", "shs 40*40*2"),
        ("Tube 2″ x 2'' x .125", "2x2x0.125 in tube"),
        ('1-1/2" sq. tubes', "Square tubing 1½"),
        ("16ga 2x4 tube", "Tube, 4x2, 16 gauge"),
        ("Flat bars 20x5", "20x5 flat bar"),
        ("Tubos de aço 30x30x1,5", "tubo aco 30x30x1.50"),
        ("40x40 chanel", "Channel 40x40"),
    ],
)
def test_near(one, other):
    assert is_near(one, other)
    assert is_near(other, one)
    assert numbers_in(one) == numbers_in(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("2x2 tube", "Tube 2x3"),
        ("SHS 40x40x2", "SHS 40x40"),
        ("SHS 40x40x2", "SHS 40x40x20"),
        ("RHS 40x20x2", "RHS 40x2x20"),
        ("Rod 1 1/2", "Rod 11/2"),
        ("Rod 2.5", "Rod 5.2"),
        ("Rod 12 mm", 'Rod 12"'),
        ("A1 B2", "A2 B1"),
        ("SHS 40x40", "40x40 RHS"),
        ("2x2 tube", "2x2 angle"),
        ("2x2 tube", "2x2 stainless tube"),
    ],
)
def test_apart(one, other):
    assert not is_near(one, other)


@pytest.mark.usefixtures("usual_bar")
@pytest.mark.parametrize("known", ["racked", "with bars", "with a price"])
@pytest.mark.parametrize("door", ["plain", "free", "table"])
def test_another_word_order_asks(client, workshop, known, door):
    if known == "racked":
        stock_up(workshop, 210, profile="Tube 2x2", color="")
    else:
        values = {"bars": "600 @ 30"} if known == "with bars" else {"price": "5/m"}
        save_profile(workshop, "Tube 2x2", "", **values)
    if door == "table":
        file = SimpleUploadedFile("a.csv", b"Profile,Qty,Length (cm)\n2x2 tube,1,200")
        page = planned(client.post("/import/", {"file": file})).text
    else:
        text = "Ref:2x2 tube\n1*200" if door == "plain" else "2x2 tube\n3 pieces at 200cm"
        page = answer(client, {"text": text, "rack": "on"})
    assert "It is Tube 2x2" in page
