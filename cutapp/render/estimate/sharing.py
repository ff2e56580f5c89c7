"""What a plan uses up, shared among its jobs, and among their openings or labels."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from cutapp.cutlist.combining import TITLE_CHARACTERS
from cutapp.frames.openings import Opening
from cutapp.order.names import as_label
from cutapp.render.estimate.costing import Line, Sum


class JobOpenings(NamedTuple):
    name: str
    openings: Sequence[Opening] = ()


class Bearer(NamedTuple):
    """`name` is an opening's, or else a label. Only a plan of several jobs names the `job`."""

    job: str
    name: str


def _plain(text: str) -> str:
    """As it is after being written in a list and read back."""
    return " ".join(as_label(text).replace("@", " ").split())


class _OpeningFinder:
    def __init__(self, openings: Sequence[Opening]) -> None:
        self._by_name = {_plain(opening.name): opening.name for opening in openings}
        self._by_label = {
            _plain(member.piece.label): opening.name
            for opening in openings
            for member in opening.members
        }

    def name_for(self, label: str) -> str:
        """The opening that has this member, or whose name starts the label. Or else the label."""
        if label in self._by_label:
            return self._by_label[label]
        start = label
        while start and start not in self._by_name:
            start = start.rpartition(" ")[0]
        return self._by_name[start] if start else label


class Bearers:
    """Tells from a piece's label who bears its cost."""

    def __init__(self, jobs: Sequence[JobOpenings] = ()) -> None:
        self.is_joint = len(jobs) > 1
        self._finders = {job.name: _OpeningFinder(job.openings) for job in jobs}
        titles = {_plain(job.name[:TITLE_CHARACTERS]): job.name for job in jobs}
        self._titles = sorted(titles.items(), key=lambda entry: -len(entry[0]))

    def of(self, label: str) -> Bearer:
        label = _plain(label)
        if not self.is_joint:
            finder = next(iter(self._finders.values()), None)
            return Bearer("", finder.name_for(label) if finder else label)
        for title, job in self._titles:
            if label == title:
                return Bearer(job, "")
            if label.startswith(f"{title}: "):
                return Bearer(job, self._finders[job].name_for(label.removeprefix(f"{title}: ")))
        # A job that was renamed since is known by the name that it had.
        job, _colon, rest = label.partition(": ")
        return Bearer(job, rest)


def shares(lines: Iterable[Line], bearers: Bearers) -> dict[Bearer | None, Sum]:
    """Each line's cost, in proportion to demand. None bears a material that no piece needs now."""
    parts: dict[Bearer | None, list[Sum]] = defaultdict(list)
    for line in lines:
        cost = line.used.cost
        whole = line.demand.total()
        if not whole and line.used.count:
            parts[None].append(cost)
        for label, amount in line.demand.items():
            parts[bearers.of(label)].append(Sum(cost.known * Fraction(amount, whole), cost.short))
    return {bearer: Sum.of(some) for bearer, some in parts.items()}
