"""What the other packages may do with a Map beyond its public methods."""

from typing import Any

from planum.core.errors import warn
from planum.graph import Graph, GraphLike, IdRows
from planum.maps._map import Map
from planum.maps._saved import saved_rows, saved_succ
from planum.maps._straight_lines import StraightLines

trusted_map = Map._trusted
on_graph = Map._on_graph
compact_map = Map._compact
require_plane = Map._require_plane
rotation_lists = Map._darts_by_node


def rotation_rows(plane: Map) -> IdRows:
    """Return `rotation_lists` as a value of the saved JSON."""
    return saved_rows(plane.graph, plane._succ)


def saved_map(graph: Graph, rotation: Any, key: str = "rotation") -> Map:
    """Return the map of saved `rotation_lists`, or raise CertificateError."""
    return Map._trusted(graph, saved_succ(graph, rotation, key))


def warn_of_handles(g: GraphLike) -> None:
    """Warn if `g` is a map of genus above 0, whose rotation the caller will ignore."""
    if isinstance(g, Map) and g.genus:
        warn(
            f"this map has genus {g.genus}, so its orders around the nodes are dropped: pass it as "
            "rotation= too, to keep them, or pass its .graph to say that they do not matter"
        )


def has_outer_face(plane: Map) -> bool:
    """Return whether the outer face was chosen, or is that of a drawing."""
    return plane._outer is not None or plane._drawing is not None


def is_as_drawn(plane: Map) -> bool:
    """Return whether the graph's own positions draw this rotation."""
    return plane._drawing is not None


def drawn_as(g: GraphLike, positions: Any) -> Map:
    """Return `Map.from_positions` for planum's own drawings, without its checks and warnings."""
    return Map._as_drawn(StraightLines(Graph(g, positions=positions)))
