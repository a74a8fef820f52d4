"""What `make demo` runs: a planar graph, a puzzle that is not, and a mesh of a million nodes."""

import time
from pathlib import Path

import numpy as np
from scipy.spatial import Delaunay

import planum

HERE = Path(__file__).parent
OUTPUT = Path("demo-output")


def show(title: str, graph: planum.Graph) -> None:
    result = planum.check(graph)
    result.verify()
    print(f"{title}\n{result}\nThe proof is verified.\n")


def draw(states: planum.Graph, utilities: planum.Graph) -> None:
    OUTPUT.mkdir(exist_ok=True)
    drawing = planum.layout(states, seed=1)  # this seed has north at the top
    drawing.save(OUTPUT / "us-states.svg", colors=True)
    drawing.save(OUTPUT / "us-states-faces.svg", faces=True)
    planum.layout(utilities).save(OUTPUT / "utilities.svg", kuratowski=True)
    print(f"The pictures are in {OUTPUT.resolve()}; a browser opens them.")
    print("  us-states.svg         the states without crossings, in five colours")
    print("  us-states-faces.svg   their faces")
    print("  utilities.svg         why the puzzle has no solution\n")


def time_a_mesh(n: int) -> None:
    print(f"A Delaunay triangulation of {n:,} random points (making it takes a while)", flush=True)
    start, heads = Delaunay(np.random.default_rng(0).random((n, 2))).vertex_neighbor_vertices
    tails = np.repeat(np.arange(n), np.diff(start))
    edges = np.column_stack((tails, heads))[tails < heads]
    began = time.perf_counter()
    result = planum.check(planum.Graph(edges, range(n)))
    seconds = time.perf_counter() - began
    result.verify()
    print(f"{result}\nTested and embedded in {seconds:.2f} s. The proof is verified.")


if __name__ == "__main__":
    states, utilities = planum.read(HERE / "us-states.txt"), planum.read(HERE / "utilities.txt")
    show("The land borders of the contiguous US states", states)
    show("Three houses, three utilities", utilities)
    draw(states, utilities)
    time_a_mesh(1_000_000)
