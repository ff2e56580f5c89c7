"""What the offcut rack saves over a run of jobs: python -m benchmarks.rack"""

import random
from collections import defaultdict
from collections.abc import Iterable

from benchmarks.common import table
from benchmarks.packing import first_fit
from cutapp.cutlist.reader import read
from cutapp.order.lengths import CM, METRE, MM
from cutapp.order.model import Catalogue, Defaults, Stock
from cutapp.solver.planning import solve

JOBS = 200
BAR = 6500
KERF = 4


def window_job(seed: int) -> str:
    """One to four sizes of two-leaf window, each a frame and two sashes, in one of three
    colours.
    """
    draw = random.Random(seed)
    color = draw.choices(["white", "grey", "black"], [6, 3, 1])[0]
    frame = [f"Ref:frame:{color}:{BAR}"]
    sash = [f"Ref:sash:{color}:{BAR}"]
    for _ in range(draw.randint(1, 4)):
        width = draw.randint(800, 2400)
        height = draw.randint(600, 2200)
        count = draw.randint(1, 3)
        frame += [f"{2 * count}*{width}", f"{2 * count}*{height}"]
        sash += [f"{4 * count}*{width // 2 - 20}", f"{4 * count}*{height - 70}"]
    return "\n".join(["Unit: mm", f"Kerf: {KERF}", *frame, *sash])


class Rack(Catalogue):
    def __init__(self) -> None:
        self.lengths: dict[tuple[str, str], list[int]] = defaultdict(list)

    def offcuts(self, profile: str, color: str, shortest: int) -> Iterable[Stock]:
        return [
            Stock(length, 1, owned=True)
            for length in self.lengths[profile, color]
            if length >= shortest
        ]


def simulate(threshold: int, *, keep: bool) -> list[object]:
    """Metres bought, and the number and length of the offcuts left on the rack."""
    rack = Rack()
    bought = 0
    for seed in range(JOBS):
        for planned in solve(
            read(window_job(seed), Defaults(waste=threshold * CM, catalogue=rack))
        ).groups:
            plan = planned.plans[0]
            held = rack.lengths[planned.group.profile, planned.group.color]
            bought += plan.bought * BAR
            for pattern in (each for each in plan.patterns for _ in range(each.count)):
                if pattern.stock.owned:
                    held.remove(pattern.stock.length)
                if keep and pattern.offcut(plan.rules):
                    held.append(pattern.leftover)
    left = [length for lengths in rack.lengths.values() for length in lengths]
    return [round(bought / 1000), len(left), round(sum(left) / METRE)]


def main() -> None:
    groups = [group for seed in range(JOBS) for group in read(window_job(seed)).groups]
    pieces = [
        [piece.length // MM for piece in group.pieces for _ in range(piece.count)]
        for group in groups
    ]
    greedy = sum(
        len(first_fit(BAR + KERF, [length + KERF for length in lengths])) for lengths in pieces
    )
    rows = [
        ["First-fit decreasing, no rack", round(greedy * BAR / 1000), 0, 0],
        ["Cutapp, no rack", *simulate(80, keep=False)],
    ]
    rows += [
        [f"Cutapp, rack from {cm} cm", *simulate(cm, keep=True)] for cm in (30, 50, 80, 120, 200)
    ]
    title = f"{JOBS} window jobs in a row, {round(sum(map(sum, pieces)) / 1000)} m of pieces"
    table(title, ["Planner", "Metres bought", "Offcuts at the end", "Their metres"], rows)


if __name__ == "__main__":
    main()
