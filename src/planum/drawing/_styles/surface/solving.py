"""Tutte's linear system, with periods or with fixed nodes."""

import numpy as np

from planum.core.outside import call_outside


def barycentric(arcs: np.ndarray, steps: np.ndarray, fixed: np.ndarray) -> np.ndarray:
    """Return complex points at their neighbours' mean. Those of `fixed` stay, unless NaN.

    Arc i pulls node arcs[i, 0] towards the point of arcs[i, 1], moved by steps[i].
    """
    from scipy.sparse import csr_array, diags_array
    from scipy.sparse.linalg import splu

    free, points = np.flatnonzero(np.isnan(fixed)), np.nan_to_num(fixed)
    adjacency = csr_array((np.ones(len(arcs)), arcs.T), (len(fixed),) * 2)
    pull = adjacency @ points
    np.add.at(pull, arcs[:, 0], steps)
    laplacian = (diags_array(adjacency.sum(axis=1)) - adjacency)[free][:, free].tocsc()

    def solve() -> np.ndarray:
        factors = splu(laplacian, diag_pivot_thresh=0, options={"SymmetricMode": True})
        return np.asarray(factors.solve(np.column_stack((pull.real, pull.imag))[free]))

    if len(free):
        points[free] = call_outside(solve, slow=len(free) > 2000) @ (1, 1j)
    return np.asarray(points)
