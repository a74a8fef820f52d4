"""`check`, `is_planar` and `embed` with `rotation=`."""

import json
import pickle
import random
import re
import subprocess
import sys
from itertools import combinations, product

import numpy as np
import pytest
from order_oracles import (
    as_rotation,
    brute_force,
    cyclic_orders,
    darts_by_node,
    is_plane,
    is_rotated,
    small_case,
)

import planum
from planum import CertificateError, Graph, InputError, Order, generate

THETA = [(end, middle) for end in "uv" for middle in "abc"]
TWISTED = {"u": list("abc"), "v": list("abc")}


def assert_right(graph, edges, orders):
    result = planum.check(graph, rotation=as_rotation(orders))
    assert result.planar == brute_force(edges, orders), (edges, orders)
    result.verify()
    if result:
        around = {v: result.embedding.darts_at(v) for v in graph.nodes}
        assert is_plane(edges, around)
        assert all(is_rotated(around[v], *orders[v]) for v in orders)
        return True
    ids, blamed = result.conflict.edges.ids.tolist(), {v: orders[v] for v in result.conflict.nodes}
    assert not brute_force(edges, blamed, ids)
    assert all(brute_force(edges, blamed, [e for e in ids if e != gone]) for gone in ids)
    for freed in blamed:
        assert brute_force(edges, {v: blamed[v] for v in blamed if v != freed}, ids)
    return False


def test_small_multigraphs_agree_with_brute_force():
    verdicts = [assert_right(*small_case(seed)) for seed in range(500)]
    assert 100 < sum(verdicts) < 400


@pytest.mark.parametrize(
    "edges",
    [
        list(combinations(range(4), 2)),
        [(0, 1)] * 4,
        [(0, 1), (0, 1), (1, 2), (1, 2), (2, 0)],
        [(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 0), (0, 5)],
        list(generate.wheel(5).edges),
    ],
)
def test_all_rotations_of_all_sets_of_nodes(edges):
    graph, around = Graph(edges), darts_by_node(edges)
    choices = [cyclic_orders(darts) for darts in around.values()]
    plane = [
        rows for rows in product(*choices) if is_plane(edges, dict(zip(around, rows, strict=True)))
    ]
    for rows in product(*([None, *rows] for rows in choices)):
        orders = {v: (row, False) for v, row in zip(around, rows, strict=True) if row}
        wanted = any(all(a in (None, b) for a, b in zip(rows, one, strict=True)) for one in plane)
        assert planum.is_planar(graph, rotation=as_rotation(orders)) == wanted


def test_neighbours_name_parallel_edges_and_loops_in_any_way_that_fits():
    def namings(edges, row):
        def head(d):
            return edges[d >> 1][1 - (d & 1)]

        heads = list(map(head, row))
        return [r for r in cyclic_orders(row) if is_rotated(list(map(head, r)), heads)], heads

    tried = 0
    for seed in range(700):
        graph, edges, orders = small_case(seed, 24)
        named = {v: namings(edges, row) for v, (row, _) in orders.items() if 0 < len(row) < 7}
        is_whole = len(named) == sum(len(row) > 0 for row, _ in orders.values())
        if is_whole and 1 < np.prod([len(rows) for rows, _ in named.values()]) < 100:
            wanted = any(
                brute_force(edges, {v: (row, False) for v, row in zip(named, rows, strict=True)})
                for rows in product(*(rows for rows, _ in named.values()))
            )
            result = planum.check(graph, rotation={v: named[v][1] for v in named})
            assert result.planar == wanted, (edges, named)
            assert all(
                is_rotated(result.embedding.neighbors(v), named[v][1]) for v in named if wanted
            )
            tried += 1
    assert tried > 100


def test_a_mirror_image_is_excluded_unless_the_node_may_flip():
    assert planum.is_planar(THETA, rotation={"u": list("abc"), "v": list("cba")})
    assert not planum.is_planar(THETA, rotation=TWISTED)
    plane = planum.embed(THETA, rotation=TWISTED | {"v": Order(list("abc"), flip=True)})
    assert is_rotated(plane.neighbors("u"), list("abc"))
    assert is_rotated(plane.neighbors("v"), list("cba"))


@pytest.mark.parametrize("method", ["auto", "booth-lueker", "hopcroft-tarjan", "shih-hsu"])
def test_any_part_of_a_plane_rotation_fits(method):
    for seed in range(5):
        plane = planum.random_embedding(generate.random_planar_graph(300, 420, seed=seed), seed)
        rotation = dict(random.Random(seed).sample(list(plane.rotation().items()), 150))
        planum.check(plane.graph, method, rotation=rotation).verify()
        found = planum.embed(plane.graph, method, rotation=rotation)
        assert all(is_rotated(found.neighbors(v), row) for v, row in rotation.items())
        assert planum.embed(plane.graph, method, rotation=plane) == plane


@pytest.mark.parametrize("spoil", [lambda row: row[::-1], lambda row: [row[1], row[0], *row[2:]]])
def test_one_wrong_node_in_a_large_graph_gives_a_small_conflict(spoil):
    plane = planum.embed(generate.delaunay_triangulation(5000, seed=1))
    rotation = dict(list(plane.rotation().items())[::10])
    culprit = list(rotation)[77]
    rotation[culprit] = spoil(rotation[culprit])
    result = planum.check(plane.graph, rotation=rotation)
    result.verify()
    assert culprit in result.conflict.nodes
    assert len(result.conflict.edges) < 25
    assert result.kuratowski is None


@pytest.mark.slow
def test_a_conflict_can_need_any_number_of_nodes():
    """Nodes that may flip pass an orientation along a chain of doubled edges."""
    k = 700
    edges = [(i, i + 1) for i in range(k) for _ in "ab"] + [(0, k)]
    rotation = {
        i: Order(edges=[2 * i, 2 * i + 1, 2 * i - 1, 2 * i - 2], flip=True) for i in range(1, k)
    }
    rotation[0] = Order(edges=[0, 1, 2 * k])
    assert planum.is_planar(
        edges, rotation=rotation | {k: Order(edges=[2 * k - 1, 2 * k - 2, 2 * k])}
    )
    result = planum.check(
        edges, rotation=rotation | {k: Order(edges=[2 * k - 2, 2 * k - 1, 2 * k])}
    )
    result.verify()
    assert (len(result.conflict.edges), len(result.conflict.nodes)) == (2 * k + 1, k + 1)
    assert str(result).endswith("more lines)")


def test_a_graph_that_is_not_planar_at_all_blames_no_node():
    graph = generate.petersen()
    with pytest.raises(planum.NotPlanarError, match="not planar in any order") as caught:
        planum.embed(graph, rotation={0: [v for e in graph.edges if 0 in e for v in e if v]})
    assert caught.value.conflict.nodes == []
    planum.verify_kuratowski(graph, caught.value.kuratowski)


def test_a_conflict_prints_its_orders_and_edges():
    assert str(planum.check(THETA, rotation=TWISTED)).splitlines()[:5] == [
        "not planar with these orders: 5 nodes, 6 edges",
        "It holds 6 edges that conflict with the orders of u, v:",
        "  u has a, b, c, counter-clockwise",
        "  v has a, b, c, counter-clockwise",
        "  u - a",
    ]


@pytest.mark.parametrize(
    ("rotation", "words"),
    [
        ({"u": ["a", "b"]}, "'u' leaves out the neighbour 'c'"),
        ({"u": []}, "'u' leaves out the neighbour 'a'"),
        ({"u": ["a", "b", "c", "v"]}, "lists the neighbour 'v', which it does not have"),
        ({"u": ["a", "b", "c", "a"]}, "'a' 2 times, not 1 time"),
        ({"w": []}, "no node 'w'"),
        ({"u": ["a", "b", "z"]}, "no node 'z'"),
        ({"u": "abc"}, "must be a list in counter-clockwise order"),
        ({"u": {"a", "b", "c"}}, "must be a list in counter-clockwise order"),
        ({"u": Order(edges=[0, 1, 3])}, "lists the edge 3, which it does not have"),
        ({"u": Order(edges=[0, 1, 6])}, "the graph has 6 edges"),
        ({"u": Order(edges=["a", "b", "c"])}, "must be ids"),
        ([["a", "b", "c"]], "rotation must be"),
    ],
)
def test_a_wrong_rotation_is_named(rotation, words):
    with pytest.raises(InputError, match=words):
        planum.check(THETA, rotation=rotation)


def test_parallel_edges_at_a_node_that_flips_must_be_named():
    with pytest.raises(InputError, match=r"Order\(edges="):
        planum.check([(0, 1)] * 3, rotation={0: [1, 1, 1], 1: Order([0, 0, 0], flip=True)})


def saved(result, path):
    planum.save(result, path)
    return json.loads(path.read_text())


def test_results_are_saved_and_pickled(tmp_path):
    for seed in range(40):
        graph, _, orders = small_case(seed)
        result = planum.check(graph, rotation=as_rotation(orders))
        for thing in filter(lambda x: x is not None, (result, result.conflict)):
            assert saved(thing, tmp_path / "a.json")["planar"] == result.planar
            for twin in (planum.load(tmp_path / "a.json"), pickle.loads(pickle.dumps(thing))):
                twin.verify()
                assert (type(twin), str(twin)) == (type(thing), str(thing))
                assert twin.rotation == as_rotation(orders)


@pytest.mark.slow
def test_no_proof_survives_a_change_of_the_orders_that_makes_it_false(tmp_path):
    path, refused = tmp_path / "a.json", 0
    for seed in range(700):
        graph, edges, orders = small_case(seed, 24)
        if sum(len(row) > 2 for row, _ in orders.values()) < 2:
            continue
        document = saved(result := planum.check(graph, rotation=as_rotation(orders)), path)
        rng, listed = random.Random(seed), document["orders"]
        for row in listed["darts"]:
            if rng.random() < 0.5:
                row.reverse() if rng.random() < 0.5 else rng.shuffle(row)
        listed["flip"] = [v for v in listed["nodes"] if rng.random() < 0.3]
        rows = zip(listed["nodes"], listed["darts"], strict=True)
        if brute_force(edges, {v: (row, v in listed["flip"]) for v, row in rows}) != result.planar:
            path.write_text(json.dumps(document))
            with pytest.raises(CertificateError):
                planum.load(path).verify()
            refused += 1
    assert refused > 20


@pytest.mark.parametrize(
    "forge",
    [
        lambda d: d["conflict"]["edges"].pop(),
        lambda d: d["conflict"]["nodes"].pop(),
        lambda d: d["conflict"]["nodes"].append(99),
        lambda d: d["conflict"]["witness"]["spokes"].pop(),
        lambda d: d["conflict"]["witness"]["rims"].append(1),
        lambda d: d["conflict"]["witness"].update(kind="K33"),
        lambda d: d["conflict"]["witness"].update(kind="K23"),
        lambda d: d["conflict"].pop("witness"),
        lambda d: d["orders"]["darts"][0].pop(),
        lambda d: d["orders"]["darts"].reverse(),
        lambda d: d.pop("orders"),
        lambda d: d.update(planar=True),
    ],
)
def test_a_forged_conflict_is_refused(forge, tmp_path):
    forge(document := saved(planum.check(THETA, rotation=TWISTED), path := tmp_path / "a.json"))
    path.write_text(json.dumps(document))
    with pytest.raises((CertificateError, planum.FormatError)):
        planum.load(path).verify()


def test_a_call_without_rotation_loads_none_of_it():
    calls = "check", "planar_subgraph", "minimize_crossings", "layout"
    code = (
        f"import planum, sys; [getattr(planum, f)([(0, 1)]) for f in {calls}]; print(*sys.modules)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "planum.planarity" in loaded
    assert not re.search(r"planum\S*\.(order(?!ings)|conflict|circuit)", loaded)
