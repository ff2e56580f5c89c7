"""The cut sheet, as a PDF or as a page for the browser to print."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.model import Group
from cutapp.render.paper.page import PageSize, Paper
from cutapp.render.paper.pdf import PdfUnavailable
from cutapp.render.paper.profile import Profile
from cutapp.render.paper.qr import qr_code
from cutapp.render.sawing import is_spelt_out
from cutapp.render.selection import Selection
from cutapp.render.totals import Total, totals
from cutapp.solver.plan import Pattern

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
    marks: bool = False

    def __post_init__(self) -> None:
        self.name = self.name or self.chosen.title()
        if self.paper not in PAPERS:
            self.paper = self.chosen.paper()

    @cached_property
    def profiles(self) -> list[Profile]:
        return [Profile(view, self.marks) for view in self.chosen.groups]

    def page_size(self) -> PageSize:
        return PageSize(self.paper)

    def revision(self) -> str:
        return self.chosen.revision_name()

    def how_to_measure(self) -> list[str]:
        groups = [group for group, _plan in self.chosen.plans]
        said = []
        if not all(group.sheets for group in groups):
            said.append(
                _(
                    "Under each bar are the pieces to cut from it, in order. "
                    "Measure each from the fresh end, tip to tip."
                )
            )
            if self.marks:
                said.append(
                    _(
                        "Marks are measured from the start of the bar as it is drawn, "
                        "along the fence unless they say otherwise. Make them before you cut."
                    )
                )
        if any(group.sheets for group in groups):
            said.append(_("On a sheet, measure from the edge."))
        return [*said, _("Keep the blade outside the piece.")]

    def totals(self) -> list[Total]:
        figures = totals(self.chosen.plans, self.chosen.result.unit)
        return [figure for figure in figures if figure.shown and figure.name != _("Cost")]

    def qr_code(self) -> str:
        return qr_code(self.saw_address)

    def served_pdf(self) -> bytes:
        drawn = sum(
            self._work(group, pattern)
            for group, plan in self.chosen.plans
            for pattern in plan.patterns
        )
        if drawn > MOST_SERVED:
            raise PdfUnavailable(
                _(
                    "This plan is too large for a quick PDF. "
                    "Print it from the browser, or use “cutapp plan --pdf”."
                )
            )
        return self.pdf()

    def _work(self, group: Group, pattern: Pattern) -> int:
        """In bar drawings."""
        work = 1 + len(pattern.batches) // 4
        if pattern.layout:
            return work + len(pattern.layout.places) // 8
        layout = pattern.bar_layout(group.rules)
        if is_spelt_out(layout):
            work += len(layout.runs) // 2
        if self.marks:
            work += sum(run.cut.count for run in layout.runs) // 100
        return work
