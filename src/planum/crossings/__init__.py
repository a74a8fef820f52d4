"""Drawings with few crossings."""

from planum.crossings._minimize import improve_drawn, minimize_crossings, planarize
from planum.crossings._planarization import Planarization

__all__ = ["Planarization", "improve_drawn", "minimize_crossings", "planarize"]
