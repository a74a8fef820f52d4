"""Square tables of numbers, with or without labels along the top and the left."""

from itertools import pairwise
from typing import Unpack
from unicodedata import normalize

import numpy as np

from planum.core.kernel import Floats
from planum.formats.input import File, open_input
from planum.formats.readers import _begin, naming
from planum.formats.reading import Reading, ReadOptions, fault, shown, typed
from planum.formats.tables._adjacency import named_as_rows, without_comments
from planum.formats.tables._options import decimal_doubt
from planum.formats.tables._sample import Row, Sample, find_dialect
from planum.graph import FormatError, Labels, node_labels
from planum.graph.cells import TOTALS, is_number, number, real

_BLANK = {"", "-", "–", "—", ".", "na", "n/a", "nan", "null", "none"}


def read_matrix(file: File, **options: Unpack[ReadOptions]) -> tuple[Floats, Labels]:
    """Return the numbers and the labels. A blank triangle is filled in by symmetry.

    A cell of the diagonal that holds no number is read as NaN.
    """
    reading = _begin(file, None, options)
    with naming(reading.name), open_input(file) as source:
        sample = Sample(source.text(reading))
        dialect = find_dialect(sample, reading.delimiter, reading.skip, spreadsheet=True)
        delimiter = dialect.delimiter
        rows = without_comments(list(sample.rows(dialect)), delimiter)
        rows, header = _squared(rows, reading.header)
        while len(rows) > 1 and len(rows[0].cells) == 1 and len(rows[-1].cells) > 2:
            del rows[0]  # a title
        names, rows = _without_labels(rows, header)
        labels = node_labels(range(len(rows)) if names is None else typed(names))
        return _numbers(rows, labels, delimiter, reading), labels


def _squared(rows: list[Row], header: bool | None) -> tuple[list[Row], bool | None]:
    """Return a triangular matrix padded to a square, and whether it has a header."""
    if len(rows) < 2:
        return rows, header
    last = rows[-1].cells
    if len(last) > 2 and not any(last[:-1]):  # an upper triangle without labels at the left
        first = rows[-len(last) :][0].cells
        named = len(rows) >= len(last) and len(first) == len(last) and not is_number(first[0])
        if (named or len(rows) == len(last) - 1) and not any(rows[-2].cells[: len(last) - 2]):
            return [*rows, rows[-1]._replace(cells=[""] * len(last))], named  # it has no diagonal
    steps = 1
    for upper, lower in reversed(list(pairwise(rows))):
        if len(upper.cells) + 1 != len(lower.cells):
            break
        steps += 1
    before, stairs = rows[:-steps], rows[-steps:]
    if steps < 2 or len(stairs[0].cells) > 2:
        return rows, header
    top = before[-1].cells if before and len(before[-1].cells) > 1 else None
    labelled = not is_number(last[0]) or bool(top and last[0] == top[-1])
    diagonal = len({row.cells[-1] for row in stairs[len(stairs[0].cells) == labelled :]}) == 1
    if labelled and not top and diagonal and steps > 3 and len(stairs[0].cells) == 1:
        del stairs[0]  # a title
    elif not labelled and not top and not diagonal and stairs[0].width == 1:
        raise FormatError("label this triangle: its rows may or may not end on the diagonal")
    if not labelled and len(stairs) + 1 == (len(top) if top else stairs[0].width):
        stairs.insert(0, stairs[0]._replace(cells=[]))
    if len(stairs) < 3 or len(stairs[0].cells) > 1 + labelled:
        return rows, header
    width = len(stairs) + labelled
    body = [row._replace(cells=row.cells + [""] * (width - len(row.cells))) for row in stairs]
    return (before[-1:] if top else []) + body, bool(top) if header is None else header


def _without_labels(rows: list[Row], given: bool | None) -> tuple[list[str] | None, list[Row]]:
    """Return the labels and the rows without them, judging by the shape and the corner cell."""
    if not rows:
        raise FormatError("it holds no matrix")
    top, width = rows[0].cells, max(len(row.cells) for row in rows)
    if len(rows) > width and TOTALS.fullmatch(rows[-1].cells[0]) and rows[-1].cells[0] not in top:
        raise fault(rows[-1].line, "the last row of this matrix holds totals: delete it")
    header = given
    if header is None:
        blank_diagonal = len(rows) > 1 and rows[1].cells[1:2] == top[:1] and is_number(top[-1])
        cornered = len(top) < width or not (is_number(top[0]) or blank_diagonal)
        header = len(rows) > width or (len(rows) == width and cornered)
    body = rows[header:]
    lopsided = FormatError(f"the matrix is not square: it has {len(rows)} rows and {width} columns")
    if width not in (len(body), len(body) + 1):
        raise lopsided
    columns = top[-len(body) :] if header and body else None
    if width == len(body):
        if columns and given is None and (_are_values(columns) or "" in columns):
            raise lopsided
        return columns, body
    names = [row.cells[0] for row in body]
    body = [row._replace(cells=row.cells[1:]) for row in body]
    if columns is None:
        if _are_values(names) or "" in names:
            raise lopsided
        return names, body
    columns = named_as_rows(columns, names, body) or columns
    composed = {normalize("NFC", name): name for name in columns}
    names = [
        name if name in columns else composed.get(normalize("NFC", name), name) for name in names
    ]
    for name, row in zip(names, body, strict=True):
        if name not in columns or names.count(name) > 1:
            raise fault(row.line, f"row {shown(name)} does not have a column of its own")
    return columns, [body[names.index(name)] for name in columns]


def _are_values(cells: list[str]) -> bool:
    """Return whether the cells are values, not labels: numbers that are not all integers."""
    return all(map(is_number, cells)) and not all(cell.isdecimal() for cell in cells)


def _numbers(rows: list[Row], labels: Labels, delimiter: str, reading: Reading) -> Floats:
    commas = delimiter != "," and any("," in cell for row in rows for cell in row.cells)
    mark = reading.decimal or ("," if commas else ".")
    if commas and not reading.decimal and any("." in cell for row in rows for cell in row.cells):
        raise decimal_doubt(next(c for row in rows for c in row.cells if "," in c)).refusal()
    n = len(rows)
    cells = [row.cells + [""] * (n - len(row.cells)) for row in rows]
    above = n > 2 and all(c.lower() in _BLANK for i in range(n) for c in cells[i][i + 1 :])
    below = n > 2 and not above and all(c.lower() in _BLANK for i in range(n) for c in cells[i][:i])
    matrix = np.full((n, n), np.nan)
    for i, row in enumerate(rows):
        for j in range(i if below else 0, i + 1 if above else n):
            cell = cells[i][j]
            value = real(cell) if mark == "." else None
            value = number(cell, mark) if value is None else value
            if value is not None:
                matrix[i, j] = value
            elif i != j:
                where = f"cell ({labels[i]!r}, {labels[j]!r})"
                raise fault(row.line, f"{where} is {shown(cell)}, not a finite number")
    return np.where(np.isnan(matrix), matrix.T, matrix)
