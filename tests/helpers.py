import io
from dataclasses import replace
from fractions import Fraction

from pypdf import PdfReader

from cutapp.cutlist.reader import read
from cutapp.order.lengths import CM, MM
from cutapp.solver.options import Options
from cutapp.solver.planning import solve
from cutapp.workshop.controls import Controls
from cutapp.workshop.jobs.editing import fingerprint
from cutapp.workshop.jobs.orders import read_order
from cutapp.workshop.jobs.plans import record_attempt, save_plan
from cutapp.workshop.ledger import ordering
from cutapp.workshop.models import ShopDetails


def mm(value):
    return int(Fraction(str(value)) * MM)


def solved(text, **options):
    return solve(read(text), Options(**options))


def best(text, **options):
    return solved(text, **options).groups[0].plans[0]


def pdf_pages(data):
    return PdfReader(io.BytesIO(data)).pages


def pdf_text(data):
    return " ".join(" ".join(page.extract_text() for page in pdf_pages(data)).split())


def unsaved(workshop, text, *, rack=True, job=None, kerf="0"):
    """Plan a list as the page would."""
    controls = Controls(rack=rack, kerf=kerf)
    if job:
        controls = replace(controls, jobs=str(job.pk), seen=fingerprint(job.text))
    return record_attempt(workshop, text, controls, solve(*read_order(workshop, text, controls)))


def saved(workshop, text, *, name="", **controls):
    """Likewise, and save its first plan."""
    return save_plan(unsaved(workshop, text, **controls), (), name)[0]


def order_all(workshop, *jobs):
    """Mark all that the jobs still need as ordered."""
    shop = ShopDetails.of(workshop)
    wording = ordering.Wording()
    return [
        ordering.mark(draft.supplier, shop, jobs, wording, draft.fingerprint())
        for draft in ordering.drafts(shop, jobs, wording)
    ]


def on_rack(workshop):
    return sorted(
        length / CM
        for length in workshop.offcuts.filter(state="rack").values_list("length", flat=True)
    )
