"""The definition of an SPQR-tree, by brute force. The tree is unique, so this is complete."""

from collections import Counter
from itertools import combinations

import numpy as np


def is_connected(nodes, pairs):
    nodes = set(nodes)
    reached = {next(iter(nodes))} if nodes else set()
    while (
        more := {b for u, v in pairs for a, b in ((u, v), (v, u)) if a in reached} & nodes - reached
    ):
        reached |= more
    return reached == nodes


def check_skeleton(letter, pairs):
    degrees = Counter(v for pair in pairs for v in pair)
    assert is_connected(degrees, pairs)
    if letter == "P":
        assert len(degrees) == 2
    elif letter == "S":
        assert len(pairs) >= 3
        assert set(degrees.values()) == {2}
    else:
        assert len(degrees) >= 4
        assert len(set(map(frozenset, pairs))) == len(pairs)
        assert all(is_connected(set(degrees) - set(cut), pairs) for cut in combinations(degrees, 2))


def check_decomposition(ends, found, block_of_edge):
    links, owner = found.tail.reshape(-1, 2), found.owners()
    real = found.edge >= 0
    assert sorted(found.edge[real]) == [e for e, (u, v) in enumerate(ends) if u != v]
    assert np.array_equal(links[real], ends[found.edge[real]])
    assert np.array_equal(found.twin < 0, real)
    block = np.searchsorted(found.roots, owner, "right") - 1
    assert np.array_equal(block[real], block_of_edge[found.edge[real]])
    assert (~real).sum() == 2 * (len(found.kind) - len(found.roots) + 1)
    seen = set()
    for s, kind in enumerate(found.kind):
        first, end = found.start[s : s + 2]
        pairs = links[first:end].tolist()
        check_skeleton("SPR"[kind], pairs)
        if s in found.roots:
            seen = set()
            assert end - first >= 3 or s + 1 in found.roots
        else:
            twin = found.twin[first]
            assert end - first >= 3
            assert twin >= 0
            assert found.twin[twin] == first
            assert owner[twin] < s
            assert block[twin] == block[first]
            assert links[twin].tolist() == pairs[0]
            assert kind == 2 or kind != found.kind[owner[twin]]
            assert seen & set(links[first:end].flat) == set(pairs[0])
        seen |= set(links[first:end].flat)


def random_multigraph(rng, n):
    """Ears, parallel edges and K4s put on edges, so that all kinds of skeletons meet."""
    edges, size = [(0, 1)], 2
    odds = rng.dirichlet([2, 1, 1, 1, 0.5, 0.1])
    while size < n:
        i = rng.integers(len(edges))
        u, v = edges[i]
        step = rng.choice(6, p=0.9 * odds + [0.1, 0, 0, 0, 0, 0])
        a, b = rng.integers(size, size=2)
        if step == 0:
            edges[i : i + 1] = [(u, size), (size, v)]
        elif step == 1:
            edges += [(u, size), (size, v)]
        elif step == 2:
            edges += [(a, size), (size, b)]
        elif step == 3:
            edges[i : i + 1] = [(w, x) for w in (u, v) for x in (size, size + 1)] + [
                (size, size + 1)
            ]
        else:
            edges.append((a, b) if step == 4 else (u, v))
        size += (1, 1, 1, 2, 0, 0)[step]
    edges += [edges[0]] * int(rng.integers(2)) + [(0, 1)] * int(rng.integers(2))
    ends = rng.permutation(size)[np.array(edges)]
    return size, rng.permuted(rng.permutation(ends), axis=1).astype(np.int32)
