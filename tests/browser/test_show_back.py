from fractions import Fraction

import pytest
from playwright.sync_api import expect

from cutapp.cutlist.reader import read
from cutapp.order.lengths import MM, UNITS
from cutapp.order.numbers import read_size
from cutapp.order.problems import Refusal
from cutapp.order.text import plain_value
from tests.browser.actions import fits, plan, press

DOUBTED = "Ref:A:650\nKerf: 3\n4*300"
LENGTHS = [
    *(
        "6'-2\"",
        "6' 2 1/2",
        "6’ 2”",
        "6'2''",
        "6'",
        "7 feet",
        "5 ft 4 inches",
        "5ft4",
        "6 ft. 2 in.",
        "7 pés",
    ),
    *(
        "90 cms",
        "1 metro e 40",
        "1m40",
        "1m405",
        "1m 40cm",
        "1.8m",
        "1,8 M",
        "2 centímetros",
        "12 polegadas",
    ),
    *(
        "2 metros e meio",
        "2 and a half metres",
        "half a metre",
        "meio metro",
        "dois metros e vinte e cinco",
    ),
    *(
        "10½",
        "10 1/2",
        '10-1/16"',
        "3/8",
        "10⅓",
        "180",
        "180.5",
        "0,125",
        ".5",
        "1,250.5",
        "12.3450",
    ),
]
NO_LENGTHS = [
    "",
    "0",
    "-5",
    "abc",
    "1m5",
    "10 3/2",
    "45/45",
    "2 yards",
    "1.2.3",
    "4x180",
    "9999999m",
    "two",
]


@pytest.mark.parametrize("width", [390, 1280])
def test_long_lines_wrap_and_keep_their_numbers(open_page, width):
    page = open_page(width)
    label = "for the gate at the front of the house, on the left of the old garage door"
    page.fill("#text", "Ref:A:650\n\n" + "\n".join(f'2*{100 + at} "{label}"' for at in range(40)))
    row = page.locator(".readings > li:visible")
    expect(row).to_contain_text(f"2 × 139 cm · {label}")
    expect(page.locator("#gutter > div")).to_have_count(42)
    for each in (row, page.locator("#text")):
        assert each.evaluate("box => box.scrollWidth <= box.clientWidth")
    box, copy = (
        page.locator(each).evaluate("box => [box.scrollHeight, box.scrollTop]")
        for each in ("#text", "#gutter")
    )
    assert box[0] > 80 * 24
    assert copy == pytest.approx(box, abs=1)


def test_a_phone_shows_the_current_line_and_all_trouble(open_page):
    page = open_page(390)
    page.fill("#text", "Ref:A:650\n0*20\n4*300")
    expect(page.locator(".readings > li:visible")).to_contain_text(["4 × 300"])
    expect(page.locator(".readings > li:visible")).to_have_count(1)
    expect(page.locator(".flags")).to_contain_text(
        "Line 2: This line is left out of the plan. A quantity cannot be 0"
    )
    assert fits(page)


def test_a_slow_old_reading_is_dropped(open_page):
    page = open_page(service_workers="block")
    page.route("**/readings/", lambda _held: None, times=1)
    with page.expect_request("**/readings/"):
        page.fill("#text", "2*111")
    with page.expect_event("requestfailed"):
        page.fill("#text", "2*222")
    expect(page.locator(".readings")).to_contain_text("2 × 222")


@pytest.mark.parametrize("scripts", [True, False])
def test_one_tap_mends_a_doubt(open_page, scripts):
    page = open_page(390, java_script_enabled=scripts)
    plan(page, DOUBTED)
    expect(page.locator(".doubts")).to_contain_text("very wide")
    expect(page.locator(".proven")).to_have_count(0)
    page.locator(".mends button").first.click()
    expect(page.locator(".proven")).to_be_visible()
    new_line = read(DOUBTED).warnings[0].mends[0].text
    expect(page.locator("#text")).to_have_value(f"Ref:A:650\n{new_line}\n4*300")
    expect(page.locator("#result.stale, .doubts, .readings .doubted")).to_have_count(0)
    expect(page.locator(".readings")).to_contain_text("4 × 300")


def as_the_list_reads(text, unit):
    try:
        return Fraction(read_size(plain_value(text), unit), MM)
    except Refusal:
        return None


def test_the_survey_pad_reads_lengths_as_the_list_does(open_page):
    page = open_page(390)
    page.goto("/survey/")
    on_the_pad = """([text, unit]) => {
        const length = measures.read(text, unit);
        return length && [length.join("/"), measures.writeExactly(length, unit)];
    }"""
    for unit in UNITS:
        for text in [*LENGTHS, *NO_LENGTHS, "1.250"]:
            expected = as_the_list_reads(text, unit)
            length, written = page.evaluate(on_the_pad, [text, unit]) or (None, "")
            assert (length and Fraction(length)) == expected, (text, unit)
            assert as_the_list_reads(written, unit) == expected, (text, unit, written)
    assert [text for text in LENGTHS if not as_the_list_reads(text, "cm")] == []

    page.select_option("#unit", "in")
    page.fill("#length", "6'-2½\"")
    page.fill("#label", "two pairs")
    press(page, "Add the piece")
    expect(page.locator("#text")).to_have_value('Unit: in\n1*74 1/2 "two pairs"\n')
