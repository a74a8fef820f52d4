"""The one meaning of a `seed` argument."""

import numpy as np

from planum.core.errors import InputError

Seed = int | np.random.Generator | None


def random_source(seed: Seed) -> np.random.Generator:
    """An integer repeats its results, a Generator is drawn from, and None is fresh each time."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"seed must be an integer from 0 up, a numpy Generator or None, not {seed!r}"
        ) from None
