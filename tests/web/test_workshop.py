import pytest

from cutapp.order.lengths import CM
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw import cutting
from tests.helpers import on_rack, pdf_pages, pdf_text, saved

pytestmark = pytest.mark.django_db


def form_of(client, job):
    page = client.get(f"/jobs/{job.pk}/")
    return jobs.editable(job) | {
        f"seen-{field}": value for field, value in page.context["seen"].items()
    }


def test_two_devices_edit_one_job_and_neither_edit_is_lost(client, workshop):
    job = jobs.create(workshop, name="Silva", text="100")
    address, form = f"/jobs/{job.pk}/", form_of(client, job)
    client.post(address, form | {"text": "200"})
    client.post(address, form | {"customer": "Ana"})
    job.refresh_from_db()
    assert (job.text, job.customer) == ("200", "Ana")

    clash = client.post(address, form | {"text": "300"})
    assert (clash.status_code, clash.context["theirs"], clash.context["form"]["text"].value()) == (
        409,
        ["200"],
        "300",
    )
    client.post(address, form | {"text": "200\n300", "seen-text": clash.context["seen"]["text"]})
    job.refresh_from_db()
    assert (job.text, job.customer) == ("200\n300", "Ana")


@pytest.mark.usefixtures("usual_bar")
def test_saving_a_plan_updates_the_jobs_list_unless_someone_else_did(client, workshop):
    job = jobs.create(workshop, name="Silva", text="100")
    controls = {"jobs": job.pk, "seen": jobs.fingerprint("100")}

    def plan_and_save(text):
        address = client.post("/", controls | {"text": text}, follow=True).request["PATH_INFO"]
        page = client.post(f"{address}save/", follow=True)
        job.refresh_from_db()
        return job.text, "Someone else" in page.text

    assert [plan_and_save("200"), plan_and_save("250")] == [("200", False), ("250", False)]
    client.post(f"/jobs/{job.pk}/", form_of(client, job) | {"text": "999"})
    assert plan_and_save("300") == ("999", True)


def test_search_archive_duplicate_and_undo(client, workshop):
    job = jobs.create(workshop, name="Janelas", customer="João Conceição")

    def names(**query):
        return [each.name for each in client.get("/jobs/", query).context["page"]]

    assert (names(q="conceicao JOAO"), names(q="%")) == (["Janelas"], [])
    client.post(f"/jobs/{job.pk}/duplicate/")
    client.post(f"/jobs/{job.pk}/archive/")
    assert (names(), names(status="archived")) == (["Janelas (copy)"], ["Janelas"])
    client.post(f"/jobs/{job.pk}/delete/")
    assert names(status="archived") == []
    client.post(f"/jobs/{job.pk}/restore/")
    assert names(status="archived") == ["Janelas"]


def test_jobs_planned_together_share_a_bar_and_keep_their_names(client, workshop):
    first = jobs.create(
        workshop, name="Silva", text="Sets: 2\nKerf: 3mm\nRef:A:650\n150 45/45 door"
    )
    second = jobs.create(workshop, name="12, Oak St", text="Ref:a:6500\n3000", unit="mm")
    plan = (
        client.get("/jobs/together/", {"job": [first.pk, second.pk]}, follow=True)
        .context["chosen"]
        .plans[0][1]
    )
    assert plan.bars == 1
    assert {(cut.label, count) for cut, count in plan.cuts()} == {
        ("Silva: door", 2),
        ("12, Oak St", 1),
    }


def test_jobs_together_take_the_widest_blade_and_no_ones_surplus(client, workshop):
    first = jobs.create(workshop, name="a", text="Kerf: 1mm\nSurplus: yes\nRef:J:600\n299.8")
    second = jobs.create(workshop, name="b", text="Ref:J:600\n300", controls=Controls(kerf="5"))
    plan = (
        client.get("/jobs/together/", {"job": [first.pk, second.pk]}, follow=True)
        .context["chosen"]
        .plans[0][1]
    )
    assert (plan.bars, plan.extras) == (2, 0)


def test_a_saved_profile_makes_its_name_enough(client, workshop):
    values = {
        "profile": "N12001",
        "color": "white",
        "unit": "cm",
        "bars": "600 @ 31,20",
        "kerf": "4",
        "waste": "0",
    }
    client.post("/profiles/new/", values)
    page = client.post("/", {"text": "Perfil n12001\n2*300"}, follow=True)
    for expected in (
        "Buy 2 bars of 600 cm.",
        "Cost: 62.40.",
        "Blade 4 mm.",
        "saved profiles win",
        "Ref:N12001:white",
    ):
        assert expected in page.text
    assert (
        "Buy 1 bar "
        in client.post("/", {"text": "Perfil N12001\nKerf: 0\n2*300"}, follow=True).text
    )
    assert "saved already" in client.post("/profiles/new/", values).text
    client.post("/profiles/new/", values | {"color": "black"})
    assert "several colours" in client.post("/", {"text": "Perfil N12001\n300"}).text


def test_offcuts_are_typed_in_corrected_and_thrown_away(client, workshop):
    assert "Check the numbers" in client.post("/rack/", {"unit": "cm", "lengths": "2100"}).text
    assert (
        "not a length"
        in client.post("/rack/", {"profile": "A", "unit": "cm", "lengths": "long"}).text
    )
    assert (
        "A03 (145 cm)"
        in client.post(
            "/rack/", {"profile": "A", "unit": "cm", "lengths": "210; 2*145"}, follow=True
        ).text
    )
    address = f"/rack/{workshop.offcuts.get(code='A01').pk}/"
    client.post(address, {"profile": "A", "unit": "m", "length": "2"})
    assert on_rack(workshop) == [145, 145, 200]
    client.post(f"{address}throw/")
    assert on_rack(workshop) == [145, 145]
    client.post(f"{address}restore/")
    assert on_rack(workshop) == [145, 145, 200]


def test_a_plan_whose_offcuts_have_gone_offers_to_plan_again(client, workshop):
    (offcut,) = rack.add(workshop, [("A", "", 210 * CM)])
    plan = saved(workshop, "Ref:A:650\n200")
    rack.set_thrown(offcut, True)
    assert "no longer free on the rack: A01" in client.get(f"/plans/{plan.pk}/saw/").text
    assert "Buy 1 bar" in client.post(f"/plans/{plan.pk}/again/", follow=True).text


def test_the_saw_screen_puts_equal_lengths_and_angles_together(client, workshop):
    plan = saved(workshop, "Ref:A:650\n100 45/45 a\n100 b\n2*100 45/45 c")
    rows = client.post(f"/plans/{plan.pk}/saw/start/", follow=True).context["saw"].rows()
    assert [(row.angles, row.count, row.labels) for row in rows] == [
        ("", 1, ["b"]),
        ("45° / 45°", 3, ["a", "c"]),
    ]


def test_labels_and_the_qr_code(client, workshop):
    plan = saved(workshop, "Ref:A:650\n22*25 45/45 <sill>", job=jobs.create(workshop, name="Silva"))
    cutting.start(plan)
    labels = client.get(f"/plans/{plan.pk}/labels.pdf", {"format": 21}).content
    assert len(pdf_pages(labels)) == 2
    for expected in ("25 cm", "1.22", "45°/45°", "<sill>", "Silva", "100 cm", "A01"):
        assert expected in pdf_text(labels)
    assert (
        client.get(f"/plans/{plan.pk}/sheet/")
        .context["sheet"]
        .saw_address.endswith(f"/plans/{plan.pk}/saw/")
    )


def test_a_purchase_list_sums_jobs_and_names_those_left_out(client, workshop):
    chosen = [
        jobs.create(workshop, name=name, text="Ref:A:650 @ 10\n3*300")
        for name in ("One", "Two", "Three")
    ]
    for job in chosen[:2]:
        saved(workshop, job.text, job=job)
    text = pdf_text(
        client.get("/jobs/purchase/", {"job": [job.pk for job in chosen], "file": "pdf"}).content
    )
    for expected in ("4 × 650 cm", "40.00", "“Three” has no saved plan"):
        assert expected in text


@pytest.mark.parametrize(
    ("path", "queries"), [("/jobs/", 3), ("/rack/", 6), ("/plans/", 4), ("/profiles/", 3)]
)
@pytest.mark.parametrize("size", [1, 50])
def test_list_pages_make_a_fixed_number_of_queries(
    client, workshop, django_assert_num_queries, path, queries, size
):
    plan = saved(workshop, "100")
    rack.add(workshop, [(f"P{n}", "", CM) for n in range(size)])
    for n in range(size):
        plan.pk = None
        plan.id, plan._state.adding = jobs.create(workshop, name=f"Job {n}").pk, True
        plan.save()
        workshop.profiles.create(profile_key=str(n), unit="cm")
    with django_assert_num_queries(queries):
        client.get(path)


def spoil_first_piece(client, plan, bar=1):
    running = cutting.start(plan)
    form = {
        "cutting": running.pk,
        "bar": bar,
        "version": running.bars.get(number=bar).version,
        "do": "spoil:0",
    }
    return client.post(f"/plans/{plan.pk}/saw/tick/", form)


def test_after_a_spoil_the_saw_stays_with_the_profile(client, workshop):
    plan = saved(workshop, "Ref:A:600\n5*250\nRef:B:600\n2*250")
    reply = spoil_first_piece(client, plan)
    assert "labels again. Nothing more has to be bought." in reply.text
    saw, seen = reply.context["saw"], []
    while saw.after:
        before, saw = saw, client.get(f"/plans/{plan.pk}/saw/?bar={saw.after}").context["saw"]
        assert (before.next, saw.before) == (saw.bar.number, before.bar.number)
        seen.append(saw.material)
    assert seen == ["A", "A", "A", "B"]
    assert "Revision 1" in client.get(f"/plans/{plan.pk}/").text


def test_bars_needed_for_spoiled_pieces_are_shown_and_bought(client, workshop):
    job = jobs.create(workshop, name="Silva", text="Ref:B:600\n100\nRef:A:600 @ 10\n2*500")
    plan = saved(workshop, job.text, job=job)
    spoil_first_piece(client, plan, bar=2)
    spoil_first_piece(client, plan, bar=3)
    for address in (
        f"/plans/{plan.pk}/",
        f"/plans/{plan.pk}/saw/",
        f"/jobs/purchase/?job={job.pk}",
    ):
        assert "A: buy 2 × 600 cm on top of the first plan." in (page := client.get(address)).text
    assert [(line.profile, line.count, line.cost()) for line in page.context["sheet"].lines] == [
        ("A", 4, 40),
        ("B", 1, None),
    ]
