"""The outlines of nodes: how large each must be for its text, and where a curve leaves it."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planum.drawing.looks.model import LabelTable
from planum.drawing.pictures.options import Lettering
from planum.drawing.pictures.scene import Curve, Mark, Step
from planum.drawing.pictures.text import FONT, extent

SECOND_OUTLINE = 3.5  # pixels between the two of a double one
ROUND_A_TABLE = ("disc", "ellipse", "diamond")  # in other shapes a table is the outline itself
_WIDEST_IN_A_DISC = 2.2 * FONT
_LEAST_RADIUS, _POINT_RADIUS = 11.0, 3.5
_PADDING = 16 + 10j  # between a box and its text, on both sides together
_SPARE = 1.04  # for a viewer whose font is wider


class Outlines(NamedTuple):
    """For each node, the shape that holds its text, and half its size."""

    shapes: list[str]
    halves: np.ndarray

    @property
    def are_small(self) -> bool:
        """Whether all are discs for a word of a few letters."""
        return set(self.shapes) <= {"disc"} and self.halves.real.max(initial=0) < 1.5 * FONT


def outlines_of(lettering: Lettering, usual: str = "rounded") -> Outlines | None:
    """Return the outlines, or None without text. Short names get equal discs, others `usual`."""
    sizes = [extent(content) for content in lettering.contents]
    if not any(sizes):
        return None
    plain = [size for v, size in enumerate(sizes) if v not in lettering.shapes]
    widest = max((size.real for size in plain), default=0)
    is_short = widest <= _WIDEST_IN_A_DISC and all(size.imag < 2 * FONT for size in plain)
    shapes, halves = [], []
    for v, (content, size) in enumerate(zip(lettering.contents, sizes, strict=True)):
        shape = lettering.shapes.get(v)
        if isinstance(content, LabelTable) and shape not in (*ROUND_A_TABLE, "double"):
            shape, half = "rounded" if shape == "rounded" else "box", size / 2
        elif shape is None and is_short:
            shape, half = "disc", max(_LEAST_RADIUS, widest / 2 + 3) * (1 + 1j)
        else:
            shape = shape or usual
            half = _around(shape, complex(_SPARE * size.real, size.imag))
        looks = lettering.looks.nodes
        is_double = shape == "double" or (looks is not None and looks[v].double)
        shapes.append(shape)
        halves.append(half + SECOND_OUTLINE * (1 + 1j) * is_double)
    return Outlines(shapes, np.array(halves))


def _around(shape: str, text: complex) -> complex:
    """Return half the size of the least such shape around a text, with some padding."""
    x, y = text.real / 2, max(text.imag, FONT) / 2
    if shape == "point":
        return _POINT_RADIUS * (1 + 1j)
    if shape in ("disc", "double"):
        return max(_LEAST_RADIUS, math.hypot(x, y) + 2) * (1 + 1j)
    if shape == "ellipse":
        height = y + 7
        return complex(max(1.3 * height, x / math.sqrt(1 - (y / height) ** 2) + 3), height)
    if shape == "diamond":
        height = max(2 * y + 2, y + math.sqrt(x * y * 0.6))
        return complex(max(height, x / (1 - y / height) + 5), height)
    return complex(max(x, y), y) + _PADDING / (4 if shape == "plain" else 2)


def corner_radius(half: complex) -> float:
    return min(6.0, 0.5 * half.real, 0.5 * half.imag)


def reach(mark: Mark, point: complex) -> float:
    """Return by how much a mark would have to grow for a point to be on its outline."""
    x, y = abs(point.real - mark.centre.real), abs(point.imag - mark.centre.imag)
    across, up = max(mark.half.real, 1e-9), max(mark.half.imag, 1e-9)
    if mark.shape == "diamond":
        return x / across + y / up
    if mark.shape in ("disc", "ellipse"):
        return math.hypot(x / across, y / up)
    radius = corner_radius(mark.half) if mark.shape == "rounded" else 0.0
    if radius and x > across - radius and y > up - radius:
        return max(x / across, y / up, math.hypot(x - across + radius, y - up + radius) / radius)
    return max(x / across, y / up)


def point_on(start: complex, step: Step, t: float) -> complex:
    if step.control is None:
        return start + t * (step.end - start)
    return (1 - t) ** 2 * start + 2 * t * (1 - t) * step.control + t * t * step.end


def outside_of(mark: Mark, curve: Curve) -> Curve:
    """Return the curve from where it first leaves the mark; all of it, if it never does."""
    if len(curve) == 2 and curve[1].control is None and curve[0].end == mark.centre:
        if (far := reach(mark, curve[1].end)) <= 1:
            return curve
        if mark.shape != "rounded":
            return [Step(point_on(mark.centre, curve[1], 1 / far)), curve[1]]
    for i, (before, step) in enumerate(pairwise(curve), 1):
        tries = (1.0,) if step.control is None else (0.5, 1.0)
        high = next((t for t in tries if reach(mark, point_on(before.end, step, t)) > 1), None)
        if high is None:
            continue
        low = 0.0
        for _ in range(14):
            middle = (low + high) / 2
            is_out = reach(mark, point_on(before.end, step, middle)) > 1
            low, high = (low, middle) if is_out else (middle, high)
        control = None if step.control is None else step.control + low * (step.end - step.control)
        return [Step(point_on(before.end, step, low)), Step(step.end, control), *curve[i + 1 :]]
    return curve


def box_gaps(starts: np.ndarray, stops: np.ndarray, half: np.ndarray | complex) -> np.ndarray:
    """Return by how much a box about 0 could grow before it touches each segment."""
    ax, ay = starts.real / np.real(half), starts.imag / np.imag(half)
    dx, dy = stops.real / np.real(half) - ax, stops.imag / np.imag(half) - ay
    # The nearest point is an end, or lies on a diagonal of the box.
    with np.errstate(all="ignore"):
        diagonals = np.nan_to_num([(ay - ax) / (dx - dy), -(ay + ax) / (dx + dy)]).clip(0, 1)
    gaps = [np.maximum(np.abs(ax + t * dx), np.abs(ay + t * dy)) for t in (0, 1, *diagonals)]
    return np.asarray(np.min(gaps, axis=0))
