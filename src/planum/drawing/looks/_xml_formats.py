"""The looks of GEXF and of yEd, whose texts have no escapes."""

from typing import Any

from planum.drawing.looks._text import verbatim
from planum.drawing.looks.colors import color_of, faded
from planum.drawing.looks.model import Dash, EdgeLook, GroupLook, Label, Looks, NodeLook
from planum.graph import Columns, Graph, Markup, rows_of_columns

Row = dict[str, Any]
_GEXF_SHAPES = {"disc": "disc", "square": "box", "diamond": "diamond"}
_YED_SHAPES = {
    **dict.fromkeys(("rectangle", "rectangle3d", "process"), "box"),
    **dict.fromkeys(("roundrectangle", "terminator", "BevelNode", "BevelNode2"), "rounded"),
    **dict.fromkeys(
        ("BevelNode3", "ShinyPlateNode", "ShinyPlateNode2", "ShinyPlateNode3"), "rounded"
    ),
    **dict.fromkeys(("ellipse", "start1", "start2"), "ellipse"),
    **dict.fromkeys(("diamond", "decision"), "diamond"),
}
_YED_KEYS = ("fill", "color", "text_color", "line", "line_width")
_WIDEST = 20.0


def gexf_looks(graph: Graph) -> Looks:
    undrawn: dict[str, None] = {}

    def color(row: Row) -> str | None:
        found = _color(row.get("color"))
        return found and faded(found, min(_positive(row.get("opacity")) or 1, 1))

    def node(row: Row) -> NodeLook:
        shape = _GEXF_SHAPES.get(str(row.get("shape")))
        if shape is None and "shape" in row:
            undrawn[f"shape={row['shape']}"[:60]] = None
        return NodeLook(shape=shape, fill=color(row), size=_positive(row.get("size")))

    def edge(row: Row) -> EdgeLook:
        if row.get("shape") == "double":
            undrawn["double edges"] = None
        return EdgeLook(
            verbatim(str(row.get("label", ""))),
            color(row),
            width=min(_positive(row.get("thickness")) or 1, _WIDEST),
            dash=_dash(row.get("shape")),
            arrows=(False, bool(row["directed"])) if "directed" in row else None,
        )

    common = ("color", "opacity", "shape")
    nodes = list(map(node, _rows(graph.node_data, (*common, "size"))))
    edges = list(map(edge, _rows(graph.edge_data, (*common, "thickness", "label", "directed"))))
    return Looks(nodes or None, edges or None, undrawn=tuple(undrawn))


def yed_looks(graph: Graph, markup: Markup) -> Looks:
    """Return yEd's looks. A group is also a node in its own frame, shown only if it has edges."""
    undrawn: dict[str, None] = {}

    def node(name: str, row: Row) -> NodeLook:
        asked = str(row.get("shape", ""))
        shape = _YED_SHAPES.get(asked.rpartition(".")[2])
        if asked and shape is None:
            shape, undrawn[f"shape={asked}"[:60]] = "box", None
        width, height = _positive(row.get("width")), _positive(row.get("height"))
        fill, color = _color(row.get("fill")), _color(row.get("color"))
        if row.get("color") == "none":
            shape, color = shape if fill else "plain", fill
        text = row.get("label", markup.labels.get(name, name if "\n" in name else None))
        return NodeLook(
            None if text is None else verbatim(str(text)),
            "disc" if shape == "ellipse" and width == height else shape,
            fill=fill,
            color=color,
            size=width / 2 if width and width == height else None,
            **_of_any(row),
        )

    def edge(row: Row) -> EdgeLook:
        ends = [row.get(key, "none") for key in ("source_arrow", "target_arrow")]
        undrawn.update(
            {f"arrow={x}"[:60]: None for x in ends if x not in ("none", "standard", "delta")}
        )
        is_said = "source_arrow" in row or "target_arrow" in row
        return EdgeLook(
            verbatim(str(row.get("label", ""))),
            _color(row.get("color")),
            arrows=(ends[0] != "none", ends[1] != "none") if is_said else None,
            **_of_any(row),
        )

    def rows(columns: Columns, *keys: str) -> list[Row]:
        return _rows(
            columns, ("label", "url", "description", *(f"yed_{key}" for key in (*_YED_KEYS, *keys)))
        )

    names, groups = list(map(str, graph.nodes)), markup.paths(graph.node_data)
    node_rows = rows(graph.node_data, "shape", "width", "height") or [{}] * graph.n
    nodes = list(map(node, names, node_rows))
    edges = list(map(edge, rows(graph.edge_data, "source_arrow", "target_arrow")))
    if any(
        x.size is None and (*(groups[v] if groups else ()), names[v]) not in markup.groups
        for v, x in enumerate(nodes)
    ):
        nodes = [look._replace(size=None) for look in nodes]  # they are as large as their texts
    group_looks, degrees = {}, graph.degrees()
    for v, name in enumerate(names if groups else ()):
        if groups and (path := (*groups[v], name)) in markup.groups:
            look, groups[v] = nodes[v], path
            title = look.content if isinstance(look.content, Label) else None
            group_looks[path] = GroupLook(title, look.fill, look.color, look.dash)
            nodes[v] = (
                look._replace(size=None) if degrees[v] else NodeLook(Label(), "point", hidden=True)
            )
    return Looks(
        nodes or None, edges or None, undrawn=tuple(undrawn), groups=groups, group_looks=group_looks
    )


def _of_any(row: Row) -> Row:
    """Return the fields that yEd's nodes and edges share."""
    return {
        "text_color": _color(row.get("text_color")),
        "width": min(_positive(row.get("line_width")) or 1, _WIDEST),
        "dash": _dash(row.get("line")),
        "link": str(row.get("url", "")).strip(),
        "tooltip": str(row.get("description", "")).strip(),
    }


def _rows(columns: Columns, keys: tuple[str, ...]) -> list[Row]:
    """Return the values under these keys, or no rows at all without such columns."""
    found = {key.removeprefix("yed_"): columns[key] for key in keys if key in columns}
    return rows_of_columns(found, max(map(len, found.values()), default=0))


def _color(value: Any) -> str | None:
    return color_of(value) if isinstance(value, str) else None


def _positive(value: Any) -> float | None:
    return float(value) if isinstance(value, int | float) and 0 < value < 1e100 else None


def _dash(value: Any) -> Dash:
    return "dashed" if "dashed" in str(value) else "dotted" if value == "dotted" else "solid"
