"""`planar_subgraph` with `rotation=`."""

import json
import pickle
import random
import warnings
from itertools import combinations

import numpy as np
import pytest
from order_oracles import as_rotation, brute_force, is_plane, is_rotated, random_board, small_case

import planum
from planum import Graph, generate

THETA = [(end, middle) for end in "uv" for middle in "abc"]
TWISTED = {"u": list("abc"), "v": list("abc")}


def unfit_cases(count):
    cases = (small_case(seed, 40) for seed in range(100 * count))
    return [*zip(range(count), (x for x in cases if not brute_force(*x[1:])), strict=False)]


def assert_drawn_in_order(result, edges, orders):
    ids = result.kept.ids.tolist()
    around = {
        v: [2 * ids[d >> 1] + (d & 1) for d in result.embedding.darts_at(v)]
        for v in result.graph.nodes
    }
    assert is_plane(edges, around)
    for v, (row, flip) in orders.items():
        assert is_rotated(around[v], [d for d in row if d >> 1 in ids], flip)


@pytest.mark.parametrize("method", ["auto", "exact", "greedy"])
def test_small_multigraphs_against_brute_force(method):
    for seed, (graph, edges, orders) in unfit_cases(40):
        weights = [random.Random(seed + e).choice([0, 1, 1, 2.5, 7]) for e in range(graph.m)]
        graph = Graph(graph, weights=weights) if seed % 2 else graph
        weights = weights if seed % 2 else [1] * graph.m
        result = planum.planar_subgraph(graph, method, rotation=as_rotation(orders))
        result.verify()
        assert_drawn_in_order(result, edges, orders)
        kept = result.kept.ids.tolist()
        assert result.maximal
        assert not any(brute_force(edges, orders, [*kept, e]) for e in result.removed.ids)
        if method == "greedy":
            greedy = []
            for e in sorted(range(graph.m), key=lambda e: -weights[e]):
                greedy += [e] * brute_force(edges, orders, [*greedy, e])
            assert kept == sorted(greedy)
        else:
            assert result.optimal
        for size in range(1, 4):
            for gone in combinations(range(graph.m), size):
                if sum(weights[e] for e in gone) < result.lower_bound:
                    assert not brute_force(edges, orders, set(range(graph.m)) - set(gone))


def test_the_result_for_a_board_is_maximal_and_beats_the_greedy_one():
    board = planum.Netlist(random_board(1, 40), flip=["U1", "U2", "U3"])
    result = planum.planar_subgraph(board.graph, rotation=board.rotation)
    result.verify()
    greedy = planum.planar_subgraph(board.graph, "greedy", rotation=board.rotation)
    assert 0 < result.lower_bound <= result.cost < greedy.cost
    for e in result.removed.ids:
        rows = board.pins([*result.kept.ids, e])
        fuller = planum.Netlist(rows, flip={"U1", "U2", "U3"} & {row[0] for row in rows})
        assert not planum.is_planar(fuller.graph, rotation=fuller.rotation)


def test_a_large_graph_loses_edges_only_at_its_wrong_nodes():
    plane = planum.embed(generate.delaunay_triangulation(1500, seed=2))
    rotation = dict(list(plane.rotation().items())[::5])
    for v in list(rotation)[::60]:
        rotation[v][:2] = rotation[v][1::-1]
    result = planum.planar_subgraph(plane.graph, rotation=rotation)
    result.verify()
    assert (result.cost, result.optimal) == (5, True)


def test_edges_in_keep_stay_or_are_refuted():
    for e in range(6):
        others = [f for f in range(6) if f != e]
        for method in ("auto", "greedy"):
            found = planum.planar_subgraph(THETA, method, keep=others, rotation=TWISTED)
            assert found.removed.ids.tolist() == [e]
    with pytest.raises(planum.ConflictError) as caught:
        planum.planar_subgraph(
            [("w", "u"), *THETA][::-1],
            keep=range(6),
            rotation={"u": list("awbc"), "v": list("abc")},
        )
    caught.value.conflict.verify()


def test_a_search_without_time_still_keeps_the_orders():
    board = planum.Netlist(random_board(2, 300))
    planum.planar_subgraph(board.graph, rotation=board.rotation, time_limit=0).verify()


@pytest.mark.parametrize("method", ["ozawa-takahashi", "planarize", "jayakumar"])
def test_a_method_that_cannot_keep_orders_says_so(method):
    with pytest.raises(planum.InputError, match=f"'{method}' cannot keep the orders"):
        planum.planar_subgraph(THETA, method, rotation=TWISTED)


def test_a_result_is_saved_with_its_orders_and_checked_against_them(tmp_path):
    board, path = planum.Netlist(random_board(3, 8)), tmp_path / "a.json"
    result = planum.planar_subgraph(board.graph, rotation=board.rotation)
    planum.save(result, path)
    for twin in (planum.load(path), pickle.loads(pickle.dumps(result))):
        twin.verify()
        assert (twin.rotation, twin.removed) == (board.rotation, result.removed)
    document = json.loads(path.read_text())
    max(document["orders"]["darts"], key=len).reverse()
    path.write_text(json.dumps(document))
    with pytest.raises(planum.CertificateError, match="mirrored"):
        planum.load(path).verify()


@pytest.mark.parametrize("search", [planum.planar_subgraph, planum.minimize_crossings])
def test_a_map_warns_if_its_rotation_is_dropped(search):
    torus = planum.Map.from_rotation(TWISTED | {middle: ["u", "v"] for middle in "abc"})
    with pytest.warns(planum.PlanumWarning, match="rotation="):
        assert search(torus).cost == 0
    with warnings.catch_warnings(action="error"):
        assert search(torus, rotation=torus).cost == 1
        plane = planum.random_embedding(generate.star(7), 1)
        assert np.array_equal(search(plane).embedding.succ, plane.succ)
