"""The graph and the rotation of derived maps (medial, truncation, submap): O(m).

Everything is expressed in darts, so loops and parallel edges need no special cases.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from planum.core.arrays import ints, offsets, require_size
from planum.core.cycles import close_cycles, node_cycles
from planum.core.kernel import Ints
from planum.core.parts import components
from planum.graph import EdgeSet, Graph, InputError, Parts, assemble, derive, tail_of


def medial(g: Graph, succ: Ints, pred: Ints) -> tuple[Graph, Ints]:
    """Return the medial graph and its `succ`. Edge d runs from dart d to `succ[d]`."""
    require_size(2 * g.m, "edges")
    ends = np.column_stack((np.arange(2 * g.m, dtype=np.int32), succ)) >> 1
    turn = np.column_stack((2 * pred + 1, 2 * (succ ^ 1))).ravel()
    return assemble(Parts(ends, range(g.m), node_data=g.edge_data)), turn


def truncated(g: Graph, succ: Ints, pred: Ints) -> tuple[Graph, Ints]:
    """Return the truncated graph and its `succ`.

    Node d lies on dart d. The old edges come first; edge m + d cuts off the corner after d.
    """
    require_size(3 * g.m, "edges")
    darts, old = np.arange(2 * g.m, dtype=np.int32), 2 * g.m
    ends = np.concatenate((darts, np.column_stack((darts, succ)).ravel()))
    around = np.column_stack((old + 2 * pred + 1, succ)).ravel()
    origin = np.concatenate((np.arange(g.m), np.full(old, -1)))
    given = {"ends": ends, "labels": range(old), "positions": None, "directed": False}
    return derive(g, origin, tail_of(g), **given), np.concatenate((old + 2 * darts, around))


def chosen_edges(g: Graph, edges: Any) -> Ints:
    """Return the ids of an EdgeSet, of ids, of a mask, or of all edges between pairs of nodes."""
    if isinstance(edges, EdgeSet):
        if edges.graph is not g and not np.array_equal(edges.graph.ends, g.ends):
            raise InputError("the edges belong to another graph")
        return edges.ids
    if isinstance(edges, Iterable) and getattr(edges, "ndim", 2) == 2:
        edges = edges.tolist() if isinstance(edges, np.ndarray) else list(edges)
        if edges and all(isinstance(edge, tuple | list) and len(edge) == 2 for edge in edges):
            edges = _between(g, edges)
    return EdgeSet(g, edges).ids


def _between(g: Graph, pairs: list[Any]) -> np.ndarray:
    """Return a mask of the edges that join some pairs of nodes, in either direction."""
    ends = np.array([(g.index(u), g.index(v)) for u, v in pairs])
    wanted, present = (np.sort(rows, axis=1) @ np.array([g.n, 1]) for rows in (ends, g.ends))
    if len(missing := np.flatnonzero(~np.isin(wanted, present))):
        u, v = pairs[missing[0]]
        raise InputError(f"there is no edge between {u!r} and {v!r}")
    return np.isin(present, wanted)


def renamed_darts(m: int, ids: Ints) -> Ints:
    """Return the dart of the submap for each dart; -1 if its edge is left out."""
    new = np.full((m, 2), -1, np.int32)
    new[ids] = np.arange(2 * len(ids), dtype=np.int32).reshape(-1, 2)
    return new.ravel()


def restricted(succ: Ints, new: Ints) -> Ints:
    """Return the rotation of the darts that stay."""
    if not len(succ):
        return ints(0)
    darts, start = node_cycles(succ)[1:]
    darts = new[darts]
    return close_cycles(darts[darts >= 0], offsets(darts >= 0)[start])


def dart_on_merged_face(face: Ints, new: Ints, dart: int) -> int | None:
    """Return a dart of the submap on the face that absorbs the face of `dart`."""
    merged = components(int(face.max()) + 1, np.ascontiguousarray(face[new < 0]))[1][face]
    found = new[(new >= 0) & (merged == merged[dart])]
    return int(found[0]) if len(found) else None
