"""Layered drawings: making one for the page's texts, and the key "diagram" of a saved one."""

from planum.drawing import Drawing, draw
from planum.drawing.looks import own_looks
from planum.editor._jobs import stage
from planum.editor._work import Json, Work, malformed


def layered(work: Work, request: Json) -> Drawing:
    """Return the diagram, with the direction, ranks and groups of the graph's file."""
    graph, names, texts = work.labelled(), request.get("names"), request.get("edgeTexts")
    with malformed("texts"):
        labels = names is not None and dict(zip(graph.nodes, map(str, names), strict=True))
        edge_labels = None if texts is None else [str(text) if text else None for text in texts]
    own = own_looks(graph).nodes or ()  # then the boxes suit the pictures of the saved file too
    looks = zip(graph.nodes, own, strict=False)
    points = {v: "box" for v, look in looks if look.shape == "point"}  # the page names them too
    drawing: Drawing = draw(
        graph,
        style="layered",
        labels=labels if labels and not own else None,
        edge_labels=edge_labels,
        shapes=points or None,
        progress=stage("Placing the nodes"),
    )
    return drawing


def is_diagram(document: Json) -> bool:
    """Return whether a saved drawing is layered. In other files the key is the user's own."""
    return document.get("result") == "Drawing" and "diagram" in document


def saved_diagram(work: Work, opened: object) -> object:
    """Return the key "diagram", given the one that was `opened`; None unless the work is layered.

    The page moves neither frames nor the positions of labels, so they last only until it is edited.
    """
    if work.style != "layered" or not work.boxes or len(work.boxes) != work.graph.n:
        return None
    if opened is not None and work.intact == "drawing":
        return opened
    return {"direction": _direction(work), "frames": [], "labels": {}}


def _direction(work: Work) -> str:
    """Return the direction in which most edges leave their boxes."""
    ways = {"down": 0, "up": 0, "left": 0, "right": 0}
    for e, route in work.bends.items():
        u, v = work.graph.ends[e].tolist()
        if u != v:
            x, y = (route[0] - work.points[u]) / work.boxes[u]
            across, along = "right" if x > 0 else "left", "up" if y > 0 else "down"
            ways[across if abs(x) > abs(y) else along] += 1
    return max(ways, key=ways.__getitem__)
