"""The rotation of a mesh, from its face cycles."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from planum.core.arrays import MAX_SIZE, index_array, offsets
from planum.core.cycles import node_cycles
from planum.core.kernel import Ints
from planum.core.parts import components
from planum.graph import Graph, InputError, Label, Labels, Parts, assemble, tail_of, with_attributes
from planum.maps._pairing import bundle, flatten, number_darts, number_nodes


def mesh_rotation(
    cycles: Any, nodes: Iterable[Label] | None, sizes: Any, positions: Any, orient: bool
) -> tuple[Graph, Ints, Ints]:
    """Return the graph, its `succ`, and the first dart of each of the faces given."""
    flat, sizes = _flat_faces(cycles, sizes)
    tails, labels = number_nodes(flat, nodes)
    start = offsets(sizes)
    after = np.arange(1, len(tails) + 1, dtype=np.int32)
    after[start[1:] - 1] = start[:-1]
    if orient:
        tails = _oriented(tails, after, start, labels)
    heads = tails[after]
    ends, dart = number_darts(tails, heads, _mates(tails, heads, start, labels))
    graph = assemble(with_attributes(Parts(ends, labels), None, positions))
    succ = np.full(2 * graph.m, -1, np.int32)
    succ[dart[after]] = dart ^ 1
    _close_boundaries(graph, succ)
    _, darts, begin = node_cycles(succ)
    if len(pinched := np.flatnonzero(np.bincount(tail_of(graph)[darts[begin[:-1]]]) > 1)):
        raise InputError(
            f"the surface is pinched at node {labels[pinched[0]]!r}: "
            "some of its faces close up around it without the others"
        )
    return graph, succ, dart[start[:-1]]


def _flat_faces(cycles: Any, sizes: Any) -> tuple[Any, Ints]:
    flat: Any
    if np.any(getattr(cycles, "mask", False) if isinstance(cycles, np.ndarray) else False):
        raise InputError("the faces have masked entries: give them flat, with `sizes`")
    if sizes is not None:
        sizes = index_array(sizes, 2 * MAX_SIZE, "sizes")
        flat = cycles if isinstance(cycles, np.ndarray) else flatten([cycles], "faces")[0]
        if sizes.ndim != 1 or getattr(flat, "ndim", 1) != 1:
            raise InputError("with `sizes`, both it and the list of nodes must be flat")
        if (total := int(sizes.sum(dtype=np.int64))) != len(flat):
            raise InputError(f"the sizes add up to {total:,}, but {len(flat):,} nodes are listed")
    elif isinstance(cycles, np.ndarray) and cycles.ndim == 2:
        flat, sizes = np.asarray(cycles).ravel(), np.full(len(cycles), cycles.shape[1], np.int32)
    else:
        flat, sizes = flatten(cycles, "faces")
    if not sizes.all():
        raise InputError(f"face {np.argmin(sizes)} has no nodes")
    return flat, sizes


def _oriented(tails: Ints, after: Ints, start: Ints, labels: Labels) -> Ints:
    """Return `tails` with the faces oriented consistently.

    Each face has two copies, one for each orientation. Copies that agree on a side are joined.
    """
    heads, sizes = tails[after], np.diff(start)
    face = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    order, begin, upward = bundle(len(labels), tails, heads)
    inner = (np.diff(begin) == 2) & (tails != heads)[order[begin[:-1]]]
    f, g = (2 * face[order[begin[:-1][inner] + side]] for side in (0, 1))
    clash = upward[inner] != 1
    joins = np.column_stack((f, g + clash, f + 1, g + ~clash)).astype(np.int32).ravel()
    as_given, turned = components(2 * len(sizes), joins)[1].reshape(-1, 2).T
    if (as_given == turned).any():
        raise InputError(
            f"the surface of face {np.argmax(as_given == turned)} is non-orientable, like a Möbius "
            "strip: its faces cannot be oriented"
        )
    place = np.arange(len(tails))
    backwards = start[face] + (start[face] - place) % sizes[face]
    result: Ints = tails[np.where((turned < as_given)[face], backwards, place)]
    return result


def _mates(tails: Ints, heads: Ints, start: Ints, labels: Labels) -> Ints:
    """Return the other side of each side of a face; -1 on a boundary."""

    def faces(sides: Any) -> list[int]:
        return sorted((np.searchsorted(start, sides, "right") - 1).tolist())

    if len(loops := np.flatnonzero(tails == heads)):
        raise InputError(
            f"face {faces(loops)[0]} goes from node {labels[tails[loops[0]]]!r} to itself: "
            "list a node once for each corner, and use Map.from_rotation for loops"
        )
    order, begin, upward = bundle(len(labels), tails, heads)
    count = np.diff(begin)
    for faulty in (count > 2, (count == 2) & (upward != 1)):
        if faulty.any():
            b = int(np.argmax(faulty))
            sides = order[begin[b] : begin[b + 1]]
            u, v, at = labels[tails[sides[0]]], labels[heads[sides[0]]], faces(sides)
            raise InputError(
                f"faces {at[0]}, {at[1]} and {at[2]} all meet at edge {(u, v)!r}: it has two sides"
                if len(at) > 2
                else f"faces {at[0]} and {at[1]} are not consistently oriented: "
                f"both run from {u!r} to {v!r}; Map.from_faces(..., orient=True) turns them"
            )
    inner = begin[:-1][count == 2]
    up, down = order[inner], order[inner + 1]
    mate = np.full(len(tails), -1, np.int32)
    mate[up], mate[down] = down, up
    return mate


def _close_boundaries(graph: Graph, succ: Ints) -> None:
    """Complete `succ` at boundary nodes, by linking each fan of faces to the next."""
    last = np.flatnonzero(succ < 0)
    first = last ^ 1
    opening = np.empty(graph.n, np.int32)
    opening[tail_of(graph)[first]] = first
    shared = np.bincount(tail_of(graph)[first], minlength=graph.n) > 1
    fans: dict[int, list[tuple[int, int]]] = {}
    for begin in first[shared[tail_of(graph)[first]]].tolist():
        end = begin
        while succ[end] >= 0:
            end = succ[end]
        fans.setdefault(tail_of(graph)[begin], []).append((begin, end))
    succ[last] = opening[tail_of(graph)[last]]
    for around in fans.values():
        for i, (begin, _) in enumerate(around):
            succ[around[i - 1][1]] = begin
