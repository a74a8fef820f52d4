"""The decomposition into skeletons, against its definition."""

import numpy as np
import pytest
from oracles import geng, shuffled
from spqr_checks import check_decomposition, random_multigraph

from planum.connectivity.triconnected import decompose
from planum.core.parts import blocks


def check(n, ends):
    found = decompose(n, ends.ravel())
    check_decomposition(ends, found, blocks(n, ends.ravel())[1])
    apart = found.separated()
    assert np.array_equal(apart.node[apart.tail], found.tail)
    owner = np.searchsorted(apart.first, apart.tail, "right") - 1
    assert np.array_equal(owner, found.owners().repeat(2))
    assert len(set(zip(owner, found.tail, strict=True))) == len(apart.node)


@pytest.mark.parametrize("n", range(2, 8))
def test_all_small_graphs(n):
    rng = np.random.default_rng(n)
    for g in geng(n):
        check(n, shuffled(g.ends, n, rng).ends)


def test_multigraphs_with_every_kind_of_skeleton():
    rng = np.random.default_rng(0)
    for _ in range(600):
        check(*random_multigraph(rng, rng.integers(2, 25)))


def test_no_nodes():
    check(0, np.empty((0, 2), np.int32))
