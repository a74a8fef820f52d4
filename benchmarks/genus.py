"""minimize_genus against multi_genus and PAGE, and on larger graphs.

The peers come with the package graph-genus, which is under the GPL and no dependency of planum.
Without it their columns stay empty.
"""

import csv
import multiprocessing
import os
import signal
import time
from importlib.util import find_spec

import networkx as nx
import numpy as np
from families import shuffled
from harness import DATA, header, row, run_tables
from scipy.spatial import ConvexHull, Delaunay

import planum

PEERS = ("multi_genus", "page")


def timed(graph: object, **options: float) -> tuple[planum.SurfaceEmbedding, float]:
    start = time.perf_counter()
    found = planum.minimize_genus(graph, **options)
    seconds = time.perf_counter() - start
    found.verify()
    return found, seconds


def _ask_peer(blocks: list, algorithm: str, pipe: object) -> None:
    import graph_genus

    os.setsid()  # so that a program that it starts ends with it
    pipe.send(None)
    start = time.perf_counter()
    try:
        genus = sum(graph_genus.embed(block, algorithm=algorithm)[0] for block in blocks)
    except (graph_genus.GraphGenusError, ValueError):
        genus = None
    pipe.send((genus, time.perf_counter() - start))


def peer(g: nx.Graph, algorithm: str, limit: float) -> tuple[int | None, float]:
    """The genus, or None, and the seconds. It gets the non-planar blocks, with `limit` for each."""
    blocks = [g.subgraph(nodes) for nodes in nx.biconnected_components(g)]
    blocks = [nx.convert_node_labels_to_integers(b) for b in blocks if not planum.is_planar(b)]
    lists = [[list(block[v]) for v in range(len(block))] for block in blocks]
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.Process(target=_ask_peer, args=(lists, algorithm, theirs))
    process.start()
    ours.recv()
    if ours.poll(limit * len(blocks)):
        answer = ours.recv()
    else:
        answer = None, limit * len(blocks)
        os.killpg(process.pid, signal.SIGKILL)
    process.join()
    return answer


def rome() -> None:
    graphs = list(planum.read_all(DATA / "benchmarks" / "rome.s6"))
    with open(DATA / "benchmarks" / "genus.tsv") as file:
        lines = list(csv.DictReader(file, delimiter="\t"))
    graphs = [graphs[int(line["line"])] for line in lines]
    header(f"{len(graphs)} Rome graphs", "proved", "total genus", "total bound", "time")
    for name, options in ("planum, a second each", {"time_limit": 1}), ("planum, no limit", {}):
        found, seconds = zip(*(timed(g, **options) for g in graphs), strict=True)
        for result, line in zip(found, lines, strict=True):
            assert not line["genus"] or result.lower_bound <= int(line["genus"]) <= result.genus
        sums = (sum(getattr(x, key) for x in found) for key in ("optimal", "genus", "lower_bound"))
        row(name, *sums, f"{sum(seconds):.1f} s")
    for name in PEERS if find_spec("graph_genus") else ():
        genera, seconds = zip(
            *(peer(nx.Graph(g.to_networkx()), name, 1) for g in graphs), strict=True
        )
        solved = [(x, genus) for x, genus in zip(found, genera, strict=True) if genus is not None]
        assert all(x.lower_bound <= genus for x, genus in solved)
        row(f"{name}, a second each", len(solved), "", "", f"{sum(seconds):.1f} s")


def coxeter() -> nx.Graph:
    rings = [((k, i), (k, (i + k) % 7)) for k in (1, 2, 3) for i in range(7)]
    return nx.Graph(rings + [((k, i), (0, i)) for k in (1, 2, 3) for i in range(7)])


def named() -> None:
    graphs = {
        "K8": nx.complete_graph(8),
        "K12": nx.complete_graph(12),
        "K3,20": nx.complete_bipartite_graph(3, 20),
        "K7,7": nx.complete_bipartite_graph(7, 7),
        "Q5": nx.hypercube_graph(5),
        "Folkman": nx.LCF_graph(20, [5, -7, -7, 5], 5),
        "Desargues": nx.desargues_graph(),
        "Coxeter": coxeter(),
        "Tutte-Coxeter": nx.LCF_graph(30, [-13, -9, 7, -7, 9, 13], 5),
        "C30 x C30": nx.grid_graph((30, 30), periodic=True),
        "Gray": nx.LCF_graph(54, [-25, 7, -7, 13, -13, 25], 9),
        "C3 x C3 x C3": nx.grid_graph((3, 3, 3), periodic=True),
    }
    header("graph, 3 s", "genus", "lower bound", "slowest of 5 seeds", *PEERS)
    for name, g in graphs.items():
        found, seconds = zip(*(timed(g, time_limit=3, seed=s) for s in range(5)), strict=True)
        theirs = [peer(g, name, 3) for name in PEERS] if find_spec("graph_genus") else []
        worst = max(x.genus for x in found), min(x.lower_bound for x in found)
        cells = ("no answer" if genus is None else f"{time:.2f} s" for genus, time in theirs)
        row(name, *worst, f"{max(seconds):.2f} s", *cells)


def sides(triangles: np.ndarray) -> np.ndarray:
    pairs = np.vstack((triangles[:, :2], triangles[:, 1:], triangles[:, ::2]))
    return np.unique(np.sort(pairs, axis=1), axis=0)


def torus_mesh(n: int, rng: np.random.Generator) -> np.ndarray:
    points = rng.random((n, 2))
    shifts = [(x, y) for x in (0, -1, 1) for y in (0, -1, 1)]
    triangles = Delaunay(np.vstack([points + shift for shift in shifts])).simplices
    return sides(triangles[(triangles < n).any(axis=1)] % n)


def sphere_with_handles(n: int, handles: int, rng: np.random.Generator) -> np.ndarray:
    """A triangulated sphere, on which tubes of six triangles join pairs of faces."""
    points = rng.normal(size=(n, 3))
    ends = sides(ConvexHull(points / np.linalg.norm(points, axis=1)[:, None]).simplices)
    faces = planum.embed(planum.Graph(ends, range(n))).faces.tails.reshape(-1, 3)
    here, there = faces[rng.choice(len(faces), (2, handles), replace=False)]
    tubes = [(here, np.roll(there[:, ::-1], turn, axis=1)) for turn in (0, 1)]
    return np.vstack((ends, *(np.column_stack((a.ravel(), b.ravel())) for a, b in tubes)))


def large() -> None:
    rng = np.random.default_rng(1)
    graphs = {
        "random cubic, 200 nodes": nx.random_regular_graph(3, 200, 2),
        "random cubic, 10,000 nodes": nx.random_regular_graph(3, 10_000, 2),
        "random, 50 nodes, half of all edges": nx.gnp_random_graph(50, 0.5, 2),
        "K50, of genus 181": nx.complete_graph(50),
        "power grid": planum.read(DATA / "corpus" / "gml" / "Power_Grid.gml"),
    }
    for n in 10**4, 10**5:
        graphs[f"torus mesh, {n:,} nodes"] = rng.permutation(torus_mesh(n, rng))
        mesh = sphere_with_handles(n, 10, rng)
        graphs[f"mesh with 10 handles, {n:,} nodes"] = rng.permutation(mesh)
        crossed = np.vstack((shuffled("Delaunay", n), rng.integers(0, n, (30, 2))))
        graphs[f"Delaunay with 30 random edges more, {n:,} nodes"] = crossed
    header("graph", "genus", "lower bound", "time", "genus with a limit of 1 s", "time")
    for name, g in graphs.items():
        (found, seconds), (hasty, taken) = timed(g), timed(g, time_limit=1)
        cells = f"{found.genus:,}", f"{found.lower_bound:,}", f"{seconds:.1f} s"
        row(name, *cells, f"{hasty.genus:,}", f"{taken:.1f} s")


if __name__ == "__main__":
    run_tables({"rome": rome, "named": named, "large": large})
