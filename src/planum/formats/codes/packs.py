"""Decoding many small graphs of a stream into shared arrays, for one call of a kernel.

An *entry* of planar_code is a number of `width` bytes. A record is the number of nodes, then each
node's neighbours, clockwise and counted from 1, and a zero; width - 1 zero bytes come before it.
"""

from typing import Any, NamedTuple

import cython
import numpy as np

from planum.core.arrays import ints
from planum.graph import FormatError, InputError

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstBytes, ConstInts, Index, Ints, Longs
    from cython.cimports.planum.formats.codes.sixbit import Decoder, put_sparse6
else:
    from planum.core.kernel import Bytes, ConstBytes, ConstInts, Index, Ints, Longs
    from planum.formats.codes.sixbit import Decoder, put_sparse6

INCREMENTAL_LINE = (
    "a line of incremental sparse6 means nothing without the one before: "
    "expand the file with `planum convert --to sparse6`"
)


class Pack(NamedTuple):
    """Several graphs in shared arrays, with nodes and darts numbered across all of them."""

    first_node: np.ndarray  # graph -> node, and one more for the end
    first_edge: np.ndarray  # graph -> edge, likewise
    tail: np.ndarray
    succ: np.ndarray | None  # if the graphs come with rotations
    directed: np.ndarray  # graph -> whether it is
    spans: np.ndarray  # graph -> the first byte of its line or record, and the one after its last
    numbers: np.ndarray  # graph -> the number of that line or record in its block, from 1


def pack_lines(decoder: Decoder, most: Index) -> tuple[Pack, str | None]:
    """Return the next graphs, until they have `most` nodes and edges; and any error after them."""
    rows: Longs = np.empty(6 * (most + 1), np.int64)
    rows[0] = rows[1] = 0
    tail: Ints = ints(4 * most)
    count: Index = 0
    nodes: cython.int = 0
    darts: Index = 0
    d: Index
    problem = None
    try:
        with cython.nogil:
            while count + nodes + darts // 2 < most and decoder.advance():
                if decoder.kind == 59:
                    with cython.gil:
                        raise FormatError(INCREMENTAL_LINE)
                if darts + 2 * decoder.m > len(tail):
                    with cython.gil:
                        tail = np.resize(np.asarray(tail), darts + 2 * decoder.m)
                for d in range(2 * decoder.m):
                    tail[darts + d] = nodes + decoder.tail[d]
                nodes += decoder.n
                darts += 2 * decoder.m
                count += 1
                rows[6 * count], rows[6 * count + 1] = nodes, darts // 2
                rows[6 * count + 2], rows[6 * count + 3] = decoder.begin, decoder.end
                rows[6 * count + 4], rows[6 * count + 5] = decoder.line, decoder.kind == 38
    except InputError as error:
        problem = str(error)
    return _pack(rows, count, np.asarray(tail)[:darts], None), problem


def _pack(rows: Any, count: int, tail: np.ndarray, succ: np.ndarray | None) -> Pack:
    """Return the Pack. Row g + 1 has graph g's end offsets, span, number and direction."""
    table = np.asarray(rows)[: 6 * (count + 1)].reshape(-1, 6)
    nodes, edges = table[:, 0].astype(np.int32), table[:, 1].astype(np.int32)
    return Pack(nodes, edges, tail, succ, table[1:, 5] > 0, table[1:, 2:4], table[1:, 4])


def short_records(data: ConstBytes, at: Index) -> tuple[int, int]:
    """Return where the whole one-byte records from `at` on end, and how many they are."""
    count: Index = 0
    with cython.nogil:
        while at + 1 < len(data) and data[at]:
            if at + 2 < len(data) and data[at] == data[at + 1] == 62 and data[at + 2] > 62:
                break  # a header: no graph of 62 nodes has such a neighbour
            missing: Index = data[at]
            i: Index = at + 1
            while missing and i < len(data):
                missing -= data[i] == 0
                i += 1
            if missing:
                break
            at = i
            count += 1
    return at, count


def pack_records(data: ConstBytes, count: Index, width: Index, little: cython.bint) -> Pack | None:
    """Return the maps of some whole records; None unless all are valid and simple."""
    lists: _RecordDecoder = _RecordDecoder(data, count, width, little)
    with cython.nogil:
        sound: cython.bint = lists.read_records(count)
    tail, succ = np.asarray(lists.tail)[: lists.darts], np.asarray(lists.succ)[: lists.darts]
    return _pack(lists.rows, count, tail, succ) if sound else None


@cython.final
@cython.cclass
class _RecordDecoder:
    """Pairs the entries of neighbour lists: an edge is created at its lower end.

    waiting[w]   node -> the latest dart that leaves w and has no place yet; -1 if none
    found[u]     node -> the dart to u from the current node, until it has its place; else -1
    succ[d]      until d has its place, the dart that waited before it
    """

    def __init__(self, data: ConstBytes, count: int, width: int, little: bool) -> None:
        self.data, self.width, self.little = data, width, little
        entries = len(data) // width
        self.rows = np.zeros(6 * (count + 1), np.int64)
        self.tail = ints(2 * entries)
        self.succ = ints(2 * entries)
        self.waiting = np.full(entries, -1, np.int32)
        self.found = np.full(entries, -1, np.int32)
        self.at = self.darts = 0

    def read_records(self, count: Index) -> cython.bint:
        base: cython.int = 0
        g: Index
        v: cython.int
        for g in range(1, count + 1):
            self.rows[6 * g + 2] = self.at
            self.at += self.width - 1
            n: Index = self.entry(0)
            self.at += self.width
            for v in range(base, base + n):
                if not self.read_list(v, base, n):
                    return False
            base += n
            self.rows[6 * g], self.rows[6 * g + 1] = base, self.darts // 2
            self.rows[6 * g + 3], self.rows[6 * g + 4] = self.at, g
        return True

    def read_list(self, v: cython.int, base: cython.int, n: Index) -> cython.bint:
        unused: Index = 0
        d: cython.int = self.waiting[v]
        while d >= 0:
            self.found[self.tail[d ^ 1]] = d
            unused += 1
            d = self.succ[d]
        degree: Index = 0
        while self.entry(degree):
            degree += 1
        first: cython.int = -1
        k: Index
        for k in range(degree):  # counter-clockwise, from the first entry
            w: Index = self.entry(degree - k if k else 0) - 1
            before: cython.int = d
            d = self.dart_to(v, base + w) if w < n else -1
            if d < 0:
                return False
            unused -= d & 1
            if k:
                self.succ[before] = d
            else:
                first = d
            self.succ[d] = first
        self.at += (degree + 1) * self.width
        return unused == 0

    def dart_to(self, v: cython.int, w: cython.int) -> cython.int:
        """Return -1 for a loop, a second edge, or one that w does not list."""
        d: cython.int = self.found[w]
        self.found[w] = -1
        if w <= v or (self.waiting[w] >= 0 and self.tail[self.waiting[w] ^ 1] == v):
            return d
        d = self.darts
        self.darts += 2
        self.tail[d], self.tail[d + 1] = v, w
        self.succ[d + 1], self.waiting[w] = self.waiting[w], d + 1
        return d

    def entry(self, k: Index) -> Index:
        """Return the kth entry from `at` on."""
        value: Index = 0
        i: Index
        for i in range(self.width):
            place: Index = self.at + k * self.width + (self.width - 1 - i if self.little else i)
            value = 256 * value + cython.cast(Index, self.data[place])
        return value


def sparse6_lines(pack: Pack) -> bytes:
    """Return a line for each graph."""
    pairs = np.sort(pack.tail.reshape(-1, 2), axis=1)
    pairs = pairs[np.argsort(pairs[:, 1], kind="stable")]
    sizes = np.append(2 * np.diff(pack.first_edge), 0)
    tail: ConstInts = pairs.ravel() - np.repeat(pack.first_node, sizes)
    first_node: ConstInts = pack.first_node
    first_edge: ConstInts = pack.first_edge
    out: Bytes = np.empty(12 * len(first_node) + 5 * len(tail), np.uint8)
    size: Index = 0
    g: Index
    with cython.nogil:
        for g in range(len(first_node) - 1):
            n: cython.int = first_node[g + 1] - first_node[g]
            m: cython.int = first_edge[g + 1] - first_edge[g]
            size = put_sparse6(out, size, n, m, tail[2 * first_edge[g] :])
    return np.asarray(out)[:size].tobytes()
