"""Timing, peers and tables, shared by the benchmarks."""

import gc
import os
import resource
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

# Holds benchmarks/rome.s6, benchmarks/north.s6 and corpus/; see README.md in this folder.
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


def processor_times(*works: Callable[[], object], rounds: int = 3) -> list[float]:
    """The least processor time of each, with its threads and processes, when they take turns."""

    def used() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    least = [float("inf")] * len(works)
    for _ in range(rounds):
        for i, work in enumerate(works):
            gc.collect()
            start = used()
            work()
            least[i] = min(least[i], used() - start)
    return least


def each(work: Callable[[Any], object], items: Iterable[Any]) -> None:
    deque(map(work, items), 0)


def nauty(program: str) -> Path:
    """One of nauty's programs or plantri, from the wheels of passagemath."""
    folders = find_spec("sage_wheels").submodule_search_locations
    return next(path for folder in folders if (path := Path(folder, "bin", program)).exists())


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
