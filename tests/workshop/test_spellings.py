"""Data that was stored while RAL7016 and RAL 7016 were two colours."""

from collections import Counter
from dataclasses import replace
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from cutapp.cutlist.reader import read
from cutapp.order.lengths import CM
from cutapp.order.model import material_key
from cutapp.solver.planning import solve
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs.plans import record_attempt, save_plan
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw import ticks
from tests.helpers import on_rack

NAME = "0010_names_without_gaps"
TWO_SPELLINGS = ["Ref:A:RAL7016:650\n2*400", "Ref:A:RAL 7016:600\n2*350"]


def migrate():
    apps = MigrationLoader(connection).project_state(("workshop", NAME)).apps
    for operation in import_module(f"cutapp.workshop.migrations.{NAME}").Migration.operations:
        operation.code(apps, SimpleNamespace(connection=connection))


def as_it_was(profile, color):
    keys = {"profile_key": profile.casefold(), "color_key": color.casefold()}
    return {"profile": profile, "color": color} | keys


def test_profiles_that_now_collide_are_all_kept(workshop):
    names = [("A", "RAL7016"), ("A (2)", "RAL7016"), ("A", "ral-7016"), ("A", "RAL 7016")]
    for day, name in enumerate(names, 1):
        row = workshop.profiles.create(unit="cm", bars=f"60{day}", **as_it_was(*name))
        workshop.profiles.filter(pk=row.pk).update(created=f"2024-01-0{day}T00:00Z")
    migrate()
    rows = workshop.profiles.all()
    assert {row.profile: row.bars for row in rows} == {
        "A": "604",
        "A (2)": "602",
        "A (3)": "603",
        "A (4)": "601",
    }
    for row in rows:
        assert (row.profile_key, row.color_key) == material_key(row.profile, row.color)


def test_old_offcuts_and_jobs_are_found(workshop):
    name = ("Tube 1 1/2 x 2.5", "RAL 7016")
    offcut = workshop.offcuts.create(code="A01", length=CM, **as_it_was(*name))
    job = jobs.create(workshop, name="Conceição", text="Ref:A:RAL 7016:650\n2*400 Portão")
    workshop.jobs.update(search="conceicao")
    migrate()
    offcut.refresh_from_db()
    assert (offcut.profile_key, offcut.color_key) == material_key(*name)
    assert list(rack.find(workshop, "ral7016")) == [offcut]
    assert workshop.jobs.get().search == job.search


@pytest.fixture
def plan(workshop):
    """A plan of format 1, with a group for each spelling."""
    groups = [read(text).groups[0] for text in TWO_SPELLINGS]
    groups = [replace(group, rules=replace(group.rules, mitres=False)) for group in groups]
    text = "\n".join(TWO_SPELLINGS)
    job = jobs.create(workshop, name="Silva", text=text)
    result = solve(replace(read(text), groups=tuple(groups)))
    attempt = record_attempt(workshop, text, Controls(jobs=str(job.pk)), result)
    attempt.document["version"] = 1
    for group in attempt.document["groups"]:
        del group["rules"]["mitres"]
    return save_plan(attempt, (), "")[0]


def finish(cutting):
    for bar in cutting.bars.filter(finished=False).order_by("number"):
        ticks.tick(cutting, bar.number, bar.version, None)


def test_a_plan_with_both_spellings_opens_and_is_cut(client, workshop, plan):
    cutting = saw.start(plan)
    for page in ("", "saw/", "sheet.pdf"):
        assert client.get(f"/plans/{plan.pk}/{page}").status_code == 200
    finish(cutting)
    assert plan.jobs.get().status == "done"
    assert on_rack(workshop) == [250] * 4


def test_a_plan_with_both_spellings_survives_a_spoiled_piece(client, plan):
    cutting = saw.start(plan)
    bar = cutting.bars.get(number=1)
    seen = {"cutting": cutting.pk, "bar": bar.number, "version": bar.version}
    client.post(f"/plans/{plan.pk}/saw/tick/", seen | {"do": "spoil:0"})
    cutting.refresh_from_db()
    assert any(cutting.bars.get(number=1).spoiled)
    left = Counter()
    for cut in (cut for bar in cutting.bars.all() for cut in bar.uncut):
        left[cut.length / CM] += cut.count
    assert +left == {400: 2, 350: 2}
    assert client.get(f"/plans/{plan.pk}/sheet.pdf").status_code == 200
    finish(cutting)
    assert plan.jobs.get().status == "done"
