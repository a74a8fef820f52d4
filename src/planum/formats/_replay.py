"""Rewinding a pipe, without holding it in memory."""

import io
from typing import IO, Any

_IN_MEMORY = 2**20  # bytes


class RewindableStream:
    """A stream that records what is read from it, until `forget` or `rewind` is called.

    A long recording goes to an anonymous temporary file. If writing that fails, it stays in memory.
    """

    def __init__(self, stream: Any) -> None:
        self._stream = stream
        self._latest: bytearray | None = bytearray()  # None once nothing is recorded
        self._file: IO[bytes] | None = None
        self._has_disk = True
        self._again: list[IO[bytes]] = []

    def read(self, size: int) -> bytes:
        data = self._repeated(size)
        return data if len(data) == size else data + self._new(self._stream.read, size - len(data))

    def read1(self, size: int) -> bytes:
        """Return what has arrived, without waiting for more."""
        read = getattr(self._stream, "read1", self._stream.read)
        return self._repeated(size) or self._new(read, size)

    def forget(self) -> None:
        self._latest = None

    def rewind(self) -> None:
        assert self._latest is not None
        self._again, self._latest = [io.BytesIO(self._latest)], None
        if self._file:
            self._file.seek(0)
            self._again.append(self._file)

    def close(self) -> None:
        """Delete the record. The stream stays open."""
        if self._file:
            self._file.close()

    def _repeated(self, size: int) -> bytes:
        data = b""
        while self._again and len(data) < size:
            data += (more := self._again[-1].read(size - len(data)))
            if not more:
                self._again.pop()
        return data

    def _new(self, read: Any, size: int) -> bytes:
        data = bytes(read(size))
        if self._latest is not None:
            self._latest += data
            if self._has_disk and len(self._latest) > _IN_MEMORY:
                self._store(self._latest)
        return data

    def _store(self, latest: bytearray) -> None:
        import tempfile

        try:
            self._file = self._file or tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
            del latest[: self._file.write(latest)]
        except OSError:
            self._has_disk = False
