"""Prescribed orders: `check` with a tenth of the nodes fixed, against a plain one; and boards."""

import time
from functools import partial
from itertools import product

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


def board(parts: int, rng: np.random.Generator) -> planum.Netlist:
    """Mostly small parts along a line, each on nets near it, with three pins to a net."""
    sizes = rng.choice([2, 2, 2, 2, 3, 3, 4, 8, 14], parts).tolist()
    nets = sum(sizes) // 3
    return planum.Netlist(
        (f"U{part}", pin, f"N{int(rng.normal(part / parts * nets, 4)) % nets}")
        for part, size in enumerate(sizes)
        for pin in range(1, size + 1)
    )


def boards(count: int = 4) -> None:
    """The sums over some boards, and the worst excess over a search that gets ten times as long."""
    header("parts", "search", "result", "time", "ten times as long", "worst excess", "greedy")
    for parts, search in product((20, 80), (planum.planar_subgraph, planum.minimize_crossings)):
        rng, rows = np.random.default_rng(parts), []
        for one in (board(parts, rng) for _ in range(count)):
            run, start = partial(search, one.graph, rotation=one.rotation), time.perf_counter()
            cost, took = run().cost, time.perf_counter() - start
            greedy = run("greedy").cost if search is planum.planar_subgraph else 0
            rows.append((cost, took, run(time_limit=10 * took, seed=1).cost, greedy))
        cost, took, longer, greedy = np.transpose(rows)
        cells = f"{cost.sum():.0f}", f"{took.mean():.1f} s", f"{longer.sum():.0f}"
        worst = f"{(cost / longer).max() - 1:.0%}"
        row(parts, f"`{search.__name__}`", *cells, worst, int(greedy.sum()) or "")


if __name__ == "__main__":
    run_tables({"check": checks, "boards": boards})
