"""Reading rows that start with two integers: O(bytes).

data[i]   the text, whose last byte is a line feed: every inner loop stops there
ends[i]   the output, two labels for each row
"""

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstBytes, Longs, poll
else:
    from planum.core.kernel import ConstBytes, Longs, poll


def integer_pairs(text: bytes, delimiter: int, width: int) -> np.ndarray | None:
    """The first two cells of each row; None unless all rows have `width` plain numbers.

    A delimiter of 32 is any run of blanks. Blank lines and comments are passed over.
    """
    array = np.frombuffer(text if text.endswith(b"\n") else text + b"\n", np.uint8)
    result = np.empty(2 * np.count_nonzero(array == 10), np.int64)
    data: ConstBytes = array  # type: ignore[assignment,unused-ignore]
    ends: Longs = result
    mark: cython.int = delimiter
    cells: cython.int = width
    with cython.nogil:
        count: cython.Py_ssize_t = _scan(data, ends, mark, cells)
    return None if count < 0 else result[:count].reshape(-1, 2)


@cython.cfunc
@cython.nogil
@cython.exceptval(-2)
def _scan(data: ConstBytes, ends: Longs, mark: cython.int, width: cython.int) -> cython.Py_ssize_t:
    size: cython.Py_ssize_t = len(data)
    count: cython.Py_ssize_t = 0
    i: cython.Py_ssize_t = 0
    column: cython.int
    if width < 2:
        return -1
    while i < size:
        poll(count >> 1)
        i = _past_blanks(data, i, mark)
        if data[i] == 35 or data[i] == 37:  # "#" and "%"
            if mark != 32 and 65 <= data[i + 1] <= 90:  # perhaps a spreadsheet's "#N/A"
                return -1
            while data[i] != 10:
                i += 1
        if data[i] == 10:
            i += 1
            continue
        for column in range(width):
            start: cython.Py_ssize_t = i
            if column < 2:
                negative: cython.bint = data[i] == 45
                i += negative
                digits: cython.Py_ssize_t = i
                value: cython.longlong = 0
                while 48 <= data[i] <= 57 and i - digits < 18:
                    value = 10 * value + (data[i] - 48)
                    i += 1
                if i == digits or (data[digits] == 48 and i - start > 1):  # "007" is text
                    return -1
                ends[count] = -value if negative else value
                count += 1
            else:
                while 48 <= data[i] <= 57 or data[i] in (43, 45, 46, 69, 101):  # "+-.Ee"
                    i += 1
                if i == start:
                    return -1
            if column < width - 1:
                stop: cython.Py_ssize_t = i
                i = _past_blanks(data, i, mark)
                if mark != 32 and data[i] == mark:
                    i = _past_blanks(data, i + 1, mark)
                elif mark != 32 or i == stop:
                    return -1
        i = _past_blanks(data, i, mark)
        if data[i] != 10:
            return -1
        i += 1
    return count


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _past_blanks(data: ConstBytes, i: cython.Py_ssize_t, mark: cython.int) -> cython.Py_ssize_t:
    while data[i] == 32 or (data[i] == 9 and mark != 9):
        i += 1
    return i
