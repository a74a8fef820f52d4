"""The named graphs."""

from itertools import combinations
from typing import Any

import numpy as np

from planum.core.arrays import require_size
from planum.generate._sizes import size
from planum.graph import Graph


def complete(n: int) -> Graph:
    """Return the complete graph K(n). It is planar up to n = 4."""
    n = size(n, "n")
    require_size(n * (n - 1) // 2, "edges")
    return Graph(np.column_stack(np.triu_indices(n, 1)), range(n))


def complete_bipartite(a: int, b: int) -> Graph:
    """Return K(a, b): an edge from each of the first a nodes to each of the other b."""
    a, b = size(a, "a"), size(b, "b")
    require_size(a + b, "nodes")
    require_size(a * b, "edges")
    ends = np.column_stack((np.repeat(np.arange(a), b), np.tile(np.arange(a, a + b), a)))
    return Graph(ends, range(a + b))


def path(n: int) -> Graph:
    """Return the path on n nodes, with positions."""
    return grid(1, size(n, "n"))


def cycle(n: int) -> Graph:
    """Return the cycle on n >= 3 nodes, with positions on the unit circle."""
    n = size(n, "n", 3)
    require_size(n, "nodes")
    return Graph(_ring(np.arange(n)), range(n), positions=_circle(n))


def star(n: int) -> Graph:
    """Return the star in which node 0 is joined to the other n - 1, with positions."""
    n = size(n, "n", 1)
    require_size(n, "nodes")
    positions = np.vstack(([(0, 0)], _circle(n - 1)))
    return Graph(complete_bipartite(1, n - 1), positions=positions)


def wheel(n: int) -> Graph:
    """Return the wheel on n >= 4 nodes, with positions: hub 0 and a cycle of the other n - 1."""
    n = size(n, "n", 4)
    require_size(2 * n - 2, "edges")
    spokes = star(n)
    ends = np.vstack((spokes.ends, _ring(np.arange(1, n))))
    return Graph(ends, range(n), positions=spokes.positions)


def grid(rows: int, columns: int | None = None) -> Graph:
    """Return a grid, square by default. Node `row * columns + column` lies at (column, row)."""
    rows = size(rows, "rows")
    columns = rows if columns is None else size(columns, "columns")
    require_size(max(rows * columns, rows, columns), "nodes")
    require_size(2 * rows * columns - rows - columns, "edges")
    cells = np.arange(rows * columns).reshape(rows, columns)
    across = np.column_stack((cells[:, :-1].ravel(), cells[:, 1:].ravel()))
    upward = np.column_stack((cells[:-1].ravel(), cells[1:].ravel()))
    positions = np.column_stack(np.divmod(cells.ravel(), max(columns, 1))[::-1])
    return Graph(np.vstack((across, upward)), range(cells.size), positions=positions)


def ladder(rungs: int) -> Graph:
    """Return the ladder on 2 * rungs nodes, with positions: two paths joined by rungs."""
    return grid(2, size(rungs, "rungs"))


def petersen() -> Graph:
    """Return the Petersen graph: 10 nodes, 15 edges, not planar."""
    return _spoked_rings(5, 2)


def prism(sides: int) -> Graph:
    """Return the prism: two cycles of `sides` >= 3 nodes, joined by quadrilaterals."""
    sides = size(sides, "sides", 3)
    require_size(3 * sides, "edges")
    return _spoked_rings(sides, 1)


def antiprism(sides: int) -> Graph:
    """Return the antiprism: two cycles of `sides` >= 3 nodes, even and odd, joined by triangles."""
    sides = size(sides, "sides", 3)
    require_size(4 * sides, "edges")
    belt = np.arange(2 * sides)
    return Graph(np.vstack((_ring(belt), _ring(belt, 2))), range(2 * sides))


def tetrahedron() -> Graph:
    """Return the tetrahedron, K(4): 4 nodes, 6 edges, 4 faces."""
    return complete(4)


def cube() -> Graph:
    """Return the cube: 8 nodes, 12 edges, 6 faces."""
    return _spoked_rings(4, 1)


def octahedron() -> Graph:
    """Return the octahedron: 6 nodes, 12 edges, 8 faces."""
    return Graph([(u, v) for u, v in combinations(range(6), 2) if u + v != 5], range(6))


def dodecahedron() -> Graph:
    """Return the dodecahedron: 20 nodes, 30 edges, 12 faces."""
    return _spoked_rings(10, 2)


def icosahedron() -> Graph:
    """Return the icosahedron: 12 nodes, 30 edges, 20 faces."""
    belt = np.arange(10)
    caps = np.column_stack((belt, 10 + belt % 2))
    return Graph(np.vstack((_ring(belt), _ring(belt, 2), caps)), range(12))


def _spoked_rings(k: int, stride: int) -> Graph:
    """Return the generalised Petersen graph G(k, stride)."""
    outer = np.arange(k)
    spokes = np.column_stack((outer, outer + k))
    return Graph(np.vstack((_ring(outer), spokes, _ring(outer + k, stride))), range(2 * k))


def _ring(nodes: Any, stride: int = 1) -> np.ndarray:
    return np.column_stack((nodes, np.roll(nodes, -stride)))


def _circle(n: int) -> np.ndarray:
    angles = np.linspace(0, 2 * np.pi, n, endpoint=False)
    return np.column_stack((np.cos(angles), np.sin(angles)))
