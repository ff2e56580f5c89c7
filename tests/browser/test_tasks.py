import os
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.orders import shop_job
from tests.browser.actions import fits, plan, press
from tests.solver.test_sweep import FRAMES
from tests.workshop.test_backup import query


def ask(page, text, question):
    plan(page, text)
    page.get_by_text("Compare bar lengths").click()
    page.get_by_label("Bar lengths").fill(question)
    press(page, "Compare")


def test_a_sweep_from_its_progress_bar_to_an_opened_plan(open_page):
    page = open_page(390)
    ask(page, FRAMES, "500:9000:500")
    expect(page.locator("progress")).to_be_visible()
    page.goto("/plans/")
    page.get_by_role("link", name="Compare bar lengths").click()
    expect(page.locator(".finding").first).to_contain_text("Best:")
    expect(page.locator("tr", has_text="Too short")).to_have_count(1)
    assert fits(page)
    page.locator(".sweep a", has_text="7000 mm").click()
    expect(page.locator(".answer")).to_contain_text("Buy 4 bars of 7000 mm.")


def test_a_large_list_shows_its_best_so_far_and_can_be_stopped(open_page):
    page = open_page()
    page.locator("#text").evaluate(
        "(box, text) => box.value = text", shop_job(0, lengths=1900, pieces=200_000)
    )
    press(page, "Plan the cuts")
    expect(page.get_by_text("The best so far")).to_be_visible()
    expect(page.locator("#task form b")).not_to_contain_text("Waiting")
    press(page, "Stop here")
    expect(page.locator("#result .answer")).to_contain_text("Buy", timeout=90_000)


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="finds the worker through /proc")
def test_the_task_of_a_killed_worker_runs_again(open_page, server, data_folder):
    page = open_page()
    ask(page, shop_job(0), "3000:8900:30")
    expect(page.locator(".sweep")).to_be_visible()
    (worker,) = server.children("--with-parent")
    os.kill(worker, signal.SIGKILL)
    expect(page.locator(".finding").first).to_contain_text("Best:", timeout=180_000)
    assert query(data_folder, "SELECT tries FROM workshop_task") == [(2,)]
    assert server.children("--with-parent") not in ([], [worker])


@pytest.mark.parametrize("locale", ["pt-PT", "pt-BR"])
def test_sweeps_fit_a_phone_in_portuguese(open_page, locale):
    page = open_page(390, locale=locale)
    page.fill("#text", "Sets: 150\nRef:A:650 @ 1031.20\n4*180\n2*315")
    page.locator("#list button.primary").click()
    expect(page.locator(".answer")).to_be_visible()
    result = page.url
    for kind in ("lengths", "sets", "lots"):
        page.goto(result)
        page.locator("details:has([name=kind]) summary").click()
        page.locator(f"[name=kind][value={kind}]").click()
        expect(page.locator(".finding").first).to_be_visible()
        assert fits(page), kind
