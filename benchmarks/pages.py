"""How long a warm server takes over real orders and a large PDF: python -m benchmarks.pages"""

import tempfile
import tomllib
from functools import partial
from pathlib import Path

from benchmarks.common import table, timed
from benchmarks.orders import shop_job
from benchmarks.server import Reply, Server, Visitor

KNOWN = tomllib.loads((Path(__file__).parents[1] / "tests" / "solver" / "known.toml").read_text())


def fetch(visitor: Visitor, path: str, form: dict[str, str] | None = None) -> tuple[Reply, float]:
    reply, seconds = timed(partial(visitor.visit, path, form, htmx=form is not None))
    if reply.status != 200:
        raise RuntimeError(f"{path} answered {reply.status}")
    return reply, seconds


def main() -> None:
    with tempfile.TemporaryDirectory() as data, Server(Path(data)) as server:
        visitor = Visitor(server.url)
        fetch(visitor, "/")
        fetch(visitor, fetch(visitor, "/", {"text": "100"})[0].url + "sheet.pdf")
        known = [fetch(visitor, "/", {"text": case["list"]})[1] for case in KNOWN.values()]
        shop = [fetch(visitor, "/", {"text": shop_job(seed)}) for seed in range(5)]
        sheets = [fetch(visitor, reply.url + "sheet.pdf")[1] for reply, _ in shop]
    rows = {"Plan a known order": known, "Plan 500 pieces": [seconds for _, seconds in shop], "Its PDF": sheets}
    table("A warm server", ["Request", "Runs", "Slowest, s"], ([name, len(t), max(t)] for name, t in rows.items()))


if __name__ == "__main__":
    main()
