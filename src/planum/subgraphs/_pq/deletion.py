"""Planarization by vertex addition: where a PQ-tree reduction fails, delete least-weight leaves.

A node of the PQ-tree can be given one of four *types* by deleting leaves below it. W: no pertinent
leaf is left. B: no other leaf is left. H: the pertinent leaves can be moved to one end. A: they can
be made consecutive. The thesis's formulas for the costs [w, b, h, a] each take the minimum over
some patterns of types for the children. Here the patterns are small automata, run over the
children, which need no subtraction and so are safe for weights of any size.

Forbidding the deletion of other leaves makes their b infinite. Their subtrees need no visit then,
and the formulas of Ozawa and Takahashi (9.2) turn into those of PLANARIZE (9.3).

Levels and edges are those of the StGraph. A *row* is a place in `listed`.

weight[e], kept[e]     edge -> what deleting it costs; 1 until it is deleted
first_pertinent[x]     node -> a pertinent child, then next_pertinent[child]; -1 after the last
listed[i]              row -> node   breadth first from the pertinent root, for i < count
first_child[i]         row -> row    the children of i are first_child[i] .. first_child[i + 1] - 1
cost[4i + t]           the least cost of giving row i type t
type[i]                the type that it gets
best[s]                the least cost of reaching state s; best[_STATES + s] is for the next child
choice[_STATES*i + s]  the move that reached state s at row i
moves[3j..]            state, type of the child and next state, for the j of automaton a in
                       first_move[a] .. first_move[a + 1] - 1
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll
    from cython.cimports.planum.orderings.pq import PQKernel
    from cython.cimports.planum.orderings.st_graph import StGraph
else:
    from planum.core.kernel import ConstInts, Ints, poll
    from planum.orderings.pq import PQKernel
    from planum.orderings.st_graph import StGraph

_W = cython.declare(cython.int, 0)
_B = cython.declare(cython.int, 1)
_H = cython.declare(cython.int, 2)
_A = cython.declare(cython.int, 3)
_STATES = cython.declare(cython.int, 5)
_FORBIDDEN = cython.declare(cython.double, float("inf"))
# Between deletions of equal cost, Ozawa and Takahashi spare the pertinent leaves.
_PERTINENT_SURCHARGE = cython.declare(cython.double, 1 + 2**-30)

# "0H1" leads from state 0 to state 1 over a child of type H. Runs start at 0 or 3 and end anywhere.
_AUTOMATA = (
    "0W0 0B0 0H1 1W1 1B1",  # P-node, H: one H among W and B
    "0W0 0B0 0H1 1W1 1B1 1H2 2W2 2B2 3W3 3A4 4W4",  # P-node, A: two H among them, or one A among W
    "0B0 0H1 1W1 3W3 3H4 4B4",  # Q-node, H: B..B H W..W, or its mirror image
    "0W0 0H1 1B1 1H2 2W2 0A2",  # Q-node, A: W..W H B..B H W..W, or one A among W
)
_MOVES = np.array(
    [(int(a), "WBHA".index(t), int(b)) for a, t, b in map(tuple, " ".join(_AUTOMATA).split())],
    np.int32,
).ravel()
_FIRST_MOVE = np.cumsum([0, *(len(moves.split()) for moves in _AUTOMATA)], dtype=np.int32)


@cython.final
@cython.cclass
class LeafDeletion:
    """One run of the heuristic. With `any_leaf` it may delete leaves that are not pertinent."""

    def __init__(self, levels: Ints, tail: ConstInts, weights: np.ndarray, any_leaf: bool) -> None:
        n: cython.int = len(levels)
        m: cython.int = len(tail) // 2
        self.graph = StGraph(n, m)
        self.graph.number = levels
        with cython.nogil:
            self.graph.sort_edges(n, m, tail)
        self.tree = PQKernel(m)
        self.any_leaf = any_leaf
        self.weight = weights[np.asarray(self.graph.origin) >> 1]
        self.kept = np.ones(m, np.uint8)
        self.order = ints(m)
        nodes = len(self.tree.queue)
        self.first_pertinent = ints(nodes)
        self.next_pertinent = ints(nodes)
        self.listed = ints(nodes)
        self.first_child = ints(nodes + 1)
        self.cost = np.empty((nodes, 4)).ravel()
        self.type = np.empty(nodes, np.uint8)
        self.choice = np.empty((nodes, _STATES), np.uint8).ravel()
        self.best = np.empty(2 * _STATES)
        self.moves = _MOVES
        self.first_move = _FIRST_MOVE
        self.steps = 0
        self.count = 0

    def run(self) -> np.ndarray:
        """Return, for each of the given edges, whether it is kept."""
        with cython.nogil:
            self.add_vertices()
        kept = np.empty(self.graph.m, np.bool_)
        kept[np.asarray(self.graph.origin) >> 1] = self.kept
        return kept

    def add_vertices(self) -> cython.int:
        self.tree.plant(self.graph.out, 0, self.graph.first_out[1])
        v: cython.int
        i: cython.int
        for v in range(1, self.graph.n - 1):
            poll(v)
            begin: cython.int = self.graph.first_out[v]
            end: cython.int = self.graph.first_out[v + 1]
            if not self.select(v):  # v has no place in the tree, so its other edges have none
                for i in range(begin, end):
                    self.kept[self.graph.out[i]] = 0
                continue
            if not self.tree.reduce():
                self.list_nodes(self.pertinent_root())
                for i in range(self.count - 1, -1, -1):
                    self.compute_costs(i)
                self.type[0] = _A
                for i in range(self.count):
                    self.decide_types(i)
                self.delete_leaves()
                if not (self.select(v) and self.tree.reduce()):
                    raise AssertionError("deleting leaves did not make the tree reducible")
            self.tree.replace(self.graph.out, begin, end, self.order, 0)
        return 0

    def select(self, v: cython.int) -> cython.bint:
        """Make the kept edges into v the subset to reduce; false if there are none."""
        self.tree.start_subset()
        e: cython.int
        for e in range(self.graph.first_in[v], self.graph.first_in[v + 1]):
            if self.kept[e]:
                self.tree.add(e)
        return self.tree.size > 0

    def pertinent_root(self) -> cython.int:
        """Return the pertinent root, after linking the children that the reduction touched."""
        i: cython.int
        x: cython.int
        for i in range(self.tree.touched):
            self.first_pertinent[self.tree.queue[i]] = -1
        for i in range(self.tree.touched):
            x = self.tree.queue[i]
            if x != self.tree.top:
                self.next_pertinent[x] = self.first_pertinent[self.tree.node[x].above]
                self.first_pertinent[self.tree.node[x].above] = x
        x = self.tree.top
        while self.next_pertinent[self.first_pertinent[x]] < 0:
            x = self.first_pertinent[x]
        return x

    def list_nodes(self, root: cython.int) -> cython.int:
        """Fill `listed`. Without `any_leaf`, it has other nodes only below pertinent Q-nodes."""
        self.listed[0] = root
        self.count = 1
        i: cython.int = 0
        while i < self.count:
            self.steps += 1
            poll(self.steps)
            x: cython.int = self.listed[i]
            self.first_child[i] = self.count
            i += 1
            if self.any_leaf or (self.is_pertinent(x) and self.tree.node[x].frame >= 0):
                slot: cython.int = self.tree.link[4 * x + 2]
                while not slot & 2:
                    self.listed[self.count] = slot >> 2
                    self.count += 1
                    slot = self.tree.link[slot ^ 1]
            elif self.is_pertinent(x):
                x = self.first_pertinent[x]
                while x >= 0:
                    self.listed[self.count] = x
                    self.count += 1
                    x = self.next_pertinent[x]
        self.first_child[i] = self.count
        return 0

    def compute_costs(self, i: cython.int) -> cython.void:
        x: cython.int = self.listed[i]
        e: cython.int = self.tree.node[x].item
        w: cython.double = 0
        b: cython.double = 0
        if e >= 0 and self.is_pertinent(x):
            w = self.weight[e] * _PERTINENT_SURCHARGE
        elif e >= 0:
            b = self.weight[e] if self.any_leaf else _FORBIDDEN
        elif self.first_child[i + 1] - self.first_child[i] < self.tree.node[x].children:
            b = _FORBIDDEN
        child: cython.int
        for child in range(self.first_child[i], self.first_child[i + 1]):
            w += self.cost[4 * child + _W]
            b += self.cost[4 * child + _B]
        self.cost[4 * i + _W] = w
        self.cost[4 * i + _B] = b
        kind: cython.int
        for kind in range(_H, _A + 1):
            self.cost[4 * i + kind] = self.best[self.best_state(i, kind)] if w and b else 0

    def best_state(self, i: cython.int, kind: cython.int) -> cython.int:
        """Run the automaton for type H or A over the children of row i; return its best state."""
        automaton: cython.int = 2 * (self.tree.node[self.listed[i]].frame >= 0) + kind - _H
        state: cython.int
        child: cython.int
        move: cython.int
        for state in range(_STATES):
            self.best[state] = 0 if state in (0, 3) else _FORBIDDEN
        for child in range(self.first_child[i], self.first_child[i + 1]):
            choices: cython.Py_ssize_t = _STATES * cython.cast(cython.Py_ssize_t, child)
            for state in range(_STATES):
                self.best[_STATES + state] = _FORBIDDEN
            for move in range(self.first_move[automaton], self.first_move[automaton + 1]):
                cost: cython.double = self.cost[4 * child + self.moves[3 * move + 1]]
                cost += self.best[self.moves[3 * move]]
                state = self.moves[3 * move + 2]
                if cost < self.best[_STATES + state]:
                    self.best[_STATES + state] = cost
                    self.choice[choices + state] = move
            for state in range(_STATES):
                self.best[state] = self.best[_STATES + state]
        best_state: cython.int = 0
        for state in range(_STATES):
            if self.best[state] < self.best[best_state]:
                best_state = state
        return best_state

    def decide_types(self, i: cython.int) -> cython.void:
        """Assign types to the children of row i, from its own."""
        kind: cython.int = self.type[i]
        if kind >= _H and self.cost[4 * i + _W] == 0:
            kind = _W
        elif kind >= _H and self.cost[4 * i + _B] == 0:
            kind = _B
        child: cython.int
        if kind < _H:
            for child in range(self.first_child[i], self.first_child[i + 1]):
                self.type[child] = kind
        else:
            state: cython.int = self.best_state(i, kind)
            for child in range(self.first_child[i + 1] - 1, self.first_child[i] - 1, -1):
                move: cython.int = self.choice[
                    _STATES * cython.cast(cython.Py_ssize_t, child) + state
                ]
                self.type[child] = self.moves[3 * move + 1]
                state = self.moves[3 * move]

    def is_pertinent(self, x: cython.int) -> cython.bint:
        pertinent: cython.bint = self.tree.node[x].mark >= self.tree.now
        return pertinent

    def delete_leaves(self) -> cython.void:
        """Delete the leaves whose assigned type has a cost."""
        i: cython.int
        for i in range(self.count):
            e: cython.int = self.tree.node[self.listed[i]].item
            if e >= 0 and self.cost[4 * i + self.type[i]] > 0:
                self.kept[e] = 0
                self.tree.remove(e)
