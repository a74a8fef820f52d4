"""Turning labels into node numbers, the one place where that happens."""

import reprlib
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from planum.core.arrays import index_array, require_size, require_unmasked
from planum.core.errors import InputError, InputTypeError, UnknownNodeError, unknown_node
from planum.core.kernel import Ints
from planum.graph._numbering import number_pairs


def plain_values(values: Any) -> Any:
    """Return an Arrow array as a list, since iterating over it gives Arrow's own scalars."""
    return values.to_pylist() if hasattr(values, "to_pylist") else values


Label = Any  # any hashable; Any spares users a cast for each label that they get back
Labels = Sequence[Label]

_PLAIN = frozenset((int, str))


def node_labels(nodes: Iterable[Label]) -> Labels:
    """Return the labels as an immutable sequence, checked to be usable and distinct."""
    if isinstance(nodes, range):
        require_size(max(0, -((nodes.start - nodes.stop) // nodes.step)), "nodes")
        return nodes
    if not isinstance(nodes, Iterable):
        raise InputTypeError(f"nodes must list the labels, as range(5) does; got {nodes!r}")
    require_unmasked(nodes, "nodes")
    nodes = plain_values(nodes)
    labels = _usable(nodes.tolist() if isinstance(nodes, np.ndarray) else nodes)
    require_size(len(labels), "nodes")
    if len(set(labels)) < len(labels):
        seen: set[Label] = set()
        for label in labels:
            if label in seen:
                raise InputError(f"the label {label!r} is given to more than one node")
            seen.add(label)
    return labels


def labels_of(labels: Labels, numbers: np.ndarray) -> list[Label]:
    listed: list[Label] = numbers.tolist()
    return listed if labels == range(len(labels)) else list(map(labels.__getitem__, listed))


def number_edges(
    edges: object, nodes: Iterable[Label] | None, thirds: list[Any] | None = None
) -> tuple[Ints, Labels]:
    """Return the (m, 2) node numbers of edges given by label, and the label of each number.

    With `thirds` an edge may be a triple, whose last item is put there: see `number_pairs`.
    """
    labels = None if nodes is None else node_labels(nodes)
    if isinstance(edges, np.ndarray):
        array = edge_array(edges)
        if array.dtype.kind in "iu" and labels is None:
            return number_integers(array)
        if array.dtype.kind in "iu" and isinstance(labels, range) and labels == range(len(labels)):
            return _own_numbers(array, labels), labels
        if array.size and array.dtype.kind not in "iuUSOT":
            raise InputTypeError(
                f"an array of edges must hold integers, not {array.dtype}: convert it with "
                ".astype(int), or use Graph.from_adjacency for a matrix"
            )
        edges = array.tolist() if array.dtype == object else chain.from_iterable(_blocks(array))
    if isinstance(edges, str | bytes) or not isinstance(edges, Iterable):
        hint = "; planum.read opens a file" if isinstance(edges, str) else ""
        raise InputTypeError(
            f"expected a graph or pairs of nodes, not {type(edges).__name__} "
            f"{reprlib.repr(edges)}{hint}"
        )
    return _number_pairs(edges, labels, thirds)


def edge_array(array: np.ndarray) -> np.ndarray:
    """Return `array` as a plain (m, 2) array, or raise InputError."""
    require_unmasked(array, "an array of edges")
    if array.shape == (0,):
        return np.empty((0, 2), np.int32)
    if array.ndim != 2 or array.shape[1] != 2:
        square = array.ndim == 2 and array.shape[0] == array.shape[1]
        hint = "; use Graph.from_adjacency for a matrix" if square else ""
        raise InputError(f"an array of edges must have shape (m, 2), not {array.shape}{hint}")
    require_size(len(array), "edges")
    return np.asarray(array)


def _own_numbers(array: np.ndarray, labels: range) -> Ints:
    try:
        return index_array(array, len(labels), "edges")
    except InputError as error:
        raise UnknownNodeError(f"{error}: no such node") from None


def number_integers(array: np.ndarray) -> tuple[Ints, Labels]:
    """Number integer labels in order of first appearance, without a Python loop."""
    flat = array.ravel()
    if flat.size and flat.min() >= 0 and flat.max() < 4 * flat.size:
        values, codes = np.arange(int(flat.max()) + 1), flat
    else:
        values, codes = np.unique(flat, return_inverse=True)
    places = np.arange(flat.size, dtype=np.int32)
    first = np.full(len(values), flat.size, np.int32)
    np.minimum.at(first, codes, places)
    appearing = codes[np.sort(first[first < flat.size])]
    require_size(len(appearing), "nodes")
    number = np.empty(len(values), np.int32)
    number[appearing] = places[: len(appearing)]
    return number[codes].reshape(-1, 2), tuple(values[appearing].tolist())


def _number_pairs(
    edges: Iterable[Any], labels: Labels | None, thirds: list[Any] | None
) -> tuple[Ints, Labels]:
    flat, found = number_pairs(edges, () if labels is None else labels, thirds)
    require_size(len(flat) // 2, "edges")
    if labels is None:
        labels = tuple(found) if _PLAIN.issuperset(map(type, found)) else node_labels(found)
    elif len(found) > len(labels):
        e = int(np.argmax(flat == len(labels))) // 2
        stray = found[len(labels)]
        raise unknown_node(f"edge {e} ends at {stray!r}, which is not in nodes", stray, labels)
    return flat.reshape(-1, 2), labels


def _blocks(array: np.ndarray) -> Iterator[Any]:
    """Yield the rows as pairs, a chunk at a time, so that few Python objects are alive at once."""
    for start in range(0, len(array), 4096):
        block = array[start : start + 4096]
        yield zip(block[:, 0].tolist(), block[:, 1].tolist(), strict=True)


def _usable(labels: Iterable[Label]) -> tuple[Label, ...]:
    found = tuple(labels)
    if _PLAIN.issuperset(map(type, found)):
        return found
    for label in found:
        try:
            hash(label)
        except TypeError:
            raise InputTypeError(f"the label {reprlib.repr(label)} is not hashable") from None
        if not _equals_itself(label):
            raise InputError(f"{label!r} cannot be a label: NaN is not equal to itself")
    return tuple(x.item() if isinstance(x, np.number | np.character) else x for x in found)


def _equals_itself(label: Label) -> bool:
    if isinstance(label, tuple | frozenset):
        return all(map(_equals_itself, label))
    try:
        return bool(label == label)
    except TypeError:  # pandas.NA
        return False
