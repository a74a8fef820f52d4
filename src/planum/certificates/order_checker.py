"""The checkers for prescribed orders. They share no code with the test that obeys them."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from planum.certificates._subdivision_checker import trace_subdivision
from planum.graph import CertificateError, Graph
from planum.maps.orders import Orders


class Witness(NamedTuple):
    """A subgraph of a conflict, once each of its ordered nodes is the hub of a wheel.

    A wheel has a rim node for each dart, at which that dart now starts. Dart d names the spoke to
    its rim node, and the rim edge from there to the next.
    """

    kind: str  # "K5", "K33", or "theta" for three paths between two hubs
    edges: list[int]
    spokes: list[int]
    rims: list[int]


def verify_orders(orders: Orders, succ: np.ndarray, dart_of: np.ndarray | None = None) -> None:
    """Raise CertificateError unless the rotation `succ` has the prescribed orders.

    Its darts are the graph's, or else `dart_of` gives each one's number there, with -1 for none.
    """
    darts = orders.darts if dart_of is None else dart_of[orders.darts]
    owner = np.repeat(np.arange(len(orders)), np.diff(orders.start))[darts >= 0]
    darts = darts[darts >= 0]
    following = np.roll(darts, -1)
    following[np.diff(owner, append=-1) != 0] = darts[np.diff(owner, prepend=-1) != 0]
    forwards, backwards = (
        np.bincount(owner[succ[one] != other], minlength=len(orders)) == 0
        for one, other in ((darts, following), (following, darts))
    )
    for i in np.flatnonzero(~forwards & ~(backwards & orders.flips))[:1]:
        label = orders.graph.nodes[orders.nodes[i]]
        fault = "are mirrored" if backwards[i] else "are not in their prescribed order"
        raise CertificateError(f"the edges around node {label!r} {fault}")


def verify_conflict(
    orders: Orders, edges: Collection[int], nodes: Collection[int], witness: Witness
) -> None:
    """Raise CertificateError unless no plane map of `edges` has the orders of `nodes`.

    If one had, a wheel could be drawn in the place of each of these nodes, with its spokes in the
    node's order. But a plane graph holds no K5 or K3,3, and three paths between two of its nodes
    leave one of them clockwise if they leave the other counter-clockwise.
    """
    graph, inside = orders.graph, set(edges)
    place = {v: i for i, v in enumerate(orders.nodes.tolist())}
    rim_node: dict[int, int] = {}
    next_dart: dict[int, int] = {}
    for v in set(nodes):
        if v not in place:
            raise CertificateError(f"node {graph.nodes[v]!r} has no prescribed order")
        own = orders.darts[orders.start[place[v]] : orders.start[place[v] + 1]].tolist()
        own = [d for d in own if d >> 1 in inside]
        next_dart.update(zip(own, own[1:] + own[:1], strict=True))
        rim_node.update({d: graph.n + len(rim_node) + i for i, d in enumerate(own)})
    if not inside.issuperset(witness.edges):
        raise CertificateError("the witness has an edge that is not in the conflict")
    if not rim_node.keys() >= {*witness.spokes, *witness.rims}:
        raise CertificateError("the witness has a spoke or a rim edge that is in no wheel")
    if any(len(set(ids)) < len(ids) for ids in witness[1:]):
        raise CertificateError("the witness lists an edge twice")
    tail = graph.ends.ravel()
    ends = [[rim_node.get(d, tail[d]) for d in (2 * e, 2 * e + 1)] for e in witness.edges]
    ends += [[tail[d], rim_node[d]] for d in witness.spokes]
    ends += [[rim_node[d], rim_node[next_dart[d]]] for d in witness.rims]
    wheels = Graph.from_indices(
        np.array(ends, np.int32).reshape(-1, 2), range(graph.n + len(rim_node))
    )
    is_theta = witness.kind == "theta"
    try:
        kind, kinds = ("K23", ["K23"]) if is_theta else (witness.kind, ["K5", "K33"])
        traced = trace_subdivision(wheels, np.arange(wheels.m), kind, kinds)
    except CertificateError as error:
        raise CertificateError(f"the witness is not a {witness.kind}: {error}") from None
    if is_theta:
        fixed = {v for v in nodes if not orders.flips[place[v]]}
        if not fixed.issuperset(path[0] for path in traced.paths):
            raise CertificateError("the three paths do not join two nodes that may not flip")
        a, b, c, x, y, z = (int(path[1]) for path in traced.paths)  # rim nodes rise along a rim
        if (a < b) + (b < c) + (c < a) != (x < y) + (y < z) + (z < x):
            raise CertificateError("the three paths leave their ends in orders that do fit")
