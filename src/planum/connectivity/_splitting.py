"""The triconnected components of every block: O(n + m).

This is the path search of Hopcroft and Tarjan, "Dividing a graph into triconnected components"
(1973), with the corrections of Gutwenger and Mutzel, "A linear time implementation of SPQR-trees"
(2001). A *piece* is a split component: a bond, a triangle or a 3-connected graph. Adjacent bonds,
and adjacent triangles, then merge into skeletons. Vertices and entries are those of core/search.py.
The *name* of an edge is the input dart that points down, or ~p for the virtual edge that replaces
piece p.

at[v]              vertex -> record
  .parent            in what is left of the search tree
  .low1, .low2       lowpoints: the two least of v and the ends of fronds from its subtree
  .size              of its subtree
  .number            its index in a preorder that scans `out` backwards
  .degree            its edges on `stack`
  .high              the number of the lower end of the first frond to v on `stack`; -1 if none
  .arc               the name of the tree edge from its parent, once v is entered
  .cursor, .stop     its pairs in `out` that are still to be tried
out[2i]            pair -> vertex    the upper end of a frond, or ~child; the highest first
out[2i + 1]        pair -> the dart that points down, or ~entry if the edge has parallel ones
parallel[k]        entry -> entry    the next with the same ends; -1 if none; -3 - that if k is
                                     not the first
bucket[2u + late]  the first child with low1 = u; late if low2 is not above its parent
next_in_bucket[w]  vertex -> vertex  -1 after the last
stack[i]           the edges that are visited and not yet split off, for i < height
triples[i]         possible separation pairs (a, b), with numbers up to h between, for i <= top;
                   a = END marks where those of a path begin
held[i]            the edges of the pieces, without the virtual one that names each piece
pieces[p]          piece -> record
  .kind, .first      its edges are held[first] up to the first of the next piece
  .above             the later piece that holds the edge ~p; -1 for the last of a block
  .skeleton          what it merges into

Edges leave `stack` from the top only, so the first frond to a vertex is the last to go. That
replaces the paper's lists of high points, and no adjacency list is ever edited.
"""

import cython
import numpy as np

from planum.core.arrays import ints, records
from planum.core.search import depth_first

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll, prefetch
else:
    from planum.core.kernel import ConstInts, Ints, poll, prefetch

    SERIES, PARALLEL, RIGID, END = 0, 1, 2, -1  # enums in the .pxd


@cython.final
@cython.cclass
class Splitting:
    def __init__(self, n: int, tail: ConstInts) -> None:
        m = len(tail) // 2
        self.search = depth_first(n, tail)
        self.at = records(n, "parent low1 low2 size number degree high arc cursor stop")
        self.out = self.search.adjacent
        self.next_in_bucket = self.search.state
        self.parallel = ints(m)
        self.bucket = ints(2 * n)
        self.stack = records(m, "upper lower name")
        self.triples = records(m + n + 2, "h a b")
        self.held = records(2 * m, "upper lower name")
        self.pieces = records(m + 1, "kind first above skeleton")
        self.height = self.top = self.held_count = 0
        self.piece_count = self.skeleton_count = self.block_count = 0

    def run(self) -> cython.int:
        self.find_low_points()
        self.sort_edges()
        self.renumber()
        self.pieces[0].first = 0
        v: cython.int
        for v in range(self.search.n - 1, -1, -1):
            parent: cython.int = self.search.parent[v]
            if parent >= 0 and self.at[v].low1 >= parent:
                self.split_block(parent, v)
                self.block_count += 1
        self.merge()
        return 0

    def find_low_points(self) -> cython.void:
        """Compute the lowpoints, chain parallel edges, and count each vertex's pairs in `stop`.

        Meanwhile `arc` is the latest entry that leads to the vertex.
        """
        v: cython.int
        w: cython.int
        k: cython.int
        for v in range(self.search.n):
            self.at[v].parent = self.search.parent[v]
            self.at[v].low1 = self.at[v].low2 = v
            self.at[v].size = 1
            self.at[v].degree = self.at[v].stop = 0
            self.at[v].high = self.at[v].arc = self.bucket[2 * v] = self.bucket[2 * v + 1] = -1
        for v in range(self.search.n):
            for k in range(self.search.first[v], self.search.first[v + 1]):
                lower: cython.int = self.search.down[2 * k]
                w = max(lower, ~lower)
                before: cython.int = self.at[w].arc
                self.at[w].arc = k
                self.parallel[k] = -1
                if before >= self.search.first[v]:
                    self.parallel[before] = k if self.parallel[before] == -1 else -3 - k
                    self.parallel[k] = -2
                elif lower >= 0:
                    self.at[w].stop += 1
                    if self.at[w].low1 == w:
                        self.at[w].low1 = v
                    elif self.at[w].low2 == w:
                        self.at[w].low2 = v
        for w in range(self.search.n - 1, -1, -1):
            v = self.at[w].parent
            if v < 0:
                continue
            low: cython.int = self.at[w].low1
            self.at[v].size += self.at[w].size
            if low >= v:  # another block
                continue
            self.at[v].stop += 1
            if low < self.at[v].low1:
                self.at[v].low2 = min(self.at[v].low1, self.at[w].low2)
                self.at[v].low1 = low
            else:
                second: cython.int = self.at[w].low2 if low == self.at[v].low1 else low
                self.at[v].low2 = min(self.at[v].low2, second)
            k = 2 * low + (self.at[w].low2 >= v)
            self.next_in_bucket[w] = self.bucket[k]
            self.bucket[k] = w

    def sort_edges(self) -> cython.void:
        """List the edges out of each vertex by the vertex u that they lead up to."""
        u: cython.int
        k: cython.int
        total: cython.int = 0
        for u in range(self.search.n):
            count: cython.int = self.at[u].stop
            self.at[u].cursor = self.at[u].stop = total
            total += count
        for u in range(self.search.n):
            self.list_children(self.bucket[2 * u])
            for k in range(self.search.first[u], self.search.first[u + 1]):
                if self.search.down[2 * k] >= 0 and self.parallel[k] >= -1:
                    self.list_edge(self.search.down[2 * k], u, k)
            self.list_children(self.bucket[2 * u + 1])

    def list_children(self, w: cython.int) -> cython.void:
        while w >= 0:
            self.list_edge(self.at[w].parent, ~w, self.search.entry[w])
            w = self.next_in_bucket[w]

    def list_edge(self, v: cython.int, target: cython.int, k: cython.int) -> cython.void:
        i: cython.int = self.at[v].stop
        self.at[v].stop = i + 1
        self.out[2 * i] = target
        self.out[2 * i + 1] = self.search.down[2 * k + 1] if self.parallel[k] == -1 else ~k

    def renumber(self) -> cython.void:
        """Assign `number` in each block from its top: numbers are only compared within blocks."""
        v: cython.int
        i: cython.int
        for v in range(self.search.n):
            parent: cython.int = self.at[v].parent
            if parent < 0:
                self.at[v].number = 0
            elif self.at[v].low1 >= parent:
                self.at[v].number = self.at[parent].number + 1
            end: cython.int = self.at[v].number + self.at[v].size
            for i in range(self.at[v].cursor, self.at[v].stop):
                w: cython.int = ~self.out[2 * i]
                if w >= 0:
                    end -= self.at[w].size
                    self.at[w].number = end

    def split_block(self, root: cython.int, child: cython.int) -> cython.int:
        """Run the path search on one block, with `parent` as the stack.

        Every edge but the first out of a vertex starts a path. Once a vertex is entered,
        next_in_bucket holds the index of its first pair.
        """
        k: cython.int = self.search.entry[child]
        listed: cython.int = self.search.down[2 * k + 1] if self.parallel[k] == -1 else ~k
        self.at[child].arc = self.name_of(root, child, listed)
        self.top = 0
        self.triples[0].a = END
        v: cython.int = child
        w: cython.int
        self.next_in_bucket[v] = self.at[v].cursor
        while True:
            i: cython.int = self.at[v].cursor
            if i < self.at[v].stop:
                poll(i)
                self.at[v].cursor = i + 1
                w = self.out[2 * i]
                starts: cython.bint = i > self.next_in_bucket[v]
                if w >= 0:
                    if starts:
                        self.start_path(self.at[v].number, w, v)
                    self.push_frond(w, v, self.name_of(w, v, self.out[2 * i + 1]))
                    continue
                w = ~w
                prefetch(self.out, 2 * self.at[w].cursor)
                if starts:
                    self.start_path(self.at[w].number + self.at[w].size - 1, self.at[w].low1, v)
                    self.top += 1
                    self.triples[self.top].a = END
                self.at[w].arc = self.name_of(v, w, self.out[2 * i + 1])
                self.next_in_bucket[w] = self.at[w].cursor
                v = w
                continue
            if v == child:
                break
            w = v
            v = self.at[w].parent
            self.push(v, w, self.at[w].arc)
            w = self.split_type_2(v, w)
            if self.at[w].low2 >= v and (v != child or self.at[v].cursor < self.at[v].stop):
                self.split_type_1(v, w)
            if self.at[v].cursor - 1 > self.next_in_bucket[v]:
                while self.triples[self.top].a != END:
                    self.top -= 1
                self.top -= 1
            while (
                self.triples[self.top].a != END
                and self.triples[self.top].b != v
                and self.at[v].high > self.triples[self.top].h
            ):
                self.top -= 1
        if self.height > 0:
            self.hold(root, child, self.at[child].arc)
            while self.height > 0:
                self.hold_top()
            self.close_by_size(0)
        elif self.at[child].arc >= 0:  # a bridge; parallel edges have made their bond already
            self.hold(root, child, self.at[child].arc)
            self.close(PARALLEL)
        return 0

    def start_path(self, h: cython.int, a: cython.int, b: cython.int) -> cython.void:
        """Push the triple of a path from b up to a, merged with the triples that start below a."""
        while self.triples[self.top].a > a:
            h = max(h, self.triples[self.top].h)
            b = self.triples[self.top].b
            self.top -= 1
        self.top += 1
        self.triples[self.top].h = h
        self.triples[self.top].a = a
        self.triples[self.top].b = b

    def split_type_2(self, v: cython.int, w: cython.int) -> cython.int:
        """Split at the type-2 pairs of v and a descendant, and return the remaining child of v."""
        while True:
            in_series: cython.bint = (
                self.at[w].degree == 2 and self.stack[self.height - 2].upper == w
            )
            paired: cython.bint = self.triples[self.top].a == v
            if paired and self.at[self.triples[self.top].b].parent == v:
                self.top -= 1
                continue
            name: cython.int
            beside: cython.int = 0
            doubled: cython.bint = False
            if in_series:
                w = self.stack[self.height - 2].lower
                self.hold_top()
                self.hold_top()
                name = self.close(SERIES)
                if self.on_top(v, w):
                    doubled, beside = True, self.pop()
            elif paired:
                w = self.triples[self.top].b
                h: cython.int = self.triples[self.top].h
                self.top -= 1
                while (
                    self.height > 0
                    and self.stack[self.height - 1].upper >= v
                    and self.at[self.stack[self.height - 1].lower].number <= h
                ):
                    if self.on_top(v, w):
                        doubled, beside = True, self.pop()
                    else:
                        self.hold_top()
                name = self.close_by_size(1)
            else:
                return w
            self.push(v, w, self.bond(v, w, name, beside) if doubled else name)
            self.at[w].parent = v

    def split_type_1(self, v: cython.int, w: cython.int) -> cython.void:
        """Split off the subtree of w at the type-1 pair of v and the lowpoint of w."""
        low: cython.int = self.at[w].low1
        assert low < v
        while self.height > 0 and w <= self.stack[self.height - 1].lower < w + self.at[w].size:
            self.hold_top()
        name: cython.int = self.close_by_size(1)
        if self.on_top(low, v):
            name = self.bond(low, v, name, self.pop())
        if low == self.at[v].parent:
            self.at[v].arc = self.bond(low, v, name, self.at[v].arc)
        else:
            self.push_frond(low, v, name)

    def name_of(self, upper: cython.int, lower: cython.int, listed: cython.int) -> cython.int:
        """Return the name of an edge in `out`. Parallel edges become a bond here."""
        if listed >= 0:
            return listed
        k: cython.int = ~listed
        self.hold(upper, lower, self.search.down[2 * k + 1])
        k = self.parallel[k]
        while k >= 0:
            self.hold(upper, lower, self.search.down[2 * k + 1])
            k = -3 - self.parallel[k]
        return self.close(PARALLEL)

    def bond(
        self, upper: cython.int, lower: cython.int, one: cython.int, other: cython.int
    ) -> cython.int:
        self.hold(upper, lower, one)
        self.hold(upper, lower, other)
        return self.close(PARALLEL)

    def on_top(self, upper: cython.int, lower: cython.int) -> cython.bint:
        i: cython.int = self.height - 1
        found: cython.bint = (
            i >= 0 and self.stack[i].upper == upper and self.stack[i].lower == lower
        )
        return found

    def push(self, upper: cython.int, lower: cython.int, name: cython.int) -> cython.void:
        self.stack[self.height].upper = upper
        self.stack[self.height].lower = lower
        self.stack[self.height].name = name
        self.height += 1
        self.at[upper].degree += 1
        self.at[lower].degree += 1

    def push_frond(self, upper: cython.int, lower: cython.int, name: cython.int) -> cython.void:
        self.push(upper, lower, name)
        if self.at[upper].high < 0:
            self.at[upper].high = self.at[lower].number

    def pop(self) -> cython.int:
        self.height -= 1
        upper: cython.int = self.stack[self.height].upper
        lower: cython.int = self.stack[self.height].lower
        self.at[upper].degree -= 1
        self.at[lower].degree -= 1
        if self.at[upper].high == self.at[lower].number:
            self.at[upper].high = -1
        name: cython.int = self.stack[self.height].name
        return name

    def hold(self, upper: cython.int, lower: cython.int, name: cython.int) -> cython.void:
        """Add an edge to the current piece."""
        self.held[self.held_count].upper = upper
        self.held[self.held_count].lower = lower
        self.held[self.held_count].name = name
        self.held_count += 1
        if name < 0:
            self.pieces[~name].above = self.piece_count

    def hold_top(self) -> cython.void:
        name: cython.int = self.pop()
        self.hold(self.stack[self.height].upper, self.stack[self.height].lower, name)

    def close(self, kind: cython.int) -> cython.int:
        """End the piece, and return the name of its virtual edge."""
        p: cython.int = self.piece_count
        self.pieces[p].kind = kind
        self.pieces[p].above = -1
        self.pieces[p + 1].first = self.held_count
        self.piece_count = p + 1
        return ~p

    def close_by_size(self, missing: cython.int) -> cython.int:
        size: cython.int = self.held_count - self.pieces[self.piece_count].first + missing
        assert size == 3 or size >= 6
        return self.close(SERIES if size == 3 else RIGID)

    def merge(self) -> cython.void:
        p: cython.int
        for p in range(self.piece_count - 1, -1, -1):
            above: cython.int = self.pieces[p].above
            if above >= 0 and RIGID != self.pieces[p].kind == self.pieces[above].kind:
                self.pieces[p].skeleton = self.pieces[above].skeleton
            else:
                self.pieces[p].skeleton = self.skeleton_count
                self.skeleton_count += 1

    def lay_out(self, kind: Ints, start: Ints, roots: Ints) -> cython.void:
        """Fill `kind` and `roots`, and set start[s + 1] to where `write` begins skeleton s."""
        p: cython.int
        s: cython.int
        blocks: cython.int = 0
        for p in range(self.piece_count - 1, -1, -1):
            s = self.pieces[p].skeleton
            kind[s] = self.pieces[p].kind
            start[s + 2] += self.pieces[p + 1].first - self.pieces[p].first
            if self.pieces[p].above < 0:
                roots[blocks] = s
                blocks += 1
            else:  # it gains the edge to its parent, or the two lose the edge between them
                start[s + 2] += -1 if s == self.pieces[self.pieces[p].above].skeleton else 1
        roots[blocks] = self.skeleton_count
        for s in range(self.skeleton_count):
            start[s + 2] += start[s + 1]

    def write(self, start: Ints, tail: Ints, edge: Ints, twin: Ints) -> cython.void:
        p: cython.int
        k: cython.int
        for p in range(self.piece_count - 1, -1, -1):
            s: cython.int = self.pieces[p].skeleton
            for k in range(self.pieces[p].first, self.pieces[p + 1].first):
                name: cython.int = self.held[k].name
                below: cython.int = self.pieces[~name].skeleton if name < 0 else -1
                if below == s:
                    continue
                i: cython.int = start[s + 1]
                start[s + 1] = i + 1
                back: cython.int = max(name, 0) & 1
                tail[2 * i + back] = self.search.label[self.held[k].upper]
                tail[2 * i + 1 - back] = self.search.label[self.held[k].lower]
                edge[i], twin[i] = max(name, -1) >> 1, -1
                if name < 0:
                    j: cython.int = start[below + 1]
                    start[below + 1] = j + 1
                    tail[2 * j], tail[2 * j + 1] = tail[2 * i], tail[2 * i + 1]
                    edge[j], twin[j], twin[i] = -1, i, j


def split(n: int, tail: ConstInts) -> tuple[np.ndarray, ...]:
    """Return the fields of a Decomposition."""
    work: Splitting = Splitting(n, tail)
    with cython.nogil:
        work.run()
    count: cython.int = work.skeleton_count
    kind: Ints = ints(count)
    start: Ints = np.zeros(count + 2, np.int32)
    roots: Ints = ints(work.block_count + 1)
    work.lay_out(kind, start, roots)
    size: cython.int = start[count + 1]
    ends: Ints = ints(2 * size)
    edge: Ints = ints(size)
    twin: Ints = ints(size)
    with cython.nogil:
        work.write(start, ends, edge, twin)
    return tuple(map(np.asarray, (kind, start[: count + 1], ends, edge, twin, roots)))


def own_nodes(n: int, start: ConstInts, tail: ConstInts) -> tuple[np.ndarray, ...]:
    """Return the fields of a `Separated`: each range of edges gets its own copies of its nodes."""
    runs: cython.int = len(start) - 1
    copy: Ints = np.full(n, -1, np.int32)
    first: Ints = ints(runs + 1)
    ends: Ints = ints(len(tail))
    node: Ints = ints(len(tail))
    count: cython.int = 0
    s: cython.int
    d: cython.int
    with cython.nogil:
        for s in range(runs):
            first[s] = count
            for d in range(2 * start[s], 2 * start[s + 1]):
                if copy[tail[d]] < first[s]:
                    copy[tail[d]] = count
                    node[count] = tail[d]
                    count += 1
                ends[d] = copy[tail[d]]
        first[runs] = count
    return np.asarray(first), np.asarray(ends), np.asarray(node)[:count]
