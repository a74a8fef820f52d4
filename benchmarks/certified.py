"""`check` against Boyer's C library, rustworkx and NetworkX; its scaling, memory and start-up."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import rustworkx as rx
from families import FAMILIES, SHAPES, shuffled
from harness import DATA, best_time, boyer_time, header, installed, processor_times, row, run_tables

import planum

# Run in a process of its own. Linux only: writing 5 to clear_refs resets the peak.
PEAK_SCRIPT = """
import re, sys, time, numpy, planum
def status(key):
    return 1024 * int(re.search(key + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
edges = numpy.load(sys.argv[1])
planum.check([(0, 1)])
open("/proc/self/clear_refs", "w").write("5")
before, start = status("VmRSS"), time.perf_counter()
planum.check(planum.Graph(edges, range(int(sys.argv[2]))))
print(time.perf_counter() - start, (status("VmHWM") - before) / len(edges))
"""


def check_time(edges: np.ndarray, n: int, repeats: int = 5) -> float:
    return best_time(lambda: planum.check(planum.Graph(edges, range(n))), repeats, n > 10**4)


def time_and_peak(edges: np.ndarray, n: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        np.save(path := Path(folder, "edges.npy"), edges)
        output = subprocess.check_output([sys.executable, "-c", PEAK_SCRIPT, path, str(n)])
    seconds, peak = map(float, output.split())
    return seconds, peak


def rustworkx_graph(edges: np.ndarray, n: int) -> rx.PyGraph:
    graph = rx.PyGraph()
    graph.add_nodes_from(range(n))
    graph.add_edges_from_no_data(list(map(tuple, edges.tolist())))
    return graph


def peers(n: int = 10**6) -> None:
    header("graph", "planum", "Boyer's library", "ratio", "peak bytes an edge")
    for name in FAMILIES:
        edges = shuffled(name, n)
        planum.check(planum.Graph(edges, range(n))).verify()
        ours, boyer = check_time(edges, n), boyer_time(edges, n)
        peak = time_and_peak(edges, n)[1]
        row(name, f"{ours:.3f} s", f"{boyer:.2f} s", f"{boyer / ours:.1f}", f"{peak:.0f}")


def other_peers(n: int = 10**5) -> None:
    header("graph, 10^5 nodes", "planum", "rustworkx, no proof", "NetworkX")
    for name in FAMILIES:
        edges = shuffled(name, n)
        rustworkx = best_time(partial(rx.is_planar, rustworkx_graph(edges, n)), 1)
        networkx = best_time(partial(nx.check_planarity, nx.Graph(edges.tolist())), 1)
        row(name, f"{check_time(edges, n):.3f} s", f"{rustworkx:.2f} s", f"{networkx:.1f} s")


def sizes() -> None:
    """On different graphs in turn: a processor learns the branches of one that it meets again."""
    counts = (100, 1000, 10_000)
    header("graph", *(f"{n:,} nodes" for n in counts))
    for name in FAMILIES:
        cells = []
        for n in counts:
            graphs = [shuffled(name, n, seed) for seed in range(10 + 30_000 // n)]
            rounds = [
                (
                    [check_time(edges, n, 1) for edges in graphs],
                    [boyer_time(e, n, 1) for e in graphs],
                )
                for _ in range(7)
            ]
            cells.append(compared(*np.min(rounds, axis=0).mean(axis=1)))
        row(name, *cells)


def compared(ours: float, boyer: float) -> str:
    return f"{1e6 * ours:,.0f} µs ({boyer / ours:.1f}×)"


def shapes(n: int = 10**6) -> None:
    header("graph", "planum", "Boyer's library", "ratio", "planum at 10^5 nodes")
    for name in SHAPES:
        edges = shuffled(name, n)
        ours, boyer = check_time(edges, n), boyer_time(edges, n)
        small = check_time(shuffled(name, n // 10), n // 10)
        row(name, f"{ours:.3f} s", f"{boyer:.2f} s", f"{boyer / ours:.1f}", f"{small:.3f} s")


def overheads() -> None:
    header("what", "planum", "peer", "peer's time", "planum over peer")
    graphs = [planum.Graph(g) for g in nx.read_sparse6(DATA / "benchmarks" / "rome.s6")]
    theirs = [rustworkx_graph(g.ends, g.n) for g in graphs]
    ours = best_time(lambda: [planum.is_planar(g) for g in graphs], 5) / len(graphs)
    peer = best_time(lambda: [rx.is_planar(g) for g in theirs], 5) / len(graphs)
    what = "`is_planar` on a Rome graph, mean"
    row(what, f"{1e6 * ours:.1f} µs", "rustworkx", f"{1e6 * peer:.1f} µs", f"{ours / peer:.2f}")


def start_up() -> None:
    """Whole processes in turns, with cached bytecode."""
    header("a process that runs", "wall clock", "over NumPy", "processor time", "over NumPy")
    programs = "import numpy", "import planum", "import planum; planum.check([(0, 1)])"
    with tempfile.TemporaryDirectory() as folder:
        run = partial(subprocess.check_call, env=installed(folder))
        works = [partial(run, [sys.executable, "-c", code]) for code in programs]
        used = processor_times(*works, rounds=20)
        waited = np.min([[best_time(work, 1) for work in works] for _ in range(20)], axis=0)
    for i, code in enumerate(programs):
        cells = ((f"{1e3 * t[i]:.0f} ms", f"{t[i] / t[0]:.2f}") for t in (waited, used))
        row(f"`{code}`", *(cell for pair in cells for cell in pair))


def huge(n: int = 10**7) -> None:
    header("graph, 10^7 nodes", "edges", "time", "peak bytes an edge")
    for name in ("MP", "MP + e"):
        edges = shuffled(name, n)
        seconds, peak = time_and_peak(edges, n)
        row(name, f"{len(edges):,}", f"{seconds:.1f} s", f"{peak:.0f}")


if __name__ == "__main__":
    tables = peers, other_peers, shapes, sizes, overheads, start_up, huge
    run_tables({table.__name__: table for table in tables})
