from ._embedding_checker import checked_genus, verify_embedding
from ._kuratowski import Kuratowski, verify_kuratowski
from ._outerplanar import OuterplanarityResult
from ._partition_checker import (
    verify_coloring,
    verify_cost,
    verify_partition,
    verify_plane_part,
)
from ._planarization_checker import verify_planarization
from ._result import PlanarityResult, trusted_result
from ._subdivision import Subdivision

__all__ = [
    "Kuratowski",
    "OuterplanarityResult",
    "PlanarityResult",
    "Subdivision",
    "checked_genus",
    "trusted_result",
    "verify_coloring",
    "verify_cost",
    "verify_embedding",
    "verify_kuratowski",
    "verify_partition",
    "verify_planarization",
    "verify_plane_part",
]
