"""Parsing integers and floats from the strings that `_scanner` has packed: O(bytes).

packed[i]    texts, each followed by a zero byte
values[k]    the number that text k spells
"""

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstBytes, Floats, Longs, low_64, poll
else:
    from planum.core.kernel import ConstBytes, Floats, Longs, low_64, poll

NO_INTEGER = -(2**63)


def integers(texts: bytes, count: int) -> np.ndarray:
    """Return each packed text as an integer if it is written as Python would, or NO_INTEGER."""
    packed: ConstBytes = np.frombuffer(texts, np.uint8)
    result = np.empty(count, np.int64)
    values: Longs = result
    none: cython.longlong = NO_INTEGER
    i: cython.Py_ssize_t = 0
    k: cython.Py_ssize_t
    with cython.nogil:
        for k in range(len(values)):
            poll(k)
            negative: cython.int = 1 if packed[i] == 45 else 0
            i += negative
            first: cython.Py_ssize_t = i
            value: cython.longlong = 0
            while 48 <= packed[i] <= 57 and i - first < 18:
                value = 10 * value + cython.cast(cython.int, packed[i] - 48)
                i += 1
            if packed[i] or i == first or (packed[first] == 48 and i - first + negative > 1):
                values[k] = none
            else:
                values[k] = -value if negative else value
            while packed[i]:
                i += 1
            i += 1
    return result


def reals(texts: bytes, count: int, mark: str) -> np.ndarray | None:
    """Return the packed texts as floats if all look like -12.5e3, with NaN for hard cases."""
    packed: ConstBytes = np.frombuffer(texts, np.uint8)
    result = np.full(count, np.nan)
    values: Floats = result
    powers: Floats = np.array([float(10**e) for e in range(23)])
    point: cython.int = ord(mark)
    i: cython.Py_ssize_t = 0
    k: cython.Py_ssize_t
    with cython.nogil:
        for k in range(len(values)):
            poll(k)
            i = _read_real(packed, i, point, powers, values, k)
            if i < 0:
                break
    return None if i < 0 else result


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _read_real(
    packed: ConstBytes,
    i: cython.Py_ssize_t,
    point: cython.int,
    powers: Floats,
    values: Floats,
    k: cython.Py_ssize_t,
) -> cython.Py_ssize_t:
    """Parse one float, and return the start of the next text, or -1."""
    sign: cython.double = -1.0 if packed[i] == 45 else 1.0
    i += sign < 0
    first: cython.Py_ssize_t = i
    dot: cython.Py_ssize_t = -1
    digits: cython.ulonglong = 0
    significant: cython.int = 0
    while 48 <= packed[i] <= 57 or (packed[i] == point and dot < 0):
        if packed[i] == point:
            dot = i
        else:
            significant += 1 if significant or packed[i] != 48 else 0
            digits = low_64(10 * digits + low_64(packed[i] - 48))
        i += 1
    whole: cython.Py_ssize_t = (i if dot < 0 else dot) - first
    if whole > (1 if packed[first] == 48 else 18) or i - first == (0 if dot < 0 else 1):
        return -1
    if point != 46 and (dot == first or dot == i - 1):  # ".5" and "5." are numbers, ",5" is none
        return -1
    exponent: cython.Py_ssize_t = 0
    mark: cython.Py_ssize_t = i
    if packed[i] == 69 or packed[i] == 101:
        i += 2 if packed[i + 1] == 43 or packed[i + 1] == 45 else 1
        first = i
        while 48 <= packed[i] <= 57 and i - first < 3:
            exponent = 10 * exponent + cython.cast(cython.int, packed[i] - 48)
            i += 1
        if i == first:
            return -1
        exponent = -exponent if packed[mark + 1] == 45 else exponent
    if packed[i]:
        return -1
    exponent -= 0 if dot < 0 else mark - dot - 1
    if significant > 19 or not -22 <= exponent <= (0 if digits >> 53 else 22):
        return i + 1
    if exponent > 0:
        values[k] = sign * digits * powers[exponent]
    elif not digits >> 53:
        values[k] = sign * digits / powers[-exponent]
    else:
        quotient: cython.double = _quotient(digits, powers[-exponent])
        if quotient:
            values[k] = sign * quotient
    return i + 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _quotient(digits: cython.ulonglong, power: cython.double) -> cython.double:
    """Return digits / power, correctly rounded by Dekker's exact product; 0 if near a tie."""
    high: cython.double = cython.cast(cython.double, digits >> 11 << 11)
    rough: cython.double = high / power
    a: cython.double = 134217729.0 * rough
    b: cython.double = 134217729.0 * power
    a, b = a - (a - rough), b - (b - power)
    product: cython.double = rough * power
    error: cython.double = a * b - product + a * (power - b) + (rough - a) * b
    error += (rough - a) * (power - b)
    rest: cython.double = (
        high - product - error + cython.cast(cython.double, digits & 2047)
    ) / power
    low: cython.double = rough + rest * (1 - 1e-12)
    return low if low == rough + rest * (1 + 1e-12) else 0.0
