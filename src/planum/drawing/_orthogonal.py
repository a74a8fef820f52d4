"""The style "orthogonal": from a graph or a result to the planarization that is drawn."""

import math

import numpy as np
from numpy.random import Generator

from planum.core.clock import Clock
from planum.crossings import planarize
from planum.drawing._drawing import Drawing, crossed, squared
from planum.drawing._styles.orthogonal import MOST_PIECES, diagram, too_many_pieces
from planum.drawing.pictures.boxes import box_sizes, need_boxes
from planum.graph import Account, InputTypeError
from planum.maps import trusted_map


def orthogonal(account: Account, rng: Generator, clock: Clock, boxes: object = None) -> Drawing:
    """`boxes` is as for `layout`, or the name of the column that labels them."""
    graph, plane = account.graph, account.plane
    if graph.m > MOST_PIECES:
        raise too_many_pieces(graph.m)
    if not isinstance(boxes, bool | np.bool_ | str | None):
        raise InputTypeError(f"boxes must be True, False, None or a column's name, not {boxes!r}")
    if boxes is None:
        boxes = graph.degrees().max(initial=0) > 4 and need_boxes(graph, None)
    sizes = box_sizes(graph, boxes) if boxes else np.zeros((graph.n, 2), int)
    origin: np.ndarray = np.arange(graph.m)
    if not (is_fixed := plane is not None and not plane.genus):
        found = account.planarization or planarize(graph, rng, _first_part(clock))
        plane, origin = found.embedding, found.origin
    drawn = diagram(plane, origin, sizes, is_fixed, rng, clock)
    if plane.graph.n > graph.n:
        plane = None
    elif not is_fixed:
        plane = trusted_map(graph, drawn.succ)
        plane = plane if drawn.outer is None else plane.with_outer_face(plane.face_of(drawn.outer))
    drawing = squared(
        Drawing._trusted(graph, drawn.points, plane, lambda: drawn.bends), drawn.boxes
    )
    return crossed(drawing) if plane is None else drawing


def _first_part(clock: Clock) -> Clock:
    """For the crossings: a set amount of work, within half of the time that is left."""
    half = Clock(clock.seconds_left / 2 if clock.seconds_left < math.inf else None)

    def stop_in_time(done: float, total: float | None) -> None:
        clock.report(0, None)
        if not min(half.seconds_left, clock.seconds_left):
            raise StopIteration

    return Clock(progress=stop_in_time)
