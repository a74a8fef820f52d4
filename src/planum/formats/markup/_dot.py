"""Reading Graphviz's DOT. A node's label is its name; its attributes are data, `label` too."""

import re
import zlib
from collections.abc import Iterator
from typing import Any

from planum.core.words import counted
from planum.formats._data import Cells, note_of, notes_of, read_columns
from planum.formats.gis.shapes import bends_from
from planum.formats.markup._dot_parser import DotParser
from planum.formats.markup._dot_statements import DISPLACED, Attributes, Statements
from planum.formats.reading import Reading, Stored, build, shown, typed
from planum.graph import (
    Graph,
    GroupPath,
    Markup,
    assemble,
    group_cells,
    group_column,
    parts_of,
    with_markup,
)

_INVISIBLE = re.compile(r"\binvis(?:ible)?\b")
GROUP_NAME = "planum_group"  # of a cluster whose own name cannot be that of its group
ROUTE = "planum_route"  # an edge's bends, in the units of the drawing
_RANKS = ("same", "min", "max", "source", "sink")
# These describe the file's bytes, or one layout of it.
_NOT_KEPT = re.compile(r"charset|bb|lp|lwidth|lheight|xdotversion|_\w*draw_")


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    for found in iter(DotParser(text, reading).next_graph, None):
        yield Stored(_graph(found, reading))


def _graph(found: Statements, reading: Reading) -> Graph:
    root, nodes, edges = found.root, found.nodes, found.edges
    routes = _without_layout(found, reading)
    node_notes, edge_notes = (notes_of(reading.exact, domain) for domain in ("node", "edge"))
    node_cells, edge_cells = nodes.columns(reading), edges.columns(reading)
    points = [] if "pos" in node_notes else nodes.cells("pos")
    positions, placed = reading.positions(
        [(point or "").rstrip("! ").split(",") for point in points] if any(points) else []
    )
    weights = None if "weight" in edge_notes else reading.weights(edges.cells("weight"))
    if positions is not None or placed:
        node_cells.pop("pos", None)
    if weights is not None:
        edge_cells.pop("weight", None)
    labels = {}
    if "label" in node_cells:
        pairs = list(zip(found.index, nodes.cells("label"), strict=True))
        if "label" not in node_notes:  # without those that only repeat the name
            node_cells["label"] = [
                None if text in ("", "\\N", escaped(name)) else text for name, text in pairs
            ]
        for (name, text), kept in zip(pairs, node_cells["label"], strict=True):
            if kept is None and text is not None and text not in ("\\N", name):
                labels[name] = text
    for cells, notes, size in (
        (node_cells, node_notes, len(found.index)),
        (edge_cells, edge_notes, len(edges.defaults)),
    ):
        cells |= {key: [None] * size for key in notes if key not in cells}
    _warn_of_invisible(found, edge_cells.get("style", ()), reading)
    node_data: dict[Any, Any] = {**read_columns(node_cells, node_notes), **placed}
    edge_data = read_columns(edge_cells, edge_notes)
    markup = Markup(
        "dot",
        root.name,
        _kept(root.graph),
        ranks=_ranks(found),
        labels=labels,
        spellings=_spellings("node", node_cells, node_data)
        | _spellings("edge", edge_cells, edge_data),
        html=frozenset(found.html_texts),
    )
    paths, groups = _clusters(found)
    if any(paths):
        column = group_column(node_data)
        node_data[column] = group_cells(paths)
        markup = markup._replace(group_column=column, groups=groups)
    graph = build(
        found.flat,
        typed(list(found.index)),
        weights,
        positions,
        node_data=node_data,
        edge_data=edge_data,
        directed=found.directed,
    )
    if routes and (bends := bends_from(graph, routes)):
        graph = assemble(parts_of(graph)._replace(bends=bends))
    return with_markup(graph, markup)


def _without_layout(found: Statements, reading: Reading) -> Cells:
    """Remove the layout that planum added for Graphviz, and return the edges' own routes.

    If a node has been moved since, the positions are those in points.
    """
    layout = note_of(reading.exact, "layout", dict)
    node_keys, edge_keys = (
        x if isinstance(x := layout.get(key), list) else [] for key in ("node", "edge")
    )
    if not node_keys:
        return []
    routes = found.edges.cells(ROUTE)
    found.edges.restore([*edge_keys, ROUTE])
    if layout.get("pos") == checksum(found.nodes.cells("pos")):
        found.nodes.restore(node_keys)
        return routes
    found.nodes.restore([*(key for key in node_keys if key != "pos"), DISPLACED + "pos"])
    return []


def _clusters(found: Statements) -> tuple[list[GroupPath], dict[GroupPath, Attributes]]:
    """Return each node's cluster, and their attributes. A node in two goes to the first."""
    paths: list[GroupPath] = [()] * len(found.index)
    groups: dict[GroupPath, Attributes] = {}
    for number, scope in enumerate(found.scopes):
        around = scope.path = scope.parent.path if scope.parent else ()
        if scope.name.lower().startswith("cluster") or scope.graph.get("cluster") == "true":
            about = _kept(scope.graph)
            scope.path += (about.pop(GROUP_NAME, "") or scope.name or f"cluster {number}",)
            groups[scope.path] = about
            for v in scope.members:
                if paths[v] == around:
                    paths[v] = scope.path
    return paths, groups


def _ranks(found: Statements) -> tuple[tuple[str, ...], ...]:
    names = list(found.index)
    return tuple(
        (scope.graph["rank"], *(names[v] for v in scope.members))
        for scope in found.scopes
        if scope.graph.get("rank") in _RANKS and not scope.name.lower().startswith("cluster")
    )


def _warn_of_invisible(found: Statements, styles: Cells, reading: Reading) -> None:
    """Warn of invisible edges, which authors add to steer a layout and may not mean as edges."""
    hidden = [e for e, style in enumerate(styles) if style and _INVISIBLE.search(style)]
    if hidden:
        names, e = list(found.index), hidden[0]
        ends = (shown(names[v]) for v in found.flat[2 * e : 2 * e + 2])
        reading.warn(
            f"the graph includes {counted(len(hidden), 'edge')} with style=invis, such as "
            f"{(' -> ' if found.directed else ' -- ').join(ends)}: Graphviz hides such an edge, "
            "but it counts here. If it only steers the layout, delete it"
        )


def _kept(attributes: Attributes) -> Attributes:
    return {key: text for key, text in attributes.items() if text and not _NOT_KEPT.fullmatch(key)}


def _spellings(domain: str, cells: dict[str, Cells], columns: dict[Any, Any]) -> Attributes:
    """Return how the file writes the labels that were read as numbers: "1.50" is not "1.5"."""
    if "label" not in cells or "label" not in columns:
        return {}
    pairs = zip(cells["label"], columns["label"], strict=True)
    return {
        f"{domain} {value}": text
        for text, value in pairs
        if text and isinstance(value, float | bool) and text != str(value)
    }


def checksum(cells: Cells) -> int:
    return zlib.crc32(" ".join(map(str, cells)).encode(errors="replace"))


def escaped(name: str) -> str:
    """Return the label that makes Graphviz show this name."""
    return name.replace("\\", "\\\\").replace("&", "&amp;")
