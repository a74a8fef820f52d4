"""The symmetries that a plane drawing can show: the automorphisms that keep its outer face."""

import math

import numpy as np

from planum.core.kernel import Floats
from planum.core.parts import components
from planum.graph import tail_of
from planum.maps import Map
from planum.symmetry.darts import dart_automorphisms


def most_symmetric_faces(plane: Map) -> np.ndarray:
    """Return a mask of the faces that the most automorphisms keep: those of the smallest orbits."""
    face = plane.faces.of_dart
    generators = dart_automorphisms(tail_of(plane.graph), plane.succ)
    images = [np.column_stack((face, face[moved ^ reflects])) for moved, reflects in generators]
    orbit = components(len(plane.faces), np.ravel(images).astype(np.int32))[1]
    sizes = np.bincount(orbit)[orbit]
    return np.asarray(sizes == sizes.min())


class FaceSymmetry:
    """The automorphisms of a biconnected plane map that keep the face of the dart `outer`."""

    def __init__(self, plane: Map, outer: int) -> None:
        tail, n, rim = tail_of(plane.graph), plane.graph.n, plane.face_of(outer).darts
        # A leaf in each corner of the face tells it from all others.
        spikes = len(tail) + 2 * np.arange(len(rim))
        marked = np.append(tail, np.column_stack((tail[rim], n + np.arange(len(rim)))))
        succ = np.append(plane.succ, np.column_stack((plane.succ[rim], spikes + 1)))
        succ[rim] = spikes
        found = dart_automorphisms(marked.astype(np.int32), succ.astype(np.int32))
        mirrors = [moved for moved, reflects in found if reflects]
        turns = [moved for moved, reflects in found if not reflects]
        turns += [mirrors[0][other] for other in mirrors[1:]]
        self._sides = len(rim)
        self._turns = [(moved, int(moved[spikes[0]] - spikes[0]) // 2) for moved in turns]
        self._mirror = mirrors[0] if mirrors else None
        self._tail, self._darts = tail, len(tail)
        step = math.gcd(len(rim), *(shift for _, shift in self._turns))
        self.order = len(rim) // step * (2 if mirrors else 1)

    def averaged(self, points: Floats) -> Floats:
        """Return the mean of a drawing's images, which is symmetric. It may have crossings."""
        z = (points - points.mean(axis=0)) @ (1, 1j)
        for moved, shift in self._turns:
            z = self._mean_of_turns(z, self._on_nodes(moved), shift)
        if self._mirror is not None:
            mirrored = z[self._on_nodes(self._mirror)]
            z = (z + np.exp(1j * np.angle((mirrored * z).sum())) * mirrored.conjugate()) / 2
        return np.asarray(np.column_stack((z.real, z.imag)) + points.mean(axis=0))

    def _on_nodes(self, moved: np.ndarray) -> np.ndarray:
        image = np.empty(self._tail.max() + 1, np.int64)
        image[self._tail] = self._tail[moved[: self._darts]]
        return image

    def _mean_of_turns(self, z: np.ndarray, image: np.ndarray, shift: int) -> np.ndarray:
        """Return the mean over the powers of one rotation, by doubling. The rim runs clockwise."""
        back, total = np.exp(2j * np.pi * shift / self._sides), np.zeros_like(z)
        for bit in reversed(f"{self._sides:b}"):
            total = z + back * total[image] if bit == "1" else total
            z, image, back = z + back * z[image], image[image], back * back
        return np.asarray(total / self._sides)
