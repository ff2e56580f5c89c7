"""Whether the cut lists on PDF drawings are read right: python -m benchmarks.drawings FOLDER

The folder's expected.csv has the columns file, section, length_mm and quantity. Angles are not
scored. A drawing "asks" if nothing is missing, and a doubt names any material too many.
"""

import argparse
import csv
import json
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks.common import table

Pieces = Counter[tuple[str, float]]
MILLIMETRES = {"mm": 1, "cm": 10, "m": 1000, "in": 25.4}


def _plain(section: str) -> str:
    return re.sub(r"\s|mm\b", "", section.lower()).replace("×", "x")


def _shown(pieces: Pieces) -> str:
    return "; ".join(f"{count} × {size:g} {name}" for (name, size), count in pieces.items())


def score(path: Path, expected: Pieces, options: list[str]) -> list[object]:
    command = [sys.executable, "-m", "cutapp", "plan", str(path), "--bar", "6m", "--json"]
    done = subprocess.run([*command, *options], capture_output=True, text=True)
    if done.returncode:
        return [path.name, "refused", "", "", " ".join((done.stderr or done.stdout).split())]
    result = json.loads(done.stdout)
    read: Pieces = Counter()
    groups = defaultdict(set)
    for group in result["groups"]:
        known = [section for section, _length in expected if section in _plain(group["profile"])]
        name = max(known, key=len, default=group["profile"])
        groups[name].add(group["profile"])
        for pattern in group["plans"][0]["patterns"]:
            for piece in pattern["pieces"]:
                length = round(piece["length"] * MILLIMETRES[result["unit"]], 2)
                read[name, length] += pattern["count"]
    doubts = [doubt["message"] for doubt in result["doubts"]]
    split = [" / ".join(sorted(names)) for names in groups.values() if len(names) > 1]
    missing, extra = expected - read, read - expected
    wrong = missing or split or any(name.lower() not in str(doubts).lower() for name, _ in extra)
    verdict = "wrong" if wrong else "asks" if doubts else "right"
    notes = [f"Split: {names}." for names in split] + doubts
    return [path.name, verdict, _shown(missing), _shown(extra), " ".join(notes)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other options go to cutapp plan.")
    parser.add_argument("folder", type=Path)
    arguments, options = parser.parse_known_args()
    expected: dict[str, Pieces] = defaultdict(Counter)
    with (arguments.folder / "expected.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            piece = _plain(row["section"]), float(row["length_mm"])
            expected[row["file"]][piece] += int(row["quantity"])
    rows = (score(arguments.folder / name, expected[name], options) for name in sorted(expected))
    table("Drawings", ["File", "Verdict", "Missing", "Too many", "Notes"], rows)


if __name__ == "__main__":
    main()
