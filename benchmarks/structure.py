"""SPQR-trees, the incremental test, outerplanarity and subdivisions, against one `check`."""

from functools import partial
from itertools import combinations

import numpy as np
import ogdf
from families import shuffled
from harness import best_time, header, row, run_tables
from subgraphs import ogdf_graph

import planum


def graph(name: str, n: int) -> planum.Graph:
    return planum.Graph(shuffled(name, n), range(n))


def compare(task: str, ours: float, other: str, theirs: float) -> None:
    row(task, f"{ours:.3f} s", other, f"{theirs:.3f} s", f"{ours / theirs:.3g}")


def largest_block(n: int) -> planum.Graph:
    nodes, ends = np.unique(max(planum.blocks(graph("P", n)), key=len).to_graph().ends, False, True)
    return planum.Graph(ends.reshape(-1, 2), range(len(nodes)))


def trees() -> None:
    header("task", "planum", "compared with", "its time", "ratio")
    block = largest_block(10**6)
    ours, one = (best_time(partial(f, block)) for f in (planum.spqr_tree, planum.check))
    compare("`spqr_tree`, largest block of P, 10^6 nodes", ours, "`check`", one)
    block = largest_block(10**5)
    theirs = partial(ogdf.spqr_tree_summary, ogdf_graph(block))
    assert theirs()["R"] == planum.spqr_tree(block).kinds.count("R")
    ours = best_time(partial(planum.spqr_tree, block))
    compare("the same, 10^5 nodes", ours, "OGDF", best_time(theirs))


def incremental() -> None:
    header("task", "planum", "compared with", "its time", "ratio")
    rng, n = np.random.default_rng(0), 10**5
    mesh = graph("Delaunay", n)
    offers = rng.permutation(np.vstack((mesh.ends, rng.integers(0, n, (10**4, 2)))))
    ours = best_time(lambda: planum.IncrementalPlanarity().add_edges(offers))
    one = best_time(partial(planum.check, mesh), 10)
    compare("`add_edges`, Delaunay, 10^5 nodes, and 10^4 random edges", ours, "`check`", one)

    n = 2000
    returns = rng.normal(size=(n, 8)) @ rng.normal(size=(8, 500)) + 3 * rng.normal(size=(n, 500))
    matrix = np.corrcoef(returns)
    sort = best_time(partial(np.argsort, -matrix[np.triu_indices(n, 1)], kind="stable"))
    compare("`pmfg`, 2,000 nodes", best_time(partial(planum.pmfg, matrix)), "`argsort`", sort)


def long_k5(n: int) -> planum.Graph:
    """Not planar, and yet without a K3,3."""
    inner = np.array_split(np.arange(5, n), 10)
    paths = [np.r_[u, mid, v] for (u, v), mid in zip(combinations(range(5), 2), inner, strict=True)]
    ends = np.vstack([np.column_stack((path[:-1], path[1:])) for path in paths])
    rng = np.random.default_rng(1)
    return planum.Graph(rng.permutation(rng.permutation(n)[ends]), range(n))


def searches() -> None:
    calls = {"`check`": planum.check, "`check_outerplanar`": planum.check_outerplanar}
    calls |= {k: partial(planum.find_subdivision, kind=k) for k in ("K4", "K23", "K33")}
    header("graph", "nodes", *calls)
    for name in ("ladder", "P + K5", "K5 with long paths"):
        for n in (10**5, 10**6):
            g = long_k5(n) if name.startswith("K5") else graph(name, n)
            row(name, f"{n:,}", *(f"{best_time(partial(f, g), 2):.3f} s" for f in calls.values()))


if __name__ == "__main__":
    run_tables({"trees": trees, "incremental": incremental, "searches": searches})
