"""Finding the darts that the lists of a `rotation` name, by neighbour or by edge id."""

from bisect import bisect_left
from collections import Counter, defaultdict

import numpy as np

from planum.core.kernel import Ints
from planum.core.parts import blocks
from planum.core.sorting import group_by, stable_order
from planum.core.words import counted
from planum.graph import Graph, InputError, InputTypeError, Label, tail_of
from planum.maps._from_arcs import Detours, nest_loops


def node_numbers(graph: Graph, labels: list[Label]) -> Ints:
    """Return the number of each label, or raise UnknownNodeError."""
    if graph.nodes == range(graph.n) and set(map(type, labels)) <= {int}:
        numbers = np.array(labels)
        if not labels or 0 <= numbers.min() <= numbers.max() < graph.n:
            return numbers.astype(np.int32)
    return np.fromiter(map(graph.index, labels), np.int32, len(labels))


def darts_of_neighbors(
    graph: Graph, nodes: Ints, owner: Ints, neighbors: list[Label]
) -> tuple[Ints, np.ndarray]:
    """Return a dart from each owner to its neighbour, and the indices of those that repeat.

    Parallel edges are taken in the order of their ids.
    """
    own, tail = _darts_at(graph, nodes), tail_of(graph)
    heads = node_numbers(graph, neighbors)
    return _matched(graph, own, tail[own ^ 1], owner, heads, "neighbour")


def darts_of_edges(graph: Graph, nodes: Ints, owner: Ints, edges: list[int]) -> Ints:
    """Return the dart of each edge that leaves its owner."""
    if not len(nodes):
        return owner
    for i, e in enumerate(edges):
        if isinstance(e, bool) or not isinstance(e, int | np.integer):
            raise InputTypeError(f"the edges of {graph.nodes[owner[i]]!r} must be ids, not {e!r}")
        if not 0 <= e < graph.m:
            raise InputError(
                f"the rotation of {graph.nodes[owner[i]]!r} lists the edge {e}, "
                f"but the graph has {counted(graph.m, 'edge')}, numbered from 0"
            )
    own = _darts_at(graph, nodes)
    return _matched(graph, own, own >> 1, owner, np.array(edges, np.int32), "edge")[0]


def _darts_at(graph: Graph, nodes: Ints) -> np.ndarray:
    is_listed = np.zeros(graph.n, bool)
    is_listed[nodes] = True
    return np.flatnonzero(is_listed[tail_of(graph)])


def _matched(
    graph: Graph, own: np.ndarray, names: np.ndarray, owner: Ints, given: Ints, noun: str
) -> tuple[Ints, np.ndarray]:
    """Match the darts `own`, which have `names`, with the names that are `given`."""
    have = tail_of(graph)[own].astype(np.int64) << 32 | names
    want = owner.astype(np.int64) << 32 | given
    by_have, by_want = stable_order(have), stable_order(want)
    if not np.array_equal(keys := have[by_have], want[by_want]):
        raise _mismatch(graph, Counter(have.tolist()), Counter(want.tolist()), noun)
    darts = np.empty(len(own), np.int32)
    darts[by_want] = own[by_have]
    twice = np.flatnonzero(keys[1:] == keys[:-1])
    return darts, np.union1d(by_want[twice], by_want[twice + 1])


def _mismatch(graph: Graph, have: Counter[int], want: Counter[int], noun: str) -> InputError:
    key = next(iter((want - have) or (have - want)))
    v, name = divmod(key, 1 << 32)
    what = f"the {noun} {name if noun == 'edge' else graph.nodes[name]!r}"
    if not have[key]:
        fault = f"lists {what}, which it does not have"
    elif not want[key]:
        fault = f"leaves out {what}: list them all, or leave the node free"
    else:
        fault = f"lists {what} {counted(want[key], 'time')}, not {counted(have[key], 'time')}"
    return InputError(f"the rotation of {graph.nodes[v]!r} {fault}")


def pair_up(graph: Graph, darts: Ints, open_places: np.ndarray, flipping: Ints) -> None:
    """Choose which parallel edge or loop goes to each of the `open_places` in `darts`.

    If any choice allows a plane map, this one does. Parallel edges cut the plane into lenses, which
    their ends meet in opposite orders, and a detour between the ends stays in one lens.
    """
    tail = tail_of(graph)
    tails, heads, may_flip = tail[darts], tail[darts ^ 1], set(flipping.tolist())
    places: defaultdict[tuple[int, int], list[int]] = defaultdict(list)
    for place, pair in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
        places[pair].append(place)
    pairs = dict.fromkeys(zip(*(x[open_places].tolist() for x in (tails, heads)), strict=True))
    if bundles := [(u, v) for u, v in pairs if u != v and (v, u) in places]:
        detours = Detours(graph)
    for u, v in bundles:
        if u > v and (v, u) in pairs:
            continue
        at_u, at_v = places[u, v], places[v, u]
        if len(at_u) > 2 and may_flip & {u, v}:
            raise InputError(
                f"{graph.nodes[u]!r} and {graph.nodes[v]!r} have {len(at_u)} parallel edges, and "
                "one of them may flip: say which edge is which at both, with Order(edges=...)"
            )
        lens = 0
        if (steps := detours.first_steps(u, v)) is not None:
            lens = bisect_left(at_u, places[u, steps[0]][0])
            lens += bisect_left(at_v, places[v, steps[1]][0])
        darts[at_u] = darts[np.take(at_v, lens - 1 - np.arange(len(at_u)), mode="wrap")] ^ 1
    if len(ends := open_places[(tails == heads)[open_places]]):
        _pair_loops(graph, darts, ends)


def _pair_loops(graph: Graph, darts: Ints, ends: np.ndarray) -> None:
    """Pair the ends of loops. `ends` are their open positions in `darts`, two for each loop."""
    tail = tail_of(graph)
    mate = np.full(len(darts), -1, np.int32)
    mate[ends] = ends.reshape(-1, 2)[:, ::-1].ravel()
    block = blocks(graph.n, tail)[1][darts >> 1]
    nest_loops(block, tail[darts], *group_by(tail[darts], graph.n), mate)
    opening = ends[mate[ends] > ends]
    darts[opening] = darts[ends[::2]]
    darts[mate[opening]] = darts[opening] ^ 1
