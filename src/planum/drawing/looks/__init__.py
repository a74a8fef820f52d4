"""The visual attributes (*looks*) that a graph has from its file."""

from planum.drawing.looks._dot import DotLooks
from planum.drawing.looks._xml_formats import gexf_looks, yed_looks
from planum.drawing.looks.colors import color_of
from planum.drawing.looks.model import Looks
from planum.graph import Graph, markup_of

__all__ = ["color_of", "own_looks"]


def own_looks(graph: Graph) -> Looks:
    """Return what the graph's data says of its looks."""
    markup = markup_of(graph)
    if markup is None:
        return Looks()
    if markup.dialect == "dot":
        return DotLooks(graph, markup).looks()
    if markup.dialect == "yed":
        return yed_looks(graph, markup)
    looks = gexf_looks(graph) if markup.dialect == "gexf" else Looks()
    return looks._replace(groups=markup.paths(graph.node_data))
