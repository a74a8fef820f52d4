"""Graphs as people have them, Graphviz's layout of them, and measures of a picture's shape."""

import subprocess
import time
import warnings
from collections.abc import Callable
from functools import partial

import networkx as nx
import numpy as np
from harness import DATA
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import Delaunay, KDTree

import planum


def prepared(edges: object) -> planum.Graph:
    """The largest component of the simple graph, with shuffled labels and edges."""
    graph, rng = planum.Graph(edges).simple(), np.random.default_rng(0)
    component = connected_components(matrix(graph), directed=False)[1]
    ends = graph.ends[component[graph.ends[:, 0]] == np.bincount(component).argmax()]
    nodes, ends = np.unique(ends, return_inverse=True)
    ends = rng.permutation(len(nodes))[ends.reshape(-1, 2)]
    return planum.Graph(rng.permutation(ends), range(len(nodes)))


def matrix(graph: planum.Graph) -> csr_array:
    return csr_array((np.ones(graph.m), tuple(graph.ends.T)), (graph.n, graph.n))


def corpus(name: str) -> planum.Graph:
    with warnings.catch_warnings(action="ignore"):
        return planum.read(next((DATA / "corpus").glob(f"*/{name}.*")))


def short_delaunay_edges(points: np.ndarray, longest: float) -> np.ndarray:
    corners = Delaunay(points).simplices
    ends = np.unique(np.sort(corners[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)), axis=0)
    return ends[np.hypot(*(points[ends[:, 0]] - points[ends[:, 1]]).T) < longest]


def holed_mesh(n: int) -> np.ndarray:
    points = np.random.default_rng(1).random((n * 5 // 4, 2)) * (2, 1)
    for centre, radius in (((0.5, 0.5), 0.28), ((1.3, 0.35), 0.18), ((1.7, 0.75), 0.12)):
        points = points[np.hypot(*(points - centre).T) > radius]
    return short_delaunay_edges(points, 3.5 / np.sqrt(n))


def roads(n: int, bridges: int = 0) -> np.ndarray:
    """Two in five of a mesh's edges, and some that pass over a few others."""
    rng = np.random.default_rng(2)
    points = rng.random((n, 2))
    ends = short_delaunay_edges(points, 2.2 / np.sqrt(n))
    starts = rng.choice(n, bridges, replace=False)
    over = np.column_stack((starts, KDTree(points).query(points[starts], [25])[1]))
    return np.vstack((ends[rng.random(len(ends)) < 0.45], over))


PLANAR: dict[str, Callable[[], object]] = {
    "jagmesh7": lambda: corpus("jagmesh7"),
    "airfoil1": lambda: corpus("airfoil1"),
    "lanl_routes": lambda: corpus("lanl_routes"),
    "random tree": lambda: nx.random_labeled_tree(8000, seed=0),
    "ternary tree": lambda: nx.balanced_tree(3, 6),
    "scale-free tree": lambda: nx.barabasi_albert_graph(2000, 1, seed=0),
    "holed mesh": lambda: holed_mesh(5000),
    "roads": lambda: roads(5000),
    "hexagons": lambda: nx.hexagonal_lattice_graph(20, 40),
    "strip": lambda: nx.triangular_lattice_graph(3, 400),
    "tube": lambda: nx.cartesian_product(nx.cycle_graph(6), nx.path_graph(60)),
    "triangulation": lambda: planum.generate.random_planar_graph(500, 1494, seed=1),
    "star": lambda: nx.star_graph(300),
}
NEARLY_PLANAR: dict[str, Callable[[], object]] = {
    "Cogentco": lambda: corpus("Cogentco"),
    "Rome99": lambda: corpus("Rome99"),
    "Power_Grid": lambda: corpus("Power_Grid"),
    "roads, bridges": lambda: roads(5000, 100),
}
SIZED: dict[str, Callable[[], object]] = {
    f"{name}, {n:,}": partial(make, n)
    for n in (2000, 30_000)
    for name, make in {
        "holed mesh": holed_mesh,
        "random tree": partial(nx.random_labeled_tree, seed=0),
        "roads": roads,
        "roads, bridges": lambda n: roads(n, n // 100),
    }.items()
}
LARGE: dict[str, Callable[[], object]] = {
    "large holed mesh": lambda: holed_mesh(10**5),
    "large random tree": lambda: nx.random_labeled_tree(10**5, seed=0),
    "large roads, bridges": lambda: roads(10**5, 1000),
}


def sfdp(graph: planum.Graph) -> tuple[np.ndarray, float]:
    """Its points, and its time in seconds."""
    lines = [*map(str, range(graph.n)), *(f"{u}--{v}" for u, v in graph.ends.tolist())]
    dot = "graph{node[shape=point];" + ";".join(lines) + "}"
    start = time.perf_counter()
    command = ["sfdp", "-Goverlap=true", "-Tplain"]
    plain = subprocess.run(command, input=dot, capture_output=True, text=True, check=True).stdout
    seconds = time.perf_counter() - start
    rows = [line.split()[2:4] for line in plain.splitlines() if line.startswith("node")]
    return np.array(rows, float), seconds


def stress(graph: planum.Graph, points: np.ndarray) -> float:
    """Of r, the distance drawn over hops, from 200 random sources: 1 - mean(r)² / mean(r²)."""
    sources = np.random.default_rng(0).permutation(graph.n)[:200]
    hops = dijkstra(matrix(graph), directed=False, indices=sources)
    z = points @ (1, 1j)
    r = np.abs(z[sources, None] - z)[hops > 0] / hops[hops > 0]
    return 1 - r.mean() ** 2 / (r**2).mean()


def room(points: np.ndarray) -> float:
    """The tenth percentile of the distance to the nearest node, times √n, over the longer side."""
    nearest = KDTree(points).query(points, [2])[0]
    return np.quantile(nearest, 0.1) * np.sqrt(len(points)) / np.ptp(points, axis=0).max()
