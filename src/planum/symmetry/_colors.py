"""Colours of nodes and edges, as indices into a palette that is independent of the numbering."""

import datetime
import enum
import json
import math
import reprlib
from collections.abc import Mapping, Set
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from planum.core.errors import InputError, InputTypeError
from planum.core.kernel import Ints
from planum.core.spelling import did_you_mean
from planum.graph import Graph, Parts, assemble

GAP = ""


class Colors(NamedTuple):
    places: Ints  # node or edge -> the index of its colour in the palette
    palette: list[str]  # the serialised colours that occur, sorted


def colors_of(graph: Graph, what: str, given: Any) -> Colors | None:
    """Return the colours of each "node" or "edge"; None if none has one.

    `given` names a column, or is whatever `Graph` takes for a column.
    """
    if given is None:
        return None
    values = _column(graph, what, given) if isinstance(given, str) else _listed(graph, what, given)
    try:
        distinct = {value: place for place, value in enumerate(dict.fromkeys(values))}
        spellings = [spelling(value) for value in distinct]
        places = np.fromiter(map(distinct.__getitem__, values), np.intp, len(values))
    except InputError:
        raise
    except TypeError:  # a list, say, which cannot be hashed
        spellings, places = [spelling(value) for value in values], np.arange(len(values))
    palette = sorted(set(spellings))
    if palette in ([], [GAP]):
        return None
    place_of = {text: place for place, text in enumerate(palette)}
    return Colors(np.array([place_of[text] for text in spellings], np.int32)[places], palette)


def _column(graph: Graph, what: str, name: str) -> list[Any]:
    columns: dict[Any, Any] = dict(graph.node_data if what == "node" else graph.edge_data)
    if what == "edge" and graph.weights is not None:
        columns.setdefault("weight", graph.weights)
    if name not in columns:
        choices = f"choose from {', '.join(map(repr, columns))}" if columns else "it has none"
        hint = did_you_mean(name, columns)
        raise InputError(f"the graph has no {what} column {name!r}: {choices}{hint}")
    return list(columns[name].tolist())


def _listed(graph: Graph, what: str, given: Any) -> list[Any]:
    bare = assemble(Parts(graph.ends, graph.nodes, directed=graph.directed))
    name = f"{what}_colors"
    if what == "node":
        return Graph(bare, node_data={name: given}).node_data[name].tolist()
    return Graph(bare, edge_data={name: given}).edge_data[name].tolist()


def spelling(color: Any) -> str:
    """Return a text that two colours share exactly if they are equal, on any machine.

    It is part of the stored codes. As in Python, 1, 1.0 and True are one colour. NaN is missing,
    like None, and a list is a tuple.
    """
    if isinstance(color, np.datetime64):
        color = color.astype("datetime64[us]")
    if isinstance(color, np.generic | np.ndarray):
        color = color.tolist()
    if color is None or (isinstance(color, datetime.date) and color != color):  # as NaT is
        return GAP
    if isinstance(color, str):
        return json.dumps(color)
    if isinstance(color, Real | Decimal) and hasattr(color, "as_integer_ratio"):
        return _number(color)
    if isinstance(color, tuple | list):
        return f"({''.join(f'{spelling(item)},' for item in color)})"
    if isinstance(color, Set | Mapping):
        items = color.items() if isinstance(color, Mapping) else color
        listed = "".join(sorted(f"{spelling(item)}," for item in items))
        return f"{'mapping' if isinstance(color, Mapping) else 'set'}({listed})"
    if isinstance(color, bytes):
        return f"bytes({color.hex()})"
    if isinstance(color, enum.Enum):
        return f"enum{spelling((type(color).__qualname__, color.name))}"
    if isinstance(color, datetime.datetime) and color.utcoffset() is not None:
        color = color.astimezone(datetime.UTC)
    if isinstance(color, datetime.date | datetime.time):
        return f"time({color.isoformat()})"
    raise InputTypeError(
        f"{reprlib.repr(color)} cannot be a colour: use numbers, text, dates, or tuples of them"
    )


def _number(value: Any) -> str:
    try:
        above, below = value.as_integer_ratio()
    except (ValueError, OverflowError):
        return GAP if math.isnan(value) else "+inf" if value > 0 else "-inf"
    return f"{above:#x}" if below == 1 else f"{above:#x}/{below:#x}"
