from ._apex import apex_nodes
from ._check import as_plane_map, check, embed, is_planar
from ._embeddings import (
    EmbeddingChoices,
    count_embeddings,
    embeddings,
    random_embedding,
)
from ._incremental import IncrementalPlanarity
from ._outerplanar import check_outerplanar
from ._subdivisions import SEARCHES, find_subdivision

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
