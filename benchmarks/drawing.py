"""The quality and the time of layouts, beside Graphviz's sfdp and NetworkX's planar layout.

`pictures` also writes the gallery's pictures of real graphs.
"""

import csv
import io
import sys
import time
from collections.abc import Callable, Mapping
from functools import partial
from itertools import islice
from pathlib import Path

import networkx as nx
import numpy as np
import shapes
from families import shuffled
from harness import DATA, best_time, header, row, run_tables
from matplotlib.figure import Figure
from PIL import Image

import planum

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
SHOWN = ("jagmesh7", "airfoil1", "lanl_routes", "Cogentco", "Rome99", "Power_Grid")


def measures(graph: nx.Graph, positions: dict) -> tuple[float, float, float]:
    """The spread of the edge lengths, the least angle, and the least gap over the longer side."""
    z = np.array([complex(*positions[v]) for v in range(len(graph))])
    tails, heads = np.array(graph.edges).T
    steps = z[heads] - z[tails]
    angles = (np.sort(np.angle(z[list(graph[v])] - z[v])) for v in graph)
    least = min(np.diff(a, append=a[0] + 2 * np.pi).min() for a in angles)
    offsets = z[:, None] - z[tails]
    gaps = np.abs(offsets - (offsets / steps).real.clip(0, 1) * steps)
    gaps[tails, range(len(steps))] = gaps[heads, range(len(steps))] = np.inf
    side = max(np.ptp(z.real), np.ptp(z.imag))
    return np.abs(steps).std() / np.abs(steps).mean(), np.degrees(least), gaps.min() / side


def quality() -> None:
    graphs = nx.read_sparse6(DATA / "benchmarks" / "rome.s6")
    graphs = [g for g in graphs if len(g) >= 30 and nx.is_connected(g) and planum.is_planar(g)]
    header(f"medians of {len(graphs):,}", "length spread", "least angle", "least gap", "time")
    layouts = {
        '`"auto"`': lambda g: planum.layout(g).positions,
        '`"grid"`': lambda g: planum.layout(g, "grid").positions,
        "`nx.planar_layout`": nx.planar_layout,
    }
    for name, place in layouts.items():
        spread, angle, gap = np.median([measures(g, place(g)) for g in graphs], axis=0)
        seconds = np.median([best_time(partial(place, g), 1, collect=False) for g in graphs])
        row(name, f"{spread:.3f}", f"{angle:.1f}°", f"{gap:.2%}", f"{1e3 * seconds:.1f} ms")


def beside_sfdp(graphs: Mapping[str, Callable[[], object]]) -> None:
    header("graph", "nodes", "crossings", "sfdp's", "stress", "room", "time", "seconds")
    planum.layout(nx.petersen_graph())  # imports SciPy
    for name, make in graphs.items():
        graph = shapes.prepared(make())
        theirs, their_time = shapes.sfdp(graph)
        start = time.perf_counter()
        drawing = planum.layout(graph)
        seconds, ours = time.perf_counter() - start, drawing.coordinates
        row(
            name,
            f"{graph.n:,}",
            *(f"{len(one.crossings()):,}" for one in (drawing, planum.Drawing(graph, theirs))),
            f"{shapes.stress(graph, ours) / shapes.stress(graph, theirs):.2f}",
            f"{shapes.room(ours) / shapes.room(theirs):.2f}",
            f"{seconds / max(their_time, 0.3):.2f}",
            f"{seconds:.1f}",
        )


def million() -> None:
    """Without sfdp, which would take far longer."""
    graph = shapes.prepared(shapes.holed_mesh(10**6))
    start = time.perf_counter()
    drawing = planum.layout(graph)
    seconds, points = time.perf_counter() - start, drawing.coordinates
    header("graph", "nodes", "crossings", "stress", "room", "seconds")
    measured = f"{shapes.stress(graph, points):.3f}", f"{shapes.room(points):.2f}"
    row("holed mesh", f"{graph.n:,}", len(drawing.crossings()), *measured, f"{seconds:.0f}")


def rome() -> None:
    lines = (DATA / "benchmarks" / "rome.s6").read_bytes().split()
    with open(DATA / "benchmarks" / "sample.tsv") as table:
        sample = [r for r in csv.DictReader(table, delimiter="\t") if r["file"] == "rome.s6"]
    graphs = [nx.from_sparse6_bytes(lines[int(r["line"])]) for r in sample]
    header(f"{len(graphs)} Rome graphs", "crossings", "bends", "time each")
    for name, straight in (("`layout(g)`", False), ("`straight=True`", True)):
        start = time.perf_counter()
        drawings = [planum.layout(g, straight=straight) for g in graphs]
        each = (time.perf_counter() - start) / len(graphs)
        crossings = sum(len(drawing.crossings()) for drawing in drawings)
        bends = sum(len(way) for drawing in drawings for way in drawing.bends.values())
        row(name, f"{crossings:,}", f"{bends:,}", f"{1e3 * each:.0f} ms")


def floor() -> None:
    """The closest two nodes over side / n, at worst. The promise is 0.5."""
    sys.path.append(str(IMAGES.parents[1] / "tests"))
    import populations
    from drawing_checks import floor as of

    families = {
        "all fullerenes C60": populations.fullerenes(60),
        "every tenth from C20 to C70": (
            g
            for n in (20, *range(24, 72, 2))
            for g in islice(populations.fullerenes(n), 0, None, 10)
        ),
        "every thousandth C100": islice(populations.fullerenes(100), 0, None, 1000),
        "plantri's classes": populations.plantri_classes(10, 5),
    } | populations.generated(2, (20, 40, 70, 110, 200, 350, 600, 1500))
    header("family", "graphs", "worst", "median")
    for name, graphs in families.items():
        floors = [of(planum.layout(g)) for g in graphs]
        row(name, f"{len(floors):,}", f"{min(floors):.2f}", f"{np.median(floors):.2f}")


def pictures() -> None:
    """Both layouts are painted alike, so that only the places of the nodes differ."""
    for name in SHOWN:
        graph = shapes.prepared(shapes.corpus(name))
        drawings = planum.layout(graph), planum.Drawing(graph, shapes.sfdp(graph)[0])
        figure, stream = Figure((12, 5.4)), io.BytesIO()
        for i, (title, drawing) in enumerate(zip(("planum", "sfdp"), drawings, strict=True)):
            drawing.plot(figure.add_axes((i / 2, 0, 0.5, 0.94)))
            caption = f"{title}: {len(drawing.crossings()):,} crossings"
            figure.text(0.25 + i / 2, 0.96, caption, ha="center", size=12)
        figure.savefig(stream, format="png", dpi=150)
        greys = Image.open(stream).convert("L").point(lambda grey: grey // 32 * 255 // 7)
        greys.save(IMAGES / f"real-{name.lower()}.png", optimize=True)


def grid(n: int = 10**6) -> None:
    header("graph, 10^6 nodes", '`layout(g, "grid")`', "`check(g)`", "ratio")
    for name in ("P", "MP", "Delaunay"):
        graph = planum.Graph(shuffled(name, n), range(n))
        ours = best_time(partial(planum.layout, graph, "grid"))
        check = best_time(partial(planum.check, graph))
        row(name, f"{ours:.2f} s", f"{check:.2f} s", f"{ours / check:.1f}")


if __name__ == "__main__":
    run_tables(
        {
            "planar": partial(beside_sfdp, shapes.PLANAR),
            "crossed": partial(beside_sfdp, shapes.NEARLY_PLANAR),
            "sized": partial(beside_sfdp, shapes.SIZED),
            "million": million,
            "large": partial(beside_sfdp, shapes.LARGE),
            "rome": rome,
            "quality": quality,
            "floor": floor,
            "grid": grid,
            "pictures": pictures,
        }
    )
