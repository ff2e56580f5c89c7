import datetime

import pytest
from django.utils import timezone

from cutapp.order.lengths import CM
from cutapp.workshop.background import housekeeping
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs import plans, present
from cutapp.workshop.jobs.together import joint_list
from cutapp.workshop.models import Job, SavedPlan, Workshop
from cutapp.workshop.saw import cutting, ticks
from tests.helpers import saved

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def no_daily_backup(monkeypatch):
    monkeypatch.setattr(housekeeping.daily, "write_if_due", lambda: None)


def deleted_days_ago(record, days):
    then = timezone.now() - datetime.timedelta(days=days)
    type(record).objects.filter(pk=record.pk).update(deleted=then)


def test_the_bin_lists_what_was_deleted_and_brings_it_back(client, workshop):
    job = jobs.create(workshop, name="Silva", text="Ref:A:650\n200")
    plan = saved(workshop, job.text, job=job, name="Kitchen")
    assert "The bin is empty" in client.get("/bin/").text
    for address, name in ((f"/jobs/{job.pk}/", "Silva"), (f"/plans/{plan.pk}/", "Kitchen")):
        client.post(f"{address}delete/", follow=True)
        page = client.get("/bin/").text
        assert f"<strong>{name}<" in page
        assert f"{address}restore/" in page
        assert client.post(f"{address}restore/", follow=True).status_code == 200
        assert "The bin is empty" in client.get("/bin/").text


def test_names_in_the_bin_stay_text(client, workshop):
    jobs.delete(jobs.create(workshop, name="<u>", customer="<u>"))
    page = client.get("/bin/").text
    assert (page.count("&lt;u&gt;"), "<u>" in page) == (2, False)


def test_things_go_after_thirty_days_in_every_workshop_with_no_other_delete(client, workshop):
    for each in (workshop, Workshop.objects.create()):
        for days in (29, 31):
            deleted_days_ago(jobs.create(each, name=f"{days} days"), days)
            deleted_days_ago(saved(each, "200", name=f"{days} days"), days)
    assert "31 days" not in client.get("/bin/").text
    housekeeping.do_chores()
    for model in (Job, SavedPlan):
        assert list(model.objects.values_list("name", flat=True)) == ["29 days"] * 2


def test_a_purged_job_does_not_change_the_order_of_a_plan_that_it_shared(client, workshop):
    gone = jobs.create(workshop, name="Gone", customer="Ana", text="Ref:A:650\n200")
    living = jobs.create(workshop, name="Living", text="Ref:A:650\n300")
    plan = saved(workshop, joint_list([gone, living], Controls())[0])
    plan.jobs.set([gone, living])
    deleted_days_ago(gone, 31)
    housekeeping.do_chores()
    assert present.drift(workshop.plans.get()) is None
    assert "Gone" not in client.get("/bin/").text
    assert not workshop.jobs.filter(customer="Ana").exists()

    deleted_days_ago(plan, 31)
    housekeeping.do_chores()
    assert list(workshop.jobs.all()) == [living]


def test_a_purged_plan_leaves_its_job_and_its_offcuts(workshop):
    job = jobs.create(workshop, name="Silva", text="Ref:A:650\n200")
    plan = saved(workshop, job.text, job=job)
    ticks.tick(cutting.start(plan), 1, 0, None)
    plans.set_deleted(plan, True)
    deleted_days_ago(plan, 31)
    housekeeping.do_chores()
    assert (workshop.plans.count(), workshop.jobs.get().plan) == (0, None)
    assert list(workshop.offcuts.values_list("state", "length")) == [("rack", 450 * CM)]
