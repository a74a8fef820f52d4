"""Timing, peers and tables, shared by the benchmarks."""

import gc
import os
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

# Holds benchmarks/rome.s6, benchmarks/north.s6 and corpus/; see docs/performance.md.
DATA = Path(os.environ.get("PLANUM_DATA", Path(__file__).resolve().parents[2] / "shared"))


def best_time(work: Callable[[], object], repeats: int = 3, collect: bool = True) -> float:
    """The least of several wall-clock times, in seconds: noise only ever adds."""
    times = []
    for _ in range(repeats):
        if collect:
            gc.collect()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def boyer_time(edges: np.ndarray, n: int, repeats: int = 3) -> float:
    """The time of gp_Embed alone in Boyer's C library; building its graph is not counted."""
    import planarity

    times = []
    for _ in range(repeats):
        graph = planarity.Graph()
        graph.gp_EnsureVertexCapacity(n)
        for u, v in (edges + graph.gp_LowerBoundVertices()).tolist():
            graph.gp_AddEdge(u, 0, v, 0)
        start = time.perf_counter()
        graph.gp_Embed(planarity.EMBEDFLAGS_PLANAR)
        times.append(time.perf_counter() - start)
    return min(times)


def installed(folder: str) -> dict[str, str]:
    """The environment of a process whose bytecode is cached in `folder`, as after an install."""
    return os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}


def header(*titles: str) -> None:
    """Start a Markdown table."""
    print()
    row(*titles)
    row("---", *["---:"] * (len(titles) - 1))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def run_tables(tables: Mapping[str, Callable[[], None]]) -> None:
    """Print the tables named on the command line, or else all."""
    if unknown := set(sys.argv[1:]) - set(tables):
        sys.exit(f"no table {unknown.pop()!r}: choose from {', '.join(tables)}")
    for name in sys.argv[1:] or tables:
        tables[name]()
