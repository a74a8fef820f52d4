"""From a path or a file object to bytes and text: standard input, gzip, encodings, line ends."""

import codecs
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from typing import IO, Any

from planum.core.advice import spelled
from planum.core.files import FilePath, file_errors
from planum.formats._replay import RewindableStream
from planum.formats.catalog import binary_format
from planum.formats.reading import Reading, fault, is_encoding, shown
from planum.graph import FormatError, InputError, InputTypeError

File = FilePath | IO[bytes]
BLOCK = 2**18
MAX_UNPACKED = 2**31
_FREE_UNPACKED, _MOST_RATIO = 2**24, 250  # no real graph of that size is so repetitive

_HEAD = 4096
_MARKS = (  # UTF-32 first: its little-endian mark starts with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""(?:<\?xml[^>]{0,99}encoding|charset"?)\s*=\s*["']?([\w-]+)""")
_UNPRINTABLE = re.compile(rb"[^!-~]")


def name_of(file: object, method: str) -> str:
    """Return the path, or the name of a binary file object that has `method`."""
    if isinstance(file, str | os.PathLike):
        if "\0" in (name := os.fsdecode(file)):
            raise InputError(f"{name!r} is not a file name")
        return name
    if isinstance(file, io.TextIOBase) or not hasattr(file, method):
        raise InputTypeError(f"expected a path or a file opened in binary mode, not {shown(file)}")
    found = getattr(file, "name", "")
    return found if isinstance(found, str) else ""


class Input:
    """A stream, unpacked if it is gzip, whose first bytes can be looked at before it is read.

    With `is_enough`, reading the head of a slow pipe stops once that function accepts the bytes so
    far.
    """

    def __init__(self, stream: Any, is_enough: Callable[[bytes], bool] | None = None) -> None:
        self._given, self._is_enough, self._may_rewind = stream, is_enough, False
        # Other file objects may say that they can seek, and then fail to go back.
        can_seek = type(stream) in (io.BufferedReader, io.BytesIO) and stream.seekable()
        self._replay = None if can_seek else RewindableStream(stream)
        self._origin = self._replay or stream
        self._start = stream.tell() if can_seek else 0
        self._open()

    def close(self) -> None:
        """Delete the recording for `rewind`. The stream stays open."""
        if self._replay:
            self._replay.close()

    def is_file(self, path: str) -> bool:
        """Return whether the bytes are those of this file, as it lies on the disk."""
        try:
            own = os.fstat(self._given.fileno())
            return not self.packed and os.path.samestat(own, os.stat(path))
        except (AttributeError, OSError, ValueError):
            return False

    def allow_rewind(self) -> None:
        """Allow one `rewind`. Call this before reading."""
        self._may_rewind = True

    def rewind(self) -> None:
        if self._replay:
            self._replay.rewind()
        else:
            self._given.seek(self._start)
        self._open()

    def _open(self) -> None:
        self._stream = self._origin
        self.head = self._pending = self._fill()
        self.packed = self.head.startswith(b"\x1f\x8b")
        if self.packed:
            self._raw = _Rejoined(self.head, self._origin)
            self._stream = gzip.GzipFile(fileobj=self._raw)
            self.head = self._pending = self._fill()
        self.wide = _wide_encoding(self.head)

    def _fill(self) -> bytes:
        head = b""
        while len(head) < _HEAD and (more := self._next()):
            head += more
            if self._is_enough and len(head) < _HEAD and self._is_enough(head):
                break
        return head

    def _next(self) -> bytes:
        try:
            return bytes(getattr(self._stream, "read1", self._stream.read)(BLOCK))
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise FormatError(f"the gzip data is damaged: {error}") from None

    def chunks(self) -> Iterator[bytes]:
        if self._replay and not self._may_rewind:
            self._replay.forget()
        first, self._pending = self._pending, b""
        if first:
            yield first
            yield from iter(self._next, b"")

    def lines(self) -> Iterator[bytes]:
        """Yield blocks of whole lines of an ASCII format, whatever encoding it was saved in."""
        chunks = self.chunks()
        if self.wide:
            chunks = (text.encode() for text in codecs.iterdecode(chunks, self.wide, "replace"))
        held: list[bytes] = []
        for i, chunk in enumerate(chunks):
            if i == 0:
                chunk = chunk.removeprefix(codecs.BOM_UTF8)
            cut = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1
            if not cut and len(chunk) > _HEAD and _UNPRINTABLE.search(chunk[_HEAD:-1].strip()):
                cut = len(chunk)  # no graph: let the decoder say so before memory runs out
            if cut:
                yield b"".join((*held, chunk[:cut]))
                held.clear()
            held.append(chunk[cut:])
        if any(held):
            yield b"".join(held)

    def preview(self) -> str:
        """Return the first lines, decoded well enough to tell the format."""
        return tidy(self.head.decode(self.wide or "utf-8", "replace"))

    def text(self, reading: Reading) -> str:
        """Return the rest as text, with line feeds for line ends."""
        if b"\0" in self.head and not (self.wide or reading.encoding):
            if binary_format("", self.head) == "excel":
                raise FormatError("this is a workbook, and only text is read here: save it as CSV")
            if self.head.startswith(b"PK"):
                raise FormatError("this is a zip archive, not a workbook: unpack it")
            raise FormatError("this is binary data in no format that planum reads")
        return tidy(_decode(self.data(reading), reading.encoding or self.wide, reading))

    def data(self, reading: Reading) -> bytearray:
        """Return all the remaining bytes."""
        data = bytearray()
        for chunk in self._counted(reading):
            data += chunk
        return data

    def is_long_text(self, size: int) -> bool:
        """Return whether more than `size` bytes follow, and the first of them may be UTF-8."""
        if self.wide or b"\0" in self.head or self.head.startswith(b"<"):
            return False
        while len(self._pending) <= size and (more := self._next()):
            self._pending += more
        return len(self._pending) > size

    def blocks(self, reading: Reading, size: int) -> Iterator[bytes]:
        """Yield the remaining bytes in blocks of whole lines, of about `size` bytes each."""
        held: list[bytes] = []
        due = size
        for chunk in self._counted(reading):
            due -= len(chunk)
            if due <= 0 and (cut := chunk.rfind(b"\n") + 1):
                yield b"".join((*held, memoryview(chunk)[:cut]))
                held, due, chunk = [], size, chunk[cut:]
            held.append(chunk)
        yield b"".join(held)

    def _counted(self, reading: Reading) -> Iterator[bytes]:
        reading.size = 0
        for chunk in self.chunks():
            reading.size += len(chunk)
            if self.packed and reading.size > MAX_UNPACKED:
                raise FormatError("it unpacks to more than the limit of 2 GiB: unpack it first")
            if self.packed and reading.size > _FREE_UNPACKED + _MOST_RATIO * self._raw.taken:
                raise FormatError(
                    f"it unpacks to over {_MOST_RATIO} times its size: if that is meant, "
                    "unpack it first"
                )
            yield chunk


class _Rejoined(io.RawIOBase):
    """A stream with the bytes that were already taken from it put back in front."""

    def __init__(self, head: bytes, rest: Any) -> None:
        self._head, self._rest = io.BytesIO(head), rest
        self.taken = 0

    def read(self, size: int = -1) -> bytes:
        data = self._head.read(size) or bytes(self._rest.read(size))
        self.taken += len(data)
        return data


@contextmanager
def open_input(file: File, is_enough: Callable[[bytes], bool] | None = None) -> Iterator[Input]:
    with ExitStack() as stack:
        if isinstance(file, str | os.PathLike):
            with file_errors():
                file = sys.stdin.buffer if file == "-" else stack.enter_context(open(file, "rb"))
        yield stack.enter_context(closing(Input(file, is_enough)))


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:_HEAD:2].count(0), head[1:_HEAD:2].count(0)
    if max(even, odd) > min(len(head), _HEAD) / 16 + 8 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode(data: bytearray, encoding: str | None, reading: Reading) -> str:
    reading.facts["encoding"] = likely = encoding or _xml_encoding(data) or "utf-8"
    try:
        return data.decode(likely)
    except UnicodeError as error:
        start = getattr(error, "start", 0)
        line = data.count(b"\n", 0, start) + 1
    advice = f"name its encoding with {spelled(encoding=...)}"
    if encoding or data.startswith(codecs.BOM_UTF8):
        raise fault(line, f"this is not {encoding or 'UTF-8'} text: {advice}")
    declared = _DECLARED.search(data)
    if declared and is_encoding(name := declared[1].decode()):
        reading.facts["encoding"] = name
        try:
            return data.decode(name)
        except UnicodeError:
            pass
    readable = data.decode(errors="replace")
    if len(readable) - len(readable.encode("ascii", "ignore")) >= 2 * readable.count("\ufffd"):
        raise fault(line, f"this line is not UTF-8, although others are: correct it, or {advice}")
    reading.warn(f"line {line} is not UTF-8, so the file is read as Windows-1252; if not, {advice}")
    reading.facts["encoding"] = "cp1252"
    reading.guess("the encoding, since it is not UTF-8")
    try:
        return data.decode("cp1252")
    except UnicodeError:  # five bytes have no meaning there
        return data.decode("latin-1")


def _xml_encoding(data: bytearray) -> str | None:
    """Return the encoding that XML declares. One that was readable as ASCII cannot be UTF-16."""
    declared = _DECLARED.match(data)
    name = declared[1].decode() if declared and data.startswith(b"<") else ""
    return name if is_encoding(name) and "<".encode(name) == b"<" else None


def tidy(text: str) -> str:
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text
