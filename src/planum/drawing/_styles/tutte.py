"""Tutte's barycentric drawing: the outer face on a circle, other nodes at their neighbours'
mean.
"""

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.core.outside import call_outside
from planum.drawing._crossings import is_plane
from planum.drawing._styles.interface import Constraints, Placement
from planum.drawing.pieces import outer_dart
from planum.graph import Graph, InputError, tail_of
from planum.maps import Map


def place(graph: Graph, constraints: Constraints, clock: Clock) -> Placement:
    plane = constraints.embedding
    assert plane is not None
    if graph.n < 3:
        return Placement(np.array([[0.0, 0.0], [1.0, 0.0]])[: graph.n], succ=plane.succ)
    outer = outer_dart(plane) if constraints.outer is None else constraints.outer
    size = 2.0 ** round(np.log2(graph.n) / 2)  # a power of two scales without rounding
    return Placement(size * _points(plane, outer), succ=plane.succ)


def _points(plane: Map, outer: int) -> Floats:
    """Return the points of a connected simple plane map with three nodes or more.

    Parts of a map that is not 3-connected may collapse onto a line. Its faces are then held open by
    dummy nodes that are not drawn.
    """
    rim = plane.face_of(outer).darts
    if len(np.unique(tail_of(plane.graph)[rim])) == len(rim):
        points = _barycentric(plane, outer)
        if _is_open(plane, points, margin=1e-13):
            return points
    points = _barycentric(*_propped(plane, outer))[: plane.graph.n]
    if not _is_open(plane, points, margin=0):
        raise InputError(
            "in the barycentric drawing of this graph, rounding makes nodes collide: "
            "use the style 'auto' or 'grid'"
        )
    return points


def _barycentric(plane: Map, outer: int) -> Floats:
    from scipy.sparse import csr_array, diags_array
    from scipy.sparse.linalg import splu

    g = plane.graph
    rim = tail_of(g)[plane.face_of(outer).darts]  # clockwise
    angles = -np.pi / 2 - 2 * np.pi * (np.arange(len(rim)) + 0.5) / len(rim)
    points = np.zeros((g.n, 2))
    points[rim] = np.column_stack((np.cos(angles), np.sin(angles)))
    inner = np.setdiff1d(np.arange(g.n), rim)
    if len(inner):
        adjacency = csr_array((np.ones(2 * g.m), (tail_of(g), g.ends[:, ::-1].ravel())), (g.n, g.n))
        laplacian = (diags_array(adjacency.sum(axis=1)) - adjacency)[inner][:, inner]
        pull = adjacency[inner] @ points
        points[inner] = call_outside(
            lambda: splu(laplacian.tocsc(), diag_pivot_thresh=0).solve(pull), slow=len(inner) > 2000
        )
    return points


def _propped(plane: Map, outer: int) -> tuple[Map, int]:
    """Return a map around `plane` that cannot collapse, and a dart of its outer face.

    Each corner gets a new node, and those of a face form a ring. The rings of the inner faces each
    get a hub, and the ring of the outer face is the new rim.
    """
    g, faces = plane.graph, plane.faces
    darts = np.arange(2 * g.m)
    ring, ahead = g.n + darts, g.n + plane.pred[darts ^ 1]
    inner = faces.of_dart != faces.of_dart[outer]
    hubs = g.n + 2 * g.m + faces.of_dart - (faces.of_dart > faces.of_dart[outer])
    cycles = np.column_stack((tail_of(g), tail_of(g)[darts ^ 1], ahead, ring))
    fans = np.column_stack((ring, ahead, hubs))[inner]
    sizes = np.repeat([4, 3], [len(cycles), len(fans)])
    nodes = range(g.n + 2 * g.m + len(faces) - 1)
    mesh = Map.from_faces(np.concatenate((cycles.ravel(), fans.ravel())), nodes, sizes=sizes)
    return mesh, int(mesh.boundaries[0].darts[0])


def _is_open(plane: Map, points: Floats, margin: float) -> bool:
    """Return whether the drawing is plane with the map's rotation, by more than `margin`."""
    g = plane.graph
    steps = (points[g.ends[:, ::-1].ravel()] - points[tail_of(g)]) @ (1, 1j)
    if np.abs(steps).min() <= 1e-15:
        return False
    turns = np.angle(steps[plane.succ] / steps) % (2 * np.pi)
    turns[plane.succ == np.arange(2 * g.m)] = 2 * np.pi
    once_round = np.bincount(tail_of(g), turns).max() < 3 * np.pi
    clear = (np.minimum(turns, 1) * np.abs(steps)).min() > margin
    return bool(once_round and clear and is_plane(points, tail_of(g)))
