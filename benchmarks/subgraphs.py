"""planar_subgraph, layers and the filters against OGDF and the naive loop."""

import csv
import time
from collections.abc import Callable
from functools import partial
from itertools import combinations

import networkx as nx
import numpy as np
import ogdf
import rustworkx as rx
from families import shuffled
from harness import DATA, best_time, header, row, run_tables

import planum

METHODS = ("auto", "greedy", "jayakumar", "planarize", "ozawa-takahashi")
EXACT_SECONDS = 1


def ogdf_graph(graph: planum.Graph) -> ogdf.Graph:
    theirs = ogdf.Graph()
    nodes = [theirs.new_node() for _ in range(graph.n)]
    for u, v in graph.ends.tolist():
        theirs.new_edge(nodes[u], nodes[v])
    return theirs


def removed_by(method: str, graph: planum.Graph) -> planum.EdgeSet:
    return planum.planar_subgraph(graph, method, weighted=False).removed


def count_and_time(remove: Callable, graphs: list) -> tuple[str, str]:
    start = time.perf_counter()
    count = sum(len(remove(graph)) for graph in graphs)
    return f"{count:,}", f"{time.perf_counter() - start:.2f} s"


def collection(name: str) -> list[planum.Graph]:
    return list(planum.read_all(DATA / "benchmarks" / f"{name}.s6"))


def methods() -> None:
    sets = [collection("rome"), collection("north")]
    sets.append([planum.read(DATA / "corpus" / "gml" / "Power_Grid.gml")])
    header(
        "method", "Rome: removed", "time", "North: removed", "time", "power grid: removed", "time"
    )
    for method in METHODS:
        remove = partial(removed_by, method)
        row(f'`"{method}"`', *(cell for graphs in sets for cell in count_and_time(remove, graphs)))
    peers = [[ogdf_graph(graph) for graph in graphs] for graphs in sets]
    cells = (count_and_time(ogdf.maximal_planar_subgraph, graphs) for graphs in peers)
    row("OGDF", *(cell for pair in cells for cell in pair))


def sample(name: str) -> tuple[list[planum.Graph], int]:
    """The graphs of sample.tsv, and the edges that OGDF at its best is given there to remove."""
    with open(DATA / "benchmarks" / "sample.tsv", encoding="utf-8") as stream:
        rows = [r for r in csv.DictReader(stream, delimiter="\t") if r["file"] == f"{name}.s6"]
    graphs = collection(name)
    return [graphs[int(r["line"])] for r in rows], sum(int(r["ogdf_removed"]) for r in rows)


def exact() -> None:
    titles = "proved optimal", "lower bound", '`"exact"`', "time", '`"auto"`', "OGDF's best, given"
    header("sample", "graphs", *titles)
    for name in ("rome", "north"):
        graphs, theirs = sample(name)
        start = time.perf_counter()
        results = [planum.planar_subgraph(g, "exact", time_limit=EXACT_SECONDS) for g in graphs]
        seconds, proved = time.perf_counter() - start, sum(result.optimal for result in results)
        row(
            *(name.title(), len(graphs), f"{proved} ({proved / len(graphs):.0%})"),
            f"{sum(result.lower_bound for result in results):,.0f}",
            *(f"{sum(len(result.removed) for result in results):,}", f"{seconds:.0f} s"),
            *(f"{sum(len(removed_by('auto', graph)) for graph in graphs):,}", f"{theirs:,}"),
        )


def limits() -> None:
    header("task", "planum", "compared with", "its time", "ratio")
    hubs = planum.generate.complete_bipartite(4, 700)
    assert planum.planar_subgraph(hubs).optimal
    ours, one = (best_time(partial(f, hubs), 9) for f in (planum.planar_subgraph, planum.check))
    row("K4,700, proved", f"{ours:.4f} s", "one `check`", f"{one:.5f} s", f"{ours / one:.0f}")
    web = planum.Graph(nx.barabasi_albert_graph(33_336, 3, seed=0))
    for search in planum.planar_subgraph, planum.layers:
        ours = best_time(partial(search, web, time_limit=1))
        task = f"`{search.__name__}`, scale-free, 10^5 edges"
        row(task, f"{ours:.2f} s", "its `time_limit`", "1 s", f"{ours:.2f}")
    matrix = correlations(2000, np.random.default_rng(0))
    pairs = matrix[np.triu_indices(len(matrix), 1)]
    ours = best_time(partial(planum.tmfg, matrix))
    peer = best_time(partial(np.argsort, pairs, kind="stable"))
    sort = "a stable `argsort` of its pairs"
    row("`tmfg`, 2,000 nodes", f"{ours:.3f} s", sort, f"{peer:.3f} s", f"{ours / peer:.2f}")


def correlations(n: int, rng: np.random.Generator) -> np.ndarray:
    factors = rng.normal(size=(n, 8)) @ rng.normal(size=(8, 500))
    return np.corrcoef(factors + 3 * rng.normal(size=(n, 500)))


def naive_pmfg(matrix: np.ndarray) -> list[tuple[int, int]]:
    n, kept = len(matrix), []
    graph = rx.generators.empty_graph(n)
    for u, v in sorted(combinations(range(n), 2), key=lambda pair: -matrix[pair]):
        graph.add_edge(u, v, None)
        if rx.is_planar(graph):
            kept.append((u, v))
        else:
            graph.remove_edge(u, v)
        if len(kept) == 3 * n - 6:
            break
    return kept


def large() -> None:
    header("task", "planum", "compared with", "its time", "ratio")
    rng, n = np.random.default_rng(0), 10**5
    edges = np.vstack((shuffled("Delaunay", n), rng.integers(0, n, (100, 2))))
    mesh = planum.Graph(rng.permutation(edges), range(n))
    ours, one = best_time(partial(removed_by, "auto", mesh)), best_time(partial(planum.check, mesh))
    task = f"Delaunay, 10^5 nodes, plus 100 random edges: {len(removed_by('auto', mesh))} removed"
    row(task, f"{ours:.2f} s", "one `check`", f"{one:.3f} s", f"{ours / one:.0f} times as long")

    matrix = correlations(300, rng)
    assert planum.pmfg(matrix).edges == naive_pmfg(matrix)
    ours, naive = best_time(partial(planum.pmfg, matrix)), best_time(partial(naive_pmfg, matrix), 1)
    loop = "a loop over `rustworkx.is_planar`", f"{naive:.2f} s"
    row("`pmfg`, 300 nodes", f"{ours:.3f} s", *loop, f"{naive / ours:.0f} times as fast")


if __name__ == "__main__":
    run_tables({"methods": methods, "exact": exact, "limits": limits, "large": large})
