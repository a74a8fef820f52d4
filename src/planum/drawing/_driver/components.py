"""Drawing a graph component by component. Equal components are drawn once."""

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from planum.core.breadth_first import breadth_first
from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.core.search import depth_first
from planum.drawing._driver.packing import around_pins, on_a_diagonal, packed_offsets
from planum.drawing._styles.interface import BY_EDGE, BY_NODE, Constraints, Placement
from planum.drawing.pieces import Bends, bends_needed, numbered_graph, outer_dart
from planum.graph import Graph, tail_of
from planum.maps import trusted_map
from planum.planarity.edge_addition import prove

# The arguments: a component, its constraints, its clock, and whether the total time is up.
PlaceComponent = Callable[[Graph, Constraints, Clock, bool], Placement]

_IN_TIME = 0.6  # the fraction of a time limit after which small components fall back
_DIAGRAM_GAP = 20  # pixels
_NEVER_LATE = 4  # this many of the largest components never fall back


class _Copies(NamedTuple):
    """Equal components: a row of nodes and a row of darts for each, in its own numbering."""

    nodes: np.ndarray
    darts: np.ndarray


def place_components(
    graph: Graph, constraints: Constraints, clock: Clock, place: PlaceComponent, packing: str | None
) -> Placement:
    """Return the placement of a non-empty graph, by placing and packing its components."""
    kinds = _kinds(graph, constraints, packing == "tops")
    if len(kinds) == 1 == len(kinds[0].nodes) and constraints.pins is None:
        return place(graph, constraints, clock, False)
    sizes = np.array([kind.nodes.shape[1] + kind.darts.shape[1] for kind in kinds])
    reached = np.append(0, np.cumsum(sizes)) / sizes.sum()
    in_time = clock.share(0, _IN_TIME if len(kinds) > _NEVER_LATE else 1)
    number = np.empty(graph.n, np.int32), np.empty(2 * graph.m, np.int32)
    drawn = []
    for i, (nodes, darts) in enumerate(kinds):
        piece, own = _restricted(graph, constraints, nodes[0], darts[0], *number)
        is_late = i >= _NEVER_LATE and not in_time.seconds_left
        drawn.append(place(piece, own, in_time.share(reached[i], reached[i + 1]), is_late))
        in_time.proceed(reached[i + 1])
    counts = [len(kind.nodes) for kind in kinds]
    scales = np.ones(sum(counts))
    if packing == "diagonal":
        bends = bends_needed(graph)  # which take a row and a column too
        rows = [nodes.shape[1] + bends[darts[0, ::2] >> 1].sum() for nodes, darts in kinds]
        offsets = on_a_diagonal(np.repeat(rows, counts))
    elif constraints.pins is not None:
        pins = [constraints.pins[nodes] for kind in kinds for nodes in kind.nodes]
        outlines = [_outline(one) for one in drawn]
        scales, offsets = around_pins(
            [outlines[i] for i in np.repeat(range(len(drawn)), counts)], pins
        )
    else:
        corners = [(points.min(axis=0), points.max(axis=0)) for points in map(_outline, drawn)]
        low, high = np.repeat(corners, counts, axis=0).transpose(1, 0, 2)
        if packing == "grid":  # between labelled boxes, an arrowhead needs room
            offsets = np.floor(packed_offsets(low - (constraints.sizes is not None), high))
        elif packing == "tops":
            offsets = np.rint(packed_offsets(low, high + _DIAGRAM_GAP, by_tops=True))
        else:
            offsets = packed_offsets(low, high)
    placed = _assembled(graph, kinds, drawn, scales, offsets)
    if constraints.pins is not None:
        np.copyto(placed.points, constraints.pins, where=~np.isnan(constraints.pins))
    return placed


def place_renumbered(
    graph: Graph, constraints: Constraints, place: Callable[[Graph, Constraints], Placement]
) -> Placement:
    """Return the placement of a connected graph, made on a copy that is numbered breadth-first.

    Neighbours then lie close in memory, which makes a large force layout several times faster.
    """
    nodes, edges, ends = breadth_first(graph.n, graph.ends)
    edges = edges[np.lexsort((edges, ends.max(axis=1)))]  # each with the later of its nodes
    darts = (2 * edges[:, None] + (0, 1)).ravel()
    number = np.empty(graph.n, np.int32), np.empty(2 * graph.m, np.int32)
    copy, own = _restricted(graph, constraints, nodes, darts, *number)
    placed = place(copy, own._replace(part=constraints.part))
    kinds = [_Copies(nodes[None], darts[None])]
    return _assembled(graph, kinds, [placed], np.ones(1), np.zeros((1, 2)))


def _kinds(graph: Graph, constraints: Constraints, keeps_order: bool) -> list[_Copies]:
    """Return the components, the largest first.

    Unless it `keeps_order`, they are numbered by a depth-first search, so that small isomorphic
    ones often come out equal.
    """
    search = depth_first(graph.n, tail := tail_of(graph))
    node_start = np.append(np.flatnonzero(np.asarray(search.parent) < 0), graph.n)
    if len(node_start) == 2:
        return [_Copies(np.arange(graph.n)[None], np.arange(2 * graph.m)[None])]
    nodes, place = np.array(search.label), np.empty(graph.n, np.int64)
    owner = np.repeat(np.arange(len(node_start) - 1), np.diff(node_start))
    nodes = nodes[np.lexsort((nodes, owner))] if keeps_order else nodes
    place[nodes] = np.arange(graph.n)
    ends = place[graph.ends]
    key = owner[ends[:, 0]] if keeps_order else ends.min(axis=1) * graph.n + ends.max(axis=1)
    edges = np.argsort(key, kind="stable")
    is_turned = (ends[edges, 0] > ends[edges, 1]) & (not keeps_order)
    darts = ((2 * edges + is_turned)[:, None] ^ (0, 1)).ravel()
    component = np.searchsorted(node_start, place[tail[darts]], "right") - 1
    dart_start = np.searchsorted(component, np.arange(len(node_start)))
    by_dart = [place[tail[darts]] - node_start[component]]
    if constraints.outer is not None and constraints.embedding is not None:
        after = np.argsort(darts)[constraints.embedding.succ[darts]] - dart_start[component]
        by_dart += after, darts == constraints.outer
    if constraints.planarization is not None:  # it may tell equal components apart
        by_dart.append(component)
    by_dart += (x[darts >> 1] for name in BY_EDGE if (x := getattr(constraints, name)) is not None)
    by_node = [x[nodes] for name in BY_NODE if (x := getattr(constraints, name)) is not None]
    keys = zip(
        _runs(np.column_stack((np.zeros(graph.n), *by_node)), node_start),
        _runs(np.column_stack(by_dart), dart_start),
        strict=True,
    )
    alike: dict[tuple[bytes, bytes], list[int]] = {}
    for i, key in enumerate(keys):
        alike.setdefault(key, []).append(i)

    def rows(items: np.ndarray, start: np.ndarray, ids: list[int]) -> np.ndarray:
        return np.asarray(items[start[ids, None] + np.arange(start[ids[0] + 1] - start[ids[0]])])

    kinds = [
        _Copies(rows(nodes, node_start, i), rows(darts, dart_start, i)) for i in alike.values()
    ]
    return sorted(kinds, key=lambda kind: -kind.nodes.shape[1])


def _runs(rows: np.ndarray, start: np.ndarray) -> list[bytes]:
    data, at = rows.tobytes(), (start * rows.shape[1] * rows.itemsize).tolist()
    return [data[begin:end] for begin, end in pairwise(at)]


def _restricted(
    graph: Graph,
    whole: Constraints,
    nodes: np.ndarray,
    darts: np.ndarray,
    node_number: np.ndarray,
    dart_number: np.ndarray,
) -> tuple[Graph, Constraints]:
    """Return one component, and the constraints on it. The numbers are scratch space."""
    node_number[nodes], dart_number[darts] = np.arange(len(nodes)), np.arange(len(darts))
    tail = node_number[tail_of(graph)[darts]]
    piece = numbered_graph(len(nodes), tail)
    own: dict[str, Any] = {"part": len(darts) / max(1, 2 * graph.m)}
    for names, ids in ((BY_NODE, nodes), (BY_EDGE, darts[::2] >> 1)):
        own |= {name: x[ids] for name in names if (x := getattr(whole, name)) is not None}
    if whole.embedding is not None:
        own["embedding"] = plane = trusted_map(piece, dart_number[whole.embedding.succ[darts]])
        if whole.outer is not None:
            is_here = whole.outer in darts
            own["outer"] = int(dart_number[whole.outer]) if is_here else outer_dart(plane)
    elif whole.is_ordered is not None and whole.planarization is not None:
        own["planarization"] = found = whole.planarization.restricted(nodes, darts)
        if found.plane.n == piece.n:
            plane = trusted_map(piece, found.plane.succ)
            own |= {"embedding": plane, "outer": outer_dart(plane), "planarization": None}
    elif whole.diagram is None and (proof := prove(len(nodes), tail))[0]:
        own |= {"embedding": trusted_map(piece, proof[1]), "planarization": None}
    elif whole.planarization is not None:
        own["planarization"] = whole.planarization.restricted(nodes, darts)
    return piece, whole._replace(**own)


def _outline(placed: Placement) -> Floats:
    """Return the nodes, and then the bends and the corners of the boxes."""
    points, extents = placed.points, placed.extents
    corners = () if extents is None else (points - extents, points + extents)
    labels = (
        np.empty((0, 4)) if placed.labels is None else placed.labels[~np.isnan(placed.labels[:, 0])]
    )
    texts = labels[:, :2] - labels[:, 2:], labels[:, :2] + labels[:, 2:]
    return np.vstack((points, *placed.route().values(), *corners, *texts))


def _assembled(
    graph: Graph, kinds: list[_Copies], drawn: list[Placement], scales: Floats, offsets: Floats
) -> Placement:
    cuts = np.cumsum([len(kind.nodes) for kind in kinds]).tolist()
    moves = [(scales[a:b, None, None], offsets[a:b, None]) for a, b in pairwise([0, *cuts])]
    points, extents = np.zeros((2, graph.n, 2))
    succ, outer, labels = np.empty(2 * graph.m, np.int32), None, np.full((graph.m, 4), np.nan)
    for (nodes, darts), one, (scale, offset) in zip(kinds, drawn, moves, strict=True):
        points[nodes] = scale * one.points + offset
        if one.extents is not None:
            extents[nodes] = one.extents
        if one.labels is not None:
            labels[darts[:, ::2] >> 1] = one.labels + np.pad(offset, ((0, 0), (0, 0), (0, 2)))
        if one.succ is not None:
            succ[darts] = darts[:, one.succ]
        if outer is None and one.outer is not None:
            outer = int(darts[0, one.outer])

    @cache
    def route() -> Bends:
        bends: Bends = {}
        for (_, darts), one, (scale, offset) in zip(kinds, drawn, moves, strict=True):
            for e, polyline in one.route().items():
                for d, moved in zip(
                    darts[:, 2 * e].tolist(), scale * polyline + offset, strict=True
                ):
                    bends[d >> 1] = moved[::-1] if d & 1 else moved
        return bends

    return Placement(
        points,
        route,
        succ if all(one.succ is not None for one in drawn) else None,
        outer,
        extents if any(one.extents is not None for one in drawn) else None,
        next((one.note for one in drawn if one.note), ""),
        labels if any(one.labels is not None for one in drawn) else None,
    )
