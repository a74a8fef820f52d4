"""Writing Graphviz's DOT, with the clusters, ranks and HTML that the graph came with."""

import re
from collections.abc import Iterator, Mapping
from itertools import accumulate, chain
from typing import Any

from planum.formats._data import (
    ColumnSyntax,
    Notes,
    WrittenColumn,
    joined_notes,
    looks_right,
    warn_of_strange,
    written_fields,
)
from planum.formats._names import UNSAFE, names_of, point_texts, weight_texts
from planum.formats.gis.shapes import shape_texts
from planum.formats.markup._dot import (
    GROUP_NAME,
    ROUTE,
    checksum,
    escaped,
)
from planum.formats.markup._dot_layout import UNSETTLING, DotLayout
from planum.formats.markup._dot_parser import KEYWORDS
from planum.formats.markup._dot_statements import DISPLACED, INHERITED
from planum.formats.markup._groups import Nesting, nesting_of
from planum.graph import (
    Graph,
    GraphFigure,
    GroupPath,
    Markup,
    as_graph,
    figure_of,
    markup_of,
    rows_of_columns,
)
from planum.maps import Map

_PIECE = re.compile(r"(?s)(?:\\.|.){1,2000}")  # Graphviz takes at most 16,384 bytes at once
# DOT cannot spell a backslash before a quote, a line feed or the end of a string.
_UNSAFE = UNSAFE + r'|\\(?=\\*+(?:["\n]|\Z))'
_ODD_BACKSLASH = re.compile(r'(?<!\\)(?:\\\\)*+\\(?=["\n]|\Z)')
_SYNTAX = ColumnSyntax(_UNSAFE + r"|\A\Z", looks_right)
# Where a backslash is an escape already, a pair of them can stand anywhere.
_ESCAPED_SYNTAX = ColumnSyntax(rf"{UNSAFE}|{_ODD_BACKSLASH.pattern}|\A\Z", looks_right)
_BARE = re.compile(r"[A-Za-z_]\w*", re.ASCII)


def render(thing: Graph | Map) -> bytes:
    graph = as_graph(thing)
    markup = markup_of(graph) or Markup("")
    nesting = nesting_of(graph, _UNSAFE)
    syntax = _ESCAPED_SYNTAX if markup.dialect == "dot" else _SYNTAX
    strange: list[Any] = []
    columns = {k: x for k, x in graph.node_data.items() if not nesting or k != markup.group_column}
    figure = figure_of(graph)
    reserved = [
        x for x in map(str, chain(columns, graph.edge_data)) if figure and x.startswith(DISPLACED)
    ]
    own = ["pos"] * (graph.positions is not None) + reserved
    node_fields, node_notes = written_fields(columns, syntax, own, ["pos"], strange)
    own = ["key", *["weight"] * (graph.weights is not None)]  # edges with one key would merge
    own += reserved
    edge_fields, edge_notes = written_fields(graph.edge_data, syntax, own, ["weight"], strange)
    warn_of_strange(strange)
    names = names_of(graph, _UNSAFE)
    _add_labels(node_fields, node_notes, names.texts, markup)
    _respell(node_fields, "node", markup)
    _respell(edge_fields, "edge", markup)
    node_fields.insert(
        0, WrittenColumn("pos", "str", [",".join(p) or None for p in point_texts(graph)])
    )
    edge_fields.insert(
        0, WrittenColumn("weight", "str", [w or None for w in weight_texts(graph, "{}")])
    )
    layout: dict[str, Any] = {}
    if figure:
        markup, layout = _lay_out(graph, figure, markup, names.texts, node_fields, edge_fields)
    ids = [_value(text, markup) for text in names.texts]
    keyword, arrow = ("digraph", "->") if graph.directed else ("graph", "--")
    first = {key: text for key, text in markup.attributes.items() if key not in INHERITED}
    last = {key: text for key, text in markup.attributes.items() if key in INHERITED}
    lines = [" ".join(filter(None, (keyword, markup.name and _key(markup.name), "{")))]
    lines += _settings(first, markup, "  ")
    for name, data in zip(ids, _lists(node_fields, markup), strict=True):
        lines.append(f"  {name}{data};")
    lines += _clusters(nesting, (), ids, markup, set()) if nesting else ()
    lines += _ranks(graph, ids, markup)
    for (u, v), data in zip(graph.ends.tolist(), _lists(edge_fields, markup), strict=True):
        lines.append(f"  {ids[u]} {arrow} {ids[v]}{data};")
    lines += _settings(last, markup, "  ")  # here no cluster inherits them
    trailer = names.noting(joined_notes(node_notes, edge_notes, layout=layout)).trailer(
        "dot", "// {}"
    )
    return "\n".join((*lines, "}", trailer)).encode(errors="replace")


def _lay_out(
    graph: Graph,
    figure: GraphFigure,
    markup: Markup,
    names: list[str],
    nodes: list[WrittenColumn],
    edges: list[WrittenColumn],
) -> tuple[Markup, dict[str, Any]]:
    """Add the layout to the fields. Return the new markup, and the note for undoing that."""
    layout = DotLayout(figure, markup.dialect == "dot", graph.directed)
    own_nodes, own_edges = (
        rows_of_columns({each.key: each.cells for each in fields}, size)
        for fields, size in ((nodes, graph.n), (edges, graph.m))
    )
    node_rows = list(map(layout.node, figure.nodes, names, own_nodes))
    note: dict[str, Any] = {
        "node": _displace(nodes, node_rows),
        "edge": _displace(edges, list(map(layout.edge, figure.edges, own_edges))),
        "pos": checksum([row["pos"] for row in node_rows]),
    }
    edges.append(WrittenColumn(ROUTE, "str", shape_texts(graph)))
    settled = {key: x for key, x in markup.attributes.items() if key not in UNSETTLING}
    settled |= layout.font if "label" in settled else {}
    groups = {
        path: _group_attributes(markup, path) | layout.cluster(x)
        for path, x in figure.frames.items()
    }
    return markup._replace(attributes=settled, groups={**markup.groups, **groups}), note


def _displace(fields: list[WrittenColumn], rows: list[dict[str, str]]) -> list[str]:
    """Override the fields by the rows, keeping old cells under other keys. Return the keys."""
    places, changed = {each.key: i for i, each in enumerate(fields)}, []
    for key in dict.fromkeys(chain.from_iterable(rows)):
        own = fields[places[key]].cells if key in places else [None] * len(rows)
        cells = [row.get(key, cell) for row, cell in zip(rows, own, strict=True)]
        if cells != own:
            changed.append(key)
            fields.append(WrittenColumn(key, "str", cells))
            if key in places:
                fields[places[key]] = fields[places[key]]._replace(key=DISPLACED + key)
    return changed


def _group_attributes(markup: Markup, path: GroupPath) -> dict[str, str]:
    known = markup.groups.get(path)
    is_titled = markup.dialect == "dot" and known is not None
    return ({} if is_titled else {"label": escaped(str(path[-1]))}) | dict(known or {})


def _add_labels(
    fields: list[WrittenColumn], notes: Notes, names: list[str], markup: Markup
) -> None:
    """Add labels for names that Graphviz would misread: those with escapes or a leading %."""
    label = next((each for each in fields if each.key == "label"), None)
    if label is None:
        special = re.compile(r"\A%" if markup.dialect == "dot" else r"\A%|[&\\]")
        label = WrittenColumn(
            "label", "str", [escaped(x) if special.search(x) else None for x in names]
        )
        fields.append(label)
    elif any(cell in ("\\N", escaped(x)) for cell, x in zip(label.cells, names, strict=True)):
        notes.setdefault("label", ["label", label.kind])
    if markup.labels:
        pairs = zip(label.cells, names, strict=True)
        cells = [markup.labels.get(name) if cell is None else cell for cell, name in pairs]
        fields[fields.index(label)] = label._replace(cells=cells)


def _respell(fields: list[WrittenColumn], domain: str, markup: Markup) -> None:
    for i, (key, kind, cells) in enumerate(fields if markup.spellings else ()):
        if key == "label" and kind in ("float", "bool"):
            keys = (f"{domain} {x.title() if x and kind == 'bool' else x}" for x in cells)
            fields[i] = WrittenColumn(key, kind, list(map(markup.spellings.get, keys, cells)))


def _clusters(
    nesting: Nesting, around: GroupPath, ids: list[str], markup: Markup, taken: set[str]
) -> Iterator[str]:
    indent = "  " * (len(around) + 1)
    for path in nesting.inner[around]:
        name = title = str(path[-1])
        about = _group_attributes(markup, path)
        title = title if title.startswith("cluster") else f"cluster_{title}"
        while title in taken:
            title += f"_{len(taken)}"
        taken.add(title)
        yield f"{indent}subgraph {_key(title)} {{"
        yield from (f"{indent}  {ids[v]};" for v in nesting.members[path])
        yield from _clusters(nesting, path, ids, markup, taken)
        yield from _settings(
            about | ({GROUP_NAME: name} if title != name else {}), markup, indent + "  "
        )
        yield indent + "}"


def _ranks(graph: Graph, ids: list[str], markup: Markup) -> Iterator[str]:
    id_of = dict(zip(map(str, graph.nodes), ids, strict=True)) if markup.ranks else {}
    for kind, *names in markup.ranks:
        if members := [id_of[name] for name in names if name in id_of]:
            yield f"  {{ rank={_key(kind)}; {'; '.join(members)}; }}"


def _settings(attributes: Mapping[str, str], markup: Markup, indent: str) -> list[str]:
    return [f"{indent}{_key(key)}={_value(text, markup)};" for key, text in attributes.items()]


def _lists(fields: list[WrittenColumn], markup: Markup) -> list[str]:
    """Return the attribute list of each node or edge."""
    lists = [""] * len(fields[0].cells)
    for name, _, cells in fields:
        key = _key(name)
        for row, cell in enumerate(cells):
            if cell is not None:
                lists[row] += f", {key}={_value(cell, markup)}"
    return [text and f" [{text[2:]}]" for text in lists]


def _key(text: str) -> str:
    return text if _BARE.fullmatch(text) and text.lower() not in KEYWORDS else _quoted(text)


def _value(text: str, markup: Markup) -> str:
    if text in markup.html:
        depths = [0, *accumulate(1 if c == "<" else -1 for c in text if c in "<>")]
        if min(depths) == depths[-1] == 0:
            return f"<{text}>"
    return _quoted(text)


def _quoted(text: str) -> str:
    if "\\" in text:
        text = _ODD_BACKSLASH.sub(r"\g<0>\\", text)
    text = text.replace('"', '\\"')
    return '"' + (text if len(text) < 2000 else '" + "'.join(_PIECE.findall(text))) + '"'
