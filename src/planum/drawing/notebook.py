"""What a notebook shows for a graph, a map or a result."""

from planum.drawing._draw import draw
from planum.drawing._placing import is_partly_placed
from planum.graph import Result

_MOST_EDGES = 3000
_MOST_WITH_FACES = 300


def notebook_svg(thing: Result) -> str | None:
    """Return the SVG, or None for a graph so large that drawing it would stall the notebook."""
    account = thing.__account__()
    graph, plane = account.graph, account.plane
    if max(graph.n, graph.m) > _MOST_EDGES:
        return None
    options: dict[str, object] = {}
    given = graph.positions
    if thing is graph and (is_partly_placed(graph) if given is None else given.shape[1] == 2):
        options["style"] = "stored"
    if plane is not None and graph.m < _MOST_WITH_FACES:
        options["faces"] = True
    svg: str = draw(thing, None, **options).to_svg(caption=thing.__caption__())
    return svg
