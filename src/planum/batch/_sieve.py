"""Filtering a block of graph6 or sparse6 lines, without the GIL.

tail[d]         dart -> node  the decoder's current graph, `decoded`; or `extended`, that with an
                              apex, if the test is for outerplanarity
succ[d]         dart -> dart  its embedding; `rotation` is the same memory, read-only
obstruction[i]  the edge ids of its Kuratowski subgraph, for i < found
mark[x]         scratch: a dart of node x, or whether edge x is in the obstruction
part[d]         the `tail` of the obstruction
verdicts[3i..]  nodes, edges and planarity of graph i, if a report is wanted
out[i]          the output, for i < size
"""

import cython
import numpy as np

from planum.core.arrays import MAX_SIZE, ints, require_size
from planum.formats.codes.packs import INCREMENTAL_LINE
from planum.graph import CertificateError, FormatError

if cython.compiled:
    from cython.cimports.planum.batch._audit import Audit
    from cython.cimports.planum.formats.codes.sixbit import Decoder, put_sparse6
    from cython.cimports.planum.planarity.apex import add_apex, without_apex
    from cython.cimports.planum.planarity.edge_addition.addition import EdgeAddition
    from cython.cimports.planum.planarity.edge_addition.isolation import Isolation
    from cython.cimports.planum.planarity.edge_addition.replay import Replay
else:
    from planum.batch._audit import Audit
    from planum.formats.codes.sixbit import Decoder, put_sparse6
    from planum.planarity.apex import add_apex, without_apex
    from planum.planarity.edge_addition.addition import EdgeAddition
    from planum.planarity.edge_addition.isolation import Isolation
    from planum.planarity.edge_addition.replay import Replay


@cython.final
@cython.cclass
class Sieve:
    """Filters one block. After an error, the counts and the output cover the lines before it."""

    def __init__(
        self,
        planar: bool,
        write: bool,
        code: bool,
        obstruct: bool,
        verify: bool,
        report: bool,
        outer: bool,
        little: bool,
    ) -> None:
        self.wanted = planar
        self.write = write
        self.code = code
        self.obstruct = obstruct
        self.verify = verify
        self.report = report
        self.outer = outer
        self.little = little
        self.decoder = Decoder()
        self.size = 0
        self.graphs = 0
        self.planar = 0
        self.out = np.empty(0, np.uint8)
        self.verdicts = ints(0)
        self.node_room = -1
        self.edge_room = -1

    def run(self, block: bytes) -> None:
        self.decoder.feed(block)
        self.out = np.empty(len(block), np.uint8)
        self.verdicts = ints(
            3 * (block.count(b"\n") + block.count(b"\r") + 1) if self.report else 0
        )
        with cython.nogil:
            self.sift()

    def output(self) -> bytes:
        return np.asarray(self.out)[: self.size].tobytes()

    def verdict_rows(self) -> np.ndarray:
        return np.asarray(self.verdicts)[: 3 * self.graphs].reshape(-1, 3)

    def sift(self) -> cython.int:
        while self.decoder.advance():
            n: cython.int = self.decoder.n
            m: cython.int = self.decoder.m
            if self.decoder.kind == 59:
                with cython.gil:
                    raise FormatError(INCREMENTAL_LINE)
            if n > self.node_room or self.decoder.edge_room > self.edge_room:
                with cython.gil:
                    self.grow(n)
            planar: cython.int = self.decide_outer(n, m) if self.outer else self.decide(n, m)
            if self.report:
                self.verdicts[3 * self.graphs] = n
                self.verdicts[3 * self.graphs + 1] = m
                self.verdicts[3 * self.graphs + 2] = planar
            self.graphs += 1
            self.planar += planar
            if self.write and planar == self.wanted:
                if self.code:
                    self.put_code(n, m)
                else:
                    self.copy_line()
                if self.obstruct:
                    self.put_obstruction(n, m)
        return 0

    def decide(self, n: cython.int, m: cython.int) -> cython.int:
        """Return 1 if the graph is planar. Under 9 edges or over 3n - 6, the count is the proof."""
        if m < 9 and not self.code:
            return 1
        if self.decoder.kind == 0 and n > 2 and m > 3 * n - 6 and not self.obstruct:
            return 0
        planar: cython.int = self.test.test(n, m, self.tail)
        proved: cython.bint = True
        if planar and (self.verify or self.code):
            self.replay.embed(self.tail)
            proved = not self.verify or self.audit.is_plane(n, m, self.tail, self.rotation)
        elif not planar and (self.verify or self.obstruct):
            self.found = self.isolation.isolate()
            if self.verify:
                proved = self.audit.is_kuratowski(n, m, self.tail, self.obstruction, self.found)
        if not proved:
            with cython.gil:
                raise CertificateError("the proof for this graph is wrong: this is a bug in planum")
        return planar

    def decide_outer(self, n: cython.int, m: cython.int) -> cython.int:
        """Return 1 if the graph is outerplanar.

        The proof verified is for the graph plus an apex.
        """
        add_apex(n, m, self.decoded, self.extended)
        if self.decide(n + 1, m + n):
            return 1
        if self.obstruct:
            self.found = without_apex(
                n, self.tail, self.isolation.edges, self.found, self.degree, self.mark
            )
        return 0

    def grow(self, n: int) -> None:
        """Reallocate the work arrays. Needed also when the decoder grows, which replaces `tail`."""
        nodes = max(self.node_room, min(n + n // 4 + 64, MAX_SIZE))
        edges = self.decoder.edge_room
        self.node_room = nodes
        self.edge_room = edges
        self.tail = self.decoded = self.decoder.tail
        if self.outer:
            nodes, edges = nodes + 1, edges + nodes
            require_size(edges + 1, "nodes and edges")
            self.extended = ints(2 * edges)
            self.tail = self.extended
            self.degree = ints(nodes)
        self.test = EdgeAddition(nodes, edges)
        if self.verify or self.code or self.obstruct:
            self.succ = ints(2 * edges)
            self.rotation = self.succ
            self.replay = Replay(self.test, self.succ)
            self.isolation = Isolation(self.test)
            self.obstruction = self.isolation.edges
            self.audit = Audit(nodes, edges)
            self.mark = ints(max(nodes, edges))
            self.part = ints(2 * edges)

    def reserve(self, more: cython.Py_ssize_t) -> cython.int:
        if self.size + more > len(self.out):
            with cython.gil:
                self.out = np.resize(np.asarray(self.out), 2 * (self.size + more))
        return 0

    def copy_line(self) -> cython.int:
        length: cython.Py_ssize_t = self.decoder.end - self.decoder.begin
        self.reserve(length + 1)
        i: cython.Py_ssize_t
        for i in range(length):
            self.out[self.size + i] = self.decoder.data[self.decoder.begin + i]
        self.size += length
        if self.out[self.size - 1] != 10 and self.out[self.size - 1] != 13:
            self.put_entry(10, 1)
        return 0

    def put_obstruction(self, n: cython.int, m: cython.int) -> cython.int:
        self.reserve(13 + 10 * cython.cast(cython.Py_ssize_t, self.found))
        e: cython.int
        for e in range(m):
            self.mark[e] = 0
        for e in range(self.found):
            self.mark[self.obstruction[e]] = 1
        d: cython.int = 0
        for e in range(m):  # in the decoder's order, which is the one that sparse6 needs
            if self.mark[e]:
                self.part[d] = self.tail[2 * e]
                self.part[d + 1] = self.tail[2 * e + 1]
                d += 2
        self.size = put_sparse6(self.out, self.size, n, self.found, self.part)
        return 0

    def put_code(self, n: cython.int, m: cython.int) -> cython.int:
        """Write planar_code. It reads `succ` as clockwise, but the mirror image is plane too."""
        width: cython.int = 1 if 0 < n < 256 else 2 if 0 < n < 65536 else 4
        self.reserve(width * (cython.cast(cython.Py_ssize_t, n) + 2 * m + 2))
        self.put_entry(0, width - 1)
        self.put_entry(n, width)
        v: cython.int
        d: cython.int
        for v in range(n):
            self.mark[v] = -1
        for d in range(2 * m - 1, -1, -1):
            self.mark[self.tail[d]] = d
        for v in range(n):
            d = self.mark[v]
            while d >= 0:
                if d < 2 * m:  # not to the apex
                    self.put_entry(self.tail[d ^ 1] + 1, width)
                d = -1 if self.succ[d] == self.mark[v] else self.succ[d]
            self.put_entry(0, width)
        return 0

    def put_entry(self, value: cython.int, width: cython.int) -> cython.void:
        k: cython.int
        for k in range(width - 1, -1, -1):
            self.out[self.size] = value >> 8 * (width - 1 - k if self.little else k) & 255
            self.size += 1
