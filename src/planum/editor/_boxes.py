"""Converting the boxes of an orthogonal or layered drawing between the page and the library.

The page knows a box by half of its width and height, and draws any edge from the centre. The
library wants the four sides, and each edge's port as its first or last bend.
"""

from typing import Any

import numpy as np

from planum.core.kernel import Floats
from planum.drawing import Drawing, bent_drawing
from planum.graph import Graph, InputError

Halves = dict[int, Floats]

_SLACK = 1 + 1e-6  # a moved port is rounded


def halves_of(drawing: Drawing) -> Halves:
    index = drawing.graph.index
    return {index(node): _half(box) for node, box in drawing.boxes.items()}


def saved_halves(saved: Any, points: Floats) -> Halves | None:
    """Return the half-sizes in a file's "boxes"; None unless all are centred on `points`."""
    try:
        halves = checked_halves({int(v): _half(box) for v, box in saved.items()})
        centred = all(
            v >= 0 and (np.abs(points[v] - half - saved[str(v)][:2]) < 1e-6 * half).all()
            for v, half in halves.items()
        )
    except (AttributeError, LookupError, OverflowError, TypeError, ValueError):
        return None
    return halves if centred else None


def checked_halves(given: dict[int, Any]) -> Halves:
    halves = np.array(list(given.values()), float).reshape(len(given), 2)
    if not ((halves > 0) & (halves < 1e100)).all():
        raise InputError("a box must have a width and a height")
    return dict(zip(given, halves, strict=True))


def is_square(drawing: Drawing) -> bool:
    """Return whether some edge bends, and all segments are horizontal or vertical."""
    points, ends = drawing.coordinates, drawing.graph.ends
    lines = (
        np.vstack((points[u], *drawing.bends.get(e, ()), points[v]))
        for e, (u, v) in enumerate(ends.tolist())
    )
    return bool(drawing.bends) and all(
        (np.diff(line, axis=0) == 0).any(axis=1).all() for line in lines
    )


def boxed(graph: Graph, drawing: Drawing, halves: Halves) -> Drawing:
    """Return the drawing for `graph`, with its boxes and square corners if it is orthogonal."""
    points, bends = drawing.coordinates, dict(drawing.bends)
    if not halves and not is_square(drawing):
        return bent_drawing(graph, points, bends)
    for e, (u, v) in enumerate(graph.ends.tolist()):
        if u in halves or v in halves:
            line = _ported([points[u], *bends.get(e, ()), points[v]], halves.get(u), 2)
            line = _ported(line[::-1], halves.get(v), 2 + (u in halves))[::-1]
            bends[e] = np.array(line[1:-1])
    sides = {v: (*(points[v] - h).tolist(), *(points[v] + h).tolist()) for v, h in halves.items()}
    return bent_drawing(graph, points, bends, sides)


def _ported(line: list[Floats], half: Floats | None, taken: int) -> list[Floats]:
    """Return the line with a port on the box at its start. `taken` of its points cannot be one."""
    if half is None:
        return line
    step = line[1] - line[0]
    reach = np.abs(step / half).max()
    if reach <= _SLACK and len(line) > taken:
        return line
    return [line[0], line[0] + step / (reach if reach > _SLACK else 2), *line[1:]]


def _half(box: Any) -> Floats:
    low, high = np.array(box, float).reshape(2, 2)
    half: Floats = (high - low) / 2
    return half
