"""How long free text takes to read: python -m benchmarks.reading"""

from itertools import cycle, islice
from statistics import median

from benchmarks.common import table, timed
from cutapp.cutlist.reader import reading_of
from cutapp.order import limits
from cutapp.order.model import Defaults
from training.text import examples, labelled

SAMPLES = 15
_PARTS = ("prumos da varanda", "travessas", "a 45 nas duas pontas")


def _seconds(lines: list[str]) -> float:
    return timed(lambda: reading_of("\n".join(lines), Defaults()))[1]


def _pieces(count: int, seed: int) -> list[str]:
    """Under one heading, so that no limit ends the reading early."""
    pieces = (f"{1 + at % 7} de {20 + (at + seed) % 500} {_PARTS[at % 3]}" for at in range(count))
    return ["tubo 40x40, barra de 6m", *pieces]


def main() -> None:
    written = cycle(
        labelled(line).text
        for example in examples()
        if example.source.endswith("everyday") and example.unit == "mm"
        for line in example.lines
    )
    megabyte = limits.TEXT_BYTES // 27
    rows = [
        ("the first free list, which loads the model", _seconds(["4 de 180"])),
        ("200 lines of pieces", median(_seconds(_pieces(200, 31 * n)) for n in range(SAMPLES))),
        (
            "200 lines of the training text",
            median(_seconds([*islice(written, 200)]) for _ in range(SAMPLES)),
        ),
        ("100 kB", _seconds(_pieces(megabyte // 10, 1))),
        ("1 MB", _seconds(_pieces(megabyte, 2))),
        ("1 MB in 20 lines", _seconds([f"{n + 1} de 180 e " * 4100 for n in range(20)])),
        (
            "1 MB of plain lines",
            _seconds([f"4*{20 + n % 500} prumo number {n % 99}" for n in range(megabyte)]),
        ),
    ]
    table("Reading", ["Text", "ms"], [(name, round(1000 * seconds)) for name, seconds in rows])


if __name__ == "__main__":
    main()
