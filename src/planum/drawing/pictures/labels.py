"""Placing labels beside their nodes or edges, clear of each other."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

import numpy as np

from planum.drawing.pictures.curves import flattened
from planum.drawing.pictures.scene import (
    FAINT,
    INK,
    Curve,
    Lines,
    Scene,
    Step,
    Stroke,
    Text,
    text_width,
)

_WAYS = np.exp(1j * np.pi * np.array([3, 9, 0, 6, 1.5, 4.5, 10.5, 7.5, 1, 5, 11, 7]) / 6)
# The part of the font size, and how many lines further out; from one line on, a leader points back.
_RESORTS = ((1, 0), (0.8, 0), (0.8, 1), (0.8, 2), (0.7, 3.5), (0.7, 5), (0.7, 7), (0.7, 10))
_MOST_DOTS = 200_000
_MOST_COMPARED = 60  # boxes in a cell; more lie on top of each other anyway


class Labeller:
    """Each label takes the place where it covers least, and no disc or label if that can be."""

    def __init__(self, scene: Scene, curves: list[Curve], font: float) -> None:
        from scipy.spatial import KDTree

        self._scene, self._font = scene, font
        self._boxes: defaultdict[tuple[int, int], list[tuple[complex, complex]]] = defaultdict(list)
        self._leaders: list[Curve] = []
        for disc in scene.discs:
            self._take(disc.centre, 0.9 * disc.half)
        for text in scene.texts:
            self._take(text.centre, _half(text.text, text.size))
        lines = [np.array(flattened(curve)) for curve in curves]
        starts = np.concatenate([[], *(line[:-1] for line in lines)])
        steps = np.concatenate([[], *map(np.diff, lines)])
        counts = 1 + (abs(steps) / max(font / 3, abs(steps).sum() / _MOST_DOTS)).astype(int)
        along = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        ink = np.repeat(starts, counts) + along * np.repeat(steps / counts, counts)
        self._ink = np.unique(np.round(ink * 4 / font)) * font / 4  # at a hub they pile up
        self._tree = KDTree(np.column_stack((self._ink.real, self._ink.imag)))

    def add(self, name: str, anchor: complex, radius: float, color: str = INK) -> None:
        """If it has no free place even further out, it stays beside the anchor."""
        tried = []
        for part, lines in _RESORTS:
            tried.append(self._best(name, anchor, radius + lines * self._font, part * self._font))
            if not tried[-1][0]:
                break
        else:
            (part, lines), tried = _RESORTS[1], tried[:2]
        _, centre, foot = tried[-1]
        self._take(centre, _half(name, part * self._font))
        self._scene.texts.append(Text(centre, name, part * self._font, color, halo=True))
        if lines:
            if not self._leaders:
                self._scene.lines.append(Lines(self._leaders, Stroke(FAINT, self._font / 14)))
            self._leaders.append([Step(anchor), Step(foot)])

    def _best(
        self, name: str, anchor: complex, radius: float, font: float
    ) -> tuple[int, complex, complex]:
        """How many boxes it would overlap, its centre, and the point of it nearest the anchor."""
        half = _half(name, font)
        feet = anchor + (radius + font / 6) * _WAYS
        places = feet + np.clip(2 * _WAYS.real, -1, 1) * half.real
        places += 1j * np.clip(2 * _WAYS.imag, -1, 1) * half.imag
        reach = 2 * half + (radius + font) * (1 + 1j)
        cells = (self._boxes.get(cell, []) for cell in self._cells(anchor, reach))
        boxes = np.array([box for cell in cells for box in cell[:_MOST_COMPARED]]).reshape(-1, 2)
        hits = _overlaps(places, boxes[:, 0], boxes[:, 1] + half)
        near = self._ink[self._tree.query_ball_point((anchor.real, anchor.imag), abs(reach))]
        best = np.lexsort((_overlaps(places, near, np.array(half)), hits))[0]
        return int(hits[best]), complex(places[best]), complex(feet[best])

    def _take(self, centre: complex, half: complex) -> None:
        for cell in self._cells(centre, half):
            self._boxes[cell].append((centre, half))

    def _cells(self, centre: complex, half: complex) -> Iterator[tuple[int, int]]:
        low, high = (centre - half) / (4 * self._font), (centre + half) / (4 * self._font)
        return product(
            range(round(low.real), round(high.real) + 1),
            range(round(low.imag), round(high.imag) + 1),
        )


def _half(text: str, size: float) -> complex:
    return complex(text_width(text, size), 7 / 6 * size) / 2


def _overlaps(places: np.ndarray, others: np.ndarray, reach: np.ndarray) -> np.ndarray:
    apart = places[:, None] - others
    return np.asarray(((abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag)).sum(axis=1))
