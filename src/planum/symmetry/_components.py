"""The canonical walk and the automorphisms of each component of a map.

The darts are first renumbered breadth-first, so that a component is a range and stays in the cache.

old[x], new[d]     the input's dart for each renumbered one, and back; -1 until d is reached
turn[x]            `succ`, renumbered
"""

from typing import NamedTuple

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Index, Ints, poll, prefetch
    from cython.cimports.planum.symmetry._search import FlagSearch
else:
    from planum.core.kernel import ConstInts, Index, Ints, poll, prefetch
    from planum.symmetry._search import FlagSearch


class Walked(NamedTuple):
    """The canonical walks, with components ordered by lowest dart. Isolated nodes are left out."""

    darts: np.ndarray  # position -> dart, component by component
    start: np.ndarray  # component -> position
    clockwise: np.ndarray  # component -> whether its canonical flag is clockwise
    order: np.ndarray  # component -> the order of its group
    # Each maps the darts of its first array to those of its second; the flag marks a reflection.
    generators: list[tuple[np.ndarray, np.ndarray, bool]]


def walk_components(
    succ: ConstInts, color: ConstInts, node_color: ConstInts, mirror: cython.bint, generate: bool
) -> Walked:
    """Return the canonical walk, the group order and, if `generate`, the generators.

    `color` and `node_color` hold the colour of each dart and of its tail, or are both empty.
    """
    old: Ints = ints(len(succ))
    turn: Ints = ints(len(succ))
    start: Ints = _renumber(succ, old, turn)
    count: Index = len(start) - 1
    search: FlagSearch = FlagSearch(int(np.diff(start).max(initial=0)))
    darts: Ints = ints(len(succ))
    clockwise: Ints = ints(count)
    order: Ints = ints(count)
    rotation: ConstInts = turn
    wanted: cython.bint = generate
    generators = []
    c: Index
    x: Index
    k: Index
    with cython.nogil:
        for c in range(count):
            poll(c)
            first: Index = start[c]
            search.walks.load(rotation, first, start[c + 1])
            if len(color):
                for x in range(first, start[c + 1]):
                    search.walks.paint(x - first, color[old[x]], node_color[old[x]])
            search.run(mirror)
            clockwise[c], order[c] = search.best & 1, search.order
            _list(search, search.best, old, first, darts, first)
            for k in range(search.generators if wanted else 0):
                with cython.gil:
                    generators.append(_generator(search, k, old, first))
    return Walked(
        np.asarray(darts), np.asarray(start), np.asarray(clockwise), np.asarray(order), generators
    )


@cython.cfunc
def _generator(
    search: FlagSearch, k: Index, old: Ints, first: Index
) -> tuple[np.ndarray, np.ndarray, bool]:
    sources: Ints = ints(search.walks.darts)
    targets: Ints = ints(search.walks.darts)
    with cython.nogil:
        _list(search, search.source[k], old, first, sources, 0)
        _list(search, search.target[k], old, first, targets, 0)
    return np.asarray(sources), np.asarray(targets), bool((search.source[k] ^ search.target[k]) & 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _list(
    search: FlagSearch, flag: cython.int, old: Ints, first: Index, darts: Ints, at: Index
) -> cython.int:
    """Write the walk from a flag, in the input's darts, from darts[at] on."""
    search.walks.walk(flag)
    i: Index
    for i in range(search.walks.darts):
        darts[at + i] = old[first + search.walks.dart(i)]
    return 0


def _renumber(succ: ConstInts, old: Ints, turn: Ints) -> np.ndarray:
    """Fill `old` and `turn`, and return where each component starts."""
    new: Ints = np.full(len(succ), -1, np.int32)
    start: Ints = ints(len(succ) // 2 + 1)
    count: Index = 0
    reached: cython.int = 0
    scan: Index = 0
    x: Index
    with cython.nogil:
        for x in range(len(succ)):
            poll(x)
            if x == reached:
                while new[scan] >= 0:
                    scan += 2
                start[count] = reached
                count += 1
                reached = _number_edge(scan, reached, old, new)
            if x + 16 < reached:
                prefetch(new, succ[old[x + 16]])
            d: Index = succ[old[x]]
            if new[d] < 0:
                reached = _number_edge(d, reached, old, new)
            turn[x] = new[d]
        start[count] = reached
    return np.asarray(start)[: count + 1]


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _number_edge(d: Index, x: cython.int, old: Ints, new: Ints) -> cython.int:
    old[x], old[x + 1] = d, d ^ 1
    new[d], new[d ^ 1] = x, x + 1
    return x + 2
