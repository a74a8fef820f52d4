"""Sampling the spanning trees of a long, thin graph: one of small bandwidth."""

from functools import cached_property

import numpy as np

from planum.core.kernel import Floats
from planum.core.sorting import group_by
from planum.spanning._band import Band
from planum.spanning.pieces import GraphPiece

_MOST_ENTRIES = 2**26
_WIDEST_RATIO = 1e100  # of two conductances, so that none underflows on the way


class BandSampler:
    """A piece in reverse Cuthill-McKee order, which keeps the bandwidth small."""

    def __init__(self, piece: GraphPiece, conductance: Floats) -> None:
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import reverse_cuthill_mckee

        apart = piece.ends[piece.ends.all(axis=1)] - 1  # node 0 may be a hub, and is set aside
        both = np.concatenate((apart, apart[:, ::-1])).T
        links = csr_array((np.ones(both.shape[1]), both), (piece.n - 1, piece.n - 1))
        number = np.zeros(piece.n, np.int64)
        number[1 + reverse_cuthill_mckee(links, True)] = np.arange(1, piece.n)
        low, high = number[piece.ends].min(axis=1), number[piece.ends].max(axis=1)
        self._width = width = int((high - low)[low > 0].max(initial=0))
        owner = np.where(low > 0, low, high).astype(np.int32)
        self._edges, self._start = group_by(owner, piece.n)
        self._far = np.where(low > 0, high % (width + 1), width + 1)[self._edges].astype(np.int32)
        self._conductance = conductance[self._edges] / conductance.max()
        fits = piece.n * (width + 2) ** 2 <= _MOST_ENTRIES
        work = len(owner) * (width + 2) ** 3 // 16 + int((np.diff(self._start) ** 2.0).sum())
        # The cost of a tree in steps of a random walk; above any budget if this cannot work.
        self.steps = work if fits and self._conductance.min() * _WIDEST_RATIO > 1 else 2**63

    @cached_property
    def _band(self) -> Band:
        return Band(self._width, self._start, self._far, self._conductance)

    def tree(self, rng: np.random.Generator) -> np.ndarray:
        return np.compress(self._band.tree(rng.random(len(self._edges))), self._edges)
