"""A whole order as plain lines, which give it again whatever the options."""

from collections.abc import Iterable, Iterator

from cutapp.cutlist.plain import writer
from cutapp.cutlist.plain.fittings import fitting_line
from cutapp.order.model import Fitting, Group


def as_read(unit: str, groups: Iterable[Group], fittings: Iterable[Fitting]) -> str:
    lines = [writer.setting("unit", unit)]
    lines += (fitting_line(fitting, unit) for fitting in fittings)
    for group in groups:
        lines += ["", *_group_lines(group, unit)]
    return "\n".join(lines) + "\n"


def _group_lines(group: Group, order_unit: str) -> Iterator[str]:
    bar = writer.stock_text(group.stocks[0], group.unit)
    yield writer.ref_line(group.profile, group.color, bar)
    if group.unit != order_unit:
        yield writer.setting("unit", group.unit)
    yield from writer.rule_lines(group)
    yield from (writer.piece_line(piece, group.unit) for piece in group.pieces)
