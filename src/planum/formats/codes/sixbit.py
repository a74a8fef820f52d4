"""McKay's graph6, sparse6 and digraph6: one graph a line, six bits a byte.

data[i]    the text of some whole lines
tail[d]    dart -> node   the graph of the current line. In each edge the smaller end comes first
                          (digraph6: the arc's tail), and the larger ends never decrease.
begin, end the current line, without a header and with its line end
at, stop   what is still to decode of it
kind       its mark: 0 for graph6, or the code of ":", "&" or ";". After ";", `tail` holds the
           edges in which the graph differs from the one before, and n is that graph's.
"""

from collections.abc import Iterable, Iterator

import cython
import numpy as np

from planum.core.arrays import MAX_SIZE, ints, require_size
from planum.formats.reading import FREE_ITEMS, fault
from planum.graph import FormatError, Graph, Parts, assemble
from planum.graph.bulk import plain_graph

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, ConstInts, Ints, poll
else:
    from planum.core.kernel import Bytes, ConstInts, Ints, poll

HEADERS = (b">>graph6<<", b">>sparse6<<", b">>digraph6<<")


@cython.final
@cython.cclass
class Decoder:
    """Decodes lines one by one. After a FormatError, `line` counts up to the bad one."""

    def __init__(self) -> None:
        self.edge_room = 256
        self.tail = ints(2 * self.edge_room)
        self.n = -1
        self.line = 0
        self.feed(b"")

    def feed(self, text: bytes) -> None:
        self.data = np.frombuffer(text, np.uint8)
        self.end = 0

    def advance(self) -> cython.int:
        """Decode the next graph and return 1, or return 0 at the end of the text."""
        while self.next_line():
            if self.at < self.stop and self.data[self.at] == 62:
                with cython.gil:
                    self.pass_header()
            if self.at == self.stop:
                continue
            self.kind = self.data[self.at] if self.data[self.at] in (38, 58, 59) else 0
            self.at += self.kind != 0
            i: cython.Py_ssize_t
            for i in range(self.at, self.stop):
                if not 63 <= self.data[i] <= 126:
                    with cython.gil:
                        raise FormatError(
                            f"the character {chr(self.data[i])!a} cannot occur in graph6, sparse6 "
                            "or digraph6, whose bytes run from 63 to 126"
                        )
            self.m = 0
            if self.kind != 59:
                self.read_size()
            if self.kind == 0:
                self.read_triangle()
            elif self.kind == 38:
                self.read_square()
            else:
                self.read_edge_list()
            return 1
        return 0

    def next_line(self) -> cython.bint:
        size: cython.Py_ssize_t = len(self.data)
        i: cython.Py_ssize_t = self.end
        if i == size:
            return False
        self.begin = i
        self.at = i
        while i < size and self.data[i] != 10 and self.data[i] != 13:
            i += 1
        self.stop = i
        i += i < size and self.data[i] == 13
        i += i < size and self.data[i] == 10
        self.end = i
        self.line += 1
        while self.at < self.stop and self.data[self.stop - 1] in (9, 32):
            self.stop -= 1
        while self.at < self.stop and self.data[self.at] in (9, 32):
            self.at += 1
        return True

    def pass_header(self) -> None:
        start = bytes(self.data[self.at : min(self.at + 16, self.stop)])
        for header in HEADERS:
            if start.startswith(header):
                self.at += len(header)
                self.begin = self.at

    def read_size(self) -> cython.int:
        digits: cython.int = 1
        if self.at < self.stop and self.data[self.at] == 126:
            digits = 6 if self.at + 1 < self.stop and self.data[self.at + 1] == 126 else 3
            self.at += digits // 3
        if self.at + digits > self.stop:
            with cython.gil:
                raise FormatError("the line ends inside the number of nodes")
        n: cython.longlong = 0
        for _ in range(digits):
            n = n << 6 | (self.data[self.at] - 63)
            self.at += 1
        if digits == 6:
            with cython.gil:
                _require_modest(n, self.stop - self.begin)
        self.n = cython.cast(cython.int, n)
        return 0

    def require_bits(self, bits: cython.longlong) -> cython.int:
        if self.stop - self.at != (bits + 5) // 6:
            with cython.gil:
                raise FormatError(
                    f"{'digraph6' if self.kind else 'graph6'} of {self.n} nodes needs "
                    f"{(bits + 5) // 6} bytes after the size, not {self.stop - self.at}"
                )
        return 0

    def read_triangle(self) -> cython.int:
        self.require_bits(cython.cast(cython.longlong, self.n) * (self.n - 1) // 2)
        i: cython.Py_ssize_t = self.at
        left: cython.int = 0
        bits: cython.int = 0
        u: cython.int
        v: cython.int
        for v in range(1, self.n):
            poll(v << 8 | 255)
            if self.m + v > self.edge_room:
                with cython.gil:
                    self.grow(self.m + v)
            d: cython.int = 2 * self.m
            for u in range(v):  # without a branch on the bit, which no processor can predict
                if left == 0:
                    bits = self.data[i] - 63
                    i += 1
                    left = 6
                left -= 1
                self.tail[d] = u
                self.tail[d + 1] = v
                d += 2 * (bits >> left & 1)
            self.m = d >> 1
        return 0

    def read_square(self) -> cython.int:
        n: cython.longlong = self.n
        self.require_bits(n * n)
        u: cython.int
        v: cython.int
        for v in range(self.n):
            poll(v << 8 | 255)
            for u in range(v + 1):
                bit: cython.longlong = u * n + v
                if (self.data[self.at + bit // 6] - 63) >> (5 - bit % 6) & 1:
                    self.add(u, v)
                bit = v * n + u
                if u < v and (self.data[self.at + bit // 6] - 63) >> (5 - bit % 6) & 1:
                    self.add(v, u)
        return 0

    def read_edge_list(self) -> cython.int:
        """Decode sparse6: each item is a bit that increments v, and a neighbour of v or a new v."""
        if self.n < 0:
            with cython.gil:
                raise FormatError('a line that starts with ";" needs a graph before it')
        width: cython.int = width_of(self.n)
        held: cython.ulonglong = 0
        count: cython.int = 0
        v: cython.int = 0
        i: cython.Py_ssize_t
        for i in range(self.at, self.stop):
            poll(i - self.at)
            held = held << 6 | (self.data[i] - 63)
            count += 6
            while count > width:
                count -= width + 1
                v += held >> (count + width) & 1
                x: cython.int = held >> count & ((1 << width) - 1)
                if v >= self.n or x >= self.n:
                    rest: cython.Py_ssize_t = i + 1
                    while rest < self.stop and self.data[rest] == 126:
                        rest += 1
                    if rest < self.stop:  # only padding may overshoot, and that is all ones
                        with cython.gil:
                            raise FormatError(f"there is no node {max(v, x)} among {self.n}")
                    return 0
                if x > v:
                    v = x
                else:
                    self.add(x, v)
        return 0

    def add(self, u: cython.int, v: cython.int) -> cython.int:
        if self.m == self.edge_room:
            with cython.gil:
                self.grow(self.m + 1)
        self.tail[2 * self.m] = u
        self.tail[2 * self.m + 1] = v
        self.m += 1
        return 0

    def grow(self, edges: int) -> None:
        require_size(edges, "edges")
        room = min(2 * edges, MAX_SIZE)
        self.tail = np.resize(np.asarray(self.tail), 2 * room)
        self.edge_room = room


def decoded_graphs(blocks: Iterable[bytes]) -> Iterator[Graph]:
    """Yield the graph of each line in these blocks of whole lines."""
    decoder: Decoder = Decoder()
    graph = Graph()
    for block in blocks:
        decoder.feed(block)
        try:
            while decoder.advance():
                before = graph
                graph = plain_graph(decoder.n, _first_bytes(decoder.tail, 2 * decoder.m))
                if decoder.kind == ord(";"):
                    graph = assemble(Parts(_toggled(before.ends, graph.ends), graph.nodes))
                elif decoder.kind == ord("&"):
                    graph = Graph(graph.ends, graph.nodes, directed=True)
                yield graph
        except FormatError as error:
            raise fault(decoder.line, str(error)) from None


def _toggled(ends: np.ndarray, changes: np.ndarray) -> np.ndarray:
    both = np.sort(np.vstack((ends, changes)), axis=1).astype(np.int64)
    keys, times = np.unique(both[:, 1] << 32 | both[:, 0], return_counts=True)
    keys = keys[times % 2 == 1]
    return np.column_stack((keys & 0xFFFFFFFF, keys >> 32)).astype(np.int32)


@cython.cfunc
def _first_bytes(values: Ints, count: cython.Py_ssize_t) -> bytes:
    assert count <= len(values)
    if not cython.compiled:
        return values[:count].tobytes()
    start: cython.p_char = cython.cast(cython.p_char, cython.address(values[0]))
    return bytes(start[: 4 * count])


def _require_modest(n: int, length: int) -> None:
    limit = min(MAX_SIZE, FREE_ITEMS + length)
    if n > limit:
        raise FormatError(f"{n:,} nodes are too many: the limit for this line's size is {limit:,}")


def width_of(n: cython.int) -> cython.int:
    """Return the number of bits that sparse6 uses for a node."""
    width: cython.int = 0
    while n > 1 << width:
        width += 1
    return width


def put_size(out: Bytes, at: cython.Py_ssize_t, n: cython.int) -> cython.Py_ssize_t:
    digits: cython.int = 1 if n < 63 else 3 if n < 258048 else 6
    k: cython.int
    for k in range(digits // 3):
        out[at + k] = 126
    at += digits // 3
    for k in range(digits):
        out[at + k] = 63 + (n >> 6 * (digits - 1 - k) & 63)
    return at + digits


def put_sparse6(
    out: Bytes, at: cython.Py_ssize_t, n: cython.int, m: cython.int, tail: ConstInts
) -> cython.Py_ssize_t:
    """Write a line of at most 12 + 10m bytes, for edges whose larger ends never decrease."""
    out[at] = 58
    at = put_size(out, at + 1, n)
    width: cython.int = width_of(n)
    held: cython.ulonglong = 0
    count: cython.int = 0
    v: cython.int = 0
    e: cython.int
    for e in range(m):
        larger: cython.int = max(tail[2 * e], tail[2 * e + 1])
        if larger > v + 1:
            held = held << (width + 1) | 1 << width | larger
            count += width + 1
        held = held << 1 | (larger == v + 1)
        held = held << width | min(tail[2 * e], tail[2 * e + 1])
        count += width + 1
        v = larger
        while count >= 6:
            count -= 6
            out[at] = 63 + (held >> count & 63)
            at += 1
    if count:
        spare: cython.int = 6 - count
        # Padding of ones alone would be read as a loop at the last node.
        zero: cython.int = spare > width and v == n - 2 and n == 1 << width
        out[at] = 63 + ((held << spare | ((1 << (spare - zero)) - 1)) & 63)
        at += 1
    out[at] = 10
    return at + 1


def size_bytes(n: int) -> bytes:
    out = np.empty(8, np.uint8)
    return out[: put_size(out, 0, n)].tobytes()


def sparse6_line(n: int, tail: ConstInts) -> bytes:
    out = np.empty(12 + 5 * len(tail), np.uint8)
    return out[: put_sparse6(out, 0, n, len(tail) // 2, tail)].tobytes()
