"""JSON that lists nodes and edges as objects: NetworkX's and D3's node-link, and Cytoscape's."""

import json
import math
import sys
from collections.abc import Iterator
from typing import Any

from planum.core.parts import has_parallel_edges
from planum.formats._data import (
    encode_column,
    encode_name,
    entries_within_limit,
    keys_clash,
    warn_of_strange,
)
from planum.formats.reading import Reading, Stored, build, real, shown
from planum.formats.saved._values import decode_label, decode_value, encode_label
from planum.formats.saved.document import loads
from planum.graph import Columns, FormatError, Graph, as_graph, column_at, rows_of_columns, tail_of
from planum.maps import Map

Item = dict[str, Any]
_NOTES = "planum_columns"  # {domain: {key: [name, whether its values are encoded]}}


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    return node_link(loads(text), reading)


def parse_cytoscape(text: str, reading: Reading) -> Iterator[Stored]:
    return cytoscape(loads(text), reading)


def node_link(document: Any, reading: Reading) -> Iterator[Stored]:
    if isinstance(document, list):
        document = {"edges": document}
    if isinstance(document, dict) and "nodes" not in document and "edges" not in document:
        document = document if "links" in document else document.get("graph")  # JSON Graph Format
    if not isinstance(document, dict) or not document.keys() & {"links", "edges"}:
        raise FormatError('node-link JSON needs "links" or "edges"')
    if document.get("links") and document.get("edges") not in (None, [], document["links"]):
        raise FormatError('it has both "links" and "edges": remove the one that is not meant')
    nodes = document.get("nodes")
    if isinstance(nodes, dict) and all(isinstance(item, dict) for item in nodes.values()):
        nodes = [item | {"id": key} for key, item in nodes.items()]
    elif isinstance(nodes, list):
        nodes = [_flat(x) if isinstance(x, dict) else {"id": x} for x in nodes]
    edges = document.get("links") or document.get("edges") or []
    if isinstance(edges, list):
        paired = (
            dict(zip(("source", "target"), x, strict=True))
            if type(x) is list and len(x) == 2
            else x
            for x in edges
        )
        edges = list(map(_flat, paired))
    options = document.get("options")
    directed = document.get("directed") is True or (
        isinstance(options, dict) and options.get("type") == "directed"
    )
    notes = document.get(_NOTES, {})
    try:
        edges, by_name = _objects(edges, "edges"), "multigraph" in document  # NetworkX's
        yield Stored(_graph(nodes, edges, directed, notes, reading, by_name))
    except RecursionError:
        raise FormatError("a label or a value is nested too deeply") from None


def _flat(item: Any) -> Any:
    """Return the item with its "attributes", which Graphology keeps apart, merged in."""
    if isinstance(item, dict) and isinstance(item.get("attributes"), dict) and "id" not in item:
        return item["attributes"] | {k: x for k, x in item.items() if k != "attributes"}
    return item


def cytoscape(document: Any, reading: Reading) -> Iterator[Stored]:
    top = document if isinstance(document, dict) else {}
    elements = top.get("elements", document)
    if isinstance(elements, dict):
        nodes, edges = (_objects(elements.get(key, []), key) for key in ("nodes", "edges"))
    else:
        nodes, edges = [], []
        for item in _objects(elements, "elements"):
            data = item.get("data")
            joins = isinstance(data, dict) and data.keys() >= {"source", "target"}
            group = item.get("group") or ("edges" if joins else "nodes")
            (edges if group == "edges" else nodes).append(item)
    rows, links = (_objects([x.get("data") for x in part], "data") for part in (nodes, edges))
    for row, item in zip(rows, nodes, strict=True):
        if isinstance(place := item.get("position"), dict) and _is_finite(place.get("y")):
            row["pos"] = [place.get("x"), 0 - place["y"]]  # its y runs down the screen
    graph = _graph(rows, links, top.get("directed") is True, {}, reading)
    names = graph.node_data.get("name")
    if (
        names
        and all(isinstance(name, str) for name in names)
        and any("SUID" in row for row in rows)
    ):
        labels = reading.labels(names, graph.nodes)  # the desktop's ids are its own serial numbers
        data = {"node_data": graph.node_data, "edge_data": graph.edge_data}
        graph = build(
            graph.ends, labels, graph.weights, graph.positions, **data, directed=graph.directed
        )
    yield Stored(graph)


def _objects(items: Any, what: str) -> list[Item]:
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise FormatError(f'"{what}" must be a list of objects')
    return items


def _graph(
    nodes: Any,
    edges: list[Item],
    directed: bool,
    notes: Any,
    reading: Reading,
    by_name: bool = False,
) -> Graph:
    ends = (
        ("from", "to")
        if edges and "source" not in edges[0] and "from" in edges[0]
        else ("source", "target")
    )
    for e, edge in enumerate(edges):
        for end in ends:
            if end not in edge:
                raise FormatError(f'edge {e} has no "{end}"')
    named = [edge.pop(end) for edge in edges for end in ends]
    if nodes is None:
        nodes = [{"id": x} for x in {json.dumps(x): x for x in named}.values()]
    nodes = _objects(nodes, "nodes")
    key = _naming_key(nodes, named)
    named = [
        x.get(key or "index", x) if isinstance(x, dict) and (key or "index") in x else x
        for x in named
    ]
    labels: Any = [decode_label(node[key]) for node in nodes] if key else range(len(nodes))
    if (
        key in ("name", "label")
        and len(set(labels)) < len(labels)
        and all(type(x) is int for x in named)
    ):
        labels = reading.labels(list(map(str, labels)), range(len(nodes)))
    flat = _numbers(list(map(decode_label, named)), labels, key in ("id", "key"), by_name, reading)
    for node in nodes if key else ():
        del node[key]
    node_data, noted = _columns(nodes, notes, "node", reading)
    positions = _positions(node_data)
    node_data |= noted
    edge_data, noted = _columns(edges, notes, "edge", reading)
    weights, name = None, "weight" if "weight" in edge_data else "value"
    if name in edge_data and (name == "weight" or all(map(_is_finite, edge_data[name]))):
        values = [1 if x is None else _number(x) for x in edge_data[name]]
        if odd := [e for e, x in enumerate(values) if not _is_finite(x)]:
            reading.warn(
                f"the weights are dropped: the weight of edge {odd[0]} is {shown(values[odd[0]])}"
            )
        else:
            weights = values
            edge_data.pop("weight", None)
    return build(
        flat,
        labels,
        weights,
        positions,
        node_data=node_data,
        edge_data=edge_data | noted,
        directed=directed,
    )


def _naming_key(nodes: list[Item], named: list[Any]) -> str | None:
    """Return the key that names the nodes: of several, the first that the edges refer to."""
    keys = [k for k in ("id", "key", "name", "label") if all(k in node for node in nodes)]
    if len(keys) > 1 and not all(type(x) is int and 0 <= x < len(nodes) for x in named):
        ends = set(map(str, named))
        keys = [k for k in keys if ends <= {str(node[k]) for node in nodes}] or keys
    return keys[0] if keys else None


def _numbers(
    named: list[Any], labels: Any, has_ids: bool, by_name: bool, reading: Reading
) -> list[int]:
    """Return the node number of each end: an id, or else an index as in D3 and NetworkX 1."""
    index = {label: v for v, label in enumerate(labels)}
    places = all(type(x) is int and 0 <= x < len(labels) for x in named)
    if all(x in index for x in named) and (has_ids or by_name or not places):
        if places and any(index[x] != x for x in named):
            reading.guess("the ends of the edges are ids, not indices into the list of nodes")
        return [index[x] for x in named]
    texts = {str(label): v for label, v in index.items()}
    if has_ids and len(texts) == len(index) and all(str(x) in texts for x in named):
        return [texts[str(x)] for x in named]
    if places and not (has_ids and any(x in index for x in named) and 0 not in named):
        if all(x in index for x in named) and any(index[x] != x for x in named):
            reading.warn(
                "the ends of the edges are read as indices into the list of nodes, but may be "
                'their names: if so, give the nodes an "id"'
            )
        reading.guess("the ends of the edges are indices into the list of nodes, counted from 0")
        return named
    e = next(i for i, x in enumerate(named) if x not in index)
    raise FormatError(f"edge {e // 2} ends at {shown(named[e])}, which is not a node")


def _columns(rows: list[Item], notes: Any, domain: str, reading: Reading) -> tuple[Item, Item]:
    """Return the plain columns, and those with a note, which are data whatever their name."""
    entries, noted = entries_within_limit(rows, reading), {}
    columns = {key: column_at(len(rows), cells, cells.values()) for key, cells in entries.items()}
    try:
        for key, (name, encoded) in notes.get(domain, {}).items():
            values = list(columns.pop(key, [None] * len(rows)))
            noted[decode_label(name)] = decode_value(values) if encoded else values
    except (AttributeError, TypeError, ValueError):
        raise FormatError("planum's note on the columns of data is damaged") from None
    return columns, noted


def _number(value: Any) -> Any:
    """Return a number for a numeric string, as in files that were made from CSV."""
    return value if not isinstance(value, str) or real(value) is None else real(value)


def _is_finite(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) <= sys.float_info.max


def _positions(columns: Item) -> list[Any] | None:
    """Remove and return the positions. If some nodes lack one, they stay as column "pos"."""
    used = ["pos"] if "pos" in columns else [axis for axis in "xyz" if axis in columns]
    if used == ["pos"]:
        points = columns["pos"]
    elif used[:2] == ["x", "y"]:
        points = [list(point) for point in zip(*(columns[axis] for axis in used), strict=True)]
        points = [point if point[0] is not None else None for point in points]
    else:
        return None
    given = [point for point in points if point is not None]
    if not all(type(p) is list and all(map(_is_finite, p)) for p in given):
        return None
    if set(map(len, given)) not in ({2}, {3}):
        return None
    for name in used:
        del columns[name]
    if len(given) == len(points):
        return given
    columns["pos"] = [point and tuple(point[:2]) for point in points]
    return None


def render(thing: Graph | Map) -> bytes:
    """Return JSON with "links", for D3 and NetworkX up to 3.5, and "edges", for 3.6."""
    graph = as_graph(thing)
    ids = list(map(encode_label, graph.nodes))
    strange: list[Any] = []
    own: Item = {"id": ids}
    if graph.positions is not None:
        own |= dict(zip("xyz", graph.positions.T.tolist(), strict=False))
    nodes, node_notes = _items(
        graph.n, own, graph.node_data, ("x", "y", "z", "pos", "attributes"), strange
    )
    own = {
        end: [ids[v] for v in column]
        for end, column in zip(("source", "target"), graph.ends.T.tolist(), strict=True)
    }
    if graph.weights is not None:
        own["weight"] = graph.weights.tolist()
    edges, edge_notes = _items(
        graph.m, own, graph.edge_data, ("weight", "value", "attributes"), strange, keys_clash(graph)
    )
    warn_of_strange(strange)
    for node, key in zip(nodes, ids, strict=True):
        node["id"] = key  # None is a label, not a gap
    for edge, (u, v) in zip(edges, graph.ends.tolist(), strict=True):
        edge |= {"source": ids[u], "target": ids[v]}
    document = {
        "directed": graph.directed,
        "multigraph": has_parallel_edges(graph.n, tail_of(graph), graph.directed),
        "graph": {},
        "nodes": nodes,
        "links": edges,
        "edges": edges,
    }
    if node_notes or edge_notes:
        document[_NOTES] = {"node": node_notes, "edge": edge_notes}
    return (json.dumps(document, allow_nan=False) + "\n").encode()


def _items(
    size: int,
    own: Item,
    columns: Columns,
    meaningful: tuple[str, ...],
    strange: list[Any],
    clash: bool = False,
) -> tuple[list[Item], Item]:
    written, notes = dict(own), {}
    for name, column in columns.items():
        key = str(name)
        while key in written or key == "attributes" or (clash and key == "key"):
            key += "_"
        values = encode_column(column, strange)
        encoded = not _is_plain(column.tolist())
        written[key] = values if encoded else column.tolist()
        if key != name or encoded or key in meaningful or all(x is None for x in values):
            notes[key] = [encode_name(name), encoded]
    return rows_of_columns(written, size), notes


def _is_plain(value: Any) -> bool:
    """Return whether JSON holds it as it is."""
    if type(value) is dict:
        return all(type(key) is str and _is_plain(part) for key, part in value.items())
    if type(value) is list:
        return all(map(_is_plain, value))
    return (
        value is None
        or type(value) in (str, int, bool)
        or (type(value) is float and math.isfinite(value))
    )
