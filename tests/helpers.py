import io
from fractions import Fraction

from pypdf import PdfReader

from cutapp.cutlist.lengths import MM
from cutapp.cutlist.reader import read
from cutapp.solver.front import solve
from cutapp.solver.options import Options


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
