import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from map_checks import random_plane_map, random_rotation
from oracles import K5, edges_of, plantri, shuffled

from planum import (
    Graph,
    Map,
    NotPlanarError,
    embed,
    five_color,
    generate,
    independent_set,
    separator,
)


def assert_partitions(thing):
    g = Graph(thing)
    edges = [(u, v) for u, v in g.edges if u != v]
    color = five_color(thing)
    assert list(color) == list(g.nodes)
    assert set(color.values()) <= set(range(5))
    assert all(color[u] != color[v] for u, v in edges)

    chosen = independent_set(thing)
    neighbours = {v: set() for v in chosen}
    for u, v in edges:
        neighbours.get(u, set()).add(v)
        neighbours.get(v, set()).add(u)
    assert 6 * len(neighbours) == 6 * len(chosen) >= g.n
    assert all(
        len(near) <= 9 and neighbours.keys().isdisjoint(near) for near in neighbours.values()
    )

    a, b, s = separator(thing)
    side = dict.fromkeys(a, 1) | dict.fromkeys(b, -1) | dict.fromkeys(s, 0)
    assert len(a + b + s) == len(side) == g.n
    assert len(s) ** 2 <= 8 * g.n
    assert 3 * max(len(a), len(b)) <= 2 * g.n
    assert all(side[u] * side[v] >= 0 for u, v in edges)


SMALL_MAPS = [(n, "-pc1m1") for n in range(2, 8)] + [(8, "-p"), (9, "-p"), (9, "-m3"), (10, "-m3")]


@pytest.mark.slow
@pytest.mark.parametrize(("n", "flags"), SMALL_MAPS)
def test_plantri_maps(n, flags):
    for rotation in plantri(n, flags):
        check_map(rotation, n)


def check_map(rotation, n):
    plane = Map.from_rotation(rotation)
    assert_partitions(plane)
    full = plane.triangulate()
    assert full.graph.simple().m == full.graph.m == max(1, 3 * n - 6)
    assert len(Map(full.graph, full.succ).faces) == max(1, 2 * n - 4)


@pytest.mark.skipif("PLANUM_EXHAUSTIVE" not in os.environ, reason="takes minutes")
@pytest.mark.parametrize(("n", "flags"), [(8, "-pc1m1"), (9, "-pc2m2"), (10, "-p")])
def test_more_plantri_maps(n, flags):
    for rotation in plantri(n, flags):
        check_map(rotation, n)


@pytest.mark.parametrize("n", [12, 14, 17, 20, 22])
def test_minimum_degree_five_needs_merging(n):
    rng = np.random.default_rng(n)
    for rotation in plantri(n, "-m5"):
        assert_partitions(shuffled(edges_of(rotation), n, rng))


def subdivided(plane):
    """Each triangle becomes four, so all new nodes have degree 6 and the old keep theirs."""
    n, triangles = plane.graph.n, []
    for face in plane.faces:
        (a, b, c), (x, y, z) = face.nodes, (n + face.darts // 2).tolist()
        triangles += (a, x, z), (b, y, x), (c, z, y), (x, y, z)
    return Map.from_faces(np.array(triangles), range(n + plane.graph.m))


def test_large_cores_with_large_degrees():
    rng = np.random.default_rng(0)
    sphere = embed(generate.icosahedron())
    for _ in range(4):
        assert_partitions(sphere := subdivided(sphere))
    for n in [*range(4, 60), 500]:  # an icosahedron in each face: nothing can be peeled
        host = generate.maximal_planar_map(n, seed=n)
        solid = embed(generate.icosahedron())
        rim = solid.faces[0].nodes
        edges = [
            tuple(face.nodes[rim.index(v)] if v in rim else (face.index, v) for v in edge)
            for face in host.faces
            for edge in solid.graph.edges
        ]
        g = Graph(edges)
        assert_partitions(shuffled(g.ends, g.n, rng))
    for k in (5, 11, 12, 13, 300):  # an antiprism with two hubs
        belt = [(i, (i + step) % (2 * k)) for i in range(2 * k) for step in (1, 2)]
        assert_partitions(belt + [(i, f"hub {i % 2}") for i in range(2 * k)])


def test_multigraphs_with_many_components():
    rng = np.random.default_rng(1)
    for _ in range(1000):
        assert_partitions(random_plane_map(rng, rng.choice([4, 15, 80])))


def test_random_and_extreme_shapes():
    rng = np.random.default_rng(2)
    for n in [*range(60), 400, 3000]:
        assert_partitions(generate.maximal_planar_map(n, seed=rng))
        assert_partitions(generate.random_planar_map(n, seed=rng))
        assert_partitions(generate.delaunay_triangulation(n, seed=rng))
        assert_partitions(Graph([], range(n)))
        for shape in (generate.path, generate.star, generate.wheel, generate.ladder):
            g = shape(n + 4)
            assert_partitions(shuffled(g.ends, g.n, rng))
    assert_partitions(generate.grid(70))
    assert_partitions(generate.complete_bipartite(2, 1000))


def test_known_values():
    assert len(independent_set(generate.icosahedron())) == 3  # the printed code gives none
    assert independent_set([("hub", leaf) for leaf in range(3)]) == [0, 1, 2]
    assert separator(generate.path(5)) == ([0, 1], [3, 4], [2])


@pytest.mark.parametrize("function", [five_color, independent_set, separator])
def test_a_graph_that_is_not_planar_is_refused_with_proof(function):
    for thing in (K5, random_rotation(Graph(K5), np.random.default_rng(0))):
        with pytest.raises(NotPlanarError) as caught:
            function(thing)
        assert caught.value.kuratowski.kind == "K5"


def test_a_planar_graph_on_a_map_with_handles():
    twisted = random_rotation(generate.icosahedron(), np.random.default_rng(0))
    assert twisted.genus > 0
    assert_partitions(twisted)


def test_threads_share_a_map():
    plane = generate.random_planar_map(5000, seed=1)

    def work(_):
        return five_color(plane), independent_set(plane), separator(plane), plane.triangulate()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(8))) == [work(0)] * 8
