"""Planar subgraphs, planar layers and the planar maximally filtered graph."""

from planum.subgraphs._layers import Layers, layers
from planum.subgraphs._pmfg import pmfg
from planum.subgraphs._subgraph import METHODS, PlanarSubgraph, planar_subgraph

__all__ = ["METHODS", "Layers", "PlanarSubgraph", "layers", "planar_subgraph", "pmfg"]
