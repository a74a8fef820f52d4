"""The errors of files, and writing one so that a failure leaves the old one whole."""

import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from planum.core.errors import PlanumError

FilePath = str | os.PathLike[str]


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
    """A binary stream whose bytes replace `path` if the block succeeds. "-" is standard output."""
    with file_errors(), _replacing(path) as stream:
        yield stream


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
    draft = target.with_name(f".planum-{secrets.token_hex(6)}.tmp")
    try:
        with open(draft, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.filename == str(draft):
            error.filename = os.fspath(path)
        raise
    finally:
        if os.path.exists(draft):
            draft.unlink()
