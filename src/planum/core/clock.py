"""Time limits, progress and stopping: one convention for every long call.

A long call takes `time_limit`, in seconds, and `progress(done, total)`, where `total` is None if it
is unknown. It is *stopped* when the time is up, or when `progress` raises StopIteration. Then

- a search returns its best result so far, and asks `seconds_left`;
- an iterator ends early, and asks the same;
- a call that has no partial answer raises StoppedError, through `insist`.

A call with several stages gives each a `share` of its clock.
Ctrl-C raises KeyboardInterrupt: kernels let it through with `poll`.
"""

import math
import time
from collections.abc import Callable
from numbers import Real
from typing import Any

from planum.core.errors import InputError, InputTypeError, StoppedError

Progress = Callable[[Any, Any], object]

_STEPS = 1000  # the total that the stages of a call report


class Clock:
    """The time limit and progress callback of one call. The time runs from its creation."""

    def __init__(self, time_limit: float | None = None, progress: Progress | None = None) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
            raise InputError(
                f"time_limit must be non-negative seconds, or None, not {time_limit!r}"
            )
        if progress is not None and not callable(progress):
            raise InputTypeError(f"progress must be a function of (done, total), not {progress!r}")
        self.limited = time_limit is not None
        self._end = math.inf if time_limit is None else time.monotonic() + min(time_limit, 1e300)
        self._progress = progress
        self._root = self  # the clock of the whole call
        self._span: tuple[float, float] | None = (0.0, 1.0)  # of the call's work; None if silent
        self._last: tuple[float, float | None] = (0, None)

    @property
    def seconds_left(self) -> float:
        """The remaining time: 0 once the call is stopped, and infinite without a limit."""
        return max(0.0, min(self._end, self._root._end) - time.monotonic())

    def share(self, begin: float, end: float, *, silent: bool = False) -> "Clock":
        """Return the clock of a stage that starts now: the work from `begin` to `end`, out of 1.

        The stage gets its part of the time that is left, and is not `limited`: it should not use up
        time that it does not need. Its reports advance the progress of the call, unless it is
        `silent`. Either way `progress` is called, and can stop it.
        """
        stage = Clock()
        stage._root = self._root
        if end >= 1 or self._end == math.inf:
            stage._end = self._end
        else:
            stage._end = time.monotonic() + self.seconds_left * (end - begin) / (1 - begin)
        stage._span = None if silent or self._span is None else (self._at(begin), self._at(end))
        return stage

    def report(self, done: float, total: float | None) -> None:
        root = self._root
        if root._progress is None:
            return
        if self is root:
            root._last = done, total
        elif self._span is not None:
            reached = round(_STEPS * self._at(min(1, done / total) if total else 0))
            root._last = max(reached, root._last[0] if root._last[1] == _STEPS else 0), _STEPS
        try:
            root._progress(*root._last)
        except StopIteration:
            root._end = -math.inf

    def proceed(self, part: float) -> bool:
        """Report that this part of the work is done, and return whether there is time left."""
        (self.share(0, 1) if self is self._root else self).report(part, 1)
        return self.seconds_left > 0

    def _at(self, part: float) -> float:
        begin, end = self._span or (0, 0)
        return begin + part * (end - begin)

    def insist(self, done: float, total: float | None) -> None:
        """Report, and raise StoppedError if the call is stopped before it is done."""
        self.report(done, total)
        if done != total and not self.seconds_left:
            stopped = self._root._end == -math.inf
            cause = "it was stopped" if stopped else "the time limit ran out"
            raise StoppedError(f"{cause} before there was an answer")
