"""A triangulation that holds the faces of a map open, and the moves that smooth it.

Points are complex numbers. Side k of a triangle runs from its corner k to the next, and has the
number 3t + k. On a torus a corner lies at its node's point plus an offset.
"""

from dataclasses import dataclass, replace

import numpy as np

from planum.drawing._styles.surface.relaxing import relax
from planum.drawing._styles.surface.solving import barycentric


@dataclass
class SurfaceMesh:
    """A triangle mesh. The arrays of corners have a row for each triangle."""

    nodes: np.ndarray  # by corner
    offsets: np.ndarray
    is_kept: np.ndarray  # by corner: whether its side must not flip
    fixed: np.ndarray  # by node: its point, or NaN if it is free
    points: np.ndarray

    @property
    def n(self) -> int:
        return len(self.fixed)

    def sides(self) -> np.ndarray:
        """Return each side of each triangle as a vector."""
        return _onward(self.points[self.nodes] + self.offsets)

    def transform(self, x: complex, y: complex) -> None:
        """Apply the linear map that takes 1 to x, and i to y."""
        self.points = x * self.points.real + y * self.points.imag
        self.offsets = x * self.offsets.real + y * self.offsets.imag

    def merged(self, host: np.ndarray, shift: np.ndarray) -> "SurfaceMesh":
        """Return the mesh in which each node has become its host, which lies at this offset."""
        nodes = host[self.nodes]
        left = (nodes != np.roll(nodes, 1, axis=1)).all(axis=1)
        return replace(
            self,
            nodes=nodes[left],
            offsets=(self.offsets + shift[self.nodes])[left],
            is_kept=self.is_kept[left],
            fixed=np.where(host == np.arange(self.n), self.fixed, 0),
        )

    def place_barycentric(self) -> None:
        arcs = np.column_stack((self.nodes.ravel(), np.roll(self.nodes, -1, axis=1).ravel()))
        self.points = barycentric(arcs, _onward(self.offsets).ravel(), self.fixed)

    def smooth(self, sweeps: int) -> None:
        """Make the triangles more alike in size and shape, and invert none."""
        unit = float(2 * areas_of(self.sides()).mean()) ** 0.5
        points, free = self.points / unit, np.flatnonzero(np.isnan(self.fixed)).astype(np.int32)
        offsets = (self.offsets / unit).ravel().view(float)
        relax(self.nodes.ravel().astype(np.int32), offsets, points.view(float), free, sweeps)
        self.points[free] = unit * points[free]

    def flip(self) -> int:
        """Flip some edges towards a Delaunay triangulation, and return how many."""
        nodes, offsets, sides = self.nodes.ravel(), self.offsets.ravel(), self.sides().ravel()
        own = np.arange(len(nodes))
        after, before = own + (1 - 3 * (own % 3 == 2)), own - (1 - 3 * (own % 3 == 0))
        keys = np.minimum(nodes, nodes[after]) * self.n + np.maximum(nodes, nodes[after])
        order = np.argsort(keys, kind="stable")
        paired = np.flatnonzero(np.diff(keys[order]) == 0)
        a, b = order[paired], order[paired + 1]
        opposite = np.angle(-sides[after] / sides[before])
        excess = opposite[a] + opposite[b] - np.pi
        near, far = nodes[before[a]], nodes[before[b]]
        new = np.minimum(near, far) * self.n + np.maximum(near, far)
        can = (excess > 0.05) & ~self.is_kept.ravel()[a] & (near != far) & ~np.isin(new, keys)
        chosen = np.flatnonzero(can)[np.argsort(-excess[can], kind="stable")]
        chosen = chosen[np.sort(np.unique(new[chosen], return_index=True)[1])]
        triangles = np.column_stack((a[chosen], b[chosen])) // 3
        is_first = np.zeros(triangles.size, bool)
        is_first[np.unique(triangles, return_index=True)[1]] = True
        chosen = chosen[is_first.reshape(-1, 2).all(axis=1)]
        a, b = a[chosen], b[chosen]
        # In each triangle the head of the old edge is replaced by the far corner of the other.
        kept, old = self.is_kept.ravel(), (nodes.copy(), offsets.copy(), self.is_kept.flatten())
        for x, y in (a, b), (b, a):
            nodes[after[x]] = old[0][before[y]]
            offsets[after[x]] = old[1][before[y]] + old[1][x] - old[1][after[y]]
            kept[x], kept[after[x]] = old[2][after[y]], False
        return len(a)


def propped(
    fixed: np.ndarray,
    sizes: np.ndarray,
    nodes: np.ndarray,
    offsets: np.ndarray,
    is_shown: np.ndarray,
) -> SurfaceMesh:
    """Return a triangulation of some polygons that make a simple graph. It adds free nodes.

    Their corners come in turn, with the `nodes`, the `offsets`, and whether the side from each is
    an edge that `is_shown`. A polygon gets a hub. If it passes a node twice, it gets a ring of new
    nodes first, so that no two edges join the same nodes.
    """
    n = len(fixed)
    polygon = np.repeat(np.arange(len(sizes)), sizes)
    own, first = np.arange(len(nodes)), np.cumsum(sizes) - sizes
    after = np.where(own + 1 == (first + sizes)[polygon], first[polygon], own + 1)
    keys = np.sort(polygon * n + nodes)
    has_ring = np.isin(polygon, keys[1:][np.diff(keys) == 0] // n)
    ringed, fanned = own[has_ring], own[sizes[polygon] > 3]
    # The corners of the triangles are among the polygons', then the rings', then the hubs.
    inner = np.where(has_ring, len(own) + own, own)
    hub = 2 * len(own) + polygon
    corners = np.vstack(
        (
            first[sizes == 3, None] + np.arange(3),
            np.column_stack((own, after, inner[after]))[ringed],
            np.column_stack((own, inner[after], inner))[ringed],
            np.column_stack((inner, inner[after], hub))[fanned],
        )
    )
    added = np.unique(corners[corners >= len(own)])
    node = np.append(nodes, np.zeros(len(own) + len(sizes), int))
    node[added] = n + np.arange(len(added))
    is_side = (corners < len(own)) & (np.roll(corners, -1, axis=1) < len(own))
    return SurfaceMesh(
        node[corners],
        np.concatenate((offsets, offsets, np.zeros(len(sizes))))[corners],
        is_side & is_shown[np.minimum(corners, len(own) - 1)],
        np.append(fixed, np.full(len(added), np.nan)),
        np.zeros(n + len(added), complex),
    )


def _onward(corners: np.ndarray) -> np.ndarray:
    return np.asarray(np.roll(corners, -1, axis=1) - corners)


def areas_of(sides: np.ndarray) -> np.ndarray:
    return np.asarray((sides[:, 0].conjugate() * sides[:, 1]).imag / 2)
