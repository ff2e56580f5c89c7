"""Prints the tables of the PDF on standard input as JSON. `limited` runs it."""

import io
import sys
from typing import Any, TypedDict

from cutapp.cutlist.tables.limited import Failed, Fault, serve
from cutapp.cutlist.tables.pdf import aligned, ruled
from cutapp.cutlist.tables.pdf.page import UNKNOWN, Grid, View, has_number, lines_of, text_of, views

MOST_PAGES = 50


class Part(TypedDict):
    """A table on one page. `caption` is the line over it."""

    page: int
    caption: str
    heading: list[str]
    rows: list[list[str]]


class Found(TypedDict):
    """`pictures` are the pages with something on them, but no text."""

    parts: list[Part]
    text: str
    pictures: list[int]


def _merit(grid: Grid) -> tuple[int, int, bool]:
    return sum(map(has_number, grid.rows)), sum(map(bool, grid.heading)), not grid.upwards


def _take(view: View, candidates: list[Grid]) -> list[Grid]:
    """The best that share no word. Their words leave the view."""
    taken = []
    free = set(view.words)
    for grid in sorted(candidates, key=_merit, reverse=True):
        if any(map(has_number, grid.rows)) and grid.words <= free:
            free -= grid.words
            taken.append(grid)
    view.words = [word for word in view.words if word in free]
    return taken


def _grids(view: View, before: Grid | None) -> list[Grid]:
    ruled.close_sides(view)
    found: list[Grid] = []
    for finder in (ruled, aligned):
        found += _take(view, list(finder.grids(view)))
        if before and not before.upwards and before.ruled == (finder is ruled):
            found += _take(view, [rest] if (rest := finder.continued(view, before)) else [])
    return sorted(found, key=lambda grid: (round(grid.top), grid.columns[0]))


def _caption(view: View, grid: Grid) -> str:
    over = [
        word
        for word in view.words
        if 0 < grid.top - word.y < 4 * word.size
        and grid.columns[0][0] - 4 * word.size < word.x < grid.columns[-1][1]
    ]
    return text_of(lines_of(over)[-1]) if over else ""


def _read(pages: list[Any]) -> Found:
    found = Found(parts=[], text="", pictures=[])
    before = None
    for number, page in enumerate(pages, 1):
        text = ""
        grids: list[Grid] = []
        for view in views(page):
            text += " ".join(word.text for word in view.words) + " "
            for grid in _grids(view, before):
                grids.append(grid)
                caption = _caption(view, grid)
                found["parts"].append(
                    Part(page=number, caption=caption, heading=grid.heading, rows=grid.rows)
                )
        before = next((grid for grid in grids[::-1] if len(grid.rows) > 1), None)
        if sum(map(str.isalnum, text)) > text.count(UNKNOWN):
            found["text"] += text
        elif page.objects:
            found["pictures"].append(number)
        page.close()
    return found


def _open(data: bytes) -> Found:
    import pdfplumber
    from pdfminer.pdfdocument import PDFEncryptionError
    from pdfplumber.utils.exceptions import PdfminerException

    try:
        pages = pdfplumber.open(io.BytesIO(data), unicode_norm="NFC").pages
        if not 0 < len(pages) <= MOST_PAGES:
            raise Failed(Fault.TOO_BIG if pages else Fault.UNREADABLE)
        return _read(pages)
    except PdfminerException as wrapper:
        if isinstance(wrapper.args[0], PDFEncryptionError):
            raise Failed(Fault.LOCKED) from None
        raise wrapper.args[0] from None


if __name__ == "__main__":
    sys.exit(serve(_open))
