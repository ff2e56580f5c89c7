"""What is wrong with an input, said with its line."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from cutapp.i18n import gettext as _
from cutapp.order import limits


@dataclass(frozen=True)
class Problem:
    """A cause and its mend. `line` counts from 1; 0 means the input as a whole."""

    line: int
    message: str

    def __str__(self) -> str:
        if not self.line:
            return self.message
        return _("Line %(line)d: %(message)s") % {"line": self.line, "message": self.message}


@dataclass(frozen=True)
class Mend:
    """One reading of a doubted line: what its button says, and the text that then stands in place
    of the line.

    `text` may be several lines. For a doubt about the input as a whole, it goes before the first
    line.
    """

    title: str
    text: str


@dataclass(frozen=True)
class Doubt(Problem):
    """One reading is likely, and was planned.

    Another is possible, so the answer claims no proof.
    """

    mends: tuple[Mend, ...] = ()


@dataclass(frozen=True)
class LeftOut(Doubt):
    """The line has no reading, and the rest was planned without it."""


@dataclass(frozen=True)
class Unchecked(Problem):
    """The order is the likeliest reading of a free list or a table, and nobody has accepted it."""


def unchecked() -> Unchecked:
    return Unchecked(0, _("The reading of this list has not been checked."))


def is_plain(problems: Iterable[Problem]) -> bool:
    return not any(isinstance(problem, Unchecked) for problem in problems)


def doubts_among(problems: Iterable[Problem]) -> tuple[Doubt, ...]:
    return tuple(problem for problem in problems if isinstance(problem, Doubt))


def to_check_among(problems: Collection[Problem]) -> tuple[Problem, ...]:
    """Why the order may not be the one that was meant. While there is any, nothing gets a tick."""
    doubts = doubts_among(problems)
    return doubts if is_plain(problems) else (unchecked(), *doubts)


def without_unchecked(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    return tuple(problem for problem in problems if not isinstance(problem, Unchecked))


class InputError(ValueError):
    """The input cannot be planned. `problems` holds every reason."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))

    @classmethod
    def saying(cls, message: str) -> "InputError":
        return cls([Problem(0, message)])


class Refusal(ValueError):
    """One value cannot be read. The caller knows on which line it stands."""


@dataclass
class Report:
    """Collects problems, so that the user gets them all at once."""

    errors: list[Problem] = field(default_factory=list)
    doubts: list[Problem] = field(default_factory=list)
    remarks: dict[str, Problem] = field(default_factory=dict)

    def warn(self, line: int, message: str) -> None:
        """A remark that cannot change what is cut or bought. It is said once, at its first line."""
        if len(self.remarks) < limits.ERRORS_SHOWN:
            self.remarks.setdefault(message, Problem(line, message))

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return _in_order([*self.doubts, *self.remarks.values()])

    def doubt(self, line: int, message: str, mends: Iterable[Mend] = ()) -> None:
        if self.takes_doubts:
            self.doubts.append(Doubt(line, message, tuple(mends)))

    @property
    def takes_doubts(self) -> bool:
        return len(self.doubts) < limits.ERRORS_SHOWN

    def refuse(self, line: int, message: str) -> None:
        self.errors.append(Problem(line, message))
        if len(self.errors) >= limits.ERRORS_SHOWN:
            last = Problem(0, _("There may be more errors. Mend these first."))
            raise InputError([*_in_order(self.errors), last])

    @contextmanager
    def at(self, line: int) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            self.refuse(line, str(refusal))

    def finish(self) -> tuple[Problem, ...]:
        """Raise if there were errors, or else give the warnings."""
        if self.errors:
            raise InputError(_in_order(self.errors))
        return self.warnings


def _in_order(problems: list[Problem]) -> tuple[Problem, ...]:
    return tuple(sorted(dict.fromkeys(problems), key=lambda problem: problem.line))


def excerpt(text: str) -> str:
    """Enough of the user's text to recognise it in a message."""
    text = text.strip()
    return text if len(text) <= 40 else text[:39] + "…"
