"""What the shop chose for a table's columns, kept for the next table with those headings."""

import hashlib
import re
from collections.abc import Sequence

from cutapp.order.text import searchable
from cutapp.workshop.locking import locked
from cutapp.workshop.models import ColumnChoice, Workshop

MOST_KEPT = 100


def _key(headings: Sequence[object]) -> str:
    """Not `fold`, which drops the letters of other alphabets."""
    folded = ("".join(re.findall(r"[^\W_]", searchable(str(cell)))) for cell in headings)
    return hashlib.sha256("|".join(folded).rstrip("|").encode()).hexdigest()


def find(workshop: Workshop, rows: Sequence[Sequence[object]]) -> dict[int, ColumnChoice]:
    """The choices for those of `rows` that were headings before, by the row's index."""
    kept = {choice.headings: choice for choice in workshop.column_choices.all()}
    return {at: kept[key] for at, key in enumerate(map(_key, rows)) if key in kept}


def forget(workshop: Workshop, headings: Sequence[object]) -> None:
    workshop.column_choices.filter(headings=_key(headings)).delete()


def remember(
    workshop: Workshop, headings: Sequence[object], roles: Sequence[str], settled: Sequence[str]
) -> None:
    """Those that went unused the longest make room."""
    if _key(headings) == _key([]):
        return
    with locked(workshop):
        forget(workshop, headings)
        kept = workshop.column_choices
        kept.create(headings=_key(headings), roles=",".join(roles), settled=",".join(settled))
        newest_first = kept.order_by("-created").values_list("pk", flat=True)
        kept.filter(pk__in=list(newest_first[MOST_KEPT:])).delete()
