import json
import re

from playwright.sync_api import expect

from cutapp.frames.openings import Opening
from cutapp.frames.recipes import RecipeText
from cutapp.order.lengths import CM
from cutapp.render.drawings.opening import draw
from tests.browser.actions import fits, press, save


def test_a_survey_in_portuguese_survives_a_lost_signal(open_page):
    page = open_page(390, locale="pt-PT")
    press(page, "Medir na obra")
    page.evaluate("navigator.serviceWorker.ready.then(() => true)")
    page.reload()
    page.get_by_label("Trabalho").fill("Casa Silva")
    page.get_by_role("radio", name="Vão").check()

    def opening(recipe, width, height, count):
        page.get_by_label("Tipologia").select_option(label=recipe)
        for field, value in {"#width": width, "#height": height, "#openings": count}.items():
            page.fill(field, value)
        press(page, "Adicionar o vão")

    opening("Aro em meia-esquadria (exemplo)", "100", "120", "1")
    expect(page.locator("#signal")).to_contain_text("Guardado na oficina como “Casa Silva”")
    page.context.set_offline(True)
    opening("Janela de duas folhas (exemplo)", "150,5", "110", "2")
    expect(page.locator("#signal")).to_have_text(page.get_attribute("#survey", "data-offline"))
    page.fill("#width", "8")
    page.reload()
    expect(page.locator("#width")).to_have_value("8")
    opening("Aro em meia-esquadria (exemplo)", "80", "200", "")
    assert fits(page)
    press(page, "Planear os cortes")

    page.context.set_offline(False)
    press(page, "6,5 m")
    expect(page.locator(".answer")).to_contain_text("Compre")
    exported = (
        page.request.get(
            re.sub("#.*", "", page.url) + "plan.csv", headers={"Accept-Language": "pt"}
        )
        .body()
        .decode("utf-8-sig")
    )
    cut = {}
    for row in (line.split(";") for line in exported.splitlines()[1:]):
        cut[row[0], row[6]] = cut.get((row[0], row[6]), 0) + int(row[12])
    frames = {"100": 2, "120": 2, "150,5": 4, "110": 4, "80": 2, "200": 2}
    assert cut == {("Aro", size): n for size, n in frames.items()} | {
        ("Folha", "73,25"): 8,
        ("Folha", "105,5"): 8,
    }
    page.goto("/jobs/")
    expect(page.locator(".rows > li")).to_have_count(1)


def test_the_pad_needs_no_service_worker_and_a_lost_reply_makes_no_duplicate(open_page):
    page = open_page(390, service_workers="block")
    page.goto("/survey/")
    page.route("**/survey/send/", lambda route: (route.fetch(), route.abort()), times=1)
    page.fill("#profile", "T40")
    page.fill("#label", "2nd floor")
    for quantity, length in (("4", "180.5"), ("", "1.250")):
        page.fill("#quantity", quantity)
        page.fill("#length", length)
        press(page, "Add the piece")
    expect(page.locator("#said")).to_contain_text("no thousands mark")
    expect(page.locator("#signal")).to_contain_text("No signal")
    expect(page.locator("#signal")).to_contain_text("Saved in the workshop")
    page.goto("/jobs/")
    page.locator(".rows > li > a").click()
    expect(page.locator("#text")).to_have_value('Unit: cm\nRef:T40\n4*180.5 "2nd floor"\n')


def pad(open_page, name):
    page = open_page(390, service_workers="block")
    page.goto("/survey/")
    expect(page.locator("#away-ready")).to_be_visible()
    page.fill("#name", name)
    page.check("#mode-frame")
    return page


def measure(page, place, width, height, button="Add the opening"):
    for field, typed in {"#place": place, "#width": width, "#height": height}.items():
        page.fill(field, typed)
    press(page, button)


def arrived(page, name):
    expect(page.locator("#signal")).to_have_text(f"Saved in the workshop as “{name}”.")


def sizes_in_the_office(page, name):
    office = page.context.new_page()
    office.goto("/jobs/")
    office.locator(".rows > li > a").filter(has=office.get_by_text(name, exact=True)).click()
    expect(office.locator("#openings")).to_be_visible()
    drawings = office.locator("#openings svg").all()
    sizes = [drawing.get_attribute("aria-label") for drawing in drawings]
    office.close()
    return sizes


def test_openings_are_changed_copied_and_deleted_with_no_signal(open_page):
    page = pad(open_page, "Silva")
    page.context.set_offline(True)
    measure(page, "Kitchen", "120", "80")
    measure(page, "Hall", "50", "60")
    rows = page.locator("#measured > li")
    rows.first.get_by_role("button", name="Change").click()
    measure(page, "Kitchen", "80", "120", "Save the opening")
    rows.first.get_by_role("button", name="Copy").click()
    press(page, "Add the opening")
    rows.nth(1).get_by_role("button", name="Delete").click()
    expect(rows.locator("strong")).to_have_text(["Kitchen", "Opening 3"])

    on_paper = draw(Opening("", RecipeText("", ""), 80 * CM, 120 * CM, "cm"))
    for side in ("x", "y", "width", "height"):
        drawn = float(rows.first.locator("rect").get_attribute(side))
        assert f' {side}="{round(drawn, 1)}"' in on_paper

    page.context.set_offline(False)
    arrived(page, "Silva")
    assert sizes_in_the_office(page, "Silva") == ["80 × 120 cm"] * 2


def test_another_name_is_another_job_and_both_wait_for_a_signal(open_page):
    page = pad(open_page, "Silva")
    page.context.set_offline(True)
    measure(page, "Kitchen", "120", "80")
    page.check("#mode-piece")
    page.fill("#name", "Costa")
    page.check("#mode-frame")  # the tap that leaves the name must still land
    measure(page, "Door", "90", "200")
    expect(page.locator("#others li")).to_contain_text(["Silva"])
    expect(page.locator("#others li")).to_contain_text(["Not sent yet"])
    page.fill("#name", "Costa Lda")
    press(page, "It is the same job: rename it")
    page.context.set_offline(False)
    arrived(page, "Costa Lda")
    assert sizes_in_the_office(page, "Silva") == ["120 × 80 cm"]
    assert sizes_in_the_office(page, "Costa Lda") == ["90 × 200 cm"]


def test_a_planned_job_is_changed_from_the_pad_only_after_asking(open_page):
    page = pad(open_page, "Silva")
    measure(page, "Kitchen", "120", "80")
    press(page, "Plan the cuts")
    press(page, "6.5 m")
    expect(page.locator(".answer")).to_be_visible()
    save(page, "Silva's plan")
    page.goto("/survey/")
    expect(page.locator("#name")).to_have_value("")
    expect(page.locator("#measured")).to_be_hidden()

    press(page, "Open")
    measure(page, "Door", "90", "200")
    expect(page.locator("#question")).to_contain_text("“Silva” is already planned")
    press(page, "Put them in a new job")
    arrived(page, "Silva (2)")
    assert sizes_in_the_office(page, "Silva") == ["120 × 80 cm"]
    assert sizes_in_the_office(page, "Silva (2)") == ["90 × 200 cm"]

    press(page, "Open")
    measure(page, "Hall", "50", "60")
    press(page, "Change that job")
    arrived(page, "Silva")
    assert sizes_in_the_office(page, "Silva") == ["120 × 80 cm", "50 × 60 cm"]


def test_a_survey_left_by_the_text_only_pad_is_taken_over(open_page):
    page = open_page(390, service_workers="block")
    fields = {"name": "Old", "unit": "mm", "text": "Ref:T40\n4*1800\n"}
    old = {"key": "ab" * 16, "started": 1, "revision": 3, "sent": 0, "job": None, "fields": fields}
    page.evaluate("old => localStorage.setItem('cutapp:survey', old)", json.dumps(old))
    page.goto("/survey/")
    expect(page.locator("#others li")).to_contain_text(["Saved in the workshop"])
    page.goto("/jobs/")
    page.locator(".rows > li > a").click()
    expect(page.locator("#text")).to_have_value(fields["text"])
    expect(page.locator("[name=unit]")).to_have_value("mm")
