"""How large a picture is, and how much room its discs have."""

import numpy as np

from planum.core.segments import distances
from planum.graph import InputError

MOST_NODES, MOST_EDGES = 2_000_000, 6_000_000
_MOST_PAIRS = 8_000_000  # of a node and a segment; in a larger drawing only nodes are kept apart
_CHUNK = 200_000


def require_picture_size(n: int, m: int) -> None:
    if n > MOST_NODES or m > MOST_EDGES:
        raise InputError(
            f"a picture holds up to {MOST_NODES:,} nodes and {MOST_EDGES:,} edges, "
            f"and this graph has {n:,} and {m:,}"
        )


def radius_for(amount: float, largest: float) -> float:
    """Return the radius of a disc whose area grows linearly with the amount, from a dot."""
    return float(largest * (0.05 + 0.95 * amount) ** 0.5)


def width_for(amount: float, plain: float) -> float:
    return plain * (0.35 + 2.9 * round(32 * amount) / 32)


def nearest_edges(
    z: np.ndarray, ends: np.ndarray, polylines: dict[int, list[complex]], widths: np.ndarray
) -> np.ndarray:
    """Return each node's distance to the stroke of the nearest edge that is not its own.

    `polylines` has the polyline of each edge that is not straight.
    """
    gaps = np.full(len(z), np.inf)
    if len(z) * (len(ends) + sum(map(len, polylines.values()))) > _MOST_PAIRS or not len(ends):
        return gaps
    straight = np.setdiff1d(np.arange(len(ends)), list(polylines))
    edge = np.concatenate(
        (straight, *([e] * (len(polyline) - 1) for e, polyline in polylines.items()))
    )
    starts = np.concatenate(
        (z[ends[straight, 0]], *(polyline[:-1] for polyline in polylines.values()))
    )
    stops = np.concatenate(
        (z[ends[straight, 1]], *(polyline[1:] for polyline in polylines.values()))
    )
    for nodes in np.array_split(np.arange(len(z)), min(len(z), 1 + len(z) * len(edge) // _CHUNK)):
        apart = distances(z[nodes, None], starts, stops) - widths[edge] / 2
        apart[(ends[edge, 0] == nodes[:, None]) | (ends[edge, 1] == nodes[:, None])] = np.inf
        gaps[nodes] = apart.min(axis=1)
    return gaps
