"""Reading the findings of cuts from the saved JSON."""

import reprlib

import numpy as np

from planum.core.kernel import Ints
from planum.graph import CertificateError, Document, Graph, saved_value


def saved_nodes(graph: Graph, document: Document, key: str) -> Ints:
    """Return the distinct node numbers under a key, rising."""
    numbers = saved_value(document, key, list)
    if not all(type(v) is int and 0 <= v < graph.n for v in numbers):
        raise CertificateError(f'"{key}" must list node numbers, not be {reprlib.repr(numbers)}')
    return np.unique(np.array(numbers, np.int32))


def saved_gap(document: Document) -> float:
    """Return the saved bound on the distance from the optimum."""
    if (gap := saved_value(document, "gap", float)) < 0:
        raise CertificateError(f'"gap" cannot be negative, as {gap} is')
    return float(gap)


def require_stated(document: Document, key: str, actual: object) -> None:
    """Raise CertificateError unless a redundant saved key equals the value that others imply."""
    if document.get(key) != actual:
        stated, actual = reprlib.repr(document.get(key)), reprlib.repr(actual)
        raise CertificateError(f'"{key}" is {stated}, but the other findings make it {actual}')
