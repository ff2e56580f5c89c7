import pytest
from playwright.sync_api import expect

from tests.browser.actions import fits, plan, press

FREE = "Bom dia, é para sexta dia 21\nRef:A:650\n4 de 180\n2 de 95\n0*20"


def mend(page, number, title):
    line = page.locator(f"#line-{number}")
    button = line.get_by_role("button", name=title, exact=True)
    for target in (line.locator("summary"), button):
        assert target.bounding_box()["height"] >= 48
        target.click()


@pytest.mark.parametrize(("width", "scripts"), [(390, True), (390, False), (1280, True)])
def test_mend_accept_and_go_back(open_page, width, scripts):
    page = open_page(width, java_script_enabled=scripts)
    plan(page, FREE)
    expect(page.get_by_text("4 × 180 cm", exact=True).locator("visible=true")).to_have_count(1)
    expect(page.locator("#line-1 mark")).to_have_text("Not used: 21")
    expect(page.locator("#line-5")).to_contain_text("Left out")
    assert fits(page)

    mend(page, 4, "It is an offcut")
    expect(page.locator("#line-4 .said")).to_contain_text("Offcut")
    expect(page.locator(".proven")).to_have_count(0)
    press(page, "Accept this reading")
    expect(page.locator(".proven")).to_be_visible()
    expect(page.locator(".checking, #result.stale")).to_have_count(0)
    assert "4*180\nOffcut: 2*95\n# 0*20" in page.input_value("#text")

    page.reload()
    press(page, "Back to the list as first typed")
    expect(page.locator("#text")).to_have_value(FREE)
    expect(page.locator(".checking")).to_be_visible()


def test_a_refused_list_is_mended_in_two_taps(open_page):
    page = open_page(390)
    plan(page, "Ref:A:650\n180*700")
    expect(page.locator(".errors")).to_contain_text("longer than the longest bar")
    expect(page.locator("#gutter .marked")).to_have_count(1)
    mend(page, 2, "It is the bar")
    expect(page.locator("#text")).to_have_value("Ref:A:650\nStock: 700")
    expect(page.locator("#gutter .marked")).to_have_count(0)


def test_a_long_list_keeps_its_place_and_its_button_in_sight(open_page):
    page = open_page(390)
    plan(page, "Ref:A:650\n" + "2 de 130\n" * 150 + "0*20\n" + "2 de 130\n" * 50)
    button = page.get_by_role("button", name="Accept this reading")
    expect(button).to_be_in_viewport()
    page.locator(".jumps").get_by_role("link", name="152").click()
    expect(page.locator("#line-152")).to_be_in_viewport()
    mend(page, 151, "It is a note")
    expect(page.locator("#line-151.note")).to_be_in_viewport()
    expect(button).to_be_in_viewport()
    press(page, "See the plan")
    expect(page.locator(".answer")).to_be_in_viewport()


def test_an_edited_list_cannot_be_accepted_unseen(open_page):
    page = open_page()
    plan(page, FREE)
    page.fill("#text", FREE + "\n3 de 70")
    expect(page.locator("#result")).to_have_attribute("inert", "")
    expect(page.locator(".readings > li:visible")).to_contain_text("3 × 70")
