"""Reading GraphML, with the graphics and groups of yEd."""

from collections.abc import Iterator
from itertools import chain, product
from typing import Any

from planum.formats._data import (
    Cells,
    compacted,
    keys_within_limit,
    note_of,
    notes_of,
    of_kind,
)
from planum.formats.gis.shapes import with_graph_data
from planum.formats.markup import _yed
from planum.formats.markup._graphml_elements import (
    YED,
    Elements,
    ParsedGraph,
    Values,
    elements_of,
    line_of_edge,
)
from planum.formats.reading import Reading, Stored, are_labels, build, fault, shown
from planum.formats.scanning._rows import cells_under, fill_gaps, keys_of
from planum.graph import (
    Column,
    FormatError,
    Graph,
    GroupPath,
    Labels,
    Markup,
    UnknownNodeError,
    group_cells,
    group_column,
    with_markup,
)

REPEATED = "planum_graphics"  # of a graph: the data that planum has also written as graphics


class _DataTable:
    """The data of the nodes or of the edges, by name. Several keys may share a name."""

    def __init__(
        self, rows: list[Values], domain: str, handler: Elements, reading: Reading
    ) -> None:
        self.rows, self.key, self.notes = rows, handler.key, notes_of(reading.exact, domain)
        used = keys_of(rows)
        declared = [
            id
            for id, key in handler.keys.items()
            if id in used
            or (key.domain in (domain, "all") and (key.values or key.name in self.notes))
        ]
        self.ids: dict[str, list[str]] = {}
        for id in dict.fromkeys((*declared, *used)):
            if name := self.key(id).name:
                self.ids.setdefault(name, []).append(id)
        self.reading = reading

    def named(self, word: str) -> list[str]:
        """Return the names that mean `word`, the exact one first, except columns with a note."""
        names = [name for name in self.ids if name.lower() == word and name not in self.notes]
        return sorted(names, key=word.__ne__)

    def cells(self, id: str, defaults: bool) -> list[str | None]:
        default = (self.key(id).values or {}).get(id) if defaults else None
        return cells_under(self.rows, id, default)

    def texts(self, word: str, defaults: bool = True) -> Cells:
        """Return each row's first text under a name that means `word`."""
        ids = [id for name in self.named(word) for id in self.ids[name]]
        found: list[str | None] = [None] * len(self.rows)
        for with_defaults, id in product((False, True)[: 1 + defaults], ids):
            if with_defaults and not self.key(id).values:
                continue
            fill_gaps(found, self.cells(id, with_defaults))
        return found

    def drop(self, word: str) -> None:
        """Remove the column that has become labels, weights or positions."""
        for name in self.named(word)[:1]:
            del self.ids[name]

    def columns(self) -> dict[Any, Column]:
        columns: dict[Any, Column] = {}
        ids = keys_within_limit(chain(*self.ids.values()), len(self.rows), self.reading)
        for defaults, id in product((False, True), ids):
            key = self.key(id)
            if defaults and not key.values:
                continue
            name, kind = self.notes.get(key.name) or (key.name, key.kind)
            cells = self.cells(id, defaults)
            if id.startswith(YED):
                cells = [cell.strip() or None if cell else None for cell in cells]
            values = of_kind(cells, kind)
            if name in columns:
                values = [b if a is None else a for a, b in zip(columns[name], values, strict=True)]
            columns[name] = compacted(values)
        return columns


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    graphics = note_of(reading.exact, "graphics", dict)
    handler = elements_of(text, not graphics)
    for found in handler.graphs:
        own = {handler.key(id).name: text.strip() for id, text in found.own.items()}
        if graphics:
            _flatten(found, graphics)
        elif REPEATED in own and handler.looks:
            _drop_stale(found, handler, own[REPEATED].split())
        yield Stored(with_graph_data(_graph(found, handler, text, reading), own))


def _flatten(found: ParsedGraph, graphics: dict[str, Any]) -> None:
    """Undo the nesting that planum has written: its frames are not nodes."""
    found.parents.clear()
    try:
        for frame in graphics["frames"]:
            found.nodes.pop(frame, None)
        if len(graphics["order"]) == len(found.nodes):
            places = dict(zip(found.nodes, graphics["order"], strict=True))
            found.nodes = dict(sorted(found.nodes.items(), key=lambda item: places[item[0]]))
    except (KeyError, TypeError):
        raise FormatError("planum's note on the groups is damaged") from None


def _drop_stale(found: ParsedGraph, handler: Elements, names: list[str]) -> None:
    """Drop the data that graphics repeat: yEd has saved the file, and changed only those."""
    stale = {id for id, key in handler.keys.items() if key.name in names}
    for values in chain(found.nodes.values(), found.edges):
        for id in stale.intersection(values):
            del values[id]


def _graph(found: ParsedGraph, handler: Elements, text: str, reading: Reading) -> Graph:
    ids, sides = list(found.nodes), iter(found.ends)
    try:
        ends = Graph(zip(sides, sides, strict=True), ids).ends
    except UnknownNodeError:
        d = next(d for d, name in enumerate(found.ends) if name not in found.nodes)
        line = line_of_edge(text, found.edges_before + d // 2)
        raise fault(line, f"no node has the id {shown(found.ends[d])}") from None
    nodes = _DataTable(list(found.nodes.values()), "node", handler, reading)
    edges = _DataTable(found.edges, "edge", handler, reading)
    given = nodes.texts("label", False)
    names = [label or name for label, name in zip(given, nodes.texts("name", False), strict=True)]
    labels = reading.labels(names, ids)
    if are_labels(given, labels):
        nodes.drop("label")
    axes = "xyz" if any(nodes.texts("x")) else ("longitude", "latitude")
    coordinates = list(map(nodes.texts, axes))
    points = list(zip(*coordinates, strict=True)) if any(map(any, coordinates)) else []
    positions, placed = reading.positions(points)
    for axis in (
        "xyz"[: len(positions[0]) if positions else 2 * bool(placed)] if axes == "xyz" else ()
    ):
        nodes.drop(axis)
    cells = edges.texts("weight")
    weights = reading.weights(cells if any(cells) else edges.texts("value"))
    if weights is not None and any(cells):
        edges.drop("weight")
    edge_data, directed = edges.columns(), found.directed
    if found.against and len(found.against) == len(found.edges):
        directed = not directed
    elif against := set(found.against):
        edge_data.setdefault(
            "directed", Column(directed != (e in against) for e in range(len(cells)))
        )
    node_data: dict[Any, Any] = placed | nodes.columns()
    markup = Markup.restored(note_of(reading.exact, "markup", dict))
    if handler.looks or found.parents:
        looks = [handler.looks.get(id(row), {}) for row in nodes.rows]
        node_data |= _yed_columns(looks)
        edge_data |= _yed_columns([handler.looks.get(id(row), {}) for row in edges.rows])
        blank = {
            str(x): ""
            for x, name, row in zip(labels, names, looks, strict=True)
            if row and not name
        }
        markup = Markup("yed", labels=blank)
    if markup and found.parents:
        paths, column = _paths(found, labels), group_column(node_data)
        node_data[column] = group_cells(paths)
        markup = markup._replace(group_column=column, groups={path: {} for path in paths if path})
    graph = build(
        ends,
        labels,
        weights,
        positions,
        node_data=node_data,
        edge_data=edge_data,
        directed=directed,
    )
    return with_markup(graph, markup)


def _yed_columns(rows: list[_yed.Row]) -> dict[str, Column]:
    return {_yed.PREFIX + name: compacted(cells_under(rows, name)) for name in keys_of(rows)}


def _paths(found: ParsedGraph, labels: Labels) -> list[GroupPath]:
    """Return the labels of the nodes that each node lies in."""
    paths: dict[str, GroupPath] = {}
    label = dict(zip(found.nodes, map(str, labels), strict=True))
    for id in found.nodes:
        parent = found.parents.get(id)
        paths[id] = () if parent is None else (*paths[parent], label[parent])
    return list(paths.values())
