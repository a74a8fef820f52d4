import numpy as np
import pytest

from planum.core.sorting import order_of_points


@pytest.mark.parametrize("places", [2, 30, 10**9])
def test_points_are_ordered_as_by_lexsort(places):
    rng = np.random.default_rng(0)
    for n in (0, 1, 2, 3, 10, 200):
        distinct = rng.integers(-places, places, (n, 2)) / 7
        points = rng.permutation(np.vstack((distinct, distinct[: n // 2])))
        assert order_of_points(points).tolist() == np.lexsort(points.T[::-1]).tolist()
