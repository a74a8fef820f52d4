"""The constraints of a layered diagram, from the arguments of `layout` and the looks of a file."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from planum.core.errors import choose
from planum.drawing._styles.interface import Constraints, LayeredOptions
from planum.drawing.looks.model import Group, Label, LabelTable, Looks
from planum.drawing.pictures.boxes import as_rows, label_sizes
from planum.drawing.pictures.frames import title_of
from planum.drawing.pictures.options import Lettering
from planum.drawing.pictures.outlines import outlines_of
from planum.drawing.pictures.text import cell_boxes, extent
from planum.drawing.pictures.values import nodes_of, read_values
from planum.graph import Graph, InputError, markup_of

DIRECTIONS = ("down", "up", "left", "right")
_PLAIN_NODE = 14.0  # pixels: the size of one without a label
_MOST_WEIGHT, _MOST_SPAN, _DEEPEST = 100, 100, 100
_MOST_LABELLED = 2000  # nodes: more than in other styles, since each has room for its label


def diagram_constraints(
    graph: Graph,
    constraints: Constraints,
    picture: Mapping[str, Any],
    options: dict[str, Any],
    is_timed: bool,
) -> Constraints:
    lettering = Lettering(graph, labelled(graph, picture))
    looks = lettering.looks
    direction = options.get("direction", looks.direction)
    choose("direction", direction, dict.fromkeys(DIRECTIONS))
    groups = _groups(graph, options["groups"]) if "groups" in options else looks.groups
    paths = {path[: depth + 1] for path in set(groups or ()) for depth in range(len(path))}
    titles = {path: extent(title_of(path, looks)) for path in paths}
    outlines = outlines_of(lettering)
    halves = np.full(graph.n, _PLAIN_NODE / 2 * (1 + 1j)) if outlines is None else outlines.halves
    diagram = LayeredOptions(
        direction,
        graph.directed,
        groups if paths else None,
        {path: (size.real, size.imag) for path, size in titles.items()},
        looks.ranks,
        is_timed,
    )
    return constraints._replace(
        diagram=diagram,
        sizes=2 * np.ceil(as_rows(halves)),
        label_sizes=label_sizes(lettering),
        arcs=_arcs(graph, looks),
        ports=_ports(graph, lettering, halves, direction in ("left", "right")),
    )


def labelled(graph: Graph, picture: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options of a diagram's picture, with its default for `labels`."""
    is_default = picture.get("labels") is None
    return {**picture, "labels": graph.n <= _MOST_LABELLED} if is_default else dict(picture)


def _groups(graph: Graph, given: Any) -> list[Group]:
    """Return each node's group. A tuple or a list names nested ones, the outermost first."""
    values = read_values(given, "groups", nodes_of(graph), lambda _: False)
    found = [
        () if x is None or x == "" else tuple(x) if isinstance(x, tuple | list) else (x,)
        for x in (values.each if values else [None] * graph.n)
    ]
    for path in found:
        if len(path) > _DEEPEST or not all(isinstance(name, Hashable) for name in path):
            raise InputError(f"a group must be a name, or up to {_DEEPEST} names, not {path!r:.60}")
    return found


def _arcs(graph: Graph, looks: Looks) -> np.ndarray:
    """Return for each edge its weight, its least span, and whether it is ranked and visible."""
    arcs = np.ones((graph.m, 4), np.int64)
    markup = markup_of(graph)
    if graph.weights is not None and markup is not None and markup.dialect == "dot":
        arcs[:, 0] = np.ceil(graph.weights.clip(0, _MOST_WEIGHT))
    if looks.edges:
        arcs[:, 1:] = [
            (min(x.min_span, _MOST_SPAN), x.constraint, not x.hidden) for x in looks.edges
        ]
    return arcs


def _ports(
    graph: Graph, lettering: Lettering, halves: np.ndarray, is_turned: bool
) -> np.ndarray | None:
    """Return for each end of each edge where its cell lies, along the rows and down them.

    A third number has a bit for each side of the node that it touches: lower, upper, left, right.
    """
    edges = lettering.looks.edges or ()
    if not lettering.contents or not any(any(look.ports) for look in edges):
        return None
    ports = np.full((graph.m, 2, 3), np.nan)
    for e, look in enumerate(edges):
        for end, (name, v) in enumerate(zip(look.ports, graph.ends[e].tolist(), strict=True)):
            if name and (found := _cell(lettering.contents[v], name, 0j, halves[v])):
                (along, down), (width, height), (wide, tall) = (
                    (-z.imag, z.real) if is_turned else (z.real, -z.imag)
                    for z in (*found, halves[v])
                )
                x, y = abs(wide) - abs(width) - 1, abs(tall) - abs(height) - 1
                touches = np.dot((down > y, -down > y, -along > x, along > x), (1, 2, 4, 8))
                ports[e, end] = 2 * round(along / 2), down, touches
    return ports.reshape(-1, 6)


def _cell(
    content: Label | LabelTable, name: str, centre: complex, half: complex
) -> tuple[complex, complex] | None:
    """Return the centre and half the size of the cell with this port."""
    for cell, middle, size in (
        cell_boxes(content, centre, half) if isinstance(content, LabelTable) else ()
    ):
        if (
            found := (middle, size)
            if cell.port == name
            else _cell(cell.content, name, middle, size)
        ):
            return found
    return None
