"""A map of genus 1 on a flat torus, which is cut to a rectangle last.

A dart's *shift* says in which copy of the unit square it ends, as a Gaussian integer.
"""

import math
from itertools import pairwise, product

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.core.segments import distances
from planum.drawing._gluing import Gluing
from planum.drawing._styles.surface.cuts import shortest_loops
from planum.drawing._styles.surface.levels import spread
from planum.drawing._styles.surface.mesh import propped
from planum.drawing._styles.surface.solving import barycentric
from planum.maps import Map

_LEAST_ROOM = 0.15  # of a corner's area to the mean; with less, Tutte's drawing is evened out
_MOST_EVENED, _LEAST_ROOM_IF_LARGE = 3000, 1e-9  # edges
_MOST_ASPECT = 6.0
_MOST_COMPARED = 100_000  # places of the rectangle's corner, times edges


def place_straight(surface: Map) -> tuple[Floats, Gluing] | None:
    """Return Tutte's drawing of the map alone, if that leaves room in every corner."""
    graph = surface.graph
    shifts, arcs = (
        _shifts(surface),
        np.column_stack((graph.ends, graph.ends[:, ::-1])).reshape(-1, 2),
    )
    z = barycentric(arcs, shifts, _one_fixed(graph.n))
    steps = z[arcs[:, 1]] + shifts - z[arcs[:, 0]]
    corners = (steps.conjugate() * steps[surface.succ]).imag
    least = _LEAST_ROOM if graph.m <= _MOST_EVENED else _LEAST_ROOM_IF_LARGE
    if not (corners > max(least * corners.mean(), 1e-14)).all():
        return None
    x, y, size = _best_basis(steps, graph.n)
    return _cut(surface, x * z.real + y * z.imag, (x * shifts.real + y * shifts.imag)[::2], size)


def place(
    surface: Map, is_shown: np.ndarray, rng: np.random.Generator, clock: Clock
) -> tuple[Floats, Gluing]:
    """Return the points and the gluing of any simple connected map of genus 1."""
    graph, darts, shifts = surface.graph, surface.faces.darts, _shifts(surface)
    offsets = np.cumsum(shifts[darts]) - shifts[darts]  # they add up to 0 around each face
    nodes, sizes = graph.ends.ravel()[darts], np.diff(surface.faces.start)
    mesh = propped(_one_fixed(graph.n), sizes, nodes, offsets, is_shown[darts >> 1])
    mesh.place_barycentric()
    x, y, size = _best_basis(mesh.sides().ravel(), graph.n)
    mesh.transform(x, y)
    mesh.transform(size.real, 1j * size.imag)
    spread(mesh, clock)
    mesh.transform(1 / size.real, 1j / size.imag)
    return _cut(surface, mesh.points[: graph.n], (x * shifts.real + y * shifts.imag)[::2], size)


def _one_fixed(n: int) -> np.ndarray:
    return np.append(0j, np.full(n - 1, np.nan))


def _shifts(surface: Map) -> np.ndarray:
    """Return how often each dart crosses two loops, with signs that keep the map's orientation."""
    loops = shortest_loops(surface, 0, np.random.default_rng(0))
    shifts = np.zeros(2 * surface.graph.m, complex)
    for e, unit in zip(loops.closing.tolist(), (1, 1j), strict=True):
        crossed = np.array(
            [2 * e, *loops.path_to_root(2 * e + 1), *(d ^ 1 for d in loops.path_to_root(2 * e))]
        )
        np.add.at(shifts, crossed, unit)
        np.add.at(shifts, crossed ^ 1, -unit)
    steps = shifts[surface.faces.darts]
    area = (np.cumsum(steps).conjugate() * steps).imag.sum() / 2
    return shifts if area > 0 else shifts.conjugate()


def _best_basis(steps: np.ndarray, n: int) -> tuple[complex, complex, complex]:
    """Return the images of 1 and i under a change of basis, and the rectangle's width and height.

    In the metric that makes the edges' directions even, Gauss's reduction finds the two shortest
    periods. The rectangle is the parallelogram that they span, sheared to right angles.
    """
    vectors = np.array([steps.real, steps.imag])
    metric = np.linalg.inv(vectors @ vectors.T)
    long, short = np.array([1, 0]), np.array([0, 1])
    while True:
        long = long - round(float(long @ metric @ short / (short @ metric @ short))) * short
        if long @ metric @ long >= (1 - 1e-9) * (short @ metric @ short):
            break
        long, short = -short, long
    aspect = min(_MOST_ASPECT, math.sqrt(long @ metric @ long / (short @ metric @ short)))
    size = complex(math.sqrt(n * aspect), math.sqrt(n / aspect))
    return complex(short[1], -long[1]), complex(-short[0], long[0]), size


def _cut(surface: Map, z: np.ndarray, shifts: np.ndarray, size: complex) -> tuple[Floats, Gluing]:
    """Return the drawing in a rectangle of this size, given the points and each edge's shift."""
    u, v = surface.graph.ends.T
    z = z - _clear_corner(z, z[u], z[v] + shifts - z[u], size)
    copy = np.floor(z.real) + 1j * np.floor(z.imag)
    z, shifts = z - copy, shifts + copy[v] - copy[u]
    scale = size.real, size.imag
    routes = {
        e: [piece * scale for piece in _pieces(z[u[e]], z[v[e]], shifts[e])]
        for e in np.flatnonzero(shifts).tolist()
    }
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * scale
    return np.column_stack((z.real, z.imag)) * scale, Gluing(
        corners, np.array([2, 3, 0, 1]), routes
    )


def _clear_corner(z: np.ndarray, starts: np.ndarray, steps: np.ndarray, size: complex) -> complex:
    """Return a position for the corner, with the sides far from nodes and it far from edges."""

    def stretched(z: np.ndarray) -> np.ndarray:
        return np.asarray(size.real * z.real + 1j * size.imag * z.imag)

    def room(corner: complex, gap: float) -> float:
        near = starts + steps / 2 - corner
        near = stretched(near - np.round(near) - steps / 2)
        return min(gap, 1.5 * distances(0j, near, near + stretched(steps)).min())

    count = int(np.clip((_MOST_COMPARED / len(steps)) ** 0.5 // 2, 1, 6))
    places = product(_gaps(z.real, size.real, count), _gaps(z.imag, size.imag, count))
    tries = [(complex(x, y), min(across, up)) for (x, across), (y, up) in places]
    return max(tries, key=lambda one: room(*one))[0]


def _gaps(values: np.ndarray, length: float, count: int) -> list[tuple[float, float]]:
    """Return places in the widest gaps between the values, with the distance to the nearest."""
    low = np.sort(values % 1)
    widths = np.diff(low, append=low[0] + 1)
    widest = np.argsort(-widths.round(9), kind="stable")[:count]
    parts = (0.5, 0.37) if count > 1 else (0.5, 0.43, 0.37)
    return [(low[i] + x * widths[i], x * widths[i] * length) for i in widest for x in parts]


def _pieces(start: complex, end: complex, shift: complex) -> list[Floats]:
    """Return the segment from `start` to a copy of `end`, cut by the sides of the unit squares."""
    here, there = np.array([start.real, start.imag]), np.array([end.real, end.imag])
    whole = np.array([shift.real, shift.imag])
    step = there + whole - here
    passages: list[tuple[float, int]] = []
    for axis in 0, 1:
        lines = range(min(0, int(whole[axis])) + 1, max(0, int(whole[axis])) + 1)
        passages += (((line - here[axis]) / step[axis], axis) for line in lines)
    points = [here]
    for part, axis in sorted(passages):
        gate = (here + part * step) % 1
        for side in (step[axis] > 0, step[axis] < 0):
            gate[axis] = side
            points.append(gate.copy())
    return [np.array(ends) for ends in pairwise([*points, there])][::2]
