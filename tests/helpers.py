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


def saved(workshop, text, *, rack=True, name="", job=None, kerf="0"):
    """Plan a list as the page would, and save its first plan."""
    controls = Controls(rack=rack, kerf=kerf)
    if job:
        controls = replace(controls, jobs=str(job.pk), seen=fingerprint(job.text))
    result = solve(*read_order(workshop, text, controls))
    return save_plan(record_attempt(workshop, text, controls, result), (), name)[0]


def on_rack(workshop):
    return sorted(
        length / CM
        for length in workshop.offcuts.filter(state="rack").values_list("length", flat=True)
    )
