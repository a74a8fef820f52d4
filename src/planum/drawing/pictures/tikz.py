"""Scenes as TikZ, at the size of the SVG. The picture needs no library of TikZ's."""

import re
import warnings

from planum.drawing.pictures.scene import Curve, Scene, Stroke
from planum.graph import PlanumWarning

_POINT = 0.75  # of TeX's, in a pixel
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
    low, high = scene.bounds()
    lines = [
        rf"\begin{{tikzpicture}}[x={_POINT}pt, y={_POINT}pt, line cap=round, line join=round]",
        rf"\useasboundingbox {_xy(low)} rectangle {_xy(high)};",
    ]
    lines += (rf"\fill[fill={_color(a.fill)}] {_path(a.curve)} -- cycle;" for a in scene.areas)
    for curves, stroke in scene.lines:
        lines.append(rf"\begin{{scope}}[every path/.style={{{_stroke(stroke)}}}]")
        lines += (rf"\path {_path(curve)};" for curve in curves)
        lines.append(r"\end{scope}")
    for centre, radius, fill, stroke, square, beyond in scene.discs:
        corner = radius * (1 + 1j) + beyond
        box = f"{_xy(centre - corner)} rectangle {_xy(centre + corner)}"
        shape = box if square else f"{_xy(centre)} circle[radius={radius:.2f}]"
        lines.append(rf"\path[{_stroke(stroke)}, fill={_color(fill)}] {shape};")
    for centre, text, size, color, halo, from_left in scene.texts:
        font = rf"font=\sffamily\fontsize{{{_POINT * size:.1f}}}{{{size:.1f}}}\selectfont"
        backing = ", fill=white, fill opacity=0.8, text opacity=1" if halo else ""
        backing += ", anchor=west" if from_left else ""
        lines.append(
            rf"\node[inner sep=0.5pt, {font}, text={_color(color)}{backing}] "
            rf"at {_xy(centre)} {{{text.translate(_ESCAPES)}}};"
        )
    picture = "\n".join([*lines, "\\end{tikzpicture}\n"])
    if format != "tex":
        return picture.encode()
    page = _POINT * (high - low) + 2 + 2j
    return (_DOCUMENT % (page.real, page.imag, _fonts(picture), picture)).encode()


def _fonts(picture: str) -> str:
    """The lines of the preamble that the letters of the labels need."""
    if picture.isascii():
        return ""
    if beyond := sorted(set(_BEYOND_PDFLATEX.findall(picture))):
        warnings.warn(
            f"pdflatex cannot set {''.join(beyond[:12])!r}: compile this file with lualatex or "
            "xelatex. It asks for the font DejaVu Sans; for a script that is not in that, such as "
            "Chinese, name another in its line \\setsansfont",
            PlanumWarning,
            stacklevel=5,
        )
        return _UNICODE_FONTS
    return _LATIN_FONTS


def _xy(point: complex) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def _path(curve: Curve) -> str:
    parts, start = [_xy(curve[0].end)], curve[0].end
    for end, control in curve[1:]:
        if control is None:
            parts.append(f"-- {_xy(end)}")
        else:
            first, second = (start + 2 * control) / 3, (end + 2 * control) / 3
            parts.append(f".. controls {_xy(first)} and {_xy(second)} .. {_xy(end)}")
        start = end
    return " ".join(parts)


def _color(color: str) -> str:
    return "{{rgb,255:red,{};green,{};blue,{}}}".format(*bytes.fromhex(color[1:]))


def _stroke(stroke: Stroke) -> str:
    dashes = ", dashed" if stroke.dashed else ""
    return f"draw={_color(stroke.color)}, line width={_POINT * stroke.width:.2f}pt{dashes}"
