"""Colours: those of the ink, those for classes, and a ramp for numbers."""

import zlib
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from planum.core.extras import import_extra
from planum.drawing.looks.colors import color_of
from planum.graph import InputError, InputTypeError

# From Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, PURPLE = "#0072b2", "#e69f00", "#009e73", "#cc79a7"
VERMILION, SKY, YELLOW = "#d55e00", "#56b4e9", "#f0e442"
INK, FAINT, PAPER = "#26323c", "#c3c9cf", "#ffffff"
CLASS_COLORS = (
    *(SKY, ORANGE, GREEN, PURPLE, YELLOW, VERMILION, BLUE),
    *("#882255", "#a6dba0", "#332288", "#ffc9c9", "#8c510a", "#c9b8f0", "#808000"),
)
_PLAIN_NAMES = {"red": VERMILION, "orange": ORANGE, "yellow": YELLOW, "green": GREEN, "blue": BLUE}
_PLAIN_NAMES |= {"purple": PURPLE, "black": INK, "grey": FAINT, "gray": FAINT}
_VIRIDIS = ("#440154", "#3b528b", "#21918c", "#5ec962", "#fde725")  # by van der Walt and Smith


def literal_color(value: Any) -> str | None:
    """Return the colour that a value names. The plain names get the palette's shades."""
    if not isinstance(value, str):
        return None
    return _PLAIN_NAMES.get(value) or color_of(value)


def blend(color: str, part: float) -> str:
    """Return `part` of the colour, on white."""
    channels = (round(255 - part * (255 - c)) for c in bytes.fromhex(color[1:]))
    return "#" + bytes(channels).hex()


def class_color(number: int) -> str:
    """Return the colour of a class. Past the end of the palette, it repeats paler."""
    cycle, place = divmod(number, len(CLASS_COLORS))
    return blend(CLASS_COLORS[place], 1 / (1 + cycle))


def ink_on(fill: str | None) -> str:
    red, green, blue = bytes.fromhex((fill or PAPER)[1:])
    return PAPER if 0.3 * red + 0.59 * green + 0.11 * blue < 128 else INK


class Palette:
    """The option `palette`: None, colours, `{class: colour}`, or the name of a Matplotlib map."""

    def __init__(self, given: Any = None) -> None:
        self.is_usual = given is None
        self.fixed: dict[Any, str] = {}
        self._colors: Sequence[str] = ()
        if isinstance(given, str):
            self._colors = _colormap(given)
        elif isinstance(given, Mapping):
            self.fixed = {key: _required(value) for key, value in given.items()}
        elif isinstance(given, Iterable):
            self._colors = [_required(value) for value in given]
            if not self._colors:
                raise InputError("palette must hold a colour")
        elif given is not None:
            raise InputTypeError(
                "palette must be colours, a dict of them by class, or the name of a Matplotlib "
                f"colour map, not {type(given).__name__}"
            )

    def of_classes(self, classes: Sequence[Any]) -> dict[Any, str]:
        """Return a colour for each class, which depends on that class alone as far as possible.

        A small integer is its own index in the palette, and any other class is hashed to one.
        Collisions are resolved by linear probing.
        """
        rest = [one for one in classes if one not in self.fixed]
        if self._colors:
            if len(rest) > len(self._colors):
                raise InputError(f"palette has {len(self._colors)} colours for {len(rest)} classes")
            is_numbered = all(_is_place(one, len(self._colors)) for one in rest)
            if len(self._colors) > 20 and not is_numbered:  # a smooth map
                return dict(zip(rest, self.shades(len(rest)), strict=True))
            return {one: self._colors[one if is_numbered else i] for i, one in enumerate(rest)}
        size = len(CLASS_COLORS) * (1 + (len(classes) - 1) // len(CLASS_COLORS))
        found = {one: self.fixed[one] for one in classes if one in self.fixed}
        taken = set(found.values())
        for one in sorted(rest, key=lambda one: not _is_place(one, size)):
            place = int(one) if _is_place(one, size) else _place_of(str(one))
            for _ in range(size):
                place = (place + 1) % size if class_color(place) in taken else place
            taken.add(found.setdefault(one, class_color(place)))
        return {one: found[one] for one in classes}

    def shades(self, count: int) -> list[str]:
        """Return `count` evenly spaced colours along the ramp."""
        stops = np.array([list(bytes.fromhex(c[1:])) for c in self._colors or _VIRIDIS], float)
        places, wanted = np.linspace(0, 1, len(stops)), np.linspace(0, 1, count)
        rows = np.column_stack([np.interp(wanted, places, channel) for channel in stops.T])
        return ["#" + bytes(row).hex() for row in rows.round().astype(int).tolist()]


def _is_place(value: Any, size: int) -> bool:
    return isinstance(value, Integral) and 0 <= int(value) < size


def _place_of(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace")) % len(CLASS_COLORS)


def _required(value: Any) -> str:
    if (color := literal_color(value)) is None:
        raise InputError(f"palette holds {value!r}, which is neither '#rrggbb' nor a colour's name")
    return color


def _colormap(name: str) -> Sequence[str]:
    if name == "viridis":
        return Palette().shades(64)
    matplotlib = import_extra("matplotlib", "plot")
    if name not in matplotlib.colormaps:
        raise InputError(f"palette {name!r} is no colour map of Matplotlib's")
    found = matplotlib.colormaps[name]
    return [import_extra("matplotlib.colors", "plot").to_hex(found(i)) for i in range(found.N)]
