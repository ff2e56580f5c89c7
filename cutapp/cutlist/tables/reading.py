"""How a table is to be read, and what came of it."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.model import DEFAULT_UNIT, Fitting, Piece
from cutapp.order.prices import Rate, Weight
from cutapp.order.problems import Doubt, Problem, excerpt

MOST_SAID = 20
MOST_LISTED = 8


@dataclass
class Layout:
    """How to read a table. `header` is the index of its heading row, or -1.

    `unit` serves cells that have no other. `mark` is the decimal mark, or "" to go by the cells.
    `mended` holds the user's corrections, by row number and role, and `answers` their answers, by
    question.
    """

    header: int
    roles: list[str]
    unit: str | None = None
    mark: str = ""
    mended: Mapping[tuple[int, str], str] = field(default_factory=dict)
    answers: Mapping[str, str] = field(default_factory=dict)
    # The shop's unit, which serves only where the lengths could be in it.
    usual_unit: str | None = None


class Entry(NamedTuple):
    row: int
    piece: Piece
    unit: str
    texts: dict[str, str]  # the row's cells, by role
    weight: Weight | None = None
    rate: Rate | None = None


class Skipped(NamedTuple):
    """A row left out. If it may well be a piece, `fault` is the role of the cell to mend."""

    row: int
    reason: str
    shown: str
    fault: str = ""


class BoughtIn(NamedTuple):
    """What is bought as it is, and not cut. `unit` is the table's own word, if it has one."""

    row: int
    name: str
    quantity: int
    unit: str

    def __str__(self) -> str:
        amount = f"{self.quantity} {self.unit}" if self.unit else f"{self.quantity} ×"
        return f"{amount} {excerpt(self.name)}"


class Answer(NamedTuple):
    title: str
    value: str


class Question(NamedTuple):
    """A doubt about the table. The first of its `answers` is how it was read."""

    key: str
    message: str
    answers: tuple[Answer, ...]


def column_key(column: int) -> str:
    return f"column-{column}"


@dataclass
class Reading:
    """`refusals` are reasons not to trust any of it. `notes` has each remark with the rows that it
    touches. `fittings` has what is `bought_in` as the list takes it, by row.
    """

    entries: list[Entry] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    bought_in: list[BoughtIn] = field(default_factory=list)
    fittings: dict[int, Fitting] = field(default_factory=dict)
    notes: dict[str, list[int]] = field(default_factory=dict)
    asked: list[Question] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    # Whether any length has no unit from the table itself.
    unit_is_open: bool = False

    @property
    def unit(self) -> str:
        units = Counter(entry.unit for entry in self.entries)
        return max(units, key=units.__getitem__, default=DEFAULT_UNIT)

    def note(self, message: str, *rows: int) -> None:
        self.notes.setdefault(message, []).extend(rows)

    def ask(self, key: str, message: str, **titles: str) -> None:
        """`titles` has each answer's, by its value."""
        answers = tuple(Answer(title, value) for value, title in titles.items())
        self.asked.append(Question(key, message, answers))

    @property
    def remarks(self) -> list[str]:
        return [at_rows(rows, message) for message, rows in list(self.notes.items())[:MOST_SAID]]

    @property
    def questions(self) -> list[Question]:
        faulty = _grouped(row for row in self.skipped if row.fault)
        answers = (Answer(_("Leave out"), "out"),)
        return self.asked + [
            Question(f"rows-{rows[0].fault}", _left_out(rows), answers) for rows in faulty
        ]

    def problems(self) -> list[Problem]:
        """All that there is to say, the doubts first."""
        plain = _grouped(row for row in self.skipped if not row.fault)
        remarks = [*self.remarks, *map(_left_out, plain)]
        if self.bought_in:
            items = _listed(list(map(str, self.bought_in)))
            message = _("Bought in, not cut: %(items)s.") % {"items": items}
            remarks.append(at_rows([item.row for item in self.bought_in], message))
        return [
            *(Doubt(0, question.message) for question in self.questions),
            *(Problem(0, text) for text in remarks),
        ]


def _grouped(skipped: Iterable[Skipped]) -> list[list[Skipped]]:
    groups: dict[str, list[Skipped]] = {}
    for row in sorted(skipped):
        groups.setdefault(row.fault or row.reason, []).append(row)
    return list(groups.values())


def _left_out(rows: list[Skipped]) -> str:
    message = _("Left out (%(cells)s). %(reason)s")
    if len(rows) > 1:
        message = _("Left out, like the first of them (%(cells)s). %(reason)s")
    message %= {"cells": rows[0].shown, "reason": rows[0].reason}
    return at_rows([row.row for row in rows], message)


def _listed(items: Sequence[str]) -> str:
    return ", ".join(items[:MOST_LISTED]) + "…" * (len(items) > MOST_LISTED)


def at_row(row: int, message: str) -> str:
    return _("Row %(row)d: %(message)s") % {"row": row, "message": message}


def at_rows(rows: Sequence[int], message: str) -> str:
    if len(rows) < 2:
        return at_row(rows[0], message) if rows else message
    runs: list[list[int]] = []
    for row in rows:
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    listed = _listed([str(first) if first == last else f"{first}–{last}" for first, last in runs])
    values = {"rows": listed, "count": len(rows), "message": message}
    return _("Rows %(rows)s (%(count)d in all): %(message)s") % values
