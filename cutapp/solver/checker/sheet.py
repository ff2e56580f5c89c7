"""The checker for a sheet. It works from the pieces' coordinates, and finds for itself where the
saw can pass.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from cutapp.order.model import CHECKERBOARD, MIXED, THREE_STAGE, TWO_STAGE, Rules
from cutapp.solver.layouts.sheet import Layout, Place, Sawing
from cutapp.solver.plan import Pattern

Span = tuple[int, int]  # start and size
KINDS_ALLOWED = {
    TWO_STAGE: (TWO_STAGE,),
    THREE_STAGE: (TWO_STAGE, THREE_STAGE),
    CHECKERBOARD: (CHECKERBOARD,),
    MIXED: (TWO_STAGE, CHECKERBOARD),
}


def _bands(spans: Sequence[Span], kerf: int) -> list[list[int]]:
    """The indexes of `spans`, parted wherever a cut can run between them."""
    bands: list[list[int]] = []
    reach = 0
    for at in sorted(range(len(spans)), key=spans.__getitem__):
        start, size = spans[at]
        if not bands or start >= reach + kerf:
            bands.append([])
        bands[-1].append(at)
        reach = max(reach, start + size)
    return bands


def _alignment(spans: Sequence[Span], bands: list[list[int]], recut: bool) -> Iterator[str]:
    for band in bands:
        if len({spans[at][0] for at in band}) > 1:
            yield (
                "a piece does not start where its strip does, or lies within a blade's width of "
                "another"
            )
        if not recut and len({spans[at] for at in band}) > 1:
            yield "a piece needs a recut"


def _two_stages(along: Sequence[Span], across: Sequence[Span], rules: Rules) -> Iterator[str]:
    strips = _bands(across, rules.kerf)
    yield from _alignment(across, strips, rules.recut)
    for strip in strips:
        if len(_bands([along[at] for at in strip], rules.kerf)) < len(strip):
            yield "pieces overlap, or cannot be parted in two stages"


def broken_rules(rules: Rules, pattern: Pattern, layout: Layout) -> Iterator[str]:
    stock = pattern.stock
    places = layout.places
    if layout.kind not in KINDS_ALLOWED.get(rules.pattern, ()):
        yield "the pattern is not of the kind asked for"
    for batch in pattern.batches:
        if sum(cut.count for cut in batch.cuts) != len(places):
            yield "the pieces and their places differ in number"
        for cut, place in zip(
            (run for run in batch.cuts for _ in range(run.count)), places, strict=True
        ):
            lying = (place.length, place.width)
            if lying != (cut.length, cut.width) and (
                lying != (cut.width, cut.length) or cut.grain or not rules.rotate
            ):
                yield "a piece has the wrong size, or is turned without leave"
    for x, y, length, width in places:
        if (
            min(x, y) < rules.trim[0]
            or min(stock.length - x - length, stock.width - y - width) < rules.trim[1]
        ):
            yield "a piece lies outside its sheet"
    if pattern.leftover != stock.length * stock.width - sum(
        place.length * place.width for place in places
    ):
        yield "a leftover is wrong"

    along = [(place.x, place.length) for place in places]
    across = [(place.y, place.width) for place in places]
    if layout.crosswise:
        along, across = across, along
    if layout.kind == THREE_STAGE:
        # Turned on its side, each strip must be a two-stage sheet.
        for strip in _bands(across, rules.kerf):
            yield from _two_stages([across[at] for at in strip], [along[at] for at in strip], rules)
    else:
        yield from _two_stages(along, across, rules)
    if layout.kind == CHECKERBOARD:
        columns = _bands(along, rules.kerf)
        yield from _alignment(along, columns, rules.recut)
        if any(len({across[at][0] for at in column}) < len(column) for column in columns):
            yield "the strips cannot be cut across together"
    yield from _wrong_cuts(rules, pattern, layout)


def _wrong_cuts(rules: Rules, pattern: Pattern, layout: Layout) -> Iterator[str]:
    """The worker follows the printed cuts, not the coordinates, so they are tried on the pieces
    too.
    """
    sawing = Sawing(layout, pattern.stock, rules)
    stock = pattern.stock
    places = list(layout.places)
    length = stock.length
    width = stock.width
    if layout.crosswise:  # not with `turned`, which the search uses
        places, length, width = [Place(y, x, b, a) for x, y, a, b in places], width, length
    rips = sorted(sawing.rips())
    across = {
        start: sorted(sawing.cross_cuts(stack))
        for stack in sawing.stacks
        for start, _end in stack.strips
    }
    third_cuts = {
        (cell.x, cell.y): [cell.y + end for end in split.ends]
        for split in sawing.splits()
        for cell in split.cells
    }
    recuts = 0
    for place in places:
        before = bisect_right(rips, place.y - rules.kerf)
        strip = rips[before - 1] + rules.kerf if before else rules.trim[0]
        lengthwise = sorted(rips + third_cuts.get((place.x, strip), []))
        sides = (
            (place.y, place.width, lengthwise, width),
            (place.x, place.length, across.get(strip, []), length),
        )
        for start, size, cuts, side in sides:
            after = bisect_right(cuts, start - rules.kerf)
            if start != (cuts[after - 1] + rules.kerf if after else rules.trim[0]):
                yield "no cut frees the start of a piece"
            end = cuts[after] if after < len(cuts) else side - rules.trim[1]
            if end < start + size:
                yield "a cut runs through a piece"
            recuts += end > start + size
    if recuts != sawing.counts()[2]:
        yield "the recuts are miscounted"
    rest = sawing.largest_rest()
    for x, y, length, width in layout.places if rest.length and rest.width else ():
        if -length < x - rest.x < rest.length and -width < y - rest.y < rest.width:
            yield "the named leftover holds a piece"
