"""Showing a column of data as colours, sizes or text, and the key that explains it."""

import math
import re
from collections import Counter
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from planum.core.spelling import did_you_mean
from planum.drawing.pictures import scene
from planum.graph import Graph, InputError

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
# Five colours of van der Walt and Smith's viridis, whose lightness rises evenly.
_RAMP = np.array([(68, 1, 84), (59, 82, 139), (33, 145, 140), (94, 201, 98), (253, 231, 37)])
_SHADES = 64
_MOST_CLASSES = 14  # the rarer ones share a colour
_MOST_NUMBERED_CLASSES = 7  # more whole numbers than this get a colour bar
_GAP, _OTHER = scene.FAINT, "#7a848c"


class Key(NamedTuple):
    """A part of the legend. An entry is a text, with a colour or a size from 0 to 1."""

    kind: str  # "node colors", "edge colors", "bar", "sizes" or "widths"
    title: str
    entries: list[tuple[str, Any]]


def column(graph: Graph, what: str, name: Any) -> list[Any]:
    """The values of a "node" or "edge" column. "degree" and "weight" need not be stored."""
    columns = graph.node_data if what == "node" else graph.edge_data
    own = {"degree": graph.degrees()} if what == "node" else {"weight": graph.weights}
    known: dict[Any, Any] = {key: values for key, values in own.items() if values is not None}
    known |= columns
    if name not in known:
        choices = f"choose from {', '.join(map(repr, known))}" if known else "it has none"
        hint = did_you_mean(name, known)
        raise InputError(f"the graph has no {what} column {name!r}: {choices}{hint}")
    return [None if _is_gap(value) else value for value in known[name].tolist()]


def _is_gap(value: Any) -> bool:
    return value is None or (isinstance(value, float | np.floating) and math.isnan(value))


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and -1e300 < float(value) < 1e300


def text_of(value: Any) -> str:
    is_float = isinstance(value, float | np.floating)
    return scene.shortened(f"{value:.6g}" if is_float else value)


def literal_colors(values: list[Any]) -> list[str] | None:
    """If all of them are "#rrggbb" or plain names."""
    fills = [_NAMED.get(str(value), str(value)).lower() for value in values]
    return fills if all(re.fullmatch("#[0-9a-f]{6}", fill) for fill in fills) else None


def colors_of(values: list[Any], what: str, title: str) -> tuple[list[str], list[Key]]:
    """Colours stand for themselves, numbers get a ramp, and anything else is a class."""
    present = [value for value in values if value is not None]
    if (literal := literal_colors(present)) is not None:
        fills = iter(literal)
        return [_GAP if value is None else next(fills) for value in values], []
    counts = Counter(map(str, present))
    is_numeric = all(map(_is_number, present))
    if is_numeric and (len(counts) > _MOST_NUMBERED_CLASSES or any(x % 1 for x in present)):
        low, high = min(present), max(present)
        shades = [_shade(i / (_SHADES - 1)) for i in range(_SHADES)]
        scale = (_SHADES - 1) / (float(high - low) or 1)
        texts = {0: text_of(low), _SHADES - 1: text_of(high)}
        key = Key("bar", title, [(texts.get(i, ""), shade) for i, shade in enumerate(shades)])
        return [_GAP if x is None else shades[round(float(x - low) * scale)] for x in values], [key]
    common = [name for name, _ in counts.most_common(_MOST_CLASSES)]
    number = {str(value): value for value in present} if is_numeric else {}
    if len(common) <= _MOST_NUMBERED_CLASSES:  # else the commonest get the strong colours
        common.sort(key=lambda name: number.get(name, name))
    fill_of = {name: scene.class_color(i + i // 7) for i, name in enumerate(common)}  # no grey
    entries = [(scene.shortened(name), fill) for name, fill in fill_of.items()]
    if len(counts) > len(common):
        entries.append((f"{len(counts) - len(common):,} more", _OTHER))
    if len(present) < len(values):
        entries.append(("no value", _GAP))
    found = [_GAP if value is None else fill_of.get(str(value), _OTHER) for value in values]
    return found, [Key(f"{what} colors", title, entries)]


def _shade(part: float) -> str:
    places = np.linspace(0, 1, len(_RAMP))
    return "#" + bytes(round(np.interp(part, places, channel)) for channel in _RAMP.T).hex()


def amounts_of(values: list[Any], kind: str, title: str) -> tuple[np.ndarray, list[Key]]:
    """Each number as a part of the largest, counted from 0 or from a negative least; a gap is 0."""
    present = [value for value in values if value is not None]
    for value in present:
        if not _is_number(value):
            raise InputError(f"{kind} must be finite numbers, but {title!r} holds {value!r}")
    if not present:
        return np.zeros(len(values)), []
    ranked = sorted(set(present))
    base = min(0.0, float(ranked[0]))
    span = float(ranked[-1]) - base or 1.0
    middle = min(ranked, key=lambda x: abs(float(x - ranked[0]) - float(ranked[-1] - x)))
    shown = sorted({ranked[0], middle, ranked[-1]}, reverse=True)
    key = Key(kind, title, [(text_of(x), (float(x) - base) / span) for x in shown])
    return np.array([0.0 if x is None else (float(x) - base) / span for x in values]), [key]
