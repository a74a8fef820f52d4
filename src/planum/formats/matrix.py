"""Square tables of numbers, with or without labels along the top and the left."""

from typing import Unpack
from unicodedata import normalize

import numpy as np

from planum.core.kernel import Floats
from planum.formats._cells import Row, is_number, number, split_rows
from planum.formats._table import table_body
from planum.formats.input import File, open_input
from planum.formats.readers import _begin, naming
from planum.formats.reading import Reading, ReadOptions, fault, real, shown, typed
from planum.graph import FormatError, Labels, node_labels


def read_matrix(file: File, **options: Unpack[ReadOptions]) -> tuple[Floats, Labels]:
    """The numbers and the labels. A cell of the diagonal that holds no number is read as 0."""
    reading = _begin(file, None, options)
    with naming(reading.name), open_input(file) as source:
        text, delimiter, first_line = table_body(source.text(reading), reading, spreadsheet=True)
        rows = list(split_rows(text, delimiter, first_line))
        while len(rows) > 1 and len(rows[0].cells) == 1 and len(rows[-1].cells) > 2:
            del rows[0]  # a title
        names, rows = _without_labels(rows, reading)
        labels = node_labels(range(len(rows)) if names is None else typed(names))
        return _numbers(rows, labels, delimiter, reading), labels


def _without_labels(rows: list[Row], reading: Reading) -> tuple[list[str] | None, list[Row]]:
    """The shape tells where the labels are; if it is square, the top left cell does."""
    if not rows:
        raise FormatError("it holds no matrix")
    top, width = rows[0].cells, max(len(row.cells) for row in rows)
    header = reading.header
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
        if columns and reading.header is None and (_are_values(columns) or "" in columns):
            raise lopsided
        return columns, body
    names = [row.cells[0] for row in body]
    body = [row._replace(cells=row.cells[1:]) for row in body]
    if columns is None:
        if _are_values(names) or "" in names:
            raise lopsided
        return names, body
    composed = {normalize("NFC", name): name for name in columns}
    names = [
        name if name in columns else composed.get(normalize("NFC", name), name) for name in names
    ]
    for name, row in zip(names, body, strict=True):
        if name not in columns or names.count(name) > 1:
            raise fault(row.line, f"row {shown(name)} does not have a column of its own")
    return columns, [body[names.index(name)] for name in columns]


def _are_values(cells: list[str]) -> bool:
    """Whole numbers may be labels, but not fractions."""
    return all(map(is_number, cells)) and not all(cell.isdecimal() for cell in cells)


def _numbers(rows: list[Row], labels: Labels, delimiter: str, reading: Reading) -> Floats:
    commas = delimiter != "," and any("," in cell for row in rows for cell in row.cells)
    mark = reading.decimal or ("," if commas else ".")
    if commas and not reading.decimal and any("." in cell for row in rows for cell in row.cells):
        raise FormatError('the numbers hold both "." and ",": name the decimal mark (--decimal)')
    matrix = np.zeros((len(rows), len(rows)))
    for i, row in enumerate(rows):
        for j, cell in enumerate([*row.cells, *[""] * (len(rows) - len(row.cells))]):
            value = real(cell) if mark == "." else None
            value = number(cell, mark) if value is None else value
            if value is None and i != j:
                where = f"cell ({labels[i]!r}, {labels[j]!r})"
                raise fault(row.line, f"{where} is {shown(cell)}, not a finite number")
            matrix[i, j] = value or 0
    return matrix
