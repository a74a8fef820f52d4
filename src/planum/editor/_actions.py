"""Triangulating the work, and making a picture of it."""

from planum.core.errors import choose
from planum.core.words import counted
from planum.drawing import Drawing, layout
from planum.editor._analysis import plane_map
from planum.editor._boxes import boxed
from planum.editor._jobs import stage
from planum.editor._work import (
    Json,
    Work,
    drawing_of,
    drawn_map,
    malformed,
    require_room,
    same_rotation,
    smoothed,
    to_page,
)
from planum.graph import EdgeSet, Graph
from planum.maps import trusted_map
from planum.planarity import embed


def triangulate(request: Json) -> Json:
    """The nodes stay where they are, if the new edges then cross nothing."""
    work = Work(request.get("work"))
    old, plane = work.labelled(), drawn_map(work.drawing)
    require_room(old.n, 3 * old.n - 6)
    if plane is None or plane.genus or request.get("faces") == "embedding":
        plane = plane_map(work, embed(old))
    assert plane is not None
    full = trusted_map(old, plane.succ).triangulate()
    drawing = drawing_of(full.graph, work.points, work.bends)
    if work.boxes or drawing.crossings(1) or not same_rotation(full, drawn_map(drawing)):
        drawing = smoothed(layout(full, progress=stage("Placing the nodes")))
    added = len(full.added)
    return {
        "work": to_page(full.graph, drawing, None, work.keys) if added else None,
        "notes": [f"Added {counted(added, 'edge')}." if added else "No face has over three sides."],
    }


def export(request: Json) -> Json:
    """The library's picture of the drawing, with the overlay that the page shows."""
    writers = {"svg": Drawing.to_svg, "tikz": Drawing.to_tikz}
    write = choose("picture format", request.get("format"), writers)
    work = Work(request.get("work"))
    graph = Graph(work.labelled(), positions=work.points)
    drawing = boxed(graph, work.drawing, work.boxes)
    drawn = None if drawing.crossings(1) else drawn_map(drawing)
    with malformed("overlay"):
        shown = request.get("shown", {})
        tree, removed, colors = (shown.get(key) for key in ("tree", "removed", "colors"))
        wanted = bool(shown.get("faces")) and graph.m > 0
        options = {
            "faces": wanted and drawn is not None,
            "dual": bool(shown.get("dual")) and drawn is not None,
            "kuratowski": not (tree or removed or colors),
            "colors": dict(zip(graph.nodes, colors, strict=True)) if colors else None,
            "removed": EdgeSet(graph, removed) if removed else None,
            "layers": [EdgeSet(graph, tree)] if tree else None,
        }
    lacking = ["The picture has no faces, since edges cross."] if wanted and drawn is None else []
    return {"text": write(drawing, **options), "notes": lacking}
