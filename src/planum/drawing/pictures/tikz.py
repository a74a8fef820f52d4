"""Scenes as TikZ that is fit to edit: colours and styles at the top, and edges between named nodes.

The picture needs no library of TikZ's.
"""

import re
from collections import Counter

from planum.core.errors import warn
from planum.drawing.pictures import palette
from planum.drawing.pictures.outlines import corner_radius
from planum.drawing.pictures.scene import Curve, Mark, Scene, Stroke, Text

_POINT = 72.27 / 96  # of TeX's, in a pixel
_COLOR_NAMES = {
    getattr(palette, name): "pl" + name.title()
    for name in ("INK", "FAINT", "BLUE", "ORANGE", "GREEN", "PURPLE", "VERMILION", "SKY", "YELLOW")
} | {palette.PAPER: "white"}
_TIPS = {(False, False): "", (False, True): ", ->", (True, False): ", <-", (True, True): ", <->"}
_ANCHORS = {"left": ", anchor=base west", "center": "", "right": ", anchor=base east"}
_ESCAPES = str.maketrans(
    {c: f"\\{c}" for c in "#$%&_{}"}
    | {c: f"{{{c}}}" for c in "-,!?'"}  # no ligatures: -- is not a dash
    | {
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\texttt{\char34}",
        "`": r"\textasciigrave{}",
        "\ufffd": "{?}",
    }
)
_DOCUMENT = r"""\documentclass{article}
\usepackage[papersize={%.0fpt,%.0fpt},margin=0pt]{geometry}
\usepackage{tikz}
%s\pagestyle{empty}
\begin{document}
\noindent
%s\end{document}
"""
_LATIN_FONTS = r"""\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\else\usepackage{fontspec}\fi
"""
_UNICODE_FONTS = r"""% Compile with lualatex or xelatex.
\usepackage{fontspec}
\setsansfont{DejaVu Sans}
\tracinglostchars=3 % a letter that the font lacks is an error, not a gap
"""
# All but ASCII and the Latin letters that the font encoding T1 has.
_BEYOND_PDFLATEX = re.compile(
    r"[^\x00-\x7f\xc0-\u017e]|[\u0126\u0127\u0138\u013f\u0140\u0149\u0166\u0167]"
)


def render(scene: Scene, format: str) -> bytes:
    (low, high), picture = scene.bounds(), _Picture(scene).text()
    if format != "tex":
        return picture.encode()
    page = _POINT * (high - low) + 2 + 2j
    return (_DOCUMENT % (page.real, page.imag, _fonts(picture), picture)).encode()


class _Picture:
    """Names each colour and each style when it is first used."""

    def __init__(self, scene: Scene) -> None:
        self._scene = scene
        self._colors: dict[str, str] = {}
        self._styles: dict[tuple[str, str], str] = {}
        self._counts = Counter[str]()
        labels = list(map(str, scene.graph.nodes))
        is_usable = len(set(labels)) == len(labels) and all(map(_is_name, labels))
        self._names = labels if is_usable else [f"n{v}" for v in range(len(labels))]

    def text(self) -> str:
        scene, n = self._scene, self._scene.graph.n
        before, marks = scene.discs[: scene.first_node], scene.discs[scene.first_node :]
        inside = {
            t.node: t for t in scene.texts if 0 <= t.node < n and self._is_node(marks[t.node])
        }
        body = [self._line(curve, lines.stroke) for lines in scene.bands for curve in lines.curves]
        body += map(self._mark, scene.frames)
        body += (rf"\fill[{self._color(a.fill)}] {_path(a.curve)} -- cycle;" for a in scene.areas)
        body += (self._line(curve, lines.stroke) for lines in scene.lines for curve in lines.curves)
        body += map(self._mark, before)
        body += (self._node(v, mark, inside.get(v)) for v, mark in enumerate(marks[:n]))
        body += (self._edge(e) for e, stroke in enumerate(scene.edges.strokes) if stroke.width)
        body += map(self._mark, marks[n:])
        body += (self._text(text) for text in scene.texts if inside.get(text.node) is not text)
        low, high = scene.bounds()
        unit = f"x={_POINT:.4f}pt, y={_POINT:.4f}pt"
        head = [rf"\begin{{tikzpicture}}[{unit}, line cap=round, line join=round, >=latex]"]
        head += (
            rf"\definecolor{{{name}}}{{HTML}}{{{color[1:].upper()}}}"
            for color, name in self._colors.items()
            if name != "white"
        )
        styles = (f"  {name}/.style={{{keys}}}," for (_, keys), name in self._styles.items())
        head += r"\tikzset{", *styles, "}", rf"\useasboundingbox {_xy(low)} rectangle {_xy(high)};"
        return "\n".join([*head, *body, "\\end{tikzpicture}\n"])

    def _color(self, color: str) -> str:
        return self._colors.setdefault(color, _COLOR_NAMES.get(color, f"pl{color[1:].upper()}"))

    def _style(self, kind: str, keys: str) -> str:
        if (kind, keys) not in self._styles:
            self._counts[kind] += 1
            number = self._counts[kind]
            self._styles[kind, keys] = f"{kind} {number}" if number > 1 else kind
        return self._styles[kind, keys]

    def _stroke(self, stroke: Stroke) -> str:
        if not stroke.width:
            return "draw=none"
        dashes = "" if stroke.dash == "solid" else f", {stroke.dash}"
        return f"draw={self._color(stroke.color)}, line width={_POINT * stroke.width:.2f}pt{dashes}"

    def _paint(self, mark: Mark) -> str:
        keys = self._stroke(mark.stroke) + (f", fill={self._color(mark.fill)}" if mark.fill else "")
        rounding = f", rounded corners={_POINT * corner_radius(mark.half):.1f}pt"
        return keys + rounding * (mark.shape == "rounded")

    def _font(self, text: Text) -> str:
        size = rf"\fontsize{{{_POINT * text.size:.1f}}}{{{text.size:.1f}}}\selectfont"
        weight = r"\bfseries" * text.bold
        return rf"font=\sffamily{weight}{size}, text={self._color(text.color)}"

    @staticmethod
    def _is_node(mark: Mark) -> bool:
        """Return whether TikZ has this shape without a library."""
        return mark.shape in ("disc", "box", "rounded")

    def _node(self, v: int, mark: Mark, text: Text | None) -> str:
        place, size = f"({self._names[v]}) at {_xy(mark.centre)}", 2 * _POINT * mark.half
        if not self._is_node(mark):
            return rf"\coordinate {place}; {self._mark(mark)}"
        keys = f"{self._paint(mark)}, inner sep=0pt" + (f", {self._font(text)}" if text else "")
        if mark.shape == "disc":
            style = self._style("vertex", f"circle, minimum size={size.real:.1f}pt, {keys}")
        else:
            style = self._style("boxed", keys)
            style += f", minimum width={size.real:.1f}pt, minimum height={size.imag:.1f}pt"
        return rf"\node[{style}] {place} {{{text.text.translate(_ESCAPES) if text else ''}}};"

    def _edge(self, e: int) -> str:
        """Return an edge's command. An end aimed at its node's centre is given by name."""
        scene, (curves, strokes, arrows) = self._scene, self._scene.edges
        curve, ends = curves[e], []
        neighbours = curve[1].control or curve[1].end, curve[-1].control or curve[-2].end
        for v, at, beside in zip(
            scene.graph.ends[e : e + 1].ravel().tolist(),
            (curve[0].end, curve[-1].end),
            neighbours,
            strict=False,
        ):
            mark = scene.discs[scene.first_node + v]
            is_aimed = abs(((at - mark.centre) * (beside - at).conjugate()).imag) <= 0.05 * abs(
                beside - at
            )
            ends.append(f"({self._names[v]})" if is_aimed and self._is_node(mark) else None)
        style = self._style(
            "link", self._stroke(strokes[e]) + _TIPS[arrows[e] if arrows else (False, False)]
        )
        return rf"\draw[{style}] {_path(curve, *ends)};"

    def _line(self, curve: Curve, stroke: Stroke) -> str:
        return rf"\draw[{self._style('stroke', self._stroke(stroke))}] {_path(curve)};"

    def _mark(self, mark: Mark) -> str:
        centre, half = mark.centre, mark.half
        if mark.shape in ("disc", "ellipse"):
            shape = f"{_xy(centre)} ellipse[x radius={half.real:.2f}, y radius={half.imag:.2f}]"
        elif mark.shape == "diamond":
            tips = half.real, 1j * half.imag, -half.real, -1j * half.imag
            shape = " -- ".join([*(_xy(centre + tip) for tip in tips), "cycle"])
        else:
            joint = "--" if mark.shape == "rule" else "rectangle"
            shape = f"{_xy(centre - half)} {joint} {_xy(centre + half)}"
        return rf"\path[{self._style('outline', self._paint(mark))}] {shape};"

    def _text(self, text: Text) -> str:
        backing = ", fill=white, fill opacity=0.8, text opacity=1" * text.halo
        keys = f"anchor=base, inner sep=0pt, {self._font(text)}{backing}{_ANCHORS[text.align]}"
        at, words = _xy(text.at - 0.35j * text.size), text.text.translate(_ESCAPES)
        return rf"\node[{self._style('words', keys)}] at {at} {{{words}}};"


def _is_name(label: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z0-9]{1,30}", label)) and label != "cycle"


def _fonts(picture: str) -> str:
    """Return the lines of the preamble that the letters of the labels need."""
    if picture.isascii():
        return ""
    if beyond := sorted(set(_BEYOND_PDFLATEX.findall(picture))):
        warn(
            f"pdflatex cannot set {''.join(beyond[:12])!r}: compile this file with lualatex or "
            "xelatex. It asks for the font DejaVu Sans; for a script that is not in that, such as "
            "Chinese, name another in its line \\setsansfont",
        )
        return _UNICODE_FONTS
    return _LATIN_FONTS


def _xy(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def _path(curve: Curve, first: str | None = None, last: str | None = None) -> str:
    """Return the path of a curve, with any names in place of its ends."""
    parts, start = [first or _xy(curve[0].end)], curve[0].end
    for i, (end, control) in enumerate(curve[1:], 2):
        goal = (last if i == len(curve) else None) or _xy(end)
        if control is None:
            parts.append(f"-- {goal}")
        else:
            near, far = (start + 2 * control) / 3, (end + 2 * control) / 3
            parts.append(f".. controls {_xy(near)} and {_xy(far)} .. {goal}")
        start = end
    return " ".join(parts)
