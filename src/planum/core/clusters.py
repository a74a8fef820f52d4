"""Numbering the nodes so that neighbours tend to lie close in memory: O(n + m).

A depth-first search must wait for each cache miss before it knows where the next is. This pass
takes the edges as they come, so its misses overlap, and joins their ends into small connected
clusters. A search over the new numbers then misses once for several nodes.

leader[u]   node -> towards the root of its cluster; at a root, minus the size, then ~(next number)
number[u]   node -> the output
"""

import cython

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll, prefetch
else:
    from planum.core.kernel import ConstInts, Ints, poll, prefetch


def number_by_clusters(
    n: cython.int, m: cython.int, tail: ConstInts, leader: Ints, number: Ints
) -> cython.int:
    """Clusters have at most 64 nodes, so a root is never more than six steps away."""
    u: cython.int
    v: cython.int
    d: cython.int
    for u in range(n):
        leader[u] = -1
    for d in range(0, min(2 * m, 3 * n), 2):  # by then most clusters are full
        poll(d + 1)
        if d + 66 < 2 * m:
            prefetch(leader, tail[d + 64])
            prefetch(leader, tail[d + 65])
            prefetch(leader, max(leader[tail[d + 32]], 0))
            prefetch(leader, max(leader[tail[d + 33]], 0))
        u, v = tail[d], tail[d + 1]
        while leader[u] >= 0:
            u = leader[u]
        while leader[v] >= 0:
            v = leader[v]
        if u != v and leader[u] + leader[v] >= -64:
            if leader[u] > leader[v]:
                u, v = v, u
            leader[u] += leader[v]
            leader[v] = u
    taken: cython.int = 0
    for u in range(n):
        if leader[u] < 0:
            size: cython.int = -leader[u]
            leader[u] = ~taken
            taken += size
    for u in range(n):
        if u + 16 < n:
            prefetch(leader, max(leader[u + 16], 0))
        v = u
        while leader[v] >= 0:
            v = leader[v]
        number[u] = ~leader[v]
        leader[v] -= 1
    return 0
