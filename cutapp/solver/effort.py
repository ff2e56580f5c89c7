"""When to stop. Effort is counted in work, so that a seed gives the same plan on any machine."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Effort:
    """One unit of work is roughly a microsecond on a current desktop."""

    deadline: float = math.inf
    clock: Callable[[], float] = time.monotonic
    work: float = 0
    halted: bool = False

    @property
    def seconds_left(self) -> float:
        return 0 if self.halted else max(0, self.deadline - self.clock())

    def allow(self, work: float, seconds: float = math.inf) -> Callable[[], bool]:
        """A test that holds until `work` more is done, or the time is up."""
        end, spare = self.work + work, max(0, self.seconds_left - seconds) if seconds < math.inf else 0
        return lambda: self.work < end and self.seconds_left > spare
