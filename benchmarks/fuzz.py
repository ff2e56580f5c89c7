"""Feeds the readers mutated input: python -m benchmarks.fuzz list|table|recipe [SECONDS]."""

import random
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.common import table
from cutapp.cutlist.as_read import as_read
from cutapp.cutlist.readback import read_back
from cutapp.cutlist.reader import read
from cutapp.cutlist.tables import convert
from cutapp.frames.recipes import read_recipe
from cutapp.order.model import Defaults
from cutapp.order.problems import InputError, doubts_among, is_plain
from cutapp.order.text import decode
from cutapp.render.exports import list_rows
from cutapp.render.spreadsheet import to_csv, to_xlsx

HANG_SECONDS = 5
EXAMPLES = Path(__file__).parents[1] / "examples"
WORDS = [
    *"0123456789*x×.,;:/@#'\"!+-()%=|\t\n\r ½″°²٣\x00\u2028ßİ",
    *(
        "..",
        "mm",
        "cm",
        "in",
        "ft",
        "1/64",
        "1.250",
        "999999999999",
        "1e9",
        "45/45",
        "W",
        "H",
        "sep=",
        "Total",
        "\r\n",
    ),
    *(
        "Ref:",
        "Perfil ",
        "Stock:",
        "Offcut:",
        "Trim:",
        "Unit: in",
        "Sets:",
        "Cut cost:",
        "Surcharge:",
        "Pattern: mixed",
    ),
    *(
        " pcs ",
        " de ",
        " e ",
        " pares ",
        "qty ",
        " feet ",
        " metro ",
        " meio",
        "tube ",
        "barra ",
        "sheet ",
        "45°",
    ),
    *(
        "Qty",
        "Length (mm)",
        "Width",
        "Unid. Medida",
        "Angles",
        "Up to",
        "Bar length",
        "List settings",
        "Enabled",
    ),
]
PLAIN_WORDS = [
    "[14/03/2026, 08:12:40] Rui: Tubo 50x30x2 - barra 6m\n- 4 peças de 1 metro e 40\n"
    "sobra 2,1 x 2\n120x100 (2)",
    "Job 12 (mm)\n2x2 tube, 20' sticks: 12 @ 8'-6\"\n1. legs 38.5 x 4 45/-45\n"
    "ply sheet 2440x1220\n600x400 qty 2",
]


def _read_list(data: bytes) -> None:
    """As the page does while the user types, and then as planning does. It must write back, too."""
    text = decode(data)[0]
    for line in read_back(text, Defaults(leave_out=True)).lines:
        line.choices.all()
    order = read(text)
    try:
        again = read(as_read(order.unit, order.groups, order.fittings))
    except InputError as error:
        raise AssertionError("as_read is refused") from error
    assert is_plain(again.warnings) and not doubts_among(again.warnings)
    assert [group.pieces for group in again.groups] == [group.pieces for group in order.groups]


def _read_table(data: bytes) -> None:
    read(convert.list_text(convert.read_alone(convert.open_file(data, "a.csv").tables, None))[0])


def _samples(reader: str) -> list[bytes]:
    lists = [path.read_bytes() for path in sorted(EXAMPLES.glob("*.txt"))] + [
        b"Unit: in\n3*1' 11-5/8\" a, 2x4,5m"
    ]
    if reader == "table":
        rows = [list(list_rows(read(text.decode()).groups)) for text in lists[:-1]]
        return [(EXAMPLES / "frame.csv").read_bytes(), *map(to_csv, rows), to_xlsx(rows[0])]
    return (
        [*lists, *map(str.encode, PLAIN_WORDS)]
        if reader == "list"
        else [b"Frame; 2; (W - 4,5)/2 + 3mm; 45/45; top\nSash:white; 4; 2xH - -1"]
    )


def _mutate(data: bytes, draw: random.Random) -> bytes:
    for _ in range(draw.randint(1, 5)):
        at = draw.randint(0, len(data))
        span = draw.choice([0, 0, 1, 1, 3, 20])
        luck = draw.random()
        if luck < 0.7:
            new = draw.choice(WORDS).encode() * draw.choice([1] * 30 + [3, 50, 3000])
        else:
            start = draw.randint(0, len(data))
            new = draw.randbytes(1) if luck < 0.8 else data[start : start + draw.randint(0, 30)]
        data = data[:at] + new + data[at + span :]
    return data


def main(reader: str, seconds: float) -> int:
    readers: dict[str, Callable[[bytes], object]] = {
        "list": _read_list,
        "table": _read_table,
        "recipe": lambda data: read_recipe(decode(data)[0], "cm"),
    }
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    draw = random.Random(0)
    pool = _samples(reader)
    end = time.monotonic() + seconds
    counts = {"read": 0, "refused": 0, "crashed or hung": 0}
    slowest = 0.0
    while time.monotonic() < end:
        data = _mutate(draw.choice(pool), draw)
        start = time.monotonic()
        signal.alarm(HANG_SECONDS)
        try:
            readers[reader](data)
            counts["read"] += 1
            # What was read is mutated further. The first ten samples always stay.
            if len(data) < 3000:
                place = len(pool) if len(pool) < 500 else draw.randrange(10, 500)
                pool[place : place + 1] = [data]
        except InputError:
            counts["refused"] += 1
        except (Exception, KeyboardInterrupt) as error:
            counts["crashed or hung"] += 1
            print(f"{error!r} on {data[:1500]!r}", file=sys.stderr)
        signal.alarm(0)
        slowest = max(slowest, time.monotonic() - start)
    table(
        f"Fuzzing for {seconds:g} s",
        ["Reader", *counts, "slowest, s"],
        [[reader, *counts.values(), slowest]],
    )
    return min(1, counts["crashed or hung"])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], float(sys.argv[2]) if len(sys.argv) > 2 else 600))
