"""Every argument that takes an array: in odd layouts and types, and changed after the call."""

import numpy as np
import pytest

import planum
from planum import Drawing, EdgeSet, Graph, InputTypeError, Map, generate

K4, K5 = generate.complete(4), generate.complete(5)
PLANE = planum.embed(K4)
POINTS = [[0, 0], [8, 0], [4, 8], [4, 2]]
MATRIX = np.add.outer(range(6), range(6))

# name: (values, a call, the part of its result to compare)
INDICES = {
    "labels": (K4.ends + 5, Graph, None),
    "numbers": (K4.ends, lambda a: Graph(a, range(4)), None),
    "from_indices": (K4.ends, lambda a: Graph.from_indices(a, "abcd"), None),
    "check": (K5.ends, planum.check, lambda result: result.kuratowski.edges),
    "ids": ([4, 0, 2], lambda a: EdgeSet(K4, a), None),
    "succ": (PLANE.succ, lambda a: Map(K4, a), None),
    "arcs": ([[0, 1], [1, 0], [1, 2], [2, 1]], Map.from_arcs, None),
    "faces": (PLANE.faces.to_lists(), lambda a: Map.from_faces(a, range(4)), None),
    "sizes": ([3] * 4, lambda a: Map.from_faces(PLANE.faces.tails, sizes=a), None),
    "keep": ([0, 9], lambda a: planum.planar_subgraph(K5, keep=a), lambda found: found.kept),
    "kuratowski": (range(10), lambda a: planum.verify_kuratowski(K5, a), None),
}
NUMBERS = {
    "nodes": (range(5), lambda a: Graph(K4.edges, a), None),
    "weights": (range(6), lambda a: Graph(K4, weights=a), None),
    "positions": (POINTS, lambda a: Graph(K4, positions=a), None),
    "from_positions": (POINTS, lambda a: Map.from_positions(K4, a), None),
    "Drawing": (POINTS, lambda a: Drawing(K4, a), Drawing.to_svg),
    "box": ([1, 2, 3, 4], lambda a: planum.layout(K4, "spring", box=a), Drawing.to_svg),
    "from_adjacency": (MATRIX, Graph.from_adjacency, None),
    "pmfg": (MATRIX, planum.pmfg, None),
    "items": (range(4), planum.PQTree, lambda tree: tree.order()),
}
ARGUMENTS = INDICES | NUMBERS


def layouts(values, dtype):
    """Fresh writable arrays, all equal to `values`."""
    array = np.array(values, dtype)
    yield array.copy()
    yield np.array(array, order="F")
    yield np.repeat(array, 2, axis=-1)[..., ::2]
    yield array[::-1].copy()[::-1]
    yield np.frombuffer(bytearray(b"x" + array.tobytes()), dtype, offset=1).reshape(array.shape)


@pytest.mark.slow
@pytest.mark.parametrize("name", ARGUMENTS)
@pytest.mark.parametrize("dtype", ["i1", "i4", ">i4", "i8", "u1", "u4", "u8", "f2", "f4", "f8"])
def test_an_array_is_read_like_a_list_and_not_kept(name, dtype):
    values, call, part = ARGUMENTS[name]
    part = part or (lambda result: result)
    expected = part(call(np.array(values).tolist()))
    for array in layouts(values, dtype):
        read_only = array.view()
        read_only.flags.writeable = False
        if name in INDICES and dtype[0] == "f":
            with pytest.raises((InputTypeError, planum.CertificateError), match=r"integer|no edge"):
                call(array)
            continue
        results = call(array), call(read_only)
        assert np.array_equal(array, values)
        array[...] = 100
        assert [part(result) for result in results] == [expected] * 2


@pytest.mark.parametrize("name", sorted(INDICES.keys() - {"labels", "check", "arcs"}))
@pytest.mark.parametrize(("dtype", "shift"), [("i8", 2**32), ("i8", -(2**32)), ("u8", 2**63)])
def test_an_index_that_would_wrap_round_is_refused(name, dtype, shift):
    values, call, _ = INDICES[name]
    with pytest.raises(planum.PlanumError):
        call(np.array(values, dtype) + shift)


@pytest.mark.parametrize("name", sorted(ARGUMENTS.keys() - {"box"}))
def test_masked_entries_are_refused(name):
    values, call, _ = ARGUMENTS[name]
    array = np.ma.array(np.array(values))
    array[-1] = np.ma.masked
    with pytest.raises(planum.PlanumError):
        call(array)
