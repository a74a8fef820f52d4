"""Validation of the Ising model that `ground_state` and `log_partition` take."""

from typing import Any

import numpy as np

from planum.core.kernel import Floats
from planum.graph import GraphLike, InputError, warn_of_doubling, weights_or_ones
from planum.maps import Map
from planum.planarity import as_plane_map


def model_of(g: GraphLike, field: Any) -> tuple[Map, Floats]:
    """Return a plane map of the spins, and the coupling of each edge."""
    values = list(field.values()) if hasattr(field, "items") and callable(field.values) else field
    if field is not None and np.any(np.asarray(values, object) != 0):
        raise InputError(
            "a magnetic field is refused: it acts as one more spin that is coupled to all the "
            "others, which spoils planarity and makes the problem NP-hard. If the field acts only "
            "on the spins around one face, add that spin to the graph yourself"
        )
    plane = as_plane_map(g)
    warn_of_doubling(plane.graph, "energy")
    return plane, weights_or_ones(plane.graph, True, signed=True)
