"""File errors, and atomic writes: a failure leaves the old file intact."""

import errno
import os
import secrets
import shutil
import signal
import stat
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from planum.core.errors import PlanumError

FilePath = str | os.PathLike[str]

_ENDING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
_NO_ROOM = (errno.ENOSPC, errno.EFBIG)
_drafts: dict[Path, int] = {}  # each with the id of the process that is writing it


class FileError(PlanumError, OSError):
    def __str__(self) -> str:
        return f"{self.filename}: {self.strerror}"


class NotFound(FileError, FileNotFoundError): ...


class Forbidden(FileError, PermissionError): ...


class IsFolder(FileError, IsADirectoryError): ...


@contextmanager
def file_errors() -> Iterator[None]:
    """Make the failure to open a file a PlanumError too."""
    try:
        yield
    except OSError as error:
        if error.filename is None or isinstance(error, PlanumError):
            raise
        kinds = (NotFound, Forbidden, IsFolder)
        kind = next((k for k in kinds if type(error) in k.__bases__), FileError)
        raise kind(error.errno, error.strerror, error.filename) from None


@contextmanager
def open_output(path: FilePath) -> Iterator[BinaryIO]:
    """Yield a binary stream that replaces `path` if the block succeeds. "-" is standard output."""
    with file_errors(), _replacing(path) as stream:
        yield stream


def replace_together(contents: Mapping[Path, bytes], stale: Iterable[Path] = ()) -> None:
    """Write files that belong together and remove the `stale` ones, or else change nothing."""
    with file_errors(), ExitStack() as stack:
        drafts = {}
        for path, data in contents.items():
            if path.is_dir():
                raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), str(path))
            target = Path(os.path.realpath(path))
            drafts[target] = stack.enter_context(_draft_of(target, path))
            with _filling(drafts[target], target) as stream:
                stream.write(data)
        with _signals_deferred():
            _exchange(drafts, [path for path in (*drafts, *stale) if os.path.lexists(path)])


def _exchange(drafts: Mapping[Path, Path], old: list[Path]) -> None:
    """Move the drafts into place. Old files are moved aside first, so each step can be undone."""
    aside = {path: _hidden_beside(path) for path in old}
    with ExitStack() as undo:
        for source, target in (*aside.items(), *((b, a) for a, b in drafts.items())):
            os.replace(source, target)
            undo.callback(os.replace, target, source)
        undo.pop_all()
    for path in aside.values():
        _unlink(path)


@contextmanager
def _replacing(path: FilePath) -> Iterator[BinaryIO]:
    if path == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    if os.path.exists(path) and not os.path.isfile(path):  # a device or pipe cannot be replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = Path(os.path.realpath(path))
    with _draft_of(target, path) as draft:
        with _filling(draft, target) as stream:
            yield stream
        os.replace(draft, target)


@contextmanager
def _filling(draft: Path, target: Path) -> Iterator[BinaryIO]:
    with open(draft, "xb") as stream:
        yield stream
        stream.flush()
        os.fsync(stream.fileno())
    if target.exists():
        shutil.copymode(target, draft)


@contextmanager
def _draft_of(target: Path, name: FilePath) -> Iterator[Path]:
    """Yield an unused path beside `target`. An error about it gives the user's `name`."""
    with _temporary(_hidden_beside(target)) as draft:
        try:
            yield draft
        except OSError as error:
            is_full = error.filename is None and error.errno in _NO_ROOM
            if error.filename == str(draft) or is_full:
                error.filename = os.fspath(name)
            raise


def _hidden_beside(path: Path) -> Path:
    return path.with_name(f".planum-{secrets.token_hex(6)}.tmp")


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yield a new folder, which is removed afterwards, or when a signal ends the process."""
    with _temporary(Path(tempfile.mkdtemp(prefix="planum-"))) as folder:
        yield folder


@contextmanager
def _temporary(path: Path) -> Iterator[Path]:
    _drafts[path] = os.getpid()
    with tidying_on_signals():
        try:
            yield path
        finally:
            _remove(path)
            del _drafts[path]


def _remove(path: Path) -> None:
    if os.path.isdir(path):
        shutil.rmtree(path, ignore_errors=True)
    elif os.path.lexists(path):
        _unlink(path)


def _unlink(path: Path) -> None:
    try:
        path.unlink()
    except PermissionError:  # Windows refuses a read-only file, as the draft of one is
        path.chmod(stat.S_IWRITE)
        path.unlink()


@contextmanager
def tidying_on_signals() -> Iterator[None]:
    """Within the block, make a fatal signal remove the temporary files of all threads first.

    Only the main thread can arrange that, and a handler of the program's own stays as it is.
    """
    fatal = [number for number in _ENDING if signal.getsignal(number) is signal.SIG_DFL]
    with _handling(fatal, _tidy_and_end):
        yield


def _tidy_and_end(number: int, frame: object) -> None:
    for path, owner in list(_drafts.items()):
        if owner == os.getpid():  # a forked worker has inherited the list
            with suppress(OSError):
                _remove(path)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


@contextmanager
def _signals_deferred() -> Iterator[None]:
    heard: list[int] = []
    try:
        with _handling((*_ENDING, signal.SIGINT), lambda number, _: heard.append(number)):
            yield
    finally:
        for number in heard:
            signal.raise_signal(number)


@contextmanager
def _handling(numbers: Iterable[int], handler: Callable[[int, Any], None]) -> Iterator[None]:
    with ExitStack() as stack:
        with suppress(ValueError):  # not on the main thread
            for number in numbers:
                if signal.getsignal(number) is not None:  # None cannot be put back
                    stack.callback(signal.signal, number, signal.signal(number, handler))
        yield
