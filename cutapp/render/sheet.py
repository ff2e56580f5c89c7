"""The cut sheet, as a PDF or as a page for the browser to print."""

import datetime
from dataclasses import dataclass

from cutapp.render.paper import Paper
from cutapp.render.qr import qr_code
from cutapp.render.view import Chosen

PAPERS = ("a4", "letter")


@dataclass
class CutSheet(Paper):
    template = "paper/cut_sheet.html"

    chosen: Chosen
    name: str
    date: datetime.date
    paper: str | None = None
    saw_address: str = ""

    def __post_init__(self) -> None:
        self.name = self.name or self.chosen.title()
        if self.paper not in PAPERS:
            self.paper = self.chosen.paper()

    def qr_code(self) -> str:
        return qr_code(self.saw_address)
