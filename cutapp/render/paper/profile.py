"""One profile's part of the cut sheet. It goes to the saw, so it names no price."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from cutapp.i18n import gettext as _
from cutapp.order.model import Size
from cutapp.render import words
from cutapp.render.paper.rows import BOX, Rows, rows_under
from cutapp.render.patterns import PatternView
from cutapp.render.sawing import first_trim, readings
from cutapp.render.selection import GroupView
from cutapp.solver.plan import Cut


class Setup(NamedTuple):
    """A pattern, with a box to tick for each load, or for each `box_stands_for` loads."""

    pattern: PatternView
    boxes: str
    box_stands_for: int
    tables: list[Rows]


@dataclass
class Profile:
    view: GroupView
    with_marks: bool = False

    def purchase(self) -> str:
        if bought := self._bought():
            return _("Buy %(bars)s.") % {"bars": " + ".join(bought)}
        return _("Buy nothing.")

    def proof(self) -> str:
        """How far off a priced plan can be is a sum of money."""
        if self.view.group.priced and not self.view.plan.proven:
            return ""
        return self.view.proof

    def fetch(self) -> list[str]:
        group = self.view.group
        plan = self.view.plan
        coded = []
        uncoded: Counter[str] = Counter()
        for pattern, codes in zip(plan.patterns, plan.codes(), strict=True):
            if pattern.stock.owned:
                size = words.offcut_size(group, pattern.stock.size)
                offcut = _("offcut %(codes)s, %(length)s")
                coded += [offcut % {"codes": code, "length": size} for code in codes]
                yours = _("your offcut of %(length)s") % {"length": size}
                uncoded[yours] += pattern.count - len(codes)
        counted = [f"{count} × {offcut}" for offcut, count in uncoded.items() if count]
        return [*self._bought(), *sorted(coded), *counted]

    def _bought(self) -> list[str]:
        group = self.view.group
        sizes: Counter[Size] = Counter()
        for stock, count in self.view.plan.stock_used.items():
            if not stock.owned:
                sizes[stock.size] += count
        return [
            _("%(bars)s of %(length)s")
            % {"bars": words.counted(group, count), "length": words.stock_size(group, size)}
            for size, count in sorted(sizes.items(), reverse=True)
        ]

    def trim(self) -> str:
        return first_trim(self.view.group)

    def running_head(self) -> str:
        return f"{self.view.title} · {self.view.rules}"

    def setups(self) -> Iterator[Setup]:
        for pattern in self.view.patterns():
            boxes, each = pattern.ticks()
            if pattern.is_cut:
                yield Setup(pattern, "", 1, [])
                continue
            tables = [] if self.view.group.sheets else list(rows_under(pattern, self.with_marks))
            yield Setup(pattern, " ".join(BOX for _box in boxes), each, tables)

    def count(self) -> list[str]:
        """The pieces that there should be at the end, longest first."""
        letters = self.view.letters
        counts: Counter[tuple[Size, str]] = Counter()
        samples: dict[tuple[Size, str], Cut] = {}
        for cut, count in self.view.plan.cuts():
            if cut.fate:
                continue
            kind = (cut.size, letters.of(cut) if letters else "")
            counts[kind] += count
            samples.setdefault(kind, cut)
        rows = []
        for kind in sorted(counts, key=lambda kind: (-kind[0].length, -kind[0].width, kind[1])):
            cut = samples[kind]
            size = words.cut_size(cut, self.view.group.unit)
            angles = f"({readings(cut)})" if readings(cut) else ""
            row = f"{BOX} {kind[1]} {counts[kind]} × {size} {angles}"
            rows.append("\N{NO-BREAK SPACE}".join(row.split()))
        return rows
