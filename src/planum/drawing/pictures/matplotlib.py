"""Scenes on Matplotlib's axes, and through them as PNG and PDF."""

import io
from typing import Any

from planum.core.extras import import_extra
from planum.drawing.pictures.scene import PAPER, Curve, Scene

_PIXELS_PER_INCH = 96


def render(scene: Scene, format: str) -> bytes:
    figure = _module("figure").Figure(_inches(scene))
    _module(f"backends.backend_{'pdf' if format == 'pdf' else 'agg'}")  # savefig would, unguarded
    plot(scene, figure.add_axes((0, 0, 1, 1)))
    stream = io.BytesIO()
    undated = {"CreationDate": None} if format == "pdf" else None
    figure.savefig(stream, format=format, dpi=2 * _PIXELS_PER_INCH, metadata=undated)
    return stream.getvalue()


def plot(scene: Scene, ax: Any) -> Any:
    if ax is None:
        ax = _module("pyplot").figure(figsize=_inches(scene)).add_axes((0, 0, 1, 1))
    collections, patches = _module("collections"), _module("patches")
    low, high = scene.bounds()
    room = ax.get_position().size * ax.figure.get_size_inches()
    shrink = min(1.0, *(room / _inches(scene)))
    point = 72 / _PIXELS_PER_INCH * shrink  # widths and fonts are in points, not in data

    def xy(pixel: complex) -> tuple[float, float]:
        offset = pixel / scene.scale
        return scene.origin.real + offset.real, scene.origin.imag + offset.imag / scene.aspect

    def path(curve: Curve) -> Any:
        kinds = _module("path").Path
        points, codes = [xy(curve[0].end)], [kinds.MOVETO]
        for end, control in curve[1:]:
            points += [xy(end)] if control is None else [xy(control), xy(end)]
            codes += [kinds.LINETO] if control is None else [kinds.CURVE3] * 2
        return kinds(points, codes)

    outlines, fills = [path(a.curve) for a in scene.areas], [a.fill for a in scene.areas]
    ax.add_collection(
        collections.PathCollection(outlines, facecolors=fills, linewidths=0, zorder=1)
    )
    for curves, stroke in scene.lines:
        lines = collections.PathCollection(
            [path(curve) for curve in curves],
            facecolors="none",
            edgecolors=stroke.color,
            linewidths=stroke.width * point,
            linestyles="dashed" if stroke.dashed else "solid",
            zorder=2,
        )
        ax.add_collection(lines)
    shapes = []
    for centre, radius, fill, stroke, square, beyond in scene.discs:
        size, half = radius / scene.scale, radius * (1 + 1j) + beyond
        paint = {"facecolor": fill, "edgecolor": stroke.color, "linewidth": stroke.width * point}
        if square:
            sides = 2 * half / scene.scale
            height = sides.imag / scene.aspect
            shapes.append(patches.Rectangle(xy(centre - half), sides.real, height, **paint))
        else:
            shapes.append(patches.Ellipse(xy(centre), 2 * size, 2 * size / scene.aspect, **paint))
    ax.add_collection(collections.PatchCollection(shapes, match_original=True, zorder=3))
    for centre, text, size, color, halo, from_left in scene.texts:
        rim = [_module("patheffects").withStroke(linewidth=size / 4 * point, foreground=PAPER)]
        style = {"fontsize": size * point, "color": color, "path_effects": rim if halo else []}
        place = xy(centre - 0.35j * size)
        ax.text(
            *place,
            text,
            ha="left" if from_left else "center",
            parse_math=False,
            usetex=False,
            zorder=4,
            **style,
        )
    ax.set(xlim=(xy(low)[0], xy(high)[0]), ylim=(xy(low)[1], xy(high)[1]), aspect=scene.aspect)
    ax.set_axis_off()
    return ax


def _inches(scene: Scene) -> tuple[float, float]:
    low, high = scene.bounds()
    size = (high - low) / _PIXELS_PER_INCH
    return size.real, size.imag


def _module(name: str) -> Any:
    return import_extra(f"matplotlib.{name}", "plot")
