"""A week of edits, ticks and mishaps in any order. Nothing is lost, and nothing is cut twice."""

import contextlib
from collections import Counter

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from benchmarks.ledger import imbalance
from cutapp.order.lengths import CM
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Workshop
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import standing, ticks
from cutapp.workshop.saw.following import follow_order
from cutapp.workshop.saw.mishaps import spoil, write_off
from tests.helpers import saved

which = st.integers(0, 50)
sizes = st.tuples(st.sampled_from("AB"), st.sampled_from([90, 140, 150, 210, 220, 400]))
orders = st.dictionaries(sizes, st.integers(1, 4), min_size=2, max_size=4)
EVENTS = ("cut", "undo", "spoil", "missing", "short", "follow", "cancel", "unwanted", "done")


def as_list(order):
    lines = (f"Ref:{name}:650\n{count}*{length}" for (name, length), count in order.items())
    return "\n".join(["Kerf: 4mm", "Trim: 1/2", *lines])


class Job:
    """`order` is what the job asks for now, and `followed` what its cutting was planned for."""

    def __init__(self, workshop, order):
        self.order = self.followed = order
        self.row = jobs.create(workshop, name="job", text=as_list(order))
        self.cutting = saw.start(saved(workshop, self.row.text, job=self.row))

    def good(self, *, cut_only=False):
        pieces = Counter()
        for bar in self.cutting.bars.all():
            name = self.cutting.groups[bar.group]["profile"]
            for at, (length, count, *_rest) in enumerate(bar.cuts):
                count = bar.done[at] if cut_only else count
                pieces[name, length // CM] += count - bar.spoiled[at] - bar.unwanted_of(at)
        return +pieces


class Shop(RuleBasedStateMachine):
    seen = Counter()

    @initialize(lengths=st.lists(st.integers(80, 500), max_size=3), first=orders, second=orders)
    def open_shop(self, lengths, first, second):
        self.workshop = Workshop.objects.create()
        rack.add(self.workshop, [("A", "", length * CM) for length in lengths])
        self.typed_in = sum(lengths) * CM
        self.jobs = [Job(self.workshop, first), Job(self.workshop, second)]

    def job(self, at):
        job = self.jobs[at % 5 == 4]
        job.cutting.refresh_from_db()
        return job

    def on_a_bar(self, name, at, action, suits=lambda bar: True):
        cutting = self.job(at).cutting
        if bars := list(filter(suits, cutting.bars.order_by("number"))):
            bar = bars[at % len(bars)]
            with contextlib.suppress(StateRefusal):
                self.seen[name] += action(cutting, bar.number, bar.version)

    @rule(at=which, cut=st.sampled_from([None, None, 0, 1]), bars=st.integers(1, 3))
    def cut(self, at, cut, bars):
        for step in range(bars):
            self.on_a_bar("cut", at + 5 * step, lambda *bar: ticks.tick(*bar, cut))

    @rule(at=which)
    def cut_the_rest(self, at):
        cutting = self.job(at).cutting
        for bar in cutting.bars.filter(finished=False):
            ticks.tick(cutting, bar.number, bar.version, None)

    @rule(at=which)
    def undo(self, at):
        self.on_a_bar("undo", at, ticks.undo, lambda bar: bar.history)

    @rule(at=which, ticked=st.booleans())
    def spoil(self, at, ticked):
        self.on_a_bar("spoil", at, lambda *bar: spoil(*bar, 0, ticked=ticked))

    @rule(at=which)
    def lose_a_bar(self, at):
        self.on_a_bar("missing", at, write_off)

    @rule(at=which)
    def find_a_bar_short(self, at):
        bar = self.job(at).cutting.bars.filter(finished=False).first()
        if bar and not any(bar.done):
            usable = str(bar.stock["length"] // CM - 20)
            with contextlib.suppress(StateRefusal):
                self.seen["short"] += write_off(bar.cutting, bar.number, bar.version, usable)

    @rule(at=which, order=orders, follow=st.booleans())
    def edit(self, at, order, follow):
        job = self.job(at)
        job.order = order
        job.row.refresh_from_db()
        assert not jobs.edit(job.row, {"text": as_list(order)}, jobs.fingerprints(job.row))
        if follow:
            self.follow(at, cut_down=True)

    @rule(at=which, cut_down=st.booleans())
    def follow(self, at, cut_down):
        job = self.job(at)
        job.cutting.plan.refresh_from_db()
        if follow_order(job.cutting, cut_down=cut_down):
            job.followed = job.order
            self.seen["follow"] += 1
            self.seen["unwanted"] += job.cutting.freed.exclude(was="").exists()

    @rule(at=which)
    def cancel(self, at):
        cutting = self.job(at).cutting
        if at % 2 and cutting.bars.filter(finished=True).exists():
            saw.cancel(cutting)
            self.seen["cancel"] += 1

    @invariant()
    def length_is_conserved(self):
        assert imbalance(self.workshop, self.typed_in) == 0

    @invariant()
    def each_reserved_offcut_waits_for_exactly_one_bar(self):
        waiting = self.workshop.bars.filter(finished=False).exclude(source=None)
        reserved = self.workshop.offcuts.filter(state="reserved")
        assert sorted(bar.source_id for bar in waiting) == sorted(each.pk for each in reserved)

    @invariant()
    def cut_and_planned_make_up_the_order(self):
        for job in self.jobs:
            job.cutting.refresh_from_db()
            if job.cutting.state != "cancelled":
                assert job.good() == Counter(job.followed)
                assert standing.checked(job.cutting).plans

    @invariant()
    def a_job_is_done_only_when_its_present_order_is_cut(self):
        for job in self.jobs:
            job.row.refresh_from_db()
            if job.row.status == "done":
                self.seen["done"] += 1
                assert job.good(cut_only=True) >= Counter(job.order)


@pytest.mark.django_db
def test_cut_plus_planned_is_the_order_and_material_balances():
    run_state_machine_as_test(Shop, settings=settings(max_examples=10, stateful_step_count=22))
    assert [event for event in EVENTS if not Shop.seen[event]] == []
