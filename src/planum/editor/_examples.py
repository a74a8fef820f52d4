"""The menu of examples and generators."""

from collections.abc import Callable

import numpy as np

from planum import generate
from planum.core.errors import choose
from planum.drawing import Drawing, layout
from planum.editor._jobs import stage
from planum.editor._work import MOST_NODES, Json, require_room, smoothed, to_page
from planum.graph import Graph, InputError, as_graph
from planum.maps import Map


def _ring(n: int, radius: float = 1) -> np.ndarray:
    angles = np.linspace(0, 2 * np.pi, n, endpoint=False)
    return np.column_stack((radius * np.sin(angles), radius * np.cos(angles)))


def _complete(n: int) -> Graph:
    require_room(n, n * (n - 1) // 2)
    return Graph(generate.complete(n), positions=_ring(n))


def _bipartite(a: int, b: int) -> Graph:
    require_room(a + b, a * b)
    rows = [(i - k / 2, y) for k, y in ((a, 0.45 * max(a, b)), (b, 0)) for i in range(k)]
    return Graph(generate.complete_bipartite(a, b), positions=rows)


def _grid(rows: int, columns: int) -> Graph:
    require_room(rows * columns, 2 * rows * columns - rows - columns)
    return generate.grid(rows, columns)


def _tangle(n: int) -> Graph:
    graph = generate.delaunay_triangulation(n, 2 * n).graph
    return Graph(graph, positions=_ring(n))


def _schlegel(solid: Graph) -> Graph:
    """Return the graph with Tutte's drawing, rotated so that an outer edge is horizontal."""
    drawing = layout(solid, "tutte")
    z, outer = drawing.coordinates @ (1, 1j), drawing.embedding.outer_face
    assert outer is not None
    u, v = outer.nodes[:2]
    z = z / (z[u] - z[v])
    return Graph(solid, positions=np.column_stack((z.real, z.imag)))


def _petersen() -> Graph:
    return Graph(generate.petersen(), positions=np.vstack((_ring(5), _ring(5, 0.5))))


_EXAMPLES: dict[str, Callable[[], Graph]] = {
    "K4, crossed": lambda: _complete(4),
    "K5": lambda: _complete(5),
    "K3,3": lambda: _bipartite(3, 3),
    "Petersen graph": _petersen,
    "Tetrahedron": lambda: _schlegel(generate.tetrahedron()),
    "Cube": lambda: _schlegel(generate.cube()),
    "Octahedron": generate.octahedron,
    "Dodecahedron": lambda: _schlegel(generate.dodecahedron()),
    "Icosahedron": generate.icosahedron,
    "Loops and bridges": lambda: Graph(map(tuple, ["ab", "ab", "bc", "ca", "cd", "dd", "be"])),
}
# With the name and the first value of each size. The random ones differ at every click.
_GENERATORS: dict[str, tuple[Callable[..., Graph | Map], dict[str, int]]] = {
    "Tangled planar graph": (_tangle, {"nodes": 10}),
    "Random planar graph": (generate.random_planar_map, {"nodes": 16, "edges": 30}),
    "Random maximal planar graph": (generate.maximal_planar_map, {"nodes": 10}),
    "Delaunay triangulation": (generate.delaunay_triangulation, {"nodes": 30}),
    "Planar graph plus a K5": (generate.planar_plus_k5, {"nodes": 14}),
    "Planar graph plus a K3,3": (generate.planar_plus_k33, {"nodes": 14}),
    "Complete graph": (_complete, {"nodes": 6}),
    "Complete bipartite graph": (_bipartite, {"above": 3, "below": 4}),
    "Grid": (_grid, {"rows": 4, "columns": 5}),
    "Wheel": (generate.wheel, {"nodes": 8}),
    "Cycle": (generate.cycle, {"nodes": 6}),
}
MENU = {
    "examples": list(_EXAMPLES),
    "generators": {name: sizes for name, (_, sizes) in _GENERATORS.items()},
}


def example(request: Json) -> Json:
    makers = _EXAMPLES | {name: make for name, (make, _) in _GENERATORS.items()}
    name, sizes = request.get("name"), request.get("sizes", [])
    make = choose("example", name, makers)
    wanted = _GENERATORS[name][1] if name in _GENERATORS else {}
    if type(sizes) is not list or [type(size) for size in sizes] != [int] * len(wanted):
        raise InputError(f"{name} takes these whole numbers: {', '.join(wanted) or 'none'}")
    for what, size in zip(wanted, sizes, strict=True):
        if not 0 <= size <= (most := 3 * MOST_NODES if what == "edges" else MOST_NODES):
            raise InputError(f"{what} must be from 0 to {most:,}, not {size:,}")
    graph = as_graph(make(*sizes))
    require_room(graph.n, graph.m)
    placing = stage("Placing the nodes")
    drawing = layout(graph, progress=placing) if graph.positions is None else Drawing(graph)
    return {"work": to_page(graph, smoothed(drawing))}
