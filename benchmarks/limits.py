"""`cutapp plan` at each stated limit and just past it, in 2 GB of memory: python -m
benchmarks.limits. Linux only.
"""

import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks.common import table, timed
from benchmarks.orders import shop_job
from cutapp.order import limits
from cutapp.solver.warming import warm_up

MEMORY = 2 * 1024**3


def _text(size: int) -> str:
    lines = "Unit: mm\n" + "".join(f"1*{300 + n % 600} p{n}\n" for n in range(size // 8))
    return lines[: lines.rindex("\n", 0, size)].ljust(size)


def _file(size: int) -> str:
    rows = "Qty,Length (mm),Remark\n" + "".join(
        f"1,{300 + n % 600},{'x' * 110}\n" for n in range(size // 110)
    )
    return rows[: rows.rindex("\n", 0, size)].ljust(size)


# For each limit, the input that is `over` it by 0 or 1.
CASES: dict[str, Callable[[int], str]] = {
    "1 MB of text": lambda over: _text(limits.TEXT_BYTES + over),
    "a 5 MB file": lambda over: _file(limits.FILE_BYTES + over),
    "200 profiles": lambda over: "\n".join(
        shop_job(n).replace("shop", f"P{n}") for n in range(limits.PROFILES + over)
    ),
    "2,000 lengths": lambda over: shop_job(
        0, lengths=limits.LENGTHS_PER_PROFILE + over, pieces=20_000
    ),
    "1,000,000 pieces": lambda over: shop_job(0, pieces=limits.PIECES + over),
    "100 m of stock": lambda over: shop_job(0).replace(":6500", f":{100_000 + over}"),
    "0.001 mm": lambda over: shop_job(0) + f"\n1*1000.001{over}",
    "2,000 pieces on a sheet": lambda over: (
        f"Unit: mm\nRef:S:3000x2000\n{limits.PIECES_PER_SHEET + over}*40x30"
    ),
    "2,000 sizes of sheet piece": lambda over: (
        "Unit: mm\nRef:S:3000x2000\n"
        + "\n".join(
            f"2*{300 + n // 2}x{200 + n % 499}" for n in range(limits.LENGTHS_PER_PROFILE + over)
        )
    ),
}


def _run(path: Path) -> tuple[str, int]:
    cap = partial(resource.setrlimit, resource.RLIMIT_AS, (MEMORY, MEMORY))
    command = [sys.executable, "-m", "cutapp", "plan", str(path), "--json"]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, preexec_fn=cap
    )
    _pid, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return {0: "answer", 2: "refusal"}.get(process.returncode, "FAILED"), usage.ru_maxrss // 1024


def main() -> None:
    warm_up()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, make in CASES.items():
            (at, past) = paths = [Path(folder) / str(over) for over in (0, 1)]
            for over, path in enumerate(paths):
                path.write_text(make(over))
            ((outcome, megabytes), seconds) = timed(partial(_run, at))
            ((beyond, _), quickly) = timed(partial(_run, past))
            rows.append([name, outcome, seconds, megabytes, beyond, quickly])
    table("At and past each limit", ["Limit", "At it", "Seconds", "MB", "Past it", "Seconds"], rows)


if __name__ == "__main__":
    main()
