"""Proofs of planarity and of its absence, and checkers that share no code with the tests."""

from planum.certificates._embedding_checker import checked_genus, verify_embedding
from planum.certificates._kuratowski import Kuratowski, verify_kuratowski
from planum.certificates._outerplanar import OuterplanarityResult
from planum.certificates._partition_checker import (
    verify_coloring,
    verify_cost,
    verify_partition,
    verify_plane_part,
)
from planum.certificates._planarization_checker import verify_planarization
from planum.certificates._result import PlanarityResult, trusted_result
from planum.certificates._subdivision import Subdivision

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
