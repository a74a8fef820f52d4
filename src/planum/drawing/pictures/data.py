"""Showing values as colours, sizes or text, and the key that explains them."""

from collections import Counter
from collections.abc import Hashable
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from planum.drawing.pictures.palette import CLASS_COLORS, FAINT, Palette, blend, literal_color
from planum.drawing.pictures.text import printable
from planum.drawing.pictures.values import Values
from planum.graph import InputError

_SHADES = 64
_MOST_NUMBERED_CLASSES = 7  # in a column, more whole numbers than this get a colour bar
_GAP, _OTHER = FAINT, "#7a848c"


class LegendKey(NamedTuple):
    """A part of the legend. An entry is a text, with a colour or a size from 0 to 1."""

    kind: str  # "node colors", "edge colors", "face colors", "bar", "sizes" or "widths"
    title: str
    entries: list[tuple[str, Any]]


def is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and -1e300 < float(value) < 1e300


def text_of(value: Any) -> str:
    """Return a value as text. A float keeps six digits, and all before its point."""
    if not isinstance(value, float | np.floating):
        return str(value)
    return f"{value:.0f}" if 1e5 <= abs(float(value)) < 1e16 else f"{value:.6g}"


def colors_of(
    values: Values, kind: str, palette: Palette
) -> tuple[dict[int, str], list[LegendKey]]:
    """Return the colour of each item that has one.

    Colours are used as they are, numbers get a colour ramp, and anything else is a class."""
    title = values.title
    present = {i: _hashable(x) for i, x in enumerate(values.each) if x is not None}
    counts = Counter(present.values())
    gaps = dict.fromkeys(range(len(values.each)), _GAP) if title is not None else {}
    literal = {x: literal_color(x) for x in counts if x not in palette.fixed}
    if len(literal) == len(counts) and all(literal.values()):
        return gaps | {i: str(literal[x]) for i, x in present.items()}, []
    is_numeric = all(map(is_number, counts))
    is_many = title is not None and len(counts) > _MOST_NUMBERED_CLASSES
    if is_numeric and not palette.fixed and (is_many or any(x % 1 for x in counts)):
        low, high, shades = min(counts), max(counts), palette.shades(_SHADES)
        scale = (_SHADES - 1) / (float(high - low) or 1)
        texts = {0: text_of(low), _SHADES - 1: text_of(high)}
        key = LegendKey(
            "bar", title or "", [(texts.get(i, ""), shade) for i, shade in enumerate(shades)]
        )
        return gaps | {i: shades[round(float(x - low) * scale)] for i, x in present.items()}, [key]
    # A legend has room for the commonest. Without one, every class gets a colour.
    most = None if title is None else max(len(CLASS_COLORS), len(palette.fixed))
    common = sorted(counts, key=lambda x: (-counts[x], str(x)))[:most]
    common = sorted(common) if is_numeric else sorted(common, key=str)
    fill_of = palette.of_classes([int(x) if is_numeric and not x % 1 else x for x in common])
    if kind == "face" and palette.is_usual:  # so that lines and discs show on them
        fill_of = {x: blend(fill, 0.5) for x, fill in fill_of.items()}
    entries = [(printable(text_of(x)), fill) for x, fill in fill_of.items()]
    if len(counts) > len(common):
        entries.append((f"{len(counts) - len(common):,} more", _OTHER))
    if len(present) < len(values.each):
        entries.append(("no value", _GAP))
    fills = gaps | {i: fill_of.get(x, _OTHER) for i, x in present.items()}
    return fills, [] if title is None else [LegendKey(f"{kind} colors", title, entries)]


def _hashable(value: Any) -> Any:
    return value if isinstance(value, Hashable) and not isinstance(value, tuple) else str(value)


def amounts_of(values: Values, kind: str) -> tuple[np.ndarray, list[LegendKey]]:
    """Return each number as a fraction of the largest, counted from 0 or from a negative least."""
    present = [value for value in values.each if value is not None]
    for value in present:
        if not is_number(value):
            source = "it" if values.title is None else repr(values.title)
            raise InputError(f"{kind} must be finite numbers, but {source} holds {value!r}")
    if not present:
        return np.zeros(len(values.each)), []
    ranked = sorted(set(present))
    base = min(0.0, float(ranked[0]))
    span = float(ranked[-1]) - base or 1.0
    middle = min(ranked, key=lambda x: abs(float(x - ranked[0]) - float(ranked[-1] - x)))
    shown = sorted({ranked[0], middle, ranked[-1]}, reverse=True)
    entries = [(text_of(x), (float(x) - base) / span) for x in shown]
    keys = [] if values.title is None else [LegendKey(kind, values.title, entries)]
    return np.array([0.0 if x is None else (float(x) - base) / span for x in values.each]), keys
