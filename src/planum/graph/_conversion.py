"""Converting the arguments of Graph() to its `Parts`."""

import reprlib
from collections.abc import Callable, Iterable
from itertools import count
from numbers import Number
from typing import Any

import numpy as np

from planum.core.errors import InputError, InputTypeError, unknown_node
from planum.core.spelling import did_you_mean
from planum.graph._attributes import position_array, weight_array
from planum.graph._columns import checked_columns, names_edges, sealed
from planum.graph._foreign import foreign_parts, listed_by
from planum.graph._frames import aligned, is_a, is_labelled, keyed_by_node
from planum.graph._labels import Label, number_edges
from planum.graph._listings import listed_parts
from planum.graph._pairs import LabelPairs
from planum.graph._parts import Notice, Parts, derived_parts


def converted(edges: Any, nodes: Iterable[Label] | None, directed: bool, columns: Any) -> Parts:
    """Return the parts of any input that is not a planum object."""
    if columns is not None:
        from planum.graph._edge_frames import frame_parts

        return frame_parts(edges, nodes, columns)._replace(notice=Notice())
    parts = foreign_parts(edges)
    if parts is None and (listing := listed_by(edges)) is not None:
        parts = listed_parts(listing[0], listing[1], False)._replace(directed=listing[2])
    parts = listed_parts(edges, nodes, directed) if parts is None else on_nodes(parts, nodes)
    return parts._replace(notice=Notice())


def on_nodes(parts: Parts, nodes: Iterable[Label] | None) -> Parts:
    """Return the same edges on `nodes`, if given. Positions are kept if every node has one."""
    if nodes is None:
        return parts
    ends, nodes = number_edges(LabelPairs(parts.nodes, parts.ends), nodes)
    number = {label: v for v, label in enumerate(parts.nodes)}
    origin = np.array([number.get(label, -1) for label in nodes], np.int32)
    return derived_parts(parts, np.arange(len(ends)), origin, ends=ends, labels=nodes)


def in_row_order(edges: Any, m: int, weights: Any, edge_data: Any) -> tuple[Any, Any]:
    """Return the weights and edge data, with each Series aligned to a pandas frame of edges."""
    if is_a(edges, "pandas", "DataFrame") and len(edges) == m:
        weights = aligned(weights, edges, "weights")
        if hasattr(edge_data, "items"):
            edge_data = {k: aligned(x, edges, f"the column {k!r}") for k, x in edge_data.items()}
    return weights, edge_data


def with_attributes(
    parts: Parts,
    weights: Any = None,
    positions: Any = None,
    node_data: Any = None,
    edge_data: Any = None,
    directed: Any = None,
) -> Parts:
    """Return the parts with the user's attributes, validated. A column replaces its namesake."""
    if node_data is not None:
        node_data = keyed_by_node(node_data, parts.nodes)
        given = checked_columns(node_data, len(parts.nodes), "node", _node_finder(parts))
        parts = parts._replace(node_data=sealed({**parts.node_data, **given}))
    if edge_data is not None:
        given = checked_columns(edge_data, len(parts.ends), "edge", _edge_finder(parts))
        parts = parts._replace(edge_data=sealed({**parts.edge_data, **given}))
    if directed is not None and directed is not parts.directed:
        if not isinstance(directed, bool | np.bool_):
            raise InputTypeError(f"directed must be True or False, not {directed!r}")
        parts = parts._replace(directed=bool(directed))
    if isinstance(weights, str):
        weights = _named_weights(parts, weights)
    if is_labelled(weights) and weights.ndim == 1 and names_edges(weights, _edge_finder(parts)):
        column = checked_columns({"weights": weights}, len(parts.ends), "edge", _edge_finder(parts))
        weights = column["weights"]
    if weights is not None:
        parts = parts._replace(weights=weight_array(weights, len(parts.ends)))
    if positions is not None:
        points = position_array(positions, parts.nodes)
        if parts.bends or parts.ground:  # they belong to the old positions
            parts = derived_parts(parts, np.arange(len(parts.ends)), positions=points)
        parts = parts._replace(positions=points)
    return parts


def _node_finder(parts: Parts) -> Callable[[Label], list[int]]:
    by_label: dict[Label, int] = {}

    def find(label: Label) -> list[int]:
        if not by_label:
            by_label.update(zip(parts.nodes, count()))
        try:
            return [by_label[label]]
        except (KeyError, TypeError, ValueError):
            raise unknown_node(f"the graph has no node {label!r}", label, by_label) from None

    return find


def _edge_finder(parts: Parts) -> Callable[[Any], list[int]]:
    """Return a function from an edge id, or a pair of labels, to the ids of those edges."""
    by_pair: dict[Any, list[int]] = {}

    def find(key: Any) -> list[int]:
        if isinstance(key, int | np.integer) and 0 <= key < len(parts.ends):
            return [int(key)]
        for e, (u, v) in enumerate(() if by_pair else LabelPairs(parts.nodes, parts.ends)):
            by_pair.setdefault((u, v), []).append(e)
        if found := by_pair.get(key) or (isinstance(key, tuple) and by_pair.get(key[::-1])):
            return found
        raise InputError(f"edge_data names {key!r}, which is not an edge of the graph")

    return find


def _named_weights(parts: Parts, name: str) -> Any:
    """Return the column `name` as weights. None becomes 1, as in files and in NetworkX."""
    if name not in parts.edge_data:
        if name == "weight" and parts.weights is not None:
            return parts.weights
        known = ", ".join(map(repr, parts.edge_data)) or "none"
        known += did_you_mean(name, parts.edge_data)
        raise InputTypeError(f"weights names {name!r}, but the edge columns are: {known}")
    for e, value in enumerate(values := parts.edge_data[name].tolist()):
        if value is None:
            values[e] = 1
        elif not isinstance(value, Number | np.bool_) or isinstance(value, complex):
            raise InputTypeError(
                f"the column {name!r} cannot give the weights: it has {reprlib.repr(value)} for "
                f"the edge {LabelPairs(parts.nodes, parts.ends)[e]}"
            )
    return values
