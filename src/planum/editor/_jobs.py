"""Long requests: tracking their progress, and stopping those that nobody waits for.

The page gives a long request a job name, and polls its progress under that name. It cancels by
closing the connection, as a closed tab does too, so no job outlives its page.
"""

import select
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from planum.core.clock import Progress
from planum.core.errors import StoppedError

_LISTEN_SECONDS = 0.02


class Job:
    def __init__(self, connection: socket.socket) -> None:
        self._connection, self._listened = connection, 0.0
        self.status: dict[str, object] = {"stage": "", "part": None}

    def report(self, stage: str, done: float, total: float | None) -> None:
        """Record progress. If cancelled, raise StoppedError: a layout survives StopIteration."""
        self.status = {"stage": stage, "part": min(done / total, 1) if total else None}
        if time.monotonic() - self._listened >= _LISTEN_SECONDS:
            if self._is_abandoned():
                raise StoppedError("the work was cancelled")
            self._listened = time.monotonic()

    def _is_abandoned(self) -> bool:
        try:
            readable = select.select([self._connection], [], [], 0)[0]
            return bool(readable) and not self._connection.recv(1, socket.MSG_PEEK)
        except OSError:
            return True


_current: ContextVar[Job | None] = ContextVar("job", default=None)


def stage(words: str) -> Progress:
    """Begin a stage of this thread's job, if any, and return the `progress` for a long call."""
    job = _current.get()

    def progress(done: float, total: float | None) -> None:
        if job is not None:
            job.report(words, done, total)

    progress(0, None)
    return progress


class Jobs:
    """The running jobs, by name."""

    def __init__(self) -> None:
        self._running: dict[str, Job] = {}

    @contextmanager
    def running(self, name: str, connection: socket.socket) -> Iterator[None]:
        job = self._running[name] = Job(connection)
        token = _current.set(job)
        try:
            yield
        finally:
            _current.reset(token)
            self._running.pop(name, None)

    def status(self, name: object) -> dict[str, object]:
        job = self._running.get(str(name))
        return {"running": False} if job is None else {"running": True, **job.status}
