"""Random planar maps and graphs, and graphs that just fail to be planar (LEDA, 8.9 and 8.7.4)."""

from itertools import combinations, product

import numpy as np

from planum.core.arrays import ints, require_size
from planum.core.kernel import Floats
from planum.core.outside import call_outside
from planum.core.seeds import Seed, random_source
from planum.generate._bijections import quadrangulation, triangulation
from planum.generate._growth import stack_nodes, sweep_points
from planum.generate._sizes import size
from planum.graph import Graph, Parts, assemble
from planum.maps import Map, drawn_as, trusted_map


def uniform_triangulation(n: int, seed: Seed = None) -> Map:
    """Return a uniformly random rooted simple plane triangulation with n >= 3 nodes.

    The root is dart 0. Ignoring the root, a map's probability is inversely proportional to its
    number of rotational symmetries. The time is linear (Poulalhon and Schaeffer).
    """
    n = _node_count(n, 3)
    tail, succ = triangulation(n, random_source(seed))
    return trusted_map(assemble(Parts(tail, range(n))), succ)


def uniform_quadrangulation(n: int, seed: Seed = None) -> Map:
    """Return a uniformly random rooted quadrangulation with n >= 3 nodes: all faces have 4 sides.

    Parallel edges are allowed, and the root is dart 0. The time is linear (Cori, Vauquelin and
    Schaeffer).
    """
    n = size(n, "n", 3)
    require_size(2 * n - 4, "edges")
    tail, succ = quadrangulation(n, random_source(seed))
    return trusted_map(assemble(Parts(tail, range(n))), succ)


def maximal_planar_map(n: int, *, seed: Seed = None) -> Map:
    """Return a simple plane map with 3n - 6 edges, for n >= 3, by adding nodes to random faces.

    It makes only the stacked triangulations; `uniform_triangulation` draws from all.
    """
    n, rng = _node_count(n), random_source(seed)
    if n < 2:
        return trusted_map(Graph((), range(n)), ints(0))
    darts_before = np.maximum(2, 6 * np.arange(n - 2))
    tail, succ = stack_nodes(rng.integers(0, darts_before).astype(np.int32))
    return trusted_map(assemble(Parts(tail, range(n))), succ)


def maximal_planar_graph(n: int, *, seed: Seed = None) -> Graph:
    """Return the graph of `maximal_planar_map`."""
    return maximal_planar_map(n, seed=seed).graph


def random_planar_map(n: int, m: int | None = None, *, seed: Seed = None) -> Map:
    """Return a `maximal_planar_map` thinned at random to at most m edges, 2n by default."""
    n, rng = _node_count(n), random_source(seed)
    m = 2 * n if m is None else size(m, "m")
    full = maximal_planar_map(n, seed=rng)
    return full.submap(_sample(full.graph.m, m, rng))


def random_planar_graph(n: int, m: int | None = None, *, seed: Seed = None) -> Graph:
    """Return the graph of `random_planar_map`."""
    return random_planar_map(n, m, seed=seed).graph


def geometric_triangulation(n: int, m: int | None = None, *, seed: Seed = None) -> Map:
    """Return n random points of the unit square, triangulated by a sweep from left to right.

    The points are `graph.positions`, and `outer_face` is their convex hull, clockwise. With m,
    random edges are removed until at most m are left.
    """
    n, rng = _node_count(n), random_source(seed)
    points = rng.random((n, 2))
    order = np.lexsort(points.T[::-1])
    return _drawn(order[sweep_points(points[order].ravel())], points, m, rng)


def delaunay_triangulation(n: int, m: int | None = None, *, seed: Seed = None) -> Map:
    """Return the Delaunay triangulation of n random points, else as `geometric_triangulation`."""
    n, rng = _node_count(n), random_source(seed)
    if n <= 3:
        return geometric_triangulation(n, m, seed=rng)
    from scipy.spatial import Delaunay

    points = rng.random((n, 2))
    found = call_outside(lambda: Delaunay(points), slow=n > 10_000)
    corners = found.simplices
    # The side opposite a corner counts in the later of its triangles. Beyond the hull lies -1.
    counts = found.neighbors < np.arange(len(corners))[:, None]
    u, v = (np.roll(corners, shift, axis=1)[counts] for shift in (1, 2))
    keys = np.minimum(u, v).astype(np.int64) * n + np.maximum(u, v)
    keys.sort()  # whatever order Qhull lists them in
    return _drawn(np.column_stack(np.divmod(keys, n)), points, m, rng)


def planar_plus_k33(n: int, m: int | None = None, *, seed: Seed = None) -> Graph:
    """Return a `random_planar_graph` plus the missing edges of a K3,3 on six random nodes."""
    n, rng = _node_count(n, 6), random_source(seed)
    planar, six = random_planar_graph(n, m, seed=rng), rng.choice(n, 6, replace=False)
    return _plus(planar, list(product(six[:3], six[3:])))


def planar_plus_k5(n: int, m: int | None = None, *, seed: Seed = None) -> Graph:
    """Return a `random_planar_graph` plus the missing edges of a K5 on five random nodes."""
    n, rng = _node_count(n, 5), random_source(seed)
    planar = random_planar_graph(n, m, seed=rng)
    return _plus(planar, list(combinations(rng.choice(n, 5, replace=False), 2)))


def maximal_planar_plus_edge(n: int, *, seed: Seed = None) -> Graph:
    """Return a `maximal_planar_graph` plus a last edge between two random non-adjacent nodes."""
    n, rng = _node_count(n, 5), random_source(seed)
    graph = maximal_planar_graph(n, seed=rng)
    while graph.m == 3 * n - 6:
        graph = _plus(graph, [tuple(rng.choice(n, 2, replace=False))])
    return graph


def _node_count(n: int, least: int = 0) -> int:
    n = size(n, "n", least)
    require_size(n, "nodes")
    require_size(3 * n - 6, "edges")
    return n


def _sample(total: int, wanted: int, rng: np.random.Generator) -> np.ndarray:
    return rng.permutation(total) < min(wanted, total)


def _drawn(ends: np.ndarray, points: Floats, m: int | None, rng: np.random.Generator) -> Map:
    if m is not None:
        ends = ends[_sample(len(ends), size(m, "m"), rng)]
    return drawn_as(Graph(ends, range(len(points))), points)


def _plus(graph: Graph, extra: list[tuple[int, int]]) -> Graph:
    among = graph.ends[np.isin(graph.ends, extra).all(axis=1)].tolist()
    new = [(u, v) for u, v in extra if [u, v] not in among and [v, u] not in among]
    return Graph(np.vstack((graph.ends, *new)), graph.nodes)
