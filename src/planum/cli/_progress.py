"""The progress bar: on standard error if that is a terminal, once the work has taken a moment."""

import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

_DELAY = 0.5  # seconds of work without output before the bar appears
_TICK = 0.1


class _Stage:
    """A step of a command. One without a title shows no bar."""

    def __init__(self, title: str | None) -> None:
        self.title = title
        self.count: tuple[float, float | None] | None = None
        self._start = time.monotonic()

    def figures(self, seconds_left: float | None) -> str:
        done, total = self.count or (0, None)
        parts = [f"{time.monotonic() - self._start:,.0f} s"]
        if total is None and done:
            parts.insert(0, f"{done:,.0f}")
        elif isinstance(total, int) and total > 1:
            parts.insert(0, f"{done:,.0f}/{total:,}")
        if seconds_left:
            parts.append(f"{seconds_left:,.0f} s left")
        return "  ".join(parts)


class _Bar:
    """The bar, which shows the innermost stage that has a count, or else the innermost.

    A thread draws it, so that it moves while a kernel runs.
    """

    def __init__(self) -> None:
        self.stages: list[_Stage] = []
        self.due = math.inf
        self._lock = threading.Lock()
        self._shown: Any = None

    def resume(self) -> None:
        if self.due == math.inf:
            self.due = time.monotonic() + _DELAY

    def clear(self) -> None:
        with self._lock:
            self.due = math.inf
            self._erase()

    @contextmanager
    def ticking(self) -> Iterator[None]:
        ended = threading.Event()

        def tick() -> None:
            while not ended.wait(_TICK):
                with self._lock, suppress(OSError, MemoryError):  # the work matters more
                    self._draw()

        with suppress(RuntimeError):  # there is no thread to be had
            threading.Thread(target=tick, name="progress bar", daemon=True).start()
        try:
            yield
        finally:
            ended.set()
            self.clear()

    def _draw(self) -> None:
        stages = [_Stage(None), *self.stages]
        stage = next((s for s in reversed(stages[1:]) if s.count or not s.title), stages[-1])
        if stage.title is None or time.monotonic() < self.due or not _in_foreground():
            self._erase()
            return
        if self._shown is None:
            self._shown = _rich_bar()
            self._shown.start()
        bar, (done, total) = self._shown, stage.count or (0, None)
        if not bar.tasks or bar.tasks[0].fields["stage"] is not stage:
            for task in bar.task_ids:
                bar.remove_task(task)
            bar.add_task(stage.title, total=None, stage=stage, figures="")
        figures = stage.figures(bar.tasks[0].time_remaining)
        bar.update(bar.task_ids[0], completed=done, total=total, figures=figures, refresh=True)

    def _erase(self) -> None:
        if self._shown is not None:
            self._shown.stop()
            self._shown = None


_bar = _Bar()


@contextmanager
def progress_bar(title: str | None) -> Iterator[Callable[[float, float | None], None]]:
    """Yield `report(done, total)`; a total of None is unknown. Until then the bar only pulses."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda done, total: None
        return
    stage = _Stage(title)

    def report(done: float, total: float | None) -> None:
        stage.count = done, total
        _bar.resume()

    _bar.stages.append(stage)
    try:
        if title is None:
            _bar.clear()
        if len(_bar.stages) == 1:
            with _bar.ticking():
                _bar.resume()
                yield report
        else:
            _bar.resume()
            yield report
    finally:
        _bar.stages.pop()
        if title is None:
            _bar.clear()
            _bar.resume()


def make_way(*, for_pipe: bool = False) -> None:
    """Erase the bar until there is more progress.

    What goes into a pipe may well reach the terminal, so only a bar that counts stays for that.
    """
    if _bar.stages and not (for_pipe and _bar.stages[-1].count):
        _bar.clear()


def say(text: str) -> None:
    """Write a line on standard error, where the bar is."""
    was_on = _bar.due < math.inf
    make_way()
    click.echo(text, err=True)
    if was_on:
        _bar.resume()


def _in_foreground() -> bool:
    try:
        return sys.platform == "win32" or os.tcgetpgrp(sys.stderr.fileno()) == os.getpgrp()
    except OSError:  # the terminal controls no jobs of ours
        return True


def _rich_bar() -> Any:
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)  # or each file that the import opens waits for the busy main thread
    try:
        from rich import progress
        from rich.console import Console
    finally:
        sys.setswitchinterval(interval)
    return progress.Progress(
        *progress.Progress.get_default_columns()[:3],
        progress.TextColumn("{task.fields[figures]}"),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
