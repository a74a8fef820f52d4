"""minimize_crossings against OGDF, and on large graphs that are nearly planar."""

import csv
import time
from collections.abc import Callable

import numpy as np
import ogdf
from families import shuffled
from harness import DATA, header, row, run_tables
from subgraphs import collection, ogdf_graph

import planum


def total_and_time(count: Callable, graphs: list) -> tuple[int, float]:
    start = time.perf_counter()
    return sum(map(count, graphs)), time.perf_counter() - start


def compare(name: str, graphs: list[planum.Graph], best: str) -> None:
    planum.minimize_crossings(graphs[0])
    ours, seconds = total_and_time(lambda g: planum.minimize_crossings(g).count, graphs)
    theirs, their_seconds = total_and_time(ogdf.crossing_number, list(map(ogdf_graph, graphs)))
    row(
        *(f"{name}, {len(graphs)}", f"{ours:,}", f"{seconds:.1f} s", f"{theirs:,}"),
        *(f"{their_seconds:.1f} s", f"{ours / theirs:.3f}", f"{seconds / their_seconds:.2f}", best),
    )


def sample_rows(name: str) -> list[dict[str, str]]:
    with open(DATA / "benchmarks" / "sample.tsv") as file:
        return [
            line for line in csv.DictReader(file, delimiter="\t") if line["file"] == f"{name}.s6"
        ]


def samples() -> None:
    header(
        "graphs",
        "planum",
        "time",
        "ogdf-py",
        "time",
        "crossings ratio",
        "time ratio",
        "OGDF's best",
    )
    for name in ("rome", "north"):
        graphs, lines = collection(name), sample_rows(name)
        best = sum(int(line["ogdf_crossings"]) for line in lines)
        compare(name.title(), [graphs[int(line["line"])] for line in lines], f"{best:,}")
    others = [graph for graph in collection("rome") if not planum.is_planar(graph)][20::40]
    compare("other Rome", others, "")


def seeds() -> None:
    header("graphs", *(f"seed {seed}" for seed in range(1, 5)))
    for name in ("rome", "north"):
        graphs = collection(name)
        graphs = [graphs[int(line["line"])] for line in sample_rows(name)]
        totals = (
            sum(planum.minimize_crossings(g, seed=s).count for g in graphs) for s in range(1, 5)
        )
        row(name.title(), *(f"{total:,}" for total in totals))


def with_shortcuts(n: int, extra: int, hops: int | None) -> planum.Graph:
    """A Delaunay graph with further edges: across a random walk of so many hops, or anywhere."""
    rng, ends = np.random.default_rng(0), shuffled("Delaunay", n)
    tail = ends.ravel()
    darts = np.argsort(tail)
    first, degree = np.searchsorted(tail[darts], np.arange(n)), np.bincount(tail)
    u = v = rng.integers(0, n, extra)
    for _ in range(hops or 0):
        v = tail[darts[first[v] + rng.integers(degree[v])] ^ 1]
    v = v if hops else rng.integers(0, n, extra)
    return planum.Graph(np.vstack((ends, np.column_stack((u, v)))), range(n))


def large() -> None:
    header("graph", "crossings", "time", "`check`")
    cases = {"power grid": planum.read(DATA / "corpus" / "gml" / "Power_Grid.gml")}
    for n, extra, hops in (
        (10**4, 100, 20),
        (10**5, 100, 20),
        (10**5, 1000, 20),
        (10**5, 30, None),
    ):
        kind = "short" if hops else "random"
        cases[f"Delaunay, {n:,} nodes, {extra:,} {kind} edges more"] = with_shortcuts(
            n, extra, hops
        )
    for name, graph in cases.items():
        count, seconds = total_and_time(lambda g: planum.minimize_crossings(g).count, [graph])
        check = total_and_time(lambda g: planum.check(g).planar, [graph])[1]
        row(name, f"{count:,}", f"{seconds:.1f} s", f"{1000 * check:.0f} ms")


if __name__ == "__main__":
    run_tables({"samples": samples, "seeds": seeds, "large": large})
