"""The weights that an algorithm is to use."""

import numpy as np

from planum.core.errors import InputError, InputTypeError
from planum.core.kernel import Floats
from planum.graph._attributes import first_unusable
from planum.graph._graph import Graph

_LARGEST_SUM = 1e300


def checked_flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputTypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def as_count(cost: float, graph: Graph, weighted: bool | None) -> float:
    """Return an integral `cost` as an int if it is an unweighted count of edges or crossings."""
    counts = graph.weights is None or weighted is False
    return int(cost) if counts and isinstance(cost, float) and cost.is_integer() else cost


def usable_weights(graph: Graph, weighted: bool) -> Floats | None:
    """Return the weights if they are wanted and present. Raise InputError if one is negative."""
    if not checked_flag("weighted", weighted) or graph.weights is None:
        return None
    if (graph.weights < 0).any():
        e = int(np.argmax(graph.weights < 0))
        raise InputError(
            f"edge {e}, {graph.edges[e]!r}, has the negative weight {graph.weights[e]:g}: "
            "weights must be 0 or more, unless they are ignored"
        )
    return graph.weights


def weights_or_ones(graph: Graph, weighted: bool, *, signed: bool = False) -> Floats:
    """Return a weight for each edge, for a problem in which invalid weights cannot be ignored.

    Raise InputError if the graph came with weights that are not all finite numbers, if their sum
    overflows, or, unless they may be `signed`, if one is negative.
    """
    if not checked_flag("weighted", weighted):
        return np.ones(graph.m)
    if graph.weights is None:
        values = graph.edge_data["weight"].tolist() if "weight" in graph.edge_data else []
        if (e := first_unusable(values)) is not None:
            raise InputError(
                f"edge {e}, {graph.edges[e]!r}, has the weight {values[e]!r}: "
                "weights must be finite numbers, unless they are ignored"
            )
        return np.ones(graph.m)
    if not signed:
        usable_weights(graph, weighted)
    if np.abs(graph.weights / _LARGEST_SUM).sum() > 1:
        raise InputError(f"the weights add up to more than {_LARGEST_SUM:g}: scale them down")
    return graph.weights
