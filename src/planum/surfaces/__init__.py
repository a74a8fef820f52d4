"""Maps of least genus."""

from planum.surfaces._lower import genus_bound
from planum.surfaces._minimize import minimize_genus, surface_within
from planum.surfaces._result import SurfaceEmbedding

__all__ = ["SurfaceEmbedding", "genus_bound", "minimize_genus", "surface_within"]
