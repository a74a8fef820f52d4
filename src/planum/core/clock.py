"""Time limits, progress and stopping: one convention for every long call.

A long call takes `time_limit`, in seconds, and `progress(done, total)`, where `total` is None if it
is unknown. It is *stopped* when the time is up, or when `progress` raises StopIteration. Then

- a search returns its best result so far, and asks `seconds_left`;
- an iterator ends early, and asks the same;
- a call that has no partial answer raises StoppedError, through `insist`.

Ctrl-C raises KeyboardInterrupt: kernels let it through with `poll`.
"""

import math
import time
from collections.abc import Callable
from numbers import Real
from typing import Any

from planum.core.errors import InputError, InputTypeError, StoppedError

Progress = Callable[[Any, Any], object]


class Clock:
    """Starts when it is made."""

    def __init__(self, time_limit: float | None = None, progress: Progress | None = None) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
            raise InputError(f"time_limit must be seconds from 0 up, or None, not {time_limit!r}")
        if progress is not None and not callable(progress):
            raise InputTypeError(f"progress must be a function of (done, total), not {progress!r}")
        self.limited = time_limit is not None
        self._end = math.inf if time_limit is None else time.monotonic() + min(time_limit, 1e300)
        self._progress = progress

    @property
    def seconds_left(self) -> float:
        """0 once the call is stopped; infinite without a limit."""
        return max(0.0, self._end - time.monotonic())

    def report(self, done: float, total: float | None) -> None:
        if self._progress is not None:
            try:
                self._progress(done, total)
            except StopIteration:
                self._end = -math.inf

    def insist(self, done: float, total: float | None) -> None:
        """Report, and raise StoppedError if the call is stopped before it is done."""
        self.report(done, total)
        if done != total and not self.seconds_left:
            cause = "it was stopped" if self._end == -math.inf else "the time limit ran out"
            raise StoppedError(f"{cause} before there was an answer")
