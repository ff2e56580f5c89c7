"""Ticking off and undoing. One tap is one transaction, however many bars it reaches."""

from bisect import bisect_right
from enum import Enum, auto
from itertools import accumulate
from typing import NamedTuple

from django.utils.translation import gettext as _

from cutapp.order.model import Size
from cutapp.workshop import document
from cutapp.workshop.locking import StateRefusal, locked
from cutapp.workshop.models import Bar, Cutting, Offcut
from cutapp.workshop.saw import cutting as saw
from cutapp.workshop.saw.loads import load_of

State = Offcut.State


class Reach(Enum):
    """The bars that a tap is meant for."""

    BAR = auto()
    LOAD = auto()
    ALIKE = auto()


class Tap(NamedTuple):
    """A tap on several bars, whose numbers lie from `first` to `last`."""

    revision: int
    first: int
    last: int


class Step(NamedTuple):
    """An entry of a bar's history: what was `done` before a tap."""

    done: list[int]
    shared: Tap | None


def tick(
    cutting: Cutting, number: int, version: int, cut: int | None, reach: Reach = Reach.BAR
) -> bool:
    """Tick off one piece of a cut, or with None the rest of the bar. Returns whether anything
    changed.
    """
    with locked(cutting.workshop):
        seen = saw.bar_as_seen(cutting, number, version)
        if not seen or seen.finished:
            return False
        place = None
        if cut is not None:
            counts = _counts(seen)
            if not 0 <= cut < len(counts) or seen.done[cut] == counts[cut]:
                return False
            place = sum(counts[:cut]) + seen.done[cut]
        bars = _reached(seen, reach)
        shared = Tap(cutting.revision, bars[0].number, bars[-1].number) if bars[1:] else None
        for bar in bars:
            _remember(bar, shared)
            _advance(bar, place)
            saw.store(bar)
        saw.note_finished([bar for bar in bars if bar.finished])
        saw.settle(cutting)
    return True


def undo(cutting: Cutting, number: int, version: int) -> bool:
    """Take back the bar's last tap, on all the bars that it reached or on none."""
    with locked(cutting.workshop):
        seen = saw.bar_as_seen(cutting, number, version)
        if not seen or not seen.history or saw.latest(cutting.plan) != cutting:
            return False
        bars = ticked_with(seen)
        finished = [bar for bar in bars if bar.finished]
        for bar in finished:
            _require_offcut_as_made(bar)
        saw.move([bar.source_id for bar in finished], State.RESERVED)
        saw.move([bar.made_id for bar in finished], State.EXPECTED)
        for bar in bars:
            bar.done = _last_step(bar).done
            bar.history.pop()
            bar.finished = False
            saw.store(bar)
        saw.settle(cutting)
    return True


def ticked_with(bar: Bar) -> list[Bar]:
    """The bars whose last tap was this bar's last tap, itself among them."""
    tap = _last_step(bar).shared
    if not tap:
        return [bar]
    between = bar.cutting.bars.filter(number__range=(tap.first, tap.last))
    rows = between.select_related("made").order_by("number")
    return [each for each in rows if _last_step(each).shared == tap] or [bar]


def _reached(bar: Bar, reach: Reach) -> list[Bar]:
    if reach is Reach.LOAD:
        return load_of(bar).bars
    if reach is Reach.ALIKE:
        return list(bar.cutting.bars.filter(setup=bar.setup, finished=False).order_by("number"))
    return [bar]


def _counts(bar: Bar) -> list[int]:
    return [cut.count for cut in document.load_cuts(bar.cuts)]


def _advance(bar: Bar, place: int | None) -> None:
    """Tick the piece at `place` along the bar, or with None every piece."""
    counts = _counts(bar)
    if place is None:
        bar.done = counts
    else:
        bar.done[bisect_right(list(accumulate(counts)), place)] += 1
    bar.finished = bar.done == counts


def _remember(bar: Bar, shared: Tap | None) -> None:
    done = list(bar.done)
    bar.history.append({"done": done, "tap": list(shared)} if shared else done)


def _last_step(bar: Bar) -> Step:
    entry = bar.history[-1] if bar.history else bar.done
    if isinstance(entry, dict):
        return Step(entry["done"], Tap(*entry["tap"]))
    return Step(entry, None)


def _require_offcut_as_made(bar: Bar) -> None:
    if not bar.made:
        return
    rest = saw.rest_of(saw.group_of(bar.cutting, bar.group), bar.pattern)
    # A cutting that was begun before marks were rounded racked the exact leftover.
    as_made = (Size(bar.leftover), rest)
    if bar.made.state != State.RACK or bar.made.size not in as_made:
        raise StateRefusal(
            _("This cannot be undone: its offcut %(code)s has been taken or changed since.")
            % {"code": bar.made.code}
        )
