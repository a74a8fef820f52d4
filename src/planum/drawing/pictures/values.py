"""Reading an option that gives each node, edge or face a value.

It is a constant, the name of a column, a mapping, a Series or a sequence.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Set
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from planum.core.spelling import did_you_mean
from planum.drawing.pictures.text import printable
from planum.graph import EdgeSet, Graph, InputError, InputTypeError, is_a, values_of
from planum.maps import Face, Map


class Items(NamedTuple):
    """The nodes, the edges or the faces of a picture."""

    kind: str
    size: int
    places: Callable[[Any], Iterable[int]]  # the indices that a key names
    columns: Mapping[Any, Any]


class Values(NamedTuple):
    each: list[Any]  # None in a gap
    title: str | None = None  # for a legend, if they came under a name
    is_constant: bool = False


def nodes_of(graph: Graph) -> Items:
    columns = {"degree": graph.degrees} | dict(graph.node_data)
    return Items("node", graph.n, lambda key: [graph.index(key)], columns)


def edges_of(graph: Graph) -> Items:
    between: dict[tuple[int, ...], list[int]] = {}

    def places(key: Any) -> list[int]:
        if isinstance(key, Integral):
            return EdgeSet(graph, [int(key)]).ids.tolist()  # type: ignore[no-any-return]
        if not isinstance(key, tuple | list | frozenset) or len(key) not in (2, 3):
            raise InputError(f"{key!r} is neither an edge's id nor a pair of nodes")
        for e, ends in enumerate(() if between else graph.ends.tolist()):
            between.setdefault(tuple(ends if graph.directed else sorted(ends)), []).append(e)
        first, second, *which = key  # NetworkX numbers parallel edges by a third item
        ends = [graph.index(first), graph.index(second)]
        found = between.get(tuple(ends if graph.directed else sorted(ends)), [])
        if which and isinstance(which[0], Integral):
            found = found[int(which[0]) :][:1]
        if not found:
            raise InputError(f"the graph has no edge {key!r}")
        return found

    weights = {} if graph.weights is None else {"weight": graph.weights}
    return Items("edge", graph.m, places, weights | dict(graph.edge_data))


def faces_of(plane: Map) -> Items:
    faces = plane.faces

    def places(key: Any) -> list[int]:
        """Return the face of a key. A Face of another map is matched by its edges."""
        if isinstance(key, Integral):
            return [faces[int(key)].index]
        if isinstance(key, Face) and key in faces:
            return [key.index]
        if isinstance(key, Face) and key.darts.max() < len(plane.succ):
            near = (plane.face_of(int(key.darts[0]) ^ side) for side in (0, 1))
            found = [f.index for f in near if np.array_equal(f.edges.ids, key.edges.ids)]
        elif isinstance(key, tuple | frozenset) and key:
            found = [f.index for f in plane.faces_at(next(iter(key))) if set(f) == set(key)]
        else:
            found = []
        if not found:
            raise InputError(f"{key!r} is no face of this drawing: draw the Map that has it")
        return found[:1]

    return Items("face", len(faces), places, {"size": faces.sizes})


def read_values(
    given: Any, option: str, items: Items, is_constant: Callable[[Any], object]
) -> Values | None:
    """Return the value of each item; None if the option is not given."""
    if given is None or given is False:
        return None
    if isinstance(given, str) and given in items.columns:
        column = items.columns[given]
        return Values(_listed(column() if callable(column) else column), printable(given))
    if is_constant(given):
        return Values([given] * items.size, None, True)
    if isinstance(given, str):
        raise unknown_column(given, items)
    name = getattr(given, "name", None)
    title = printable(name) if isinstance(name, str) and name else None
    if is_a(given, "pandas", "Series"):
        keys = given.index.tolist()
        is_counted = keys == list(range(items.size)) and not _are_keys(keys, items)
        given = _listed(given) if is_counted else dict(zip(keys, _listed(given), strict=True))
    if isinstance(given, Mapping):
        each: list[Any] = [None] * items.size
        for key, value in zip(given, _listed(list(given.values())), strict=True):
            for place in items.places(key):
                each[place] = value
        return Values(each, title)
    if not isinstance(given, Iterable) or isinstance(given, Set | bytes):
        raise InputTypeError(
            f"{option} must be one value, a column's name, a dict, a Series or a list, "
            f"not {given!r:.60}"
        )
    if len(each := _listed(given)) != items.size:
        raise InputError(f"{option} has {len(each):,} values for {items.size:,} {items.kind}s")
    return Values(each, title)


def unknown_column(name: str, items: Items) -> InputError:
    known = items.columns
    choices = f"choose from {', '.join(map(repr, known))}" if known else "it has none"
    hint = did_you_mean(name, known)
    return InputError(f"the graph has no {items.kind} column {name!r}: {choices}{hint}")


def _are_keys(keys: list[Any], items: Items) -> bool:
    try:
        return all(items.places(key) for key in keys)
    except InputError:
        return False


def _listed(values: Any) -> list[Any]:
    if is_a(values, "pandas", "Series"):
        values = values.astype(object).where(values.notna(), None)
    elif not isinstance(values, list | np.ndarray) and hasattr(values, "to_numpy"):
        values = values_of(values)
    listed = values.tolist() if hasattr(values, "tolist") else list(values)
    plain = (x.item() if isinstance(x, np.generic) else x for x in listed)
    return [None if isinstance(x, float) and math.isnan(x) else x for x in plain]
