"""Edges as Python holds them: pairs, triples, neighbours by node, and data frames."""

import reprlib
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any

import numpy as np

from planum.core.errors import InputError, InputTypeError
from planum.core.kernel import Ints
from planum.graph import headings
from planum.graph._attributes import is_number, take_weights
from planum.graph._columns import Column, columns_of_rows, sealed
from planum.graph._foreign import adjacency_parts
from planum.graph._frames import coded_text, is_a, native_columns, only_counts, values_of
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
    if (columns := native_columns(edges)) is not None:
        return _of_frame(edges, columns, nodes)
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
        _refuse_matrix(edges)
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
                raise InputError(f"edge {e} is {edge}: not a pair, nor one with a weight or a dict")
            raise InputError(
                f"edge {e} is {edge}, but others are pairs: give every edge a weight, or give "
                "lists of neighbours as {node: neighbours}"
            )


def _refuse_matrix(rows: Any) -> None:
    """Three rows of three numbers may be either."""
    if len(rows) == 3 and all(len(row) == 3 and all(map(is_number, row)) for row in rows):
        square = np.array(rows, float)
        if np.isin(square, (0, 1)).all() or (square == square.T).all():
            raise InputError(
                "this looks like an adjacency matrix, which Graph.from_adjacency takes; if the "
                "rows are edges with weights, give them as tuples"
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
    """An edge that both ends list counts once. None if the two disagree about its data."""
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


def _of_frame(frame: Any, columns: list[tuple[Any, Any]], nodes: Iterable[Label] | None) -> Parts:
    names = [name for name, _ in columns]
    keys = [headings.key_of(str(name)) for name in names]
    ends = headings.plain_ends(keys)
    if ends is None and is_a(frame, "pandas", "DataFrame") and not only_counts(frame.index):
        levels = [headings.key_of(str(name)) for name in frame.index.names]
        if headings.named_ends(levels):
            return listed_parts(frame.reset_index(allow_duplicates=True), nodes, False)
        same = set(map(str, frame.index)) == set(map(str, names))
        numeric = all(isinstance(values_of(column), np.ndarray) for _, column in columns)
        if numeric and (same or None not in (frame.index.name, frame.columns.name)):
            return adjacency_parts(frame, nodes)
    ends = ends or headings.named_ends(keys)
    if ends is None:
        if not headings.starts_with_ends(keys) or (
            len(keys) > 2 and headings.are_coordinates(keys)
        ):
            raise InputError(
                f"which of the columns {reprlib.repr(names)} are the ends of an edge? Name them "
                "source and target, or select just those two; Graph.from_adjacency takes a matrix"
            )
        ends = 0, 1
    if len(keys) == 3 == len(frame) and not headings.plain_ends(keys):
        _refuse_matrix(list(zip(*(values_of(column) for _, column in columns), strict=True)))
    numbers, labels = _numbered([columns[c] for c in ends], nodes)
    others = {c: values_of(column) for c, (_, column) in enumerate(columns) if c not in ends}
    data = {}
    for c, values in others.items():
        data[f"{names[c]}{c + 1}" if names[c] in data else names[c]] = Column(values)
    weights = None
    place = headings.weight_place(keys, ends, lambda c: any(map(is_number, others[c])))
    if place is not None and names[place] in data:
        plain = keys[place] == "weight" or names[place] == 2
        weights = take_weights(data if plain else dict(data), names[place], quietly=not plain)
    return Parts(numbers, labels, weights, edge_data=sealed(data))


def _numbered(ends: list[tuple[Any, Any]], nodes: Iterable[Label] | None) -> tuple[Any, Labels]:
    if nodes is None and (coded := coded_text(ends[0][1], ends[1][1])):
        numbers, places = number_edges(coded[0], None)
        return numbers, tuple(map(values_of(coded[1]).__getitem__, places))
    columns = []
    for name, column in ends:
        values = values_of(column)
        if isinstance(values, np.ndarray) and values.dtype.kind == "f":
            whole = (np.abs(values) < 2**53).all() and (values == np.round(values)).all()
            values = values.astype(np.int64) if whole else values.tolist()
        if isinstance(values, list) and not {str, int}.issuperset(map(type, values)):
            for e, value in enumerate(values):
                if value is None or (isinstance(value, float) and value != value):
                    raise InputError(f"row {e} has no node in the column {name!r}")
        columns.append(values)
    if all(isinstance(c, np.ndarray) for c in columns) and np.result_type(*columns).kind in "iu":
        return number_edges(np.column_stack(columns), nodes)
    lists = (c.tolist() if isinstance(c, np.ndarray) else c for c in columns)
    return number_edges(zip(*lists, strict=True), nodes)
