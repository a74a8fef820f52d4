"""Where to cut a connected map open: a tree-cotree decomposition (Eppstein, 2003)."""

from typing import NamedTuple

import numpy as np

from planum.maps import Map
from planum.spanning.forest import first_forest


class Loops(NamedTuple):
    """A breadth-first tree of the faces, and 2g edges that each close a loop through its root.

    Together the loops cut the surface to a disc. They are the shortest that do (Erickson and
    Whittlesey, 2005).
    """

    face: np.ndarray  # dart -> face
    up: np.ndarray  # face -> its dart that the tree crosses towards the root, where it is -1
    closing: np.ndarray

    def path_to_root(self, d: int) -> list[int]:
        """Return the darts that the tree crosses from the face of d to the root."""
        darts = []
        while (d := int(self.up[self.face[d]])) >= 0:
            darts.append(d)
            d ^= 1
        return darts


def shortest_loops(surface: Map, root: int, rng: np.random.Generator) -> Loops:
    """Return the shortest system of loops through the face `root`. Ties are broken at random."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import shortest_path

    graph, face, count = surface.graph, surface.faces.of_dart, len(surface.faces)
    across = face.reshape(-1, 2)[:, ::-1].ravel()
    dual = csr_array((np.ones(len(face)), (face, across)), (count, count))
    depth = shortest_path(dual, "D", unweighted=True, indices=root)
    upward = rng.permutation(np.flatnonzero(depth[across] < depth[face]))
    faces, first = np.unique(face[upward], return_index=True)
    up = np.full(count, -1)
    up[faces] = upward[first]
    rest = rng.permutation(np.setdiff1d(np.arange(graph.m), upward[first] >> 1))
    rest = rest[np.argsort(-(depth[face[2 * rest]] + depth[across[2 * rest]]), kind="stable")]
    in_tree = first_forest(graph.n, graph.ends.ravel(), rest.astype(np.int32))
    return Loops(face, up, rest[~in_tree[rest]])
