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
from cutapp.render.estimate.report import Estimate
from cutapp.render.paper.purchase import PurchaseList, priced
from cutapp.render.words import money
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.ledger import needs, ordering, standing
from cutapp.workshop.ledger.current import current_plan, current_plans
from cutapp.workshop.locking import StateRefusal
from cutapp.workshop.models import Workshop
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import ticks
from cutapp.workshop.saw.following import follow_order
from cutapp.workshop.saw.mishaps import spoil, write_off
from tests.helpers import order_all, saved

which = st.integers(0, 50)
sizes = st.tuples(st.sampled_from("AB"), st.sampled_from([90, 140, 150, 210, 220, 400]))
orders = st.dictionaries(sizes, st.integers(1, 4), min_size=2, max_size=4)
EVENTS = (
    "order",
    "top-up",
    "take back",
    "spare",
    "held",
    "cut",
    "undo",
    "spoil",
    "missing",
    "short",
    "follow",
    "cancel",
    "unwanted",
    "done",
)


def as_list(order):
    lines = (
        f"Ref:{name}:650 @ 1.2345/m\n{count}*{length}" for (name, length), count in order.items()
    )
    return "\n".join(["Kerf: 4mm", "Trim: 1/2", "Weight: 1.0075", *lines])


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
        self.waiting = [jobs.create(self.workshop, name="next") for _ in range(2)]
        self.plan_a_waiting_job(0, second)
        self.jobs = [Job(self.workshop, first), Job(self.workshop, second)]
        self.seen["order"] += len(order_all(self.workshop, self.jobs[0].row))

    def rows(self):
        return list(self.workshop.jobs.filter(deleted=None).order_by("created"))

    @rule(at=which, order=orders)
    def plan_a_waiting_job(self, at, order):
        row = self.waiting[at % 2]
        row.refresh_from_db()
        if not row.deleted:
            saved(self.workshop, as_list(order), job=row)
            self.seen["held"] += self.workshop.offcuts.exclude(held_by=None).exists()

    @rule(at=which)
    def delete_or_restore(self, at):
        row = self.waiting[at % 2]
        row.refresh_from_db()
        (jobs.restore if row.deleted else jobs.delete)(row)

    @rule(at=which)
    def order(self, at):
        chosen = self.rows()[at % 4 :]
        again = ordering.sent_for(chosen).exists()
        if chosen and order_all(self.workshop, *chosen):
            self.seen["top-up" if again else "order"] += 1
        assert not ordering.to_buy(chosen)

    @rule(at=which)
    def take_back(self, at):
        # Bars that were cut from the rack were there, whatever was marked.
        sent = self.workshop.orders.exclude(lots__bars__state__in=["used", "reserved", "thrown"])
        if at % 2 and (order := sent.order_by("created").last()):
            ordering.take_back(order)
            self.seen["take back"] += 1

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
    def every_bar_that_is_ordered_or_to_buy_has_one_place(self):
        ordered = sum(line["count"] for sent in self.workshop.orders.all() for line in sent.lines)
        to_buy = sum(line.count for line in ordering.to_buy(self.rows()))
        spare = self.workshop.offcuts.exclude(lot=None).count()
        self.seen["spare"] += spare
        waiting = sum(plan.bars for row in self.rows() if (plan := self.waiting_plan(row)))
        at_saw = lost_before_a_pause = 0
        for job in self.jobs:
            job.cutting.refresh_from_db()
            if job.cutting.state == "cancelled":
                at_saw += job.cutting.plan.bars
                lost_before_a_pause += len(job.cutting.lost)
            else:
                at_saw += job.cutting.bars.filter(source=None).count() + len(job.cutting.lost)
        # Those are counted only as far as they were ordered.
        assert 0 <= ordered + to_buy - (at_saw + waiting + spare) <= lost_before_a_pause

    def waiting_plan(self, row):
        return current_plan(row) if row in self.waiting else None

    @invariant()
    def only_a_waiting_jobs_plan_holds_and_it_holds_all_that_it_can(self):
        current = [plan for row in self.rows() if (plan := self.waiting_plan(row))]
        for offcut in self.workshop.offcuts.exclude(held_by=None):
            assert offcut.held_by in current
            assert offcut.state not in ("reserved", "used")
        for plan in current:
            codes = [code for _g, each in plan.chosen.plans for c in each.codes() for code in c]
            assert not self.workshop.offcuts.filter(code__in=codes, state="rack", held_by=None)

    @invariant()
    def the_plan_the_estimate_and_the_purchase_list_agree(self):
        for plan in current_plans(self.rows()):
            chosen = standing.selection(plan)
            table = Estimate(chosen).tables[0]
            listing = PurchaseList("", None, priced(needs.needed(plan)), "", [])
            assert (listing.total() or "0.00") == table.cost
            assert table.cost == money(sum(each.cost for _group, each in chosen.plans))
            weights = (
                float((text or "0").split()[0]) for text in (listing.total_weight(), table.weight)
            )
            assert len(set(weights)) == 1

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
    run_state_machine_as_test(Shop, settings=settings(max_examples=4, stateful_step_count=22))


@pytest.mark.django_db
def test_a_week_in_which_everything_happens():
    """The search above may leave a kind of event out. This one leaves none."""
    first = {("A", 210): 4, ("A", 400): 3, ("B", 220): 4}
    less = {("A", 150): 3, ("B", 220): 2}
    shop = Shop()
    shop.seen = Counter()
    shop.open_shop([300, 160], first, {("A", 140): 3, ("B", 90): 4})
    week = [
        ("cut", 0, None, 1),
        ("undo", 0),
        ("cut", 0, None, 2),
        ("lose_a_bar", 3),
        ("order", 0),
        ("spoil", 0, True),
        ("find_a_bar_short", 0),
        ("plan_a_waiting_job", 1, first),
        ("order", 0),
        ("take_back", 1),
        ("edit", 0, less, True),
        ("delete_or_restore", 0),
        ("plan_a_waiting_job", 1, less),
        ("delete_or_restore", 0),
        ("cancel", 1),
        ("follow", 0, True),
        ("cut_the_rest", 0),
        ("cut_the_rest", 4),
    ]
    checks = [each.function for each in shop.invariants]
    for action, *arguments in week:
        getattr(shop, action)(*arguments)
        for check in checks:
            check(shop)
    assert [event for event in EVENTS if not shop.seen[event]] == []
