"""planum's saved format: a graph, and perhaps a result's findings, as one JSON document."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple, cast

from planum.certificates import Kuratowski, PlanarityResult
from planum.formats._data import encode_column, warn_of_strange
from planum.formats._lines import lines_of
from planum.formats.catalog import json_format
from planum.formats.reading import Reading, Stored
from planum.formats.saved._json import dumps, loads, loads_with_rows
from planum.formats.saved._values import are_plain, decode_label, decode_value, encode_label
from planum.graph import (
    CertificateError,
    Columns,
    Document,
    EdgeBends,
    FormatError,
    Graph,
    Ground,
    IdRows,
    InputError,
    Markup,
    Result,
    as_graph,
    assemble,
    parts_of,
    with_markup,
)
from planum.maps import Map

__all__ = ["decode_label", "decode_value", "dumps", "encode_label", "loads", "loads_with_rows"]

VERSION = 1
GRAPH_KEYS = (
    "planum",
    "nodes",
    "edges",
    "weights",
    "positions",
    "bends",
    "directed",
    "node_data",
    "edge_data",
)
_NEXT_DOCUMENT = re.compile(r"\}\s+\{")
PROOF_KEYS = ("planar", "rotation", "kuratowski")
MAP_KEYS = ("outer_dart", "first_darts", "added_from")
_PLAIN_KEYS = (
    "ground",
    "markup",
    "result",
    "file",
    "number",
    "editor",
    "part_of",
)  # these claim nothing
# What the other results add. These hold only for the very graph that they were saved with.
FINDING_KEYS = (
    "result",
    "kept",
    "removed",
    "cost",
    "lower_bound",
    "maximal",
    "optimal",
    "weighted",
    "dashed",
    "kept_rotation",
    "layers",
    "layer_rotations",
    "colors",
    "graph_positions",
    "boxes",
    "planarization",
    "crossings",
    "outerplanar",
    "order",
    "subdivision",
    "code",
    "dart_order",
    "clockwise",
    "orbits",
    "generators",
    "compared",
    "skeletons",
    "part_of",
    "filter_rotation",
    "surface",
)
_DRAWINGS = ("Drawing", "SurfaceDrawing")
# Without the key "result", the first of these that a document has says what it holds.
_KIND_BY_KEY = {
    "kept": "PlanarSubgraph",
    "layers": "Layers",
    "colors": "Coloring",
    "planar": "PlanarityResult",
    "kuratowski": "PlanarityResult",
    "rotation": "Map",
}


def to_document(thing: object) -> Document:
    """Return what `write` writes, in the types that `json` knows."""
    document = _proof_document(thing)
    return {key: x.tolist() if isinstance(x, IdRows) else x for key, x in document.items()}


def _proof_document(thing: object) -> Document:
    """Return the document of a graph, with the proof if it is a Map or a result of `check`."""
    proved = isinstance(thing, Map | Kuratowski | PlanarityResult)
    return _graph_document(as_graph(thing)) | (thing.__findings__() if proved else {})  # type: ignore[attr-defined]


def whole_document(result: Result) -> Document:
    """Return the document that `save` writes."""
    document = _graph_document(result.__account__().graph) | result.__findings__()
    kind = next(
        base.__name__ for base in type(result).__mro__ if _class_named(base.__name__) is base
    )
    return document if kind == _kind_of(document) else document | {"result": kind}


def _graph_document(graph: Graph) -> Document:
    labels = list(graph.nodes)
    document = {
        "planum": VERSION,
        "nodes": labels if are_plain(labels) else list(map(encode_label, labels)),
        "edges": IdRows.of_table(graph.ends),
    }
    if graph.weights is not None:
        document["weights"] = graph.weights.tolist()
    if graph.positions is not None:
        document["positions"] = graph.positions.tolist()
    if bends := parts_of(graph).bends:
        document["bends"] = {str(e): route.tolist() for e, route in bends.items()}
    if ground := parts_of(graph).ground:
        document["ground"] = ground._asdict()
    if markup := parts_of(graph).markup:
        document["markup"] = markup.saved()
    if graph.directed:
        document["directed"] = True
    strange: list[Any] = []
    for key, columns in (("node_data", graph.node_data), ("edge_data", graph.edge_data)):
        if columns:
            document[key] = encode_columns(columns, strange)
    warn_of_strange(strange)
    return document


def encode_columns(columns: Columns, strange: list[Any]) -> dict[str, list[Any]]:
    encoded = {}
    for name, column in columns.items():
        key = str(name)
        if not isinstance(name, str):
            strange.append(name)
            while key in columns or key in encoded:
                key += "_"
        encoded[key] = encode_column(column, strange)
    return encoded


def render(thing: object) -> bytes:
    return dumps(_proof_document(thing))


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    if is_json_lines(text):
        for number, line in enumerate(lines_of(text), 1):
            try:
                yield from stored(loads_with_rows(line), reading) if line.strip() else ()
            except FormatError as error:
                raise FormatError(f"the document on line {number}: {error}") from None
        return
    document = loads_with_rows(text)
    reading.format, reader = json_format(document)
    yield from reader(document, reading)


def is_json_lines(text: str) -> bool:
    """Return whether it has a document on each line, as commands write for many graphs."""
    end = text.find("\n")
    return end > 0 and bool(_NEXT_DOCUMENT.match(text, end - 1)) and '"planum"' in text[:end]


def stored(document: Document, reading: Reading) -> Iterator[Stored]:
    graph = graph_of(document)
    embedding = (
        None if document.get("rotation") is None else lambda: Map.__restore__(graph, document)
    )
    yield Stored(graph, embedding, document)


def graph_of(document: Document) -> Graph:
    if not isinstance(document, dict) or "planum" not in document:
        raise FormatError('this JSON is not in planum\'s format: it has no "planum" key')
    version = document["planum"]
    if type(version) is not int or version < 1:
        raise FormatError(f'"planum" must be a version number, not {version!r}')
    if version > VERSION:
        raise FormatError(
            f"this is version {version} of planum's format, and this release reads up to "
            f"version {VERSION}: upgrade planum"
        )
    if not isinstance(labels := document.get("nodes"), list):
        raise FormatError('"nodes" must be a list')
    ends = _ends(document.get("edges"))
    try:
        graph = Graph.from_indices(
            ends,
            labels if are_plain(labels) else list(map(decode_label, labels)),
            weights=document.get("weights"),
            positions=document.get("positions"),
            node_data=_decoded(document, "node_data"),
            edge_data=_decoded(document, "edge_data"),
            directed=document.get("directed") is True,
        )
        graph = with_markup(graph, Markup.restored(document.get("markup")))
        if graph.positions is None:
            return graph
        bends = _bends(document["bends"], graph.m) if document.get("bends") else None
        return assemble(parts_of(graph)._replace(bends=bends, ground=_ground(document)))
    except InputError as error:
        raise FormatError(str(error)) from None
    except RecursionError:
        raise FormatError("a label or a value is nested too deeply") from None


def _ends(edges: Any) -> Any:
    if isinstance(edges, IdRows):
        if (edges.sizes() == 2).all():
            return edges.values.reshape(-1, 2)
        edges = edges.tolist()
    if not isinstance(edges, list):
        raise FormatError('"edges" must be a list')
    for e, edge in enumerate(edges):
        if type(edge) is not list or len(edge) != 2 or not type(edge[0]) is type(edge[1]) is int:
            raise FormatError(f'edge {e} is {edge!r}, not a pair of indices into "nodes"')
    return edges


def _decoded(document: Document, key: str) -> dict[str, Any] | None:
    if (columns := document.get(key)) is None:
        return None
    if type(columns) is not dict or not all(type(column) is list for column in columns.values()):
        raise FormatError(f'"{key}" must hold a list of values for each name')
    return {name: decode_value(column) for name, column in columns.items()}


def _bends(routes: Any, m: int) -> EdgeBends:
    if type(routes) is not dict or not all(e.isdecimal() and len(e) < 10 for e in routes):
        raise FormatError('malformed "bends": it must hold a list of points for some edge ids')
    try:
        return EdgeBends.of({int(e): route or () for e, route in routes.items()}, m)
    except InputError as error:
        raise FormatError(f'malformed "bends": {error}') from None


def _ground(document: Document) -> Ground | None:
    """Return the `Ground`. Any other value under its key is user data, as it was in version 1."""
    match document.get("ground"):
        case {"crs": str() | None as crs, "degrees": bool(degrees), "traced": bool(traced)}:
            return Ground(crs, degrees, traced)
    return None


def result_of(graph: Graph, document: Document) -> Result:
    """Return what the document holds, not yet verified.

    Raise CertificateError if its findings are malformed, or if the document makes a false claim
    outside the result, which its `verify()` would never see.
    """
    result, *others = _results_of(graph, document)
    for other in others:
        other.verify()
    return cast(Result, result)


class DocumentVerdict(NamedTuple):
    """What the checkers prove of a valid document, and what they leave unproved."""

    proved: list[str]
    unproved: list[str]
    planar: bool | None  # None unless it is proved one way or the other


def verdict_on(graph: Graph, document: Document) -> DocumentVerdict:
    """Return what the document proves. Raise CertificateError for a false claim or no result."""
    results = _results_of(graph, document)
    if not hasattr(results[0], "verify"):
        results = [PlanarityResult.__restore__(graph, document)]
    for result in results:
        result.verify()
    accounts = [result.__account__() for result in results]
    proved = [account.claim for account in accounts if account.claim]
    unproved = [account.unproved for account in accounts if account.unproved]
    planar = None if document.get("kuratowski") is None else False
    if document.get("rotation") is not None:
        planar = None if _has_handles(results[0]) else True
    if isinstance(plane := results[0], Map) and plane.genus:
        proved.insert(0, f"the rotation makes a {plane.__caption__()}")
    elif isinstance(plane, Map):
        proved.insert(0, f"the graph is planar: {graph.__caption__()}")
    if unread := _unread_keys(document, results):
        unproved.append(f"what it says under {', '.join(map(json.dumps, unread))}")
    return DocumentVerdict(proved, unproved, planar)


def _results_of(graph: Graph, document: Document) -> list[Any]:
    """Return the result that the document holds, and then any that its other keys make."""
    name = _kind_of(document)
    if (kind := _class_named(name)) is None:
        raise FormatError(f"this release knows no result of the kind {name!r}: upgrade planum")
    results = [kind.__restore__(graph, document)]
    if kind is Graph:
        return results
    if kind is not PlanarityResult and not _holds_verdict(results[0], document):
        results.append(PlanarityResult.__restore__(graph, document))
    if name not in _DRAWINGS:  # which holds them itself
        for key, other in _KIND_BY_KEY.items():
            is_other = key not in PROOF_KEYS and other != name and document.get(key) is not None
            if is_other and (other_kind := _class_named(other)):
                with suppress(CertificateError):  # other programs use such keys too
                    results.append(other_kind.__restore__(graph, document))
    return results


def _holds_verdict(result: Result, document: Document) -> bool:
    """Return whether `result.verify()` checks all that the document says about planarity."""
    claim, rotation, obstruction = map(document.get, PROOF_KEYS)
    is_drawing = type(result).__name__ in _DRAWINGS
    if type(result).__name__ in ("OrderedPlanarityResult", "Conflict") and obstruction is None:
        return isinstance(result, PlanarityResult) or (rotation is None and not claim)
    if rotation is None and obstruction is None:
        return claim is None
    if obstruction is not None:
        is_held = is_drawing or isinstance(result, Kuratowski)
        return is_held and rotation is None and (claim is None or claim is False)
    if isinstance(result, Map) or type(result).__name__ == "SurfaceEmbedding" or is_drawing:
        return claim is None or (claim is True and not _has_handles(result))
    return False


def _has_handles(result: Result) -> bool:
    """Return whether its rotation has a genus above 0, and so says nothing of planarity."""
    plane = result.__account__().plane
    return plane is not None and plane.genus > 0


def _unread_keys(document: Document, results: list[Result]) -> list[str]:
    rest = document.keys() - {*GRAPH_KEYS, *PROOF_KEYS, *MAP_KEYS, *_PLAIN_KEYS}
    for result in results:
        if rest:
            rest -= result.__findings__().keys()
    return [key for key in document if key in rest and document[key] is not None]


def _kind_of(document: Document) -> Any:
    if isinstance(document.get("result"), str):
        return document["result"]
    return next(
        (kind for key, kind in _KIND_BY_KEY.items() if document.get(key) is not None), "Graph"
    )


def _class_named(name: str) -> type[Result] | None:
    """Return the public result class of this name, so that a new kind needs no entry here."""
    public = import_module("planum")
    kind = getattr(public, name) if name in public.__all__ else None
    return kind if isinstance(kind, type) and issubclass(kind, Result) else None
