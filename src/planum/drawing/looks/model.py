"""The visual attributes (*looks*) of a graph, independent of any file format.

A colour is "#rrggbb". None leaves a choice to the picture.
"""

from collections.abc import Hashable, Mapping, Sequence
from types import MappingProxyType
from typing import Literal, NamedTuple

SHAPES = ("disc", "box", "rounded", "ellipse", "diamond", "point", "double", "plain")
Dash = Literal["solid", "dashed", "dotted"]
Group = tuple[Hashable, ...]  # the names of a group and of those around it, the outermost first


class Line(NamedTuple):
    text: str
    align: Literal["center", "left", "right"] = "center"
    bold: bool = False


class Label(NamedTuple):
    """Lines of text. Without any, nothing is written."""

    lines: tuple[Line, ...] = ()


class Cell(NamedTuple):
    content: "Label | LabelTable"
    row: int
    column: int
    rows: int = 1
    columns: int = 1
    port: str = ""  # the name by which an edge can end at it
    fill: str | None = None


class LabelTable(NamedTuple):
    """A record, which is one row or one column of cells, or an HTML table."""

    cells: tuple[Cell, ...]
    ruled: bool = True  # whether lines separate the cells


class NodeLook(NamedTuple):
    content: Label | LabelTable | None = None  # None for the node's name
    shape: str | None = None  # one of SHAPES. "double" is two circles, and "plain" has no outline
    double: bool = False  # whether the outline is drawn twice
    fill: str | None = None
    color: str | None = None  # of the outline
    text_color: str | None = None
    width: float = 1.0  # of the outline, as a multiple of the default
    dash: Dash = "solid"
    size: float | None = None  # a radius, in any unit that the other nodes share
    link: str = ""  # as the file has it: the picture decides whether it is safe
    tooltip: str = ""
    hidden: bool = False


class EdgeLook(NamedTuple):
    label: Label = Label()
    color: str | None = None
    text_color: str | None = None
    width: float = 1.0  # as a multiple of the default
    dash: Dash = "solid"
    arrows: tuple[bool, bool] | None = None  # at its first end, and at its second
    link: str = ""
    tooltip: str = ""
    hidden: bool = False
    # For the layered style.
    ports: tuple[str, str] = ("", "")  # of cells, at its first end and at its second
    constraint: bool = True  # whether it must run downwards
    min_span: int = 1  # in rows


class GroupLook(NamedTuple):
    label: Label | None = None  # None for the group's name
    fill: str | None = None
    color: str | None = None
    dash: Dash = "solid"


class Looks(NamedTuple):
    nodes: Sequence[NodeLook] | None = None  # None if the file says nothing of any node
    edges: Sequence[EdgeLook] | None = None
    caption: Label = Label()
    undrawn: tuple[str, ...] = ()  # what else the file asks for, such as "shape=star" or "image"
    # For the layered style.
    is_diagram: bool = False  # whether it is a directed graph of DOT or Mermaid
    direction: Literal["down", "up", "left", "right"] = "down"
    groups: Sequence[Group] | None = None  # by node; empty for a node outside every group
    group_looks: Mapping[Group, GroupLook] = MappingProxyType({})
    # Nodes that share a row, each set with its kind: "same", "min", "max", "source" or "sink".
    ranks: Sequence[tuple[str, Sequence[int]]] = ()
