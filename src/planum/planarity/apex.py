"""Reducing outerplanarity to planarity, by adding an *apex*: a new node n joined to all.

extended[d]   dart -> node   the graph's darts, then those of edge m + v, from the apex to node v
edges[i]      the edge ids of a subdivision, for i < count
degree[v]     node -> its darts in the subdivision; 0 once its path is removed
dart_xor[v]   node -> the exclusive or of those darts; with one of two, it gives the other
"""

import cython

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints
else:
    from planum.core.kernel import ConstInts, Ints


def add_apex(n: cython.int, m: cython.int, tail: ConstInts, extended: Ints) -> cython.void:
    i: cython.int
    for i in range(2 * m):
        extended[i] = tail[i]
    for i in range(n):
        extended[2 * (m + i)] = n
        extended[2 * (m + i) + 1] = i


def without_apex(
    n: cython.int, tail: ConstInts, edges: Ints, count: cython.int, degree: Ints, dart_xor: Ints
) -> cython.int:
    """Reduce a subdivided K5 or K3,3 to a K4 or K2,3 without node n, and return its size.

    One branch node is removed, with its paths: the apex, or the end of its path, or else any.
    """
    i: cython.int
    d: cython.int
    for i in range(n + 1):
        degree[i] = dart_xor[i] = 0
    start: cython.int = 2 * edges[0]
    for i in range(2 * count):
        d = 2 * edges[i >> 1] + (i & 1)
        degree[tail[d]] += 1
        dart_xor[tail[d]] ^= d
        start = d if tail[d] == n else start
    while degree[tail[start]] == 2:
        start ^= dart_xor[tail[start]] ^ 1
    for i in range(2 * count):
        d = 2 * edges[i >> 1] + (i & 1)
        if tail[d] == tail[start]:
            while degree[tail[d ^ 1]] == 2:
                degree[tail[d ^ 1]] = 0
                d = dart_xor[tail[d ^ 1]] ^ d ^ 1
    degree[tail[start]] = 0
    left: cython.int = 0
    for i in range(count):
        if degree[tail[2 * edges[i]]] and degree[tail[2 * edges[i] + 1]]:
            edges[left] = edges[i]
            left += 1
    return left
