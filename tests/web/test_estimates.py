"""The estimate's pages and files."""

import io
import zipfile
from fractions import Fraction
from uuid import uuid4

import pytest

from cutapp.frames.openings import Opening
from cutapp.frames.recipes import RecipeText
from cutapp.order.lengths import CM
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.jobs import together
from cutapp.workshop.saw import cutting, mishaps
from cutapp.workshop.survey import openings
from tests.helpers import pdf_text, saved
from tests.render.test_estimate import GATE, costs

pytestmark = pytest.mark.django_db


def shares_of(client, address):
    return client.get(address, follow=True).context["sheet"].estimate.shares


def job_with_frames(workshop, name, **widths):
    job = jobs.create(workshop, name=name, text="Ref:F:600 @ 60")
    recipe = RecipeText("Frame", "F; 1; W; 90/90; head\nF; 1; H; 90/90; jamb")
    for opening, width in widths.items():
        openings.put(job, uuid4(), Opening(opening, recipe, width * CM, 100 * CM, "cm"))
    return job


def test_a_shop_with_no_price_sees_none_of_it(client, workshop):
    job = jobs.create(workshop, name="Plain", text="Ref:A:600\n100\nRef:B:600\n100")
    plan = saved(workshop, job.text, job=job)
    for address in (f"/plans/{plan.pk}/", f"/jobs/{job.pk}/"):
        page = client.get(address).text
        assert not [word for word in ("estimate", "Cost:", "Total cost", "Weight") if word in page]
    assert "has no prices or weights" in client.get(f"/plans/{plan.pk}/estimate/").text


def test_the_answer_has_the_currency_and_the_cut_sheet_no_price(client, workshop):
    workshop.details.create(currency="$")
    job = jobs.create(workshop, name="Gate", text=GATE)
    plan = saved(workshop, job.text, job=job)
    page = client.get(f"/plans/{plan.pk}/").text
    for expected in ("Cost: $36.00.", "Total cost: $41.00.", "Total weight: 30", "/estimate/"):
        assert expected in page
    assert f"/jobs/{job.pk}/estimate/" in client.get(f"/jobs/{job.pk}/").text
    sheet = client.get(f"/plans/{plan.pk}/sheet/").text
    assert not [price for price in ("$", "36.00", "41.00") if price in sheet]


def test_the_markup_starts_as_the_shops_and_reaches_the_files(client, workshop):
    workshop.details.create(currency="$", markup="25")
    address = f"/plans/{saved(workshop, GATE).pk}/estimate"
    assert "$32.50" in client.get(f"{address}/").text
    assert "markup</th>" not in client.get(f"{address}/", {"markup": ""}).text
    assert "With 50% markup $39.00" in pdf_text(client.get(f"{address}.pdf?markup=50").content)
    assert "Used up,Total,,,,17.5,26,28.6," in client.get(f"{address}.csv?markup=10%25").text
    refused = client.get(f"{address}.pdf?markup=lots")
    assert refused.status_code == 422
    assert "“lots” is no markup" in refused.text
    assert client.get(f"{address}.doc").status_code == 404


def test_a_plan_keeps_the_prices_that_it_was_made_with(client, workshop):
    client.post("/profiles/new/", {"profile": "A", "unit": "cm", "price": "10/m"})
    plan = saved(workshop, "Ref:A:600\n600")
    assert workshop.profiles.update(price="20/m") == 1
    page = client.get(f"/plans/{plan.pk}/estimate/").text
    assert "60.00" in page
    assert "120.00" not in page


def test_a_job_is_shared_among_its_openings(client, workshop):
    job = job_with_frames(workshop, "Silva", Hall=100, Kitchen=300)
    address = f"/jobs/{job.pk}/estimate/"
    assert "save the plan first" in client.get(address, follow=True).text
    saved(workshop, job.text, job=job)
    assert costs(shares_of(client, address)) == {"Hall": 20, "Kitchen": 40}
    openings.remove(job, next(iter(openings.by_key(job))))
    assert "The job has changed" in client.get(address, follow=True).text


def test_jobs_that_share_a_plan_each_have_their_share(client, workshop):
    both = [
        job_with_frames(workshop, "12, Oak St #4", Hall=50, Bath=100),
        job_with_frames(workshop, "Costa", Hall=150),
    ]
    plan = saved(workshop, together.joint_list(both, Controls(kerf="0"))[0])
    plan.jobs.set(both)
    oak, costa = shares_of(client, f"/plans/{plan.pk}/estimate/")
    assert costs([oak, costa]) == {"12, Oak St #4": 35, "Costa": 25}
    assert costs(oak.parts) == {"Bath": 20, "Hall": 15}


def test_a_spoiled_piece_is_paid_for_but_is_no_part_of_the_order(client, workshop):
    plan = saved(workshop, "Ref:A:600 @ 60\n400 door\n200 gate")
    at_saw = cutting.start(plan)
    bar = at_saw.bars.get()
    assert mishaps.spoil(at_saw, bar.number, bar.version, 0, ticked=False)
    estimate = client.get(f"/plans/{plan.pk}/estimate/").context["sheet"].estimate
    (steel,) = estimate.costing.lines
    assert (steel.bought.cost.known, steel.used.cost.known) == (120, 100)
    assert costs(estimate.shares) == {"door": Fraction("66.67"), "gate": Fraction("33.33")}


def test_users_text_stays_text(client, workshop):
    workshop.details.create(currency="<i>", name="<script>shop")
    plan = saved(
        workshop, 'Ref:=1+<b>:600 @ 30\n100 door\nBuy: Lock: 1 "=<u>"', name="<script>plan"
    )
    address = f"/plans/{plan.pk}/estimate"
    page = client.get(f"{address}/", {"markup": '"><script>x'}).text
    assert not [tag for tag in ("<i>", "+<b>", "<u>", "<script>") if tag in page]
    assert "=<u>" in pdf_text(client.get(f"{address}.pdf").content)
    assert ",'=1+<b>," in client.get(f"{address}.csv").text
    with zipfile.ZipFile(io.BytesIO(client.get(f"{address}.xlsx").content)) as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml")
