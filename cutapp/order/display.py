"""How lengths and paper are shown to whoever is being answered.

Like the language, this is set around a request or a task. Text for a list never depends on it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache


@dataclass(frozen=True)
class Style:
    """The default is the command line's and the API's: exact figures, each in its job's unit."""

    stock_in_feet: bool = False
    pieces_in_feet: bool = False
    # Whether marks and leftovers are rounded to what a tape shows.
    taped: bool = False
    # "a4" or "letter". If empty, the job's unit decides.
    paper: str = ""
    # What the saw reads for a square cut: 0 or 90.
    square: int = 90


_find_style: ContextVar[Callable[[], Style]] = ContextVar("style", default=Style)


@contextmanager
def showing(find_style: Callable[[], Style]) -> Iterator[None]:
    """`find_style` is called once at most, so that a reply without lengths looks nothing up."""
    token = _find_style.set(cache(find_style))
    try:
        yield
    finally:
        _find_style.reset(token)


def style() -> Style:
    return _find_style.get()()
