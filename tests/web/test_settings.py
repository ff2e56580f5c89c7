"""One rule for each setting, wherever it is typed and however jobs are combined."""

import pytest

from cutapp.order.lengths import CM, INCH, MM
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs import editing as jobs

pytestmark = pytest.mark.usefixtures("workshop")


def together(client, *chosen):
    return client.get("/jobs/together/", {"job": [job.pk for job in chosen]}, follow=True)


def only_plan(page):
    (planned,) = page.context["chosen"].plans
    return planned


def save_profile(client, **values):
    assert client.post("/profiles/new/", {"profile": "A", "unit": "cm"} | values).status_code == 302


@pytest.mark.parametrize("unit", ["mm", "cm", "m", "in"])
@pytest.mark.parametrize("other", ["mm", "in"])
@pytest.mark.parametrize("kerf", ["1/8", "3", "3,2", "0.125in", "4 mm"])
def test_a_blade_keeps_its_width_when_the_unit_changes(unit, other, kerf):
    controls = Controls(unit, kerf)
    assert controls.in_unit(other).blade == controls.blade > 0


def test_a_blade_of_an_eighth_is_inches_when_jobs_are_planned_together(client, workshop):
    first = jobs.create(
        workshop, name="a", text="Ref:A:240\n120", unit="in", controls=Controls("in")
    )
    second = jobs.create(
        workshop, name="b", text='Ref:A:240"\n119.95"', controls=Controls("cm", "1/8")
    )
    group, plan = only_plan(together(client, first, second))
    assert (group.rules.kerf, plan.bars) == (INCH // 8, 2)


def test_jobs_together_keep_a_saved_profiles_wider_blade(client, workshop):
    save_profile(client, kerf="5")
    first = jobs.create(workshop, name="a", text="Kerf: 1mm\nRef:A:600\n299.8")
    second = jobs.create(workshop, name="b", text="Ref:A:600\n300")
    group, plan = only_plan(together(client, first, second))
    assert (group.rules.kerf, plan.bars) == (5 * MM, 2)


def test_jobs_together_count_an_offcut_that_both_list_once(client, workshop):
    first = jobs.create(workshop, name="a", text="Ref:A:650\nOffcut: 210\n200")
    second = jobs.create(workshop, name="b", text="Ref:A:650\nOffcut: 210, 90\n200")
    group, plan = only_plan(together(client, first, second))
    owned = {stock.length: stock.limit for stock in group.stocks if stock.owned}
    assert (owned, plan.bought) == ({210 * CM: 1, 90 * CM: 1}, 1)


def test_jobs_together_take_the_strictest_rules_and_ask_where_none_is(client, workshop):
    first = jobs.create(workshop, name="a", text="Ref:A:650\nTrim: 10mm/0\nMax sizes: 3\n200")
    second = jobs.create(workshop, name="b", text="Ref:A:650\nTrim: 0/20mm\nWaste: 50\n200")
    rules = only_plan(together(client, first, second))[0].rules
    assert (rules.trim, rules.max_sizes, rules.waste) == ((10 * MM, 20 * MM), 3, 50 * CM)
    third = jobs.create(workshop, name="c", text="Ref:A:650\nWaste: 60\n200")
    assert "gives this setting another value" in together(client, second, third).text


def test_a_job_with_a_doubt_is_not_planned_with_others(client, workshop):
    first = jobs.create(workshop, name="Silva", text="Kerf: 3\nRef:A:650\n200")
    second = jobs.create(workshop, name="b", text="Ref:A:650\n200")
    assert "Silva: Line 1: A blade of 3 cm is very wide" in together(client, first, second).text


def test_the_blade_field_shows_the_blade_in_use(client):
    save_profile(client, kerf="4")

    def shown(text):
        return client.post("/", {"text": text}, follow=True).context["readings"].blade

    assert shown("Ref:A:650\n200") == "4 mm, from the saved profile"
    assert shown("Ref:A:650\nKerf: 2mm\n200") == "2 mm, from the list"
    assert shown("Ref:A:650\n200\nRef:B:650\n200") == ""


def test_an_unnamed_sheet_job_is_titled_sheets(client):
    page = client.post("/", {"text": "Sheet: 250x125\n2*60x40"}, follow=True)
    assert [view.title for view in page.context["chosen"].groups] == ["Sheets"]
