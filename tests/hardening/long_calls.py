"""The calls whose time and memory grow with their input. As a script, it starves each of memory."""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np

import planum
from planum import Graph, Map, generate, spanning

METHODS = ("auto", "booth-lueker", "hopcroft-tarjan", "shih-hsu")


def linear_calls(n, folder):
    """{name: call}, on about n nodes. No call leaves anything cached for the next."""
    mesh = generate.maximal_planar_map(n, seed=1)
    g, crossed = mesh.graph, generate.maximal_planar_plus_edge(n, seed=1)
    grid = planum.embed(generate.grid(int(n**0.5)))
    points = np.column_stack(np.divmod(np.arange(grid.graph.n), int(n**0.5)))
    planum.write(g, table := Path(folder, "g.txt"))
    planum.write(g, line := Path(folder, "g.s6"))

    def fresh(plane):
        return Map._trusted(plane.graph, plane.succ)

    calls = {f"embed {m}": lambda m=m: planum.embed(g, m) for m in METHODS}
    calls |= {f"check {m}": lambda m=m: planum.check(crossed, m) for m in METHODS[:2]}
    return calls | {
        "is_planar": lambda: planum.is_planar(g),
        "verify_embedding": lambda: planum.verify_embedding(g, mesh),
        "dual": lambda: fresh(mesh).dual(),
        "triangulate": lambda: fresh(grid).triangulate(),
        "from_faces": lambda: Map.from_faces(mesh.faces.tails.reshape(-1, 3), range(n)),
        "from_positions": lambda: Map.from_positions(grid.graph, points),
        "color": lambda: planum.color(g),
        "five_color": lambda: planum.five_color(g),
        "independent_set": lambda: planum.independent_set(g),
        "separator": lambda: planum.separator(g),
        "st_numbering": lambda: planum.st_numbering(g, *g.edges[0]),
        "spqr_tree": lambda: planum.spqr_tree(grid.graph),
        "IncrementalPlanarity": lambda: planum.IncrementalPlanarity(grid.graph),
        "random_embedding": lambda: planum.random_embedding(grid.graph, 1),
        "canonical_form": lambda: planum.canonical_form(g),
        "automorphisms": lambda: planum.automorphisms(mesh),
        "uniform_triangulation": lambda: generate.uniform_triangulation(n, 1),
        "check_outerplanar": lambda: planum.check_outerplanar(g),
        "grid layout": lambda: planum.layout(g, "grid"),
        "min_cut": lambda: planum.min_cut(grid, int(n**0.5) + 1, grid.graph.n - 1),
        "max_cut": lambda: planum.max_cut(mesh),
        "random_spanning_tree": lambda: planum.random_spanning_tree(g, 1),
        "maximal_planar_map": lambda: generate.maximal_planar_map(n, seed=1),
        "read table": lambda: planum.read(table),
        "read sparse6": lambda: planum.read(line),
    }


def hungry_calls(n):
    """Those that lean on other libraries, or need more than linear memory."""
    grid, dense = generate.grid(int(n**0.5)), generate.complete(int(n**0.5))
    similar = np.random.default_rng(1).random((dense.n, dense.n))
    return {
        "Graph": lambda: Graph(np.array(grid.ends)),
        "delaunay_triangulation": lambda: generate.delaunay_triangulation(n, seed=1),
        "spring layout": lambda: planum.layout(grid, "spring", iterations=1),
        "tutte layout": lambda: planum.layout(grid, "tutte"),
        "count_spanning_trees": lambda: planum.count_spanning_trees(dense),
        "weighted_tree_sum": lambda: spanning.weighted_tree_sum(dense),
        "log_count_spanning_trees": lambda: spanning.log_count_spanning_trees(grid),
        "spanning_tree_batches": lambda: next(planum.spanning_tree_batches(grid)),
        "planar_subgraph": lambda: planum.planar_subgraph(dense, time_limit=0),
        "pmfg": lambda: planum.pmfg(similar + similar.T),
        "check_many": lambda: list(planum.check_many([grid, grid])),
        "PQTree": lambda: planum.PQTree(range(n)).reduce(range(0, n, 2)),
    }


def warm_up(folder):
    """Loading a library is not what is tested."""
    for call in (linear_calls(9, folder) | hungry_calls(9)).values():
        call()
    planum.count_spanning_trees(generate.prism(20))  # a smaller graph does without FLINT


def heap_with_holes():
    """NumPy itself crashes if it cannot get its 64 KB of scratch, so keep such blocks free."""
    return [bytearray(70_000) for _ in range(200)][::2]


def starve(call):
    """Raise the cap until the call succeeds, so that one allocation after another fails."""
    import resource

    _pinned = heap_with_holes()
    _, most = resource.getrlimit(resource.RLIMIT_AS)
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    for failures in range(24):
        resource.setrlimit(resource.RLIMIT_AS, (used + int(100_000 * 1.6**failures), most))
        try:
            call()
        except MemoryError:
            continue
        finally:
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
        return f"succeeded after {failures}"
    return "never succeeded"


def starve_each(n):
    """Prints `@ name: outcome`. Each call has its own process, so that a crash names its cause."""
    import faulthandler

    with tempfile.TemporaryDirectory() as folder:
        warm_up(folder)
        for name, call in (linear_calls(n, folder) | hungry_calls(n)).items():
            if os.fork() == 0:
                faulthandler.enable()
                faulthandler.dump_traceback_later(120, exit=True)
                try:
                    outcome = starve(call)
                except BaseException as error:
                    outcome = repr(error)
                print(f"\n@ {name}: {outcome}", flush=True)
                os._exit(0)
            if status := os.wait()[1]:
                print(f"\n@ {name}: died with status {status}", flush=True)


if __name__ == "__main__":
    starve_each(int(sys.argv[1]))
