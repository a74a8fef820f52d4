"""Orthogonal drawings: bends and area against OGDF's given figures, and how the time grows."""

import csv
import time

import numpy as np
from harness import DATA, header, row, run_tables

import planum
from planum import generate


def bends_and_area(drawing: planum.Drawing) -> tuple[int, int]:
    """The area is the columns that hold a node or a bend, times the rows that do."""
    points = np.vstack((drawing.coordinates, *drawing.bends.values()))
    return len(points) - drawing.graph.n, len(set(points[:, 0])) * len(set(points[:, 1]))


def quality() -> None:
    with open(DATA / "benchmarks" / "degree4.tsv") as file:
        lines = list(csv.DictReader(file, delimiter="\t"))
    names = {line["file"] for line in lines}
    sets = {name: list(planum.read_all(DATA / "benchmarks" / name)) for name in names}
    start = time.perf_counter()
    drawings = [
        planum.layout(sets[line["file"]][int(line["line"])], "orthogonal") for line in lines
    ]
    seconds = time.perf_counter() - start
    bends, area = np.sum(list(map(bends_and_area, drawings)), axis=0)
    header(f"{len(lines)} graphs", "bends", "area", "time")
    row("planum", bends, f"{area:,}", f"{seconds:.1f} s")
    theirs = (sum(int(line[f"ogdf_{what}"]) for line in lines) for what in ("bends", "area"))
    row("OGDF's best of seven settings", *(f"{total:,}" for total in theirs), "")


def growth() -> None:
    sizes = (100, 1000, 10_000, 50_000)
    families = {
        "sparse mesh, 1.5n edges": lambda n: generate.delaunay_triangulation(n, 3 * n // 2, seed=1),
        "Delaunay, with boxes": lambda n: generate.delaunay_triangulation(n, seed=1),
        "random tree": lambda n: [
            (v, u) for v, u in enumerate(np.random.default_rng(1).integers(range(1, n)), 1)
        ],
    }
    header("graph", *(f"{n:,} nodes" for n in sizes))
    planum.layout([(0, 1)], "orthogonal")
    for name, make in families.items():
        cells = []
        for n in sizes:
            graph, start = planum.Graph(make(n)), time.perf_counter()
            planum.layout(graph, "orthogonal", boxes=False)
            cells.append(f"{time.perf_counter() - start:.2f} s")
        row(name, *cells)


if __name__ == "__main__":
    run_tables({"quality": quality, "growth": growth})
