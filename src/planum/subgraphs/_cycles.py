"""Short cycles of a simple graph: the shortest through each edge, the girth, and all of them.

heads[start[v]:start[v + 1]]   the neighbours of v
seen[v]     node -> the last search that reached v, at depth[v]
length[e]   edge -> the length of its shortest cycle
rank[v]     node -> its position by decreasing degree; a search leaves out the nodes before its root
path[i]     the slots in `heads` of the path that is being grown into a cycle
"""

import cython
import numpy as np

from planum.core.arrays import ints
from planum.core.parts import components
from planum.core.sorting import group_by

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll
else:
    from planum.core.kernel import ConstInts, Ints, poll


def cycle_lengths(n: int, tail: ConstInts) -> np.ndarray:
    """Return each edge's shortest cycle length; where the search gave up, minus a lower bound."""
    start: Ints
    darts, start = group_by(tail, n)
    heads: Ints = np.asarray(tail)[darts ^ 1]
    seen: Ints = np.full(n, -1, np.int32)
    depth: Ints = ints(n)
    queue: Ints = ints(n)
    length: Ints = ints(len(tail) // 2)
    allowed: cython.int = max(40, min(400, 10**8 // (len(length) + 1)))
    e: cython.int
    i: cython.int
    with cython.nogil:
        for e in range(len(length)):
            poll(e)
            u: cython.int = tail[2 * e]
            v: cython.int = tail[2 * e + 1]
            if start[u + 1] - start[u] < start[v + 1] - start[v]:
                u, v = v, u  # the end of higher degree is easier to reach
            seen[v], depth[v], queue[0] = e, 0, v
            done: cython.int = 0
            queued: cython.int = 1
            budget: cython.int = allowed
            while done < queued and budget > 0 and seen[u] != e:
                a: cython.int = queue[done]
                done += 1
                length[e] = -max(3, depth[a] + 2)
                for i in range(start[a], min(start[a + 1], start[a] + budget)):
                    b: cython.int = heads[i]
                    if seen[b] != e and (a != v or b != u):
                        seen[b], depth[b], queue[queued] = e, depth[a] + 1, b
                        queued += 1
                budget -= start[a + 1] - start[a]
            if seen[u] == e:
                length[e] = depth[u] + 1
    return np.asarray(length)


def girth(n: int, tail: ConstInts) -> int:
    """Return the length of the shortest cycle; or a lower bound of it, if that would take too long.

    Hubs are searched first and then left out, so they cost little (Chiba and Nishizeki, 1985).
    """
    start: Ints
    darts, start = group_by(tail, n)
    heads: Ints = np.asarray(tail)[darts ^ 1]
    roots: Ints = np.argsort(-np.diff(start), kind="stable").astype(np.int32)
    rank: Ints = np.argsort(roots).astype(np.int32)
    seen: Ints = ints(n)
    depth: Ints = ints(n)
    queue: Ints = ints(n)
    double_cover = 2 * np.asarray(tail).reshape(-1, 2)
    double_cover = np.concatenate((double_cover ^ (0, 1), double_cover ^ (1, 0)))
    bipartite = components(2 * n, double_cover.astype(np.int32).ravel())[0] > 1
    least: cython.int = 4 if bipartite else 3
    budget: cython.longlong = 1_000_000 + 32 * len(tail)
    radius: cython.int = 0
    r: cython.int
    i: cython.int
    while least <= n:
        radius += 1
        best: cython.int = 2 * radius + 3  # all shorter cycles are found
        np.asarray(seen).fill(-1)
        for r in range(n):
            poll(r)
            seen[roots[r]], depth[roots[r]], queue[0] = r, 0, roots[r]
            done: cython.int = 0
            queued: cython.int = 1
            while done < queued and depth[queue[done]] <= radius:
                a: cython.int = queue[done]
                done += 1
                budget -= start[a + 1] - start[a]
                for i in range(start[a], start[a + 1]):
                    b: cython.int = heads[i]
                    if seen[b] != r and rank[b] > r:
                        seen[b], depth[b], queue[queued] = r, depth[a] + 1, b
                        queued += 1
                    elif seen[b] == r and depth[b] >= depth[a]:
                        best = min(best, depth[a] + depth[b] + 1)
            if best <= least or budget < 0:
                return least
        if best < 2 * radius + 3:
            return best
        least = best + bipartite
    return least


def short_cycles(
    n: int, tail: ConstInts, longest: cython.int, most: cython.int
) -> np.ndarray | None:
    """Return a row of edges, padded with -1, for each cycle of at most `longest` edges.

    None if there are more than `most`, or if they take too long to find.
    """
    start: Ints
    darts, start = group_by(tail, n)
    heads: Ints = np.asarray(tail)[darts ^ 1]
    edge: Ints = darts >> 1
    roots: Ints = np.argsort(-np.diff(start), kind="stable").astype(np.int32)
    rank: Ints = np.argsort(roots).astype(np.int32)
    seen: Ints = np.full(n, -1, np.int32)
    depth: Ints = ints(n)
    queue: Ints = ints(n)
    on_path: Ints = np.zeros(n, np.int32)
    path: Ints = ints(longest)
    rows: Ints = np.full(most * longest, -1, np.int32)
    budget: cython.longlong = 10_000_000
    count: cython.int = 0
    r: cython.int
    i: cython.int
    for r in range(n):
        root: cython.int = roots[r]
        seen[root], depth[root], queue[0] = r, 0, root
        done: cython.int = 0
        queued: cython.int = 1
        while done < queued and depth[queue[done]] < longest // 2:
            a: cython.int = queue[done]
            done += 1
            budget -= start[a + 1] - start[a]
            for i in range(start[a], start[a + 1]):
                if seen[heads[i]] != r and rank[heads[i]] > r:
                    seen[heads[i]], depth[heads[i]], queue[queued] = r, depth[a] + 1, heads[i]
                    queued += 1
        top: cython.int = 0
        path[0] = start[root] - 1
        while top >= 0:
            budget -= 1
            if budget < 0:
                return None
            a = heads[path[top - 1]] if top else root
            path[top] += 1
            if path[top] == start[a + 1]:
                on_path[a] = 0
                top -= 1
                continue
            b: cython.int = heads[path[top]]
            if b == root:
                if top > 1 and heads[path[0]] < a:  # in one of its two directions
                    if count == most:
                        return None
                    for i in range(top + 1):
                        rows[count * longest + i] = edge[path[i]]
                    count += 1
            elif seen[b] == r and not on_path[b] and top + depth[b] < longest:
                on_path[b] = 1
                top += 1
                path[top] = start[b] - 1
    return np.asarray(rows).reshape(most, longest)[:count]
