"""One pattern, in the shape that the templates read. Bars and sheets answer the same questions."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from django.utils.safestring import SafeString

from cutapp.i18n import gettext as _
from cutapp.order.model import SQUARE, Angles, Group
from cutapp.render import numbering, words
from cutapp.render.drawings import bar, sheet
from cutapp.render.letters import Letters
from cutapp.render.numbering import Numbers
from cutapp.solver.plan import Batch, Cut, Pattern


class BatchView(NamedTuple):
    bars: str
    pieces: list[tuple[int, str, str]]  # count, length, note


@dataclass
class PatternView(ABC):
    group: Group
    pattern: Pattern
    longest: int
    codes: tuple[str, ...] = ()
    numbers: Numbers = ()
    letters: Letters | None = None
    is_cut: bool = False

    @abstractmethod
    def draw(self, frame: bar.Frame) -> str: ...

    @abstractmethod
    def letter(self, cut: Cut) -> str: ...

    def drawing_says_all(self) -> bool:
        return False

    def steps(self) -> list[str]:
        """The sawing in words."""
        return []

    def name(self) -> str:
        """Which bars these are."""
        name = numbering.named(self.group, self.numbers) if self.numbers else ""
        return _("%(bars)s, already cut") % {"bars": name} if self.is_cut else name

    def loads(self) -> str:
        return numbering.loads(self.pattern.count, self.group.rules)

    def numbered_batches(self) -> list[tuple[Batch, Numbers]]:
        return list(numbering.share_out(self.numbers, self.pattern.batches))

    def cut_alike(self) -> list[list[tuple[Batch, Numbers]]]:
        """The batches, by their angles. Only in a plan of format 1 can these differ."""
        batches = self.numbered_batches()
        if self.group.rules.mitres:
            return [batches]
        alike: dict[tuple[Angles, ...], list[tuple[Batch, Numbers]]] = {}
        for batch, numbers in batches:
            shapes = tuple(cut.shape for cut in batch.cuts for _piece in range(cut.count))
            alike.setdefault(shapes, []).append((batch, numbers))
        return list(alike.values())

    def differs_in_angles(self) -> bool:
        return len(self.cut_alike()) > 1

    def narrow(self) -> SafeString:
        return SafeString(self.draw(bar.NARROW))

    def wide(self) -> SafeString:
        return SafeString(self.draw(bar.WIDE))

    def paper(self) -> SafeString:
        return SafeString(self.draw(bar.PAPER))

    def stock(self) -> str:
        return words.stock(self.group, self.pattern, self.codes)

    def kind(self) -> str:
        return words.leftover_kind(self.group, self.pattern)

    def leftover(self) -> str:
        return words.leftover(self.group, self.pattern)

    def used(self) -> str:
        whole = self.pattern.stock.size.amount
        # Nested pieces overlap, so their lengths may add up to more than they take.
        used = min(self.pattern.used, whole - self.pattern.leftover)
        percent = words.percent(used, whole)
        return _("%(percent)s used") % {"percent": percent}

    def batches(self) -> Iterator[BatchView]:
        """Which piece is which."""
        if self.drawing_says_all():
            return
        several = len(self.pattern.batches) > 1
        for batch, numbers in self.numbered_batches():
            pieces = [(cut.count, self._size(cut), words.note(cut)) for cut in _joined(batch.cuts)]
            name = numbering.named(self.group, numbers) if several and numbers else ""
            yield BatchView(name, pieces)

    def _size(self, cut: Cut) -> str:
        size = words.cut_size(cut, self.group.unit)
        letter = self.letter(cut)
        return f"{size} ({letter})" if letter else size

    def ticks(self) -> tuple[range, int]:
        """The tick boxes, and how many loads each stands for."""
        loads = self.pattern.loads(self.group.rules)
        each = 10 ** max(0, len(str((loads - 1) // 3)) - 2)
        return range(-(-loads // each)), each


def _joined(cuts: tuple[Cut, ...]) -> Iterator[Cut]:
    """Neighbours that differ only in how they lie, as one."""
    for cut, run in groupby(cuts, lambda cut: replace(cut, count=1, lies=SQUARE)):
        yield replace(cut, count=sum(each.count for each in run))


class BarView(PatternView):
    def draw(self, frame: bar.Frame) -> str:
        letters = None if self.differs_in_angles() else self.letters
        return bar.draw_bar(self.group, self.pattern, self.longest, frame, letters)

    def letter(self, cut: Cut) -> str:
        return self.letters.of(cut) if self.letters else ""

    def drawing_says_all(self) -> bool:
        if len(self.pattern.batches) > 1:
            return False
        return bar.shows_notes(self.group, self.pattern, self.longest, self.letters)


class SheetView(PatternView):
    def draw(self, frame: bar.Frame) -> str:
        return sheet.draw_panel(self.group, self.pattern, self.longest, frame, self._letters())

    def letter(self, cut: Cut) -> str:
        return self._letters().of(cut)

    def steps(self) -> list[str]:
        return list(sheet.steps(self.group, self.pattern, self._letters()))

    def _letters(self) -> Letters:
        if self.letters is None:
            self.letters = Letters(self.group, self.pattern.batches[0].cuts)
        return self.letters


def view_of(
    group: Group,
    pattern: Pattern,
    longest: int,
    codes: tuple[str, ...] = (),
    *,
    numbers: Numbers = (),
    letters: Letters | None = None,
) -> PatternView:
    view = SheetView if group.sheets else BarView
    return view(group, pattern, longest, codes, numbers, letters)
