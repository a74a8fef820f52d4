"""MatrixMarket. Each non-zero entry is an edge; in a symmetric matrix, each pair of them."""

import io
import re
from collections.abc import Iterator
from functools import partial
from inspect import signature

import numpy as np

from planum.core.extras import call_whole, import_whole
from planum.core.outside import memory_errors
from planum.formats._lines import offset_of
from planum.formats.reading import Reading, Stored, build, fault, last_line, records, shown
from planum.formats.scanning._scanned import ScanSyntax, scan
from planum.graph import FormatError, is_symmetric

Entries = tuple[np.ndarray, np.ndarray, np.ndarray]  # rows, columns and values

_BANNER = re.compile(
    r"(?i)\s*+%%?MatrixMarket[ \t]+(matrix[ \t]+(coordinate|array)[ \t]+"
    r"(real|double|integer|unsigned-integer|complex|pattern)[ \t]+"
    r"(general|symmetric|skew-symmetric|hermitian))\b"
)
_NUMBER = r"(?i:[-+]?(?:(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[-+]?[0-9]++)?|inf(?:inity)?|nan))"
_VALUES = {
    "pattern": [],
    "integer": ["[-+]?[0-9]++"],
    "unsigned-integer": ["[+]?[0-9]++"],
    "complex": [_NUMBER] * 2,
}


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    banner = _BANNER.match(text)
    if not banner:
        raise fault(1, 'expected a banner such as "%%MatrixMarket matrix coordinate real general"')
    storage, field, symmetry = (word.lower() for word in banner.groups()[1:])
    sparse = storage == "coordinate"
    lines = records(text, "%")
    line, sizes = next(lines, None) or (last_line(text), [])
    if len(sizes) != 2 + sparse or (field == "pattern" and not sparse):
        raise fault(line, f"the size line needs the rows, the columns{' and the entries' * sparse}")
    n, columns = (reading.count(word, line, "rows or columns") for word in sizes[:2])
    if n != columns:
        raise fault(line, f"an adjacency matrix must be square, not {n} by {columns}")
    entries = _scanned(text, offset_of(text, line), n, field) if sparse else None
    rows = [] if entries else list(lines)
    if sparse:
        count = len(entries[0] if entries else rows)
        reading.compare(reading.count(sizes[2], line, "entries"), count, "entries")
    else:
        due = {"general": n * n, "skew-symmetric": n * (n - 1) // 2}.get(symmetry, n * (n + 1) // 2)
        if len(rows) != due:
            raise fault(last_line(text), f"the matrix needs {due} entries, not {len(rows)}")
    if not (rows or entries):
        yield Stored(build([], range(1, n + 1)))
        return
    u, v, values = entries or _entries(rows, n, storage, field, symmetry)
    if not values.all():
        u, v, values = (x[values != 0] for x in (u, v, values))
    directed = symmetry == "general"
    if directed and is_symmetric(u, v, np.abs(values) if field == "complex" else values):
        u, v, values, directed = u[u <= v], v[u <= v], values[u <= v], False
    if field == "complex" or not np.isfinite(values).all():
        reading.warn("the weights are dropped, because they are not all finite real numbers")
        field = "pattern"
    weights = None if field == "pattern" else values
    yield Stored(build(np.column_stack((u, v)), range(1, n + 1), weights, directed=directed))


def _scanned(text: str, start: int, n: int, field: str) -> Entries | None:
    groups = [[0, 1]] if field == "pattern" else [[0, 1], [2]]
    found = scan(text, start, len(text), ScanSyntax(comments="%"), groups, [False] * len(groups))
    ends = found.groups[0].numbers(whole=True) if found and len(found.counts) else None
    if not found or ends is None or ends.min() < 1 or ends.max() > n or field == "complex":
        return None
    ends -= 1
    if field == "pattern":
        return ends[:, 0], ends[:, 1], np.ones(len(ends))
    values = found.groups[1].numbers(whole="integer" in field)
    if values is None or (field == "unsigned-integer" and values.min() < 0):
        return None
    return ends[:, 0], ends[:, 1], values.astype(float)


def _entries(
    rows: list[tuple[int, list[str]]], n: int, storage: str, field: str, symmetry: str
) -> Entries:
    mmread = import_whole("scipy.io").mmread
    if "spmatrix" in signature(mmread).parameters:  # new SciPy warns without it; old lacks it
        mmread = partial(mmread, spmatrix=False)
    sparse = storage == "coordinate"
    # SciPy reads "1,5" as 1, and takes no comments among the entries: it gets only clean rows.
    entry = re.compile(" ".join(["[0-9]++"] * 2 * sparse + _VALUES.get(field, [_NUMBER])))
    entries = [" ".join(words) for _, words in rows]
    for (line, _), content in zip(rows, entries, strict=True):
        if not entry.fullmatch(content):
            raise fault(line, f"{shown(content)} is not an entry of a {field} matrix")
    kind = "real" if "integer" in field else field  # integers may be of any size
    head = f"%%MatrixMarket matrix {storage} {kind} {'general' if sparse else symmetry}"
    size = f"{n} {n} {len(rows)}" if sparse else f"{n} {n}"
    clean = "\n".join((head, size, *entries, "")).replace("+", "").encode()
    try:
        # Its first call imports a reader that would not survive Ctrl-C, and left to run on, that
        # reader aborts a process that ends meanwhile.
        with memory_errors():
            matrix = call_whole(lambda: mmread(io.BytesIO(clean)))
    except (ValueError, OverflowError) as error:
        if where := re.match(r"Line (\d+): (.*)", str(error)):
            raise fault(rows[min(int(where[1]) - 3, len(rows) - 1)][0], where[2]) from None
        raise FormatError(str(error)) from None
    if sparse:
        return matrix.row, matrix.col, matrix.data
    u, v = np.nonzero(matrix if symmetry == "general" else np.tril(matrix))
    return u, v, matrix[u, v]
