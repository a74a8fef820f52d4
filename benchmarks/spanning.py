"""Listing and counting spanning trees, beside Graphillion and python-flint."""

import subprocess
import time
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice

import flint
import networkx as nx
import numpy as np
from harness import best_time, each, header, nauty, processor_times, row, run_tables

from planum import (
    Graph,
    check,
    count_spanning_trees,
    read_all,
    spanning_tree_batches,
    spanning_trees,
)
from planum.spanning import count_steps

METHODS = ("char", "mod-char", "gabow-myers")


def graph(g: nx.Graph) -> Graph:
    return Graph(nx.convert_node_labels_to_integers(g))


def rate(sizes: Callable[[], Iterable[int]], seconds: float = 0.4) -> float:
    """Trees a second, set-up included, until they run out or the time does; the best of three."""
    rates = []
    for _ in range(3):
        done, start = 0, time.process_time()
        while time.process_time() - start < seconds:
            for size in sizes():
                done += size
                if time.process_time() - start > seconds:
                    break
        rates.append(done / (time.process_time() - start))
    return max(rates)


def in_thousands(trees: Iterable[object]) -> Iterable[int]:
    trees = iter(trees)
    return iter(lambda: sum(1 for _ in islice(trees, 1000)), 0)


def batch_rate(g: Graph, method: str = "auto", seconds: float = 0.4) -> float:
    return rate(lambda: map(len, spanning_tree_batches(g, method)), seconds)


def listing() -> None:
    from graphillion import GraphSet

    header("graph", "trees", "Graphillion /s", "batches /s", "ratio", "EdgeSets /s", "ratio")
    for name, g in {
        "K9": graph(nx.complete_graph(9)),
        "4 × 5 grid": graph(nx.grid_2d_graph(4, 5)),
        "random cubic, 20 nodes": graph(nx.random_regular_graph(3, 20, seed=1)),
    }.items():
        GraphSet.set_universe(list(g.edges))
        family = GraphSet.trees(is_spanning=True)
        peer = rate(lambda family=family: in_thousands(family))
        fast, sets = batch_rate(g), rate(lambda g=g: in_thousands(spanning_trees(g)))
        cells = f"{fast:,.0f}", f"{fast / peer:.0f}", f"{sets:,.0f}", f"{sets / peer:.1f}"
        row(name, f"{count_spanning_trees(g):,}", f"{peer:,.0f}", *cells)


def sparse() -> None:
    subdivided, triangles = nx.Graph(), nx.Graph()
    for u, v in nx.complete_graph(5).edges:
        nx.add_path(subdivided, [u, *((u, v, i) for i in range(100)), v])
    for i in range(0, 1000, 2):
        nx.add_cycle(triangles, [i, i + 1, i + 2])
    header("graph", "auto /s", *(f"{method} /s" for method in METHODS))
    for name, g in {
        "K9": nx.complete_graph(9),
        "cycle, 1,000 nodes": nx.cycle_graph(1000),
        "K5, each edge a path of 101": subdivided,
        "two K6 joined by 1,000 bridges": nx.barbell_graph(6, 999),
        "500 triangles in a row": triangles,
        "2 × 500 grid": nx.ladder_graph(500),
        "300 × 300 grid": nx.grid_2d_graph(300, 300),
    }.items():
        row(name, *(f"{batch_rate(graph(g), method, 0.3):,.0f}" for method in ("auto", *METHODS)))


def counting() -> None:
    header("graph", "python-flint s", "planum s", "ratio")
    for name, g in {
        "30 × 30 grid": nx.grid_2d_graph(30, 30),
        "K100": nx.complete_graph(100),
    }.items():
        matrix = flint.fmpz_mat(nx.laplacian_matrix(g).toarray()[1:, 1:].tolist())
        ours = graph(g)
        assert count_spanning_trees(ours) == matrix.det()
        peer, own = best_time(matrix.det, 2), best_time(lambda g=ours: count_spanning_trees(g), 2)
        row(name, f"{peer:.3f}", f"{own:.3f}", f"{own / peer:.2g}")


def small_counts() -> None:
    header("plantri's first 20,000 polyhedra", "`check`", "`count_spanning_trees`", "in checks")
    for n in (10, 14):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
        with subprocess.Popen([nauty("plantri"), "-p", str(n)], **pipes) as plantri:
            graphs = list(islice(read_all(plantri.stdout), 20_000))
            plantri.kill()
        works = (partial(each, work, graphs) for work in (check, count_spanning_trees))
        times = [seconds / len(graphs) for seconds in processor_times(*works, rounds=7)]
        row(f"{n} nodes", *(f"{1e6 * t:.1f} µs" for t in times), f"{times[1] / times[0]:.2f}")


def random_block(n: int, m: int) -> Graph:
    """The first biconnected graph that the seeds 0, 1, ... give."""
    seed = 0
    while not nx.is_biconnected(g := nx.gnm_random_graph(n, m, seed)):
        seed += 1
    return graph(g)


def thesis() -> None:
    """The sizes of the thesis's table 6.1."""
    sizes = [(8, 14), (8, 17), (8, 20), (8, 23), (8, 25), (8, 28), (11, 30), (15, 25), (15, 30)]
    graphs = [random_block(n, m) for n, m in [*sizes, (20, 30), (25, 35)]]
    header("nodes, edges", "trees", *(f"{m} {unit}" for unit in ("steps", "ns") for m in METHODS))
    for g in [*graphs, graph(nx.cycle_graph(10)), graph(nx.cycle_graph(20))]:
        runs = [count_steps(g, method) for method in METHODS]
        steps = [f"{run.steps / run.trees:.1f}" for run in runs]
        times = [f"{1e9 / batch_rate(g, method, 0.15):,.0f}" for method in METHODS]
        row(f"{g.n}, {g.m}", f"{runs[0].trees:,}", *steps, *times)


def starts() -> None:
    """The sizes of the thesis's table 3.1."""
    names = ("bfs", "dfs", "heuristic-1", "heuristic-2")
    header("nodes, edges", "trees", *(f"t0, {s}" for s in names), "edges followed", "compressed")
    for n, m in [(9, 20), (10, 20), (10, 24), (11, 25), (11, 30), (12, 30), (13, 35)]:
        g = random_block(n, m)
        runs = [count_steps(g, start=start) for start in names]
        short = count_steps(g, start="heuristic-1", compress=True)
        counts = runs[0].trees, *(run.non_trees for run in runs), runs[2].accesses, short.accesses
        row(f"{n}, {m}", *(f"{count:,}" for count in counts))


def ranked() -> None:
    header("the 300 lightest trees", "`nx.SpanningTreeIterator`", "planum", "ratio")
    grid = graph(nx.grid_2d_graph(6, 6))
    g = Graph(grid, weights=np.random.default_rng(0).integers(1, 100, grid.m))
    peer = nx.Graph(g.to_networkx())
    start = time.perf_counter()
    expected = list(islice(nx.SpanningTreeIterator(peer), 300))
    theirs = time.perf_counter() - start

    def lightest() -> list:
        return list(islice(spanning_trees(g, order="weight"), 300))

    assert [tree.weight for tree in lightest()] == [tree.size("weight") for tree in expected]
    ours = best_time(lightest)
    row("weighted 6 × 6 grid", f"{theirs:.2f} s", f"{ours:.4f} s", f"{theirs / ours:,.0f}")


if __name__ == "__main__":
    tables = listing, sparse, ranked, counting, small_counts, thesis, starts
    run_tables({table.__name__: table for table in tables})
