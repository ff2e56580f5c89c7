"""Cut pieces that the order no longer wants. They are cut down, or go on the rack."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from cutapp.order.lengths import CM, MM
from cutapp.order.mitres import end_at
from cutapp.order.model import SQUARE, Group, Piece, Rules, Stock
from cutapp.solver.layouts.bar import BarLayout
from cutapp.solver.plan import Batch, Cut, Pattern
from cutapp.workshop import document
from cutapp.workshop.models import Bar, Offcut
from cutapp.workshop.rack import offcuts as rack
from cutapp.workshop.saw.tally import Tally

# Without `Nest` a profile's width is not known. Few are wider than this.
WIDEST_PROFILE = 100 * MM
# A square piece with more than this to spare is an offcut like any other.
LITTLE = 30 * CM


class Unwanted(NamedTuple):
    """`cut.count` pieces of a bar's cut number `at`."""

    bar: Bar
    at: int
    cut: Cut


class Freed(NamedTuple):
    """One unwanted piece, and what it has become on the rack."""

    cut: Cut
    offcut: Offcut


def count_off_what_is_cut(tally: Tally, bars: Sequence[Bar]) -> list[Unwanted]:
    """Returns the good pieces for which the order has no place."""
    good = [
        Unwanted(bar, at, replace(cut, count=count))
        for bar in bars
        for at, cut in enumerate(document.load_cuts(bar.cuts))
        if (count := bar.done[at] - bar.spoiled[at] - bar.unwanted_of(at))
    ]
    over = tally.count_off([each.cut for each in good])
    return [
        each._replace(cut=replace(each.cut, count=count))
        for each, count in zip(good, over, strict=True)
        if count
    ]


def full_section(cut: Cut, rules: Rules) -> int:
    """The length of a piece between its mitres."""
    wide = replace(rules, nest=rules.nest or WIDEST_PROFILE)
    return max(MM, cut.length - sum(end_at(angle, wide).setback for angle in cut.angles))


def free(unwanted: Sequence[Unwanted], group: Group) -> list[Freed]:
    """Take the pieces out of the order, and rack those of bars. The bars are not saved."""
    freed = []
    for bar, at, cut in unwanted:
        counts = [bar.unwanted_of(each) for each in range(len(bar.cuts))]
        # Its label's place on the bar. Spoiled pieces are counted last, and these just before.
        last = sum(each.count for each in document.load_cuts(bar.cuts[:at]))
        last += bar.done[at] - bar.spoiled[at] - counts[at]
        counts[at] += cut.count
        bar.unwanted = counts
        bar.history = []
        if group.sheets:
            continue
        new = rack.NewOffcut(group.profile, group.color, full_section(cut, group.rules))
        offcuts = rack.add(bar.workshop, [new] * cut.count)
        for place, offcut in enumerate(offcuts, last - cut.count + 1):
            offcut.was = f"{bar.number}.{place}"
            offcut.freed_by_id = bar.cutting_id
            offcut.save(update_fields=["was", "freed_by"])
            freed.append(Freed(replace(cut, count=1), offcut))
    return freed


def rules_for_cutting_down(rules: Rules) -> Rules:
    """A piece has clean ends already, and what comes off it is scrap."""
    return replace(rules, trim=(0, 0), waste=max(rules.waste, LITTLE))


def cut_down(freed: Sequence[Freed], tally: Tally, rules: Rules) -> Iterator[Pattern]:
    """Match each piece to the longest needed one that it can give by a cut at one end."""
    for old, offcut in sorted(freed, key=lambda each: each.cut.length):
        stock = Stock(old.length, 1, owned=True, codes=(offcut.code,))
        suited = (piece for piece in tally.left() if _can_become(old, piece, rules))
        if piece := max(suited, key=lambda piece: piece.length, default=None):
            cut = Cut(piece.length, 1, piece.label, piece.angles, lies=piece.angles)
            tally.count_off([cut])
            yield Pattern(stock, BarLayout([cut], stock, rules).leftover, (Batch(1, (cut,)),))


def _can_become(old: Cut, piece: Piece, rules: Rules) -> bool:
    spare = old.length - piece.length
    same_ends = piece.angles == old.angles or old.angles == SQUARE
    return bool(piece.count) and same_ends and rules.grip <= spare < rules.waste
