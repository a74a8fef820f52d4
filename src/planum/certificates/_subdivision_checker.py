"""The checker of subdivisions (Mehlhorn and Näher, LEDA, 8.7): linear in the subgraph."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, product
from typing import NamedTuple

from planum.graph import CertificateError, Graph

_BRANCHES = {"K4": (4, 3), "K5": (5, 4), "K23": (2, 3), "K33": (6, 3)}  # how many, of what degree
_PATHS = {"K4": 6, "K5": 10, "K23": 6, "K33": 9}


class Subdivision(NamedTuple):
    """In node numbers. `sides` is None for K4 and K5."""

    branch_nodes: list[int]
    paths: list[list[int]]
    sides: tuple[list[int], list[int]] | None


def trace_subdivision(
    graph: Graph, ids: Sequence[int], kind: str, kinds: Sequence[str]
) -> Subdivision:
    """Take the edges `ids` apart as a subdivision of `kind`, or raise CertificateError."""
    if not isinstance(kind, str) or kind not in kinds:
        raise CertificateError(f"the kind is {kind!r}, neither {' nor '.join(map(repr, kinds))}")
    neighbours = _neighbours(graph, ids)
    count, degree = _BRANCHES[kind]
    branches = sorted(v for v, around in neighbours.items() if len(around) != 2)
    for v in branches:
        if len(neighbours[v]) != degree:
            raise CertificateError(
                f"node {graph.nodes[v]!r} has degree {len(neighbours[v])} in the subgraph; "
                f"in a subdivision of {kind} each has 2 or {degree}"
            )
    if len(branches) != count:
        raise CertificateError(f"there are {len(branches)} branch nodes; {kind} has {count}")

    walks = [_walk(neighbours, start, step) for start in branches for step in neighbours[start]]
    path_between = {(path[0], path[-1]): path for path in walks}

    sides: tuple[list[int], list[int]] | None = None
    if kind == "K23":
        sides = branches, []
        for path in walks[:3]:
            if path[-1] != branches[1] or len(path) < 3:
                raise CertificateError("a K23 needs three paths between two nodes, none an edge")
            middle = len(path) // 2
            path_between[path[0], path[middle]] = path[: middle + 1]
            path_between[path[-1], path[middle]] = path[middle:][::-1]
            sides[1].append(path[middle])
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
    return Subdivision(branches, paths, sides)


def _walk(neighbours: dict[int, list[int]], start: int, step: int) -> list[int]:
    path = [start, step]
    while len(around := neighbours[path[-1]]) == 2:
        path.append(around[around[0] == path[-2]])
    return path


def _neighbours(graph: Graph, ids: Sequence[int]) -> dict[int, list[int]]:
    seen = set()
    for e in ids:
        if type(e) is not int or not 0 <= e < graph.m:
            raise CertificateError(f"the graph has no edge {e!r}")
        if e in seen:
            raise CertificateError(f"edge {e} is listed twice")
        seen.add(e)
    neighbours = defaultdict(list)
    for u, v in graph.ends[list(ids)].tolist():
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours
