"""One job lives through a shop's week, in Portuguese, on a phone and in the office."""

from playwright.sync_api import expect

from cutapp import i18n
from tests.browser.actions import fits, press
from tests.helpers import pdf_text


def pt(english):
    with i18n.speaking("pt"):
        translated = i18n.gettext(english)
    assert translated != english
    return translated


def tap(saw, selector):
    """Reloading spares the wait for the guard against double taps."""
    saw.reload()
    button = saw.locator(selector).first
    button.evaluate("button => button.closest('details')?.setAttribute('open', '')")
    with saw.expect_response(lambda reply: reply.request.method == "POST"):
        button.click()
    expect(saw.locator(".htmx-request")).to_have_count(0)


def finish_a_bar(saw):
    tap(saw, ".controls [value=bar]")


def test_a_job_survives_the_week(open_page):
    phone = open_page(390, locale="pt-PT", service_workers="block")
    office = open_page(locale="pt-PT")

    # Monday: two visits with no signal.
    phone.goto("/survey/")
    phone.context.set_offline(True)
    phone.check("#mode-frame")
    for customer, width, height, count in (
        ("Silva", "118,25", "200", "3"),
        ("Costa", "90", "90", "1"),
    ):
        phone.fill("#name", customer)
        phone.locator("#name").blur()
        phone.get_by_label("Tipologia").select_option(label="Aro em meia-esquadria (exemplo)")
        for field, value in {"#width": width, "#height": height, "#openings": count}.items():
            phone.fill(field, value)
        press(phone, "Adicionar o vão")
    phone.context.set_offline(False)
    expect(phone.locator("#signal")).to_contain_text("Guardado na oficina")
    expect(phone.locator("#others")).not_to_contain_text(pt("Not sent yet"))

    # Tuesday: the office plans the first, and the rack is used unasked.
    office.goto("/rack/")
    office.locator("[name=profile]").evaluate("f => f.closest('details')?.setAttribute('open', '')")
    office.fill("[name=profile]", "Aro")
    office.fill("[name=lengths]", "210")
    office.locator("[name=lengths]").press("Enter")
    expect(office.locator("main")).to_contain_text("A01")
    office.goto("/jobs/")
    expect(office.locator(".rows strong")).to_have_count(2)
    office.locator(".rows a", has_text="Silva").click()
    job = office.url
    press(office, pt("Save and plan"))
    press(office, "6,5 m")
    expect(office.locator(".answer")).to_contain_text("A01")
    press(office, pt("Save"))
    press(office, pt("Open it"))
    plan = office.url

    # Wednesday: the offcut is not on the rack, and a piece is spoiled.
    saw = phone
    saw.goto(f"{plan}saw/")
    press(saw, pt("Start cutting"))
    expect(saw.locator(".which")).to_contain_text("A01")
    tap(saw, "[value=spoil-missing]")
    expect(saw.locator("h1")).to_contain_text("Revisão 1")
    finish_a_bar(saw)
    tap(saw, "[value^='spoil:']")
    expect(saw.locator(".cut.spoiled")).not_to_contain_text("✓")
    press(saw, pt("Next") + " →")
    finish_a_bar(saw)

    # Thursday: the customer changes a width, and the saw is told at once.
    office.goto(job)
    office.get_by_role("link", name=pt("Change")).click()
    office.fill("[name=width]", "113,25")
    office.locator("[name=width]").press("Enter")
    for page in (office, saw):
        expect(page.locator(".changed")).to_contain_text("118,25 cm")
        expect(page.locator(".changed")).to_contain_text("113,25 cm")
    assert fits(saw)
    press(saw, pt("Plan what is left"))
    expect(saw.locator("h1")).to_contain_text("Revisão 3")
    printed = pdf_text(
        office.request.get(f"{plan}sheet.pdf", headers={"Accept-Language": "pt"}).body()
    )
    assert "Revisão 3" in printed
    assert "113,25" in printed

    # Friday: the cutting is cancelled for an urgent job, taken up again and finished.
    saw.get_by_text(pt("Cancel the cutting")).click()
    press(saw, pt("Yes, cancel it"))
    press(saw, pt("Carry on with what is left"))
    bar = saw.locator("progress")
    for _bar in range(int(bar.get_attribute("max")) - int(bar.get_attribute("value"))):
        finish_a_bar(saw)
    expect(saw.locator("#saw")).to_contain_text(pt("Everything is cut."))
    office.goto(job)
    expect(office.locator(".heading .badge")).to_have_text(pt("Done"))

    # Saturday: a backup, and the finished job is deleted by mistake and found in the bin.
    assert office.request.get("/workshop/data.zip").body().startswith(b"PK")
    office.locator("[formaction$='/delete/']").last.click()
    office.goto("/bin/")
    office.locator("li", has_text="Silva").get_by_role("button").click()
    office.goto("/jobs/?q=113")
    expect(office.locator(".rows strong")).to_have_text(["Silva"])
