"""Finding the words of a text, and packing or numbering some of them: O(bytes).

data[i]      UTF-8 whose only white space is ASCII's, and which ends in a line feed
start[w]     where word w starts, and stop[w] where it stops
first[line]  the first word that is on this line or after it; one more entry closes the last line
"""

import os

import cython
import numpy as np

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstBytes, Ints, Longs, low_64, poll
else:
    from planum.core.kernel import Bytes, ConstBytes, Ints, Longs, low_64, poll

_IS_BLANK = np.array([byte < 128 and chr(byte).isspace() for byte in range(256)], np.uint8)


def split(text: bytes) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return `start`, `stop` and `first`."""
    data: ConstBytes = np.frombuffer(text, np.uint8)
    is_blank: ConstBytes = _IS_BLANK
    places = np.empty(len(data) + 1, np.int64)  # only the pages that are written take memory
    lines = np.zeros(text.count(b"\n") + 1, np.int64)
    bounds: Longs = places
    first: Longs = lines
    count: cython.Py_ssize_t = 0
    line: cython.Py_ssize_t = 1
    before: cython.int = 1
    i: cython.Py_ssize_t
    with cython.nogil:
        for i in range(len(data)):
            poll(i)
            blank: cython.int = is_blank[data[i]]
            bounds[count] = i
            count += 1 if blank != before else 0
            before = blank
            if data[i] == 10:
                first[line] = count // 2
                line += 1
    return places[:count:2], places[1:count:2], lines


def pack(text: bytes, start: Longs, stop: Longs, mark: cython.int) -> bytes:
    """Return the words, each cut at `mark` and ended by a zero. Zeros inside become 0xFF."""
    data: ConstBytes = np.frombuffer(text, np.uint8)
    result = np.empty(int(np.subtract(stop, start).sum()) + len(start), np.uint8)
    packed: Bytes = result
    used: cython.Py_ssize_t = 0
    w: cython.Py_ssize_t
    i: cython.Py_ssize_t
    with cython.nogil:
        for w in range(len(start)):
            poll(w)
            for i in range(start[w], stop[w]):
                if data[i] == mark:
                    break
                packed[used] = data[i] if data[i] else 0xFF
                used += 1
            packed[used] = 0
            used += 1
    return result[:used].tobytes()


def number(text: bytes, start: Longs, stop: Longs) -> tuple[np.ndarray, np.ndarray]:
    """Return a number for each word, in order of first appearance; and where each first appears.

    slots[s]   a number, or -1; open addressing, at most half full
    hashes[k]  number -> the hash of its word, which is seeded so that no input is always slow
    """
    data: ConstBytes = np.frombuffer(text, np.uint8)
    result, firsts = np.empty(len(start), np.int32), np.empty(len(start), np.int32)
    numbers: Ints = result
    first: Ints = firsts
    hashes: Ints = np.empty(len(start), np.int32)
    slots: Ints = np.empty(4 * len(start) + 64, np.int32)
    seed: cython.ulonglong = int.from_bytes(os.urandom(8)) | 1
    mask: cython.Py_ssize_t = 63
    count: cython.int = 0
    w: cython.Py_ssize_t
    i: cython.Py_ssize_t
    with cython.nogil:
        _refill(slots, mask, hashes, count)
        for w in range(len(start)):
            poll(w)
            mixed: cython.ulonglong = seed
            for i in range(start[w], stop[w]):
                mixed = low_64((mixed ^ low_64(data[i])) * seed)
            hashed: cython.int = low_64((mixed ^ mixed >> 32) * seed) >> 33
            s: cython.Py_ssize_t = hashed & mask
            k: cython.int = slots[s]
            while k >= 0 and not (hashes[k] == hashed and _same(data, start, stop, first[k], w)):
                s = (s + 1) & mask
                k = slots[s]
            numbers[w] = count if k < 0 else k
            if k < 0:
                slots[s], first[count], hashes[count] = count, w, hashed
                count += 1
                if count > (mask + 1) // 2:
                    mask = 2 * mask + 1
                    _refill(slots, mask, hashes, count)
    return result, firsts[:count]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _refill(slots: Ints, mask: cython.Py_ssize_t, hashes: Ints, count: cython.int) -> cython.void:
    s: cython.Py_ssize_t
    k: cython.int
    for s in range(mask + 1):
        slots[s] = -1
    for k in range(count):
        s = hashes[k] & mask
        while slots[s] >= 0:
            s = (s + 1) & mask
        slots[s] = k


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _same(
    data: ConstBytes, start: Longs, stop: Longs, a: cython.Py_ssize_t, b: cython.Py_ssize_t
) -> cython.bint:
    size: cython.Py_ssize_t = stop[a] - start[a]
    i: cython.Py_ssize_t = 0
    if size != stop[b] - start[b]:
        return False
    while i < size and data[start[a] + i] == data[start[b] + i]:
        i += 1
    return i == size
