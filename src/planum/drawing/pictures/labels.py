"""Label placement: beside the node or edge, overlapping nothing, and nearest to its owner."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from planum.core.segments import distances
from planum.drawing.looks.model import Label
from planum.drawing.pictures.curves import flattened
from planum.drawing.pictures.outlines import box_gaps
from planum.drawing.pictures.palette import FAINT
from planum.drawing.pictures.scene import Lines, Link, Scene, Step, Stroke, Text
from planum.drawing.pictures.text import FONT, PITCH, extent

_DIRECTIONS = np.exp(
    1j * np.pi * np.array([6, 18, 0, 12, 3, 9, 21, 15, 2, 10, 22, 14, 4, 8, 20, 16]) / 12
)
_ALONG = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9])
_LEADS = (0, 1.5, 3, 5, 8)  # lines further out from a node; a leader then points back
_GAP = 0.25  # from a label to its own node or edge, over the size of the font
_MOST_PIECES = 200_000
_MOST_COMPARED = 60  # boxes in a cell; more lie on top of each other anyway


class LabelFaults(NamedTuple):
    touching: int = 0  # labels that touch something
    ambiguous: int = 0  # labels that are nearer another node or edge than their own


def set_lines(
    label: Label, centre: complex, width: float, model: Text, node: int = -1
) -> Iterator[Text]:
    """Yield the lines of a label, centred on a point. The `model` has their size and colour."""
    pitch = PITCH * model.size
    for i, (text, align, bold) in enumerate(label.lines):
        across = width * {"left": -0.5, "center": 0, "right": 0.5}[align]
        at = centre + complex(across, pitch * ((len(label.lines) - 1) / 2 - i))
        alone = node if len(label.lines) == 1 and align == "center" else -1
        if text:
            yield model._replace(at=at, text=text, align=align, bold=bold, node=alone)


class Labeller:
    """Greedy label placement: each takes the first candidate position with the fewest faults."""

    def __init__(self, scene: Scene, font: float) -> None:
        from scipy.spatial import KDTree

        self._scene, self._font, self.faults = scene, font, LabelFaults()
        self._boxes: defaultdict[tuple[int, int], list[tuple[complex, complex]]] = defaultdict(list)
        for centre, half in [mark[:2] for mark in scene.discs] + [t.box for t in scene.texts]:
            self._take(centre, half)
        curves, strokes, _ = scene.edges
        self._lines = [np.array(flattened(curve)) for curve in curves]
        inked = [(e, line) for e, line in enumerate(self._lines) if strokes[e].width]
        others = [curve for lines in scene.lines for curve in lines.curves]
        others += ([*head.curve, head.curve[0]] for head in scene.arrowheads)
        inked += ((-1, np.array(flattened(curve))) for curve in others)
        corners = np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1 + 1j])
        for centre, half, *_ in scene.frames:
            inked.append((-1, centre + corners.real * half.real + 1j * corners.imag * half.imag))
        starts = np.concatenate([np.empty(0, complex), *(line[:-1] for _, line in inked)])
        steps = np.concatenate([np.empty(0, complex), *(np.diff(line) for _, line in inked)])
        # Short pieces, so that a k-d tree of their midpoints finds those near a position.
        self._piece = max(3 * font, np.abs(steps).sum() / _MOST_PIECES)
        counts = 1 + (np.abs(steps) / self._piece).astype(int)
        along = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
        self._steps = np.repeat(steps / counts, counts)
        self._starts = np.repeat(starts, counts) + along * self._steps
        owners = np.repeat([e for e, _ in inked], [len(line) - 1 for _, line in inked])
        self._owner = np.repeat(owners, counts)
        self._ink = KDTree(_xy(self._starts + self._steps / 2))
        nodes = scene.discs[scene.first_node :][: scene.graph.n]
        self._nodes = KDTree(_xy(np.array([mark.centre for mark in nodes], complex)))

    def add_to_node(self, label: Label, v: int, color: str, link: Link | None) -> None:
        mark, half = self._scene.discs[self._scene.first_node + v], self._half(label)
        tried = []
        for lines in _LEADS:
            feet = (
                mark.centre + (abs(mark.half) / 2**0.5 + (_GAP + lines) * self._font) * _DIRECTIONS
            )
            places = feet + np.clip(2 * _DIRECTIONS.real, -1, 1) * half.real
            places += 1j * np.clip(2 * _DIRECTIONS.imag, -1, 1) * half.imag
            touching = self._touching(places, half, self._near(places, half), -2)
            is_astray = self._nodes.query(_xy(places))[1] != v
            best = np.lexsort((is_astray, touching))[0]
            tried.append((touching[best] > 0, is_astray[best], lines, places[best], feet[best]))
            if not (tried[-1][0] or tried[-1][1]):
                break
        touches, is_astray, lines, place, foot = min(tried, key=lambda one: one[:3])
        if lines:
            leader = [Step(mark.centre), Step(complex(foot - (foot - mark.centre) / 20))]
            self._scene.lines.append(Lines([leader], Stroke(FAINT, self._font / 14)))
            self._take(
                (leader[0].end + leader[1].end) / 2, _spread(leader[1].end - mark.centre) / 2
            )
        self._set(label, complex(place), LabelFaults(touches, is_astray), color, link)

    def add_to_edge(
        self, label: Label, e: int, color: str, link: Link | None, room: complex | None
    ) -> None:
        """Place the label of edge e. `room` is the position that the layout reserved for it."""
        line, half = self._lines[e], self._half(label)
        reached = np.append(0, np.cumsum(np.abs(np.diff(line))))
        ahead, behind = (np.interp(_ALONG * reached[-1] + x, reached, line) for x in (1, -1))
        normals = np.outer(1j * np.exp(1j * np.angle(ahead - behind)), (1, -1))
        normals = np.where(normals[:, :1].real + normals[:, :1].imag < 0, -normals, normals)
        gap = _GAP * self._font + self._scene.edges.strokes[e].width / 2
        aside = np.abs(normals.real) * half.real + np.abs(normals.imag) * half.imag + gap
        places = ((ahead + behind)[:, None] / 2 + aside * normals).ravel()
        places = places if room is None else np.append(room, places)
        near = self._near(places, half + half.real * 1j)
        touching, starts = self._touching(places, half, near, e), self._starts[near]
        apart = distances(places[:, None], starts, starts + self._steps[near])
        is_own, is_other = self._owner[near] == e, ~np.isin(self._owner[near], (e, -1))
        own, other = (apart[:, which].min(axis=1, initial=np.inf) for which in (is_own, is_other))
        best = np.lexsort((other < own + 1, touching))[0]
        faults = LabelFaults(touching[best] > 0, other[best] < own[best] + 1)
        self._set(label, complex(places[best]), faults, color, link)

    def _half(self, label: Label) -> complex:
        size = extent(label) * self._font / FONT
        return complex(1.04 * size.real, size.imag) / 2

    def _near(self, places: np.ndarray, half: complex) -> np.ndarray:
        """Return the pieces of lines that may be near a box at some of these places."""
        middle = places.mean()
        reach = np.abs(places - middle).max() + abs(half) + self._piece + self._font
        return np.array(self._ink.query_ball_point((middle.real, middle.imag), reach), int)

    def _touching(self, places: np.ndarray, half: complex, near: np.ndarray, e: int) -> np.ndarray:
        """Return how much a box would overlap at each position. It may be nearer to edge e."""
        starts = self._starts[near] - places[:, None]
        is_rival = (self._owner[near] != e) & (self._owner[near] >= 0) & (e >= 0)
        margin = np.where(is_rival, 2 * _GAP, _GAP / 2) * self._font * (1 + 1j)
        lines = (box_gaps(starts, starts + self._steps[near], half + margin) < 1).sum(axis=1)
        spread = complex(np.ptp(places.real), np.ptp(places.imag))
        cells = (self._boxes.get(cell, []) for cell in self._cells(places.mean(), spread + half))
        boxes = np.array([box for cell in cells for box in cell[:_MOST_COMPARED]]).reshape(-1, 2)
        apart, reach = (
            places[:, None] - boxes[:, 0],
            boxes[:, 1] + half + self._font / 12 * (1 + 1j),
        )
        hits = (np.abs(apart.real) < reach.real) & (np.abs(apart.imag) < reach.imag)
        return np.asarray(lines + 1000 * hits.sum(axis=1))

    def _set(
        self, label: Label, place: complex, faults: LabelFaults, color: str, link: Link | None
    ) -> None:
        self._take(place, half := self._half(label))
        model = Text(0, "", self._font, color, halo=bool(faults.touching), link=link)
        self._scene.texts += set_lines(label, place, 2 * half.real, model)
        self.faults = LabelFaults(*np.add(self.faults, faults).tolist())

    def _take(self, centre: complex, half: complex) -> None:
        for cell in self._cells(centre, half):
            self._boxes[cell].append((centre, half))

    def _cells(self, centre: complex, half: complex) -> Iterator[tuple[int, int]]:
        low, high = (centre - half) / (10 * self._font), (centre + half) / (10 * self._font)
        return product(
            range(round(low.real), round(high.real) + 1),
            range(round(low.imag), round(high.imag) + 1),
        )


def _spread(step: complex) -> complex:
    return complex(abs(step.real), abs(step.imag))


def _xy(z: np.ndarray) -> np.ndarray:
    return np.column_stack((z.real, z.imag))
