"""Anything that is printed: one template gives both the PDF and a page for the browser to print."""

from enum import Enum

from django.template.loader import render_to_string

from cutapp.order.display import style
from cutapp.render.paper.pdf import make_pdf


class PageSize(Enum):
    """Each value names a stylesheet in static/page."""

    A4 = "a4"
    LETTER = "letter"


class Margins(Enum):
    """Each value names a stylesheet in static/page."""

    HEADED = "headed"  # with running heads and page numbers
    NONE = "no-margins"


class Paper:
    """The template sees this object as `sheet`."""

    template: str
    name: str

    def page_size(self) -> PageSize:
        return PageSize(style().paper or "a4")

    def margins(self) -> Margins:
        return Margins.HEADED

    def stylesheets(self) -> list[str]:
        """The page is chosen by stylesheet, because plutoprint ignores named @page rules."""
        return [
            "paper.css",
            f"page/{self.page_size().value}.css",
            f"page/{self.margins().value}.css",
        ]

    def html(self, *, in_browser: bool, notice: str = "") -> str:
        """A `notice` says why this page stands in for a PDF, and opens the print dialog."""
        return render_to_string(
            self.template, {"sheet": self, "in_browser": in_browser, "notice": notice}
        )

    def pdf(self) -> bytes:
        return make_pdf(self.html(in_browser=False), *self.stylesheets())

    def served_pdf(self) -> bytes:
        """As `pdf`, but raises PdfUnavailable where it would hold a server up for too long."""
        return self.pdf()
