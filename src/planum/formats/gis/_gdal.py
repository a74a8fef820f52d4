"""What reading and writing through GDAL share."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from planum.core.extras import import_extra
from planum.graph import FormatError


@contextmanager
def gdal_errors(failure: str, warn: Callable[[str], None]) -> Iterator[None]:
    """Turn GDAL's errors into a FormatError that begins with `failure`, and relay its warnings."""
    errors = import_extra("shapely", "geo").errors.ShapelyError, RuntimeError, UnicodeError
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield
        except errors as error:
            raise FormatError(f"{failure}: {error}") from None
    for message in dict.fromkeys(str(w.message) for w in caught if w.category is RuntimeWarning):
        if "/vsimem/" not in message:  # about the name under which GDAL keeps the bytes
            warn(message)


def journals_of(database: str) -> list[Path]:
    """Return the files in which SQLite keeps changes that are not yet in the database itself."""
    paths = (Path(os.path.realpath(database) + ending) for ending in ("-wal", "-journal"))
    return [path for path in paths if path.is_file()]


def side_files(shapefile: Path, extensions: str) -> list[Path]:
    """Return the shapefile's existing side files, with lower-case or upper-case extensions."""
    spellings = (f".{e}" for name in extensions.split() for e in (name, name.upper()))
    found: list[Path] = []
    for path in filter(Path.is_file, map(shapefile.with_suffix, spellings)):
        if not (found and found[-1].samefile(path)):  # a disk may ignore case
            found.append(path)
    return found
