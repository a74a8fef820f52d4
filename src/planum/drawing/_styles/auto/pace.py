"""Sharing a layout's time limit and its progress among its stages."""

import math
from typing import NamedTuple

from planum.core.clock import Clock

_STEPS = 1000


class Pace(NamedTuple):
    """A stage: the part from `begin` to `end` of work that may take `limit` seconds."""

    clock: Clock
    limit: float = math.inf
    begin: float = 0.0
    end: float = 1.0

    def part(self, begin: float, end: float) -> "Pace":
        span = self.end - self.begin
        return self._replace(begin=self.begin + begin * span, end=self.begin + end * span)

    @property
    def seconds_left(self) -> float:
        """For this stage, so that the later ones get their share."""
        kept = self.limit * (1 - self.end) if self.limit < math.inf else 0
        return max(0.0, self.clock.seconds_left - kept)

    def goes_on(self, done: float) -> bool:
        """Report the part of this stage that is done; False if it is time to hurry."""
        self.clock.report(round(_STEPS * self.part(0, done).end), _STEPS)
        return self.seconds_left > 0
