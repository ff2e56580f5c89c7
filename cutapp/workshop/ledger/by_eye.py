"""What a job would take if it were planned by eye: longest piece first, and no rack."""

from collections.abc import Iterable

from cutapp.order.mitres import end_at
from cutapp.order.model import Rules
from cutapp.solver.plan import Cut


def bars_by_eye(cuts: Iterable[Cut], length: int, rules: Rules) -> int:
    """Each piece goes on the first bar that has room for it, and is not nested.

    A piece that is longer than the bar counts as one bar.
    """
    room: list[int] = []
    for cut in sorted(cuts, key=lambda cut: -cut.length):
        blade = max(end_at(angle, rules).blade for angle in cut.angles)
        left = cut.count
        at = 0
        while left:
            if at == len(room):
                room.append(max(cut.length, length - rules.lost_to_ends))
            fitting = min(left, max(0, (room[at] + blade) // (cut.length + blade)))
            room[at] -= fitting * (cut.length + blade)
            left -= fitting
            at += 1
    return len(room)
