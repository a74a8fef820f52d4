"""Sums of weights: exact if the weights are integers."""

import math

import numpy as np

from planum.core.kernel import Floats

EXACT = 2**53  # floats hold every integer up to here
TOLERANCE = 1e-9  # the relative error that fractional capacities may leave in a cut


def are_whole(weights: Floats) -> bool:
    return bool((weights == np.floor(weights)).all())


def total(terms: Floats, whole: bool) -> int | float:
    """Return the sum of `terms`: an exact int if `whole`, else correctly rounded."""
    if not whole:
        return math.fsum(terms.tolist())
    return int(terms.sum()) if np.abs(terms).sum() < EXACT else sum(map(int, terms.tolist()))


def shown(number: float) -> str:
    """Return a number formatted for a caption."""
    return f"{number:,}" if isinstance(number, int) else f"{number:,.10g}"
