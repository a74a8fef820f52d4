"""Converting Python collections of edges: pairs, triples, adjacency lists and data frames."""

import reprlib
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np

from planum.core.errors import InputError, InputTypeError
from planum.core.kernel import Ints
from planum.graph._attributes import is_number, refuse_matrix, take_weights
from planum.graph._columns import Column, columns_of_rows, sealed
from planum.graph._frames import is_a, native_columns
from planum.graph._labels import Label, Labels, node_labels, number_edges
from planum.graph._numbering import NO_THIRD
from planum.graph._parts import Parts

Arc = tuple[Label, Label, Any]
_NUMBERS = (float, int, np.floating, np.integer)
_VIEWS = "networkx.classes.reportviews"


def listed_parts(edges: Any, nodes: Iterable[Label] | None, directed: bool) -> Parts:
    if isinstance(edges, np.ndarray):
        return Parts(*number_edges(edges, nodes))
    if is_a(edges, "pandas", "Series"):
        if edges.index.nlevels != 2 or edges.dtype.kind not in "biuf":
            return Parts(*number_edges(edges, nodes))  # three neighbours are no triple
        edges = edges.rename("weight").rename_axis(["source", "target"]).reset_index()
    if native_columns(edges) is not None:
        from planum.graph._edge_frames import frame_parts  # it is slow to import

        return frame_parts(edges, nodes)
    if is_a(edges, _VIEWS, "OutMultiEdgeView"):  # it lists (u, v, key), and a key is no weight
        edges = edges(data=True)
    elif is_a(edges, _VIEWS, "OutMultiEdgeDataView") and edges.keys:
        edges = (edge[:2] + edge[3:] for edge in edges)
    elif isinstance(edges, Mapping) and not is_a(edges, _VIEWS, "OutEdgeView"):
        return _of_mapping(edges, nodes, directed)
    return _of_tuples(edges, nodes)


def _of_tuples(edges: Any, nodes: Iterable[Label] | None) -> Parts:
    thirds: list[Any] = []
    ends, labels = number_edges(edges, nodes, thirds)
    if not thirds:
        return Parts(ends, labels)
    kinds = set(map(type, thirds))
    if all(kind is type(None) or issubclass(kind, _NUMBERS) for kind in kinds):
        data = {"weight": Column(thirds)}
    else:
        data = columns_of_rows(thirds if kinds == {dict} else _rows_of(thirds, ends, labels))
    if isinstance(edges, list | tuple) and not isinstance(edges[0], tuple):
        refuse_matrix(edges)
    weights = take_weights(data)
    return Parts(ends, labels, weights, edge_data=sealed(data))


def _rows_of(thirds: list[Any], ends: Ints, labels: Labels) -> Iterator[Mapping[Any, Any]]:
    has_pairs = any(third is NO_THIRD for third in thirds)
    for e, third in enumerate(thirds):
        if isinstance(third, Mapping):
            yield third
        elif third is NO_THIRD:
            yield {}
        elif (usable := third is None or is_number(third)) and not has_pairs:
            yield {"weight": third}
        else:
            edge = reprlib.repr((*(labels[v] for v in ends[e]), third))
            if not usable:
                raise InputError(
                    f"edge {e} is {edge}: not a pair, nor a triple with a weight or a dict"
                )
            raise InputError(
                f"edge {e} is {edge}, but others are pairs: give every edge a weight, or give "
                "lists of neighbours as {node: neighbours}"
            )


def _of_mapping(lists: Mapping[Any, Any], nodes: Iterable[Label] | None, directed: bool) -> Parts:
    if lists and all(isinstance(key, tuple) and len(key) == 2 for key in lists):
        values = lists.values()
        attributed = all(
            isinstance(row, Mapping) and all(isinstance(name, str) for name in row)
            for row in values
        )
        if attributed and isinstance(lists, dict):
            raise InputError(
                "the keys of this dict may be edges or nodes: give triples (u, v, data), or lists "
                "of neighbours"
            )
        if not isinstance(lists, dict) and (attributed or not any(map(_is_list, values))):
            return _of_tuples(list(lists), nodes)
        if all(map(is_number, values)):
            return _of_tuples([(*pair, weight) for pair, weight in lists.items()], nodes)
    arcs = list(chain.from_iterable(map(_arcs_from, lists, lists.values())))
    if nodes is None:
        nodes = number_edges(chain(zip(lists, lists, strict=True), _pairs(arcs)), None)[1]
    else:
        nodes = node_labels(nodes)
        number_edges(chain(_pairs(arcs), zip(lists, lists, strict=True)), nodes)
    edges = None if directed else _once_each(arcs)
    listed = arcs if edges is None else edges
    plain = not any(data for _, _, data in listed)
    return _of_tuples(_pairs(listed) if plain else listed, nodes)._replace(directed=edges is None)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _pairs(arcs: list[Arc]) -> Iterator[tuple[Label, Label]]:
    return ((u, v) for u, v, _ in arcs)


def _arcs_from(u: Label, neighbours: Any) -> Iterator[Arc]:
    if is_a(neighbours, "pandas", "Series"):
        raise InputTypeError(f"the neighbours of {u!r} are a Series: give .to_dict() or .tolist()")
    if not _is_list(neighbours):
        raise InputTypeError(
            f"the neighbours of {u!r} must be a list or a dict, not {reprlib.repr(neighbours)}"
        )
    if isinstance(neighbours, Mapping):
        for v, data in neighbours.items():
            if not isinstance(data, Mapping):
                yield u, v, {} if data is None else {"weight": data}
            elif data and all(type(k) is int and isinstance(x, Mapping) for k, x in data.items()):
                yield from ((u, v, each) for each in data.values())  # a multigraph's keys
            else:
                yield u, v, data
    else:
        unordered = isinstance(neighbours, set | frozenset)  # whose order differs from run to run
        yield from ((u, v, {}) for v in (sorted(neighbours, key=repr) if unordered else neighbours))


def _once_each(arcs: list[Arc]) -> list[Arc] | None:
    """Return the arcs with each edge that both ends list only once; None if their data differ."""
    edges, waiting = [], defaultdict[Any, deque[Any]](deque)
    for u, v, data in arcs:
        if u != v and (others := waiting.get((v, u))):
            if not _same(others.popleft(), data):
                return None
        else:
            waiting[u, v].append(data)
            edges.append((u, v, data))
    return edges


def _same(a: Mapping[Any, Any], b: Mapping[Any, Any]) -> bool:
    try:
        return a is b or a == b
    except ValueError:  # arrays
        return repr(a) == repr(b)
