"""Reading files, filtering streams and the NetworkX backend, each against its peer.

`filter` takes the part of the graphs on 10 nodes that `geng 10 0/8` gives. `filter-all`, which runs
only when it is named, takes them all, and some minutes.
"""

import filecmp
import gzip
import io
import math
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections import deque
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from families import shuffled
from harness import best_time, each, header, installed, nauty, processor_times, row, run_tables
from networkx.algorithms.planarity import get_counterexample

import planum
import planum.generate

USUAL_WAY = """
import sys, networkx as nx, pandas as pd
table = pd.read_csv(sys.argv[1], engine="pyarrow")
assert nx.check_planarity(nx.from_pandas_edgelist(table))[0]
"""


def compare(title: str, peer: str, theirs: float, ours: float) -> None:
    row(title, peer, f"{theirs:.3g} s", f"{ours:.3g} s", f"{theirs / ours:,.1f}")


def named_edges(label: str = "n{}", n: int = 300_000) -> bytes:
    """A Delaunay graph as CSV."""
    line = f"{label},{label}\n".format
    return "".join(["source,target\n", *map(line, *shuffled("Delaunay", n).T.tolist())]).encode()


def factorized(path: Path, **options: str) -> tuple[np.ndarray, pd.Index]:
    table = pd.read_csv(path, **options)
    return pd.factorize(pd.concat([table["source"], table["target"]], ignore_index=True))


def in_turns(*works: Callable[[], object]) -> list[float]:
    rounds = [[best_time(work, 1) for work in works] for _ in range(5)]
    return np.min(rounds, axis=0).tolist()


def csv_files() -> None:
    """pandas gets the better of its two kinds of text column, for each engine."""
    header("labels", "pandas, C", "pandas, pyarrow", "planum.read", "share of C", "of pyarrow")
    with tempfile.TemporaryDirectory() as folder:
        for label, name in (("n{}", "g.csv"), ("junction-{:07}", "g.csv"), ("n{}", "g.csv.gz")):
            path, data = Path(folder, name), named_edges(label)
            path.write_bytes(gzip.compress(data, 6) if name.endswith(".gz") else data)
            assert set(planum.read(path).nodes) == set(factorized(path)[1].tolist())
            ours, *theirs = in_turns(
                partial(planum.read, path),
                partial(factorized, path, engine="c"),
                partial(factorized, path, engine="c", dtype="object"),
                partial(factorized, path, engine="pyarrow"),
                partial(factorized, path, engine="pyarrow", dtype_backend="pyarrow"),
            )
            c, arrow = min(theirs[:2]), min(theirs[2:])
            times = (f"{seconds:.3g} s" for seconds in (c, arrow, ours))
            title = f"`{label.format(123456)}`" + ", gzip" * name.endswith(".gz")
            row(title, *times, f"{ours / c:.2f}", f"{ours / arrow:.2f}")


def memory() -> None:
    header("file, in bytes an edge", "its text", "the graph", "peak of planum.read")
    with tempfile.TemporaryDirectory() as folder:
        for title, label in (("short", "n{}"), ("long", "https://example.org/streets/junction/{}")):
            data = named_edges(label)
            for name, content in (("g.csv", data), ("g.csv.gz", gzip.compress(data, 1))):
                (path := Path(folder, name)).write_bytes(content)
                planum.read(path)
                tracemalloc.start()
                graph = planum.read(path)
                sizes = len(data), *tracemalloc.get_traced_memory()
                tracemalloc.stop()
                kind = f"{title} labels" + ", gzip" * name.endswith(".gz")
                row(kind, *(round(size / graph.m) for size in sizes))


def whole_process() -> None:
    header("graph", "peer", "peer's time", "planum check", "times as fast")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "big.csv")
        run = partial(subprocess.run, check=True, capture_output=True, env=installed(folder))
        for n, repeats in ((100, 3), (300_000, 1)):
            path.write_bytes(named_edges(n=n))
            theirs, ours = (
                partial(run, [sys.executable, *words, path])
                for words in (("-c", USUAL_WAY), ("-m", "planum", "check"))
            )
            times = best_time(theirs, repeats), best_time(ours, 5)
            compare(f"{n:,} nodes", "pandas and NetworkX", *times)


def reading() -> None:
    header("file", "peer", "peer's time", "planum.read", "times as fast")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        edges = shuffled("MP", 10**6)
        path.write_text("".join(f"{u} {v}\n" for u, v in edges.tolist()))
        assert planum.read(path).m == len(edges)
        theirs = best_time(lambda: np.loadtxt(path, np.int64), 5)
        compare(
            "3 million integer edges", "loadtxt", theirs, best_time(lambda: planum.read(path), 5)
        )


def annotated(graph: nx.Graph) -> nx.Graph:
    """A copy with three attributes on each node, and two on each edge."""
    rng, graph = np.random.default_rng(0), graph.copy()
    for data in graph.nodes.values():
        data.update(x=rng.random(), y=rng.random(), kind=f"kind {rng.integers(5)}")
    for data in graph.edges.values():
        data.update(weight=rng.random(), lanes=int(rng.integers(4)))
    return graph


def markup(title: str) -> None:
    header("file", "peer", "peer's time", "planum.read", "times as fast")
    bare, suffix = nx.Graph(shuffled("MP", 33_336).tolist()), title.lower()
    with tempfile.TemporaryDirectory() as folder:
        paths = {kind: Path(folder, f"{kind}.{suffix}") for kind in ("bare", "with data")}
        for graph, path in zip((bare, annotated(bare)), paths.values(), strict=True):
            getattr(nx, f"write_{suffix}")(graph, path)
        del bare, graph  # or every collection of garbage would walk through them
        for kind, path in paths.items():
            assert planum.read(path).m == 100_002
            theirs, ours = partial(getattr(nx, f"read_{suffix}"), path), partial(planum.read, path)
            peer, *own = processor_times(theirs, ours, ours, rounds=2)
            compare(f"{title}, 10^5 edges, {kind}", "NetworkX", peer, min(own))


def other_formats() -> None:
    header("file, 10^5 edges", "MB", "planum.read", "MB a second")
    plane = planum.generate.delaunay_triangulation(33_340, seed=0)
    graph = nx.Graph(plane.graph.ends.tolist())
    points = [f"{x:f} {y:f} 0.0" for x, y in plane.graph.positions.tolist()]
    faces = [np.array(face) for face in plane.faces.to_lists()]

    def spaced(numbers: Iterable[int]) -> str:
        return " ".join(map(str, numbers))

    texts = {
        "METIS": [
            f"{plane.n} {plane.m}",
            *(spaced(w + 1 for w in graph[v]) for v in range(plane.n)),
        ],
        "OFF": [f"OFF\n{plane.n} {len(faces)} 0", *points, *(spaced([len(f), *f]) for f in faces)],
        "OBJ": [*(f"v {point}" for point in points), *(f"f {spaced(f + 1)}" for f in faces)],
    }
    files = {title: "\n".join(lines).encode() for title, lines in texts.items()}
    for title, source in (("DOT, bare", graph), ("DOT, with data", annotated(graph))):
        planum.write(source, written := io.BytesIO(), "dot")
        files[title] = written.getvalue()
    for title, data in files.items():

        def read(data: bytes = data, format: str = title.partition(",")[0].lower()) -> None:
            assert planum.read(io.BytesIO(data), format).m == plane.m

        megabytes, seconds = len(data) / 1e6, processor_times(read)[0]
        row(title, f"{megabytes:.1f}", f"{seconds:.3g} s", f"{megabytes / seconds:.0f}")


def guessing() -> None:
    """The same file with and without format="edgelist", in turns, in processor time."""
    header("file", "forced", "guessed", "cost of guessing")
    edges = shuffled("MP", 10**6).tolist()
    for title, text in (
        ("3 million integer edges", "".join(f"{u} {v}\n" for u, v in edges)),
        ("10^6 edges with weights", "".join(f"{u},{v},{u % 9}.5\n" for u, v in edges[: 10**6])),
        ("10^5 edges between words", "".join(f"n{u} n{v}\n" for u, v in edges[: 10**5])),
    ):
        data, best = text.encode(), {"edgelist": math.inf, None: math.inf}
        for format in [*best] * 7:
            start = time.process_time()
            planum.read(io.BytesIO(data), format)
            best[format] = min(best[format], time.process_time() - start)
        forced, guessed = best.values()
        row(title, f"{forced:.3g} s", f"{guessed:.3g} s", f"{guessed / forced - 1:.1%}")


def filtering(*part: str) -> None:
    header("command", "peer", "peer's time", "planum", "times as fast")

    def process(*command: object) -> None:
        subprocess.run(list(map(str, command)), check=True)

    with tempfile.TemporaryDirectory() as folder:
        graphs, a, b = (Path(folder, name) for name in ("all.g6", "planarg.g6", "planum.g6"))
        process(nauty("geng"), "-q", 10, *part, graphs)
        count = graphs.stat().st_size // 10
        theirs = best_time(lambda: process(nauty("planarg"), "-qn", graphs, a), 1)
        for flags in ("-n", "-n -j 1", ""):
            command = sys.executable, "-m", "planum", "filter", "-q", *flags.split(), graphs, b
            ours = best_time(lambda c=command: process(*c), 2)
            assert filecmp.cmp(a, b, shallow=False)
            title = f"`{f'planum filter {flags}'.strip()}`, {count:,} graphs"
            compare(title, "`planarg -n`", theirs, ours)


def from_python() -> None:
    """Processor time is that of all threads, and of the whole process of `planarg`."""
    header("geng -c 9", "`planarg -n`", "`check_many(read_all(f))`", "times as fast")
    with tempfile.TemporaryDirectory() as folder:
        graphs, planar = Path(folder, "all.g6"), Path(folder, "planar.g6")
        subprocess.run([nauty("geng"), "-cq", "9", graphs], check=True)

        def theirs() -> None:
            subprocess.run([nauty("planarg"), "-qn", graphs, planar], check=True)

        def ours() -> None:
            assert sum(r.planar for r in planum.check_many(planum.read_all(graphs))) == 71_885

        for clock, measure in ("processor time", processor_times), ("wall clock", in_turns):
            peer, own = measure(theirs, ours)
            row(clock, f"{peer:.2f} s", f"{own:.2f} s", f"{peer / own:.2f}")


def small_records() -> None:
    header("planar_code", "graphs", "`check`", "`read_all`", "in checks")
    for words in ("-p 10", "13"):
        command = [nauty("plantri"), *words.split()]
        data = subprocess.run(command, check=True, capture_output=True).stdout
        graphs = list(planum.read_all(io.BytesIO(data)))
        checking, reading = processor_times(
            partial(each, planum.check, graphs),
            lambda data=data: deque(planum.read_all(io.BytesIO(data)), 0),
            rounds=7,
        )
        times = (f"{1e6 * seconds / len(graphs):.2f} µs" for seconds in (checking, reading))
        row(f"`plantri {words}`", f"{len(graphs):,}", *times, f"{reading / checking:.2f}")


def backend() -> None:
    header("call", "peer", "peer's time", "backend", "times as fast")
    nx.config.cache_converted_graphs = False  # so that every call pays for its conversion
    for function, family, n in (
        (nx.check_planarity, "MP", 10**5),
        (get_counterexample, "MP + e", 1000),
    ):
        graph = nx.Graph(shuffled(family, n).tolist())
        theirs = best_time(lambda f=function, g=graph: f(g, backend="networkx"), 1)
        ours = best_time(lambda f=function, g=graph: f(g, backend="planum"))
        compare(f"`{function.__name__}`, {family}, {n:,} nodes", "NetworkX", theirs, ours)


if __name__ == "__main__":
    tables = {
        "csv": csv_files,
        "memory": memory,
        "process": whole_process,
        "read": reading,
        "graphml": partial(markup, "GraphML"),
        "gml": partial(markup, "GML"),
        "others": other_formats,
        "guess": guessing,
        "filter": lambda: filtering("0/8"),
        "many": from_python,
        "records": small_records,
        "backend": backend,
    }
    run_tables(tables | ({"filter-all": filtering} if sys.argv[1:] else {}))
