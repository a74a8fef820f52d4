"""Planar subgraphs, planar layers and the planar maximally filtered graph."""

from planum.subgraphs._cores import Core, nonplanar_blocks
from planum.subgraphs._layers import Layers, layers
from planum.subgraphs._pmfg import pmfg
from planum.subgraphs._subgraph import METHODS, PlanarSubgraph, forced_edges, planar_subgraph

__all__ = [
    "METHODS",
    "Core",
    "Layers",
    "PlanarSubgraph",
    "forced_edges",
    "layers",
    "nonplanar_blocks",
    "planar_subgraph",
    "pmfg",
]
