"""GML: keys with values, where a value is a number, a string or a list of more in brackets."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from planum.core.parts import has_parallel_edges
from planum.formats._data import (
    ColumnSyntax,
    Notes,
    joined_notes,
    keys_clash,
    notes_of,
    number_spelling,
    of_kind,
    warn_of_strange,
    written_fields,
)
from planum.formats._names import names_of, point_texts, weight_texts
from planum.formats.markup._gml_blocks import Blocks, Entries
from planum.formats.markup._gml_syntax import GmlParser
from planum.formats.reading import (
    Points,
    Reading,
    Stored,
    are_labels,
    build,
    fault,
    flattened,
    shown,
)
from planum.formats.scanning._rows import numbers_of
from planum.graph import Columns, FormatError, Graph, as_graph, tail_of
from planum.maps import Map

_WHOLE = re.compile(r"\+?(-?)0*([0-9]+)")
_KEY = re.compile("[A-Za-z][A-Za-z0-9_]*")
# How planum starts a file. In such a file a z that all nodes share is kept.
_OWN = re.compile(r"graph \[\n  directed \d\n(?:  multigraph 1\n)?  node \[ id 0 label ")
_SYNTAX = ColumnSyntax(
    "(?!)", lambda field: field.kind not in ("bool", "text", "json"), "[^A-Za-z0-9_]"
)
_MEANINGFUL = {
    "node": ("name", "x", "y", "z", "longitude", "latitude", "graphics"),
    "edge": ("weight", "value"),
}
_NEEDS_ENTITY = re.compile(r'[^ -~]|["&]')


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    reading.verbatim = bool(_OWN.match(text))
    parser = GmlParser(data := text.encode(errors="surrogatepass") + b"\n\0\0")
    for bounds, parent in iter(parser.next_graph, None):
        yield Stored(_graph(Entries(data, bounds, parent), reading))


def _graph(entries: Entries, reading: Reading) -> Graph:
    top = Blocks(entries, np.zeros(1, np.int32))
    nodes, edges = top.inner("node"), top.inner("edge")
    ids, ends = _ids_and_ends(nodes, edges)
    node_notes, edge_notes = (notes_of(reading.exact, domain) for domain in ("node", "edge"))
    node_data, edge_data = _take_noted(nodes, node_notes), _take_noted(edges, edge_notes)
    given = entries.texts(np.where(label := nodes["label"], label, nodes["name"]))
    labels = reading.labels(given, ids)
    weighing = weight if (weight := edges["weight"]).any() else edges["value"]
    weights = reading.weights(entries.texts(weighing)) if weighing.any() else None
    positions, placed = _take_positions(nodes, reading)
    if not reading.verbatim:
        positions = flattened(positions)
    node_data |= nodes.columns({"id", "label"} if are_labels(given, labels) else {"id"}, reading)
    edge_data |= edges.columns({"source", "target", *["weight"] * (weights is not None)}, reading)
    return build(
        ends,
        labels,
        weights,
        positions,
        node_data=placed | node_data,
        edge_data=edge_data,
        directed=entries.texts(top["directed"]) == ["1"],
    )


def _ids_and_ends(nodes: Blocks, edges: Blocks) -> tuple[list[str], np.ndarray]:
    """Return the node ids and the ends of the edges. Each distinct id token is decoded once."""
    entries, n = nodes.entries, len(nodes)
    sides = np.column_stack((edges["source"], edges["target"])).ravel()
    mentions = np.concatenate((nodes["id"], sides))
    spelling, first = entries.tokens.numbered(mentions)
    keys = entries.texts(mentions[first])
    for i in np.flatnonzero(entries.tokens.begin_with(mentions[first], "+-0")):
        if whole := _WHOLE.fullmatch(keys[i]):  # ids are integers, so 01 and +1 are 1
            keys[i] = whole[1] * (whole[2] != "0") + whole[2]
    index: dict[str, int] = {}
    for v, key in enumerate(map(keys.__getitem__, spelling[:n].tolist())):
        if key is None:  # an isolated node needs none
            key = f"node {v + 1}"
        if index.setdefault(key, v) != v:
            raise _fault(nodes, v, f"two nodes have the id {shown(key)}")
    ends = numbers_of(keys, index)[spelling[n:]]
    if (ends < 0).any():
        e, side = divmod(d := int(ends.argmin()), 2)
        if (key := keys[spelling[n + d]]) is None:
            raise _fault(edges, e, f"the edge has no {('source', 'target')[side]}")
        raise _fault(edges, e, f"no node has the id {shown(key)}")
    return list(index), ends


def _fault(table: Blocks, row: int, message: str) -> FormatError:
    return fault(table.entries.tokens.line(table.blocks[row]), message)


def _take_noted(table: Blocks, notes: Notes) -> dict[Any, Any]:
    """Remove and return the columns that have a note: they are data, whatever their key."""
    columns = {}
    for key, (name, kind) in notes.items():
        columns[name] = of_kind(table.entries.texts(table[key]), kind)
        table.use(key)
    return columns


def _take_positions(nodes: Blocks, reading: Reading) -> tuple[Points | None, dict[str, Any]]:
    """Return the positions from each node's graphics, its own x and y, or its longitude."""
    entries = nodes.entries
    graphics = Blocks(entries, np.where(inner := nodes["graphics"], inner, -1))
    places = Blocks(entries, np.where(graphics["x"], graphics.blocks, nodes.blocks))
    has_x = places["x"] > 0
    on_earth = nodes["Longitude"], nodes["Latitude"], np.zeros(len(nodes), np.int32)
    axes = [np.where(has_x, places[x], other) for x, other in zip("xyz", on_earth, strict=True)]
    if not np.any(axes):
        return None, {}
    positions, placed = reading.positions(list(zip(*map(entries.texts, axes), strict=True)))
    for axis in "xyz"[: len(positions[0])] if positions else ():
        places.use(axis, has_x)
    return positions, placed


def render(thing: Graph | Map) -> bytes:
    graph = as_graph(thing)
    strange: list[Any] = []
    placed = graph.positions is not None
    own = (
        {"graphics"} if placed and not _joins_positions(graph.node_data.get("graphics")) else set()
    )
    node_data, node_notes = _written(
        "node", graph.n, graph.node_data, {"id", "label", *own}, strange
    )
    own = {"source", "target", *["weight"] * (graph.weights is not None)}
    own |= {"key"} if keys_clash(graph) else set()
    edge_data, edge_notes = _written("edge", graph.m, graph.edge_data, own, strange)
    warn_of_strange(strange)
    names = names_of(graph).noting(joined_notes(node_notes, edge_notes))
    lines = ["graph [", f"  directed {int(graph.directed)}"]
    if has_parallel_edges(graph.n, tail_of(graph), graph.directed):
        lines.append("  multigraph 1")
    for v, (name, point, data) in enumerate(
        zip(names.texts, point_texts(graph), node_data, strict=True)
    ):
        if point:
            place = "".join(f"{axis} {c} " for axis, c in zip("xyz", point, strict=False))
            looks = data.pop("graphics", "graphics [ ] ").removeprefix("graphics [ ")
            data = {"graphics": f"graphics [ {place}{looks}"} | data
        lines.append(f"  node [ id {v} {_pair('label', name)}{''.join(data.values())}]")
    rows = zip(graph.ends.tolist(), weight_texts(graph, "weight {} "), edge_data, strict=True)
    for (u, v), weight, data in rows:
        lines.append(f"  edge [ source {u} target {v} {weight}{''.join(data.values())}]")
    return "\n".join((*lines, "]", names.trailer("gml"))).encode()


def _written(
    domain: str, size: int, columns: Columns, taken: set[str], strange: list[Any]
) -> tuple[list[dict[str, str]], Notes]:
    """Return the text under each key for each node or edge, and the notes."""
    nested = {
        name: column
        for name, column in columns.items()
        if name not in taken
        and _is_native({name: 0})
        and (
            name.lower() not in _MEANINGFUL[domain]
            or (name == "graphics" and _joins_positions(column))
        )
        and all(value is None or _is_native(value) for value in column)
        and any(value is not None for value in column)
    }
    others = {name: column for name, column in columns.items() if name not in nested}
    fields, notes = written_fields(others, _SYNTAX, {*taken, *nested}, _MEANINGFUL[domain], strange)
    texts = {
        key: [x is not None and _pair(key, x) for x in column] for key, column in nested.items()
    }
    for key, kind, cells in fields:
        values = cells if kind in ("str", "text", "json") else of_kind(cells, kind)
        texts[key] = [value is not None and _pair(key, value) for value in values]
    return [
        {key: text for key, column in texts.items() if (text := column[row])} for row in range(size)
    ], notes


def _joins_positions(graphics: Any) -> bool:
    """Return whether a column of that name can share its block with the coordinates."""
    return (
        graphics is not None
        and all(
            looks is None
            or (type(looks) is dict and _is_native(looks) and not looks.keys() & set("xyz"))
            for looks in graphics
        )
        and any(graphics)
    )


def _is_native(value: Any, depth: int = 0) -> bool:
    """Return whether GML holds it as it is."""
    if type(value) is dict and len(value) > 0 and depth < 20:
        keys = all(isinstance(key, str) and _KEY.fullmatch(key) for key in value)
        return keys and all(_is_native(part, depth + 1) for part in value.values())
    if type(value) is list and len(value) > 1:
        return all(type(part) is not list and _is_native(part, depth + 1) for part in value)
    return type(value) in (str, int, float)


def _pair(key: str, value: Any) -> str:
    if isinstance(value, list):
        return "".join(_pair(key, part) for part in value)
    if isinstance(value, dict):
        return f"{key} [ {''.join(_pair(*item) for item in value.items())}] "
    if isinstance(value, str):
        return f'{key} "{_NEEDS_ENTITY.sub(_entity, value)}" '
    text = number_spelling(int(value) if isinstance(value, bool) else value)
    return f"{key} {({'INF': '+INF', 'NaN': 'NAN'}).get(text, text)} "


def _entity(character: re.Match[str]) -> str:
    return {'"': "&quot;", "&": "&amp;"}.get(character[0], f"&#{ord(character[0])};")
