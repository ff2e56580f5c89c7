"""Two jobs, from what was measured to what it costs. Every figure is worked out here."""

from decimal import Decimal

from playwright.sync_api import expect

from tests.browser.actions import fits, plan, press, save
from tests.helpers import pdf_pages, pdf_text


def send(page, address, **values):
    page.goto(address)
    page.locator("main details").evaluate_all("all => all.forEach(each => each.open = true)")
    for name, value in values.items():
        field = page.locator(f"main [name={name}]")
        if field.evaluate("field => field.tagName") == "SELECT":
            field.select_option(label=value)
        else:
            field.fill(value)
    with page.expect_navigation():
        page.locator("main button.primary").first.click()
    expect(page.locator(".error")).to_have_count(0)


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return download.value.path().read_bytes()


def euros(amount):
    return f"{amount:.2f} €".replace(".", ",")


def test_a_window_job_from_its_openings_to_an_estimate_and_two_orders(open_page):
    page = open_page(390, locale="pt-PT")
    send(page, "/shop/", name="Serralharia Mota", currency="€", markup="25")
    frame = {"bars": "650", "waste": "640", "weight": "1,2", "price": "5/kg"}
    send(page, "/profiles/new/", profile="Aro", supplier="Alumínios Norte", **frame)
    send(page, "/profiles/new/", profile="Vidro", price="40/m2", supplier="Vidreira")
    parts = "Aro; 2; L; 45/45\nAro; 2; A; 45/45\nVidro; 1; L - 10 por A - 10"
    send(page, "/recipes/new/", name="Fixo", text=parts)
    page.goto("/jobs/new/")
    page.fill("[name=name]", "Casa Silva")
    press(page, "Guardar")
    job = page.url
    openings = {"Cozinha": (120, 100, 2), "Sala": (150, 200, 1)}
    for name, sizes in openings.items():
        typed = dict(zip(("width", "height", "count"), map(str, sizes), strict=True))
        send(page, f"{job}openings/new/", name=name, recipe="Fixo", **typed)
    press(page, "Guardar e planear")
    press(page, "Guardar")
    expect(page.locator("#saved a").first).to_be_visible()

    frames = {name: 2 * (w + h) * count for name, (w, h, count) in openings.items()}
    bars = -(-sum(frames.values()) // 650)
    kilograms = bars * Decimal("6.5") * Decimal("1.2")
    glass = {
        name: Decimal((w - 10) * (h - 10) * count) / 10_000 * 40
        for name, (w, h, count) in openings.items()
    }
    total = kilograms * 5 + sum(glass.values())
    shares = [
        kilograms * 5 * frames[name] / sum(frames.values()) + glass[name] for name in openings
    ]
    page.goto(f"{job}estimate/")
    assert fits(page)
    printed = pdf_text(downloaded(page, page.locator("[formaction*='estimate.pdf']")))
    for amount in (kilograms * 5, total, total * Decimal("1.25"), *shares):
        expect(page.locator("main")).to_contain_text(euros(amount))
        assert euros(amount) in printed

    page.goto(f"/jobs/purchase/?job={job.split('/')[-2]}")
    page.locator("a[href^='/jobs/orders/']").click()
    links = page.get_by_role("link", name="PDF", exact=True)
    expect(links).to_have_count(2)
    metal, panes = (pdf_text(downloaded(page, link)) for link in links.all())
    for words in ("Alumínios Norte", "Serralharia Mota", "650 cm", f"{kilograms:.1f} kg"):
        assert words.replace(".", ",") in metal
    for words in ("Vidreira", "110 × 90 cm", "140 × 190 cm"):
        assert words in panes
    assert not [word for word in ("€", "Casa Silva", "Vidro") if word in metal]


def test_a_railing_job_priced_by_the_pound_to_its_labels(open_page):
    page = open_page(locale="en-US")
    expect(page.locator("#unit")).to_have_value("in")
    plan(page, "Ref:Rail:20' @ 0.95/lb\nWeight: 3.05 lb/ft\n4 @ 8' top\n12 @ 38 1/2 picket")
    sticks = -(-(4 * 96 + 12 * 38.5) // 240)
    pounds = Decimal(sticks) * 20 * Decimal("3.05")
    answer = page.locator("#answer")
    for words in (
        f"Buy {sticks:.0f} sticks of 20′",
        f"{pounds * Decimal('0.95'):.2f}",
        f"{pounds:.0f} lb",
    ):
        expect(answer).to_contain_text(words)
    save(page, "Porch")
    press(page, "Open it")
    page.get_by_text("Print labels").click()
    expect(page.locator("[name=format] option").first).to_contain_text("5160")
    labels = downloaded(page, page.get_by_role("button", name="Labels (PDF)"))
    (sheet,) = pdf_pages(labels)
    assert (sheet.mediabox.width, sheet.mediabox.height) == (8.5 * 72, 11 * 72)
    assert (pdf_text(labels).count("picket"), pdf_text(labels).count("38 1/2")) == (12, 12)
