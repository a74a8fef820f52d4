"""A drawing in the attributes of DOT, which `neato -n2` shows as it is."""

from collections.abc import Iterable

from planum.formats.markup._dot import escaped
from planum.graph import Caption, EdgeFigure, GraphFigure, GroupFrame, NodeFigure, Paint

Attributes = dict[str, str]
# With these Graphviz would move what has been placed.
UNSETTLING = ("layout", "overlap", "ratio", "scale", "normalize", "pack", "packmode", "concentrate")
_POINT = 0.75  # a pixel
_SHAPES = {"disc": "circle", "rounded": "box"}
_TITLE = 0.9  # from the top of a frame to the middle of its title, over the size of the font


class DotLayout:
    """Makes the DOT attributes of a drawing. If `is_dot`, the graph's own ones are preferred."""

    def __init__(self, figure: GraphFigure, is_dot: bool, directed: bool) -> None:
        self.figure, self.is_dot, self.directed = figure, is_dot, directed
        self.font = {"fontname": "Helvetica", "fontsize": _number(_POINT * figure.font)}

    def node(self, node: NodeFigure, name: str, own: Attributes) -> Attributes:
        inches = node.size * _POINT / 72
        found = {
            "pos": _point(node.centre),
            "width": _number(inches.real, 4),
            "height": _number(inches.imag, 4),
            "fixedsize": "true",
            "margin": "0.03,0",
            **self.font,
        }
        is_shaped = self.is_dot and "shape" in own
        if not is_shaped:
            is_oval = node.shape == "disc" and abs(inches.real - inches.imag) > 1e-6
            found["shape"] = "ellipse" if is_oval else _SHAPES.get(node.shape, node.shape)
        is_rounded = node.shape == "rounded"
        if not (self.is_dot and node.paint.is_as_given):
            found |= _painted(node.paint, ["rounded"] * is_rounded)
        elif is_rounded and not is_shaped:
            found["style"] = ",".join(filter(None, (own.get("style"), "rounded")))
        text, at, is_as_given = node.caption
        if at is not None:
            return found | {"label": "", "xlabel": _label(text), "xlp": _point(at)}
        if not (self.is_dot and is_as_given) and (text != name or "label" in own or self.is_dot):
            found["label"] = _label(text)
        return found

    def edge(self, edge: EdgeFigure, own: Attributes) -> Attributes:
        tips = [
            f"{end},{_point(tip)}"
            for end, tip in zip("se", edge.tips, strict=True)
            if tip is not None
        ]
        found = {"pos": " ".join((*tips, *map(_point, edge.curve)))}
        has_tail, has_head = (tip is not None for tip in edge.tips)
        if (has_tail, has_head) != (False, self.directed) or "dir" in own:
            found["dir"] = (("none", "forward"), ("back", "both"))[has_tail][has_head]
        if tips:
            found["arrowsize"] = _number(_POINT * self.figure.arrow / 10)
        if not (self.is_dot and edge.paint.is_as_given):
            found |= _painted(edge.paint, ["invis"] * (edge.paint.color is None))
        return found | self.caption(edge.caption, own)

    def caption(self, caption: Caption, own: Attributes) -> Attributes:
        found = {} if caption.at is None else {"lp": _point(caption.at), **self.font}
        if not (self.is_dot and caption.is_as_given) and (caption.text or "label" in own):
            found["label"] = _label(caption.text)
        return found

    def cluster(self, frame: GroupFrame) -> Attributes:
        low, high, title = frame
        below = self.figure.font * (_TITLE + 0.6 * title.count("\n"))
        middle = complex((low.real + high.real) / 2, high.imag - below)
        return {"bb": f"{_point(low)},{_point(high)}", "lp": _point(middle), **self.font}


def _painted(paint: Paint, styles: Iterable[str]) -> Attributes:
    styles = [*styles, *["filled"] * bool(paint.fill), *[paint.dash] * (paint.dash != "solid")]
    found = {
        "color": paint.color or "transparent",
        "fillcolor": paint.fill,
        "fontcolor": paint.text_color,
        "penwidth": _number(_POINT * paint.width),
        "style": ",".join(styles) or "solid",
    }
    return {key: text for key, text in found.items() if text}


def _label(text: str) -> str:
    return escaped(text).replace("\n", "\\n")


def _number(value: float, digits: int = 2) -> str:
    return f"{round(value, digits) + 0.0:.{digits}f}".rstrip("0").rstrip(".")


def _point(pixel: complex) -> str:
    return f"{_number(_POINT * pixel.real, 3)},{_number(_POINT * pixel.imag, 3)}"
