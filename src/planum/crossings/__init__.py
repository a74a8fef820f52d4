"""Crossing minimization by the planarization method."""

from planum.crossings._minimize import minimize_crossings, planarize
from planum.crossings._planarization import Planarization

__all__ = ["Planarization", "minimize_crossings", "planarize"]
