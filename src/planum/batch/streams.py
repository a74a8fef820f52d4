"""Splitting a stream of graphs into blocks, and processing them in parallel and in order."""

import logging
import os
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, closing, contextmanager
from functools import partial
from typing import Any, Protocol, TypeVar

from planum.batch._ordered import in_order, running
from planum.core.clock import Clock, Progress
from planum.core.errors import warn
from planum.core.extras import import_extra
from planum.formats import catalog
from planum.formats.codes import records
from planum.formats.codes.sixbit import HEADERS
from planum.formats.input import Input, open_input
from planum.formats.readers import naming
from planum.graph import FormatError, InputError

RANGE = 2**21  # bytes of a file for one task on a cluster
_BLOCK = 2**17  # bytes of planar_code for one task on a thread, at least
_PATIENCE = 30  # seconds to wait for the scheduler, and then for its first worker


class BlockResult(Protocol):
    """The result of processing a block."""

    @property
    def lines(self) -> int:
        """How many lines or records were read."""

    @property
    def error(self) -> str | None:
        """The error in the last line or record that was read, if any."""

    @property
    def doubtful(self) -> bool:
        """Whether the planar_code was ambiguous about how some loops are embedded."""


_Piece = TypeVar("_Piece", bound=BlockResult)


class Stream:
    """An open file of lines, such as graph6, or of the records of planar_code.

    `header` is the file's header, and `order` the byte order that it names: "<", ">" or "".
    """

    def __init__(self, path: str, source: Input) -> None:
        self.path, self._source = path, source
        self.name = _name(path)
        self.header, self.order = records.header_of(source.head)
        preview = "" if self.header else source.preview()
        found = "planar_code" if self.header else catalog.stream_format(path, preview)
        self.has_records = found == "planar_code"
        self.is_other = not self.has_records and found not in catalog.LINE_CODES and bool(preview)
        if not self.has_records:
            self.header = next((h for h in HEADERS if preview.startswith(h.decode())), b"")
        self._chunks = source.chunks()

    def read(self, size: int = -1) -> bytes:
        """Return the next chunk, of any size, so that a reader of any format can take over."""
        return next(self._chunks, b"")

    def pieces(
        self,
        on_lines: Callable[[bytes], _Piece],
        on_records: Callable[[records.RecordBlock], _Piece],
        client: Any = None,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Generator[_Piece, None, None]:
        """Yield the result of each block, in order. `progress` counts bytes."""
        clock, source = Clock(progress=progress), self._source
        size = os.path.getsize(self.path) if _is_plain_file(self.path, source) else None
        tasks: Iterator[tuple[int, tuple[Any, ...]]]
        work: Callable[..., _Piece]
        if self.has_records:
            joined = _joined_records(records.blocks(source), _BLOCK if client is None else RANGE)
            work, tasks = on_records, ((len(block.data), (block,)) for block in joined)
        elif client is not None and size is not None:
            work = partial(on_range, on_lines, os.path.realpath(self.path), size)
            ranges = ((start, min(start + RANGE, size)) for start in range(0, size, RANGE))
            tasks = ((stop - start, (start, stop)) for start, stop in ranges)
        else:
            blocks = source.lines() if client is None else _joined(source.lines())
            work, tasks = on_lines, ((len(block), (block,)) for block in blocks)
        done, lines, doubted = 0, 0, False
        with ExitStack() as stack:
            stack.enter_context(naming(self.name))
            pool, window = stack.enter_context(running(client, threads))
            for length, piece in stack.enter_context(closing(in_order(pool, window, work, tasks))):
                if piece.doubtful and not doubted:
                    warn(f"{self.name}: {records.DOUBT}")
                yield piece
                done, lines, doubted = done + length, lines + piece.lines, doubted or piece.doubtful
                if piece.error is not None:
                    unit = "graph" if self.has_records else "line"
                    raise FormatError(f"{unit} {lines}: {piece.error}")
                clock.report(done, size)
                if not clock.seconds_left:
                    return


@contextmanager
def open_stream(path: str) -> Iterator[Stream]:
    with ExitStack() as stack:
        with naming(_name(path)):
            stream = Stream(path, stack.enter_context(open_input(path)))
        yield stream


def _name(path: str) -> str:
    return "standard input" if path == "-" else path


def on_range(
    work: Callable[[bytes], _Piece], path: str, size: int, start: int, stop: int
) -> _Piece:
    """Return `work` of the lines that start in bytes start..stop-1 of the file, on a worker."""
    if not os.path.isfile(path) or os.path.getsize(path) != size:
        raise InputError(
            f"a worker does not see the same file at {path}: share it, or send it through "
            "standard input"
        )
    with open(path, "rb") as file:
        if start:
            file.seek(start - 1)
            if not file.readline(stop - start + 1).endswith(b"\n"):
                return work(b"")
        block = file.read(stop - file.tell())
        if block and not block.endswith(b"\n"):
            block += file.readline()
    return work(block)


@contextmanager
def cluster(address: str | None) -> Iterator[Any]:
    """Yield a Dask client of the scheduler at `address`, or None if there is no address."""
    if address is None:
        yield None
        return
    distributed = import_extra("distributed", "dask")
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("the address of the Dask scheduler is empty")
    try:
        client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with _quietly(), client:
        try:
            client.wait_for_workers(1, timeout=_PATIENCE)
        except TimeoutError:
            raise InputError(f"the Dask scheduler at {address} has no worker") from None
        try:
            yield client
        except Exception as error:
            lost = isinstance(error, CancelledError) or client.status != "running"
            if lost or type(error).__module__.startswith("distributed.comm"):
                raise InputError(f"the Dask scheduler at {address} has gone away") from None
            raise


@contextmanager
def _quietly() -> Iterator[None]:
    """Silence Dask, which logs a traceback for each attempt to reach a dead scheduler."""
    before = logging.root.manager.disable
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(before)


def _is_plain_file(path: str, source: Input) -> bool:
    """Return whether the file can be split at any line feed, and read from there."""
    plain = not source.packed and not source.wide and source.head[:1].isascii()
    has_lines = b"\n" in source.head or b"\r" not in source.head
    return path != "-" and os.path.isfile(path) and plain and has_lines and not _is_descriptor(path)


def _is_descriptor(path: str) -> bool:
    return os.path.abspath(path).startswith(("/dev/fd/", "/dev/stdin", "/proc/"))


def _joined(blocks: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the blocks joined into ones that are large enough to send to a worker."""
    held = bytearray()
    for block in blocks:
        held += block
        if len(held) >= RANGE:
            yield bytes(held)
            held.clear()
    if held:
        yield bytes(held)


def _joined_records(
    blocks: Iterator[records.RecordBlock], size: int
) -> Iterator[records.RecordBlock]:
    """Yield consecutive blocks of equal entry width and byte order, joined up to `size` bytes.

    An error is raised after the blocks before it.
    """
    held: list[records.RecordBlock] = []
    length = 0

    def flush() -> Iterator[records.RecordBlock]:
        if held:
            data, count = b"".join(b.data for b in held), sum(b.records for b in held)
            yield held[0]._replace(data=data, records=count)
            held.clear()

    try:
        for block in blocks:
            if held and (length >= size or (block.width, block.order) != held[0][1:3]):
                yield from flush()
            length = len(block.data) + length * bool(held)
            held.append(block)
    except FormatError:
        yield from flush()
        raise
    yield from flush()
