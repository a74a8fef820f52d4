"""Numbering the nodes so that neighbours tend to lie close in memory: O(n + m).

A depth-first search must wait for each cache miss before it knows where the next is. This pass
takes the edges as they come, so its misses overlap, and joins their ends into small connected
clusters. A search over the new numbers then misses once for several nodes.

leader[u]   node -> towards the root of its cluster; at a root, minus the size, then ~(next number)
number[u]   node -> the output
"""

import cython

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, Ints, pick, poll, prefetch
else:
    from planum.core.kernel import ConstInts, Index, Ints, pick, poll, prefetch


def number_by_clusters(tail: ConstInts, leader: Ints, number: Ints) -> None:
    """Fill `number`. Clusters have at most 64 nodes, so a root is at most six steps away."""
    n: Index = len(number)
    darts: Index = len(tail)
    u: Index
    v: Index
    d: Index
    with cython.nogil:
        for u in range(n):
            leader[u] = -1
        for d in range(0, min(darts, 3 * n), 2):  # by then most clusters are full
            poll(d + 1)
            if d + 66 < darts:
                prefetch(leader, tail[d + 64])
                prefetch(leader, tail[d + 65])
                prefetch(leader, max(leader[tail[d + 32]], 0))
                prefetch(leader, max(leader[tail[d + 33]], 0))
            u, v = tail[d], tail[d + 1]
            u, v = pick(leader[u] < 0, u, leader[u]), pick(leader[v] < 0, v, leader[v])
            u, v = pick(leader[u] < 0, u, leader[u]), pick(leader[v] < 0, v, leader[v])
            while leader[u] >= 0:
                u = leader[u]
            while leader[v] >= 0:
                v = leader[v]
            larger: Index = pick(leader[u] < leader[v], u, v)
            smaller: Index = u + v - larger
            both: Index = leader[u] + leader[v]
            joins: cython.bint = (u != v) & (both >= -64)
            leader[larger] = pick(joins, both, leader[larger])
            leader[smaller] = pick(joins, larger, leader[smaller])
        taken: Index = 0
        for u in range(n):
            size: Index = max(-leader[u], 0)
            leader[u] = pick(size > 0, ~taken, leader[u])
            taken += size
        for u in range(n):
            if u + 32 < n:
                prefetch(leader, max(leader[u + 32], 0))
                prefetch(leader, max(leader[max(leader[u + 16], 0)], 0))
            v = pick(leader[u] < 0, u, leader[u])
            v = pick(leader[v] < 0, v, leader[v])
            v = pick(leader[v] < 0, v, leader[v])
            while leader[v] >= 0:
                v = leader[v]
            number[u] = ~leader[v]
            leader[v] -= 1
