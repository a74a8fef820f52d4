"""The input of the symmetry algorithms: a graph or a map, with its colours."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from planum.core.arrays import index_array
from planum.core.errors import CertificateError, InputError, InputTypeError
from planum.core.kernel import Ints
from planum.graph import Document, Graph, GraphLike, as_graph, saved_value
from planum.maps import Map, rotation_lists, saved_map
from planum.symmetry._colors import Colors, colors_of


@dataclass(frozen=True, eq=False)
class Subject:
    graph: Graph
    plane: Map | None  # None if it is compared as a graph
    node_colors: Colors | None
    edge_colors: Colors | None
    mirror: bool  # False for a graph, which has no mirror image

    @classmethod
    def of(cls, g: GraphLike, node_colors: Any, edge_colors: Any, mirror: bool) -> Self:
        require_flag(mirror)
        graph, plane = as_graph(g), g if isinstance(g, Map) else None
        nodes, edges = colors_of(graph, "node", node_colors), colors_of(graph, "edge", edge_colors)
        return cls(graph, plane, nodes, edges, bool(mirror) and plane is not None)

    @property
    def noun(self) -> str:
        return "graph" if self.plane is None else "map"

    @property
    def is_plain(self) -> bool:
        """Whether there are no colours and no directions."""
        return not (self.node_colors or self.edge_colors or self.graph.directed)

    @cached_property
    def node_color(self) -> Ints:
        return self.node_colors.places if self.node_colors else np.zeros(self.graph.n, np.int32)

    @cached_property
    def dart_color(self) -> Ints:
        """Twice the colour of the edge, plus 1 against the direction of an arc."""
        color = np.zeros((self.graph.m, 2), np.int32)
        if self.edge_colors:
            color += 2 * self.edge_colors.places[:, None]
        if self.graph.directed:
            color[:, 1] += 1
        return color.ravel()

    def saved(self) -> Document:
        """Return what a result keeps under "compared"."""
        document: Document = {"as": self.noun}
        if self.plane is not None:
            document |= {"mirror": self.mirror, "rotation": rotation_lists(self.plane)}
        for key, colors in ("node_colors", self.node_colors), ("edge_colors", self.edge_colors):
            if colors:
                document[key] = {"palette": colors.palette, "places": colors.places.tolist()}
        return document

    @classmethod
    def restored(cls, graph: Graph, document: Document) -> Self:
        saved = document.get("compared")
        if type(saved) is not dict or saved.get("as") not in ("graph", "map"):
            raise CertificateError('"compared" must say whether it is "as" a "graph" or a "map"')
        plane = saved_map(graph, saved.get("rotation")) if saved["as"] == "map" else None
        nodes = _restored_colors(saved, "node_colors", graph.n)
        edges = _restored_colors(saved, "edge_colors", graph.m)
        mirror = plane is not None and saved_value(saved, "mirror", bool)
        return cls(graph, plane, nodes, edges, mirror)


def require_flag(mirror: object) -> None:
    if not isinstance(mirror, bool | np.bool_):
        raise InputTypeError(f"mirror must be True or False, not {mirror!r}")


def saved_ids(values: Any, bound: int, key: str) -> Ints:
    """Return a saved list of numbers below `bound`, checked."""
    if type(values) is not list or not set(map(type, values)) <= {int}:
        raise CertificateError(f'"{key}" must list whole numbers')
    try:
        return index_array(values, bound, f'"{key}"')
    except InputError as error:
        raise CertificateError(str(error)) from None


def _restored_colors(saved: Document, key: str, size: int) -> Colors | None:
    match saved.get(key):
        case None:
            return None
        case {"palette": list(palette), "places": places} if set(map(type, palette)) == {str}:
            ids = saved_ids(places, len(palette), key)
            if len(ids) == size and palette == sorted(set(palette)):
                return Colors(ids, palette)
    raise CertificateError(f'"{key}" must hold a sorted "palette", and {size} "places" in it')
