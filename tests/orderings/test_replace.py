"""Replacing items, against lists of all orders; and the trees under threads and boolean rows."""

import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import count, permutations

import numpy as np
import pytest
from oracles import geng, networkx_says_planar

import planum
from planum import InputError, PCTree, PQTree

both = pytest.mark.parametrize("kind", [PQTree, PCTree])


def turns(order, circular):
    return [order[i:] + order[:i] for i in range(len(order) or 1)] if circular else [order]


def replaced(orders, subset, new, circular):
    """With every turn of a circular order listed, the subset need not wrap round."""
    return {
        turn
        for order in orders
        for i in range(len(order) - len(subset) + 1)
        if set(order[i : i + len(subset)]) == subset
        for middle in permutations(new)
        for turn in turns(order[:i] + middle + order[i + len(subset) :], circular)
    }


@both
def test_random_runs_against_all_orders(kind):
    rng, circular, names = np.random.default_rng(0), kind is PCTree, count()
    for _ in range(40):
        tree = kind([next(names) for _ in range(rng.integers(1, 6))])
        orders = set(permutations(tree.items))
        for _ in range(30):
            items = tree.items
            subset = set(rng.permutation(items)[: rng.choice([1, 1, 2, 2, 2, 3, 5])].tolist())
            if rng.random() < 0.4:
                left = {
                    order for order in orders if replaced(turns(order, circular), subset, (), False)
                }
                assert tree.reduce(subset) == bool(left)
            else:
                size = min(rng.integers(4), 7 - len(items) + len(subset))
                new = [next(names) for _ in range(size)]
                left = replaced(orders, subset, new, circular)
                assert tree.replace(subset, new) == bool(left)
                assert tree.items == (
                    (*(x for x in items if x not in subset), *new) if left else items
                )
            orders = left or orders
            assert {t for order in tree.orders() for t in turns(tuple(order), circular)} == orders
        assert str(pickle.loads(pickle.dumps(tree))).count("(") == str(tree).count("(")


@both
def test_a_vertex_addition_test_of_ones_own(kind):
    for g in geng(7, "-C"):
        s, t = g.edges[0]
        number = planum.st_numbering(g, s, t)
        arcs = [tuple(sorted(edge, key=number.get)) for edge in g.edges]
        tree = kind(arc for arc in arcs if arc[0] == s)
        steps = (
            tree.replace([a for a in arcs if a[1] == v], [a for a in arcs if a[0] == v])
            for v in list(number)[1:]
        )
        assert all(steps) == networkx_says_planar(g.edges)


@both
def test_bad_replacements_change_nothing(kind):
    tree = kind("abcde")
    for subset, new in [("ab", "c"), ("ab", "xx"), ("", "x"), ("az", "x"), ("ab", [[]]), ("a", 5)]:
        with pytest.raises(InputError):
            tree.replace(subset, new)
    assert str(tree) == str(kind("abcde"))
    before = tree.orders()
    assert tree.replace("ab", "bx")
    assert (tree.items, sorted(next(before))) == (tuple("cdebx"), list("abcde"))


@both
def test_threads_read_a_tree_that_others_change(kind):
    n = 3000
    tree = kind(range(n))

    def read():
        return all(len(set(tree.order())) == n for _ in range(40))

    def change(start):
        return all(tree.reduce((v, v + 1)) and tree.replace([v], [v]) for v in range(start, n, 4))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            jobs = [pool.submit(read), pool.submit(change, 0), pool.submit(change, 2)]
            assert all(job.result() for job in jobs)
    finally:
        sys.setswitchinterval(interval)


def test_rows_of_a_matrix_are_not_taken_for_subsets():
    rows = np.array([[1, 1, 0, 0], [0, 1, 1, 0], [1, 0, 1, 0]])
    for items in (range(4), "abcd"):
        for given in (rows.astype(bool), rows.astype(bool).tolist()):
            with pytest.raises(InputError, match="flatnonzero"):
                planum.consecutive_ones(items, given)
            with pytest.raises(InputError, match="flatnonzero"):
                PCTree(items).reduce(given[0])
    with pytest.warns(planum.PlanumWarning, match="flatnonzero"):
        planum.consecutive_ones(range(4), rows)
    assert planum.consecutive_ones(range(4), map(np.flatnonzero, rows)) is None
    assert PQTree([True, False, None]).reduce([True, False])
