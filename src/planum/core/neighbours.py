"""Adjacency lists for the depth-first search of a graph that outgrows the cache: O(n + m).

Nodes get an *alias* (see clusters.py). The darts are first distributed into buckets of consecutive
aliases, and each bucket is then sorted inside the cache. Two cores can share both steps.

alias[u]      node -> its alias
degree[u]     node -> how many darts leave it
adjacent      as in search.py, but by alias
cursor        as in search.py, but by alias
owner[j]      the alias that the dart in the j-th pair of `adjacent` leaves, before the sorting
start[b]      bucket -> its first pair. Alias a is in bucket a >> shift.
"""

from functools import partial

import cython
import numpy as np

from planum.core.arrays import ints, offsets
from planum.core.clusters import number_by_clusters
from planum.core.threads import in_parallel

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, Ints, prefetch
else:
    from planum.core.kernel import ConstInts, Index, Ints, prefetch

LAST = cython.declare(cython.int, 1)
_BUCKET_BITS = 8


def list_by_clusters(
    tail: ConstInts, adjacent: Ints, cursor: Ints, owner: Ints, degree: Ints
) -> Ints:
    """Fill `adjacent` and `cursor`, and return `alias`. The other two are scratch."""
    n, darts = len(degree), len(tail)
    alias = ints(n)
    in_parallel(
        partial(number_by_clusters, tail, cursor, alias),
        partial(_count, tail, degree, adjacent, owner),
        size=n + darts,
    )
    shift = max(n.bit_length() - _BUCKET_BITS, 0)
    start = offsets(_bucket_sizes(alias, degree, shift))
    # One half fills the buckets from the front, and the other from the back, so the order stays.
    distribute = partial(_distribute, tail, alias, shift, adjacent, owner)
    in_parallel(
        partial(distribute, start.copy(), 0, darts // 2, 1),
        partial(distribute, start[1:] - 1, darts - 1, darts - darts // 2, -1),
        size=darts,
    )
    sort = partial(_sort, n, shift, start, adjacent, cursor, owner)
    middle = int(np.searchsorted(start, darts // 2))
    in_parallel(partial(sort, 0, middle), partial(sort, middle, len(start) - 1), size=darts)
    return alias


def _count(tail: ConstInts, degree: Ints, adjacent: Ints, owner: Ints) -> None:
    """Count degrees, and pre-fault the pages that are filled next: this core has time to spare."""
    d: Index
    with cython.nogil:
        for d in range(len(degree)):
            degree[d] = 0
        for d in range(len(tail)):
            degree[tail[d]] += 1
        for d in range(0, len(tail), 512):
            adjacent[2 * d] = owner[d] = 0


def _bucket_sizes(alias: ConstInts, degree: ConstInts, shift: cython.int) -> Ints:
    size: Ints = np.zeros((len(alias) >> shift) + 1, np.int32)
    u: Index
    for u in range(len(alias)):
        size[alias[u] >> shift] += degree[u]
    return size


def _distribute(
    tail: ConstInts,
    alias: Ints,
    shift: cython.int,
    adjacent: Ints,
    owner: Ints,
    free: Ints,
    d: cython.int,
    count: cython.int,
    step: cython.int,
) -> None:
    """Distribute `count` darts from d on into buckets. `free` has each bucket's next pair."""
    i: Index
    with cython.nogil:
        for i in range(count):
            if i + 48 < count:
                prefetch(alias, tail[d + 48 * step])
            a: Index = alias[tail[d]]
            j: Index = free[a >> shift]
            free[a >> shift] = j + step
            prefetch(adjacent, 2 * j + 16 * step)
            prefetch(owner, j + 16 * step)
            owner[j] = a
            adjacent[2 * j] = alias[tail[d ^ 1]]
            adjacent[2 * j + 1] = 2 * d
            d += step


def _sort(
    n: cython.int,
    shift: cython.int,
    start: ConstInts,
    adjacent: Ints,
    cursor: Ints,
    owner: ConstInts,
    first_bucket: cython.int,
    end_bucket: cython.int,
) -> None:
    """Counting-sort each bucket by alias, as the search does for a whole small graph."""
    copy: Ints = ints(2 * np.diff(start)[first_bucket:end_bucket].max(initial=0))
    b: Index
    a: Index
    j: Index
    with cython.nogil:
        for b in range(first_bucket, end_bucket):
            begin: Index = start[b]
            size: Index = start[b + 1] - begin
            for a in range(b << shift, min((b + 1) << shift, n)):
                cursor[a] = 0
            for j in range(size):
                cursor[owner[begin + j]] += 2
                copy[2 * j] = adjacent[2 * (begin + j)]
                copy[2 * j + 1] = adjacent[2 * (begin + j) + 1]
            end: Index = 2 * begin
            for a in range(b << shift, min((b + 1) << shift, n)):
                end += cursor[a]
                cursor[a] = end + LAST
            for j in range(size):
                a = owner[begin + j]
                last: Index = cursor[a] & LAST
                i: Index = cursor[a] - last - 2
                cursor[a] = i
                adjacent[i] = copy[2 * j]
                adjacent[i + 1] = copy[2 * j + 1] + last
