"""The options of a picture, checked against its graph and laid over the looks of its file."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from planum.certificates import Subdivision
from planum.core.errors import choose
from planum.core.spelling import did_you_mean
from planum.drawing.looks import own_looks
from planum.drawing.looks.model import SHAPES, Label, LabelTable, Line, Looks
from planum.drawing.pictures import data
from planum.drawing.pictures.palette import YELLOW, Palette, literal_color
from planum.drawing.pictures.text import FONT, label_of, plain_text, printable, wrapped
from planum.drawing.pictures.values import (
    Items,
    Values,
    edges_of,
    nodes_of,
    read_values,
    unknown_column,
)
from planum.graph import EdgeSet, Graph, InputError, InputTypeError
from planum.partitions import five_color
from planum.planarity import check
from planum.subgraphs import planar_subgraph

if TYPE_CHECKING:
    from planum.certificates.conflict import Conflict

MOST_LABELLED = 150
POINT = 96 / 72  # pixels
_UNITS = {"": 1.0, "px": 1.0, "pt": POINT, "in": 96.0, "cm": 96 / 2.54, "mm": 96 / 25.4}
_SHAPE_NAMES = {name: name for name in SHAPES} | {"circle": "disc", "square": "box"}
_OPTIONS = (
    *("faces", "dual", "labels", "colors", "kuratowski", "removed", "layers", "caption"),
    *("sizes", "edge_labels", "edge_colors", "widths", "arrows", "legend", "face_colors"),
    *("shapes", "highlight", "palette", "font_size", "width", "looks", "conflict", "tiles"),
)


def require_known(given: Iterable[str], others: Iterable[str] = ()) -> None:
    names = [*_OPTIONS, *others]
    if unknown := [name for name in given if name not in names]:
        listed = ", ".join(names) + did_you_mean(unknown[0], names)
        raise InputTypeError(f"unknown option {unknown[0]!r}: choose from {listed}")


class Lettering:
    """The text and the shapes of a picture, for which a layout leaves room."""

    def __init__(self, graph: Graph, given: Mapping[str, Any]) -> None:
        self.graph, self._given = graph, given
        self.looks = Looks() if given.get("looks") is False else own_looks(graph)
        labels = given.get("labels")
        is_switch = isinstance(labels, bool | np.bool_ | None)
        self._texts = None if is_switch else self._read_texts("labels", nodes_of(graph))
        self.labels = graph.n <= MOST_LABELLED if labels is None else not is_switch or bool(labels)
        self.edge_labels: dict[int, Label] = {}
        if (texts := self._read_texts("edge_labels", edges_of(graph))) is not None:
            self.edge_labels = {e: label_of(text) for e, text in enumerate(texts) if text}
        elif given.get("edge_labels") is None and self.labels:
            own = enumerate(self.looks.edges or ())
            self.edge_labels = {
                e: wrapped(x.label) for e, x in own if x.label.lines and not x.hidden
            }
        self.shapes = {v: x.shape for v, x in enumerate(self.looks.nodes or ()) if x.shape}
        if shapes := read_values(given.get("shapes"), "shapes", nodes_of(graph), _is_shape):
            self.shapes |= _shapes_of(shapes.each, shapes.title)

    def _read_texts(self, option: str, items: Items) -> list[str] | None:
        def is_constant(value: Any) -> bool:
            """Return whether it is a constant text, and not a misspelt column name."""
            is_text = isinstance(value, str) and not did_you_mean(value, items.columns)
            return is_text or data.is_number(value)

        values = read_values(self._given.get(option), option, items, is_constant)
        return values and ["" if x is None else data.text_of(x) for x in values.each]

    @cached_property
    def _plain_names(self) -> list[str]:
        """The texts of `labels`, or of the column "label" or "name", or the nodes' names."""
        if self._texts is not None:
            return self._texts
        columns = {str(name).lower(): name for name in reversed(list(self.graph.node_data))}
        name = "label" if "label" in self.graph.node_data else columns.get("name")
        shown = read_values(name, "labels", nodes_of(self.graph), lambda _: False)
        if shown is None:
            return list(map(str, self.graph.nodes))
        return [
            str(v if x is None else x) for v, x in zip(self.graph.nodes, shown.each, strict=True)
        ]

    @cached_property
    def contents(self) -> list[Label | LabelTable]:
        """What each node shows; nothing at all if there are no labels."""
        if not self.labels:
            return []
        found: list[Label | LabelTable] = list(map(label_of, self._plain_names))
        for v, look in enumerate(self.looks.nodes or ()):
            if look.hidden or (self._texts is None and self.shapes.get(v) == "point"):
                found[v] = Label()
            elif self._texts is None and look.content is not None:
                found[v] = (
                    wrapped(look.content) if isinstance(look.content, Label) else look.content
                )
        return found

    @property
    def names(self) -> list[str]:
        """Each node's text, in one line."""
        names = list(map(printable, self._plain_names))
        for v, look in enumerate((self._texts is None and self.looks.nodes) or ()):
            names[v] = names[v] if look.content is None else plain_text(look.content)
        return names


class PictureOptions(Lettering):
    """All options. `sizes` and `widths` are in 0..1; `diameter` and `line_width` in pixels."""

    def __init__(self, graph: Graph, given: Mapping[str, Any]) -> None:
        require_known(given)
        super().__init__(graph, given)
        self.keys: list[data.LegendKey] = []
        self.legend, self.palette = given.get("legend") is not False, Palette(given.get("palette"))
        self.zoom = _positive(given, "font_size", FONT / POINT) * POINT / FONT
        self.is_font_given = given.get("font_size") is not None
        self.unit, self.width = _length(given.get("width"))
        nodes, edges, colors = nodes_of(graph), edges_of(graph), given.get("colors")
        self.colors = self.fills(five_color(graph) if colors is True else colors, "colors", nodes)
        self.edge_colors = self.fills(given.get("edge_colors"), "edge_colors", edges)
        self.sizes, self.diameter = self._amounts("sizes", nodes)
        self.widths, self.line_width = self._amounts("widths", edges)
        own_sizes = np.array([look.size or 0 for look in self.looks.nodes or ()])
        if given.get("sizes") is None and np.ptp(own_sizes if len(own_sizes) else 0):
            self.sizes = (own_sizes / own_sizes.max()) ** 2
        faces, self.face_colors = given.get("faces"), given.get("face_colors")
        if not isinstance(faces, bool | np.bool_ | int | None):
            if self.face_colors is not None:
                raise InputError("give the faces' colours as faces or as face_colors, not as both")
            faces, self.face_colors = False, faces
        self.faces, self.dual = bool(faces), bool(given.get("dual"))
        self.tiles = _tiles(given.get("tiles"))
        self.arrows = self._arrows(given.get("arrows"))
        self.kuratowski = _kuratowski(graph, given.get("kuratowski"))
        self.conflict = _conflict(graph, given.get("conflict"))
        if self.conflict is not None:
            self.colors |= dict.fromkeys(map(graph.index, self.conflict.nodes), YELLOW)
        removed, layers = (
            _or(given.get("removed"), EdgeSet(graph, ())),
            _or(given.get("layers"), []),
        )
        if removed is True:
            removed = planar_subgraph(graph, weighted=False).removed
        self.removed = _ids(graph, removed, "removed")
        if not isinstance(layers, Iterable):
            raise InputTypeError("layers must be a list of EdgeSets, as layers() gives")
        self.layers = [_ids(graph, layer, "each layer") for layer in layers]
        self.highlight = highlighted(graph, _or(given.get("highlight"), ()))
        caption = given.get("caption")
        is_own = caption is None and self.looks.caption.lines
        self.caption = self.looks.caption if is_own else label_of_lines(str(_or(caption, "")))

    def fills(self, given: Any, option: str, items: Items) -> dict[int, str]:
        if (values := read_values(given, option, items, literal_color)) is None:
            return {}
        fills, keys = data.colors_of(self._titled(values), items.kind, self.palette)
        self.keys += (key for key in keys if key not in self.keys)
        return fills

    def _titled(self, values: Values) -> Values:
        """Return the values with an empty title if they lack one and a legend is asked for."""
        is_asked = self._given.get("legend") and values.title is None
        return values._replace(title="") if is_asked else values

    def _amounts(self, option: str, items: Items) -> tuple[np.ndarray | None, float | None]:
        if (values := read_values(self._given.get(option), option, items, data.is_number)) is None:
            return None, None
        if values.is_constant:
            return None, _positive(self._given, option, 0) / self.zoom
        amounts, keys = data.amounts_of(self._titled(values), option)
        self.keys += keys
        return amounts, None

    def _arrows(self, given: Any) -> list[tuple[bool, bool]] | None:
        """Return for each edge whether it has an arrowhead at its first end, and at its second."""
        usual = False, self.graph.directed if given is None else bool(given)
        if self.looks.edges is not None and (given is None or given):
            return [look.arrows or usual for look in self.looks.edges]
        return [usual] * self.graph.m if usual[1] else None


def label_of_lines(text: str) -> Label:
    return wrapped(Label(tuple(map(Line, text.splitlines()))), 500)


def _or(value: Any, default: Any) -> Any:
    return default if value is None or value is False else value


def _positive(given: Mapping[str, Any], option: str, default: float) -> float:
    value = default if given.get(option) is None else given[option]
    if not (data.is_number(value) and 1e-3 < value < 1e4):
        raise InputError(f"{option} must be a number above 0 and below 10,000, not {value!r}")
    return float(value)


def _tiles(given: Any) -> int:
    """Return how many tiles a torus gets in each direction."""
    if given is None or isinstance(given, bool | np.bool_):
        return 3 if given else 1
    if not isinstance(given, int | np.integer) or not 1 <= given <= 20:
        raise InputError(f"tiles must be True or a whole number from 1 to 20, not {given!r}")
    return int(given)


def _length(given: Any) -> tuple[tuple[str, float], float | None]:
    """Return the unit of a width with its pixels, and the width in pixels."""
    if given is None:
        return ("", 1.0), None
    text = str(float(given)) if isinstance(given, Real) and data.is_number(given) else given
    match = isinstance(text, str) and re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*([a-z]*)\s*", text)
    if not match or match[2] not in _UNITS or not 20 <= float(match[1]) * _UNITS[match[2]] <= 1e5:
        raise InputError(
            "width must be from 20 to 100,000 pixels, as a number or as a length such as '6cm', "
            f"'60mm', '3in' or '200pt', not {given!r}"
        )
    return (match[2] or "px", _UNITS[match[2]]), float(match[1]) * _UNITS[match[2]]


def _is_shape(value: Any) -> bool:
    return isinstance(value, str) and value in _SHAPE_NAMES


def _shapes_of(values: list[Any], title: str | None) -> dict[int, str]:
    """Return the shapes that the values name, or else one for each class of a column."""
    present = {v: str(value) for v, value in enumerate(values) if value is not None}
    classes, usable = sorted(set(present.values())), ("disc", "box", "diamond", "double", "rounded")
    if title is not None and len(classes) <= len(usable) and not any(map(_is_shape, classes)):
        return {v: usable[classes.index(value)] for v, value in present.items()}
    return {v: choose("shape", value, _SHAPE_NAMES) for v, value in present.items()}


def highlighted(graph: Graph, given: Any) -> np.ndarray:
    """Return the ids of some edges: an EdgeSet, a result that has one, ids, or pairs of nodes."""
    edges = edges_of(graph)
    given = given if isinstance(given, EdgeSet) else getattr(given, "edges", given)
    if isinstance(given, EdgeSet):
        return _ids(graph, given, "highlight")
    if isinstance(given, str):
        if given not in edges.columns:
            raise unknown_column(given, edges)
        given = np.array([bool(x) and x == x for x in edges.columns[given].tolist()], bool)
    if not isinstance(given, Iterable):
        raise InputTypeError(f"highlight must be some edges, not {type(given).__name__}")
    keys = np.asarray(given) if hasattr(given, "dtype") else list(given)
    if len(keys) == graph.m and all(isinstance(key, bool | np.bool_) for key in keys):
        return np.flatnonzero(keys)
    keys = keys.tolist() if isinstance(keys, np.ndarray) else keys
    return np.array([e for key in keys for e in edges.places(key)], int)


def _kuratowski(graph: Graph, given: Any) -> Subdivision | None:
    if given is True:
        found = check(graph).kuratowski
        return None if found is None else found.shortened()
    if given is None or given is False:
        return None
    if not isinstance(given, Subdivision):
        raise InputTypeError(f"kuratowski must be True or a Kuratowski, not {type(given).__name__}")
    _ids(graph, given.edges, "kuratowski")
    return given


def _conflict(graph: Graph, given: Any) -> "Conflict | None":
    if given is None or given is False:
        return None
    from planum.certificates.conflict import Conflict

    if not isinstance(given, Conflict):
        raise InputTypeError(f"conflict must be a Conflict, not {type(given).__name__}")
    _ids(graph, given.edges, "conflict")
    return given


def _ids(graph: Graph, edges: Any, what: str) -> np.ndarray:
    if not isinstance(edges, EdgeSet):
        raise InputTypeError(f"{what} must be an EdgeSet, not {type(edges).__name__}")
    if not np.array_equal(edges.graph.ends, graph.ends):
        raise InputError(f"{what} belongs to another graph than the one that is drawn")
    return edges.ids
