"""The genus of the work, and its picture on that surface."""

from planum.core.words import counted
from planum.drawing import SurfaceDrawing, layout
from planum.editor._jobs import stage
from planum.editor._work import Json, Work
from planum.graph import Graph
from planum.maps import trusted_map
from planum.surfaces import minimize_genus

_MOST_NAMED = 150  # nodes
_MOST_PICTURED, _MOST_TILED = 20_000, 1000  # edges


def genus(request: Json) -> Json:
    """Return the genus and its pictures. The work stays: the page cannot edit glued sides."""
    work = Work(request.get("work"))
    graph = work.shown(request.get("names"))
    start = graph if work.stored is None else trusted_map(graph, work.stored.succ)
    found = minimize_genus(start, progress=stage("Searching"))
    answer: Json = {"genus": found.genus, "least": found.lower_bound, "pictures": []}
    if not found.genus:
        return answer | {"title": "Genus 0", "note": "The graph is planar: it needs no handle."}
    title = f"Genus {found.genus:,}"
    note = f"The graph lies without crossings on a sphere with {counted(found.genus, 'handle')}"
    if found.optimal:
        note += ", and on none with fewer."
    else:
        title = f"Genus {found.lower_bound:,} to {found.genus:,}"
        note += f". It needs at least {found.lower_bound:,}."
    if graph.m <= _MOST_PICTURED:
        # Opposite arcs are two edges here, as everywhere in the editor.
        surface = trusted_map(Graph(graph, directed=False), found.embedding.succ)
        drawing = layout(surface, progress=stage("Placing the nodes"))
        if isinstance(drawing, SurfaceDrawing):
            labels = graph.n <= _MOST_NAMED and "name"
            answer["pictures"] = [
                drawing.to_svg(faces=True, labels=labels, arrows=graph.directed, tiles=tiles)
                for tiles in ((1, 3) if found.genus == 1 and graph.m <= _MOST_TILED else (1,))
            ]
            note += " Glue the sides with the same letter, so that their arrows agree."
    if not answer["pictures"]:
        note += " The map is too large or too deeply nested for a picture here."
    return answer | {"title": title, "note": note}
