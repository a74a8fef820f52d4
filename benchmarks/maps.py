"""Faces, duals, triangulation and partitions, against `check` and against NetworkX."""

from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
from families import shuffled
from harness import best_time, header, processor_times, row, run_tables
from scipy.spatial import Delaunay

import planum
from planum import Graph, Map
from planum.core.rotation import rotation_of
from planum.generate import delaunay_triangulation
from planum.maps import trusted_map

OPERATIONS: dict[str, Callable[[Map], object]] = {
    "faces": lambda plane: plane.faces,
    "dual": Map.dual,
    "triangulate": Map.triangulate,
    "five_color": planum.five_color,
    "independent_set": planum.independent_set,
    "separator": planum.separator,
}
LISTINGS: dict[str, Callable[[Map], object]] = {
    "flat arrays": lambda plane: plane.faces.tails,
    "`to_lists()`": lambda plane: plane.faces.to_lists(),
    "each `.nodes`": lambda plane: [face.nodes for face in plane.faces],
}


def fresh_time(operation: Callable[[Map], object], plane: Map, repeats: int = 3) -> float:
    """Each run gets a map that has cached nothing, not even its genus."""
    return best_time(lambda: operation(trusted_map(plane.graph, plane.succ)), repeats)


def operations() -> None:
    """Each cell: the time over that of `check` at 10^6 nodes, and over its own at 10^5."""
    header("graph, 10^6 nodes", "check", *OPERATIONS)
    for family in ("P", "MP", "Delaunay", "grid", "star", "path", "wheel"):
        small, large = (planum.embed(Graph(shuffled(family, n), range(n))) for n in (10**5, 10**6))
        check = best_time(partial(planum.check, large.graph))
        cells = []
        for operation in OPERATIONS.values():
            seconds = fresh_time(operation, large)
            cells.append(f"{seconds / check:.2f} ({seconds / fresh_time(operation, small):.0f}×)")
        row(family, f"{check:.3f} s", *cells)


def traverse_faces(embedding: nx.PlanarEmbedding) -> list[list[int]]:
    seen: set[tuple[int, int]] = set()
    return [embedding.traverse_face(u, v, seen) for u, v in embedding.edges if (u, v) not in seen]


def listing() -> None:
    header("graph, 10^5 nodes", "NetworkX", *LISTINGS)
    for family in ("P", "MP", "Delaunay"):
        plane = planum.embed(Graph(shuffled(family, 10**5), range(10**5)))
        theirs = best_time(partial(traverse_faces, plane.to_networkx()), 2)
        cells = []
        for operation in LISTINGS.values():
            ours = fresh_time(operation, plane)
            cells.append(f"{1000 * ours:.1f} ms ({theirs / ours:.0f}×)")
        row(family, f"{1000 * theirs:.0f} ms", *cells)


def rotation() -> None:
    """Why `core/augment.py` has its own rotation: all its work, against only filling the shared."""
    header("graph, 10^6 nodes", "`triangulate`", "a `Rotation` with its faces")
    for family in ("P", "grid", "path"):
        plane = planum.embed(Graph(shuffled(family, 10**6), range(10**6)))
        fill = partial(rotation_of, plane.graph.n, plane.graph.ends.ravel(), plane.succ, True)
        row(family, f"{fresh_time(Map.triangulate, plane):.3f} s", f"{best_time(fill):.3f} s")


def delaunay() -> None:
    """The same points for both. Each runs once: Qhull takes over ten seconds."""
    header("points", "SciPy's `Delaunay`", "`delaunay_triangulation`", "ratio")
    n = 10**6
    points = np.random.default_rng(1).random((n, 2))
    works = partial(Delaunay, points), partial(delaunay_triangulation, n, seed=1)
    theirs, ours = processor_times(*works, rounds=1)
    row(f"{n:,}", f"{theirs:.1f} s", f"{ours:.1f} s", f"{ours / theirs:.2f}")


if __name__ == "__main__":
    run_tables({table.__name__: table for table in (operations, listing, rotation, delaunay)})
