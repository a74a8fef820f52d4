"""Recognising the graph of a netlist, for reports and pictures.

Its node column "kind" says "part" or "net". Each edge joins a part to a net, and its column "pin"
has the name of the part's pin.
"""

from collections.abc import Iterable

import numpy as np

from planum.core.words import written
from planum.graph._graph import Graph


def part_mask(graph: Graph) -> np.ndarray | None:
    """Return whether each node is a part; None if this is not the graph of a netlist."""
    if "kind" not in graph.node_data or "pin" not in graph.edge_data:
        return None
    kinds = list(graph.node_data["kind"])
    if not all(isinstance(kind, str) and kind in ("part", "net") for kind in kinds):
        return None
    is_part = np.array([kind == "part" for kind in kinds], bool)
    return is_part if (is_part[graph.ends].sum(axis=1) == 1).all() else None


def pin_names(graph: Graph) -> dict[int, str]:
    """Return the pin of each dart that leaves a part; nothing for any other kind of graph."""
    if (is_part := part_mask(graph)) is None:
        return {}
    darts = np.flatnonzero(is_part[graph.ends.ravel()]).tolist()
    return dict(zip(darts, map(str, graph.edge_data["pin"]), strict=True))


def edge_names(graph: Graph, edges: Iterable[int]) -> list[str]:
    """Return each edge for a report: "a - b", or in a netlist "U1 pin 3 - GND"."""
    pins, tail = pin_names(graph), graph.ends.ravel()

    def name(e: int) -> str:
        d = 2 * e + (2 * e + 1 in pins)
        pin = f" pin {pins[d] if pins[d].isalnum() else repr(pins[d])}" if d in pins else ""
        return f"{written(graph.nodes[tail[d]])}{pin} - {written(graph.nodes[tail[d ^ 1]])}"

    return list(map(name, edges))
