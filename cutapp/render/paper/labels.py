"""Sticky labels on A4 or Letter sheets. The sizes of each format are in static/paper.css."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from cutapp.order.display import style
from cutapp.render.paper.page import Margins, PageSize, Paper

MOST_LABELS = 3000


class Format(NamedTuple):
    paper: PageSize
    # A label's size, and the common product code.
    size: str

    def __str__(self) -> str:
        return f"{self.size}, {self.paper.value.title()}"


# By the number of labels on a sheet, which is also how an address names a format.
FORMATS = {
    21: Format(PageSize.A4, "63.5 × 38.1 mm (L7160)"),
    24: Format(PageSize.A4, "70 × 37 mm (3474)"),
    14: Format(PageSize.A4, "99.1 × 38.1 mm (L7163)"),
    65: Format(PageSize.A4, "38.1 × 21.2 mm (L7651)"),
    30: Format(PageSize.LETTER, "2 5/8 × 1 in (5160)"),
    10: Format(PageSize.LETTER, "4 × 2 in (5163)"),
}


def offered_formats() -> dict[int, Format]:
    """Those for the shop's paper come first."""
    usual = PageSize(style().paper or "a4")
    return dict(sorted(FORMATS.items(), key=lambda entry: entry[1].paper is not usual))


class Label(NamedTuple):
    code: str
    size: str
    angles: str
    label: str
    job: str
    material: str
    offcut: bool = False

    @property
    def long(self) -> bool:
        return len(self.size) > 12


@dataclass
class LabelSheets(Paper):
    """`skip` leaves the first places empty, for a sheet that is partly used."""

    template = "paper/labels.html"

    name: str
    labels: Sequence[Label]
    per_sheet: int = 21
    skip: int = 0

    def page_size(self) -> PageSize:
        return FORMATS[self.per_sheet].paper

    def margins(self) -> Margins:
        return Margins.NONE

    def pages(self) -> list[list[Label | None]]:
        places = [*[None] * self.skip, *self.labels]
        return [places[at : at + self.per_sheet] for at in range(0, len(places), self.per_sheet)]
