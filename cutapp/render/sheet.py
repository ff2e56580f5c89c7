"""The cut sheet, as a PDF or as a page for the browser to print."""

import datetime
from dataclasses import dataclass

from django.template.loader import render_to_string

from cutapp.render.pdf import make_pdf
from cutapp.render.view import Chosen

PAPERS = ("a4", "letter")


@dataclass
class CutSheet:
    chosen: Chosen
    name: str
    date: datetime.date
    paper: str | None = None

    def __post_init__(self) -> None:
        self.name = self.name or self.chosen.title()
        if self.paper not in PAPERS:
            self.paper = self.chosen.paper()

    def html(self, *, in_browser: bool, notice: str = "") -> str:
        return render_to_string("paper/cut_sheet.html", {"sheet": self, "in_browser": in_browser, "notice": notice})

    def pdf(self) -> bytes:
        return make_pdf(self.html(in_browser=False), "paper.css")
