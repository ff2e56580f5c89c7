"""The files in stored/downloads/ came from a released version's browser. Never change one."""

import hashlib
import io
import json
import sqlite3
import uuid
import zipfile
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from hypothesis import settings as search
from hypothesis.stateful import invariant, run_state_machine_as_test

from cutapp.order.lengths import CM
from cutapp.workshop.access import quotas
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs import present
from cutapp.workshop.models import Workshop
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import ticks
from cutapp.workshop.storage import export, limits, restoring
from tests.web.test_access import MARK, device_of, everything_in, furnish
from tests.workshop.test_conservation import Shop

pytestmark = pytest.mark.django_db(transaction=True)
STORED = Path(__file__).parents[1] / "workshop" / "stored"
OLD_SERVER_BACKUP = STORED / "format-1.zip"
OLD_DOWNLOAD = STORED / "downloads" / "format-1.zip"


def upload(client, data):
    file = SimpleUploadedFile("backup.zip", data)
    return client.post("/backup/restore/", {"file": file}, follow=True)


def work_of(workshop):
    """Without the counters by which saw screens notice a change."""
    held = everything_in(workshop)
    work = {kind: held[kind] for kind in export.restored_kinds()}
    for row in work["cuttings"] + work["bars"]:
        row.pop("revision", None)
        row.pop("version", None)
    return work | {"links": sorted(workshop.plans.values_list("pk", "jobs"))}


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return file.getvalue()


def changed(data, kind, **fields):
    """With other values in the first record of a kind."""
    files = members(data)
    first, *rest = files[f"{kind}.jsonl"].decode().splitlines()
    record = json.loads(first)
    record["fields"] |= fields
    return zipped(files | {f"{kind}.jsonl": "\n".join([json.dumps(record), *rest])})


def with_manifest(data, **values):
    files = members(data)
    manifest = json.loads(files[export.MANIFEST]) | values
    return zipped(files | {export.MANIFEST: json.dumps(manifest)})


def server_backup(folder, script):
    database = folder / "edited.sqlite3"
    database.write_bytes(members(OLD_SERVER_BACKUP.read_bytes())["cutapp.sqlite3"])
    with closing(sqlite3.connect(database)) as connection:
        connection.executescript(script)
    content = database.read_bytes()
    manifest = {"format": 1, "sha256": hashlib.sha256(content).hexdigest()}
    return zipped({"manifest.json": json.dumps(manifest), "cutapp.sqlite3": content})


@pytest.fixture
def furnished(workshop):
    records = furnish(workshop)
    workshop.copies.all().delete()
    records["profiles"].set_material(MARK, "")
    records["profiles"].save()
    assert all(work_of(workshop).values()), "every kind of record needs an example"
    return workshop


def test_a_download_brings_all_back_and_what_it_replaced_can_be_put_back(furnished, settings):
    settings.MODE = "lan"
    client = device_of(furnished)
    then, data = work_of(furnished), client.get("/workshop/data.zip").content
    jobs.create(furnished, name="Later")
    ticks.tick(furnished.cuttings.get(), 1, 0, None)
    later = work_of(furnished)

    assert "is restored" in upload(client, data).text
    assert work_of(furnished) == then
    address = f"/backup/{furnished.copies.get().pk}/"
    assert b"Later" in members(client.get(f"{address}data.zip").content)["jobs.jsonl"]
    assert client.post(f"{address}restore/").status_code == 302
    assert work_of(furnished) == later


class ShopThatRestores(Shop):
    seen = Counter()

    @invariant()
    def its_backup_gives_the_same_shop(self):
        before = work_of(self.workshop)
        file = io.BytesIO(export.archive(self.workshop))
        restoring.restore(self.workshop, file, limits.PUBLIC_SERVER)
        assert work_of(self.workshop) == before


def test_whatever_happened_at_the_saw_the_backup_is_taken_back():
    few = search(max_examples=3, stateful_step_count=15)
    run_state_machine_as_test(ShopThatRestores, settings=few)


def test_only_the_last_copies_are_kept(client, furnished):
    data = export.archive(furnished)
    for _time in range(restoring.KEPT_COPIES + 1):
        upload(client, data)
    assert furnished.copies.count() == restoring.KEPT_COPIES


def test_a_tick_from_a_screen_opened_before_the_restore_does_not_count(client, furnished):
    upload(client, export.archive(furnished))
    assert not ticks.tick(furnished.cuttings.get(), 1, 0, None)


@pytest.mark.parametrize("file", [OLD_DOWNLOAD, OLD_SERVER_BACKUP], ids=["download", "server"])
def test_a_released_versions_file_is_restored_and_its_job_finished(client, workshop, file):
    assert "is restored" in upload(client, file.read_bytes()).text
    job = jobs.find(workshop, "cozinha", "").get()
    assert (job.customer, job.status) == ("Ana Conceição", "cutting")
    assert "1 of 3 cut" in client.get(f"/plans/{job.plans.get().pk}/saw/").text
    for bar in workshop.bars.filter(finished=False):
        assert ticks.tick(bar.cutting, bar.number, bar.version, None)
    job.refresh_from_db()
    assert job.status == "done"
    assert rack.add(workshop, [("A", "", CM)])[0].code == "A04"


@pytest.mark.parametrize("folder", [STORED / "downloads", STORED], ids=["download", "server"])
def test_format_2_keeps_its_openings_prices_and_saw_rules(client, workshop, folder):
    assert "is restored" in upload(client, (folder / "format-2.zip").read_bytes()).text
    job = workshop.jobs.get(name="Gradeamento")
    assert job.openings.get().opening.name == "Postigo"
    address = f"/plans/{job.plans.get().pk}/"
    pages = {
        "": ["No plan with these bars wastes less.", "fewer in three stages", "4 × Hinge"],
        "saw/": ["Load 1 of 2", "1 of 4", "Turn the bar over", "from the tip"],
        "estimate/": ["45 kg", "100.80"],
    }
    for page, expected in pages.items():
        text = client.get(address + page).text.replace("\xa0", " ")
        assert [words for words in expected if words not in text] == []


@pytest.mark.parametrize("folder", [STORED / "downloads", STORED], ids=["download", "server"])
def test_format_3_keeps_its_orders_holds_and_unchecked_readings(client, workshop, folder):
    assert "is restored" in upload(client, (folder / "format-3.zip").read_bytes()).text
    plan = workshop.plans.get(name="Varanda")
    page = client.get(f"/plans/{plan.pk}/").text
    assert workshop.orders.get().reference in page
    assert "Nothing more has to be bought" in page
    assert "has not been checked" in page
    assert plan.holds.get().code == "A06"


def test_old_spellings_are_keyed_by_todays_rule(client, workshop):
    data = changed(OLD_DOWNLOAD.read_bytes(), "profiles", color="RAL 7016", color_key="ral 7016")
    files = members(data)
    newer = json.loads(files["profiles.jsonl"]) | {"pk": str(uuid.uuid4())}
    newer["fields"] |= {"color": "RAL7016", "created": "2027-01-01T00:00:00Z"}
    files["profiles.jsonl"] += b"\n" + json.dumps(newer).encode()
    upload(client, zipped(files))
    assert list(workshop.profiles.order_by("created").values_list("profile", "color_key")) == [
        ("N12001 (2)", "ral7016"),
        ("N12001", "ral7016"),
    ]


def test_no_code_is_given_twice(client, workshop):
    early = export.archive(workshop)
    rack.add(workshop, [("A", "", CM)] * 3)
    upload(client, early)
    assert rack.add(workshop, [("A", "", CM)])[0].code == "A04"

    workshop.offcuts.all().delete()
    elsewhere = Workshop.objects.create()
    restoring.restore(elsewhere, io.BytesIO(export.archive(workshop)), limits.OWN_SERVER)
    assert rack.add(elsewhere, [("A", "", CM)])[0].code == "A05"


def test_another_workshops_file_is_copied_and_that_workshop_is_untouched(furnished, settings):
    settings.MODE = "public"
    before, client = everything_in(furnished), Client()
    assert "is restored" in upload(client, export.archive(furnished)).text
    assert everything_in(furnished) == before
    theirs = Workshop.objects.exclude(pk=furnished.pk).get()
    job, plan = theirs.jobs.get(), theirs.plans.get()
    assert theirs.kept
    assert (plan.controls.jobs, job.plan, plan.jobs.get()) == (str(job.pk), plan, job)
    assert (theirs.bars.get().made.workshop, theirs.surveys.get().job) == (theirs, job)
    assert present.drift(plan) is None
    assert client.get(f"/plans/{plan.pk}/saw/").status_code == 200


def test_a_row_cannot_point_into_another_workshop(client, furnished):
    foreign = str(jobs.create(Workshop.objects.create(), name="Theirs").pk)
    data = export.archive(furnished)
    assert upload(client, changed(data, "plans", jobs=[foreign])).status_code == 422
    assert upload(client, changed(data, "surveys", job=foreign)).status_code == 422


def overfull(data):
    document = json.loads(members(data)["plans.jsonl"])["fields"]["document"]
    document["groups"][0]["stocks"][0]["length"] = CM
    return changed(data, "plans", document=document)


def same_code_twice(data):
    files = members(data)
    first = json.loads(files["offcuts.jsonl"].splitlines()[0])
    files["offcuts.jsonl"] += json.dumps(first | {"pk": str(uuid.uuid4())}).encode()
    return zipped(files)


def bit_rot(data):
    return zipped(members(data), zipfile.ZIP_STORED).replace(b"Confid", b"Comfid", 1)


DAMAGED, FOREIGN, NEWER, LARGE = "is damaged", "not a Cutapp", "newer Cutapp", "too large"
UNFIT = {
    "not a zip": (lambda data: b"hello", FOREIGN),
    "cut short": (lambda data: data[:-200], FOREIGN),
    "another zip": (lambda data: zipped({"photo.jpg": "x"}), FOREIGN),
    "a part missing": (lambda data: with_manifest(data, kinds=["lost"]), FOREIGN),
    "bit rot": (bit_rot, DAMAGED),
    "not JSON": (lambda data: zipped(members(data) | {"jobs.jsonl": "{"}), DAMAGED),
    "a plan that cannot be cut": (overfull, DAMAGED),
    "a pick of no plan": (lambda data: changed(data, "plans", picks="x"), DAMAGED),
    "a code twice": (same_code_twice, DAMAGED),
    "ticks of no piece": (lambda data: changed(data, "bars", done=[1, 1]), DAMAGED),
    "a bar of no group": (lambda data: changed(data, "bars", group=7), DAMAGED),
    "a bar of no cutting": (lambda data: changed(data, "bars", cutting=None), DAMAGED),
    "no such unit": (lambda data: changed(data, "jobs", unit="xx"), DAMAGED),
    "no such status": (lambda data: changed(data, "jobs", status="lost"), DAMAGED),
    "a NUL": (lambda data: changed(data, "jobs", name="a\0"), DAMAGED),
    "a long name": (lambda data: changed(data, "jobs", name="a" * 201), DAMAGED),
    "bad controls": (lambda data: changed(data, "plans", controls={"jobs": "x"}), DAMAGED),
    "a newer format": (lambda data: with_manifest(data, format=99), NEWER),
    "newer tables": (lambda data: with_manifest(data, migrations=["9999_future"]), NEWER),
    "a newer plan": (lambda data: changed(data, "plans", document={"version": 99}), NEWER),
    "a large file": (lambda data: bytes(200_001), LARGE),
    "a zip bomb": (lambda data: zipped(members(data) | {"jobs.jsonl": bytes(10**7)}), LARGE),
    "a huge record": (lambda data: changed(data, "jobs", notes="a" * 100_000), LARGE),
}


def test_an_unfit_file_is_refused_with_nothing_changed(client, furnished, monkeypatch):
    monkeypatch.setattr(limits, "OWN_SERVER", limits.Limits(200_000, 10**6, 100_000, 100, {}))
    data, before = export.archive(furnished), everything_in(furnished)
    for name, (spoil, words) in UNFIT.items():
        reply = upload(client, spoil(data))
        assert reply.status_code in (413, 422), name
        assert words in reply.text, name
        assert everything_in(furnished) == before, name


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (f"UPDATE workshop_recipe SET workshop_id = '{'b' * 32}'", "several workshops"),
        ("INSERT INTO django_migrations VALUES (999, 'workshop', '9999_x', '2099')", NEWER),
        ("DROP TABLE workshop_recipe; CREATE VIEW workshop_recipe AS SELECT 1", FOREIGN),
        ("DELETE FROM workshop_cutting", DAMAGED),
    ],
)
def test_an_unfit_server_backup_is_refused(tmp_path, settings, script, words):
    settings.MODE = "public"
    assert words in upload(Client(), server_backup(tmp_path, script)).text
    assert (Workshop.objects.get().kept, Workshop.objects.get().jobs.count()) == (False, 0)


def test_the_public_quotas_apply_but_not_the_limit_on_lists(settings, monkeypatch):
    settings.MODE = "public"
    monkeypatch.setattr(quotas, "REQUEST_BYTES", 1000)
    monkeypatch.setitem(quotas.RECORDS, "jobs", 1)
    assert "more than the free service" in upload(Client(), OLD_DOWNLOAD.read_bytes()).text
    monkeypatch.setitem(quotas.RECORDS, "jobs", 2)
    assert "is restored" in upload(Client(), OLD_DOWNLOAD.read_bytes()).text
