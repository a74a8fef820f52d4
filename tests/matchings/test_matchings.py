"""Perfect matchings against brute force and closed formulas."""

import math
import re
import warnings
from collections import Counter
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.stats import chisquare
from weighted_cases import ROUNDS, WEIGHTS, aztec_diamond, cells, hexagon, multigraph, weights_of

from planum import (
    AccuracyError,
    Graph,
    InputError,
    PlanumWarning,
    count_perfect_matchings,
    generate,
    log_count_perfect_matchings,
    random_perfect_matching,
)
from planum.core.clock import Clock
from planum.matchings import MatchingSampler, _counting, _sampling
from planum.matchings._blossom import Blossom

pytestmark = pytest.mark.filterwarnings("ignore:.*opposite arcs", "error:rounding")


def matchings(g):
    """{edge ids: product of weights}, by brute force."""
    ends, weights = g.ends.tolist(), weights_of(g)

    def extend(free):
        if not free:
            yield ()
        for e, (u, v) in enumerate(ends if free else ()):
            if u != v and min(free) in (u, v) and {u, v} <= free:
                yield from ((e, *rest) for rest in extend(free - {u, v}))

    found = extend(set(range(g.n)))
    return {tuple(sorted(ids)): math.prod(Fraction(weights[e]) for e in ids) for ids in found}


def log(number):
    return math.log(number.numerator) - math.log(number.denominator) if number else -math.inf


def heavy_triangles(heavy, rows=4):
    """Each triangle leaves a node over, so the heaviest terms of the determinant cancel."""
    g = cells(np.ones((rows, 6), bool), diagonals=True)
    row, column = g.positions.astype(int).T
    triangle = row // 2 * 4 + column // 3 * 2 + (column % 3 > row % 2)
    return Graph(g, weights=np.where(np.ptp(triangle[g.ends], axis=1), 1.1, heavy))


@pytest.mark.parametrize("weights", WEIGHTS)
def test_small_graphs_by_brute_force(weights):
    rng = np.random.default_rng(1)
    for _ in range(20 * ROUNDS):
        g = multigraph(rng, int(rng.choice([0, 2, 4, 5, 6, 8, 10, 12])), weights)
        found = matchings(g)
        assert count_perfect_matchings(g) == len(found)
        total = sum(found.values())
        assert count_perfect_matchings(g, weighted=True) == total
        assert log_count_perfect_matchings(g) == pytest.approx(log(total), abs=1e-9)
        assert log_count_perfect_matchings(g, weighted=False) == pytest.approx(log(len(found)))
        if total:
            assert found[tuple(random_perfect_matching(g, rng).ids)] > 0
        else:
            with pytest.raises(InputError, match="no perfect matching"):
                random_perfect_matching(g)


def test_blossoms_against_networkx():
    rng = np.random.default_rng(2)
    for _ in range(60 * ROUNDS):
        n = 2 * int(rng.integers(2, 20))
        peer = nx.gnm_random_graph(n, int(n * rng.uniform(1.2, 2.5)), int(rng.integers(10**9)))
        mate = Blossom(n, np.array(peer.edges, np.int32).ravel()).perfect_matching()
        assert (mate is not None) == (2 * len(nx.max_weight_matching(peer)) == n)
        assert mate is None or nx.is_perfect_matching(peer, dict(enumerate(mate.tolist())))


def test_the_kekule_structures_of_c60():
    ball = generate.icosahedron().to_networkx()
    darts = list(ball.to_directed().edges)
    c60 = [((u, v), (v, u)) for u, v in ball.edges]
    c60 += [((u, v), (u, w)) for u, v in darts for w in ball[u] if v < w and w in ball[v]]
    assert count_perfect_matchings(c60) == 12_500


@pytest.mark.parametrize(("rows", "columns"), [(1, 8), (2, 301), (8, 8), (7, 9), (30, 41)])
def test_grids(rows, columns):
    a, b = (4 * np.cos(np.pi * np.arange(1, k + 1) / (k + 1)) ** 2 for k in (rows, columns))
    expected = -math.inf if rows * columns % 2 else np.log(a[:, None] + b).sum() / 4
    g = generate.grid(rows, columns)
    assert log(count_perfect_matchings(g)) == pytest.approx(expected, abs=1e-10)
    assert log_count_perfect_matchings(g) == pytest.approx(expected, abs=1e-10)


def test_published_counts():
    assert count_perfect_matchings(generate.grid(8)) == 12_988_816
    assert count_perfect_matchings(aztec_diamond(25)) == 2**325
    assert count_perfect_matchings(hexagon(4)) == 232_848
    assert count_perfect_matchings(generate.cycle(20_000)) == 2


@pytest.mark.parametrize("order", [30, 100])
def test_the_aztec_diamond(order):
    expected = order * (order + 1) / 2 * math.log(2)
    assert log_count_perfect_matchings(aztec_diamond(order)) == pytest.approx(expected, abs=1e-8)


def test_macmahons_hexagon():
    sums = np.add.outer(np.arange(60), np.arange(60)) + 1
    expected = np.log((sums + 60) / sums).sum()
    assert log_count_perfect_matchings(hexagon(60)) == pytest.approx(expected, abs=1e-8)


def test_nodes_of_high_degree(monkeypatch):
    assert count_perfect_matchings(generate.wheel(1000)) == 999
    assert log_count_perfect_matchings(generate.wheel(20_000)) == pytest.approx(math.log(19_999))
    monkeypatch.setattr("planum.matchings._dimers._HUB", 2)
    monkeypatch.setattr("planum.matchings._dimers._RUN", 2)
    test_small_graphs_by_brute_force("real")


def test_components_multiply():
    parts = [generate.grid(24), generate.cube(), *[generate.tetrahedron()] * 200, generate.path(2)]
    g = Graph([((i, u), (i, v)) for i, part in enumerate(parts) for u, v in part.edges])
    expected = count_perfect_matchings(parts[0]) * 9 * 3**200
    assert count_perfect_matchings(g) == expected
    assert log_count_perfect_matchings(g) == pytest.approx(log(expected), abs=1e-9)
    random_perfect_matching(g, 1).verify()


@pytest.mark.parametrize("diagonals", [False, True])
@pytest.mark.parametrize("spread", [3, 30, 150])
def test_weights_of_very_different_sizes(spread, diagonals):
    rng, g = np.random.default_rng(3), cells(np.ones((8, 8), bool), diagonals)
    for _ in range(ROUNDS):
        g = Graph(g, weights=np.exp(np.clip(rng.normal(0, spread, g.m), -600, 600)))
        expected = log(count_perfect_matchings(g, weighted=True))
        assert log_count_perfect_matchings(g) == pytest.approx(expected, abs=1e-8)
        random_perfect_matching(g, rng).verify()


def test_cancellation_is_mended_or_reported(monkeypatch):
    rng, outcomes = np.random.default_rng(5), set()
    for heavy in [*np.logspace(4, 18, 15 * ROUNDS), 1e40]:
        g = heavy_triangles(heavy)
        g = Graph(g, weights=g.weights * rng.uniform(1, rng.choice([1, 2]), g.m))
        expected = log(count_perfect_matchings(g, weighted=True))
        monkeypatch.setattr(_counting, "_OPERATIONS", 0)
        assert log_count_perfect_matchings(g, time_limit=60) == pytest.approx(expected, abs=1e-8)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PlanumWarning)
            try:
                error = abs(log_count_perfect_matchings(g) - expected)
            except AccuracyError:
                outcomes.add("error")
                continue
        stated = [float(re.search(r"off by (\S+):", str(x.message))[1]) for x in caught]
        assert error <= 10 * max(stated, default=1e-9)
        outcomes.add("warning" if stated else "accurate")
    assert outcomes == {"accurate", "warning", "error"}
    monkeypatch.undo()
    assert log_count_perfect_matchings(g) == pytest.approx(expected, abs=1e-10)


def assert_distribution(g, draws):
    weights, sampler, rng = matchings(g), MatchingSampler(g, True), np.random.default_rng(4)
    seen = Counter(tuple(sampler.draw(rng, Clock()).ids) for _ in range(draws * ROUNDS))
    total = sum(weights.values())
    expected = {ids: float(draws * ROUNDS * weight / total) for ids, weight in weights.items()}
    likely = [ids for ids in expected if expected[ids] > 1e-9]
    assert seen.keys() <= set(likely)
    assert chisquare([seen[ids] for ids in likely], [expected[ids] for ids in likely]).pvalue > 1e-3


@pytest.mark.parametrize("piece", [200, 2])
@pytest.mark.parametrize("diagonals", [False, True])
def test_the_distribution_of_samples(diagonals, piece, monkeypatch):
    monkeypatch.setattr(_sampling, "_PIECE", piece)
    ends = cells(np.ones((3, 4), bool), diagonals).ends
    ends = np.concatenate((ends, ends[:1, ::-1]))
    assert_distribution(Graph(ends, weights=1 + np.arange(len(ends)) % 3), 250)


@pytest.mark.parametrize("heavy", [1e9, 1e40])
def test_samples_where_the_inverse_is_large(heavy):
    triangles = [(v, v // 3 * 3 + (v + 1) % 3, heavy * (1 + v / 7)) for v in range(6)]
    assert_distribution(Graph([*triangles, (0, 3, 1), (1, 4, 2), (2, 5, 4)]), 30)


def test_a_large_sample_has_frozen_corners():
    g = aztec_diamond(40)
    tiling = random_perfect_matching(g, 1)
    tiling.verify()
    first, second = g.positions[g.ends[tiling.ids].T] - 39.5
    middle = np.abs(first + second) / 2
    outside = np.hypot(*middle.T) > 1.2 * 40 / math.sqrt(2)
    assert ((first - second == 0).argmax(axis=1) == middle.argmax(axis=1))[outside].all()
    assert tiling == random_perfect_matching(g, 1) != random_perfect_matching(g, 2)
