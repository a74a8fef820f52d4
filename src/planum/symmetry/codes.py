"""Many codes in one array, without a Python object for each: writing them, and a set of them.

The bytes are those that `_encoding` gives for a graph or a map without colours.
"""

from itertools import pairwise
from typing import NamedTuple

import cython
import numpy as np

from planum.symmetry._encoding import VERSION, width_of

if cython.compiled:
    from cython.cimports.planum.core.kernel import (
        Bytes,
        ConstBytes,
        ConstInts,
        Index,
        Longs,
        low_64,
        poll,
    )
else:
    from planum.core.kernel import Bytes, ConstBytes, ConstInts, Index, Longs, low_64, poll

_MIXER = cython.declare(cython.ulonglong, 0x100000001B3)  # Fowler, Noll and Vo's prime


class Codes(NamedTuple):
    data: np.ndarray  # bytes
    start: np.ndarray  # code k is data[start[k] : start[k + 1]]

    def tolist(self) -> list[bytes]:
        data = self.data.tobytes()
        return [data[begin:end] for begin, end in pairwise(self.start.tolist())]


def encode(
    kind: ConstInts,
    n: ConstInts,
    m: ConstInts,
    sizes: ConstInts,
    values: ConstInts,
    bound: ConstInts,
) -> Codes:
    """Return a code for each header k, with the next sizes[k] `values`, all below bound[k]."""
    width: ConstInts = width_of(np.asarray(bound)).astype(np.int32)
    start: Longs = np.append(0, np.cumsum(10 + np.multiply(sizes, width, dtype=np.int64)))
    data: Bytes = np.empty(start[len(kind)], np.uint8)
    version: cython.int = VERSION
    done: Index = 0
    g: Index
    i: Index
    k: Index
    with cython.nogil:
        for g in range(len(kind)):
            at: Index = start[g]
            data[at], data[at + 1] = version, kind[g]
            for k in range(4):
                data[at + 5 - k], data[at + 9 - k] = n[g] >> 8 * k & 255, m[g] >> 8 * k & 255
            step: Index = width[g]
            size: Index = sizes[g]
            for k in range(step):
                for i in range(size):
                    data[at + 9 + step - k + step * i] = values[done + i] >> 8 * k & 255
            done += size
    return Codes(np.asarray(data), np.asarray(start))


@cython.final
@cython.cclass
class CodeSet:
    """A hash set of codes, with open addressing. Equal hashes are confirmed byte by byte.

    held[i]     the codes, one after another
    start[k]    code -> i, for k <= count
    hashes[k]   code -> its hash
    table[h]    hash -> 1 + the code stored there; 0 if none. It is at most half full.
    """

    def __init__(self) -> None:
        self.held = np.empty(0, np.uint8)
        self.start = np.zeros(1, np.int64)
        self.hashes = np.zeros(1, np.int64)
        self.table = np.zeros(0, np.int64)
        self.count = 0

    def add(self, codes: Codes) -> np.ndarray:
        """Return whether each of the codes was new."""
        data: ConstBytes = codes.data
        start: Longs = codes.start
        new: Bytes = np.empty(len(start) - 1, np.uint8)
        self.reserve(self.count + len(new), self.start[self.count] + len(data))
        k: Index
        with cython.nogil:
            for k in range(len(new)):
                poll(k)
                new[k] = self.insert(data, start[k], start[k + 1])
        return np.asarray(new).view(bool)

    def reserve(self, codes: int, size: int) -> None:
        if size > len(self.held):
            longer = np.empty(2 * size, np.uint8)
            longer[: self.start[self.count]] = self.held[: self.start[self.count]]
            self.held = longer
        if 2 * codes <= len(self.table):
            return
        room = 1 << (2 * int(codes)).bit_length()
        self.start = np.resize(np.asarray(self.start), room + 1)
        self.hashes = np.resize(np.asarray(self.hashes), room)
        self.table = np.zeros(2 * room, np.int64)
        mask: Index = 2 * room - 1
        k: Index
        with cython.nogil:
            for k in range(self.count):
                h: Index = self.hashes[k] & mask
                while self.table[h]:
                    h = (h + 1) & mask
                self.table[h] = k + 1

    def insert(self, data: ConstBytes, begin: Index, end: Index) -> cython.bint:
        hashed: Index = _hash(data, begin, end)
        mask: Index = len(self.table) - 1
        h: Index = hashed & mask
        while self.table[h]:
            k: Index = self.table[h] - 1
            if self.hashes[k] == hashed and self.equals(k, data, begin, end):
                return False
            h = (h + 1) & mask
        at: Index = self.start[self.count] - begin
        i: Index
        for i in range(begin, end):
            self.held[at + i] = data[i]
        self.hashes[self.count] = hashed
        self.count += 1
        self.start[self.count] = at + end
        self.table[h] = self.count
        return True

    def equals(self, k: Index, data: ConstBytes, begin: Index, end: Index) -> cython.bint:
        at: Index = self.start[k] - begin
        if self.start[k + 1] != at + end:
            return False
        while begin < end and self.held[at + begin] == data[begin]:
            begin += 1
        return begin == end


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _hash(data: ConstBytes, begin: Index, end: Index) -> Index:
    mixed: cython.ulonglong = 0
    i: Index
    for i in range(begin, end):
        mixed = low_64((mixed ^ low_64(data[i])) * _MIXER)
    return cython.cast(Index, low_64(mixed ^ mixed >> 32) >> 1)
