import pytest
from playwright.sync_api import expect

from tests.browser.actions import fits, press


@pytest.mark.parametrize("scripts", [True, False])
@pytest.mark.parametrize("width", [390, 1280])
def test_the_bar_is_asked_for_and_the_list_is_kept(open_page, width, scripts):
    page = open_page(width, java_script_enabled=scripts)
    page.fill("#text", "4*180")
    press(page, "Plan the cuts")
    expect(page.locator("#bar-question")).to_be_visible()
    assert fits(page)
    if width == 390:
        press(page, "6 m")
    else:
        page.get_by_label("Another length").fill("6")
        page.keyboard.press("Enter")
    expect(page.locator(".answer")).to_contain_text("Buy 2 bars of 600 cm.")
    expect(page.locator("#text")).to_have_value("4*180")
