"""Interpreting the rows of a GIS file as a graph, for `read` and the command line."""

from typing import Any

import numpy as np

from planum.geo._blocks import at_grade
from planum.geo._network import network, network_of
from planum.geo._polygons import colored_graph, neighbors
from planum.geo._sources import LINE, POLYGON, RING, simple_parts, streets_of
from planum.graph import Graph, Result

__all__ = ["colored_graph", "graph_of", "holds_regions", "network_of_blocks"]


def holds_regions(thing: Any) -> bool:
    """Return whether `read_features` has given a frame with more polygons than lines."""
    if isinstance(thing, Result):
        return False
    kind = simple_parts(thing)[2]
    return bool((kind == POLYGON).sum() > np.isin(kind, (LINE, RING)).sum())


def graph_of(frame: Any, tolerance: float = 0) -> Graph:
    """Return a frame's `network`, or its `neighbors` if it has more polygons than lines."""
    return (neighbors if holds_regions(frame) else network)(frame, tolerance=tolerance)


def network_of_blocks(lines: Any, tolerance: float, without: tuple[str, ...]) -> Graph:
    """Return the noded network whose faces `city_blocks` gives."""
    return network_of(at_grade(streets_of(lines, outlines=True), without), tolerance, True)
