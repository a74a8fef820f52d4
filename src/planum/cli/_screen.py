"""Standard output on a terminal, where a long answer is cut down to its first rows."""

import io
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TypeVar

from planum.cli._progress import make_way

_T = TypeVar("_T")
_WHOLE_LINES, _WHOLE_BYTES = 60, 4_000  # an answer within both is shown whole
_ROWS, _WIDTH = 20, 200  # what is shown of any other


class _Stdout(io.BufferedIOBase):
    """Standard output that erases the progress bar before it writes."""

    def __init__(self, stream: Any, on_terminal: bool) -> None:
        self._stream, self._on_terminal = stream, on_terminal
        self._to_file = not on_terminal and stream.seekable()

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self._on_terminal

    def write(self, data: Any) -> int:
        if len(data):
            if not self._to_file:
                make_way(for_pipe=not self._on_terminal)
            self._stream.write(data)
            if self._on_terminal:
                self._stream.flush()
        return len(data)

    def flush(self) -> None:
        self._stream.flush()

    def close(self) -> None:
        """Do nothing: the real stream stays open, and is flushed by its owner."""

    def finish(self) -> None:
        """Show whatever was held back."""


class _Screen(_Stdout):
    """A terminal's output. Short rows pass at once; others wait until the length is known."""

    def __init__(self, stream: Any) -> None:
        super().__init__(stream, True)
        self.rows = _ROWS
        self.summary: Callable[[], str] | None = None
        self.is_off = self.is_abandoned = self._is_binary = self._is_clipped = False
        self._held: deque[bytes] = deque()
        self._open = b""  # the line that has not ended yet
        self._lines = self._size = self._shown = 0

    @property
    def _is_long(self) -> bool:
        return self._size > _WHOLE_BYTES or self._lines > _WHOLE_LINES

    @property
    def is_full(self) -> bool:
        return self._is_long and self._shown >= self.rows

    def write(self, data: Any) -> int:
        if self.is_off:
            return super().write(data)
        chunk = bytes(data)
        room = max(self.rows, _WHOLE_LINES) - self._lines
        self._lines, self._size = self._lines + chunk.count(b"\n"), self._size + len(chunk)
        self._is_binary |= b"\0" in chunk
        if room > 0:
            *ended, rest = (self._open + chunk).split(b"\n", room)
            self._held += (line[:_WHOLE_BYTES] for line in ended)
            self._open = rest[:_WHOLE_BYTES]
        while self._held and self._shown < self.rows and not self._is_binary:
            if len(self._held[0]) > _WIDTH and not self._is_long:
                break
            self._show(self._held.popleft())
        return len(chunk)

    def finish(self) -> None:
        if not self._size:
            return
        if self._is_binary:
            self._note("binary data")
        elif not self._is_long:
            super().write(b"".join(line + b"\n" for line in self._held) + self._open)
        else:
            if self._open and self._shown < self.rows:
                self._show(self._open)
            hidden = self._lines - self._shown
            if self.is_abandoned:
                self._note("and so on")
            elif hidden > 0 or self._is_clipped:
                self._note(
                    f"{hidden:,} more line{'s' * (hidden > 1)}" if hidden > 0 else "cut short"
                )
        self._size = 0

    def _show(self, line: bytes) -> None:
        text = line.decode(errors="ignore")
        if self._is_long and len(text) > _WIDTH:
            start = text[:_WIDTH].rpartition(" ")[0] or text[:_WIDTH]  # half a number would mislead
            text, self._is_clipped = f"{start} ...", True
        super().write(f"{text}\n".encode())
        self._shown += 1

    def _note(self, what: str) -> None:
        size = "" if self.is_abandoned else f", {_in_bytes(self._size)} in all"
        about = f" ({self.summary()})" if self.summary else ""
        advice = "For all of it, add -o FILE, or -o - for the screen, or use a pipe."
        super().write(f"... {what}{size}{about}\n{advice}\n".encode())


def _in_bytes(size: int) -> str:
    if size < 1000:
        return f"{size} bytes"
    return f"{size / 1e3:.0f} kB" if size < 999_500 else f"{size / 1e6:,.1f} MB"


@contextmanager
def attached(*, shorten: bool) -> Iterator[None]:
    """Intercept a command's standard output, if a terminal is attached."""
    on_terminal = sys.stdout.isatty()
    watched = on_terminal or (sys.stderr is not None and sys.stderr.isatty())
    if not watched or not hasattr(sys.stdout, "buffer"):
        yield
        return
    real = sys.stdout
    real.flush()
    cut = on_terminal and shorten
    stream: Any = _Screen(real.buffer) if cut else _Stdout(real.buffer, on_terminal)
    text = io.TextIOWrapper(stream, real.encoding, real.errors, write_through=True)
    try:
        with redirect_stdout(text):
            yield
    finally:
        stream.finish()


def _screen() -> _Screen | None:
    stream: object = getattr(sys.stdout, "buffer", None)
    return stream if isinstance(stream, _Screen) else None


def is_shortened() -> bool:
    """Return whether the answer is going to a terminal, because there is no -o."""
    return _screen() is not None


def summarize(summary: Callable[[], str]) -> None:
    """Set the summary for a long answer whose first rows do not sum it up."""
    if screen := _screen():
        screen.summary = summary


def allow_rows(count: int) -> None:
    """Show at least `count` rows, because they were asked for by number."""
    if screen := _screen():
        screen.rows = max(screen.rows, count)


def show_everything() -> None:
    if screen := _screen():
        screen.is_off = True


def while_shown(items: Iterable[_T]) -> Iterator[_T]:
    """End a listing, which may be endless, once the terminal shows no more of it."""
    screen = _screen()
    for item in items:
        if screen and screen.is_full:
            screen.is_abandoned = True
            return
        yield item


def conclude() -> None:
    """End the answer, so that a last word on standard error comes after it."""
    if screen := _screen():
        screen.finish()
