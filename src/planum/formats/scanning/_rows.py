"""Loops over the rows that a parser has made, each a dict. They keep the GIL."""

from typing import Any

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Ints
else:
    from planum.core.kernel import Ints


def cells_under(rows: list[dict[str, Any]], key: Any, default: Any = None) -> list[Any]:
    """Return what each row has under the key."""
    return [row.get(key, default) for row in rows]


def keys_of(rows: list[dict[str, Any]]) -> dict[str, Any]:
    """Return the keys of all rows, in order of first appearance."""
    keys: dict[str, Any] = {}
    row: dict[str, Any]
    before = None
    for row in rows:
        if row is not before:  # many may share their defaults
            for key in row:
                keys[key] = None
        before = row
    return keys


def put_cells(cells: list[Any], rows: dict[int, dict[str, Any]], key: Any) -> None:
    """Replace the cells of those numbered rows that have the key."""
    row: dict[str, Any]
    for i, row in rows.items():
        if (cell := row.get(key)) is not None:
            cells[i] = cell


def fill_gaps(texts: list[Any], cells: list[Any]) -> None:
    """Replace each None by the cell in its row, stripped, unless that is blank."""
    i: cython.Py_ssize_t
    cell: str | None
    for i in range(min(len(texts), len(cells))):
        if texts[i] is None and (cell := cells[i]) is not None:
            texts[i] = cell.strip() or None


def numbers_of(names: list[Any], index: dict[str, int]) -> np.ndarray:
    """Return the number of each name; -1 for one that is not in the index, or is not text."""
    result = ints(len(names))
    numbers: Ints = result
    i: cython.Py_ssize_t
    for i, name in enumerate(names):
        numbers[i] = index.get(name, -1) if isinstance(name, str) else -1
    return result
