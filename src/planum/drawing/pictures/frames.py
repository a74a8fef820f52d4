"""The frames of a diagram's groups, each with its title in the upper left corner."""

from collections.abc import Mapping

from planum.drawing.looks.model import Group, GroupLook, Label, Looks
from planum.drawing.pictures.labels import set_lines
from planum.drawing.pictures.palette import INK, blend, ink_on
from planum.drawing.pictures.scene import Mark, Scene, Stroke, Text
from planum.drawing.pictures.text import extent, label_of, wrapped

_OUTLINE = "#8a949c"
_TITLE_INSET = 7 - 4j


def title_of(path: Group, looks: Looks) -> Label:
    own = looks.group_looks.get(path, GroupLook()).label
    return label_of(str(path[-1])) if own is None else wrapped(own)


def add_frames(scene: Scene, frames: Mapping[Group, tuple[complex, complex]], looks: Looks) -> None:
    """Add the groups' frames, each given by its lower left and upper right corners."""
    for path in sorted(frames, key=len):
        (low, high), look = frames[path], looks.group_looks.get(path, GroupLook())
        fill = look.fill or blend(INK, 0.04 * min(len(path), 3))
        stroke = Stroke(look.color or _OUTLINE, 1.0, look.dash)
        scene.frames.append(Mark((low + high) / 2, (high - low) / 2, fill, stroke, "rounded"))
        size = extent(title := title_of(path, looks))
        centre = complex(low.real, high.imag) + _TITLE_INSET + size.conjugate() / 2
        scene.texts += set_lines(title, centre, size.real, Text(0, "", color=ink_on(fill)))
