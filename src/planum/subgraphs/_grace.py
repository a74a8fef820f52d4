"""The work that a search still does after it is stopped, so that its result is usable."""

from planum.core.clock import Clock

EDGES = 2**17  # about a tenth of a second
PER_CORE = 256  # setting one up takes as long as offering this many edges


class Grace:
    """A budget in edges, not seconds, so `time_limit=0` gives the same result on any machine."""

    def __init__(self, clock: Clock) -> None:
        self.clock = clock
        self._left = EDGES

    def allows(self, edges: int) -> bool:
        """Return whether the budget allows this many more edges."""
        if not self.clock.seconds_left:
            self._left -= edges
        return self._left >= 0

    def affords(self, edges: int) -> bool:
        """Return whether there is time to prepare a core of this size, which cannot be stopped."""
        return edges <= EDGES + 200_000 * self.clock.seconds_left
