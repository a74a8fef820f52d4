"""The sides of a glued polygon: each pair has a colour, a letter, and arrows that must agree."""

import numpy as np

from planum.drawing._gluing import CutOpen
from planum.drawing.pictures.palette import BLUE, GREEN, INK, ORANGE, PURPLE, VERMILION, blend
from planum.drawing.pictures.scene import Area, Lines, Scene, Step, Stroke, Text
from planum.drawing.pictures.text import FONT

_COLORS = (VERMILION, BLUE, GREEN, PURPLE, ORANGE, "#332288", "#8c510a", "#882255", "#808000")
_WIDTH, _ARROW, _GAP = 2.2, 11.0, 5.0  # pixels
_SHORTEST_MARKED = 9.0  # pixels
_DESTINATION_FONT, _LONGEST_DESTINATION = 0.8 * FONT, 14  # characters


def add_sides(
    scene: Scene, corners: np.ndarray, cut: CutOpen, reach: float, lettered: bool
) -> None:
    """Add the polygon's sides, with their arrows, and their letters outside `reach`."""
    ends, pairs = np.roll(corners, -1), [(i, j) for i, j in enumerate(cut.gluing.twin) if i < j]
    for number, pair in enumerate(pairs):
        color, lines = _COLORS[number % len(_COLORS)], []
        along = _clear_place(cut.along[cut.side == pair[0]])
        for i, sense in zip(pair, (1, -1), strict=True):
            start, end = (complex(corners[i]), complex(ends[i]))[::sense]
            lines.append([Step(start), Step(end)])
            if (length := abs(end - start)) < _SHORTEST_MARKED:
                continue
            arrow = (end - start) * min(_ARROW / length, 0.3)
            tip = start + along * (end - start) + arrow / 2
            head = tip, tip - arrow * (1 + 0.45j), tip - arrow * (1 - 0.45j)
            scene.areas.append(Area(list(map(Step, head)), color))
            if lettered:
                letter = Text(0, _letters(number), FONT + 1, color, bold=True)
                outward = -1j * sense * (end - start) / length
                scene.texts.append(_outside(letter, (start + end) / 2, outward, reach + _GAP))
        scene.lines.append(Lines(lines, Stroke(color, _WIDTH)))


def add_destinations(scene: Scene, corners: np.ndarray, cut: CutOpen, points: np.ndarray) -> float:
    """Name the node that an edge goes on to, outside each gate. Return how far the names reach."""
    n, ends = scene.graph.n, cut.graph.ends[: len(cut.edge)]
    node_at = np.zeros(cut.graph.n, int)
    node_at[ends.max(axis=1)] = ends.min(axis=1)
    sides, reach = np.roll(corners, -1) - corners, 0.0
    for i, side in enumerate(cut.side.tolist()):
        name = scene.names[min(node_at[n + (i ^ 1)], n - 1)]
        if len(name) <= _LONGEST_DESTINATION:
            outward, gate = complex(-1j * sides[side] / abs(sides[side])), complex(points[n + i])
            text = _outside(Text(0, name, _DESTINATION_FONT, blend(INK, 0.7)), gate, outward, 3)
            scene.texts.append(text)
            reach = max(reach, 2 * abs(text.at - gate) - _GAP)
    return reach


def _outside(text: Text, place: complex, outward: complex, gap: float) -> Text:
    half = text.box[1]
    depth = abs(outward.real) * half.real + abs(outward.imag) * half.imag
    return text._replace(at=place + (gap + depth) * outward)


def _clear_place(gates: np.ndarray) -> float:
    """Return the middle of a wide gap between the gates of a side, near that of the side."""
    marks = np.concatenate(([0], np.sort(gates), [1]))
    middles = (marks[1:] + marks[:-1]) / 2
    return float(middles[(np.diff(marks) * (0.6 - np.abs(middles - 0.5))).argmax()])


def _letters(number: int) -> str:
    """Return a to z, then a2 to z2, and so on."""
    turn, place = divmod(number, 26)
    return chr(ord("a") + place) + (str(turn + 1) if turn else "")
