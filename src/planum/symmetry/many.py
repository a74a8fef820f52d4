"""Canonical codes for a batch of uncoloured graphs or maps, concatenated in arrays.

Graph g has the nodes from first_node[g] and the edges from first_edge[g], up to those of the next.
The search treats them as the components of one graph, and the codes are those of `canonical_form`.
"""

import numpy as np

from planum.core.arrays import ints, offsets, spans
from planum.core.kernel import Ints
from planum.graph import Graph, Parts, assemble
from planum.maps import trusted_map
from planum.planarity import is_planar
from planum.symmetry._components import walk_components
from planum.symmetry._encoding import DIRECTED, MAP, MIRROR, edge_keys, ends_of, places_in
from planum.symmetry._graphs import as_items, not_planar, ranked
from planum.symmetry._maps import MapLabelling
from planum.symmetry._moves import NOTHING
from planum.symmetry._polyhedra import Polyhedra
from planum.symmetry._subject import Subject
from planum.symmetry._tree import rooted_tree
from planum.symmetry.codes import Codes, encode


def graph_codes(
    first_node: Ints, first_edge: Ints, tail: Ints, directed: np.ndarray
) -> tuple[Codes, str | None]:
    """Return the codes up to the first graph that is not planar, and its error message."""
    n, m = np.diff(first_node), np.diff(first_edge)
    order = ints(first_node[-1])
    polyhedra = Polyhedra(int(n.max(initial=0)), int(m.max(initial=0)))
    rest = np.flatnonzero(~polyhedra.run(first_node, first_edge, tail, order) | directed)
    if len(rest):
        nodes = spans(first_node[rest], n[rest])
        shift = np.repeat(first_node[rest] - offsets(n[rest])[:-1], 2 * m[rest])
        own = tail[spans(2 * first_edge[rest], 2 * m[rest])] - shift
        if (found := _order(n[rest], own, np.repeat(directed[rest], m[rest]))) is None:
            graphs = ((g, _graph(first_node, first_edge, tail, g)) for g in rest.tolist())
            g, graph = next((g, graph) for g, graph in graphs if not is_planar(graph))
            before = first_node[: g + 1], first_edge[: g + 1], tail[: 2 * first_edge[g]]
            return graph_codes(*before, directed[:g])[0], str(not_planar(graph))
        order[nodes] = nodes[found]
    arcs = np.repeat(directed, m) if directed.any() else False
    ends = ends_of(np.sort(edge_keys(order, tail, arcs))) - np.repeat(first_node[:-1], 2 * m)
    return encode(DIRECTED * directed.astype(np.int32), n, m, 2 * m, ends, n), None


def _order(sizes: Ints, tail: Ints, is_arc: np.ndarray) -> np.ndarray | None:
    """Return the nodes graph by graph, each in canonical order; None unless all are planar."""
    first_node = offsets(sizes)
    n = int(first_node[-1])
    if (tree := rooted_tree(n, tail)) is None:
        return None
    dart_color = None
    if is_arc.any():
        dart_color = np.zeros(len(tail), np.int32)
        dart_color[1::2] = is_arc
    graphs = int(np.count_nonzero(sizes))
    ranking, roots = ranked(tree, tail, np.zeros(n, np.int32), dart_color, False, graphs)
    nodes = roots.copy()
    nodes[roots >= n] = tree.tail[2 * tree.start[roots[roots >= n] - n]]
    owners = np.searchsorted(first_node, tree.label[nodes], "right")
    roots = roots[np.lexsort((np.asarray(ranking.rank)[roots], owners))]
    return tree.label.take(ranking.arranged.preorder(as_items(roots, n)))


def map_codes(first_node: Ints, first_edge: Ints, tail: Ints, succ: Ints, mirror: bool) -> Codes:
    """Return the code of each map. Those that are not connected are ordered one by one."""
    n, m = np.diff(first_node), np.diff(first_edge)
    darts, start = walk_components(succ, NOTHING, NOTHING, mirror, False)[:2]
    for g in np.flatnonzero(np.diff(np.searchsorted(start, 2 * first_edge)) > 1).tolist():
        first, end = 2 * first_edge[g : g + 2]
        plane = trusted_map(_graph(first_node, first_edge, tail, g), succ[first:end] - first)
        darts[first:end] = MapLabelling(Subject.of(plane, None, None, mirror), False).darts + first
    entered = np.flatnonzero(np.diff(tail[darts], prepend=-1))
    first_value = first_node[:-1] + 2 * first_edge[:-1]
    reached = np.diff(np.searchsorted(entered, 2 * first_edge))
    values = np.zeros(first_node[-1] + len(tail), np.int32)  # the isolated nodes come last
    values[spans(first_value, reached)] = np.diff(entered, append=len(darts))
    back = places_in(darts)[darts ^ 1] - np.repeat(2 * first_edge[:-1], 2 * m)
    values[spans(first_value + n, 2 * m)] = back
    kind = np.full(len(n), MAP + MIRROR * mirror, np.int32)
    return encode(kind, n, m, n + 2 * m, values, 2 * m + 1)


def _graph(first_node: Ints, first_edge: Ints, tail: Ints, g: int) -> Graph:
    ends = tail[2 * first_edge[g] : 2 * first_edge[g + 1]] - first_node[g]
    return assemble(Parts(ends, range(first_node[g + 1] - first_node[g])))
