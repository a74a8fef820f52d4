"""`color`, against `check` and against NetworkX's greedy colourings."""

from functools import partial

import networkx as nx
from families import shuffled
from harness import best_time, header, row, run_tables

import planum


def planar() -> None:
    """The colours are the most, and the time is the longest, of three seeds."""
    header("graph", "nodes", "`check`", "`color`", "ratio", "colours")
    for family in ("Delaunay", "MP"):
        for n in (10**5, 10**6):
            g = planum.Graph(shuffled(family, n), range(n))
            check = best_time(partial(planum.check, g))
            runs = [partial(planum.color, g, seed=seed) for seed in range(3)]
            seconds = max(best_time(run, 1) for run in runs)
            most = max(len(set(run().values())) for run in runs)
            row(
                family,
                f"{n:,}",
                f"{check:.3f} s",
                f"{seconds:.3f} s",
                f"{seconds / check:.1f}",
                most,
            )


def others() -> None:
    """The number of colours for graphs that are not planar."""
    header("graph", "`color`", "NetworkX, DSATUR", "NetworkX, smallest last with interchange")
    for n, m in ((1000, 3000), (1000, 10000), (300, 20000)):
        g = nx.gnm_random_graph(n, m, seed=1)
        found = (
            planum.color(g),
            nx.greedy_color(g, "DSATUR"),
            nx.greedy_color(g, "smallest_last", interchange=True),
        )
        row(f"random, {n:,} nodes, {m:,} edges", *(len(set(c.values())) for c in found))


if __name__ == "__main__":
    run_tables({"planar": planar, "others": others})
