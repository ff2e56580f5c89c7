import datetime
import io
import logging
import re
import time
import uuid
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.test import Client
from django.urls import resolve, reverse
from django.utils import timezone

from cutapp.frames.openings import Opening
from cutapp.frames.recipes import RecipeText
from cutapp.logs import SecretHidingFormatter
from cutapp.order.lengths import CM
from cutapp.solver.request import PlanRequest
from cutapp.solver.sweep import prepare
from cutapp.urls import urlpatterns
from cutapp.web import gate, load
from cutapp.workshop.access import keys as access
from cutapp.workshop.access import quotas
from cutapp.workshop.background import queue as background
from cutapp.workshop.background import sweeps
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.models import Key, Spending, Workshop
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting
from cutapp.workshop.storage import export
from tests.helpers import order_all, saved

pytestmark = pytest.mark.django_db
MARK = "Confidential"


@pytest.fixture
def lan(settings):
    settings.MODE = "lan"


@pytest.fixture
def public(settings):
    settings.MODE = "public"


def device_of(workshop):
    client = Client()
    client.cookies[gate.COOKIE] = access.issue(workshop, Key.Kind.DEVICE)
    return client


def furnish(workshop):
    """One record of every kind, each named MARK.

    Returns them by the first part of their address.
    """

    job = jobs.create(workshop, name=MARK, text=f"Ref:{MARK}:650\n200")
    plan = saved(workshop, job.text, job=job, name=MARK)
    cutting.start(plan)
    access.issue(workshop, Key.Kind.TOKEN, MARK)
    given = sweeps.dump(prepare(PlanRequest(job.text), "sets", "1:2"), "1:2")
    workshop.surveys.create(key=job.pk, job=job, name=MARK)
    workshop.details.create(name=MARK)
    workshop.column_choices.create(headings=MARK)
    door = Opening(MARK, RecipeText(MARK, "F; 1; W"), 80 * CM, 200 * CM, "cm")
    return {
        "openings": job.openings.create(workshop=workshop, key=job.pk, position=0, opening=door),
        "results": workshop.attempts.get(),
        "plans": plan,
        "jobs": job,
        "orders": order_all(workshop, job)[0],
        "rack": rack.add(workshop, [(MARK, "", 100 * CM)])[0],
        "profiles": workshop.profiles.create(profile=MARK, unit="cm"),
        "recipes": workshop.recipes.create(name=MARK, unit="cm", text="F; 1; W"),
        "tasks": background.start(
            workshop, "sweep", job.text, plan.controls, name=MARK, given=given
        ),
        "devices": workshop.keys.get(name=MARK),
        "backup": workshop.copies.create(archive=export.archive(workshop)),
    }


def every_route(records):
    """Each route's name and address, and whether the address names a record. The query names
    records too.
    """
    query = {
        "job": records["jobs"].pk,
        "plan": [records["plans"].pk, records["jobs"].pk],
        "group": 0,
        "value": 1,
    }
    for pattern in urlpatterns:
        values = {"kind": "csv", "secret": "wrong"}
        if "pk" in pattern.pattern.converters:
            values["pk"] = records[str(pattern.pattern).split("/")[0]].pk
        wanted = {name: values[name] for name in pattern.pattern.converters}
        yield pattern.name, reverse(pattern.name, kwargs=wanted, query=query), "pk" in wanted


def everything_in(workshop):
    return {
        rel.name: list(getattr(workshop, rel.name).order_by("pk").values())
        for rel in Workshop._meta.related_objects
    }


def readable(response):
    if response.get("Content-Type") != "application/zip":
        return response.content
    with zipfile.ZipFile(io.BytesIO(response.content)) as archive:
        return b"".join(map(archive.read, archive.namelist()))


@pytest.mark.parametrize("who", ["unpaired", "with a token", "visitor", "another workshop"])
def test_no_route_shows_or_changes_another_workshops_data(workshop, settings, monkeypatch, who):
    settings.MODE = "lan" if who in ("unpaired", "with a token") else "public"
    monkeypatch.setattr(quotas, "NEW_WORKSHOPS", quotas.NEW_WORKSHOPS._replace(most=999))
    records = furnish(workshop)
    token = access.issue(workshop, Key.Kind.TOKEN)
    access.note_use(access.find(token, Key.Kind.TOKEN))
    before = everything_in(workshop)
    form = {
        "name": "x",
        "unit": "cm",
        "text": "100",
        "key": records["jobs"].pk,
        "revision": 9,
        "jobs": records["jobs"].pk,
        "sure": 1,
    }
    for name, address, names_a_record in every_route(records):
        client = device_of(Workshop.objects.create()) if who == "another workshop" else Client()
        if who == "with a token":
            client.defaults["HTTP_AUTHORIZATION"], client.cookies[gate.COOKIE] = (
                f"Bearer {token}",
                token,
            )
        for response in (client.get(address, follow=True), client.post(address, form, follow=True)):
            assert MARK.encode() not in readable(response), name
            assert response.status_code < 500, name
            if settings.MODE == "lan" and name not in {*gate.OPEN, "api-plan"}:
                assert response.status_code == 403, name
            elif names_a_record:
                assert response.status_code in (404, 405), name
    assert everything_in(workshop) == before


def test_the_same_walk_does_find_the_owners_data(workshop, public):
    client, records = device_of(workshop), furnish(workshop)
    replies = {name: (client.get(address), named) for name, address, named in every_route(records)}
    assert {
        name for name, (reply, named) in replies.items() if named and reply.status_code == 404
    } == set()
    assert sum(MARK.encode() in readable(reply) for reply, _ in replies.values()) > 20


def test_every_stored_record_belongs_to_a_workshop():
    owned = {relation.related_model for relation in Workshop._meta.related_objects}
    assert set(Workshop._meta.app_config.get_models()) - owned == {Workshop, Spending}


def test_the_routes_named_by_the_gate_exist():
    assert {*gate.OPEN, *gate.SAVING, *load.HEAVY} <= {pattern.name for pattern in urlpatterns}


def test_every_post_needs_a_csrf_token_except_the_api(workshop):
    strict = Client(enforce_csrf_checks=True)
    open_to_forgery = [
        name
        for name, address, _ in every_route(furnish(workshop))
        if strict.post(address).status_code != 403
    ]
    assert open_to_forgery == ["api-plan"]


def test_the_policy_allows_no_inline_script_or_eval(client):
    page = client.get("/")
    assert "default-src 'self'" in page["Content-Security-Policy"]
    assert "unsafe" not in page["Content-Security-Policy"]


def link_from(client, kind):
    return re.search(r"/pair/[\w-]+/", client.post("/devices/new/", {"kind": kind}).text)[0]


def test_a_link_pairs_one_device_once_and_is_stored_hashed(workshop, lan):
    link, phone, thief = link_from(device_of(workshop), "pairing"), Client(), Client()
    assert link.split("/")[2] not in str(list(Key.objects.values()))
    assert (phone.get(link).status_code, phone.get("/").status_code) == (200, 403)
    assert phone.post(link, {"name": "Phone"}).cookies[gate.COOKIE]["httponly"]
    assert (phone.get("/").status_code, thief.post(link).status_code) == (200, 404)


def test_a_link_expires(workshop, lan):
    link = link_from(device_of(workshop), "pairing")
    Key.objects.filter(kind="pairing").update(
        expires=timezone.now() - datetime.timedelta(seconds=1)
    )
    assert Client().post(link).status_code == 404


def test_wrong_links_are_rate_limited_by_address(workshop, lan, monkeypatch):
    monkeypatch.setattr(
        quotas.Allowance, "_window", lambda _: datetime.datetime(2999, 1, 1, tzinfo=datetime.UTC)
    )
    link = link_from(device_of(workshop), "pairing")
    assert [Client().get("/pair/guess/").status_code for _ in range(11)] == [404] * 10 + [429]
    assert (
        Client().get(link).status_code,
        Client(REMOTE_ADDR="127.0.0.2").get(link).status_code,
    ) == (429, 200)


def test_revoking_a_device_ends_it_and_what_it_made(workshop, lan):
    office, lost = device_of(workshop), device_of(workshop)
    link = link_from(lost, "pairing")
    office.post(f"/devices/{workshop.keys.get(kind='pairing').made_by_id}/revoke/")
    assert (
        lost.get("/").status_code,
        lost.post(link).status_code,
        office.get("/").status_code,
    ) == (403, 404, 200)


def test_a_token_opens_the_api_until_it_is_revoked(workshop, lan):
    office = device_of(workshop)
    token = office.post("/devices/new/", {"kind": "token", "name": "ERP"}).context["shown"]

    def call(**headers):
        return Client().post("/api/v1/plan", "100", "text/plain", headers=headers).status_code

    assert (call(), call(Authorization=f"Bearer {token}")) == (401, 200)
    office.post(f"/devices/{workshop.keys.get(name='ERP').pk}/revoke/")
    assert call(Authorization=f"Bearer {token}") == 401


def test_a_visitor_plans_saves_recovers_downloads_and_deletes(client, public):
    assert (client.get("/jobs/").status_code, Workshop.objects.count()) == (200, 0)
    result = client.post("/", {"text": "Ref:A:650\n4*300"}, follow=True).request["PATH_INFO"]
    assert not Workshop.objects.get().kept
    assert "private workshop" in client.post(f"{result}save/", {"name": MARK}, follow=True).text
    assert Workshop.objects.get().kept

    old, link, new_phone = link_from(client, "recovery"), link_from(client, "recovery"), Client()
    assert new_phone.post(old).status_code == 404
    new_phone.post(link)
    everything = readable(new_phone.get("/workshop/data.zip"))
    assert (MARK.encode() in everything, b"digest" in everything) == (True, False)
    new_phone.post("/workshop/delete/", {"sure": "on"})
    assert (Workshop.objects.count(), Key.objects.count(), MARK in client.get("/plans/").text) == (
        0,
        0,
        False,
    )


def test_a_visitor_who_saves_nothing_leaves_nothing(public):
    Client().post("/", {"text": "100", "bar": "6m", "bar_unit": "cm"})
    Workshop.objects.update(created=timezone.now() - access.PASSING * 2)
    Client().post("/", {"text": "200", "bar": "6m", "bar_unit": "cm"})
    assert Workshop.objects.get().attempts.get().text == "200"


def test_public_limits_keep_the_text_and_spare_other_visitors(client, public, monkeypatch):
    monkeypatch.setattr(
        quotas.Allowance, "_window", lambda _: datetime.datetime(2999, 1, 1, tzinfo=datetime.UTC)
    )
    assert client.post("/", {"text": "100\n" * 30_000}).status_code == 413
    monkeypatch.setitem(quotas.RECORDS, "jobs", 1)
    for _ in range(2):
        page = client.post("/jobs/new/", {"name": "a", "unit": "cm"}, follow=True)
    assert "Delete some first" in page.text
    Spending.objects.filter(key__startswith="time").update(amount=10**6)
    refused = client.post("/", {"text": "7*123"})
    assert (refused.status_code, "7*123</textarea>" in refused.text) == (429, True)
    assert Client(REMOTE_ADDR="127.0.0.2").post("/", {"text": "Ref:A:650\n123"}).status_code == 302


@pytest.mark.usefixtures("usual_bar")
def test_a_busy_server_says_so_keeps_the_text_and_still_serves_pages(client, monkeypatch):
    monkeypatch.setattr(load, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(load, "turns", turns := load.Turns())
    assert all(turns.take("") for _ in range(load.SLOTS))
    refused = client.post("/", {"text": "7*123", "kerf": "3"})
    assert (
        refused.status_code,
        "7*123</textarea>" in refused.text,
        'name="kerf" value="3"' in refused.text,
    ) == (
        429,
        True,
        True,
    )
    assert client.get("/jobs/").status_code == 200
    turns.give_back("")
    assert [client.post("/", {"text": "7*123"}).status_code for _ in range(2)] == [302, 302]


@pytest.mark.usefixtures("usual_bar")
def test_new_plans_wait_while_ticks_and_pages_are_backed_up(client, monkeypatch):
    monkeypatch.setattr(load, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(load, "turns", turns := load.Turns())
    for _ in range(load.LIGHT_BACKLOG):
        turns.begin_light()
    assert client.post("/", {"text": "7*123"}).status_code == 429
    assert client.get("/jobs/").status_code == 200
    assert client.get(f"/plans/{uuid.uuid4()}/").status_code == 404
    turns.end_light()
    assert client.post("/", {"text": "7*123"}).status_code == 302


def test_a_waiting_plan_starts_as_soon_as_the_backlog_clears(monkeypatch):
    monkeypatch.setattr(load, "PATIENCE_SECONDS", 60)
    turns = load.Turns()
    for _ in range(load.LIGHT_BACKLOG):
        turns.begin_light()
    with ThreadPoolExecutor(1) as pool:
        waiter = pool.submit(turns.take, "")
        while not turns._waiting:
            time.sleep(0.001)
        turns.end_light()
        assert waiter.result(timeout=30)


def test_a_request_that_fails_outright_gives_back_its_turn(rf, monkeypatch):
    monkeypatch.setattr(load, "PATIENCE_SECONDS", 0)
    monkeypatch.setattr(load, "turns", turns := load.Turns())

    def fail(request):
        middleware.admit(request)
        raise OSError("no error page")

    middleware = load.Load(fail)
    request = rf.get("/jobs/")
    request.resolver_match = resolve("/jobs/")
    for _ in range(load.LIGHT_BACKLOG):
        with pytest.raises(OSError, match="no error page"):
            middleware(request)
    assert turns.take("")


def test_a_newcomer_does_not_take_the_turn_of_one_who_waits(monkeypatch):
    turns = load.Turns()
    assert all(turns.take("") for _ in range(load.SLOTS))
    monkeypatch.setattr(load, "PATIENCE_SECONDS", 60)
    monkeypatch.setattr(load, "QUEUE", 1)
    with ThreadPoolExecutor(1) as pool:
        waiter = pool.submit(turns.take, "first")
        while not turns._waiting:
            time.sleep(0.001)
        with turns._changed:
            turns.give_back("")
            assert not turns.take("second")
        assert waiter.result()


def test_a_pairing_link_is_not_passed_on_as_a_referrer(client, workshop, settings):
    settings.MODE = "lan"
    assert (
        client.get(f"/pair/{access.issue(workshop, Key.Kind.PAIRING)}/")["Referrer-Policy"]
        == "strict-origin"
    )


def test_the_log_hides_secrets(workshop):
    secret = access.issue(workshop, Key.Kind.TOKEN)
    record = logging.makeLogRecord(
        {"msg": f"/pair/abc/ Bearer {secret} postgres://me:hunter2@db/cut"}
    )
    assert (
        SecretHidingFormatter().format(record)
        == "/pair/[hidden]/ Bearer [hidden] postgres://[hidden]@db/cut"
    )
