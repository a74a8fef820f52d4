"""The legend, to the right of the drawing."""

from planum.drawing.pictures.data import LegendKey
from planum.drawing.pictures.palette import INK, PAPER
from planum.drawing.pictures.scene import Area, Lines, Mark, Scene, Step, Stroke, Text
from planum.drawing.pictures.sizes import radius_for, width_for

_BAR = 110  # pixels high


def add_legend(scene: Scene, keys: list[LegendKey], radius: float, width: float) -> None:
    """Add the legend. `radius` and `width` are those of the largest disc and a plain edge."""
    low, high = scene.bounds()
    font = max(12.0, (high - low).real / 90)
    column = max(1.6 * font, 2 * radius)
    at = complex(high.real + 8, high.imag - 12 - font)
    for key in keys:
        scene.texts.append(Text(at, key.title, font + 1, INK, align="left"))
        at -= 1j * font
        if key.kind == "bar":
            at = _add_bar(scene, key, at, font)
        for text, value in key.entries if key.kind != "bar" else ():
            size = radius_for(value, radius) if key.kind == "sizes" else 0.45 * font
            at -= 1j * (half := max(0.7 * font, size + 2))
            if key.kind in ("sizes", "node colors", "face colors"):
                fill = PAPER if key.kind == "sizes" else value
                shape = "box" if key.kind == "face colors" else "disc"
                mark = Mark(at + column / 2, size * (1 + 1j), fill, Stroke(INK, 0.8), shape)
                scene.discs.append(mark)
            else:
                thick = key.kind == "widths"
                stroke = Stroke(INK, width_for(value, width)) if thick else Stroke(value, font / 4)
                scene.lines.append(Lines([[Step(at + 2), Step(at + column - 2)]], stroke))
            scene.texts.append(Text(at + column + 6, text, font, INK, align="left"))
            at -= 1j * half
        at -= 1.8j * font


def _add_bar(scene: Scene, key: LegendKey, top: complex, font: float) -> complex:
    """Add a colour bar, and return its foot. Each shade reaches the foot, so no seam shows."""
    foot, across = top - 1j * _BAR * font / 12, 1.2 * font
    for i, (text, shade) in reversed(list(enumerate(key.entries))):
        upper = foot + (top - foot) * (i + 1) / len(key.entries)
        corners = foot, foot + across, upper + across, upper
        scene.areas.append(Area(list(map(Step, corners)), shade))
        if text:
            place = upper + across + 6 + (-0.4j if i else 0.4j) * font
            scene.texts.append(Text(place, text, font, INK, align="left"))
    return foot
