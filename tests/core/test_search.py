import numpy as np
import pytest

from planum.core.search import depth_first


def preorder(n, ends, start):
    around = [[] for _ in range(n)]
    for u, v in reversed(ends.tolist()):
        around[u].append(v)
        around[v].append(u)
    reached, stack = {}, [*range(n - 1, -1, -1), start]
    while stack:
        if (u := stack.pop()) not in reached:
            reached[u] = None
            stack += around[u]
    return list(reached)


@pytest.mark.parametrize("n", [50, 70_000])  # the larger is searched by clusters
def test_edges_are_tried_in_the_order_of_their_ids(n):
    ends = np.random.default_rng(0).integers(0, n, (n, 2), np.int32)
    assert np.asarray(depth_first(n, ends.ravel(), 7).label).tolist() == preorder(n, ends, 7)
