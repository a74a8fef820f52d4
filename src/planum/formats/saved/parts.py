"""Saving objects that are not a `Result`: whole if `load` can restore them, or not at all.

The document of such an object is that of its graph, so `read` and the commands take it as that
graph. The key "part_of" holds the rest.
"""

from collections.abc import Mapping
from typing import Any

from planum.connectivity import Skeleton, SPQRTree
from planum.formats.saved.document import graph_of, result_of, whole_document
from planum.graph import (
    CertificateError,
    Document,
    EdgeSet,
    Graph,
    IdRows,
    InputError,
    InputTypeError,
    Result,
    as_graph,
    saved_edges,
)
from planum.maps import Face
from planum.planarity import IncrementalPlanarity

_KEY = "part_of"


def document_of(thing: object) -> Document:
    """Return what `save` writes. Raise InputTypeError if `load` would give back less."""
    if isinstance(thing, Result):
        return whole_document(thing)
    document = whole_document(_saved_graph(thing))
    if isinstance(thing, EdgeSet):
        document[_KEY] = _part("EdgeSet", thing.graph, ids=thing.ids.tolist())
    elif isinstance(thing, Skeleton):
        document[_KEY] = _part("Skeleton", thing.tree, index=thing.index)
    elif isinstance(thing, IncrementalPlanarity):
        document[_KEY] = {"kind": "IncrementalPlanarity"}
    return document


def _part(kind: str, whole: Result, **place: Any) -> Document:
    plain = {
        k: x.tolist() if isinstance(x, IdRows) else x for k, x in whole_document(whole).items()
    }
    return {"kind": kind, **place, "whole": plain}


def _saved_graph(thing: object) -> Graph:
    from planum.formats.netlists.netlist import Netlist

    first = next(iter(thing), None) if isinstance(thing, list | tuple) else None
    if isinstance(first, Result | EdgeSet):
        raise InputTypeError("a file holds one result, not a list of them: save each by itself")
    if isinstance(thing, Face):
        raise InputTypeError("a Face cannot be saved by itself: save its map, or its .edges")
    if isinstance(thing, Netlist):
        raise InputTypeError(
            "a Netlist cannot be saved whole: save its .graph, or a result made with its .rotation"
        )
    if _holds_points(thing):
        raise InputTypeError("these are positions, not a graph: save the Drawing that has them")
    try:
        return as_graph(thing)
    except InputError as error:
        what = f"save() takes a graph or a result, and this {type(thing).__name__} is neither"
        raise type(error)(f"{what}: {error}") from None


def _holds_points(thing: object) -> bool:
    """Return whether it is `{node: (x, y)}`, which could be mistaken for lists of neighbours."""
    if not isinstance(thing, Mapping) or not thing:
        return False
    return all(
        type(point) is tuple and len(point) == 2 and all(type(x) is float for x in point)
        for point in thing.values()
    ) and not all(x in thing for point in thing.values() for x in point)


def restored_part(graph: Graph, document: Document) -> Any:
    """Return the answer that a document holds under "part_of", or None if it holds none.

    Raise CertificateError if that is malformed, or no longer matches the document's graph.
    """
    part: Any
    match document.get(_KEY):
        case {"kind": "EdgeSet", "ids": ids, "whole": whole}:
            part = saved_edges(graph_of(whole), ids, "ids")
        case {"kind": "Skeleton", "index": int(index), "whole": whole}:
            tree = result_of(graph_of(whole), whole)
            if not isinstance(tree, SPQRTree) or not 0 <= index < len(tree):
                raise CertificateError(f'"{_KEY}" names no skeleton of an SPQR-tree')
            part = tree[index]
        case {"kind": "IncrementalPlanarity"}:
            return IncrementalPlanarity(graph)
        case _:
            return None
    if as_graph(part) != graph:
        raise CertificateError(f'"{_KEY}" does not match the graph')
    return part
