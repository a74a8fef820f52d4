"""A map of genus 2 or more, cut open along curves through its faces and drawn in a polygon.

The curves cross each edge at most once. They meet in some faces, where the polygon gets its
corners, so it has from 4g to 12g - 6 sides. Each dart of a cut edge ends at a gate of its own.
"""

from itertools import pairwise

import numpy as np

from planum.core.clock import Clock
from planum.core.kernel import Floats
from planum.drawing._gluing import Gluing
from planum.drawing._styles.surface.cuts import shortest_loops
from planum.drawing._styles.surface.levels import spread
from planum.drawing._styles.surface.mesh import propped
from planum.maps import Map

_MOST_TRIES, _TRIED_EDGES = 60, 100_000  # cuts that are compared; tries times edges
_SIDE_COST = 2  # a pair of sides is as hard to follow as this many cut edges
_UNEVEN = 3  # sides differ in length if their numbers of gates differ by over this factor


def place(
    surface: Map, is_shown: np.ndarray, rng: np.random.Generator, clock: Clock
) -> tuple[Floats, Gluing]:
    """Return the points and the gluing of a simple connected map."""
    graph, is_cut = surface.graph, _best_cut(surface, rng, clock.share(0, 1, silent=True))
    cut = np.flatnonzero(is_cut)
    gate = np.full(2 * graph.m, -1)
    gate[cut] = graph.n + np.arange(len(cut))
    disc = _Disc(surface, gate, is_shown)
    corners, twin, fixed = _polygon(disc.sides(), graph.n, disc.n)
    sizes, nodes, shown = map(np.array, (disc.sizes, disc.nodes, disc.shown))
    spread(mesh := propped(fixed, sizes, nodes, np.zeros(len(nodes), complex), shown), clock)
    points, tail = np.column_stack((mesh.points.real, mesh.points.imag)), graph.ends.ravel()
    routes = {
        d >> 1: [points[[tail[d], gate[d]]], points[[gate[d ^ 1], tail[d ^ 1]]]]
        for d in cut[::2].tolist()
    }
    return points[: graph.n], Gluing(np.column_stack((corners.real, corners.imag)), twin, routes)


def _best_cut(surface: Map, rng: np.random.Generator, clock: Clock) -> np.ndarray:
    """Return for each dart whether it is cut: the best of some tries, from the longer faces."""
    face, sizes = surface.faces.of_dart, np.diff(surface.faces.start)
    tries = int(np.clip(_TRIED_EDGES // surface.graph.m, 1, _MOST_TRIES))
    best, least = np.empty(0, bool), np.inf
    for root in [sizes.argmax(), *rng.choice(face, tries - 1)]:
        loops = shortest_loops(surface, int(root), rng)
        crossed = [d for e in loops.closing.tolist() for d in (2 * e, 2 * e + 1)]
        is_cut = np.zeros(len(face), bool)
        is_cut[[*crossed, *(up for d in crossed for up in loops.path_to_root(d))]] = True
        is_cut = np.repeat(is_cut[::2] | is_cut[1::2], 2)
        degree = np.bincount(face[is_cut], minlength=len(sizes))
        while degree[root] == 1:  # the loops share a stretch that leads nowhere
            d = int(np.flatnonzero(is_cut & (face == root))[0])
            is_cut[[d, d ^ 1]], degree[root], root = False, 0, face[d ^ 1]
            degree[root] -= 1
        if (cost := is_cut.sum() + _SIDE_COST * degree[degree > 2].sum()) < least:
            best, least = is_cut, cost
        if not clock.proceed(0):
            break
    return best


class _Disc:
    """The polygons into which the cut divides the faces, as `propped` takes them, on n nodes."""

    def __init__(self, surface: Map, gate: np.ndarray, is_shown: np.ndarray) -> None:
        faces, tail = surface.faces, surface.graph.ends.ravel()
        is_whole = np.bincount(faces.of_dart, gate >= 0) == 0
        darts = faces.darts[is_whole[faces.of_dart[faces.darts]]]
        self.sizes: list[int] = np.diff(faces.start)[is_whole].tolist()
        self.nodes: list[int] = tail[darts].tolist()
        self.shown: list[bool] = is_shown[darts >> 1].tolist()
        self.n = self._first_corner = int(gate.max()) + 1
        self._next: dict[int, int] = {}  # along the rim, counter-clockwise
        for f in np.flatnonzero(~is_whole).tolist():
            darts = faces.darts[faces.start[f] : faces.start[f + 1]]
            places = np.flatnonzero(gate[darts] >= 0)
            twice, ends = np.tile(darts, 2), np.append(places[1:], places[0] + len(darts))
            for first, last in zip(places.tolist(), ends.tolist(), strict=True):
                path = twice[first : last + 1]
                rim = [int(gate[path[-1]]), *[self.n][: len(places) > 2], int(gate[path[0] ^ 1])]
                self.n += len(rim) - 2
                self._next.update(pairwise(rim))
                self.nodes += rim[-1], *tail[path[1:]].tolist(), *rim[:-1]
                self.shown += *is_shown[path >> 1].tolist(), *[True] * (len(rim) - 1)
                self.sizes.append(len(path) + len(rim) - 1)

    def sides(self) -> list[list[int]]:
        """Return the nodes along each side: its first corner, and its gates."""
        sides: list[list[int]] = []
        v = self._first_corner
        for _ in self._next:
            sides += [[]] * (v >= self._first_corner)
            sides[-1].append(v)
            v = self._next[v]
        return sides


def _polygon(
    sides: list[list[int]], first_gate: int, n: int
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the corners, the twin of each side, and the point of each node on the rim, or NaN."""
    sizes = np.array([len(side) for side in sides], float)
    shares = sizes + 1 if sizes.max() > _UNEVEN * sizes.min() else np.ones(len(sides))
    turns = (np.cumsum(shares) - shares - shares[0] / 2) / shares.sum()
    corners = -1j * (n / np.pi) ** 0.5 * np.exp(2j * np.pi * turns)
    fixed = np.full(n, np.nan, complex)
    for side, start, end in zip(sides, corners, np.roll(corners, -1), strict=True):
        fixed[side] = np.linspace(start, end, len(side), endpoint=False)
    ending_with = {side[-1] - first_gate: i for i, side in enumerate(sides)}
    return corners, np.array([ending_with[(side[1] - first_gate) ^ 1] for side in sides]), fixed
