"""draw: from a graph, a result or a list of them to a picture, in one call."""

import copy
from collections.abc import Mapping
from inspect import signature
from typing import Any

import numpy as np

from planum.connectivity import SPQRTree
from planum.core.files import FilePath
from planum.drawing._drawing import Drawing, marked
from planum.drawing._layout import layout, layout_for
from planum.drawing._panels import sheet_scene
from planum.drawing._pictured import Pictured, picture_format
from planum.drawing.looks import own_looks
from planum.drawing.pictures.boxes import need_boxes
from planum.drawing.pictures.options import PictureOptions, require_known
from planum.drawing.pictures.scene import Scene
from planum.drawing.pictures.sizes import require_picture_size
from planum.graph import Account, InputError, Result, account_of, is_a, is_traced
from planum.maps import is_as_drawn
from planum.planarity import is_planar

_LAYOUT_OPTIONS = list(signature(layout).parameters)[1:]
_OF_ANY_STYLE = {"seed", "time_limit", "progress"}
_AGAINST_ROWS = {*_LAYOUT_OPTIONS, "faces", "face_colors", "dual"} - _OF_ANY_STYLE
_KEPT_PLANE = (
    "In rows this planar graph would have crossings, so it is drawn without rows. "
    "--style layered, or style='layered', gives the rows."
)
_SLOW_OPTIONS = ("kuratowski", "removed", "layers")


class Panels(list[Drawing], Pictured):
    """The drawings of a list of things, whose pictures show them side by side."""

    def __init__(self, drawings: list[Drawing], captions: list[str], options: dict[str, Any]):
        super().__init__(drawings)
        self._captions, self._options = captions, options

    def _scene(self, options: dict[str, Any], widest: float = np.inf) -> Scene:
        own = [{"caption": caption} for caption in self._captions]
        return sheet_scene(list(zip(self, own, strict=True)), self._options | options, widest)

    def _repr_svg_(self) -> str:
        return self.to_svg()


def draw(thing: object, path: FilePath | None = None, **options: Any) -> Any:
    """Return the Drawing of a graph, a map or a result, and write a picture of its findings.

    The options are those of `layout`, such as `style` and `seed`, and those of `Drawing.save`,
    such as `faces` and `format`. `style="stored"` uses the graph's own positions, and a Drawing
    or a street network is not laid out again unless an option of `layout` is given. Without `path`
    no file is written. The Drawing that is returned remembers the options for further pictures.

    A list of things makes a sheet with a captioned panel for each, and a list of Drawings comes
    back. `caption` may then be a list too, or `thing` a dict by caption.

    >>> draw([(0, 1), (1, 2), (2, 0)], faces=True)
    <Drawing: 3 nodes, 3 edges>
    """
    placing = {name: options.pop(name) for name in _LAYOUT_OPTIONS if name in options}
    format = options.pop("format", None)
    if path is not None:  # a layout may take long, so mistakes are found first
        picture_format(path, format)
    require_known(options, _LAYOUT_OPTIONS)
    drawn: Pictured
    if (things := _panels_in(thing)) is None:
        drawn = _drawing(thing, placing, options, path is not None)
    else:
        captions = _captions(thing, things, options)
        own = {name: value for name, value in options.items() if name not in ("width", "font_size")}
        own.pop("caption", None)
        drawings = [_drawing(one, dict(placing), own, path is not None) for one in things]
        drawn = Panels(drawings, captions, options)
    if path is not None:
        drawn.save(path, format)
    return drawn


def _panels_in(thing: object) -> list[object] | None:
    """Return the items of a list of graphs or results; None for anything else, such as edges."""
    if isinstance(thing, Result) or not isinstance(thing, list | tuple | dict) or not thing:
        return None
    things = list(thing.values() if isinstance(thing, dict) else thing)
    is_graph = (isinstance(x, Result) or is_a(x, "networkx", "Graph") for x in things)
    return things if all(is_graph) else None


def _captions(thing: object, things: list[object], options: dict[str, Any]) -> list[str]:
    if isinstance(given := options.get("caption"), list | tuple):
        if len(options.pop("caption")) != len(things):
            raise InputError(f"caption has {len(given)} texts for {len(things)} panels")
        return list(map(str, given))
    if isinstance(thing, Mapping):
        return list(map(str, thing))
    return [(x if isinstance(x, Result) else account_of(x).graph).__caption__() for x in things]


def _drawing(
    thing: object, placing: dict[str, Any], options: dict[str, Any], is_written: bool
) -> Drawing:
    account = account_of(thing)
    if is_written:
        require_picture_size(account.graph.n, account.graph.m)
    quick = {name: x for name, x in options.items() if x is not True and name not in _SLOW_OPTIONS}
    if quick:
        PictureOptions(account.graph, quick)
    if "style" in placing and placing["style"] is None:
        del placing["style"]
    if placing.get("rotation") is None:
        placing.pop("rotation", None)
    elif placing.get("style") == "stored":
        raise InputError("the style 'stored' cannot keep the orders of rotation=: it moves no node")
    is_ordered = "rotation" in placing or account.orders is not None
    if placing.get("style") == "orthogonal" and placing.get("boxes") is None and not is_ordered:
        placing["boxes"] = need_boxes(account.graph, options)
    if placing.get("style") == "stored" and placing.get("near") is not None:
        raise InputError("near belongs to the style 'auto': 'stored' moves no node")
    stored = placing.get("style") == "stored" or (not placing and lies_on_the_ground(account))
    if account.drawing is not None and (stored or not placing):
        drawing = copy.copy(account.drawing)
    elif stored:
        drawing = marked(Drawing(account.graph), account.marks)
    else:
        source = thing if isinstance(thing, Result) else account.graph
        drawing = _as_diagram(account, placing, options) or layout_for(options, source, **placing)
        if drawing._direction is None and _wants_rows(account, placing, options):
            drawing._note = _KEPT_PLANE
    if isinstance(thing, SPQRTree):
        drawing._tree = thing
    drawing._options = {**drawing._options, **options}
    return drawing


def _wants_rows(account: Account, placing: dict[str, Any], options: dict[str, Any]) -> bool:
    """Return whether it is a digraph of DOT or Mermaid, and nothing asks for another style."""
    asked = {name for name, x in (placing | options).items() if x is not None and x is not False}
    if asked & _AGAINST_ROWS or options.get("looks") is False:
        return False
    if account.marks or account.plane or account.planarization or account.points is not None:
        return False
    return account.orders is None and own_looks(account.graph).is_diagram


def _as_diagram(
    account: Account, placing: dict[str, Any], options: dict[str, Any]
) -> Drawing | None:
    """Return the layered drawing, if that is the style to choose."""
    graph = account.graph
    layered: dict[str, Any] = placing | {"style": "layered"}
    if "style" not in placing and any(placing.get(x) is not None for x in ("direction", "groups")):
        return layout_for(options, graph, **layered)
    if not _wants_rows(account, placing, options):
        return None
    drawing = layout_for(options, graph, **layered)
    hidden = {e for e, look in enumerate(own_looks(graph).edges or ()) if look.hidden}
    is_crossed = is_planar(graph) and any(hidden.isdisjoint(x[1:]) for x in drawing.crossings())
    return None if is_crossed else drawing


def lies_on_the_ground(account: Account) -> bool:
    """Return whether it is about a street network, and has no rotation but that of the streets."""
    return is_traced(account.graph) and (account.plane is None or is_as_drawn(account.plane))
