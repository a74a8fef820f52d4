"""The looks that DOT's attributes ask for, as Graphviz understands them."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import repeat
from typing import Any, Literal, TypeVar

from planum.drawing.looks._html import HtmlLabel
from planum.drawing.looks._text import (
    MarkupError,
    Names,
    escaped_label,
    flattened,
    record,
    verbatim,
    with_names,
    without_entities,
)
from planum.drawing.looks.colors import CLEAR, graphviz_color
from planum.drawing.looks.model import (
    Dash,
    EdgeLook,
    Group,
    GroupLook,
    Label,
    LabelTable,
    Looks,
    NodeLook,
)
from planum.graph import Columns, Graph, Markup

Attributes = Mapping[str, str]
Look = TypeVar("Look", NodeLook, EdgeLook)

_SHAPES = {
    **dict.fromkeys(("box", "rect", "rectangle", "square", "record"), "box"),
    **dict.fromkeys(("plain", "plaintext", "none"), "plain"),
    "ellipse": "ellipse",
    "oval": "ellipse",
    "circle": "disc",
    "doublecircle": "double",
    "diamond": "diamond",
    "point": "point",
    "mrecord": "rounded",
}
# Substitutes for the shapes that are not drawn. Any other becomes a box.
_NEAREST = {
    **dict.fromkeys(("egg", "pentagon", "hexagon", "septagon", "octagon", "star"), "ellipse"),
    "doubleoctagon": "ellipse",
    "tripleoctagon": "ellipse",
    "mdiamond": "diamond",
    "mcircle": "disc",
    "underline": "plain",
}
_DIRECTIONS: dict[str, Literal["up", "left", "right"]] = {"BT": "up", "RL": "left", "LR": "right"}
_ARROWS = {
    "forward": (False, True),
    "back": (True, False),
    "both": (True, True),
    "none": (False, False),
}
_COMMON = ("label", "style", "color", "colorscheme", "fontcolor", "penwidth", "URL", "href")
_NODE_KEYS = (*_COMMON, "tooltip", "shape", "fillcolor", "peripheries")
_EDGE_KEYS = (
    *(*_COMMON, "tooltip", "edgeURL", "edgehref", "edgetooltip", "dir", "arrowhead", "arrowtail"),
    *("tailport", "headport", "constraint", "minlen"),
)
_UNDRAWN_OF_NODES = ("image", "shapefile", "xlabel")
_UNDRAWN_OF_EDGES = ("xlabel", "headlabel", "taillabel")
_UNDRAWN_STYLES = ("diagonals", "striped", "wedged", "radial", "tapered")
_COMPASS = re.compile(r"(?::|\A)(?:[ns][ew]?|[ewc_])\Z")
_NAMING = re.compile(r"\\[NETH]")
_WHITE, _GREY = "#ffffff", "#d3d3d3"
_WIDEST, _LONGEST = 20.0, 1000  # the most `penwidth`; the most `minlen`, in rows


class DotLooks:
    """The looks of one graph. Nodes or edges with the same attributes share theirs."""

    def __init__(self, graph: Graph, markup: Markup) -> None:
        self.graph, self.markup = graph, markup
        self.undrawn: dict[str, None] = {}
        self.direction = _DIRECTIONS.get(markup.attributes.get("rankdir", "").upper())

    def looks(self) -> Looks:
        graph, markup, about = self.graph, self.markup, self.markup.attributes
        names = list(map(str, graph.nodes))
        nodes, edges, groups = self.nodes(names), self.edges(names), markup.paths(graph.node_data)
        caption = self.text(about.get("label", ""), {"G": markup.name})
        if self.color(about, "bgcolor") not in (None, CLEAR, _WHITE):
            self.leave_out("bgcolor")
        for columns, keys in (
            (graph.node_data, _UNDRAWN_OF_NODES),
            (graph.edge_data, _UNDRAWN_OF_EDGES + ("lhead", "ltail") * ("compound" in about)),
        ):
            for key in keys:
                if any(cell is not None for cell in columns.get(key, ())):
                    self.leave_out(key)
        number = {name: v for v, name in enumerate(names)} if markup.ranks else {}
        ranks = [(kind, [number[x] for x in rank if x in number]) for kind, *rank in markup.ranks]
        group_looks = self.groups(groups or ())
        return Looks(
            nodes,
            edges,
            caption,
            tuple(self.undrawn),
            is_diagram=graph.directed,
            direction=self.direction or "down",
            groups=groups,
            group_looks=group_looks,
            ranks=[rank for rank in ranks if rank[1]],
        )

    def nodes(self, names: list[str]) -> list[NodeLook] | None:
        markup = self.markup
        cells = self.cells(self.graph.node_data, _NODE_KEYS, "node")
        labels = [
            markup.labels.get(name, name if _has_escapes(name) or name in markup.html else None)
            if label is None
            else label
            for name, label in zip(names, cells.get("label", repeat(None)), strict=False)
        ]
        if any(label is not None for label in labels):
            cells["label"] = labels
        return _each(cells, self.node, lambda v: {"N": names[v], "G": markup.name})

    def edges(self, names: list[str]) -> list[EdgeLook] | None:
        cells = self.cells(self.graph.edge_data, _EDGE_KEYS, "edge")
        arrow = "->" if self.graph.directed else "--"

        def names_of(e: int) -> Names:
            tail, head = (names[v] for v in self.graph.ends[e])
            return {"T": tail, "H": head, "E": tail + arrow + head, "G": self.markup.name}

        return _each(cells, self.edge, names_of)

    def cells(self, columns: Columns, keys: Sequence[str], domain: str) -> dict[str, list[Any]]:
        """Return the columns among `keys`, converted back to strings."""
        cells = {
            key: [None if value is None else str(value) for value in columns[key]]
            for key in keys
            if key in columns
        }
        if "label" in cells and (spellings := self.markup.spellings):
            cells["label"] = [x and spellings.get(f"{domain} {x}", x) for x in cells["label"]]
        return cells

    def node(self, about: Attributes, names: Names) -> NodeLook:
        styles, asked = self.styles(about), about.get("shape", "").strip().lower()
        shape = _SHAPES.get(asked)
        if asked and shape is None:
            shape = _NEAREST.get(asked, "box")
            self.leave_out(f"shape={about['shape']}")
        content: Label | LabelTable | None = None
        if shape == "point":
            content = Label()
        elif "label" in about:
            across = self.direction in (None, "up") if asked.endswith("record") else None
            content, is_framed = self.content(about["label"], names, across)
            shape = "box" if is_framed and shape == "plain" else shape
        color, fill = self.color(about, "color"), None
        if "filled" in styles or "radial" in styles or shape == "point":
            fill = self.color(about, "fillcolor") or color
            fill = fill or (None if shape == "point" else _GREY)
        fill = None if fill == CLEAR else fill
        rings = _number(
            about.get("peripheries"), 2 if asked.startswith(("double", "triple")) else 1
        )
        width = _width(about, styles)
        if shape == "double" and rings < 2:
            shape = "disc"
        if shape == "box" and "rounded" in styles:
            shape = "rounded"
        if rings < 1 or not width or color == CLEAR or shape == "plain":  # it has no outline
            shape = "plain" if fill is None else "box" if shape == "plain" else shape
            color, width = fill, 1.0
        return NodeLook(
            content,
            shape,
            double=rings >= 2 and shape not in ("double", "plain"),
            fill=fill,
            color=color,
            text_color=_visible(self.color(about, "fontcolor")),
            width=width,
            dash=_dash(styles),
            link=_link(about, names),
            tooltip=_tooltip(about.get("tooltip", ""), names),
            hidden="invis" in styles or "invisible" in styles,
        )

    def edge(self, about: Attributes, names: Names) -> EdgeLook:
        styles, color = self.styles(about), self.color(about, "color")
        label, width = self.text(about.get("label", ""), names), _width(about, styles)
        is_unseen = (color == CLEAR or not width) and not label.lines
        tail, head = (_COMPASS.sub("", about.get(key, "")) for key in ("tailport", "headport"))
        return EdgeLook(
            label,
            color=_visible(color),
            text_color=_visible(self.color(about, "fontcolor")),
            width=width or 1.0,
            dash=_dash(styles),
            arrows=self.arrows(about),
            link=_link(about, names),
            tooltip=_tooltip(about.get("edgetooltip") or about.get("tooltip", ""), names),
            hidden="invis" in styles or "invisible" in styles or is_unseen,
            # A lone "e" may be a compass point or a cell's name, so it stays.
            ports=(tail or about.get("tailport", ""), head or about.get("headport", "")),
            constraint=about.get("constraint", "").lower() not in ("false", "no", "0"),
            min_span=int(min(_number(about.get("minlen"), 1), _LONGEST)),
        )

    def arrows(self, about: Attributes) -> tuple[bool, bool] | None:
        if not about.keys() & {"dir", "arrowhead", "arrowtail"}:
            return None
        ends = _ARROWS.get(about.get("dir", ""), (False, self.graph.directed))
        shown = []
        for key, has_arrow in zip(("arrowtail", "arrowhead"), ends, strict=True):
            kind = about.get(key, "normal") if has_arrow else "none"
            if kind not in ("normal", "none"):
                self.leave_out(f"{key}={kind}")
            shown.append(kind != "none")
        return shown[0], shown[1]

    def groups(self, paths: Sequence[Group]) -> dict[Group, GroupLook]:
        """Return the looks of the groups that hold a node, if the file has given them any."""
        used = {path[: depth + 1] for path in set(paths) for depth in range(len(path))}
        return {
            path: self.group(about, str(path[-1]))
            for path, about in self.markup.groups.items()
            if path in used
        }

    def group(self, about: Attributes, name: str) -> GroupLook:
        styles, fill = self.styles(about), self.color(about, "bgcolor")
        if "invis" in styles or "invisible" in styles:
            return GroupLook(Label(), color=_WHITE)
        if about.get("direction") not in (None, self.markup.attributes.get("rankdir", "TB")):
            self.leave_out("the direction of a group")
        color = self.color(about, "color")
        if "filled" in styles:
            fill = self.color(about, "fillcolor") or color or fill or _GREY
        fill = None if fill == CLEAR else fill
        color = self.color(about, "pencolor") or color
        if color == CLEAR or not _width(about, styles) or not _number(about.get("peripheries"), 1):
            color = fill or _WHITE
        return GroupLook(self.text(about.get("label", ""), {"G": name}), fill, color, _dash(styles))

    def content(
        self, text: str, names: Names, across: bool | None
    ) -> tuple[Label | LabelTable, bool]:
        """Return a label's content, and whether it has a frame. `across` is a record's
        direction.
        """
        try:
            if text in self.markup.html:
                label = HtmlLabel(text, names, self.cell_color, self.leave_out)
                return label.content, label.is_framed
            return escaped_label(text, names) if across is None else record(
                text, names, across
            ), False
        except MarkupError:
            return verbatim(text), False

    def text(self, text: str, names: Names) -> Label:
        return flattened(self.content(text, names, None)[0]) if text else Label()

    def color(self, about: Attributes, key: str) -> str | None:
        if not (text := about.get(key)):
            return None
        scheme = about.get("colorscheme", "")
        if (color := graphviz_color(text, scheme)) is None:
            self.leave_out(f"colorscheme={scheme}" if scheme else f"{key}={text}")
        return color

    def cell_color(self, text: str) -> str | None:
        color = self.color({"BGCOLOR": text}, "BGCOLOR")
        return None if color == CLEAR else color

    def styles(self, about: Attributes) -> list[str]:
        styles = re.findall(r"[a-z]+(?:\([0-9.]+\))?", about.get("style", "").lower())
        for style in styles:
            if style in _UNDRAWN_STYLES:
                self.leave_out(f"style={style}")
        return styles

    def leave_out(self, what: str) -> None:
        self.undrawn[what[:60]] = None


def _each(
    cells: dict[str, list[str | None]],
    look_of: Callable[[Attributes, Names], Look],
    names_of: Callable[[int], Names],
) -> list[Look] | None:
    """Return the look of each row, or None without columns."""

    def looks() -> Iterator[Look]:
        known: dict[tuple[str | None, ...], Look] = {}
        for i, row in enumerate(zip(*cells.values(), strict=True)):
            if (look := known.get(row)) is None:
                about = {key: x for key, x in zip(cells, row, strict=True) if x is not None}
                look = look_of(about, names_of(i))
                if not _NAMING.search(" ".join(about.values())):
                    known[row] = look
            yield look

    return list(looks()) if cells else None


def _has_escapes(name: str) -> bool:
    return "\\" in name or "&" in name or "\n" in name


def _number(text: str | None, default: float) -> float:
    try:
        value = default if text is None else float(text)
    except ValueError:
        return default
    return value if 0 <= value < math.inf else default


def _width(about: Attributes, styles: list[str]) -> float:
    given = (style[13:-1] for style in styles if style.startswith("setlinewidth("))
    usual = _number(next(given, None), 2.0 if "bold" in styles else 1.0)
    return min(_number(about.get("penwidth"), usual), _WIDEST)


def _dash(styles: list[str]) -> Dash:
    return "dashed" if "dashed" in styles else "dotted" if "dotted" in styles else "solid"


def _visible(color: str | None) -> str | None:
    return _WHITE if color == CLEAR else color


def _link(about: Attributes, names: Names) -> str:
    given = (about[key] for key in ("edgehref", "edgeURL", "href", "URL") if key in about)
    return without_entities(with_names(next(given, ""), names))


def _tooltip(text: str, names: Names) -> str:
    return "\n".join(line.text for line in escaped_label(text, names).lines) if text else ""
