"""The cut sheet, as a PDF or as a page for the browser to print."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.model import SQUARE
from cutapp.render.paper import marks
from cutapp.render.paper.page import PageSize, Paper
from cutapp.render.paper.pdf import PdfUnavailable
from cutapp.render.paper.profile import Profile
from cutapp.render.paper.qr import qr_code
from cutapp.render.selection import Selection
from cutapp.render.totals import Total, totals

PAPERS = ("a4", "letter")
MOST_SERVED = 1000  # bar drawings, or their like; about 20 s of work


class JobName(NamedTuple):
    name: str
    customer: str


@dataclass
class CutSheet(Paper):
    template = "paper/cut_sheet.html"

    chosen: Selection
    name: str
    date: datetime.date
    paper: str | None = None
    saw_address: str = ""
    jobs: Sequence[JobName] = ()

    def __post_init__(self) -> None:
        self.name = self.name or self.chosen.title()
        if self.paper not in PAPERS:
            self.paper = self.chosen.paper()

    @cached_property
    def profiles(self) -> list[Profile]:
        return [Profile(view) for view in self.chosen.groups]

    def page_size(self) -> PageSize:
        return PageSize(self.paper)

    def revision(self) -> str:
        return self.chosen.revision_name()

    def symbols(self) -> list[str]:
        """Only mitres need any."""
        bars = (plan for group, plan in self.chosen.plans if not group.sheets)
        if all(cut.shape == SQUARE for plan in bars for cut, _count in plan.cuts()):
            return []
        return marks.key_to_symbols()

    def totals(self) -> list[Total]:
        figures = totals(self.chosen.plans, self.chosen.result.unit)
        return [figure for figure in figures if figure.shown and figure.name != _("Cost")]

    def qr_code(self) -> str:
        return qr_code(self.saw_address)

    def served_pdf(self) -> bytes:
        drawn = sum(
            1 + len(p.batches) // 4 + len(p.layout.places if p.layout else ()) // 8
            for _g, plan in self.chosen.plans
            for p in plan.patterns
        )
        if drawn > MOST_SERVED:
            raise PdfUnavailable(
                _(
                    "This plan is too large for a quick PDF. "
                    "Print it from the browser, or use “cutapp plan --pdf”."
                )
            )
        return self.pdf()
