"""The numbers of bars and sheets: from 1 through a whole plan, by group, pattern and batch."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from cutapp.i18n import gettext as _
from cutapp.i18n import ngettext
from cutapp.order.model import Group, Rules
from cutapp.render.kinds import BARS
from cutapp.solver.plan import Batch, Pattern, Plan

Numbers = Sequence[int]
Part = TypeVar("Part", Pattern, Batch)


def number_through(plans: Iterable[Plan]) -> list[Numbers]:
    numbers: list[Numbers] = []
    first = 1
    for plan in plans:
        numbers.append(range(first, first + plan.bars))
        first += plan.bars
    return numbers


def share_out(numbers: Numbers, parts: Iterable[Part]) -> Iterator[tuple[Part, Numbers]]:
    """A plan's numbers among its patterns, or a pattern's among its batches."""
    taken = 0
    for part in parts:
        yield part, numbers[taken : taken + part.count]
        taken += part.count


def spans(*numbers: Numbers) -> str:
    """Like "4–6, 9"."""
    runs: list[list[int]] = []
    for first, last in _stretches(numbers):
        if runs and runs[-1][1] + 1 == first:
            runs[-1][1] = last
        else:
            runs.append([first, last])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)


def _stretches(numbers: Iterable[Numbers]) -> Iterator[tuple[int, int]]:
    for some in numbers:
        # A range may stand for millions of bars.
        if isinstance(some, range) and some and some.step == 1:
            yield some[0], some[-1]
        else:
            yield from ((number, number) for number in some)


def named(group: Group, numbers: Numbers) -> str:
    """Like "Bars 4–6"."""
    if group.sheets:
        name = ngettext("Sheet %(numbers)s", "Sheets %(numbers)s", len(numbers))
    else:
        name = ngettext("Bar %(numbers)s", "Bars %(numbers)s", len(numbers))
    return name % {"numbers": spans(numbers)}


def loads(bars: int, rules: Rules) -> str:
    """Like "33 bars: 5 loads of 6 and 1 of 3". Empty where bars are cut one by one."""
    bundle = min(bars, rules.bundle or 1)
    if bundle == 1:
        return ""
    full, rest = divmod(bars, bundle)
    said = ngettext("%(count)d load of %(bars)d", "%(count)d loads of %(bars)d", full)
    said %= {"count": full, "bars": bundle}
    if rest:
        said = _("%(loads)s and 1 of %(bars)d") % {"loads": said, "bars": rest}
    return f"{BARS.counted(bars)}: {said}"
