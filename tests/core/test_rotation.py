"""The editable rotation, against plain lists of darts and against the face walk of a Map."""

import pickle
import random

import numpy as np
import pytest

from planum import Graph, Map, generate
from planum.core.rotation import Rotation, rotation_of


def rings(rotation):
    """The darts around each node, from the lowest on."""
    found = [list(rotation.around(rotation.out[v])) for v in range(rotation.nodes)]
    for v, ring in enumerate(found):
        assert all(rotation.tail[d] == v and rotation.pred[rotation.succ[d]] == d for d in ring)
    assert sorted(sum(found, [])) == np.flatnonzero(rotation.arrays()[0] >= 0).tolist()  # noqa: RUF017
    return [
        ring[ring.index(min(ring)) :] + ring[: ring.index(min(ring))] if ring else []
        for ring in found
    ]


def check_faces(rotation):
    """Each face cycle of the map has one number, no two the same, and a leader on it."""
    tail, succ = rotation.arrays()
    darts = np.flatnonzero(tail >= 0)
    plane = Map(
        Graph(tail[darts].reshape(-1, 2), range(rotation.nodes)),
        np.searchsorted(darts, succ[darts]),
    )
    numbers = []
    for face in plane.faces:
        (f,) = {rotation.face[d] for d in darts[face.darts]}
        assert rotation.leader[f] in darts[face.darts]
        numbers.append(f)
    assert sorted(numbers) == [f for f in range(rotation.faces) if rotation.leader[f] >= 0]
    return plane


def random_corner(rotation, v, rng):
    return rng.choice(list(rotation.around(rotation.out[v])) or [-1])


def edit_and_undo(rotation, rng):
    """Makes a random edit, and returns its inverse."""
    darts = np.flatnonzero(rotation.arrays()[0] >= 0).tolist()
    kind = rng.choice(["insert"] * 2 + ["split_edge", "split_node"] * bool(darts))
    new = rotation.new_edge() + rng.randrange(2)
    if kind == "insert":
        u, v = rng.randrange(rotation.nodes), rng.randrange(rotation.nodes)
        rotation.insert(new, u, random_corner(rotation, u, rng), v, random_corner(rotation, v, rng))
        return lambda: rotation.remove(new)
    d = rng.choice(darts)
    if kind == "split_edge":
        head = rotation.tail[d ^ 1]
        rotation.split_edge(d, rotation.new_node(), new)
        assert rotation.tail[new ^ 1] == head
        return lambda: rotation.contract(new ^ 1)
    rotation.split_node(d, random_corner(rotation, rotation.tail[d], rng), rotation.new_node(), new)
    return lambda: rotation.contract(new)


@pytest.mark.parametrize("seed", range(30))
def test_random_edits_keep_the_faces_and_are_undone_by_their_inverses(seed):
    rng, rotation = random.Random(seed), Rotation(0, 0, faces=True)
    for _ in range(4):
        rotation.new_node()
    for _ in range(40):
        before = rings(rotation)
        undo = edit_and_undo(rotation, rng)
        check_faces(rotation)
        assert rings(rotation)[: len(before)] != before or rotation.nodes > len(before)
        if rng.random() < 0.4:
            undo()
            assert rings(rotation) == before + [[]] * (rotation.nodes - len(before))
        elif rng.random() < 0.7:
            d = rng.choice(np.flatnonzero(rotation.arrays()[0] >= 0).tolist())
            loop = rotation.tail[d] == rotation.tail[d ^ 1]
            (rotation.remove if loop or rng.random() < 0.5 else rotation.contract)(d)
        plane = check_faces(rotation)
        live = np.flatnonzero(rotation.arrays()[0] >= 0).tolist()
        for a, b in [(rng.choice(live), rng.choice(live))] if live else []:
            assert rotation.share_face(a, b) == (rotation.face[a] == rotation.face[b])
    assert rings(twin := pickle.loads(pickle.dumps(rotation))) == rings(rotation)
    assert check_faces(twin) == plane


def test_a_flip_takes_the_other_diagonal_and_four_undo_it():
    plane = generate.maximal_planar_map(12, seed=1)
    rotation = rotation_of(12, plane.graph.ends.ravel(), plane.succ, True)
    for d in range(2 * plane.graph.m):
        before = rings(rotation)
        across = [plane.graph.index(plane.head(plane.next_at_node(x))) for x in (d, d ^ 1)]
        rotation.flip(d)
        assert [rotation.tail[d], rotation.tail[d ^ 1]] == across
        assert set(check_faces(rotation).faces.sizes) == {3}
        for _ in range(3):
            rotation.flip(d)
        assert rings(rotation) == before


def test_clearing_leaves_everything_bare():
    plane = generate.maximal_planar_map(7, seed=1)
    rotation = rotation_of(7, plane.graph.ends.ravel(), plane.succ, True)
    rotation.clear()
    assert (rings(rotation), rotation.faces) == ([[]] * 7, 0)
