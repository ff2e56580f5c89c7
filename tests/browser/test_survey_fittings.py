from playwright.sync_api import expect

from tests.browser.actions import press


def test_the_pad_refuses_a_pane_of_no_size_and_a_window_brings_its_fittings(open_page):
    page = open_page(390, service_workers="block")
    page.goto("/survey/")
    page.get_by_role("radio", name="Opening").check()
    page.get_by_label("Recipe").select_option(label="Two-leaf window (example)")
    page.context.set_offline(True)
    # Every bar has a length at this height, but the glass has none.
    page.fill("#width", "120")
    page.fill("#height", "13.5")
    press(page, "Add the opening")
    expect(page.get_by_text("too small")).to_be_visible()

    page.context.set_offline(False)
    page.fill("#height", "100")
    press(page, "Add the opening")
    press(page, "Plan the cuts")
    press(page, "6.5 m")
    said = "Bought in, not cut: 2 × Glass; 6.14 m Seal; 1 × Handle."
    expect(page.get_by_text(said)).to_be_visible()
