import pickle
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from map_checks import cyclic, euler_genus, face_orbits, multigraph, random_rotation
from oracles import pairs, random_multigraph

from planum import Graph, InputError, Map, embed, generate


def random_maps(count):
    rng = np.random.default_rng(count)
    return (random_rotation(random_multigraph(rng, rng.choice([5, 40])), rng) for _ in range(count))


def test_faces_and_genus_of_random_maps():
    for map_ in random_maps(300):
        faces = map_.faces
        assert [face.darts.tolist() for face in faces] == face_orbits(map_)
        assert faces.to_lists() == [list(face.nodes) for face in faces]
        assert faces.of_dart[faces.darts].tolist() == [f.index for f in faces for _ in f]
        assert map_.genus == euler_genus(map_) >= 0


def test_one_long_face():
    rng = np.random.default_rng(0)
    order = rng.permutation(20_000)
    path = embed(rng.permutation(np.column_stack((order[1:], order[:-1]))))
    assert [path.faces.darts.tolist()] == face_orbits(path)


def test_walking():
    for map_ in random_maps(40):
        mirror = map_.mirror()
        assert (mirror.mirror(), mirror.genus) == (map_, map_.genus)
        for v in map_.graph.nodes:
            darts = map_.darts_at(v)
            assert [map_.next_at_node(d) for d in darts] == darts[1:] + darts[:1]
            assert map_.neighbors(v) == map_.rotation()[v]
            assert map_.faces_at(v) == [map_.face_of(d) for d in darts]
            assert cyclic(mirror.darts_at(v)) == cyclic(darts[::-1])
            for d in darts:
                assert (map_.tail(d), map_.tail(map_.reversal(d))) == (v, map_.head(d))
                assert map_.dart(v, map_.head(d)) <= d
                assert map_.previous_at_node(map_.next_at_node(d)) == d
                assert map_.previous_on_face(map_.next_on_face(d)) == d
        for face in map_.faces:
            darts = face.darts.tolist()
            assert [map_.next_on_face(d) for d in darts] == darts[1:] + darts[:1]
            assert face.neighbors == [map_.face_of(d ^ 1) for d in darts]
            assert face.edges.ids.tolist() == sorted({d // 2 for d in darts})


def test_the_dual_and_its_dual():
    for map_ in random_maps(200):
        g, dual = map_.graph, map_.dual()
        assert euler_genus(dual) == map_.genus
        assert dual._darts_by_node() == face_orbits(map_)
        used = np.flatnonzero(g.degrees())
        again = dual.dual()  # two quarter turns reverse each dart
        assert used[again.graph.ends].tolist() == g.ends[:, ::-1].tolist()
        assert (again.succ[np.arange(2 * g.m) ^ 1] ^ 1).tolist() == map_.succ.tolist()


def test_bridges_become_loops():
    plane = generate.random_planar_map(60, 70, seed=0)
    loops = [e for e, (f, g) in enumerate(plane.dual().graph.edges) if f == g]
    bridges = set(map(frozenset, nx.bridges(plane.graph.to_networkx())))
    assert {frozenset(plane.graph.edges[e]) for e in loops} == bridges != set()


def test_faces_of_multigraphs():
    assert sorted(map(len, embed(pairs("0-1 0-1 1-2 2-0")).faces)) == [2, 3, 3]
    assert len(embed(pairs("0-1 0-1 1-2 2-0 2-2")).faces) == 4


def test_faces_are_keys():
    cube, other = embed(generate.cube()), embed(generate.octahedron())
    paint = {face: face.index for face in cube.faces}
    assert [paint[cube.face_of(d)] for d in range(24)] == cube.faces.of_dart.tolist()
    assert other.faces[0] not in paint
    assert np.arange(6)[cube.faces[-1]] == 5
    again, copied = pickle.loads(pickle.dumps((cube, paint)))
    assert [copied[face] for face in again.faces] == list(range(6))
    with pytest.raises(IndexError, match="no face 6"):
        cube.faces[6]
    with pytest.raises(InputError, match="no dart 24"):
        cube.face_of(24)
    with pytest.raises(InputError, match="another map"):
        cube.with_outer_face(other.faces[0])


def test_choosing_the_outer_face():
    wheel = embed(Graph(generate.wheel(7).ends))
    assert len(wheel.outer_face) == 6
    for face in wheel.faces:
        chosen = pickle.loads(pickle.dumps(wheel.with_outer_face(face)))
        assert chosen.outer_face == face
        assert chosen.regions()[0].holes == (face,)
        assert cyclic(chosen.mirror().outer_face) == cyclic(face.nodes[::-1])
    assert len(wheel.outer_face) == 6


def test_two_triangles_have_four_cycles_and_three_regions():
    triangles = embed(Graph(pairs("0-1 1-2 2-0 3-4 4-5 5-3"), range(7)))
    outside, *inside = triangles.regions()
    assert (len(triangles.faces), len(inside)) == (4, 2)
    assert (outside.boundary, len(outside.holes), outside.isolated) == (None, 2, (6,))


def turn(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def is_plane_drawing(edges, p):
    for u, v in edges:
        low, high = sorted((p[u], p[v]))
        if any(low < x < high and turn(low, high, x) == 0 for x in p):
            return False
    return not any(
        turn(p[a], p[b], p[c]) * turn(p[a], p[b], p[d]) < 0
        and turn(p[c], p[d], p[a]) * turn(p[c], p[d], p[b]) < 0
        for (a, b), (c, d) in combinations(edges, 2)
    )


def lattice_points(rng, n, width):
    return [divmod(cell, width) for cell in rng.choice(width**2, n, replace=False).tolist()]


@pytest.mark.filterwarnings("ignore::planum.PlanumWarning")
def test_crossings_are_found_on_a_crowded_lattice():
    rng = np.random.default_rng(0)
    verdicts = []
    for _ in range(2000):
        p, edges = lattice_points(rng, 7, 5), rng.integers(0, 7, (rng.integers(2, 8), 2)).tolist()
        verdicts.append(is_plane_drawing(edges, p))
        if verdicts[-1]:
            assert Map.from_positions(Graph(edges, range(7)), p).regions()
        else:
            with pytest.raises(InputError, match=r"overlap|crosses edge|passes through node"):
                Map.from_positions(Graph(edges, range(7)), p).regions()
    assert 300 < sum(verdicts) < 1700


def sides(face, p):
    return [(p[u], p[v]) for u, v in zip(face, face.nodes[1:] + face.nodes[:1], strict=True)]


def area(face, p):
    return sum(turn((0, 0), a, b) for a, b in sides(face, p))


def surrounds(face, p, x):
    rising = [sorted(side) for side in sides(face, p)]
    return sum(a[0] <= x[0] < b[0] and turn(a, b, x) > 0 for a, b in rising) % 2


def test_regions_agree_with_point_in_polygon():
    rng = np.random.default_rng(1)
    nested = 0
    for _ in range(120):
        p, edges = lattice_points(rng, 25, 12), []
        for _ in range(80):
            a, b, c = rng.choice(25, 3, replace=False).tolist()
            if is_plane_drawing(more := [*edges, (a, b), (b, c), (c, a)], p):
                edges = more
        drawn = Map.from_positions(Graph([*edges, (0, 0)], range(25)), p)
        for map_ in (drawn, pickle.loads(pickle.dumps(drawn))):
            regions = map_.regions()
            components = list(nx.connected_components(multigraph(map_.graph)))
            assert len(regions) == map_.graph.m - 25 + 1 + len(components)
            assert map_.outer_face in regions[0].holes
        for region in regions:
            assert all(area(hole, p) <= 0 for hole in region.holes)
            for v in [*region.isolated, *(hole.nodes[0] for hole in region.holes)]:
                (own,) = [c for c in components if v in c]
                foreign = [r.boundary for r in regions[1:] if r.boundary.nodes[0] not in own]
                around = [face for face in foreign if surrounds(face, p, p[v])]
                assert region.boundary == min(around, key=lambda f: area(f, p), default=None)
                nested += bool(around)
    assert nested > 100
