"""Choosing the planar embedding to use: the file's, the drawn one, or the user's choice."""

from contextlib import suppress

from planum.drawing import Drawing
from planum.editor._work import Json, Work, drawn_map, same_rotation
from planum.graph import InputError
from planum.maps import Map, rotation_lists


def plane_map(work: Work, found: Map | None) -> Map | None:
    """Return the stored, drawn or chosen plane map, in that order; or else `found`."""
    if work.stored is not None and work.stored.genus == 0:
        return work.stored
    if work.chosen is not None and work.style in ("spring", "layered"):  # which follow no embedding
        return work.chosen
    drawn = drawn_map(work.drawing)
    if drawn is not None and drawn.genus == 0 and not work.drawing.crossings(1):
        return drawn
    if work.chosen is not None:
        return work.chosen
    if found is not None and same_rotation(mirror := found.mirror(), drawn):
        return mirror
    return found


def outer_dart(work: Work, plane: Map) -> int | None:
    """Return a dart of the face that a new drawing of `plane` is to keep outside."""
    if work.chosen_outer is not None and same_rotation(plane, work.chosen):
        return work.chosen_outer
    return _outside(work.drawing) if same_rotation(plane, drawn_map(work.drawing)) else None


def choice(plane: Map, drawing: Drawing, outer: int | None = None) -> Json:
    """Return the field `chosen` of a work that shows this embedding."""
    outer = _outside(drawing) if outer is None else outer
    return {"rotation": rotation_lists(plane), "outer": outer}


def _outside(drawing: Drawing) -> int | None:
    with suppress(InputError):
        if drawing.graph.m and not drawing.crossings(1):
            face = Map.from_positions(drawing.__annotated__()).outer_face
            return None if face is None else int(face.darts[0])
    return None
