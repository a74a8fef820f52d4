"""The checker of subdivisions (Mehlhorn and Näher, LEDA, 8.7): O(n + m).

tail[d]     dart of the subgraph -> the node that it leaves
degree[v]   node -> its degree in the subgraph
mixed[v]    node -> the XOR of its neighbours there; at degree 2, one gives the other
"""

from itertools import combinations, product
from typing import Any, NamedTuple

import cython
import numpy as np

from planum.graph import CertificateError, Graph

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll
else:
    from planum.core.kernel import ConstInts, Ints, poll

_BRANCHES = {"K4": (4, 3), "K5": (5, 4), "K23": (2, 3), "K33": (6, 3)}  # how many, of what degree
_PATHS = {"K4": 6, "K5": 10, "K23": 6, "K33": 9}


class TracedSubdivision(NamedTuple):
    """The branch nodes and paths of a subdivision, as node numbers. K4 and K5 have no `sides`."""

    branch_nodes: list[int]
    paths: list[Any]  # of nodes, as arrays or lists
    sides: tuple[list[int], list[int]] | None


Subdivision = TracedSubdivision  # the name that released pickles use


def trace_subdivision(graph: Graph, ids: Any, kind: Any, kinds: Any) -> TracedSubdivision:
    """Return the edges `ids` traced as a subdivision of `kind`, or raise CertificateError."""
    if not isinstance(kind, str) or kind not in kinds:
        raise CertificateError(f"the kind is {kind!r}, neither {' nor '.join(map(repr, kinds))}")
    tail = graph.ends.take(_edge_ids(graph, ids), axis=0).ravel()
    degree, mixed = _neighbours(graph.n, tail)
    count, wanted = _BRANCHES[kind]
    branching = (degree != 0) & (degree != 2)
    for v in np.flatnonzero(branching & (degree != wanted))[:1]:
        raise CertificateError(
            f"node {graph.nodes[v]!r} has degree {degree[v]} in the subgraph; "
            f"in a subdivision of {kind} each has 2 or {wanted}"
        )
    branches = np.flatnonzero(branching).tolist()
    if len(branches) != count:
        raise CertificateError(f"there are {len(branches)} branch nodes; {kind} has {count}")

    walks = _walks(tail, np.flatnonzero(branching[tail]).tolist(), degree, mixed)
    path_between = {(int(path[0]), int(path[len(path) - 1])): path for path in walks}

    sides: tuple[list[int], list[int]] | None = None
    if kind == "K23":
        sides = branches, []
        for path in walks[:3]:
            if path[len(path) - 1] != branches[1] or len(path) < 3:
                raise CertificateError("a K23 needs three paths between two nodes, none an edge")
            half = len(path) // 2
            middle = int(path[half])
            path_between[branches[0], middle] = path[: half + 1]
            path_between[branches[1], middle] = path[half:][::-1]
            sides[1].append(middle)
        branches = sorted(branches + sides[1])
    elif kind == "K33":
        far = [v for v in branches[1:] if (branches[0], v) in path_between]
        sides = [v for v in branches if v not in far], far
    paths = []
    for u, v in product(*sides) if sides else combinations(branches, 2):
        if (u, v) not in path_between:
            raise CertificateError(f"no path joins {graph.nodes[u]!r} and {graph.nodes[v]!r}")
        paths.append(path_between[u, v])
    if len(paths) != _PATHS[kind]:
        raise CertificateError(f"the paths do not join the branch nodes as in {kind}")
    if spare := len(ids) - sum(len(path) - 1 for path in paths):
        raise CertificateError(f"{spare} of the edges lie on no path between branch nodes")
    return TracedSubdivision(branches, paths, sides)


def _edge_ids(graph: Graph, ids: Any) -> Any:
    """Return `ids`, a list or an array, as an array of valid and distinct edge ids."""
    if not isinstance(ids, np.ndarray) or not ((ids >= 0) & (ids < graph.m)).all():
        m = graph.m
        for e in ids.tolist() if isinstance(ids, np.ndarray) else ids:
            if type(e) is not int or not 0 <= e < m:
                raise CertificateError(f"the graph has no edge {e!r}")
    ordered = np.sort(np.asarray(ids, np.int32))
    for e in ordered[1:][ordered[1:] == ordered[: len(ordered) - 1]][:1]:
        raise CertificateError(f"edge {e} is listed twice")
    return np.asarray(ids, np.int32)


def _neighbours(n: int, tail: ConstInts) -> tuple[np.ndarray, np.ndarray]:
    degree: Ints = np.zeros(n, np.int32)
    mixed: Ints = np.zeros(n, np.int32)
    d: cython.int
    with cython.nogil:
        for d in range(len(tail)):
            poll(d)
            degree[tail[d]] += 1
            mixed[tail[d]] ^= tail[d ^ 1]
    return np.asarray(degree), np.asarray(mixed)


def _walks(tail: Any, darts: list[int], degree: Any, mixed: Any) -> list[Any]:
    """Return the path that each of these darts begins, node by node. None is walked twice."""
    known: dict[tuple[int, int], Any] = {}
    room = np.empty(len(tail) // 2 + 1, np.int32)
    steps = [(int(tail[d]), int(tail[d ^ 1])) for d in sorted(darts, key=tail.item)]
    for step in steps:
        if step not in known:
            room[:2] = step
            known[step] = path = room[: _walk(room, degree, mixed)].copy()
            known[tuple(path[::-1][:2].tolist())] = path[::-1]
    return [known[step] for step in steps]


def _walk(path: Ints, degree: ConstInts, mixed: ConstInts) -> int:
    """Extend a path of two nodes to the next branch node, and return its number of nodes."""
    size: cython.int = 2
    with cython.nogil:
        while degree[path[size - 1]] == 2:
            poll(size)
            path[size] = mixed[path[size - 1]] ^ path[size - 2]
            size += 1
    return size
