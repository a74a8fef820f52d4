"""Reading a result from the saved JSON. A malformed key raises CertificateError."""

import math
import reprlib
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from planum.core.errors import CertificateError, InputError
from planum.core.kernel import Ints
from planum.graph._edge_set import EdgeSet
from planum.graph._graph import Graph
from planum.graph._result import Document

_NAMES = {bool: "true or false", int: "a whole number", float: "a number", list: "a list"}


@dataclass(frozen=True, eq=False)
class IdRows:
    """In a document, a list of lists of ids without a Python object for each.

    Row r is `values[start[r] : start[r + 1]]`. No value is negative.
    """

    values: Ints
    start: Ints

    @classmethod
    def of_table(cls, table: Ints) -> "IdRows":
        return cls(table.ravel(), np.arange(0, table.size + 1, table.shape[1], dtype=np.int32))

    def __len__(self) -> int:
        return len(self.start) - 1

    def sizes(self) -> Ints:
        return np.diff(self.start)

    def tolist(self) -> list[list[int]]:
        values = self.values.tolist()
        return [values[begin:end] for begin, end in pairwise(self.start.tolist())]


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


def saved_flag(document: Document, key: str) -> bool | None:
    """Return the boolean under a key, or None if the key is absent."""
    return None if document.get(key) is None else bool(saved_value(document, key, bool))
