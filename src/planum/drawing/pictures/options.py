"""The options of a picture, checked against its graph."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np

from planum.certificates import Subdivision
from planum.drawing.pictures import scene
from planum.graph import EdgeSet, Graph, InputError, InputTypeError
from planum.partitions import five_color
from planum.planarity import check
from planum.subgraphs import planar_subgraph

_MOST_LABELLED = 150
_NAMED = {
    "red": scene.VERMILION,
    "orange": scene.ORANGE,
    "yellow": scene.YELLOW,
    "green": scene.GREEN,
    "blue": scene.BLUE,
    "purple": scene.PURPLE,
    "black": scene.INK,
    "grey": scene.FAINT,
    "gray": scene.FAINT,
    "white": scene.PAPER,
}


@dataclass(frozen=True)
class PictureOptions:
    faces: bool
    dual: bool
    labels: bool
    colors: dict[int, str]  # node -> its fill
    kuratowski: Subdivision | None
    removed: np.ndarray  # edge ids
    layers: list[np.ndarray]
    caption: str

    @classmethod
    def require_known(cls, given: Iterable[str], others: Iterable[str] = ()) -> None:
        names = [*(option.name for option in fields(cls)), *others]
        if unknown := [name for name in given if name not in names]:
            raise InputTypeError(f"unknown option {unknown[0]!r}: choose from {', '.join(names)}")

    @classmethod
    def parse(cls, graph: Graph, given: Mapping[str, Any]) -> Self:
        cls.require_known(given)
        labels, layers = given.get("labels"), _or(given.get("layers"), [])
        if not isinstance(labels, bool | np.bool_ | None):
            raise InputTypeError(f"labels must be True, False or None, not {type(labels).__name__}")
        if not isinstance(layers, Iterable):
            raise InputTypeError("layers must be a list of EdgeSets, as layers() gives")
        removed = _or(given.get("removed"), EdgeSet(graph, ()))
        if removed is True:
            removed = planar_subgraph(graph, weighted=False).removed
        return cls(
            faces=bool(given.get("faces")),
            dual=bool(given.get("dual")),
            labels=graph.n <= _MOST_LABELLED if labels is None else bool(labels),
            colors=_fills(graph, given.get("colors")),
            kuratowski=_kuratowski(graph, given.get("kuratowski")),
            removed=_ids(graph, removed, "removed"),
            layers=[_ids(graph, layer, "each layer") for layer in layers],
            caption=scene.printable(_or(given.get("caption"), "")),
        )


def _or(value: Any, default: Any) -> Any:
    return default if value is None or value is False else value


def _fills(graph: Graph, colors: Any) -> dict[int, str]:
    if colors is None or colors is False:
        return {}
    colors = five_color(graph) if colors is True else colors
    if not isinstance(colors, Mapping):
        raise InputTypeError(f"colors must be True or a dict by node, not {type(colors).__name__}")
    fills = [_NAMED.get(str(value), str(value)).lower() for value in colors.values()]
    if not all(re.fullmatch("#[0-9a-f]{6}", fill) for fill in fills):
        classes = [repr(value) for value in colors.values()]
        ranked = sorted(set(classes), key=lambda name: (len(name), name))
        fill_of = {name: scene.class_color(i) for i, name in enumerate(ranked)}
        fills = [fill_of[name] for name in classes]
    return {graph.index(label): fill for label, fill in zip(colors, fills, strict=True)}


def _kuratowski(graph: Graph, given: Any) -> Subdivision | None:
    if given is True:
        return check(graph).kuratowski
    if given is None or given is False:
        return None
    if not isinstance(given, Subdivision):
        raise InputTypeError(f"kuratowski must be True or a Kuratowski, not {type(given).__name__}")
    _ids(graph, given.edges, "kuratowski")
    return given


def _ids(graph: Graph, edges: Any, what: str) -> np.ndarray:
    if not isinstance(edges, EdgeSet):
        raise InputTypeError(f"{what} must be an EdgeSet, not {type(edges).__name__}")
    if not np.array_equal(edges.graph.ends, graph.ends):
        raise InputError(f"{what} belongs to another graph than the one that is drawn")
    return edges.ids
