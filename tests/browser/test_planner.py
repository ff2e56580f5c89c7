import pytest
from playwright.sync_api import expect

from tests.browser.actions import fits, plan, press, save, tick_all
from tests.helpers import pdf_text

ORDER = "Ref:N12001:white:650\n2*315\n4*200\n6*155\nRef:A06:650\n50*180\n50*120"


@pytest.mark.parametrize("width", [390, 1280])
def test_from_a_typed_order_to_a_printed_sheet(open_page, width):
    page = open_page(width)
    page.fill("#kerf", "0")
    plan(page, ORDER)
    expect(page.locator(".answer")).to_contain_text("Buy 25 bars of 650 cm.")
    page.locator("#choices-1 summary").click()
    page.locator("#profile-1 .choice", has_text="3 more bars, 12.5 m less scrap").click()
    expect(page.locator(".answer")).to_contain_text("Buy 28 bars")
    assert fits(page)
    save(page, "Least scrap")

    page.locator("#waste").fill("40")
    expect(page.locator("#profile-1")).to_contain_text("Offcuts are kept from 40 cm")
    save(page, "Short offcuts")
    with page.expect_download() as download:
        press(page, "Print (PDF)")
    assert "Short offcuts" in pdf_text(download.value.path().read_bytes())

    press(page, "Compare with others")
    tick_all(page)
    press(page, "Compare the ticked plans")
    expect(page.locator("tr", has_text="Bars to buy").locator(".better")).to_contain_text("29")
    expect(page.locator(".columns > section")).to_have_count(2)
    assert fits(page)


def test_a_slow_old_reply_never_replaces_a_newer_one(open_page):
    page, held = open_page(service_workers="block"), []
    page.route("/", held.append, times=1)
    with page.expect_request("/"):
        page.locator("#waste").fill("10")
    page.locator("#waste").fill("120")
    with page.expect_event("requestfailed"):
        press(page, "Planning…")
    expect(page.locator("#result")).to_contain_text("kept from 120 cm")
    assert "waste=10" in held[0].request.post_data


def test_an_error_points_at_its_line_and_a_changed_list_is_not_taken_for_planned(open_page):
    page = open_page()
    plan(page, "Ref:A:650\n2*abc\n100")
    page.locator("#line-2 summary").click()
    press(page, "Type it again")
    page.keyboard.type("2*300")
    press(page, "Plan the cuts")
    expect(page.locator(".answer")).to_contain_text("Buy 2 bars")
    page.fill("#text", "Ref:A:650\n9*300")
    expect(page.locator("#stale")).to_be_visible()
    page.goto("/")
    expect(page.locator("#text")).to_have_value("Ref:A:650\n9*300")


def test_a_plan_is_picked_from_the_chart_and_tried_again(open_page):
    page = open_page()
    plan(page, "Sets: 15\nRef:A:300\n56, 49.1, 2*39")
    page.locator("#choices-0 summary").click()
    page.locator('.chart a[aria-label^="15 bars"]').click()
    expect(page.locator(".answer")).to_contain_text("Buy 15 bars")
    press(page, "Another plan")
    expect(page.locator("[name=seed]")).to_have_attribute("value", "2")


def test_the_form_works_without_javascript(open_page):
    page = open_page(java_script_enabled=False)
    press(page, "Plan the cuts")
    expect(page.locator(".answer")).to_contain_text("Buy 6 bars")
    press(page, "Save")
    expect(page.locator("h1")).to_have_text("N12001")


@pytest.mark.parametrize("width", [390, 1280])
def test_the_alternatives_arrive_without_moving_the_plans(open_page, width):
    page = open_page(width, service_workers="block")
    tops = "all => all.map(list => Math.round(list.getBoundingClientRect().top + scrollY))"
    held = []
    page.route("**/alternatives/*", lambda route: held.append(route))
    page.fill("#text", "Ref:A:650\n50*180\n50*120\nRef:B:300\n15*56\n15*49.1\n30*39")
    with page.expect_request("**/alternatives/*"):
        page.click("#list button.primary")
    before = page.locator(".patterns").evaluate_all(tops)
    held[0].continue_()
    page.locator("#choices-0 summary").wait_for()
    assert page.locator(".patterns").evaluate_all(tops) == before


def test_alternatives_that_fail_unasked_leave_their_button_and_no_alarm(open_page):
    page = open_page(service_workers="block")
    page.route("**/alternatives/*", lambda route: route.fulfill(status=429))
    with page.expect_response("**/alternatives/*"):
        page.fill("#text", "Ref:A:650\n50*180\n50*120")
        press(page, "Plan the cuts")
    expect(page.locator("#alternatives.htmx-request")).to_have_count(0)
    expect(page.locator("#trouble")).to_be_hidden()
    press(page, "Other plans…")
    expect(page.locator("#trouble")).to_be_visible()
    page.unroute("**/alternatives/*")
    press(page, "Other plans…")
    page.locator("#choices-0 summary").click()
    expect(page.locator(".choice", has_text="Least scrap")).to_be_visible()
