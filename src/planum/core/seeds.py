"""The one meaning of a `seed` argument."""

import numpy as np

from planum.core.errors import InputError

Seed = int | np.random.Generator | None


def random_source(seed: Seed) -> np.random.Generator:
    """Return a Generator: repeatable for an integer, `seed` itself if it is one, fresh for None."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"seed must be a non-negative integer, a numpy Generator or None, not {seed!r}"
        ) from None
