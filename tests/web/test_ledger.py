"""Material and money are counted in one place, whichever page shows them."""

import datetime
import html
import re

import pytest
from django.db import connection
from django.utils import timezone

from cutapp.cutlist.reader import read
from cutapp.order.lengths import CM
from cutapp.order.problems import doubts_among
from cutapp.workshop.access.keys import home_workshop
from cutapp.workshop.jobs import bin, plans, progress
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.ledger import ordering, settling
from cutapp.workshop.models import Attempt, Job, Offcut, SavedPlan, ShopDetails
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import ticks
from cutapp.workshop.saw.following import follow_order
from cutapp.workshop.saw.mishaps import write_off
from cutapp.workshop.storage import export
from tests.helpers import on_rack, order_all, pdf_text, saved, unsaved
from tests.web.test_restore import upload
from tests.workshop.test_cutting import at_once

pytestmark = pytest.mark.django_db


def planned(workshop, text, name="Silva"):
    job = jobs.create(workshop, name=name, text=text)
    return job, saved(workshop, text, job=job)


def change(job, text):
    job.refresh_from_db()
    assert not jobs.edit(job, {"text": text}, jobs.fingerprints(job))


def said(reply):
    assert reply.status_code == 200
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", reply.text)).split())


def purchase(client, *chosen):
    return client.get("/jobs/purchase/", {"job": [job.pk for job in chosen]}).context["sheet"]


def to_buy(client, *chosen):
    return [line.count for line in purchase(client, *chosen).lines]


def cut(cutting, *numbers):
    for number in numbers:
        assert ticks.tick(cutting, number, cutting.bars.get(number=number).version, None)


def holder(workshop):
    return workshop.offcuts.get(code="A01").held_by


@pytest.fixture
def rivals(workshop):
    rack.add(workshop, [("A", "", 300 * CM)])
    return planned(workshop, "Ref:A:600\n250"), planned(workshop, "Ref:A:600\n240", "Costa")


def test_two_jobs_do_not_count_on_one_offcut(client, workshop, rivals):
    (silva, first), (costa, _second) = rivals
    assert holder(workshop) == first
    assert to_buy(client, silva, costa) == [1]
    assert "held for Silva" in said(client.get("/rack/"))


def test_a_job_may_plan_again_with_what_it_holds(workshop, rivals):
    (silva, _first), _costa = rivals
    again = saved(workshop, silva.text, job=silva)
    assert (again.bars, holder(workshop)) == (0, again)


@pytest.mark.parametrize("how", ["delete", "archive", "delete the plan", "another plan"])
def test_what_frees_an_offcut(workshop, rivals, how):
    (silva, first), _costa = rivals
    {
        "delete": lambda: jobs.delete(silva),
        "archive": lambda: jobs.set_archived(silva, True),
        "delete the plan": lambda: plans.set_deleted(first, True),
        "another plan": lambda: progress.choose(saved(workshop, silva.text, job=silva, rack=False)),
    }[how]()
    assert holder(workshop) is None


def test_a_plan_for_comparison_holds_nothing_and_says_when_its_offcut_has_gone(client, workshop):
    rack.add(workshop, [("A", "", 300 * CM)])
    loose = saved(workshop, "Ref:A:600\n250")
    assert holder(workshop) is None
    planned(workshop, "Ref:A:600\n250")
    page = said(client.get(f"/plans/{loose.pk}/"))
    assert "“Silva” holds A01." in page
    assert "urgent" not in page


def test_an_urgent_job_takes_an_offcut_and_the_other_is_told(client, workshop, rivals):
    (silva, first), (costa, second) = rivals
    assert "“Silva” holds A01." in said(client.get(f"/plans/{second.pk}/"))
    client.post(f"/plans/{second.pk}/again/", {"urgent": ""})
    urgent, _clash = plans.save_plan(Attempt.objects.latest("created"), (), "")
    assert (holder(workshop), to_buy(client, costa)) == (urgent, [])
    assert not Job.objects.get(pk=costa.pk).controls.urgent
    page = said(client.get(f"/jobs/{silva.pk}/"))
    assert "“Costa” holds A01. Plan again" in page
    assert "“Costa” holds A01." in purchase(client, silva).warnings[0]
    client.post(f"/plans/{first.pk}/take/")
    assert holder(workshop) == first


def test_an_upgrade_settles_double_claims_oldest_first(client, workshop):
    rack.add(workshop, [("A", "", 300 * CM)])
    both = [jobs.create(workshop, name=name, text="Ref:A:600\n250") for name in ("Old", "New")]
    attempts = [unsaved(workshop, job.text, job=job) for job in both]
    older, _newer = (plans.save_plan(attempt, (), "")[0] for attempt in attempts)
    Offcut.objects.update(held_by=None)
    SavedPlan.objects.update(claims=None)
    settling.settle_all()
    assert holder(workshop) == older
    assert "“Old” holds A01." in said(client.get(f"/jobs/{both[1].pk}/"))


@pytest.mark.django_db(transaction=True)
def test_devices_that_race_for_an_offcut_leave_one_holder():
    rack.add(workshop := home_workshop(), [("A", "", 300 * CM)])
    racing = [jobs.create(workshop, name=str(n), text="Ref:A:600\n250") for n in range(4)]
    attempts = [unsaved(workshop, job.text, job=job).pk for job in racing]
    connection.close()
    made = at_once(lambda pk: plans.save_plan(Attempt.objects.get(pk=pk), (), "")[0].pk, attempts)
    winner = holder(workshop)
    started = at_once(lambda pk: saw.start(SavedPlan.objects.get(pk=pk)), made)
    assert [cutting.plan for cutting in started if cutting] == [winner]


def mark(client, job):
    address = f"/jobs/orders/?job={job.pk}"
    (draft,) = client.get(address).context["orders"]
    form = {"supplier": draft.supplier, "seen": draft.fingerprint()}
    client.post(f"/jobs/orders/mark/?job={job.pk}", form)
    return draft, form


def test_an_order_is_remembered_and_one_more_bar_is_a_top_up(client, workshop):
    job, plan = planned(workshop, "Ref:A:600 @ 30\n4*250")
    first, form = mark(client, job)
    assert to_buy(client, job) == []
    assert "Nothing more has to be bought" in said(client.get(f"/jobs/{job.pk}/"))
    client.post(f"/jobs/orders/mark/?job={job.pk}", form)  # a double tap
    assert workshop.orders.count() == 1

    write_off(saw.start(plan), 1, 0)
    assert "Still to order: 1 × A" in said(client.get(f"/jobs/{job.pk}/"))
    assert "on top of the first plan" in said(client.get(f"/plans/{plan.pk}/saw/"))
    top_up, _form = mark(client, job)
    assert [line.count for line in top_up.lines] == [1]
    assert top_up.reference == f"{first.reference}-2"
    assert "on top of the first plan" not in said(client.get(f"/plans/{plan.pk}/saw/"))

    sent = workshop.orders.get(reference=first.reference)
    assert ordering.as_sent(sent).message() == first.message()
    assert first.reference in pdf_text(client.get(f"/orders/{sent.pk}/order.pdf").content)
    client.post(f"/orders/{sent.pk}/take-back/")
    assert to_buy(client, job) == [2]


def test_an_order_that_has_changed_since_it_was_seen_is_not_marked(client, workshop):
    job, _plan = planned(workshop, "Ref:A:600\n4*250")
    (draft,) = client.get(f"/jobs/orders/?job={job.pk}").context["orders"]
    saved(workshop, "Ref:A:600\n6*250", job=job)
    client.post(f"/jobs/orders/mark/?job={job.pk}", {"supplier": "", "seen": draft.fingerprint()})
    assert not workshop.orders.exists()


def test_ordering_is_one_tap_from_a_plan_with_no_job(client, workshop):
    plan = saved(workshop, "Ref:A:600\n4*250\nBuy: Seal: 2*384\nBuy: 4 Hinge")
    (draft,) = client.post(f"/plans/{plan.pk}/order/", follow=True).context["orders"]
    assert [line.quantity() for line in draft.lines] == ["2", "4", "8 m"]
    mark(client, plan.jobs.get())
    assert to_buy(client, plan.jobs.get()) == []


def test_bars_that_were_paid_for_and_are_no_longer_needed_go_on_the_rack(client, workshop):
    job, plan = planned(workshop, "Ref:A:600 @ 30\n4*290 W1\n4*290 W2\n4*280 W3")
    order_all(workshop, job)
    cutting = saw.start(plan)
    first = next(bar for bar in cutting.bars.all() if bar.cuts[0][2] == "W1")
    cut(cutting, first.number)
    change(job, "Ref:A:600 @ 30\n4*290 W2\n4*280 W3")
    plan.refresh_from_db()
    follow_order(cutting, cut_down=True)
    assert (on_rack(workshop), to_buy(client, job)) == ([600, 600], [])
    assert "so now on the rack" in said(client.get(f"/jobs/{job.pk}/"))
    at_saw = said(client.get(f"/plans/{plan.pk}/saw/"))
    assert f"Piece {first.number}.1, marked “W1”, is now for “W2”." in at_saw
    shares = client.get(f"/plans/{plan.pk}/estimate/").context["sheet"].estimate.shares
    assert [share.name for share in shares] == ["W2", "W3"]

    change(job, "Ref:A:600 @ 30\n4*290 W2\n10*280 W3")
    follow_order(cutting, cut_down=True)
    assert (on_rack(workshop), to_buy(client, job)) == ([], [1])


def test_a_deleted_jobs_bars_go_on_the_rack_and_come_back_with_it(client, workshop):
    job, _plan = planned(workshop, "Ref:A:600\n4*250")
    order_all(workshop, job)
    jobs.delete(job)
    assert on_rack(workshop) == [600, 600]
    planned(workshop, "Ref:A:600\n500", "Costa")
    jobs.restore(job)
    assert (on_rack(workshop), to_buy(client, job)) == ([600], [1])


def test_a_lost_bar_stays_lost_when_the_cutting_is_cancelled(client, workshop):
    job, plan = planned(workshop, "Ref:A:600\n4*290")
    order_all(workshop, job)
    cutting = saw.start(plan)
    cut(cutting, 1)
    write_off(cutting, 2, 0)
    order_all(workshop, job)
    saw.cancel(cutting)
    assert (on_rack(workshop), to_buy(client, job)) == ([], [])


def test_bars_that_are_cut_never_come_back(workshop):
    job, plan = planned(workshop, "Ref:A:600\n4*290")
    order_all(workshop, job)
    cut(saw.start(plan), 1, 2)
    plans.set_deleted(plan, True)
    bin.purge(workshop, timezone.now() + datetime.timedelta(1))
    jobs.delete(job)
    assert on_rack(workshop) == []


def test_a_joint_order_serves_its_jobs_once_they_are_planned_apart(client, workshop):
    both = [jobs.create(workshop, name=name, text="Ref:A:600\n250") for name in "XY"]
    client.get("/jobs/together/", {"job": [job.pk for job in both]})
    plans.save_plan(Attempt.objects.latest("created"), (), "")
    order_all(workshop, *both)
    for job in both:
        progress.choose(saved(workshop, job.text, job=job))
    assert to_buy(client, *both) == [1]


def test_orders_and_holds_come_back_from_a_backup(client, workshop, rivals):
    (_silva, first), (costa, _second) = rivals
    order_all(workshop, costa)
    upload(client, export.archive(workshop))
    assert workshop.copies.exists()
    assert (holder(workshop), to_buy(client, costa)) == (first, [])


def totals(client, job, plan):
    """Of the purchase list, the order, the estimate and the plan."""
    listing = purchase(client, job)
    (order,) = client.get("/jobs/orders/", {"job": job.pk, "prices": "on"}).context["orders"]
    table = client.get(f"/plans/{plan.pk}/estimate/").context["sheet"].estimate.tables[0]
    costs = {listing.total(), order.total(), table.cost}
    weights = {listing.total_weight(), order.total_weight(), " ".join(table.weight.split())}
    return costs, weights, said(client.get(f"/plans/{plan.pk}/"))


def test_a_missing_bar_is_paid_for_on_every_page(client, workshop):
    job, plan = planned(workshop, "Ref:A:600 @ 30\n4*250")
    write_off(saw.start(plan), 1, 0)
    costs, _weights, page = totals(client, job, plan)
    assert costs == {"90.00"}
    assert "3 bars of 600 cm" in page
    assert "90.00" in page


def test_cents_and_grams_are_rounded_once(client, workshop):
    text = "\n".join(f"Ref:{name}:600 @ 1.234/m\nWeight: 1.0075\n500" for name in "ABC")
    costs, weights, page = totals(client, *planned(workshop, text.replace("1.234", "1.2340")))
    assert (costs, weights) == ({"22.21"}, {"18.1 kg"})
    assert "22.21" in page


def test_a_missing_bar_of_a_length_that_is_no_longer_listed(client, workshop):
    job, plan = planned(workshop, "Ref:A:600 @ 30\n2*250")
    cutting = saw.start(plan)
    write_off(cutting, 1, 0)
    change(job, "Ref:A:650 @ 33\n2*310")
    follow_order(cutting, cut_down=True)
    assert totals(client, job, plan)[0] == {"63.00"}


@pytest.mark.parametrize("saved_bar", ["20'", "20' @ 50", "20' @ 0.90/lb"])
@pytest.mark.parametrize("ref", ["Ref:T", "Ref:T:20'"])
def test_one_bar_is_not_bought_as_two(client, workshop, saved_bar, ref):
    client.post("/profiles/new/", {"profile": "T", "unit": "in", "bars": saved_bar, "weight": "3"})
    plan = saved(workshop, f"Unit: in\n{ref}\nStock: 20' @ 0.90/lb\n40*100\n30*70")
    ((group, _chosen),) = plan.chosen.plans
    assert [str(stock.rate) for stock in group.stocks] == ["0.9/lb"]


def test_two_drops_with_only_a_comma_between_are_asked_about(client, workshop):
    reply = client.post("/rack/", {"profile": "T", "unit": "in", "lengths": "95,100"})
    assert "Write 95; 100 for two" in reply.text
    assert not workshop.offcuts.exists()
    (doubt,) = doubts_among(read("Unit: in\nRef:T:240\nOffcut: 95,100\n2*40").warnings)
    assert [mend.text for mend in doubt.mends] == ["Offcut: 95.100", "Offcut: 95; 100"]


def test_savings_by_hand(client, workshop):
    """By eye: 300 + 240, 3 × 180, and 120 on a third bar."""
    ShopDetails.objects.create(workshop=workshop, currency="€")
    client.post("/profiles/new/", {"profile": "A", "unit": "cm", "supplier": "Ferros"})
    rack.add(workshop, [("A", "", 100 * CM)])
    _job, plan = planned(workshop, "Ref:A:600 @ 30\n1*300\n1*240\n3*180\n1*120")
    cut(saw.start(plan), 1, 2)
    for period in ({}, {"period": timezone.localdate().year}):
        reply = client.get("/savings/", period)
        (row,) = reply.context["savings"].by_supplier()
        assert row == (
            "Ferros",
            [("12 m", "€60.00"), ("12 m", "€60.00"), ("–", ""), ("18 m", "€90.00")],
        )
        assert "You bought 6 m (€30.00) less" in said(reply)
        assert "The rack is worth €5.00" in said(reply)
    assert "Nothing was ticked off" in said(client.get("/savings/", {"period": "2020-01"}))
    assert client.get("/savings/", {"period": "2020-13"}).status_code == 404
