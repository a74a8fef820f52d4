"""Uniform rooted maps from random trees: O(n). Dart 0 is the root.

Triangulations follow Poulalhon and Schaeffer, "Optimal coding and sampling of triangulations"
(2006), and quadrangulations the Cori-Vauquelin-Schaeffer bijection.

word[i]      the steps of a walk round a tree: 1 leads to a new child, 0 does not
tail, succ   the map (output)
above[v]     node -> the dart from its parent, or the parent itself
"""

import cython
import numpy as np

from planum.core.arrays import ints

if cython.compiled:
    from cython.cimports.planum.core.kernel import Bytes, Index, Ints, poll
    from cython.cimports.planum.core.random import Random
else:
    from planum.core.kernel import Bytes, Index, Ints, poll
    from planum.core.random import Random


def triangulation(n: cython.int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Return `tail` and `succ` for n >= 3, by Poulalhon and Schaeffer's closure.

    The tree has the nodes 2..n-1, each with two *buds*: edges that lack a head. Along its outer
    face, a bud that is followed by two sides closes a triangle with them, and becomes a side.

    rim[i]   the darts on the outer face so far, for bottom <= i < top; ~dart for a bud
    """
    random: Random = Random(rng)
    word: Bytes = _tree_word(n - 3, 3, 2, random)
    tail: Ints = ints(6 * n - 12)
    succ: Ints = ints(6 * n - 12)
    above: Ints = ints(n)
    buds: Bytes = np.zeros(n, np.uint8)
    rim: Ints = ints(2 * len(word))
    top: Index = 0
    bottom: Index = 0
    v: cython.int = 2
    nodes: cython.int = 3
    d: cython.int = 2
    i: Index
    with cython.nogil:
        for i in range(len(word)):
            poll(i)
            if word[i]:
                tail[d], tail[d + 1], above[nodes] = v, nodes, d
                top = _add_side(d, rim, 0, top, tail, succ)
                v = nodes
                nodes += 1
                d += 2
            elif buds[v] < 2:
                buds[v] += 1
                tail[d], rim[top] = v, ~d
                top += 1
                d += 2
            else:
                top = _add_side(above[v] ^ 1, rim, 0, top, tail, succ)
                v = tail[above[v]]
        while rim[bottom] >= 0:  # the face is a cycle: the first sides follow the last buds
            bottom += 1
            top = _add_side(rim[bottom - 1], rim, bottom, top, tail, succ)
        _join_poles(random.below(2), rim, bottom, top, tail, succ)
    return np.asarray(tail), np.asarray(succ)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add_side(d: cython.int, rim: Ints, bottom: Index, top: Index, tail: Ints, succ: Ints) -> Index:
    """Push side d, close the triangles that it completes, and return the new top.

    Each bud is closed once, so the loop takes amortised constant time.
    """
    while top - bottom >= 2 and rim[top - 1] >= 0 and rim[top - 2] < 0:
        bud: cython.int = ~rim[top - 2]
        tail[bud ^ 1] = tail[d ^ 1]
        _triangle(rim[top - 1], d, bud ^ 1, succ)
        d = bud
        top -= 2
    rim[top] = d
    return top + 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _join_poles(
    pole: cython.int, rim: Ints, bottom: Index, top: Index, tail: Ints, succ: Ints
) -> cython.void:
    """Join the remaining buds to nodes 0 and 1.

    Buds and sides now alternate, except for two pairs of buds, which split the rim between them.
    """
    tail[0], tail[1] = 0, 1
    rim[top] = rim[bottom]
    i: Index = bottom
    while i < top:
        bud: cython.int = ~rim[i]
        tail[bud ^ 1] = pole
        if rim[i + 1] >= 0:
            _triangle(rim[i + 1], ~rim[i + 2], bud ^ 1, succ)
            i += 2
        else:
            pole ^= 1
            _triangle(bud ^ 1, ~rim[i + 1], pole, succ)
            i += 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _triangle(a: cython.int, b: cython.int, c: cython.int, succ: Ints) -> cython.void:
    succ[b], succ[c], succ[a] = a ^ 1, b ^ 1, c ^ 1


def quadrangulation(n: cython.int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Return `tail` and `succ` for n >= 3, by the bijection of Cori, Vauquelin and Schaeffer.

    The tree has the nodes 0..n-2, and neighbours have labels that differ by at most 1. Edge i leads
    from corner i of its face to the next corner with a lower label, or else to node n - 1.

    node[i]      corner -> node
    waiting[k]   the darts, by ascending label, whose tails are such next corners; for k < top
    last[v]      node -> its latest dart; -1 if none
    """
    random: Random = Random(rng)
    word: Bytes = _tree_word(n - 2, 1, 1, random)
    corners: Index = 2 * (n - 2)
    node: Ints = ints(corners)
    label: Ints = np.zeros(n, np.int32)
    above: Ints = ints(n)
    waiting: Ints = ints(corners)
    last: Ints = np.full(n, -1, np.int32)
    tail: Ints = ints(2 * corners)
    succ: Ints = ints(2 * corners)
    v: cython.int = 0
    nodes: cython.int = 1
    lowest: Index = 0
    top: Index = 0
    i: Index
    with cython.nogil:
        for i in range(corners):
            poll(i)
            node[i] = v
            lowest = i if label[v] < label[node[lowest]] else lowest
            if word[i]:
                above[nodes], label[nodes] = v, label[v] + random.below(3) - 1
                v = nodes
                nodes += 1
            else:
                v = above[v]
        backwards: cython.int = random.below(2)
        for i in range(lowest + 1, lowest + 1 + corners):
            poll(i)
            corner: Index = i if i < corners else i - corners
            v = node[corner]
            while top and label[tail[waiting[top - 1] ^ 1]] > label[v]:
                top -= 1
                _attach(waiting[top], v, last, tail, succ)
            d: cython.int = 2 * corner if corner else backwards
            _attach(d, v, last, tail, succ)
            waiting[top] = d ^ 1
            top += 1
        for i in range(top - 1, -1, -1):
            _attach(waiting[i], n - 1, last, tail, succ)
    return np.asarray(tail), np.asarray(succ)


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _attach(d: cython.int, v: cython.int, last: Ints, tail: Ints, succ: Ints) -> cython.void:
    tail[d] = v
    if last[v] < 0:
        succ[d] = d
    else:
        succ[d], succ[last[v]] = succ[last[v]], d
    last[v] = d


def _tree_word(ones: Index, rise: Index, depth: Index, random: Random) -> np.ndarray:
    """Return a random word that first reaches -depth at its end; 1 adds `rise`, 0 adds -1.

    By the cycle lemma, every word with these letters has `depth` such rotations. They differ only
    in the corner of the root where the walk starts, so any one suffices.
    """
    length: Index = ones + rise * ones + depth
    word: Bytes = np.empty(length, np.uint8)
    height: Index = 0
    least: Index = 0
    cut: Index = 0
    i: Index
    with cython.nogil:
        for i in range(length):
            poll(i)
            is_one: Index = random.below(length - i) < ones
            word[i] = is_one
            ones -= is_one
            height += is_one * (rise + 1) - 1
            if height < least:
                least, cut = height, i + 1
    return np.roll(word, -cut)
