"""Checkers for cuts, flows and cycle bases, which share no code with the algorithms."""

import math
from collections import Counter
from collections.abc import Iterable

import numpy as np

from planum.core.kernel import Floats, Ints
from planum.core.parts import components
from planum.graph import CertificateError, Graph, tail_of

_SLACK = 1e-9  # the tolerance, relative to the flow value, for fractional capacities


def verify_flow(
    graph: Graph, capacity: Floats, sources: Ints, sinks: Ints, flow: Floats, value: float
) -> None:
    """Raise CertificateError unless `flow` is feasible and carries `value` to the sinks."""
    feasible = (flow <= capacity) & (flow >= (0 if graph.directed else -capacity))
    for e in np.flatnonzero(~feasible)[:1]:
        raise CertificateError(
            f"edge {e}, {graph.edges[e]!r}, cannot carry {flow[e]:g}: its capacity is "
            f"{capacity[e]:g}" + ", one way" * graph.directed
        )
    exact = not (capacity % 1).any() and not (flow % 1).any() and (np.abs(flow) <= 2**53).all()
    amounts = flow
    if exact and np.abs(flow).sum() >= 2**53:
        amounts = flow.astype(np.int64).astype(object)
    sent = np.zeros(graph.n, amounts.dtype)
    np.add.at(sent, graph.ends[:, 0], amounts)
    np.subtract.at(sent, graph.ends[:, 1], amounts)
    carried = sent[sources].sum()
    sent[sources] = sent[sinks] = 0
    allowed = 0 if exact else _SLACK * value
    if np.abs(sent).sum() > allowed:
        v = int(np.abs(sent).argmax())
        raise CertificateError(
            f"the flow is not conserved at node {graph.nodes[v]!r}: it sends {sent[v]:g} more "
            "than it gets"
        )
    if not math.isfinite(carried) or abs(value - carried) > allowed:
        raise CertificateError(f"the flow carries {carried}, but the cut has the value {value}")


def verify_no_better_move(graph: Graph, weights: Floats, side: np.ndarray, gap: float) -> None:
    """Raise CertificateError if the cut gains more than `gap` when one node changes sides."""
    u, v = graph.ends.T
    terms = np.repeat(np.where(side[u] == side[v], weights, -weights) * (u != v), 2)
    gain, size = np.bincount(tail_of(graph), terms), np.bincount(tail_of(graph), np.abs(terms))
    for node in np.flatnonzero(gain > gap + 1e-12 * size)[:1]:
        raise CertificateError(
            f"it is better by {gain[node]:g} if node {graph.nodes[node]!r} changes sides"
        )


def verify_cycle_basis(graph: Graph, cycles: list[list[int]]) -> None:
    """Raise CertificateError unless `cycles` are simple and form a basis of the cycle space."""
    rank = graph.m - graph.n + components(graph.n, tail_of(graph))[0]
    if len(cycles) != rank:
        raise CertificateError(f"a basis has {rank:,} cycles, not {len(cycles):,}")
    ends = graph.ends.tolist()
    for number, cycle in enumerate(cycles):
        if ring_of([ends[e] for e in cycle]) is None:
            raise CertificateError(f"the edges of cycle {number} do not make one simple cycle")
    reduced: dict[int, set[int]] = {}  # Gaussian elimination: highest edge -> reduced cycle
    for number in _without_private_edges(cycles, graph.m):
        rest = set(cycles[number])
        while rest and (highest := max(rest)) in reduced:
            rest ^= reduced[highest]
        if not rest:
            raise CertificateError(f"cycle {number} is a sum of other cycles")
        reduced[highest] = rest


def ring_of(links: list[list[int]]) -> list[int] | None:
    """Return the nodes in order around the edges, or None unless those make one simple cycle."""
    around: dict[int, list[int]] = {}
    for u, v in links:
        around.setdefault(u, []).append(v)
        around.setdefault(v, []).append(u)
    if set(map(len, around.values())) != {2}:
        return None
    ring = list(links[0])
    while ring[-1] != ring[0]:
        ring.append(sum(around[ring[-1]]) - ring[-2])
    return ring[:-1] if len(ring) > len(links) else None


def _without_private_edges(cycles: list[list[int]], m: int) -> Iterable[int]:
    """Return the cycles that remain after repeatedly dropping one that has an edge to itself."""
    uses, owners = Counter[int](), [0] * m  # the owners of an edge are summed
    for number, cycle in enumerate(cycles):
        uses.update(cycle)
        for e in cycle:
            owners[e] += number
    left = set(range(len(cycles)))
    private = [e for e, count in uses.items() if count == 1]
    for edge in private:
        if uses[edge] == 1:
            left.remove(number := owners[edge])
            for e in cycles[number]:
                uses[e] -= 1
                owners[e] -= number
                if uses[e] == 1:
                    private.append(e)
    return sorted(left)
