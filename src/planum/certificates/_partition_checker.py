"""The checkers of planar subgraphs and of layers. They share no code with the searches."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from planum.certificates._embedding_checker import verify_embedding
from planum.graph import CertificateError, EdgeSet, Graph


def verify_partition(graph: Graph, parts: Sequence[EdgeSet]) -> None:
    """Raise CertificateError unless each edge of the graph is in exactly one part."""
    times = np.zeros(graph.m, np.int64)
    for part in parts:
        if not isinstance(part, EdgeSet) or part.graph != graph:
            raise CertificateError("a part is not a set of this graph's edges")
        times += np.bincount(part.ids, minlength=graph.m)
    if len(wrong := np.flatnonzero(times != 1)):
        e = int(wrong[0])
        raise CertificateError(f"edge {e}, {graph.edges[e]}, is in {times[e]} parts, not in one")


def verify_plane_part(part: EdgeSet, embedding: Any, name: str) -> None:
    """Raise CertificateError unless `embedding` is a plane map of just these edges."""
    edges = Graph.from_indices(part.graph.ends[part.ids], part.graph.nodes)
    try:
        verify_embedding(edges, embedding)
    except CertificateError as error:
        raise CertificateError(f"{name}: {error}") from None


def verify_cost(
    removed: EdgeSet, cost: float, lower_bound: float, optimal: bool, weighted: bool | None
) -> None:
    """Raise CertificateError unless the cost matches the edges, and the bound the cost.

    The cost is their weight if `weighted`, or else their number. None, from a file that does not
    say, allows both.
    """
    by_number = cost == len(removed) if weighted is None else not weighted
    weights = None if by_number else removed.graph.weights
    terms = [1.0] * len(removed) if weights is None else weights[removed.ids].tolist()
    total, rounding = math.fsum(terms), 1e-13 * math.fsum(map(abs, terms))
    if not abs(cost - total) <= rounding:
        raise CertificateError(f"the cost is given as {cost:.15g}, but it adds up to {total:.15g}")
    if not lower_bound <= cost:
        raise CertificateError(f"the lower bound {lower_bound:.15g} is above the cost {cost:.15g}")
    if optimal and lower_bound != cost:
        raise CertificateError(
            f"it is called optimal, but the lower bound {lower_bound:.15g} is below the cost"
        )


def verify_coloring(graph: Graph, colors: Sequence[object]) -> None:
    """Raise CertificateError if neighbours have the same colour. Loops do not count."""
    for u, v in graph.ends.tolist():
        if u != v and colors[u] == colors[v]:
            raise CertificateError(
                f"the neighbours {graph.nodes[u]!r} and {graph.nodes[v]!r} both have the colour "
                f"{colors[u]!r}"
            )
