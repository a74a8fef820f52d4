"""The cycles of a rotation, around nodes or around faces: O(m).

Following one cycle waits for a cache miss at every step. So several cursors walk at once, each from
a dart that none has reached until it meets the start of a *stretch*; then the stretches are joined.

cycle[d]          dart -> cycle    (output)
darts[i]          the darts cycle by cycle (output)
start[c]          cycle -> i       where c begins in `darts` (output)
link[2d]          dart -> dart     the next on its cycle, or ~stretch if a cursor has passed it
link[2d + 1]      dart -> place    in that stretch
located[2d]       dart -> cycle
located[2d + 1]   dart -> i        its place in `darts`
stretch[2s]       stretch -> the stretch that follows
stretch[2s + 1]   stretch -> its length
joined[2s]        stretch -> ~cycle
joined[2s + 1]    stretch -> i     where it begins in `darts`
cursor[3j..]      the dart that cursor j takes next, its stretch (-1 if idle), and its steps so far

Fresh memory is slow, so `located` overwrites `link`, and `joined` overwrites `stretch`.
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import ConstInts, Ints, poll, prefetch
else:
    from planum.core.kernel import ConstInts, Ints, poll, prefetch

CURSORS = cython.declare(cython.int, 32)


def node_cycles(succ: ConstInts) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return `cycle`, `darts` and `start` of a permutation. Cycles begin at their lowest dart."""
    return _listed(*locate_darts(succ))


def locate_darts(succ: ConstInts) -> tuple[np.ndarray, np.ndarray]:
    """Return the arrays `located` and `start` for the cycles of `succ`."""
    link: Ints = ints(2 * len(succ))
    d: cython.int
    with cython.nogil:
        for d in range(len(succ)):
            link[2 * d] = succ[d]
    return _located(link, ints(0))


def face_cycles(succ: ConstInts, leaders: ConstInts) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return `cycle`, `darts` and `start` of the faces.

    The first faces begin with `leaders`, which are darts of distinct faces.
    """
    link: Ints = ints(2 * len(succ))
    d: cython.int
    with cython.nogil:
        for d in range(len(succ)):
            if d + 32 < len(succ):
                prefetch(link, 2 * succ[d + 32])
            link[2 * (succ[d] ^ 1)] = d
    return _listed(*_located(link, leaders))


def _located(link: Ints, leaders: ConstInts) -> tuple[np.ndarray, np.ndarray]:
    size: cython.int = len(link) // 2
    stretch: Ints = ints(2 * size)
    cursor: Ints = np.full(3 * CURSORS, -1, np.int32)
    start: Ints = ints(size + 1)
    joined: Ints = stretch
    located: Ints = link
    d: cython.int
    with cython.nogil:
        count: cython.int = _join(stretch, _walk(link, leaders, stretch, cursor), joined, start)
        for d in range(size):
            if d + 32 < size:
                prefetch(joined, 2 * ~link[2 * d + 64])
            s: cython.int = ~link[2 * d]
            located[2 * d] = ~joined[2 * s]
            located[2 * d + 1] = joined[2 * s + 1] + link[2 * d + 1]
    return np.asarray(located), np.asarray(start)[: count + 1]


def _listed(located: Ints, start: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    size: cython.int = len(located) // 2
    cycle: Ints = ints(size)
    darts: Ints = ints(size)
    d: cython.int
    with cython.nogil:
        for d in range(size):
            if d + 32 < size:
                prefetch(darts, located[2 * d + 65])
            cycle[d] = located[2 * d]
            darts[located[2 * d + 1]] = d
    return np.asarray(cycle), np.asarray(darts), start


@cython.cfunc
@cython.nogil
@cython.exceptval(-1, check=False)
def _walk(link: Ints, leaders: ConstInts, stretch: Ints, cursor: Ints) -> cython.int:
    """Cover the darts with stretches, and return their number. Each cycle's first is its start."""
    size: cython.int = len(link) // 2
    led: cython.int = len(leaders)
    count: cython.int = 0
    scan: cython.int = 0
    rounds: cython.int = 0
    busy: cython.bint = True
    j: cython.int
    while busy:
        busy = False
        rounds += 1
        poll(rounds)
        for j in range(CURSORS):
            s: cython.int = cursor[3 * j + 1]
            d: cython.int = cursor[3 * j]
            steps: cython.int = cursor[3 * j + 2]
            if s < 0 or link[2 * d] < 0:
                if s >= 0:
                    stretch[2 * s] = ~link[2 * d]
                    stretch[2 * s + 1] = steps
                if count < led:
                    d = leaders[count]
                else:
                    while scan < size and link[2 * scan] < 0:
                        scan += 1
                    if scan == size:
                        cursor[3 * j + 1] = -1
                        continue
                    d = scan
                s = count
                cursor[3 * j + 1] = s
                count += 1
                steps = 0
            busy = True
            prefetch(link, 2 * link[2 * d])
            cursor[3 * j] = link[2 * d]
            cursor[3 * j + 2] = steps + 1
            link[2 * d] = ~s
            link[2 * d + 1] = steps
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _join(stretch: Ints, stretches: cython.int, joined: Ints, start: Ints) -> cython.int:
    """Give each stretch its cycle and its position, and return the number of cycles."""
    count: cython.int = 0
    placed: cython.int = 0
    first: cython.int
    for first in range(stretches):
        if stretch[2 * first] >= 0:  # not joined yet
            start[count] = placed
            s: cython.int = first
            while stretch[2 * s] >= 0:
                after: cython.int = stretch[2 * s]
                length: cython.int = stretch[2 * s + 1]
                joined[2 * s] = ~count
                joined[2 * s + 1] = placed
                placed += length
                s = after
            count += 1
    start[count] = placed
    return count


def close_cycles(darts: ConstInts, start: ConstInts) -> np.ndarray:
    """Return the permutation whose cycles are the runs of `darts`; a run may be empty."""
    succ: Ints = ints(len(darts))
    c: cython.int
    i: cython.int
    with cython.nogil:
        for c in range(len(start) - 1):
            for i in range(start[c], start[c + 1]):
                succ[darts[i]] = darts[i + 1 if i + 1 < start[c + 1] else start[c]]
    return np.asarray(succ)


def lowest_darts(tail: ConstInts, n: cython.int) -> np.ndarray:
    """Return the lowest dart that leaves each node; -1 if none does."""
    lowest: Ints = np.full(n, -1, np.int32)
    d: cython.int
    with cython.nogil:
        for d in range(len(tail) - 1, -1, -1):
            lowest[tail[d]] = d
    return np.asarray(lowest)
