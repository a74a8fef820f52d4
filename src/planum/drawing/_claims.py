"""What a drawing claims, and the checks of those claims."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from planum.certificates import verify_coloring, verify_embedding, verify_partition
from planum.core.words import counted
from planum.drawing._crossings import in_words, meetings
from planum.drawing.pieces import drawn_succ, numbered_graph, straightened
from planum.graph import CertificateError, EdgeSet, Graph, InputError
from planum.maps import Map, drawn_as
from planum.planarity import check

if TYPE_CHECKING:
    from planum.drawing._drawing import Drawing
    from planum.maps.orders import Orders


def claims_of(drawing: "Drawing") -> Iterator[tuple[str, Callable[[], None]]]:
    """Yield each claim in words, with a check that raises CertificateError if it is false."""
    if drawing._given is not None:
        yield "the drawing has no crossings", partial(_verify_plane, drawing, drawing._given)
    if drawing._orders is not None:
        yield "the drawing has the given orders", partial(_verify_orders, drawing, drawing._orders)
    yield from claims_of_marks(drawing)


def claims_of_marks(drawing: "Drawing") -> Iterator[tuple[str, Callable[[], None]]]:
    """Yield the claims of the findings that the drawing's pictures show, with their checks."""
    graph, marks = drawing.graph, drawing._marks
    if "conflict" in marks:
        yield marks["conflict"].__account__().claim, marks["conflict"].verify
    if "kuratowski" in marks:
        yield marks["kuratowski"].__account__().claim, marks["kuratowski"].verify
    if "removed" in marks:
        claim = f"the graph is planar without {counted(len(marks['removed']), 'edge')}"
        yield claim, partial(_verify_planar_without, marks["removed"])
    elif drawing._is_crossed:
        yield "only the removed edges cross others", partial(_verify_overlay, drawing)
    if "layers" in marks:
        claim = f"the edges make {counted(len(marks['layers']), 'planar layer')}"
        yield claim, partial(_verify_layers, graph, marks["layers"])
    if "colors" in marks:
        yield "neighbours differ in colour", partial(_verify_colors, graph, marks["colors"])


def _verify_plane(drawing: "Drawing", plane: Map) -> None:
    verify_embedding(drawing.graph, plane)
    if found := drawing.crossings(1):
        raise CertificateError(f"the drawing is not plane: see {found[0]}")
    split, points = drawing._straightened()
    segments = Graph.from_indices(split.tail.reshape(-1, 2), range(split.n))
    if segments.simple().m < segments.m:  # edges that take no room have no order
        return
    drawn = split.old_succ(drawn_as(segments, points).succ)
    for dart in np.flatnonzero(drawn != plane.succ)[:1]:
        node = drawing.graph.nodes[drawing.graph.ends.ravel()[dart]]
        raise CertificateError(f"the edges around node {node!r} are not drawn in their rotation")


def _verify_orders(drawing: "Drawing", orders: "Orders") -> None:
    """Check the orders by the geometry alone. Removed edges lie above the rest, and do not
    count.
    """
    from planum.certificates.order_checker import verify_orders

    graph, removed = drawing.graph, drawing._marks.get("removed", EdgeSet(drawing.graph, ()))
    kept = np.setdiff1d(np.arange(graph.m), removed.ids)
    bends = {i: drawing.bends[e] for i, e in enumerate(kept.tolist()) if e in drawing.bends}
    rest = numbered_graph(graph.n, graph.ends[kept].ravel())
    dart_of = np.full((graph.m, 2), -1)
    dart_of[kept] = np.arange(2 * len(kept)).reshape(-1, 2)
    try:
        succ = drawn_succ(*straightened(rest, drawing.coordinates, bends))
    except InputError as error:
        raise CertificateError(f"the edges have no order: {error}") from None
    verify_orders(orders, succ, dart_of.ravel())


def _verify_planar(part: EdgeSet, name: str) -> None:
    found = check(part)
    found.verify()
    if found.kuratowski is not None:
        raise CertificateError(
            f"{name} cannot be drawn without crossings: see {found.kuratowski:summary}"
        )


def _verify_planar_without(removed: EdgeSet) -> None:
    graph = removed.graph
    _verify_planar(EdgeSet(graph, np.setdiff1d(np.arange(graph.m), removed.ids)), "the kept edges")


def _verify_layers(graph: Graph, layers: list[EdgeSet]) -> None:
    verify_partition(graph, layers)
    for number, layer in enumerate(layers, 1):
        _verify_planar(layer, f"layer {number}")


def _verify_colors(graph: Graph, colors: dict[object, object]) -> None:
    verify_coloring(graph, [colors[label] for label in graph.nodes])


def _verify_overlay(drawing: "Drawing") -> None:
    split, points = drawing._straightened()
    kept = split.tail.reshape(-1, 2)[~np.isin(split.edge, drawing.removed.ids)]
    used, ends = np.unique(kept, return_inverse=True)
    if meetings(points[used], ends.astype(np.int32).ravel(), 1):
        removed = set(drawing.removed.ids.tolist())
        for found in drawing.crossings():
            edges = {"edges": found[1:], "node on edge": found[2:], "nodes": ()}[found.kind]
            if removed.isdisjoint(edges):
                raise CertificateError(
                    f"without the removed edges, {in_words(found, drawing.graph)} all the same"
                )
