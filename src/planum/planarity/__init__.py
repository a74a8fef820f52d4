"""Planarity tests that prove their answers, and the structure of a graph's embeddings."""

from planum.planarity._apex import apex_nodes
from planum.planarity._check import as_plane_map, check, embed, is_planar
from planum.planarity._embeddings import (
    EmbeddingChoices,
    count_embeddings,
    embeddings,
    random_embedding,
)
from planum.planarity._incremental import IncrementalPlanarity
from planum.planarity._outerplanar import check_outerplanar
from planum.planarity._subdivisions import SEARCHES, find_subdivision

__all__ = [
    "SEARCHES",
    "EmbeddingChoices",
    "IncrementalPlanarity",
    "apex_nodes",
    "as_plane_map",
    "check",
    "check_outerplanar",
    "count_embeddings",
    "embed",
    "embeddings",
    "find_subdivision",
    "is_planar",
    "random_embedding",
]
