"""JSON arrays of arrays of ids, written and read without a Python object for each number.

values[i]   the ids, row after row
start[r]    row -> i   where it begins in `values`; the last entry is the end of the last row
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.graph import IdRows

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstBytes, ConstInts, Ints, poll
else:
    from planum.core.kernel import Bytes, ConstBytes, ConstInts, Ints, poll

MOST_DIGITS = cython.declare(cython.int, 9)  # enough for any dart, and too few to overflow


def rows_text(values: ConstInts, start: ConstInts) -> np.ndarray:
    """Return the bytes that `json.dumps` gives. No value may be negative."""
    widest: cython.Py_ssize_t = len(str(np.max(values, initial=0)))
    text: Bytes = np.empty((widest + 2) * len(values) + 4 * len(start), np.uint8)
    at: cython.Py_ssize_t = 1
    r: cython.int
    i: cython.int
    with cython.nogil:
        text[0] = ord("[")
        for r in range(len(start) - 1):
            poll(r)
            if r:
                at = _write_comma(text, at)
            text[at] = ord("[")
            at += 1
            for i in range(start[r], start[r + 1]):
                if i > start[r]:
                    at = _write_comma(text, at)
                at = _write_number(text, at, values[i])
            text[at] = ord("]")
            at += 1
        text[at] = ord("]")
    return np.asarray(text)[: at + 1]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _write_comma(text: Bytes, at: cython.Py_ssize_t) -> cython.Py_ssize_t:
    text[at] = ord(",")
    text[at + 1] = ord(" ")
    return at + 2


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _write_number(text: Bytes, at: cython.Py_ssize_t, value: cython.uint) -> cython.Py_ssize_t:
    end: cython.Py_ssize_t = at + 1
    power: cython.ulonglong = 10
    while power <= value:
        power *= 10
        end += 1
    i: cython.Py_ssize_t
    for i in range(end - 1, at - 1, -1):
        text[i] = ord("0") + value % 10
        value //= 10
    return end


def scan_rows(text: ConstBytes, at: cython.Py_ssize_t) -> tuple[IdRows, int] | None:
    """Return the rows that begin at `at`, and the offset after them.

    None for anything else, which is left to a full parser: bad JSON, no row at all, other values.
    The text must end with a brace, which stops every loop.
    """
    if not 0 <= at < len(text) < 2**32 or text[at] != ord("[") or text[len(text) - 1] != ord("}"):
        return None
    # A value takes two bytes or more, and a row three. The pages that stay unused cost nothing.
    values: Ints = ints((len(text) - at) // 2 + 1)
    start: Ints = np.zeros((len(text) - at) // 3 + 2, np.int32)
    rows: cython.int = 0
    with cython.nogil:
        while rows == 0 or text[at] == ord(","):
            poll(rows)
            at = _scan_row(text, _past_blanks(text, at + 1), values, start, rows)
            if at < 0:
                break
            rows += 1
    if at < 0 or text[at] != ord("]"):
        return None
    return IdRows(np.array(values[: start[rows]]), np.array(start[: rows + 1])), at + 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _scan_row(
    text: ConstBytes, at: cython.Py_ssize_t, values: Ints, start: Ints, r: cython.int
) -> cython.Py_ssize_t:
    """Parse row r, and return the offset of what follows it, or -1."""
    if text[at] != ord("["):
        return -1
    count: cython.int = start[r]
    if text[_past_blanks(text, at + 1)] == ord("]"):
        at = _past_blanks(text, at + 1)
    else:
        while count == start[r] or text[at] == ord(","):
            at = _past_blanks(text, at + 1)
            first: cython.Py_ssize_t = at
            value: cython.int = 0
            while ord("0") <= text[at] <= ord("9") and at < first + MOST_DIGITS:
                value = 10 * value + (text[at] - ord("0"))
                at += 1
            if at == first or (text[first] == ord("0") and at > first + 1):
                return -1
            values[count] = value
            count += 1
            at = _past_blanks(text, at)
    if text[at] != ord("]"):
        return -1
    start[r + 1] = count
    return _past_blanks(text, at + 1)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _past_blanks(text: ConstBytes, at: cython.Py_ssize_t) -> cython.Py_ssize_t:
    while text[at] in (32, 10, 13, 9):  # space, line feed, carriage return, tab
        at += 1
    return at
