"""From the user's own data to a verified, saved answer.

The graph is a Delaunay triangulation of 300,000 nodes, with shuffled text labels.
"""

import io
from collections.abc import Callable
from functools import cache
from itertools import chain

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
from families import shuffled
from harness import best_time, header, row, run_tables

import planum
from planum import Graph

N = 300_000
Work = Callable[[], object]


@cache
def pairs() -> list[tuple[str, str]]:
    """Each label is one object, as in a program that made the graph."""
    names = [f"node{v}" for v in range(N)]
    return [(names[u], names[v]) for u, v in shuffled("Delaunay", N).tolist()]


def compare(title: str, ours: Work, against: str, theirs: Work, repeats: int = 3) -> None:
    """In turns, so that a drift in the machine's speed reaches both."""
    times = [(best_time(ours, 1), best_time(theirs, 1)) for _ in range(repeats)]
    own, other = map(min, zip(*times, strict=True))
    row(title, f"{own * 1e3:.0f} ms", against, f"{other * 1e3:.0f} ms", f"{own / other:.2f}")


def listings() -> None:
    header("`Graph` of", "time", "against", "its time", "ratio")
    shared = pairs()
    separate = [tuple(line.split()) for line in map(" ".join, shared)]
    weights = np.random.default_rng(1).random(len(shared)).tolist()
    columns = dict(zip(("source", "target"), map(list, zip(*separate, strict=True)), strict=True))
    columns["weight"] = weights
    for title, ends, make in (
        ("pairs", shared, lambda: shared),
        ("pairs, each end a new string", separate, lambda: separate),
        ("triples with a weight", shared, lambda: list(map(tuple.__add__, shared, zip(weights)))),
        ("an array of strings", separate, lambda: np.array(shared)),
        ("a pandas frame with weights", separate, lambda: pd.DataFrame(columns)),
        ("a Polars frame with weights", separate, lambda: pl.DataFrame(columns)),
        ("an Arrow table with weights", separate, lambda: pa.table(columns)),
    ):
        edges, flat = make(), list(chain.from_iterable(ends))
        compare(title, lambda e=edges: Graph(e), "`dict.fromkeys`", lambda f=flat: dict.fromkeys(f))


def networkx() -> None:
    header("`Graph` of a NetworkX", "time", "against", "its time", "ratio")
    for kind in (nx.Graph, nx.DiGraph, nx.MultiGraph):
        g = kind(pairs())
        compare(
            f"`{kind.__name__}`", lambda g=g: Graph(g), "`list(G.edges)`", lambda g=g: list(g.edges)
        )
        del g
    g = nx.Graph((u, v, {"weight": e / 7, "name": u}) for e, (u, v) in enumerate(pairs()))
    compare(
        "`Graph` with two edge attributes",
        lambda: Graph(g),
        "`list(G.edges)`",
        lambda: list(g.edges),
    )


def proofs() -> None:
    header("work", "time", "against", "its time", "ratio")
    far = [(pairs()[0][0], pairs()[1][0])]
    for name, g in (("planar", Graph(pairs())), ("one edge more", Graph(pairs() + far))):
        result = planum.check(g)
        assert result.planar == (name == "planar")
        compare(f"`verify()`, {name}", result.verify, "`check`", lambda g=g: planum.check(g), 5)
        fresh = [planum.check(g) for _ in range(3)]  # a Map remembers what saving finds out

        def save_and_load(fresh: list[object] = fresh) -> None:
            planum.save(fresh.pop(), file := io.BytesIO())
            planum.load(io.BytesIO(file.getvalue()))

        compare(f"`save` and `load`, {name}", save_and_load, "`check`", lambda g=g: planum.check(g))


if __name__ == "__main__":
    run_tables({"listings": listings, "networkx": networkx, "proofs": proofs})
