"""Writing GraphML. A drawing, and a graph that came from yEd, get yEd's graphics and groups.

The graphics only repeat the data. planum reads the data, unless yEd has saved the file since.
"""

import re
from typing import Any

from planum.formats._data import (
    ColumnSyntax,
    Notes,
    WrittenColumn,
    is_declared,
    joined_notes,
    keys_clash,
    warn_of_strange,
    written_fields,
)
from planum.formats._names import UNSAFE, names_of, point_texts, weight_texts
from planum.formats.gis.shapes import graph_data
from planum.formats.markup import _yed
from planum.formats.markup._graphml import REPEATED
from planum.formats.markup._graphml_elements import USED
from planum.formats.markup._groups import Nesting, nesting_of
from planum.formats.markup._xml import ESCAPES
from planum.graph import Columns, Graph, Markup, as_graph, figure_of, markup_of, parts_of
from planum.maps import Map

_TYPES = {"bool": "boolean", "int": "long", "float": "double", "number": "double"}
_SYNTAX = ColumnSyntax(UNSAFE, is_declared)
_TOKEN = re.compile(r"[\w.:-]+")


def render(thing: Graph | Map) -> bytes:
    graph = as_graph(thing)
    strange: list[Any] = []
    points = list(zip(*point_texts(graph), strict=True))
    node_fields = [
        WrittenColumn(axis, "float", cells) for axis, cells in zip("xyz", points, strict=False)
    ]
    edge_fields = (
        []
        if graph.weights is None
        else [WrittenColumn("weight", "float", weight_texts(graph, "{}"))]
    )
    own, shapes = graph_data(graph)
    edge_fields += (WrittenColumn(key, "str", cells) for key, cells in shapes.items())
    names = names_of(graph)
    if not all(map(_TOKEN.fullmatch, names.texts)) and "label" not in graph.node_data:
        node_fields.append(
            WrittenColumn("label", "str", names.texts)
        )  # others mangle or hide such ids
    edge_keys, edge_data, edge_notes = _written(
        "edge", graph.m, edge_fields, graph.edge_data, strange, ["key"] * keys_clash(graph)
    )
    node_keys, node_data, node_notes = _written(
        "node", graph.n, node_fields, graph.node_data, strange, []
    )
    warn_of_strange(strange)
    ids = [text.translate(ESCAPES) for text in names.texts]
    markup, graphics = markup_of(graph), dict[str, Any]()
    figure = None if parts_of(graph).ground else figure_of(graph)  # a map is for OSMnx, not yEd
    rows = _yed.own_rows(graph, markup) if markup and markup.dialect == "yed" else None
    nesting = nesting_of(graph, UNSAFE) if rows or (figure and figure.frames) else None
    if rows := _yed.drawn_rows(figure, rows) if figure else rows:
        node_rows, edge_rows = rows
        flat = Nesting({(): list(range(graph.n))}, {(): []})
        nested = _yed.NestedNodes(graph, markup or Markup(""), nesting or flat, ids)
        nested.drawn = figure.frames if figure else {}
        node_lines = list(nested.lines(node_rows, node_data))
        edge_data = [
            _yed.edge_graphics(x) + data for x, data in zip(edge_rows, edge_data, strict=True)
        ]
        edge_keys += _yed.KEYS
        is_in_order = nested.order == sorted(nested.order)
        graphics = {"frames": nested.frames, "order": [] if is_in_order else nested.order}
        repeated = [x.key for x in node_fields] + (
            [markup.group_column] if markup and nesting else []
        )
        own[REPEATED] = " ".join(repeated + list(shapes))
    else:
        node_lines = [
            f'    <node id="{name}"' + (f">{data}</node>" if data else "/>")
            for name, data in zip(ids, node_data, strict=True)
        ]
    notes = joined_notes(
        node_notes, edge_notes, markup=markup and markup.saved(), graphics=graphics
    )
    names = names.noting(notes)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns"{_yed.NAMESPACE * bool(graphics)}>',
        *edge_keys,
        *node_keys,
        *(f'  <key id="{key}" for="graph" attr.name="{key}" attr.type="string"/>' for key in own),
        f'  <graph edgedefault="{"directed" if graph.directed else "undirected"}">',
        *(f'    <data key="{key}">{text.translate(ESCAPES)}</data>' for key, text in own.items()),
        *node_lines,
    ]
    for (u, v), data in zip(graph.ends.tolist(), edge_data, strict=True):
        lines.append(
            f'    <edge source="{ids[u]}" target="{ids[v]}"' + (f">{data}</edge>" if data else "/>")
        )
    lines += "  </graph>", "</graphml>", names.trailer("graphml", "<!-- {} -->")
    return "\n".join(lines).encode()


def _written(
    domain: str,
    size: int,
    own: list[WrittenColumn],
    columns: Columns,
    strange: list[Any],
    avoided: list[str],
) -> tuple[list[str], list[str], Notes]:
    """Return the <key> lines, the <data> of each node or edge, and the notes."""
    taken = [*(each.key for each in own), *avoided]
    fields, notes = written_fields(columns, _SYNTAX, taken, USED, strange)
    keys, data = [], [""] * size
    for i, (name, kind, cells) in enumerate(own + fields):
        id = name if i < len(own) else f"{domain[0]}{i - len(own)}_data"
        keys.append(
            f'  <key id="{id}" for="{domain}" attr.name="{name.translate(ESCAPES)}" '
            f'attr.type="{_TYPES.get(kind, "string")}"/>'
        )
        for row, cell in enumerate(cells):
            if cell is not None:
                data[row] += f'<data key="{id}">{cell.translate(ESCAPES)}</data>'
    return keys, data, notes
