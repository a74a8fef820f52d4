"""New drawings of the same graph: in a style, with few crossings, or of another embedding."""

from planum.core.errors import choose
from planum.core.words import counted
from planum.crossings import minimize_crossings
from planum.drawing import STYLES, Drawing, layout
from planum.drawing.pictures.boxes import need_boxes
from planum.editor._analysis import large_number
from planum.editor._crossings import faults
from planum.editor._diagrams import layered
from planum.editor._embedding import choice, outer_dart, plane_map
from planum.editor._jobs import stage
from planum.editor._work import (
    Json,
    Work,
    drawn_map,
    require_face,
    same_rotation,
    smoothed,
    to_page,
)
from planum.graph import Graph, InputError
from planum.maps import Map, trusted_map
from planum.planarity import check, count_embeddings, embeddings

_MOST_EMBEDDINGS = 100_000  # each step lists them from the first
_MOST_NAMED = 150  # nodes; with more, the names are too small to read anyway
_OF_ANY_GRAPH = ("auto", "spring", "orthogonal", "layered")


def arrange(request: Json) -> Json:
    """Return a new layout, of the embedding that the page shows, if any.

    The request's `outer` is a dart of the face to put outside.
    """
    work, style = Work(request.get("work")), _style(request)
    graph, plane = work.labelled(), plane_map(work, check(work.graph).embedding)
    if plane is None and style not in _OF_ANY_GRAPH:
        raise InputError(
            "this style draws only planar graphs: untangle, orthogonal, layered and spring draw any"
        )
    shows_it, stored = request.get("faces") == "embedding", work.stored
    if (outer := request.get("outer")) is not None:
        plane = plane if shows_it else drawn_map(work.drawing)
        require_face(plane, outer)
        stored = None
    elif plane is not None and work.chosen is not None:
        outer = outer_dart(work, plane)
    elif not shows_it and plane is not stored:
        plane = None
    if style == "layered":
        drawing = layered(work, request)
    else:
        drawing = _drawn(work.shown(request.get("names")), plane, style, outer)
    page = to_page(graph, drawing, stored, work.keys_off_the_ground())
    if plane is None or (outer is None and work.chosen is None):
        return {"work": page}
    chosen = choice(plane, drawing, outer)
    return {"work": page | {"chosen": chosen}, "isSame": same_rotation(plane, work.chosen)}


def embedding(request: Json) -> Json:
    """Return the drawing of the embedding with this `index`, which wraps around."""
    work, index = Work(request.get("work")), request.get("index", 0)
    if type(index) is not int:
        raise InputError("the index of an embedding must be a whole number")
    if not (count := count_embeddings(work.graph)):
        raise InputError("a graph that is not planar has no embedding in the plane")
    index = index % count if count <= _MOST_EMBEDDINGS else min(max(index, 0), _MOST_EMBEDDINGS - 1)
    progress, planes = stage("Listing the embeddings"), embeddings(work.graph)
    for done in range(index):
        next(planes)
        progress(done, index)
    drawing = _drawn(work.shown(request.get("names")), plane := next(planes), _style(request))
    page = to_page(work.labelled(), drawing, None, work.keys_off_the_ground())
    note = f"Embedding {index + 1:,} of {large_number(count)}"
    return {"work": page | {"chosen": choice(plane, drawing)}, "index": index, "note": note}


def uncross(request: Json) -> Json:
    """Return a drawing with few crossings, ignoring weights; the present one if it is as good."""
    work = Work(request.get("work"))
    found = minimize_crossings(work.graph, weighted=False, progress=stage("Searching"))
    present = faults(work.drawing, found.count)
    if present is not None and not present.touching:
        count, new = len(present.places), None
    else:
        exact = layout(found, progress=stage("Placing the nodes"))
        drawing = smoothed(exact)
        if faults(drawing, found.count) is None:  # rounding the corners has added some
            drawing = exact
        count = found.count
        new = to_page(work.labelled(), drawing, work.stored, work.keys_off_the_ground())
    least = count if found.optimal else found.lower_bound
    note = (
        "No drawing has fewer."
        if count <= least
        else f"The search found none with under {count:,}. Every drawing has at least {least:,}."
    )
    stays = f"The search found no drawing with under {counted(count, 'crossing')}: this one stays."
    notes = [] if new else [stays if count else "This drawing has no crossings already."]
    return {"work": new, "count": count, "least": least, "note": note, "notes": notes}


def _style(request: Json) -> str:
    style: str = request.get("style", "auto")
    choose("style", style, STYLES)
    return style


def _drawn(graph: Graph, plane: Map | None, style: str, outer: int | None = None) -> Drawing:
    """Return a layout. An orthogonal one sizes its boxes for the column "name"."""
    bare = Graph(graph, directed=False)
    if STYLES[style].graphs == "unembedded":
        plane = None
    if plane is not None:
        plane = trusted_map(bare, plane.succ)
        plane = plane if outer is None else plane.with_outer_face(plane.face_of(outer))
    options: Json = {"boxes": _all_boxes(bare) and "name"} if style == "orthogonal" else {}
    placing = stage("Placing the nodes")
    drawing = layout(bare if plane is None else plane, style, progress=placing, **options)
    return drawing if options else smoothed(drawing)


def _all_boxes(graph: Graph) -> bool:
    """Return whether all nodes are to be boxes: beside a box, a disc is too small for a name."""
    has_box = graph.degrees().max(initial=0) > 4
    return graph.n <= _MOST_NAMED and bool(has_box or need_boxes(graph, {"labels": "name"}))
