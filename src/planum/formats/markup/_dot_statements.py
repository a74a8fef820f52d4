"""The result of parsing a DOT graph: its subgraphs, nodes, edges and attributes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from planum.formats._data import Cells, keys_within_limit
from planum.formats.reading import Reading
from planum.formats.scanning._rows import cells_under, keys_of, put_cells
from planum.graph import GroupPath

Attributes = dict[str, str]
Members = dict[int, str | None]  # an ordered set of nodes; on one side of an edge, with ports

# The attributes that a cluster inherits from the enclosing graphs, with their values when it opens.
INHERITED = (
    *("label", "labeljust", "labelloc", "fontcolor", "fontname", "fontsize"),
    *("style", "color", "pencolor", "fillcolor", "bgcolor", "penwidth", "colorscheme"),
)
DISPLACED = "planum_"  # the prefix of an attribute that a layout's has replaced


@dataclass
class Scope:
    """A graph or subgraph: the nodes of the latter, and the defaults for new nodes and edges.

    Defaults are replaced and never changed, so that nodes and edges can share them.
    """

    members: Members = field(default_factory=dict)
    node: Attributes = field(default_factory=dict)
    edge: Attributes = field(default_factory=dict)
    own: dict[str, Attributes] = field(default_factory=dict)  # those that it set itself, by kind
    subgraphs: dict[str, "Scope"] = field(default_factory=dict)
    name: str = ""
    parent: "Scope | None" = None  # None for the graph, and until a subgraph is first open
    graph: Attributes = field(default_factory=dict)  # its own attributes, and those INHERITED
    path: GroupPath = ()  # of the innermost cluster that it is, or is in

    def enter(self, parent: "Scope") -> None:
        """Open the subgraph, and inherit the parent's defaults, which may have changed."""
        if self.parent is None:
            self.parent = parent
            if parent.graph:
                self.graph = {key: parent.graph[key] for key in INHERITED if key in parent.graph}
        for kind in ("node", "edge"):
            above = getattr(parent, kind)
            setattr(self, kind, above | self.own[kind] if kind in self.own else above)

    def set_defaults(self, kind: str, defaults: Attributes) -> None:
        """Apply a statement that starts with "graph", "node" or "edge"."""
        if kind == "graph":
            self.graph |= defaults
        else:
            setattr(self, kind, getattr(self, kind) | defaults)
            self.own[kind] = self.own.get(kind, {}) | defaults


class AttributeTable:
    """The attributes of each node or edge: its own, over the defaults that it was made with."""

    def __init__(self) -> None:
        self.defaults: list[Attributes] = []
        self.own: dict[int, Attributes] = {}

    def cells(self, key: str) -> list[str | None]:
        cells = cells_under(self.defaults, key)
        put_cells(cells, self.own, key)
        return cells

    def restore(self, keys: Iterable[Any]) -> None:
        """Put back the attributes that those of a layout have displaced."""
        added = {key for key in keys if isinstance(key, str)}
        back = {DISPLACED + key: key for key in added}
        for row, own in self.own.items() if added else ():
            self.own[row] = {back.get(key, key): x for key, x in own.items() if key not in added}

    def columns(self, reading: Reading) -> dict[str, Cells]:
        """Return the cells of each attribute. As in Graphviz, an empty value means none."""
        rows = [*self.defaults, *self.own.values()]
        keys = keys_within_limit(keys_of(rows), len(self.defaults), reading)
        return {key: [cell or None for cell in self.cells(key)] for key in keys}


@dataclass
class Statements:
    """One graph of a file. Edge e joins the nodes flat[2e] and flat[2e + 1]."""

    root: Scope
    directed: bool
    scopes: list[Scope] = field(default_factory=list)  # in the order in which they first open
    index: dict[str, int] = field(default_factory=dict)
    flat: list[int] = field(default_factory=list)
    nodes: AttributeTable = field(default_factory=AttributeTable)
    edges: AttributeTable = field(default_factory=AttributeTable)
    html_texts: set[str] = field(default_factory=set)
