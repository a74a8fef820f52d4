"""`minimize_crossings` with `rotation=`."""

import json
import pickle
from itertools import combinations

import pytest
from order_oracles import as_rotation, brute_force, is_plane, is_rotated, random_board, small_case

import planum
from planum import Graph, generate

THETA = [(end, middle) for end in "uv" for middle in "abc"]
TWISTED = {"u": list("abc"), "v": list("abc")}


def one_crossing_suffices(edges, orders):
    for e, f in combinations(range(len(edges)), 2):
        split, m = [*edges, ("x", edges[e][1]), ("x", edges[f][1])], len(edges)
        split[e], split[f] = (edges[e][0], "x"), (edges[f][0], "x")
        moved = {2 * e + 1: 2 * m + 1, 2 * f + 1: 2 * m + 3}
        own = {v: ([moved.get(d, d) for d in row], flip) for v, (row, flip) in orders.items()}
        if brute_force(split, own):
            return True
    return False


@pytest.mark.slow
def test_small_multigraphs_against_brute_force():
    counts = []
    for seed in range(160):
        graph, edges, orders = small_case(seed, 12)
        found = planum.minimize_crossings(graph, rotation=as_rotation(orders))
        found.verify()
        plane, origin = found.embedding, found.origin.tolist()
        around = {v: plane.darts_at(v) for v in plane.nodes}
        assert is_plane(plane.edges, around)
        for v, (row, flip) in orders.items():
            assert is_rotated([2 * origin[d >> 1] + (d & 1) for d in around[v]], row, flip)
        assert (found.count == 0) == brute_force(edges, orders)
        assert found.count < 2 or not one_crossing_suffices(edges, orders)
        counts.append(found.count)
    assert counts.count(1) > 10 < sum(count > 1 for count in counts)


@pytest.mark.parametrize(("k", "fewest"), [(3, 1), (4, 2), (5, 4), (6, 6), (7, 9)])
def test_two_nodes_with_the_same_order_need_woodalls_number(k, fewest):
    rotation = dict.fromkeys("uv", planum.Order(edges=range(k)))
    assert planum.minimize_crossings([("u", "v")] * k, rotation=rotation).count == fewest


@pytest.mark.parametrize(("graph", "fewest"), [(generate.complete(7), 9), (generate.petersen(), 2)])
def test_one_fixed_node_of_a_symmetric_graph_costs_nothing(graph, fewest):
    rotation = {0: [u + v for u, v in graph.edges if 0 in (u, v)]}
    assert planum.minimize_crossings(graph, rotation=rotation).count == fewest
    assert planum.minimize_crossings(graph, rotation={}).count == fewest


def test_weights_and_kept_edges_steer_the_crossing():
    heavy = Graph(THETA, weights=[9, 2, 9, 3, 9, 9])
    found = planum.minimize_crossings(heavy, rotation=TWISTED)
    assert (found.crossings, found.cost, found.optimal) == ([(1, 3)], 6, True)
    found = planum.minimize_crossings(heavy, rotation=TWISTED, keep=[0, 1])
    assert not {0, 1} & set(found.crossings[0])
    with pytest.raises(planum.InputError, match="keep"):
        planum.minimize_crossings(THETA, rotation=TWISTED, keep=[0, 1, 3, 4])
    with pytest.raises(planum.ConflictError):
        planum.minimize_crossings(THETA, rotation=TWISTED, keep=range(6))


def test_a_search_without_time_still_keeps_the_orders():
    board = planum.Netlist(random_board(2, 200), flip=["U1", "U7"])
    planum.minimize_crossings(board.graph, rotation=board.rotation, time_limit=0).verify()


def test_a_result_is_saved_with_its_orders_and_checked_against_them(tmp_path):
    board, path = planum.Netlist(random_board(3, 8)), tmp_path / "a.json"
    found = planum.minimize_crossings(board.graph, rotation=board.rotation)
    planum.save(found, path)
    for twin in (planum.load(path), pickle.loads(pickle.dumps(found))):
        twin.verify()
        assert (twin.rotation, twin.crossings) == (board.rotation, found.crossings)
    document = json.loads(path.read_text())
    max(document["orders"]["darts"], key=len).reverse()
    path.write_text(json.dumps(document))
    with pytest.raises(planum.CertificateError, match="mirrored"):
        planum.load(path).verify()
