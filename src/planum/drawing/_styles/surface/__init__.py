"""A map with handles, without crossings in a polygon whose sides are glued.

Both cases start from Tutte's barycentric drawing, and even it out where it is crowded. A torus is
solved whole, with periodic coordinates (Gortler, Gotsman and Thurston, 2006), and then cut to a
rectangle, so its edges run straight on across the sides. A map of higher genus is first cut open to
a disc, whose rim is fixed.
"""

import numpy as np

from planum.core.clock import Clock
from planum.drawing._gluing import Gluing
from planum.drawing._styles.interface import Constraints, Placement
from planum.drawing._styles.surface import polygon, torus
from planum.drawing.pieces import bends_needed, numbered_map, subdivided, subdivided_map
from planum.graph import Graph
from planum.maps import Map


def place(graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    """Return the placement on the surface, with the components joined by hidden edges.

    Loops and parallel edges may bend.
    """
    assert constraints.embedding is not None
    whole = numbered_map(graph.n, graph.ends.ravel(), constraints.embedding.succ).connect()
    found = torus.place_straight(whole) if whole.genus == 1 else None
    if found is None:
        split = subdivided(whole.graph, bends_needed(whole.graph))
        simple = subdivided_map(split, whole)
        is_shown = split.edge < graph.m
        style = torus if whole.genus == 1 else polygon
        points, gluing = style.place(simple, is_shown, constraints.rng, clock)
        routes = _joined_routes(simple, split.edge, points, gluing)
        found = points[: graph.n], gluing._replace(routes=routes)
    points, gluing = found
    routes = {e: route for e, route in gluing.routes.items() if e < graph.m}
    return Placement(points, succ=constraints.embedding.succ, gluing=gluing._replace(routes=routes))


def _joined_routes(
    simple: Map, edge: np.ndarray, points: np.ndarray, gluing: Gluing
) -> dict[int, list[np.ndarray]]:
    """Return the routes of the edges, given those of the segments into which they were divided."""
    is_special = np.bincount(edge)[edge] > 1
    is_special[list(gluing.routes)] = True
    routes: dict[int, list[np.ndarray]] = {}
    for s in np.flatnonzero(is_special).tolist():
        first, *rest = gluing.routes.get(s) or [points[simple.graph.ends[s]]]
        if route := routes.setdefault(int(edge[s]), []):
            first = np.vstack((route.pop(), first[1:]))
        route += first, *rest
    return routes
