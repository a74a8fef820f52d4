"""Reading a result's findings from the saved JSON. A key of the wrong form is no proof."""

import math
import reprlib
from typing import Any

from planum.core.errors import CertificateError, InputError
from planum.graph._edge_set import EdgeSet
from planum.graph._graph import Graph
from planum.graph._result import Document

_NAMES = {bool: "true or false", int: "a whole number", float: "a number", list: "a list"}


def saved_value(document: Document, key: str, kind: type) -> Any:
    value: Any = document.get(key)
    if kind is float and type(value) is int and abs(value) < 1e308:
        return value
    if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
        raise CertificateError(f'"{key}" must be {_NAMES[kind]}, not {reprlib.repr(value)}')
    return value


def saved_edges(graph: Graph, ids: Any, key: str) -> EdgeSet:
    if type(ids) is not list or not set(map(type, ids)) <= {int}:
        raise CertificateError(f'"{key}" must list edge ids, not be {reprlib.repr(ids)}')
    try:
        return EdgeSet(graph, ids)
    except InputError as error:
        raise CertificateError(f'"{key}": {error}') from None
