"""Boyer and Myrvold's planarity test by edge addition: O(n + m).

Vertices and entries are those of the depth-first search. From the last vertex to the first, the
back edges down from the *current* vertex v are added to a forest of embedded blocks, of which
only the outer faces are kept. Each block hangs from a *root*, a copy of a parent that is named
after its one child. A vertex is *pertinent* if it or a block hanging from it has an edge to v
still to add, and *active* if one has an edge past v: then it must stay on the outer face.

A *slot* is one side of a vertex w, 4w + side, or of the root above w, 4w + ROOT + side. No
rotation is built here: `log` records each step, and replay.py builds one on demand.

face[s]              slot -> slot    leaving by s along the outer face, one enters by face[s]
vertex[w].visited    the last current vertex whose walks up passed w
vertex[w].edge       entry  an edge from v to w still to add; -1 if none
vertex[w].roots      child  the last in the ring of w's pertinent roots; -1 if none
vertex[w].reach      an ancestor that w reaches, by an edge or through the last candidate tried
vertex[w].candidate  child  the next one to try when `reach` is no longer past v; -1 if none
vertex[c].next_root  child  the next in that ring, which has the active roots last; -1 outside it
vertex[c].low        the search's low[c] while c's block hangs apart; n once it is merged
vertex[c].sibling    child  the candidate after c
twin[k - first[v]]   entry -> entry  another edge from v to the same vertex; -1 if none
flip[c]              APART until c's block is merged; then MIRRORED if that mirrored it, else 0
log[i]               (subject << SUBJECT_SHIFT) + kind + side, where the kind is
                       ADD_EDGE: entry `subject` is added at `side` of its lower end,
                       OPEN_ROOT: the next edges are added at `side` of the root above `subject`,
                       MERGE_ROOT: the root above `subject` is merged at `side` of its parent

`flip` and `log` use the storage of the search's scratch.
"""

import cython

from planum.core.arrays import ints, records

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, poll
    from cython.cimports.planum.core.search import DepthFirstSearch
else:
    from planum.core.kernel import ConstInts, poll
    from planum.core.search import DepthFirstSearch

    # These are enums in the .pxd.
    ADD_EDGE, OPEN_ROOT, MERGE_ROOT, SUBJECT_SHIFT = 0, 2, 4, 3
    ROOT, MIRRORED, APART = 2, 1, 2


@cython.final
@cython.cclass
class EdgeAddition:
    """Can be run again and again, on multigraphs of up to the given size."""

    def __init__(self, max_nodes: int, max_edges: int) -> None:
        self.search = DepthFirstSearch(max_nodes, max_edges)
        self.vertex = records(max_nodes, "visited edge roots reach candidate next_root low sibling")
        self.face = ints(4 * max_nodes)
        self.twin = ints(max_edges)
        self.down = self.search.down
        self.parent = self.search.parent
        self.flip = self.search.state
        self.log = self.search.adjacent  # at most three records an edge

    def is_planar(self, n: cython.int, tail: ConstInts) -> bool:
        m: cython.int = len(tail) // 2
        with cython.nogil:
            planar: cython.int = self.test(n, m, tail)
        return planar == 1

    def test(self, n: cython.int, m: cython.int, tail: ConstInts) -> cython.int:
        """1 if planar. If not, `current` is stuck at the block whose root is above `blocked`."""
        self.search.run(n, m, tail, 0)
        self.logged = 0
        v: cython.int
        for v in range(n - 1, -1, -1):
            poll(v)
            if not self.add_vertex(v):
                self.current = v
                return 0
        self.current = -1
        return 1

    def add_vertex(self, v: cython.int) -> cython.bint:
        begin: cython.int = self.search.first[v]
        end: cython.int = self.search.first[v + 1]
        k: cython.int
        self.start_vertex(v)
        self.pending = 0
        for k in range(begin, end):
            w: cython.int = self.down[2 * k]
            if w >= 0:
                self.twin[k - begin] = self.vertex[w].edge
                self.vertex[w].edge = k
                self.pending += 1
                self.walk_up(v, w)
            elif self.vertex[~w].low < v:
                self.vertex[~w].sibling = self.vertex[v].candidate
                self.vertex[v].candidate = ~w
        for k in range(begin, end):
            if self.pending == 0:
                return True
            child: cython.int = ~self.down[2 * k]
            if child >= 0 and self.is_pertinent(child) and not self.walk_down(v, child):
                return False
        if self.pending > 0:
            self.blocked = self.child_with_pending_edge(v)
        return self.pending == 0

    def start_vertex(self, v: cython.int) -> cython.void:
        """Make the tree edge above v a block of its own."""
        self.vertex[v].visited = -1
        self.vertex[v].edge = -1
        self.vertex[v].roots = -1
        self.vertex[v].reach = self.search.least[v]
        self.vertex[v].candidate = -1
        self.vertex[v].next_root = -1
        self.vertex[v].low = self.search.low[v]
        self.flip[v] = APART
        self.face[4 * v] = 4 * v + ROOT + 1
        self.face[4 * v + 1] = 4 * v + ROOT
        self.face[4 * v + ROOT] = 4 * v + 1
        self.face[4 * v + ROOT + 1] = 4 * v

    def walk_up(self, v: cython.int, w: cython.int) -> cython.void:
        """Mark the roots between w and v as pertinent.

        Going both ways round each block costs twice the shorter way, and the walk down is about
        to take at least that much off the outer face.
        """
        while self.parent[w] != v and self.vertex[w].visited != v:
            self.vertex[w].visited = v
            left: cython.int = self.face[4 * w]
            right: cython.int = self.face[4 * w + 1]
            while not (left | right) & ROOT:
                if self.vertex[left >> 2].visited == v or self.vertex[right >> 2].visited == v:
                    return
                self.vertex[left >> 2].visited = v
                self.vertex[right >> 2].visited = v
                left = self.face[left ^ 1]
                right = self.face[right ^ 1]
            child: cython.int = (left if left & ROOT else right) >> 2
            if self.vertex[child].next_root >= 0:
                return
            w = self.parent[child]
            last: cython.int = self.vertex[w].roots
            if last < 0:
                self.vertex[child].next_root = child
                self.vertex[w].roots = child
            else:
                self.vertex[child].next_root = self.vertex[last].next_root
                self.vertex[last].next_root = child
                if self.vertex[child].low < v:
                    self.vertex[w].roots = child

    def walk_down(self, v: cython.int, child: cython.int) -> cython.bint:
        """Add the edges into child's subtree, on either side as far as the first active vertex.

        The root is then linked straight to that vertex, so no vertex is ever passed twice.
        """
        begin: cython.int = self.search.first[v]
        root: cython.int
        for root in range(4 * child + ROOT, 4 * child + ROOT + 2):
            self.record(OPEN_ROOT, child, root & 1)
            at: cython.int = self.face[root]
            while True:
                if at & ROOT:
                    return True  # all the way round: nothing here is needed again
                w: cython.int = at >> 2
                k: cython.int = self.vertex[w].edge
                self.vertex[w].edge = -1
                while k >= 0:
                    self.record(ADD_EDGE, k, at & 1)
                    self.pending -= 1
                    k = self.twin[k - begin]
                if self.vertex[w].roots >= 0:
                    at = self.descend(v, at)
                    if at < 0:
                        return False
                elif self.is_active(v, w):
                    break
                else:
                    at = self.face[at ^ 1]
            assert self.pending >= 0
            self.face[root] = at
            self.face[at] = root
        return True

    def descend(self, v: cython.int, at: cython.int) -> cython.int:
        """Merge the first pertinent block below slot `at`; return the slot that the walk enters.

        A way that meets no active vertex goes first. The result is -1 if both ways are blocked.
        """
        child: cython.int = self.vertex[self.vertex[at >> 2].roots].next_root
        out: cython.int = 4 * child + ROOT
        x: cython.int = self.face[out] >> 2
        y: cython.int = self.face[out + 1] >> 2
        if not self.is_pertinent(y):
            if not self.is_pertinent(x):
                self.blocked = child
                return -1
        elif not self.is_pertinent(x) or self.is_active(v, x):
            out += 1
        self.merge(at, out)
        entered: cython.int = self.face[out]
        return entered

    def merge(self, at: cython.int, out: cython.int) -> cython.void:
        """Join the root that is left by slot `out` to the vertex that was entered by slot `at`."""
        w: cython.int = at >> 2
        child: cython.int = out >> 2
        assert out & ROOT
        assert self.parent[child] == w
        assert self.flip[child] == APART
        last: cython.int = self.vertex[w].roots
        self.vertex[last].next_root = self.vertex[child].next_root
        self.vertex[w].roots = -1 if last == child else last
        self.vertex[child].low = self.search.n
        if self.vertex[w].candidate == self.vertex[child].sibling:
            self.vertex[w].reach = self.search.n
        beyond: cython.int = self.face[out ^ 1]
        self.face[at] = beyond
        self.face[beyond] = at
        self.flip[child] = MIRRORED if at & 1 == out & 1 else 0
        self.record(MERGE_ROOT, child, at & 1)

    def is_pertinent(self, w: cython.int) -> cython.bint:
        """Whether `edge` or `roots` is not -1, without a branch."""
        pertinent: cython.bint = (self.vertex[w].edge & self.vertex[w].roots) >= 0
        return pertinent

    def is_active(self, v: cython.int, w: cython.int) -> cython.bint:
        """A candidate that is passed over never counts again, so the children of w pay."""
        while self.vertex[w].reach >= v:
            child: cython.int = self.vertex[w].candidate
            if child < 0:
                return False
            self.vertex[w].candidate = self.vertex[child].sibling
            self.vertex[w].reach = self.vertex[child].low
        return True

    def record(self, kind: cython.int, subject: cython.int, side: cython.int) -> cython.void:
        self.log[self.logged] = (subject << SUBJECT_SHIFT) + kind + side
        self.logged += 1

    def child_with_pending_edge(self, v: cython.int) -> cython.int:
        k: cython.int = self.search.first[v]
        while self.down[2 * k] < 0 or self.vertex[self.down[2 * k]].edge < 0:
            k += 1
        w: cython.int = self.down[2 * k]
        while self.parent[w] != v:
            w = self.parent[w]
        return w
