"""A small sample of each benchmark, timed against another build of planum.

    python benchmarks/regressions.py OTHER/.venv/bin/python [WORD ...]

The two interpreters take turns, so both meet the same noise. A WORD picks the jobs that have it.
"""

import gc
import io
import os
import subprocess
import sys
import time
import warnings
from collections import deque
from functools import cache
from itertools import islice

import numpy as np
from families import shuffled
from harness import DATA, header, row

import planum
from planum import generate

ROUNDS = 7


@cache
def graph(name, n):
    return planum.Graph(shuffled(name, n), range(n))


@cache
def labelled(n):
    return [(f"n{u}", f"n{v}") for u, v in graph("Delaunay", n).ends.tolist()]


@cache
def rome(step):
    return list(islice(planum.read_all(DATA / "benchmarks" / "rome.s6"), 0, None, step))


def fresh_map(name, n):
    succ = planum.embed(graph(name, n)).succ
    return lambda: planum.Map(graph(name, n), succ)


def reading(format, n):
    planum.write(planum.Graph(labelled(n)), file := io.BytesIO(), format)
    return lambda: planum.read(io.BytesIO(file.getvalue()), format)


def on(work, *makers):
    """Return a job: it builds the arguments, and then gives the call to time."""

    def job():
        arguments = [make() for make in makers]
        return lambda: work(*arguments)

    return job


def large(name="Delaunay", n=10**5):
    return lambda: graph(name, n)


def each(work, step):
    return on(lambda graphs: [work(g) for g in graphs], lambda: rome(step))


def similarities():
    return np.corrcoef(np.random.default_rng(0).normal(size=(500, 60)))


def frame():
    import pandas as pd

    return pd.DataFrame(labelled(10**5), columns=["source", "target"])


def networkx_graph():
    return planum.Graph(labelled(30_000)).to_networkx()


def streets():
    import geopandas
    import shapely

    mesh = generate.delaunay_triangulation(10_000, seed=0).graph
    return geopandas.GeoDataFrame(geometry=shapely.linestrings(1e4 * mesh.positions[mesh.ends]))


def saved_and_loaded(result):
    planum.save(result, file := io.BytesIO())
    planum.load(io.BytesIO(file.getvalue()))


def mesh_map():
    return fresh_map("Delaunay", 10**5)


JOBS = {
    **{f"check, {name}": on(planum.check, large(name)) for name in ("P + K5", "MP", "star")},
    "is_planar, Rome": each(planum.is_planar, 2),
    **{
        method: on(lambda g, method=method: planum.check(g, method), large("P", 50_000))
        for method in ("booth-lueker", "hopcroft-tarjan", "shih-hsu")
    },
    "verify": on(lambda result: result.verify(), lambda: planum.check(graph("MP", 10**5))),
    "save and load": on(saved_and_loaded, lambda: planum.check(graph("MP", 10**5))),
    "faces": on(lambda make: make().faces.to_lists(), mesh_map),
    "dual": on(lambda make: make().dual(), mesh_map),
    "triangulate": on(lambda make: make().triangulate(), lambda: fresh_map("P", 10**5)),
    "five_color": on(planum.five_color, large()),
    "color": on(planum.color, large()),
    "separator": on(planum.separator, large()),
    "spqr_trees": on(planum.spqr_trees, large("MP")),
    "check_outerplanar": on(planum.check_outerplanar, large("ladder")),
    "add_edges": on(lambda g: planum.IncrementalPlanarity().add_edges(g), large("MP + e", 30_000)),
    "planar_subgraph, Rome": each(planum.planar_subgraph, 100),
    "planar_subgraph, greedy": each(lambda g: planum.planar_subgraph(g, "greedy"), 30),
    "planar_subgraph, jayakumar": each(lambda g: planum.planar_subgraph(g, "jayakumar"), 30),
    "pmfg": on(planum.pmfg, similarities),
    "tmfg": on(planum.tmfg, similarities),
    "minimize_crossings, Rome": each(planum.minimize_crossings, 200),
    "layout, Rome": each(planum.layout, 500),
    "layout, mesh": on(planum.layout, large(n=2000)),
    "layout, grid": on(lambda g: planum.layout(g, "grid"), large()),
    "layout, orthogonal": on(lambda g: planum.layout(g, "orthogonal"), large(n=1000)),
    "city_blocks": on(lambda lines: planum.geo.city_blocks(lines), streets),
    "spanning_tree_batches": on(
        lambda g: deque(planum.spanning_tree_batches(g), 0), lambda: generate.complete(9)
    ),
    "count_spanning_trees": on(planum.count_spanning_trees, lambda: generate.grid(30)),
    "Graph of pairs": on(planum.Graph, lambda: labelled(10**5)),
    "Graph of a frame": on(planum.Graph, frame),
    "Graph of NetworkX": on(planum.Graph, networkx_graph),
    **{
        f"read {format}": lambda format=format, n=n: reading(format, n)
        for format, n in (("csv", 10**5), ("edgelist", 10**5), ("graphml", 10**4), ("dot", 10**4))
    },
}


def serve() -> None:
    """Answer each name on standard input with the processor time of that job."""
    warnings.simplefilter("ignore")
    prepared = cache(lambda name: JOBS[name]())
    for name in sys.stdin:
        work = prepared(name.strip())
        gc.collect()
        gc.freeze()  # or each collection would search the inputs of all earlier jobs
        start = time.process_time()
        work()
        print(time.process_time() - start, flush=True)


def compare(other: str, words: list[str]) -> None:
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with (
        subprocess.Popen([other, __file__], env=environment, **pipes) as theirs,
        subprocess.Popen([sys.executable, __file__], env=environment, **pipes) as ours,
    ):

        def timed(server: subprocess.Popen, name: str) -> float:
            print(name, file=server.stdin)
            return float(server.stdout.readline())

        header("job", "the other build", "this one", "ratio of the least", "median ratio")
        for name in JOBS:
            if words and not any(word in name for word in words):
                continue
            times = np.array([(timed(theirs, name), timed(ours, name)) for _ in range(ROUNDS)])
            (before, now), median = times.min(axis=0), np.median(times[:, 1] / times[:, 0])
            row(name, f"{before:.3f} s", f"{now:.3f} s", f"{now / before:.2f}", f"{median:.2f}")


if __name__ == "__main__":
    compare(sys.argv[1], sys.argv[2:]) if sys.argv[1:] else serve()
