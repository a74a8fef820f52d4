"""The rotation given by arcs, or by neighbour lists: each node's arcs come counter-clockwise."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from planum.core.compact import CompactMap
from planum.core.cycles import close_cycles
from planum.core.kernel import Ints
from planum.core.parts import blocks
from planum.core.search import depth_first
from planum.core.sorting import group_by
from planum.core.words import counted
from planum.graph import (
    Graph,
    InputError,
    Label,
    LabelPairs,
    Parts,
    assemble,
    derive,
    node_labels,
    parts_of,
    tail_of,
    with_attributes,
)
from planum.maps._pairing import ArcBundles, bundle, flatten, number_darts, number_nodes


def listed_arcs(rotation: Any, nodes: Iterable[Label] | None, positions: Any) -> Parts:
    """Return the arcs of neighbour lists: a mapping by label, or a sequence by number."""
    if isinstance(rotation, Mapping):
        flat, sizes = flatten(rotation.values(), "the neighbours")
        numbers, labels = number_nodes([*rotation, *flat], nodes)
        owners, heads = numbers[: len(sizes)], numbers[len(sizes) :]
    else:
        flat, sizes = flatten(rotation, "the neighbours")
        labels = node_labels(range(len(sizes)) if nodes is None else nodes)
        if len(labels) != len(sizes):
            raise InputError(f"{len(labels)} labels were given for {len(sizes)} neighbour lists")
        owners = np.arange(len(sizes), dtype=np.int32)
        heads = number_nodes(flat, range(len(sizes)))[0]
    ends = np.column_stack((np.repeat(owners, sizes), heads)).astype(np.int32)
    return with_attributes(Parts(ends, labels), positions=positions)


def arc_rotation(arcs: Parts, add_missing: bool = False, hint: str = "") -> tuple[Graph, Ints]:
    """Return the graph and its `succ`, preferring a plane pairing of parallel arcs and loops."""
    n = len(arcs.nodes)
    tails, heads = np.array(arcs.ends.T, order="C")
    bundles = bundle(n, tails, heads)
    mate = _pair(bundles, tails, heads)
    if len(single := np.flatnonzero(mate < 0)):
        if not add_missing:
            raise InputError(_missing(LabelPairs(arcs.nodes, arcs.ends[single][:, ::-1])) + hint)
        ends = np.vstack((arcs.ends, arcs.ends[single][:, ::-1]))
        origin = np.concatenate((np.arange(len(mate)), single))
        return arc_rotation(parts_of(derive(assemble(arcs), origin, ends=ends)))
    return paired_rotation(arcs, _made_plane(arcs, bundles, mate))[:2]


def paired_arcs(arcs: Parts, shift: np.ndarray) -> Ints:
    """Return the reversal of each arc, as `arc_rotation` pairs them. Each must have one.

    Of parallel arcs, the first from the lower end goes with the reversal of the rank `shift[arc]`.
    """
    tails, heads = np.array(arcs.ends.T, order="C")
    bundles = bundle(len(arcs.nodes), tails, heads)
    return _made_plane(arcs, bundles, _pair(bundles, tails, heads, shift))


def paired_rotation(arcs: Parts, mate: Ints) -> tuple[Graph, Ints, Ints]:
    """Return the graph, its `succ`, and the dart of each arc."""
    tails, heads = np.array(arcs.ends.T, order="C")
    around, start = group_by(tails, len(arcs.nodes))
    ends, dart = number_darts(tails, heads, mate)
    graph = derive(assemble(arcs), np.flatnonzero(dart % 2 == 0), ends=ends)
    return graph, close_cycles(dart[around], start), dart


def _made_plane(arcs: Parts, bundles: ArcBundles, mate: Ints) -> Ints:
    """Return a pairing that makes the map plane, if this one does not and another does."""
    if not (np.diff(bundles.start) > 2).any():
        return mate
    n, (graph, succ, dart) = len(arcs.nodes), paired_rotation(arcs, mate)
    if not CompactMap(n, tail_of(graph), succ).genus():
        return mate
    other, (tails, heads) = mate.copy(), np.array(arcs.ends.T, order="C")
    _align_bundles(graph, bundles, tails, heads, other)
    nest_loops(blocks(n, tail_of(graph))[1][dart >> 1], tails, *group_by(tails, n), other)
    graph, succ, _ = paired_rotation(arcs, other)
    return mate if CompactMap(n, tail_of(graph), succ).genus() else other


def _missing(reversals: LabelPairs) -> str:
    v, u = reversals[0]
    fault = (
        f"{u!r} lists itself an odd number of times, but a loop has two ends"
        if u == v
        else f"{u!r} lists {v!r} more often than {v!r} lists {u!r}"
    )
    return (
        f"an edge has one end only: {fault}; missing {counted(len(reversals), 'arc')}, {reversals}"
    )


def _pair(bundles: ArcBundles, tails: Ints, heads: Ints, shift: np.ndarray | None = None) -> Ints:
    """Return each arc's reversal, or -1.

    The first of some parallel arcs goes with the first reversal, and the others in reverse order.
    The ends of a loop are taken to be consecutive.
    """
    order, start, upward = bundles
    mate = np.full(len(tails), -1, np.int32)
    begin, count = start[:-1], np.diff(start)
    is_loop = tails[order[begin]] == heads[order[begin]]
    pairs = np.where(is_loop, count // 2, np.minimum(upward, count - upward))
    b = np.repeat(np.arange(len(pairs), dtype=np.int32), pairs)
    i = np.arange(len(b)) - (np.cumsum(pairs) - pairs)[b]
    one = order[begin[b] + np.where(is_loop[b], 2 * i, i)]
    rank = -i if shift is None else shift[order[begin[b]]] - i
    two = order[begin[b] + np.where(is_loop[b], 2 * i + 1, upward[b] + rank % pairs[b])]
    mate[one], mate[two] = two, one
    return mate


def _align_bundles(graph: Graph, bundles: ArcBundles, tails: Ints, heads: Ints, mate: Ints) -> None:
    """Pair the parallel arcs in `mate` anew, so that the map can be plane.

    Parallel edges cut the plane into lenses, and a detour between their ends stays in one.
    """
    detours = Detours(graph)
    arc = {pair: a for a, pair in enumerate(zip(tails.tolist(), heads.tolist(), strict=True))}
    order, start, upward = bundles
    for b in np.flatnonzero((np.diff(start) > 2) & (np.diff(start) > upward)).tolist():
        at_u, at_v = order[start[b] : start[b + 1]].reshape(2, -1)
        u, v = int(tails[at_u[0]]), int(heads[at_u[0]])
        if (steps := detours.first_steps(u, v)) is not None:
            i, j = bisect_left(at_u, arc[u, steps[0]]), bisect_left(at_v, arc[v, steps[1]])
            partners = at_v[(i + j - 1 - np.arange(len(at_u))) % len(at_u)]
            mate[at_u], mate[partners] = partners, at_u


class Detours:
    """Paths between adjacent nodes that avoid the edges between them, from a DFS tree."""

    def __init__(self, graph: Graph) -> None:
        search = depth_first(graph.n, tail_of(graph))
        self.label, self.parent, self.least, self.low = (
            np.asarray(a).tolist() for a in (search.label, search.parent, search.least, search.low)
        )
        self.vertex = np.argsort(self.label).tolist()
        self.children: list[list[int]] = [[] for _ in self.label]
        self.lower: list[list[int]] = [[] for _ in self.label]
        for v, parent in enumerate(self.parent):
            if parent >= 0:
                self.children[parent].append(v)
        for u, v in np.unique(np.sort(np.array(self.vertex)[graph.ends]), axis=0).tolist():
            self.lower[u].append(v)

    def first_steps(self, a: int, b: int) -> tuple[int, int] | None:
        """Return the neighbours of nodes a and b on one such path, if there is one."""
        u, v = self.vertex[a], self.vertex[b]
        if u > v:
            steps = self.first_steps(b, a)
            return None if steps is None else (steps[1], steps[0])
        child = min(self.children[v], key=self.low.__getitem__) if self._forks(u, v) else None
        if self.parent[v] != u:
            x, y = self.children[u][bisect_right(self.children[u], v) - 1], self.parent[v]
        elif self.least[v] < u:
            x, y = self.parent[u], self.least[v]
        elif child is None or self.low[child] > u:
            return None
        elif self.low[child] < u:
            x, y = self.parent[u], child
        else:
            x, y = self.lower[u][bisect_left(self.lower[u], child)], child
        return self.label[x], self.label[y]

    def _forks(self, u: int, v: int) -> bool:
        return self.parent[v] == u and bool(self.children[v])


def nest_loops(block: Ints, tails: Ints, around: Ints, start: Ints, mate: Ints) -> None:
    """Pair the ends of loops like brackets, so that each loop encloses whole blocks."""
    for v in np.unique(tails[block < 0]).tolist():
        arcs = around[start[v] : start[v + 1]].tolist()
        last = {block[a]: a for a in arcs}
        stack: list[int] = []
        pairs = []
        for a in arcs:
            matches = bool(stack) and block[stack[-1]] == block[a]
            if matches and block[a] < 0:
                pairs.append((stack.pop(), a))
            elif matches and last[block[a]] == a:
                stack.pop()
            elif not matches and (block[a] < 0 or last[block[a]] != a):
                stack.append(a)
        for a, b in [] if stack else pairs:
            mate[a], mate[b] = b, a
