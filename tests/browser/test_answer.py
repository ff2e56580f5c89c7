import pytest
from playwright.sync_api import expect

from tests.browser.actions import fits, plan, press, save

HOUSE = "Unit: mm\n" + "".join(f"Ref:P{n}:white:6500\n48*{3000 + n}\n" for n in range(12))


@pytest.mark.parametrize("width", [390, 1280])
def test_a_house_is_answered_on_the_first_screen(open_page, width):
    page = open_page(width)
    plan(page, HOUSE)
    for saved in (False, True):
        if saved:
            save(page, "Silva")
            press(page, "Open it")
            expect(page.locator("h1")).to_have_text("Silva")
        for part in (".answer table", ".proven", ".next .primary"):
            expect(page.locator(part)).to_be_in_viewport(ratio=0.99)
        expect(page.locator(".answer tfoot")).to_contain_text("288 bars")
        assert page.locator(".patterns svg:visible").bounding_box()["width"] > 0.85 * width
        assert fits(page)


def test_an_opened_profile_stays_open_when_the_slider_moves(open_page):
    page = open_page()
    plan(page, HOUSE)
    page.locator("#fold-5 > summary").click()
    page.locator("#waste").fill("40")
    expect(page.locator("#profile-5").get_by_text("kept from 400 mm")).to_be_visible()
    expect(page.locator("#profile-6")).to_be_hidden()


def test_six_quick_presses_end_on_the_last_plan_though_the_server_is_busy(open_page):
    page, held, sent = open_page(service_workers="block"), [], []
    plan(page, "Ref:A:650\n4*300")

    def serve(route):
        sent.append(route.request.post_data_json["waste"])
        if len(sent) == 1:
            held.append(route)
        elif len(sent) == 2:
            route.fulfill(status=429, content_type="text/plain", body="Cutapp is busy.")
        else:
            expect(page.locator("#trouble")).to_be_hidden()
            route.continue_()

    page.route("/", serve)
    with page.expect_request("/"):
        page.locator("#waste").press("ArrowRight")
    for _press in range(5):
        page.locator("#waste").press("ArrowRight")
    held[0].continue_()
    expect(page.locator("#result")).to_contain_text("kept from 110 cm")
    expect(page.locator("#trouble")).to_be_hidden()
    expect(page.locator("#result.stale")).to_have_count(0)
    assert sent == ["85", "110", "110"]


def test_share_uses_the_devices_sheet_or_the_clipboard(open_page):
    page = open_page(390, permissions=["clipboard-read", "clipboard-write"])
    plan(page, "Ref:A:650\n4*300")
    page.fill("#name", "Gate")
    press(page, "Share…")
    press(page, "Copy as text")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    message = "Gate\n\nA: Buy 2 bars of 650 cm."
    assert page.evaluate("navigator.clipboard.readText()") == message
    page.add_init_script("navigator.share = async ({ text }) => { window.shared = text; }")
    page.reload()
    press(page, "Share…")
    assert page.evaluate("window.shared") == message
