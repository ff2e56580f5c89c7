import csv
import io
import uuid
import zipfile

import pytest

from cutapp.urls import urlpatterns
from cutapp.web.survey_forms import recipe_choice
from cutapp.workshop.background import runner
from cutapp.workshop.storage import export
from cutapp.workshop.survey.recipes import own
from tests.helpers import order_all, pdf_text
from tests.web.test_access import device_of, every_route

pytestmark = pytest.mark.django_db(transaction=True)
NASTY = "=7+7<u>'\"&{{7|add 42}}%(x)s{%x%}"


def test_markup_templates_and_formulas_stay_text_on_every_route(workshop, settings):
    settings.MODE, client = "lan", device_of(workshop)
    text = f"Ref:{NASTY}:{NASTY}:650\n600 {NASTY}\nRef:S:200x100\n190x90 {NASTY}"
    names = dict.fromkeys(("name", "customer", "notes", "profile", "color"), NASTY) | {"unit": "cm"}
    client.post("/profiles/new/", names)
    client.post("/rack/", names | {"lengths": "100"})
    client.post("/recipes/new/", names | {"text": f"{NASTY}; 1; W; ; {NASTY}"})
    client.post("/devices/new/", names | {"kind": "token"})
    client.post("/survey/send/", names | {"key": uuid.uuid4(), "revision": 1, "text": text})
    result = client.post("/jobs/new/", names | {"text": text, "plan": ""}, follow=True).request[
        "PATH_INFO"
    ]
    client.post(f"{result}save/", names)
    client.post(f"{result}sweep/", {"kind": "sets", "question": "1:2"})
    runner.run(workshop.tasks.get().pk)
    plan = workshop.plans.get()
    client.post(f"/plans/{plan.pk}/saw/start/")
    opening = {"recipe": recipe_choice(own(workshop)[0]), "width": 80, "height": 90, "note": NASTY}
    client.post(f"/jobs/{plan.jobs.get().pk}/openings/new/", names | opening)
    records = {
        "openings": workshop.openings.get(),
        "results": workshop.attempts.get(),
        "plans": plan,
        "orders": order_all(workshop, plan.jobs.get())[0],
        "jobs": plan.jobs.get(),
        "rack": workshop.offcuts.get(),
        "profiles": workshop.profiles.get(),
        "recipes": workshop.recipes.get(),
        "tasks": workshop.tasks.get(),
        "devices": workshop.keys.get(kind="token"),
        "backup": workshop.copies.create(archive=export.archive(workshop)),
    }
    addresses = [address for _, address, _ in every_route(records)]
    assert len(addresses) == len(urlpatterns)
    replies = [
        client.get(each, follow=True)
        for address in addresses
        for each in {address, address.replace(".csv", ".xlsx")}
    ]
    replies += [client.get(path, {"q": NASTY, "profile": NASTY}) for path in ("/jobs/", "/rack/")]
    replies += [
        client.post("/", {"text": typed, "kerf": NASTY})
        for typed in (NASTY, f"Length\t{NASTY}\n{NASTY}\t1")
    ]

    seen = set()
    for reply in replies:
        kind = reply["Content-Type"].split(";")[0]
        assert not set('<>"{%') & set(
            reply.get("Content-Disposition", "").partition("filename=")[2].strip('"')
        )
        if kind == "text/html":
            assert "<u>" not in reply.text
            found = "&lt;u&gt;" in reply.text and "{{7|add 42}}%(x)s{%x%}" in reply.text
        elif kind == "application/pdf":
            found = NASTY in pdf_text(reply.content)
        elif kind == "text/csv":
            cells = [
                cell
                for row in csv.reader(io.StringIO(reply.content.decode("utf-8-sig")))
                for cell in row
            ]
            assert not any(cell.startswith("=") for cell in cells)
            found = f"'{NASTY}" in cells
        elif kind.endswith("sheet"):
            with zipfile.ZipFile(io.BytesIO(reply.content)) as book:
                assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")
                found = b"=7+7&lt;u&gt;" in book.read("xl/sharedStrings.xml")
        else:
            continue
        seen |= {kind} if found else set()
    assert len(seen) == 4
