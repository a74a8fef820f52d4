"""Pairing directed arcs into edges: the step that neighbour lists and face cycles share."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from planum.core.arrays import ints, require_size
from planum.core.errors import unknown_node
from planum.core.kernel import Ints
from planum.core.parts import bundles
from planum.core.sorting import group_by
from planum.graph import (
    InputTypeError,
    Label,
    Labels,
    node_labels,
    number_integers,
)


class ArcBundles(NamedTuple):
    """The arcs, grouped by their two ends. In a bundle those from the lower end come first."""

    order: Ints
    start: Ints  # bundle -> index in `order`
    upward: Ints  # bundle -> how many leave the lower end; all, for loops


def bundle(n: int, tails: Ints, heads: Ints) -> ArcBundles:
    of_arc, first = bundles(n, np.column_stack((tails, heads)).ravel())
    downward = tails > heads
    order, halves = group_by(2 * of_arc + downward, 2 * len(first))
    return ArcBundles(order, halves[::2], halves[1::2] - halves[:-1:2])


def number_darts(tails: Ints, heads: Ints, mate: Ints) -> tuple[Ints, Ints]:
    """Return the ends of the edges, as their first arcs give them, and the dart of each arc.

    `mate` holds the reversal of each arc, or -1.
    """
    leading = np.flatnonzero((mate < 0) | (mate > np.arange(len(mate), dtype=np.int32)))
    require_size(len(leading), "edges")
    dart = ints(len(mate) + 1)  # the last entry takes the writes for -1
    dart[leading] = np.arange(0, 2 * len(leading), 2, dtype=np.int32)
    dart[mate[leading]] = np.arange(1, 2 * len(leading), 2, dtype=np.int32)
    return np.column_stack((tails[leading], heads[leading])), dart[:-1]


def flatten(lists: Any, what: str) -> tuple[list[Label], Ints]:
    """Return the concatenation of `lists`, and the length of each."""
    if isinstance(lists, str | bytes) or not isinstance(lists, Iterable):
        raise InputTypeError(f"expected {what}, each a list of nodes, not {type(lists).__name__}")
    flat: list[Label] = []
    sizes = []
    for row in lists:
        if isinstance(row, str | bytes | set | frozenset) or not isinstance(row, Iterable):
            raise InputTypeError(f"{what} must be ordered lists of nodes, and {row!r} is not one")
        before = len(flat)
        flat.extend(row.tolist() if isinstance(row, np.ndarray) else row)
        sizes.append(len(flat) - before)
    return flat, np.array(sizes, np.int32)


def number_nodes(flat: Any, nodes: Iterable[Label] | None) -> tuple[Ints, Labels]:
    """Return the node number of each label in `flat`, and the label of each number."""
    labels = None if nodes is None else node_labels(nodes)
    require_size(len(flat) // 2, "edges")
    if isinstance(flat, np.ndarray):
        if flat.size and flat.dtype.kind not in "iuUSOT":
            raise InputTypeError(f"an array of nodes must hold integers, not {flat.dtype}")
        if flat.size and flat.dtype.kind in "iu":
            if labels is None:
                numbers, labels = number_integers(np.repeat(flat, 2))
                return numbers[:, 0].copy(), labels
            plain = isinstance(labels, range) and labels.step == 1 and abs(labels.start) < 2**31
            if plain and int(flat.min()) in labels and int(flat.max()) in labels:
                return (flat.astype(np.int64) - labels[0]).astype(np.int32), labels
        flat = flat.tolist()
    try:
        labels = node_labels(dict.fromkeys(flat)) if labels is None else labels
        index = {label: v for v, label in enumerate(labels)}
        return np.array([index[label] for label in flat], np.int32), labels
    except KeyError as error:
        stray = error.args[0]
        raise unknown_node(f"{stray!r} is listed, but is not a node", stray, index) from None
    except TypeError as error:
        raise InputTypeError(f"a label is not hashable: {error}") from None
