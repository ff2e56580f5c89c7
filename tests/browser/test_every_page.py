import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import fits, plan, press, save, tick_all

ORDER = (
    "Ref:N12001:white:650 @ 30\nSets: 15\n56 45/45 door, 1*49.1, 2*39\nRef:B:650\n2*250\n"
    "Ref:C:200x100\n3*70x40!"
)


def tour(page):
    """Visits every kind of page with something on it, and yields on each."""
    yield
    plan(page, "2*abc")
    yield
    plan(page, "Para sexta dia 21\nRef:A:650\n4 de 180\nKerf: 3\n0*20\nobrigado")
    yield
    plan(page, "Qty\tLength\n2\t100\n3\t")
    yield
    plan(page, ORDER)
    save(page, "First")
    save(page, "Second")
    yield
    result_page = page.url
    press(page, "Compare")
    expect(page.locator(".finding").first).to_be_visible()
    yield
    page.goto(result_page)
    save(page, "Third")
    press(page, "Open it")
    yield
    plan_page = page.url
    press(page, "Make it a job")
    yield
    press(page, "Order the material")
    yield
    for path in ("sheet/", "saw/"):
        page.goto(plan_page + path)
        yield
    press(page, "Start cutting")
    yield
    press(page, "All of these are cut")
    expect(page.locator(".saw .notice.good")).to_be_visible()
    yield
    for path, button in (("/plans/", "Compare the ticked plans"), ("/jobs/", "Purchase list")):
        page.goto(path)
        tick_all(page)
        yield
        press(page, button)
        yield
    page.goto("/rack/?profile=A")
    page.locator("[name=lengths]").fill("200")
    press(page, "Put on the rack")
    yield
    page.locator(".rows a").first.click()
    yield
    for path in (
        "/profiles/",
        "/profiles/new/",
        "/recipes/",
        "/recipes/new/",
        "/savings/",
        "/devices/",
        "/import/",
        "/survey/",
        "/nowhere/",
    ):
        page.goto(path)
        yield


@pytest.mark.parametrize("width", [390, 1280])
def test_no_page_has_a_serious_accessibility_fault_or_scrolls_sideways(open_page, width):
    page = open_page(width)
    axe = Axe()
    faults = []
    for _ in tour(page):
        page.wait_for_load_state()
        expect(page.locator(".behind")).to_have_count(0)
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        page.evaluate("Promise.allSettled(document.getAnimations().map(each => each.finished))")
        found = axe.run(page).response["violations"]
        faults += [
            (page.url, v["id"], v["nodes"][0]["html"])
            for v in found
            if v["impact"] in ("serious", "critical")
        ]
        if not fits(page):
            faults.append((page.url, "too wide"))
    assert faults == []


def test_the_first_page_loads_at_most_150_kb(open_page):
    page = open_page(service_workers="block")
    sizes = page.evaluate("performance.getEntries().map(entry => entry.transferSize || 0)")
    print(sum(sizes), "bytes")
    assert 15_000 < sum(sizes) <= 150_000
