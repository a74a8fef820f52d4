"""yEd's graphics inside GraphML. Their attributes are the columns that start with "yed_"."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from planum.formats.markup._groups import Nesting
from planum.formats.markup._xml import xml_text
from planum.formats.reading import real
from planum.graph import (
    Caption,
    Graph,
    GraphFigure,
    GroupFrame,
    GroupPath,
    Markup,
    Paint,
    parts_of,
    rows_of_columns,
)

Row = dict[str, Any]  # the looks of a node or an edge, by the names below
PREFIX = "yed_"
NAMESPACE = ' xmlns:y="http://www.yworks.com/xml/graphml"'
KEYS = (
    '  <key id="node_graphics" for="node" yfiles.type="nodegraphics"/>',
    '  <key id="edge_graphics" for="edge" yfiles.type="edgegraphics"/>',
)
_LINE = {"color": "color", "type": "line", "width": "line_width"}
# By element and attribute, the name of the column.
_LOOKS = {
    "Geometry": {"width": "width", "height": "height"},
    "Fill": {"color": "fill"},
    "BorderStyle": _LINE,
    "LineStyle": _LINE,
    "Shape": {"type": "shape"},
    "GenericNode": {"configuration": "shape"},
    "NodeLabel": {"textColor": "text_color"},
    "EdgeLabel": {"textColor": "text_color"},
    "Arrows": {"source": "source_arrow", "target": "target_arrow"},
}
_SHAPES = {"disc": "ellipse", "box": "rectangle", "rounded": "roundrectangle"}
_ARROWS = ("source_arrow", "target_arrow")
_NUMBERS = ("width", "height", "line_width")
_MARGIN, _TITLE = 15.0, 22.0  # of a group's frame


def looks_in(tag: str, attributes: Mapping[str, str]) -> Row:
    """Return the style attributes in one element."""
    if tag in ("ImageNode", "SVGNode"):
        return {"shape": "image"}
    found: Row = {
        name: real(attributes[key]) if name in _NUMBERS else attributes[key]
        for key, name in _LOOKS.get(tag, {}).items()
        if key in attributes
    }
    if attributes.get("hasColor") == "false" or attributes.get("transparent") == "true":
        found["fill" if tag == "Fill" else "color"] = "none"
    return found


def own_rows(graph: Graph, markup: Markup) -> tuple[list[Row], list[Row]]:
    """Return the looks of the nodes and of the edges of a graph that came from yEd."""
    nodes, edges = (
        rows_of_columns(
            {
                str(k).removeprefix(PREFIX): x
                for k, x in data.items()
                if k == "label" or str(k).startswith(PREFIX)
            },
            size,
        )
        for data, size in ((graph.node_data, graph.n), (graph.edge_data, graph.m))
    )
    for name, row in zip(map(str, graph.nodes), nodes, strict=True):
        row.setdefault("label", markup.labels.get(name, name))
    for row, point in zip(
        nodes, () if graph.positions is None else graph.positions.tolist(), strict=False
    ):
        row["centre"] = complex(*point[:2])
    for e, route in (parts_of(graph).bends or {}).items():
        edges[e]["bends"] = [complex(x, y) for x, y in route.tolist()]
    return nodes, edges


def drawn_rows(
    figure: GraphFigure, own: tuple[list[Row], list[Row]] | None
) -> tuple[list[Row], list[Row]]:
    """Return the looks of a drawing. yEd's `own` shapes and arrows stay, as it has more of them."""

    def common(caption: Caption, paint: Paint) -> Row:
        return {
            "label": caption.text,
            "font": round(figure.font),
            "color": paint.color or "none",
            "text_color": paint.text_color,
            "line": "line" if paint.dash == "solid" else paint.dash,
            "line_width": paint.width,
        }

    nodes = [
        common(caption, paint)
        | {"centre": centre, "width": size.real, "height": size.imag, "fill": paint.fill or "none"}
        | {"shape": _SHAPES.get(shape, shape), "is_beside": caption.at is not None}
        for centre, size, shape, caption, paint in figure.nodes
    ]
    edges = [
        common(caption, paint)
        | {"bends": bends}
        | {key: "standard" for key, tip in zip(_ARROWS, tips, strict=True) if tip is not None}
        for _, bends, tips, caption, paint in figure.edges
    ]
    for rows, given in zip((nodes, edges), own or (), strict=False):
        for row, before in zip(rows, given, strict=True):
            row |= {key: before[key] for key in ("shape", *_ARROWS) if key in before}
            row["own"] = before
    return nodes, edges


def node_graphics(row: Row, is_group: bool = False) -> str:
    size, centre = _size(row), row.get("centre", 0j)
    place = {"x": centre.real - size.real / 2, "y": -centre.imag - size.imag / 2}
    shape = str(row.get("shape", "rectangle"))
    is_generic = not is_group and ("." in shape or not shape.islower())
    label = {"modelName": "sides", "modelPosition": "s"} if row.get("is_beside") else {}
    label = {"modelName": "internal", "modelPosition": "t"} if is_group else label
    inside = (
        _element("Geometry", place | {"width": size.real, "height": size.imag})
        + _element("Fill", _attributes("Fill", row))
        + _element("BorderStyle", _attributes("BorderStyle", row))
        + _label("NodeLabel", row, label)
    )
    if is_generic:
        graphics = _element("GenericNode", {"configuration": shape}, inside)
    else:
        inside += _element("Shape", {"type": "rectangle" if shape == "image" else shape})
        graphics = _element("GroupNode" if is_group else "ShapeNode", {}, inside)
    if is_group:
        graphics = _element(
            "ProxyAutoBoundsNode", {}, _element("Realizers", {"active": 0}, graphics)
        )
    return f'<data key="node_graphics">{graphics}</data>'


def edge_graphics(row: Row) -> str:
    points = "".join(_element("Point", {"x": p.real, "y": -p.imag}) for p in row.get("bends", ()))
    inside = _element("Path", dict.fromkeys(("sx", "sy", "tx", "ty"), 0.0), points)
    inside += _element("LineStyle", _attributes("LineStyle", row))
    inside += _element("Arrows", {"source": "none", "target": "none"} | _attributes("Arrows", row))
    inside += _label("EdgeLabel", row, {})
    return f'<data key="edge_graphics">{_element("PolyLineEdge", {}, inside)}</data>'


class NestedNodes:
    """The <node> elements, inside those of their groups.

    A group is the node of its name that lies beside it, or else one of the `frames`, which are not
    nodes of the graph.
    """

    def __init__(self, graph: Graph, markup: Markup, nesting: Nesting, ids: Sequence[str]) -> None:
        self.names, self.markup, self.nesting = list(map(str, graph.nodes)), markup, nesting
        self.ids, self.taken = ids, set(ids)
        self.direction = "directed" if graph.directed else "undirected"
        self.drawn: Mapping[GroupPath, GroupFrame] = {}  # where a layout has put the groups
        self.frames: list[str] = []
        self.order: list[int] = []  # of the nodes, as they are written

    def lines(self, rows: list[Row], data: list[str], path: GroupPath = ()) -> Iterator[str]:
        indent, inner = "    " * (len(path) + 1), dict.fromkeys(self.nesting.inner[path])
        for v in self.nesting.members[path]:
            self.order.append(v)
            group = (*path, self.names[v])
            if group in inner and self.markup.dialect == "yed":
                del inner[group]
                row = rows[v].get("own", rows[v])
                yield from self.group(self.ids[v], row, data[v], rows, data, group)
            else:
                yield f'{indent}<node id="{self.ids[v]}">{node_graphics(rows[v])}{data[v]}</node>'
        for group in inner:
            name = f"group {len(self.frames) + 1}"
            while name in self.taken:
                name += "_"
            self.frames.append(name)
            label = self.drawn[group].title if group in self.drawn else group[-1]
            yield from self.group(name, {"label": label, "fill": "none"}, "", rows, data, group)

    def group(
        self, id: str, row: Row, own: str, rows: list[Row], data: list[str], path: GroupPath
    ) -> Iterator[str]:
        indent, (low, high) = "    " * len(path), self.bounds(rows, path)
        row = row | {
            "centre": (low + high) / 2,
            "width": (high - low).real,
            "height": (high - low).imag,
        }
        yield f'{indent}<node id="{id}" yfiles.foldertype="group">{node_graphics(row, True)}{own}'
        yield f'{indent}  <graph edgedefault="{self.direction}" id="{id}:">'
        yield from self.lines(rows, data, path)
        yield f"{indent}  </graph>"
        yield f"{indent}</node>"

    def bounds(self, rows: list[Row], path: GroupPath) -> tuple[complex, complex]:
        if path in self.drawn:
            return self.drawn[path].low, self.drawn[path].high
        corners = [
            corner for group in self.nesting.inner[path] for corner in self.bounds(rows, group)
        ]
        for v in self.nesting.members[path]:
            if (*path, self.names[v]) not in self.nesting.members:
                centre, half = rows[v].get("centre", 0j), _size(rows[v]) / 2
                corners += centre - half, centre + half
        xs, ys = [p.real for p in corners], [p.imag for p in corners]
        low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys) + _TITLE)
        return low - _MARGIN * (1 + 1j), high + _MARGIN * (1 + 1j)


def _size(row: Row) -> complex:
    width, height = (row.get(key) for key in ("width", "height"))
    return complex(*(x if isinstance(x, int | float) else 30 for x in (width, height)))


def _attributes(tag: str, row: Row) -> Row:
    found = {key: row[name] for key, name in _LOOKS[tag].items() if row.get(name) is not None}
    if found.get("color") == "none":
        del found["color"]
        found["hasColor"] = "false"
    return found


def _label(tag: str, row: Row, model: Row) -> str:
    if (text := str(row.get("label", ""))) == "":
        return ""
    font = {"fontSize": row["font"]} if "font" in row else {}
    return _element(tag, _attributes(tag, row) | font | model, xml_text(text))


def _element(tag: str, attributes: Mapping[str, Any], inside: str = "") -> str:
    texts = {
        k: repr(round(x, 3) + 0.0) if type(x) is float else str(x) for k, x in attributes.items()
    }
    opening = "".join(f' {key}="{xml_text(text)}"' for key, text in texts.items())
    return f"<y:{tag}{opening}>{inside}</y:{tag}>" if inside else f"<y:{tag}{opening}/>"
