"""Every public name. `lazy_loader` reads this file, and imports each package on first use."""

from . import generate, spanning
from .batch import check_many
from .certificates import Kuratowski, PlanarityResult, verify_embedding, verify_kuratowski
from .crossings import Planarization, minimize_crossings
from .drawing import Crossing, Drawing, draw, layout
from .formats import load, read, read_all, read_map, save, write, write_all
from .graph import (
    CertificateError,
    EdgeSet,
    FormatError,
    Graph,
    InputError,
    InputTypeError,
    MissingDependencyError,
    NotPlanarError,
    PlanumError,
    PlanumWarning,
    StoppedError,
    UnknownNodeError,
)
from .maps import Face, Faces, Map, MapEditor, Region
from .orderings import PCTree, PQTree, consecutive_ones, st_numbering
from .partitions import Coloring, five_color, independent_set, separator
from .planarity import check, embed, is_planar
from .spanning import (
    count_spanning_trees,
    random_spanning_tree,
    spanning_tree_batches,
    spanning_trees,
)
from .subgraphs import Layers, PlanarSubgraph, layers, planar_subgraph, pmfg

__version__: str
__all__ = [
    "CertificateError",
    "Coloring",
    "Crossing",
    "Drawing",
    "EdgeSet",
    "Face",
    "Faces",
    "FormatError",
    "Graph",
    "InputError",
    "InputTypeError",
    "Kuratowski",
    "Layers",
    "Map",
    "MapEditor",
    "MissingDependencyError",
    "NotPlanarError",
    "PCTree",
    "PQTree",
    "PlanarSubgraph",
    "PlanarityResult",
    "Planarization",
    "PlanumError",
    "PlanumWarning",
    "Region",
    "StoppedError",
    "UnknownNodeError",
    "check",
    "check_many",
    "consecutive_ones",
    "count_spanning_trees",
    "draw",
    "embed",
    "five_color",
    "generate",
    "independent_set",
    "is_planar",
    "layers",
    "layout",
    "load",
    "minimize_crossings",
    "planar_subgraph",
    "pmfg",
    "random_spanning_tree",
    "read",
    "read_all",
    "read_map",
    "save",
    "separator",
    "spanning",
    "spanning_tree_batches",
    "spanning_trees",
    "st_numbering",
    "verify_embedding",
    "verify_kuratowski",
    "write",
    "write_all",
]
