"""Gephi's GEXF, from 1.0 to 1.3. Nested nodes are flattened, and time is ignored."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from planum.formats._data import (
    MOST_COLUMNS,
    ColumnSyntax,
    Notes,
    entries_within_limit,
    guessed_kind,
    is_declared,
    joined_notes,
    keys_within_limit,
    notes_of,
    number_spelling,
    of_kind,
    warn_of_strange,
    written_fields,
)
from planum.formats._names import UNSAFE, names_of, point_texts, weight_texts
from planum.formats.markup._xml import ESCAPES, XmlHandler
from planum.formats.reading import MAX_DEPTH, Reading, Stored, build, fault, real, shown
from planum.graph import Column, Columns, Graph, Markup, as_graph, column_at, with_markup
from planum.maps import Map

Attributes = dict[str, str]
_KINDS = {"boolean": "bool"} | {
    **dict.fromkeys(("integer", "int", "long", "short", "byte", "biginteger"), "int"),
    **dict.fromkeys(("float", "double", "bigdecimal"), "float"),
}
_TYPES = {"bool": "boolean", "int": "long", "float": "double", "number": "double"}
_SYNTAX = ColumnSyntax(UNSAFE, is_declared)
_STRUCTURE = {"id", "source", "target"}
_LOOKS = {"color", "size", "thickness", "shape", "label"}
_DIRECTIONS = ("directed", "undirected", "mutual")
_COLOR = re.compile("#[0-9a-fA-F]{6}")
_SHAPES = {
    "node": ("disc", "square", "triangle", "diamond"),
    "edge": ("solid", "dotted", "dashed", "double"),
}


@dataclass
class _Item:
    """A node or an edge: its own and its viz attributes, and the values of declared ones."""

    line: int
    own: Attributes
    values: Attributes = field(default_factory=dict)
    point: list[str | None] = field(default_factory=list)


class _GexfHandler(XmlHandler):
    def __init__(self) -> None:
        super().__init__()
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.items: dict[str, list[_Item]] = {"node": [], "edge": []}
        self.declared: dict[str, dict[str, Attributes]] = {"node": {}, "edge": {}}
        self.owners: list[_Item | None] = []  # for each open element, the node or edge around it
        self.graph: Attributes | None = None
        self.domain, self.changes = "node", False
        self.latest: Attributes = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = tag.rpartition(":")[2]
        if not self.owners and tag != "gexf":
            raise self.fault(f"this XML is not GEXF: it starts with <{tag}>")
        if len(self.owners) >= MAX_DEPTH:
            raise self.fault(f"elements are nested deeper than the limit of {MAX_DEPTH}")
        owner = self.owners[-1] if self.owners else None
        if tag in self.items:
            for name in ("id",) if tag == "node" else ("source", "target"):
                if name not in attributes:
                    raise self.fault(f"the {tag} has no {name!r}")
            if tag == "node" and owner and "id" in owner.own:
                attributes.setdefault("pid", owner.own["id"])
            self.items[tag].append(owner := _Item(self.parser.CurrentLineNumber, attributes))
        elif owner:
            self.describe(owner, tag, attributes)
        elif tag == "graph":
            if self.graph is not None:
                raise self.fault("a GEXF file holds one graph")
            self.graph = attributes
        elif tag == "attributes":
            self.domain = "edge" if attributes.get("class") == "edge" else "node"
        elif tag == "attribute":
            self.latest = self.declared[self.domain][attributes.get("id", "")] = attributes
        elif tag == "default":
            self.latest["default"] = ""
            self.parser.CharacterDataHandler = self.add_to_default
        self.owners.append(owner)

    def add_to_default(self, text: str) -> None:
        self.latest["default"] += text

    def describe(self, item: _Item, tag: str, attributes: Attributes) -> None:
        if tag == "attvalue":
            key = attributes.get("for", attributes.get("id", ""))  # 1.0 says "id"
            self.changes |= key in item.values
            item.values[key] = attributes.get("value", "")
        elif tag == "position":
            item.point = [attributes.get(axis) for axis in "xyz"]
        elif tag == "color":
            parts = [real(attributes.get(part, "")) for part in "rgb"]
            if "hex" in attributes:
                item.own["color"] = attributes["hex"]
            elif None not in parts:
                item.own["color"] = "#" + "".join(f"{int(x or 0) % 256:02x}" for x in parts)
            if (opacity := real(attributes.get("a", ""))) not in (None, 1):
                item.own["opacity"] = repr(opacity)
        elif tag in ("size", "thickness", "shape") and "value" in attributes:
            value = real(attributes["value"])
            item.own[tag] = attributes["value"] if value is None else repr(value)

    def end(self, tag: str) -> None:
        self.owners.pop()
        self.parser.CharacterDataHandler = None


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    handler = _GexfHandler()
    handler.run(text)
    if handler.graph is None:
        return
    nodes, edges = handler.items["node"], handler.items["edge"]
    index: dict[str, int] = {}
    for v, node in enumerate(nodes):
        if index.setdefault(node.own["id"], v) != v:
            raise fault(node.line, f"two nodes have the id {shown(node.own['id'])}")
    flat = []
    for edge in edges:
        for key in (edge.own["source"], edge.own["target"]):
            if key not in index:
                raise fault(edge.line, f"no node has the id {shown(key)}")
            flat.append(index[key])
    if handler.changes:
        reading.warn("of values that change with time, only the last is kept")
    labels = reading.labels([node.own.pop("label", "").strip() for node in nodes], list(index))
    points = [node.point for node in nodes]
    if all(real(point[2] or "0") == 0 for point in points if point):  # z is always written
        points = [point[:2] for point in points]
    positions, placed = reading.positions(points)
    weights = _take_weights(handler, reading)
    default = handler.graph.get("defaultedgetype", "").lower()
    arcs = [_take_direction(edge, default) == "directed" for edge in edges]
    edge_data: dict[Any, Any] = _columns(handler, "edge", reading)
    if any(arcs) and not all(arcs):
        edge_data.setdefault("directed", arcs)
    node_data = {**placed, **_columns(handler, "node", reading)}
    directed = all(arcs) if arcs else default == "directed"
    graph = build(
        flat,
        labels,
        weights,
        positions,
        node_data=node_data,
        edge_data=edge_data,
        directed=directed,
    )
    has_looks = any(not _LOOKS.isdisjoint(item.own) for item in chain(nodes, edges))
    yield Stored(with_markup(graph, Markup("gexf") if has_looks else None))


def _take_weights(handler: _GexfHandler, reading: Reading) -> list[float] | None:
    """Return the weights, from the tags or else from the attribute that Gephi declares for them."""
    edges, declared = handler.items["edge"], handler.declared["edge"]
    titled = (key for key, about in declared.items() if about.get("title") == "weight")
    key = next(titled, "weight")
    default = declared.get(key, {}).get("default")
    valued = [edge.values.get(key, default) for edge in edges]
    cells = [edge.own.get("weight", value) for edge, value in zip(edges, valued, strict=True)]
    if (weights := reading.weights(cells)) is None:
        return None
    repeated = all(not x or real(x) == weight for x, weight in zip(valued, weights, strict=True))
    for edge in edges:
        edge.own.pop("weight", None)
        if repeated:
            edge.values.pop(key, None)
    if repeated:
        declared.pop(key, None)
    return weights


def _take_direction(edge: _Item, default: str) -> str:
    """Remove and return the edge's direction. A "type" from NetworkX that is none stays data."""
    said = edge.own.get("type", "").lower() in _DIRECTIONS
    return edge.own.pop("type").lower() if said else default


def _columns(handler: _GexfHandler, domain: str, reading: Reading) -> dict[Any, Column]:
    items, declared = handler.items[domain], handler.declared[domain]
    notes, size, columns = notes_of(reading.exact, domain), len(items), {}
    for key, cells in entries_within_limit([item.own for item in items], reading).items():
        if key not in _STRUCTURE:
            texts = list(cells.values())
            columns[key] = column_at(size, cells, of_kind(texts, guessed_kind(texts)))
    entries = entries_within_limit([item.values for item in items], reading)
    defaulted = (key for key, about in declared.items() if "default" in about)
    for key in keys_within_limit(defaulted, size, reading):
        entries[key] = dict.fromkeys(range(size), declared[key]["default"]) | entries.get(key, {})
    for key in list(dict.fromkeys(chain(declared, entries)))[:MOST_COLUMNS]:
        about, cells = declared.get(key, {}), entries.get(key, {})
        title = about.get("title", key)
        name, kind = notes.get(title) or (title, _KINDS.get(about.get("type", "").lower(), "str"))
        while name in columns and title not in notes:
            name = f"{name}_"
        columns[name] = column_at(size, cells, of_kind(list(cells.values()), kind))
    return columns


def render(thing: Graph | Map) -> bytes:
    """Return GEXF 1.2, which Gephi and NetworkX both read."""
    graph = as_graph(thing)
    strange: list[Any] = []
    node_keys, node_data, node_notes = _written("node", graph.n, graph.node_data, strange)
    columns = dict(graph.edge_data)
    captions = _take_captions(columns, graph.m)
    edge_keys, edge_data, edge_notes = _written("edge", graph.m, columns, strange)
    warn_of_strange(strange)
    names = names_of(graph).noting(joined_notes(node_notes, edge_notes))
    ids = [text.translate(ESCAPES) for text in names.texts]
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gexf xmlns="http://www.gexf.net/1.2draft" xmlns:viz="http://www.gexf.net/1.2draft/viz" '
        'version="1.2">',
        f'  <graph defaultedgetype="{"directed" if graph.directed else "undirected"}">',
        *node_keys,
        *edge_keys,
        "    <nodes>",
    ]
    for name, data, point in zip(ids, node_data, point_texts(graph), strict=True):
        if point:
            data += '<viz:position x="{}" y="{}" z="{}"/>'.format(*point, "0")
        lines.append(
            f'      <node id="{name}" label="{name}"' + (f">{data}</node>" if data else "/>")
        )
    lines += "    </nodes>", "    <edges>"
    rows = zip(graph.ends.tolist(), weight_texts(graph, ' weight="{}"'), edge_data, strict=True)
    for e, ((u, v), weight, data) in enumerate(rows):
        tag = f'      <edge id="{e}" source="{ids[u]}" target="{ids[v]}"{weight}{captions[e]}'
        lines.append(tag + (f">{data}</edge>" if data else "/>"))
    lines += "    </edges>", "  </graph>", "</gexf>", names.trailer("gexf", "<!-- {} -->")
    return "\n".join(lines).encode()


def _written(
    domain: str, size: int, columns: Columns, strange: list[Any]
) -> tuple[list[str], list[str], Notes]:
    """Return the attribute declarations, the values of each node or edge, and the notes."""
    columns = dict(columns)
    looks = _take_looks(domain, size, columns)
    taken = ["id", "label", "weight", *["key"] * (domain == "edge")]  # NetworkX fails on "key"
    fields, notes = written_fields(columns, _SYNTAX, taken, ["color"], strange)
    keys, data = [], [""] * size
    for i, (name, kind, cells) in enumerate(fields):
        keys.append(
            f'      <attribute id="{i}" title="{name.translate(ESCAPES)}" '
            f'type="{_TYPES.get(kind, "string")}"/>'
        )
        for row, cell in enumerate(cells):
            if cell is not None:
                data[row] += f'<attvalue for="{i}" value="{cell.translate(ESCAPES)}"/>'
    keys = [f'    <attributes class="{domain}">', *keys, "    </attributes>"] if keys else []
    data = [text and f"<attvalues>{text}</attvalues>" for text in data]
    return keys, list(map(str.__add__, data, looks)), notes


def _filled(columns: dict[Any, Column], name: str, fits: Callable[[Any], object]) -> list[Any]:
    """Return the values of a column if they all satisfy `fits`, or else an empty list."""
    values = [value for value in columns.get(name, ()) if value is not None]
    return values if all(map(fits, values)) else []


def _take_captions(columns: dict[Any, Column], size: int) -> list[str]:
    """Return each edge's `label="..."`, and remove the column if that reads back the same."""
    texts = _filled(columns, "label", lambda x: type(x) is str and not re.search(UNSAFE, x))
    whole = _filled(columns, "label", lambda x: type(x) is int)
    real_numbers = _filled(columns, "label", lambda x: type(x) is float)
    if not (values := texts or whole or real_numbers):
        return [""] * size
    captions = [
        "" if x is None else f' label="{str(x).translate(ESCAPES)}"' for x in columns["label"]
    ]
    if guessed_kind(list(map(str, values))) == type(values[0]).__name__:
        del columns["label"]
    return captions


def _take_looks(domain: str, size: int, columns: dict[Any, Column]) -> list[str]:
    """Return the viz elements of each item, and remove the columns that they reproduce."""
    looks = [""] * size

    def is_measure(value: Any) -> bool:
        return type(value) is float and 0 <= value < math.inf

    if colors := _filled(columns, "color", lambda x: type(x) is str and _COLOR.fullmatch(x)):
        opacities: list[Any] = [None] * size
        if _filled(columns, "opacity", lambda x: is_measure(x) and x < 1):
            pairs = zip(columns["color"], columns["opacity"], strict=True)
            if all(color or opacity is None for color, opacity in pairs):
                opacities = columns.pop("opacity").tolist()
        for row, (color, opacity) in enumerate(zip(columns["color"], opacities, strict=True)):
            if color:
                r, g, b = bytes.fromhex(color[1:])
                alpha = "" if opacity is None else f' a="{number_spelling(opacity)}"'
                looks[row] = f'<viz:color r="{r}" g="{g}" b="{b}"{alpha}/>'
        if all(color == color.lower() for color in colors):
            del columns["color"]
    for name, fits in (
        ("size" if domain == "node" else "thickness", is_measure),
        ("shape", lambda x: type(x) is str and x in _SHAPES[domain]),
    ):
        for row, value in enumerate(columns.pop(name) if _filled(columns, name, fits) else ()):
            if value is not None:
                looks[row] += f'<viz:{name} value="{value}"/>'
    return looks
