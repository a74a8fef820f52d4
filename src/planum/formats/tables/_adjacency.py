"""Adjacency matrices in tables: with or without labels above and to the left."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from planum.core.advice import Doubt, doubt, way
from planum.formats._lines import lines_of, offset_of
from planum.formats.reading import fault, shown, typed
from planum.formats.tables._options import AS_EDGES, TableOptions, decimal_doubt, unguarded
from planum.formats.tables._sample import BLANKS, Dialect, Row, Sample
from planum.graph import FormatError, Graph
from planum.graph.cells import TOTALS, any_number, is_number, number, real, whole_numbers
from planum.graph.headings import WEAK, are_generic, names_its_ends, paired

AS_MATRIX = way("an adjacency matrix", format="matrix")
_NOTHING = ("", "-", "–", "—", ".")  # what people put for zero
_TRUTH = {"true": "1", "false": "0", "": ""}


class MatrixBlock(NamedTuple):
    """One interpretation of some rows as a square matrix, with or without labels."""

    rows: list[Row]  # of the numbers alone, each in full
    above: list[str] | None
    left: list[str] | None
    delimiter: str
    doubt: Doubt | None = None

    def is_matched(self) -> bool:
        return bool(
            self.above and self.left and _keys(self.above).keys() == _keys(self.left).keys()
        )


def find_matrix(
    sample: Sample, dialect: Dialect, options: TableOptions
) -> MatrixBlock | Doubt | None:
    """Return the matrix, if the table is one; or a doubt, if it only may be."""
    for delimiter in _square_under(sample, dialect, options):
        try:
            rows = list(sample.rows(dialect._replace(delimiter=delimiter), empty=True))
        except FormatError:
            continue
        rows = without_comments(rows, delimiter)
        if rows and not names_its_ends(rows[0].cells[:50]):
            if found := _matrix_in(rows, delimiter, options):
                return found
            _refuse_damaged([row for row in rows if row.cells], delimiter, options)
    return None


def _square_under(sample: Sample, dialect: Dialect, options: TableOptions) -> Iterator[str]:
    """Yield delimiters that may give a square: decimal commas can mislead the detection."""
    found = dialect.delimiter
    if sample.sheet is not None:
        yield found
        return
    lines = lines_of(sample.text, offset_of(sample.text, dialect.first_line - 1))
    lines = (s for s in lines if s.strip() and not s.startswith(("#", "%")))
    top = list(islice(lines, 12))
    marks = [found] if options.delimiter else dict.fromkeys(("\t", ";", found, BLANKS))
    widths = {
        mark: max((len(s.split(None if mark == BLANKS else mark)) for s in top), default=0)
        for mark in marks
    }
    count = len(top) + sum(1 for _ in islice(lines, max(widths.values()) + 12))
    for mark, width in widths.items():
        fits = count <= width + 12 and (count >= width - 2 or mark != BLANKS)
        if fits and (mark == found or width > 1):
            yield mark


def without_comments(rows: list[Row], delimiter: str) -> list[Row]:
    """Return the rows without comments. "% urban" is a label if a row of numbers follows it."""
    plain = [row for row in rows if not row.marked]
    if len(plain) == len(rows) or delimiter == BLANKS:
        return plain
    above = {cell for row in plain[:2] for cell in row.cells}
    width = max((row.width for row in plain), default=0)

    def is_labelled(row: Row) -> bool:
        label, *numbers = row.cells
        if not numbers or is_number(label.lstrip("#%/ ")):
            return False
        return label in above or (row.width == width and _are_numbers([numbers]))

    return [row for row in rows if not row.marked or row.is_tag or is_labelled(row)]


def _matrix_in(
    rows: list[Row], delimiter: str, options: TableOptions
) -> MatrixBlock | Doubt | None:
    for block in _blocks(rows, delimiter, options.header):
        if verdict := options.format == "matrix" or _is_matrix(block, options):
            return block if verdict is True else verdict
        if block.is_matched():
            break
    return None


def _refuse_damaged(rows: list[Row], delimiter: str, options: TableOptions) -> None:
    """Raise FormatError if the rows would be a matrix but for totals or a short last row."""
    if len(rows) < 4 or (width := rows[-2].width) < 4 or abs(width - len(rows)) > 2:
        return
    last, repairs = rows[-1], {}
    values = [any_number(row.cells[-1]) or 0 for row in rows]
    if TOTALS.fullmatch(last.cells[0]) or values[-1] == sum(values[:-1]) > 1:
        repairs["the last row of this matrix holds totals: delete it"] = rows[:-1]
    if TOTALS.fullmatch(rows[0].cells[-1]):
        cut = [row._replace(cells=row.cells[:-1], width=row.width - 1) for row in rows]
        repairs["the last column of this matrix holds totals: delete it"] = cut
    if len(last.cells) < len(rows[-2].cells):
        full = last._replace(cells=last.cells + ["0"] * (width - len(last.cells)), width=width)
        repairs["the last row of this matrix is cut short"] = [*rows[:-1], full]
    for cause, repaired in repairs.items():
        for block in _blocks(repaired, delimiter, options.header):
            hollow = not any(any_number(row.cells[i]) for i, row in enumerate(block.rows))
            numeric = _are_numbers([row.cells for row in block.rows[:20]])
            if numeric and (block.is_matched() or (hollow and len(block.rows) > 3)):
                raise fault(last.line, cause)


def _blocks(rows: list[Row], delimiter: str, header: bool | None) -> Iterator[MatrixBlock]:
    filled = [row for row in rows if row.cells]
    while len(filled) > 2 and len(filled[0].cells) == 1 and not is_number(filled[0].cells[0]):
        if filled[0].cells[0] in filled[1].cells or len(filled[1].cells) < 3:
            break
        del filled[0]  # a title
    if not filled:
        return
    tries = [(filled, max(len(row.cells) for row in filled))]
    if any(row.width > len(row.cells) for row in rows):  # the last rows or columns may be empty
        width = max(row.width for row in filled)
        tries += (filled, width), (rows, width)
    for table, width in tries:
        if width * len(table) > 2**20 + 8 * sum(row.width for row in table):
            continue  # so few cells make no matrix, and filling it up would take all memory
        top = table[0].cells
        for has_above, has_left in ((True, True), (False, False), (True, False), (False, True)):
            n = width - has_left
            if len(table) != n + has_above or not n or header not in (None, has_above):
                continue
            body = [row.cells + [""] * (width - len(row.cells)) for row in table[has_above:]]
            above = top[-n:] if has_above else None
            left = [cells[0] for cells in body] if has_left else None
            if any(names and ("" in names or len(set(names)) < n) for names in (above, left)):
                continue
            if above is not None and len(above) < n:
                continue
            ragged = any(row.width < width for row in table[has_above:])
            numbers = zip(table[has_above:], body, strict=True)
            cells = [Row(row.line, _as_numbers(cells[has_left:])) for row, cells in numbers]
            block = MatrixBlock(cells, named_as_rows(above, left, cells), left, delimiter)
            if ragged and (delimiter == BLANKS or not block.is_matched()):
                continue
            if ragged and all(row.width == width for row in table[1:-1]):
                problem = "the last row of this matrix is cut short, and is filled up with zeros"
                block = block._replace(doubt=doubt(problem).at(table[-1].line))
            cornered = has_above and (len(top) < width or not is_number(top[0]))
            if (
                not (has_above and has_left)
                or cornered
                or (block.is_matched() and n > 2 and _stray_corner(table))
            ):
                yield block


def _as_numbers(cells: list[str]) -> list[str]:
    truths = all(cell.lower() in _TRUTH for cell in cells)
    return [_TRUTH[cell.lower()] for cell in cells] if truths else cells


def named_as_rows(
    above: list[str] | None, left: list[str] | None, rows: list[Row]
) -> list[str] | None:
    """Return the labels above. R calls its columns V1 and so on, or puts X before a number."""
    if not above or not left or len(left) < 3 or not re.match("[VX]", above[0]):
        return above
    if are_generic(above) or above == ["X" + name for name in left]:
        cells = [row.cells + [""] * (len(rows) - len(row.cells)) for row in rows]
        diagonal = {row[i] for i, row in enumerate(cells)}
        mirrored = all(row[j] == cells[j][i] for i, row in enumerate(cells) for j in range(i))
        if (len(diagonal) == 1 or mirrored) and set(above) != set(left):
            return left
    return above


def _stray_corner(table: Sequence[Row]) -> bool:
    """Return whether the top row is labels from 1 after a corner of 0, not a row of values."""
    top = table[0].cells
    return top == list(map(str, range(len(top)))) and not any(
        cell in top[2:] for row in table[1:] for cell in row.cells[1:]
    )


def _is_matrix(block: MatrixBlock, options: TableOptions) -> bool | Doubt:
    """Return whether the block is a matrix, or a doubt. Up to three columns may be edges."""
    cells, n = [row.cells for row in block.rows], len(block.rows)
    names = block.above or block.left or []
    worded = not all(map(is_number, names))
    if block.is_matched() and (worded or n > 3):
        return _are_numbers(cells[:1]) or _are_numbers(cells[-1:])
    if n < 2 or not _are_numbers(cells[:20]):
        return False
    hollow = all(not any_number(cells[i][i]) for i in range(n))
    mirrored = all(cells[i][j] == cells[j][i] for i in range(n) for j in range(i))
    fractional = any((any_number(cell) or 0) % 1 for row in cells for cell in row[:2])
    binary = all(any_number(cell) in (0, 1) for cell in set().union(*cells))
    if block.above and block.left and not block.is_matched():
        if hollow and mirrored and n > 2:
            _in_order(block)
        return False
    are_ends = _are_ends(names)
    if block.above and not (hollow and mirrored) and are_ends:
        return False
    if n > 3 or (n == 3 and block.left and not block.above):
        if hollow or mirrored or (binary and worded) or ((binary or fractional) and not names):
            return True
        doubtful = not names
    elif fractional or any("" in row[:2] for row in cells):
        return hollow or (mirrored and n > 2)
    elif block.above and (worded or block.left):
        if hollow and (n > 2 or (worded and mirrored and not are_ends)):
            return True
        doubtful = hollow or (binary and n > 2)
    elif n == 3:
        if hollow and binary and not names:
            return True
        doubtful = (hollow and (mirrored or not names)) or binary
    else:
        doubtful = hollow and worded
        if hollow and not names and options.header is None:
            return doubt("the two rows are read as edges, but may be a matrix", AS_MATRIX, AS_EDGES)
    if doubtful:
        either = doubt("this may be an adjacency matrix or edges", AS_MATRIX, AS_EDGES)
        raise either.at(block.rows[0].line).refusal()
    return False


def _are_ends(names: list[str]) -> bool:
    """Return whether the labels are the names of two ends, and not letters or one of a series."""
    pairs = paired(names) if len(names) < 50 else {}
    return any(
        x >= WEAK and (len(names[a]) > 1 or names[a] in "uiUI") and not is_number(names[a])
        for (a, _), x in pairs.items()
    )


def _are_numbers(cells: list[list[str]]) -> bool:
    """Return whether the rows are numbers, but for one mark each such as "x" or "NA"."""
    odd = [[c for c in row if c not in _NOTHING and not is_number(c)] for row in cells]
    return all(len(row) < 2 for row in odd) and all(
        cell.lower() in ("x", "na", "nan", "inf", "*") for row in odd for cell in row
    )


def _keys(names: list[str]) -> dict[str, int]:
    return {normalize("NFC", name): v for v, name in enumerate(whole_numbers(names) or names)}


def _in_order(block: MatrixBlock) -> list[Row]:
    if not block.above or not block.left:
        return block.rows
    columns, rows = _keys(block.above), _keys(block.left)
    for name, v in rows.items():
        if name not in columns or len(rows) < len(block.rows):
            raise fault(block.rows[v].line, f"row {shown(name)} does not have a column of its own")
    return [block.rows[rows[name]] for name in columns]


def matrix_graph(block: MatrixBlock, decimal: str | None) -> Graph:
    rows, names = _in_order(block), block.above or block.left
    labels = typed(unguarded(whole_numbers(names) or names)) if names else range(len(rows))
    distinct = set().union(*(row.cells for row in rows)) - set(_NOTHING)
    readings = [{cell: number(cell, mark) for cell in distinct} for mark in decimal or ".,"]
    failures = [list(found.values()).count(None) for found in readings]
    fitting = [found for found, k in zip(readings, failures, strict=True) if k == min(failures)]
    commas = block.delimiter == ";" and not any("." in cell for cell in distinct)
    values = fitting[-commas]
    unclear = [c for c in distinct if fitting[0][c] != fitting[-1][c] and real(c) is None]
    if unclear and values is fitting[0]:
        raise decimal_doubt(min(unclear)).refusal()
    values |= dict.fromkeys(_NOTHING, 0.0)
    matrix = np.array([list(map(values.__getitem__, row.cells)) for row in rows], float)
    np.fill_diagonal(matrix, np.nan_to_num(matrix.diagonal()))
    for i, j in np.argwhere(np.isnan(matrix))[:1].tolist():
        where = f"cell ({labels[i]!r}, {labels[j]!r})"
        raise fault(rows[i].line, f"{where} is {shown(rows[i].cells[j])}, not a finite number")
    return Graph.from_adjacency(matrix, labels)
