"""Components, blocks and SPQR-trees. `triconnected` has the trees as arrays."""

from planum.connectivity._parts import blocks, component_ids, components, cut_nodes
from planum.connectivity._spqr import (
    Skeleton,
    SPQRTree,
    VirtualEdge,
    forest_graph,
    spqr_tree,
    spqr_trees,
)

__all__ = [
    "SPQRTree",
    "Skeleton",
    "VirtualEdge",
    "blocks",
    "component_ids",
    "components",
    "cut_nodes",
    "forest_graph",
    "spqr_tree",
    "spqr_trees",
]
