"""Triangulating the editor's graph, and exporting a picture of it."""

from planum.core.errors import choose
from planum.core.files import scratch_folder
from planum.core.words import counted
from planum.drawing import Drawing, layout
from planum.editor._boxes import boxed
from planum.editor._embedding import plane_map
from planum.editor._jobs import stage
from planum.editor._work import (
    Json,
    Work,
    collecting_warnings,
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

_MOST_NAMED = 150  # nodes, if the page sends no names


def triangulate(request: Json) -> Json:
    """Return the triangulated work. Nodes stay in place if the new edges cross nothing."""
    work = Work(request.get("work"))
    old, plane = work.labelled(), drawn_map(work.drawing)
    require_room(old.n, 3 * old.n - 6)
    if plane is None or plane.genus or request.get("faces") == "embedding":
        plane = plane_map(work, embed(old))
    assert plane is not None
    full = trusted_map(old, plane.succ).triangulate()
    drawing, keys = drawing_of(full.graph, work.points, work.bends), work.keys
    if work.boxes or drawing.crossings(1) or not same_rotation(full, drawn_map(drawing)):
        drawing = smoothed(layout(full, progress=stage("Placing the nodes")))
        keys = work.keys_off_the_ground()
    added = len(full.added)
    return {
        "work": to_page(full.graph, drawing, None, keys) if added else None,
        "notes": [f"Added {counted(added, 'edge')}." if added else "No face has over three sides."],
    }


def export(request: Json) -> Json:
    """Return the library's picture of the drawing, with the page's texts and overlay."""
    writers = {"svg": Drawing.to_svg, "tikz": Drawing.to_tikz}
    write = choose("picture format", request.get("format"), writers)
    work = Work(request.get("work"))
    with malformed("texts"):
        shown = request.get("shown", {})
        names, texts = shown.get("names"), shown.get("edgeTexts")
        edge_data = {"text": [str(text) if text else None for text in texts]} if texts else None
    graph = Graph(work.shown(names), positions=work.points, edge_data=edge_data)
    drawing = boxed(graph, work.drawing, work.boxes)
    drawn = None if drawing.crossings(1) else drawn_map(drawing)
    with malformed("overlay"):
        tree, removed, colors = (shown.get(key) for key in ("tree", "removed", "colors"))
        wanted = bool(shown.get("faces")) and graph.m > 0
        options = {
            "labels": "name" if names or graph.n <= _MOST_NAMED else False,
            "edge_labels": "text" if texts else None,
            "arrows": graph.directed,
            "faces": wanted and drawn is not None,
            "dual": bool(shown.get("dual")) and drawn is not None,
            "kuratowski": not (tree or removed or colors),
            "colors": dict(zip(graph.nodes, colors, strict=True)) if colors else None,
            "removed": EdgeSet(graph, removed) if removed else None,
            "layers": [EdgeSet(graph, tree)] if tree else None,
        }
    notes = ["The picture has no faces, since edges cross."] if wanted and drawn is None else []
    text = write(drawing, **options)
    if (
        request["format"] == "tikz"
        and not text.isascii()
        and _needs_unicode_fonts(drawing, options)
    ):
        notes.append(
            "pdfLaTeX cannot set all of its letters: compile it with LuaLaTeX or XeLaTeX, with the "
            "package fontspec and a sans-serif font that has them."
        )
    return {"text": text, "notes": notes}


def _needs_unicode_fonts(drawing: Drawing, options: Json) -> bool:
    """Return whether the library warns of fonts when it writes a whole LaTeX document."""
    with collecting_warnings() as notes, scratch_folder() as folder:
        drawing.save(folder / "picture.tex", **options)
    return any("lualatex" in str(note).lower() for note in notes)
