"""Runs the reader of a file in a process of its own, with little memory and time.

A tiny file can claim billions of cells, and a library's failure to allocate them would end the
server.
"""

import json
import subprocess
import sys
from collections.abc import Callable
from enum import IntEnum
from pathlib import Path
from typing import Any

MEMORY_BYTES = 700 * 1024 * 1024


class Fault(IntEnum):
    """The process's exit code."""

    TOO_BIG = 3
    UNREADABLE = 4
    LOCKED = 5


class Failed(Exception):
    def __init__(self, fault: Fault) -> None:
        self.fault = fault


def run(module: str, data: bytes, seconds: float) -> Any:
    """What the function that `module` gives to `serve` makes of `data`. Raises Failed."""
    try:
        done = subprocess.run(
            [sys.executable, "-m", module],
            # So that it imports this copy of Cutapp, and nothing from the user's folder.
            cwd=Path(__file__).parents[3],
            input=data,
            capture_output=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise Failed(Fault.TOO_BIG) from None
    if done.returncode:
        raise Failed(Fault(done.returncode) if done.returncode in list(Fault) else Fault.TOO_BIG)
    return json.loads(done.stdout)


def serve(read: Callable[[bytes], object]) -> int:
    """Prints as JSON what `read` makes of standard input, and returns the exit code."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        sys.stdout.write(json.dumps(read(sys.stdin.buffer.read()), default=str))
    except Failed as failed:
        return failed.fault
    except MemoryError:
        return Fault.TOO_BIG
    except BaseException as error:  # Calamine reports some damage as a panic, and no Exception.
        return Fault.TOO_BIG if "limit exceeded" in str(error) else Fault.UNREADABLE
    return 0
