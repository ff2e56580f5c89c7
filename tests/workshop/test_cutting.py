import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from cutapp.order.lengths import CM
from cutapp.render import words
from cutapp.workshop.access.keys import home_workshop
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.ledger.holds import OffcutsGone
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import SavedPlan
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import ticks
from cutapp.workshop.saw.mishaps import spoil
from cutapp.workshop.saw.replanned import on_top
from tests.helpers import on_rack, saved


def stock(workshop, *lengths):
    return rack.add(workshop, [("A", "", length * CM) for length in lengths])


def left_to_cut(cutting):
    return sorted(
        cut[0] / CM
        for bar in cutting.bars.filter(finished=False)
        for cut in bar.cuts
        for _ in range(cut[1])
    )


def test_codes_are_short_and_never_repeat():
    codes = [rack.code_for(number) for number in range(40_000)]
    assert (codes[0], codes[99], len(set(codes)), max(map(len, codes[:1782]))) == (
        "A01",
        "C01",
        40_000,
        3,
    )


def test_a_plan_says_which_offcuts_to_fetch_and_what_that_saved(workshop):
    stock(workshop, 210, 50)
    (planned,) = saved(workshop, "Ref:a:650\n200").result.groups
    remarks = words.remarks(planned, planned.plans[0])
    assert remarks[1:] == ["Fetch from the rack: A01 (210 cm).", "That saves 1 bar (6.5 m)."]


def test_two_plans_cannot_hold_one_offcut_until_one_is_cancelled(workshop):
    stock(workshop, 210)
    first, second = saved(workshop, "Ref:A:650\n200"), saved(workshop, "Ref:A:650\n190")
    cutting = saw.start(first)
    assert saw.start(first) == cutting
    with pytest.raises(OffcutsGone, match="A01"):
        saw.start(second)
    saw.cancel(cutting)
    assert saw.start(second).bars.get().source.code == "A01"


def test_a_corrected_offcut_no_longer_serves_the_old_plan(workshop):
    (offcut,) = stock(workshop, 210)
    plan = saved(workshop, "Ref:A:650\n200")
    rack.correct(offcut, "A", "", 190 * CM)
    with pytest.raises(OffcutsGone):
        saw.start(plan)


def test_a_reserved_offcut_cannot_be_thrown_away(workshop):
    (offcut,) = stock(workshop, 210)
    saw.start(saved(workshop, "Ref:A:650\n200"))
    with pytest.raises(StateRefusal, match="reserved"):
        rack.set_thrown(offcut, True)


def test_a_resent_tick_racks_the_offcut_once_even_after_an_undo(workshop):
    cutting = saw.start(saved(workshop, "Ref:A:650\n2*200"))
    assert [ticks.tick(cutting, 1, 0, None) for _ in range(2)] == [True, False]
    assert on_rack(workshop) == [250]
    assert ticks.undo(cutting, 1, 1)
    assert not ticks.tick(cutting, 1, 0, None)
    assert on_rack(workshop) == []


def test_no_undo_once_another_plan_holds_the_offcut(workshop):
    cutting = saw.start(saved(workshop, "Ref:A:650\n2*200"))
    ticks.tick(cutting, 1, 0, None)
    saw.start(saved(workshop, "Ref:A:650\n240"))
    with pytest.raises(StateRefusal, match="taken"):
        ticks.undo(cutting, 1, 1)


def test_cancelling_racks_the_rest_of_a_bar_that_was_begun(workshop):
    cutting = saw.start(saved(workshop, "Ref:A:650\n4*300"))
    ticks.tick(cutting, 1, 0, 0)
    saw.cancel(cutting)
    assert on_rack(workshop) == [350]


def test_a_spoiled_piece_is_cut_again_from_the_rest_of_its_bar(workshop):
    cutting = saw.start(saved(workshop, "Ref:A:650\n2*200"))
    ticks.tick(cutting, 1, 0, 0)
    assert spoil(cutting, 1, 1, 0, ticked=False)
    assert on_top(cutting, 0) == {}
    first, second = cutting.bars.order_by("number")
    assert (first.finished, first.done, first.spoiled) == (True, [2], [1])
    assert (second.source, second.stock["length"], left_to_cut(cutting)) == (
        first.made,
        250 * CM,
        [200],
    )
    assert not spoil(cutting, 1, 1, 0, ticked=False)


def test_a_spoiled_piece_may_need_another_bar_and_keeps_what_is_cut(workshop):
    cutting = saw.start(saved(workshop, "Ref:A:650\n6*320"))
    ticks.tick(cutting, 1, 0, None)
    assert spoil(cutting, 1, 1, 0, ticked=True)
    assert [(stock.length, count) for stock, count in on_top(cutting, 0).items()] == [(650 * CM, 1)]
    assert left_to_cut(cutting) == [320] * 5
    assert not ticks.tick(cutting, 2, 0, None), "a screen that still shows the old second bar"


def test_a_spoiled_piece_with_no_stock_left_is_listed(workshop):
    cutting = saw.start(saved(workshop, "Ref:A:1*650\n650"))
    spoil(cutting, 1, 0, 0, ticked=False)
    assert cutting.missing == [[0, [650 * CM, 0, False], 1]]


@pytest.mark.parametrize("finished", [False, True])
def test_a_spoiled_piece_comes_from_the_last_bars_own_rest(workshop, finished):
    cutting = saw.start(saved(workshop, "Ref:A:1*600\n200"))
    if finished:
        ticks.tick(cutting, 1, 0, None)
    assert spoil(cutting, 1, int(finished), 0, ticked=finished)
    assert on_top(cutting, 0) == {}
    assert (cutting.missing, cutting.bars.get(number=2).source.length, on_rack(workshop)) == (
        [],
        400 * CM,
        [],
    )


def test_a_job_goes_from_draft_to_done_and_is_cut_to_one_plan(workshop):
    job, seen = jobs.create(workshop, name="Silva", text="Ref:A:650\n200"), []

    def note():
        job.refresh_from_db()
        seen.append(job.status)

    note()
    plan, other = saved(workshop, job.text, job=job), saved(workshop, job.text, job=job)
    note()
    cutting = saw.start(plan)
    note()
    with pytest.raises(StateRefusal, match="already being cut"):
        saw.start(other)
    ticks.tick(cutting, 1, 0, None)
    note()
    assert seen == ["draft", "planned", "cutting", "done"]


def at_once(work, items):
    gate = threading.Barrier(len(items))

    def run(item):
        try:
            gate.wait()
            return work(item)
        except OffcutsGone:
            return None
        finally:
            connection.close()

    with ThreadPoolExecutor(len(items)) as pool:
        return list(pool.map(run, items))


@pytest.mark.django_db(transaction=True)
def test_concurrent_reservations_have_exactly_one_winner():
    stock(workshop := home_workshop(), 210)
    plans = [saved(workshop, "Ref:A:650\n200").pk for _ in range(6)]
    assert sum(map(bool, at_once(lambda pk: saw.start(SavedPlan.objects.get(pk=pk)), plans))) == 1
    assert workshop.cuttings.count() == workshop.bars.count() == 1


@pytest.mark.django_db(transaction=True)
def test_concurrent_ticks_count_once():
    saw.start(saved(workshop := home_workshop(), "Ref:A:650\n3*200"))
    assert sum(at_once(lambda _: ticks.tick(workshop.cuttings.get(), 1, 0, 0), range(6))) == 1
    assert workshop.bars.get().done == [1]
