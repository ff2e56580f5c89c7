"""Numbers in cells. The rest of the table tells whether 1.250 is a decimal or thousands."""

import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from cutapp.cutlist.tables.columns import FEET, Cell, table_unit
from cutapp.i18n import gettext as _
from cutapp.order.lengths import INCH, MM, UNITS
from cutapp.order.numbers import NUMBER, read_count, read_number, read_size, rough
from cutapp.order.problems import Refusal, excerpt
from cutapp.order.text import plain_value

_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_SPACED_THOUSANDS = re.compile(r"^[1-9][0-9]{0,2}(?:[ '][0-9]{3})+(?![0-9/\"])")
_NUMBER_AND_WORD = re.compile(rf"({NUMBER}) ?([^\W\d_]*|\")\.?")
_ERROR = re.compile(r"#(?:N/[AD]|[A-ZÚ¡¿_/0]{3,12}[!?])|Err:[0-9]{3}")
_COUNT_WORDS = re.compile(
    r"^x ?| ?(?:x|un\w*|uds?|pcs?|pçs?|pe[cç]as?|pieces?|pzas?|piezas?|ea|off|nos?)\.?$",
    re.IGNORECASE,
)


class Ambiguous(Refusal):
    """A cell can be read in two ways, which puts the whole table in doubt and not just its row."""


def as_text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return str(cell.numerator) if cell.denominator == 1 else f"{float(cell):.8f}".rstrip("0")


def _bare(cell: str) -> str:
    text = plain_value(cell).lstrip("~≈' ")
    if re.fullmatch(r"[0-9](?:[.,][0-9]{1,12})?e[+-]?0{0,2}[0-9]", text, re.IGNORECASE):
        text = f"{Decimal(text.replace(',', '.')):.8f}"
    return _SPACED_THOUSANDS.sub(lambda found: re.sub("[ ']", "", found[0]), text)


def size(cell: Cell, mark: str = "") -> float:
    """Roughly, if it is a length or a quantity, and else 0. With no `mark`, 1.250 is thousands."""
    if not isinstance(cell, str):
        return max(0.0, float(cell))
    if not re.search("[0-9]", cell[:12]) or len(cell) > 30:
        return 0
    text = _COUNT_WORDS.sub("", _bare(cell))
    thousands = _TWO_WAYS.fullmatch(text) and text[-4] != mark
    return rough(re.sub("[.,]", "", text) if thousands else text).value


def thousands_mark(lengths: Iterable[Cell]) -> str:
    """The decimal mark, if 1.474 stands among such lengths as 688 or 1.200 and so is thousands."""
    texts = {_bare(cell) for cell in lengths if isinstance(cell, str)}
    marks = {text[-4] for text in texts if _TWO_WAYS.fullmatch(text)}
    large = sum(size(text) >= 100 for text in texts)
    usual = large > 1 and max(map(size, texts)) <= 15_000
    return ",.".replace(marks.pop(), "") if len(marks) == 1 and usual else ""


def decimal_mark(cells: Iterable[Cell]) -> str:
    """The mark that the cells agree on, or "" if they show none or both."""
    marks = set()
    for cell in cells:
        found = isinstance(cell, str) and _NUMBER_AND_WORD.fullmatch(_bare(cell))
        if found and (signs := re.findall("[.,]", found[1])) and not _TWO_WAYS.fullmatch(found[1]):
            repeated = len(signs) > 1 and len(set(signs)) == 1
            marks.add(",.".replace(signs[0], "") if repeated else signs[-1])
    return marks.pop() if len(marks) == 1 else ""


def _number(text: str, mark: str, *, may_be_thousands: bool) -> Fraction:
    if not (may_be_thousands and _TWO_WAYS.fullmatch(text)) or text[-4] == mark:
        return read_number(text)
    large, small = re.sub("[.,]", "", text), text.rstrip("0").rstrip(".,")
    if mark:
        return Fraction(large)
    message = _(
        "“%(text)s” could mean %(large)s or %(small)s. Say which decimal mark the table uses."
    )
    raise Ambiguous(message % {"text": text, "large": large, "small": small})


def own_unit(cell: Cell) -> str | None:
    """The unit written in the cell itself."""
    if not isinstance(cell, str):
        return None
    found = _NUMBER_AND_WORD.fullmatch(text := _bare(cell))
    if found:
        return table_unit(found[2])
    return "in" if re.search(r"[0-9] ?(?:[/'\"]|ft)", text) else None


def length(cell: Cell, unit: str, mark: str) -> tuple[int, bool]:
    """The length, and whether it had to be rounded to the finest step."""
    if isinstance(cell, str):
        found = _NUMBER_AND_WORD.fullmatch(text := _bare(cell))
        if not found or (found[2] and not table_unit(found[2])):
            if unit == FEET:
                message = _("“%(text)s” is not a length. Write a number, like 180 or 1.8m.")
                raise Refusal(message % {"text": excerpt(text)})
            return read_size(text, unit), False
        cell = _number(found[1], mark, may_be_thousands=unit in ("mm", "cm"))
    if unit == FEET:
        cell = cell * 12
        unit = "in"
    step = INCH // 10_000 if unit == "in" else MM // 1000
    exact = cell * UNITS[unit]
    if unit == "in" and exact % (INCH // 256) == 0:
        step = INCH // 256
    rounded = Fraction(round(exact / step) * step, UNITS[unit])
    return read_size(f"{float(rounded):.9f}", unit), rounded != cell


def count(cell: Cell, mark: str, *, least: int = 1) -> int:
    if isinstance(cell, str) and re.fullmatch(NUMBER, text := _COUNT_WORDS.sub("", _bare(cell))):
        cell = _number(text, mark, may_be_thousands=True)
    return read_count(as_text(cell), least=least)


def is_error(cell: Cell) -> bool:
    """What a spreadsheet shows for a failed formula, in any language: #N/A, #VALOR!, Err:502."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))
