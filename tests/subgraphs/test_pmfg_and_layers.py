from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
from oracles import networkx_says_planar, random_multigraph

from planum import InputError, layers, pmfg


def naive_pmfg(matrix):
    graph = rx.generators.empty_graph(len(matrix))
    for u, v in sorted(combinations(range(len(matrix)), 2), key=lambda pair: -matrix[pair]):
        graph.add_edge(u, v, None)
        if not rx.is_planar(graph):
            graph.remove_edge(u, v)
        else:
            yield u, v


@pytest.mark.parametrize("n", [0, 1, 2, 4, 5, 6, 12, 30, 70])
@pytest.mark.parametrize("digits", [1, 9])  # with and without ties
def test_pmfg_equals_the_naive_loop(n, digits):
    rng = np.random.default_rng(n)
    for factors in (2, 5, 50):
        series = rng.normal(size=(n, factors))
        matrix = (series @ series.T).round(digits)
        g = pmfg(matrix)
        assert g.edges == list(naive_pmfg(matrix))
        assert (g.n, g.weights.tolist()) == (n, [matrix[edge] for edge in g.edges])


def test_pmfg_keeps_the_labels_of_a_data_frame():
    frame = pd.DataFrame(
        np.random.default_rng(0).normal(size=(20, 6)), columns=list("uvwxyz")
    ).corr()
    g = pmfg(frame)
    assert (g.nodes, g.m) == (tuple("uvwxyz"), 12)
    assert pmfg(frame.iloc[::-1]) == g == pmfg(frame.to_numpy(), nodes="uvwxyz")


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        (np.ones((2, 3)), r"not square: its shape is \(2, 3\)"),
        ([[1, 2], [3]], "not square"),
        ([[1, np.nan], [0, 1]], r"cell \(0, 1\) is nan"),
        ([[1, None], [0, 1]], r"cell \(0, 1\) is None"),
        (pd.DataFrame([[1, 0.5], [0.6, 1]], [*"ab"], [*"ab"]), r"cell \('a', 'b'\) is 0.5, but"),
        (pd.DataFrame(np.eye(2), [*"ac"], [*"ab"]), "row 'c'"),
    ],
)
def test_pmfg_names_the_bad_cell(matrix, message):
    with pytest.raises(InputError, match=message):
        pmfg(matrix)


def test_pmfg_allows_rounding():
    assert pmfg([[1, 0.1 + 0.2], [0.3, 1]]).m == 1


@pytest.mark.parametrize(
    ("g", "count", "bound"),
    [
        (nx.empty_graph(3), 0, 0),
        (nx.complete_graph(4), 1, 1),
        (nx.petersen_graph(), 2, 2),
        (nx.complete_graph(8), 2, 2),
        (nx.complete_graph(9), 3, 3),
        (nx.complete_graph(14), 3, 3),
        (nx.complete_graph(16), 3, 3),
        (nx.complete_graph(22), 4, 4),
        (nx.complete_bipartite_graph(6, 6), 2, 2),
        (nx.complete_bipartite_graph(7, 7), 3, 3),
    ],
)
def test_known_thicknesses(g, count, bound):
    split = layers(g)
    assert (len(split), split.lower_bound) == (count, bound)
    assert all(map(networkx_says_planar, split))


@pytest.mark.slow
def test_layers_search_until_the_bound_is_met_or_they_are_stopped():
    g, reports = nx.complete_graph(9), []
    g.add_edges_from([(0, 9), (1, 9)])  # it needs three layers, and the bound does not see that

    def count_and_stop(done, total):
        reports.append(done)
        if len(reports) == wanted:
            raise StopIteration

    wanted = 0
    layers(g, progress=count_and_stop)
    wanted = len(reports) + 100
    reports.clear()
    split = layers(g, time_limit=600, progress=count_and_stop)
    assert (len(split), split.lower_bound) == (3, 2)
    assert len(reports) >= wanted
    assert len(layers(nx.complete_graph(16), seed=1, time_limit=600)) == 3


def test_layers_split_the_edges_of_any_multigraph():
    rng = np.random.default_rng(0)
    for _ in range(100):
        g = random_multigraph(rng, 25)
        split = layers(g, time_limit=rng.choice([0, None]))
        assert sorted(e for layer in split for e in layer.ids) == list(range(g.m))
        assert all(map(networkx_says_planar, split))
        assert split.lower_bound <= len(split)
