"""Planar subgraphs, planar layers and filters for correlation matrices."""

from planum.subgraphs._cores import WeightedCore, nonplanar_blocks
from planum.subgraphs._filtered import ChordalFilteredGraph, FilteredGraph
from planum.subgraphs._layers import Layers, layers
from planum.subgraphs._pmfg import pmfg
from planum.subgraphs._similarities import RANKS
from planum.subgraphs._skewness import Skewness
from planum.subgraphs._subgraph import (
    METHODS,
    PlanarSubgraph,
    forced_edges,
    planar_subgraph,
    subgraph_within,
)
from planum.subgraphs._tmfg import tmfg

__all__ = [
    "METHODS",
    "RANKS",
    "ChordalFilteredGraph",
    "FilteredGraph",
    "Layers",
    "PlanarSubgraph",
    "Skewness",
    "WeightedCore",
    "forced_edges",
    "layers",
    "nonplanar_blocks",
    "planar_subgraph",
    "pmfg",
    "subgraph_within",
    "tmfg",
]
