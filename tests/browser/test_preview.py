"""A table's preview, with scripts and without."""

import pytest
from playwright.sync_api import expect

from tests.browser.actions import fits, plan, press

WIDE = "\n".join(
    ";".join([*(f"{word}{'z' * at}" for at in range(18)), *rest])
    for word, *rest in [("Щ", "Юг", "Эхо"), *(("n", "2", str(100 + at)) for at in range(40))]
)


def upload(page, text):
    page.goto("/import/")
    file = {"name": "a.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.set_input_files("input[type=file]", file)
    press(page, "Read the file")


@pytest.mark.parametrize("scripts", [True, False])
def test_a_role_is_changed_on_a_phone_and_remembered(open_page, scripts):
    page = open_page(390, java_script_enabled=scripts)
    upload(page, WIDE)
    page.locator("#role-19").scroll_into_view_if_needed()
    for at, role in enumerate(["label", *[""] * 17, "quantity", "length"]):
        if page.input_value(f"#role-{at}") != role:
            page.select_option(f"#role-{at}", role)
            expect(page.locator(".htmx-request")).to_have_count(0)
    if scripts:
        assert fits(page)
        assert page.evaluate("document.getElementById('cells').scrollLeft") > 1000
    else:
        press(page, "Read it this way")
    press(page, "Leave out row 2")
    expect(page.locator("#preview")).to_contain_text("78 pieces")
    press(page, "Plan this list")
    expect(page.locator("#text")).to_contain_text("2*101 n")
    upload(page, WIDE)
    expect(page.locator("#preview")).to_contain_text("as you chose last time")


def test_pasted_cells_go_back_to_the_box_as_text(open_page):
    page = open_page()
    plan(page, "Profile\tQty\tLength\nA\t2\tsee note")
    press(page, "Edit the cells as text instead")
    expect(page.locator("#text")).to_have_value("Profile Qty Length\nA 2 see note\n")
