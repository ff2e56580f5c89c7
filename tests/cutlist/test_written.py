"""Lists and tables as fitters and offices write them. None may be misread, and few may be asked
about.
"""

import argparse
import tomllib
from collections import Counter
from pathlib import Path

import pytest

from cutapp.cli.lists import add_list_arguments, open_list
from cutapp.order.lengths import MM
from cutapp.order.model import SQUARE
from cutapp.order.problems import InputError, doubts_among


def counted(pieces):
    counts = Counter()
    for *sides, count in pieces:
        counts[tuple(sorted(round(side, 3) for side in sides if side))] += count
    return sorted(counts.items())


def is_read(case, path):
    """False if it is doubted or refused."""
    path.write_text(case["text"], "utf-8")
    add_list_arguments(parser := argparse.ArgumentParser())
    flags = [f"--{flag}={case[flag]}" for flag in ("unit", "bar") if flag in case]
    try:
        with open_list(parser.parse_args([str(path), *flags])) as source:
            job = source.request.read()[0]
            if doubts_among(source.all_warnings(job)):
                return False
    except InputError:
        return False
    found = [
        counted((p.length / MM, p.width / MM, p.count) for p in group.pieces)
        for group in job.groups
    ]
    assert sorted(found) == sorted(map(counted, case["pieces"])), case["name"]
    angles = {tuple(sorted(piece.angles)) for group in job.groups for piece in group.pieces} - {
        SQUARE
    }
    assert angles == {tuple(sorted(pair)) for pair in case.get("angles", [])}, case["name"]
    return True


@pytest.mark.parametrize(
    ("kind", "file", "read"), [("lists", "list.txt", 98), ("tables", "table.csv", 17)]
)
def test_none_is_misread(tmp_path, kind, file, read):
    cases = tomllib.loads((Path(__file__).parent / "written" / f"{kind}.toml").read_text("utf-8"))[
        "case"
    ]
    assert sum(is_read(case, tmp_path / file) for case in cases) >= read
