"""Prescribed orders: `check` with a tenth of the nodes fixed, against a plain `check`."""

from functools import partial

import numpy as np
from families import shuffled
from harness import best_time, header, row, run_tables

import planum


def tenth_fixed(graph: planum.Graph, rng: np.random.Generator) -> dict[int, list[int]]:
    """The orders of random nodes in a random embedding, as plain lists of neighbours."""
    plane = planum.random_embedding(graph, rng)
    return {v: plane.neighbors(v) for v in rng.choice(graph.n, graph.n // 10, False).tolist()}


def spoilt(graph: planum.Graph, rotation: dict[int, list[int]]) -> dict[int, list[int]] | None:
    """The same with one node mirrored, so that it no longer fits; None if none is found."""
    for v in [v for v in rotation if len(rotation[v]) > 2][:30]:
        if not planum.is_planar(graph, rotation=(changed := rotation | {v: rotation[v][::-1]})):
            return changed
    return None


def explained(graph: planum.Graph, rotation: dict[int, list[int]]) -> planum.Conflict:
    return planum.check(graph, rotation=rotation).conflict


def checks(n: int = 10**5) -> None:
    header("graph", "plain", "yes", "no", "no, with its conflict", "edges of the conflict")
    for name in ("P", "MP", "Delaunay", "grid", "ladder", "chain of triangles"):
        graph = planum.Graph(shuffled(name, n), range(n))
        fitting = tenth_fixed(graph, np.random.default_rng(1))
        unfit = spoilt(graph, fitting)
        planum.check(graph, rotation=fitting).verify()
        calls = [partial(planum.check, graph), partial(planum.check, graph, rotation=fitting)]
        if unfit is not None:
            explained(graph, unfit).verify()
            calls += partial(planum.check, graph, rotation=unfit), partial(explained, graph, unfit)
        plain, *others = np.min([[best_time(call, 1) for call in calls] for _ in range(7)], axis=0)
        cells = [f"{time / plain:.1f}×" for time in others]
        cells += ["", "", ""] if unfit is None else [len(explained(graph, unfit).edges)]
        row(name, f"{1000 * plain:.0f} ms", *cells)


if __name__ == "__main__":
    run_tables({"check": checks})
