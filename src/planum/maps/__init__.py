"""Maps: graphs with a cyclic order of the darts around each node."""

from planum.maps._access import (
    compact_map,
    drawn_as,
    has_outer_face,
    is_as_drawn,
    on_graph,
    require_plane,
    rotation_lists,
    rotation_rows,
    saved_map,
    trusted_map,
    warn_of_handles,
)
from planum.maps._editor import MapEditor
from planum.maps._faces import Face, Faces
from planum.maps._from_arcs import paired_arcs, paired_rotation
from planum.maps._map import Map
from planum.maps._regions import Region
from planum.maps._straight_lines import StraightLines

__all__ = [
    "Face",
    "Faces",
    "Map",
    "MapEditor",
    "Region",
    "StraightLines",
    "compact_map",
    "drawn_as",
    "has_outer_face",
    "is_as_drawn",
    "on_graph",
    "paired_arcs",
    "paired_rotation",
    "require_plane",
    "rotation_lists",
    "rotation_rows",
    "saved_map",
    "trusted_map",
    "warn_of_handles",
]
