"""The errors for edges in `keep` that cannot stay uncrossed."""

import numpy as np

from planum.certificates import Kuratowski
from planum.core.parts import components
from planum.graph import EdgeSet, Graph, InputError, NotPlanarError, tail_of
from planum.planarity.edge_addition import is_planar, prove

_MOST_TESTS = 200


def require_planar(graph: Graph, keep: np.ndarray) -> None:
    planar, proof = prove(graph.n, graph.ends[keep].ravel())
    if not planar:
        raise NotPlanarError(Kuratowski(EdgeSet(graph, keep[proof])))


def why_crossed(graph: Graph, keep: np.ndarray, pairs: np.ndarray) -> InputError:
    """Return the error that explains `pairs`, the crossings with a kept edge.

    An edge that crosses no kept one lies in one face of them. So does a whole *bridge*: a
    connected set of nodes off the kept edges, with the edges that attach it to them.
    """
    on_kept = np.zeros(graph.n, bool)
    on_kept[graph.ends[keep]] = True
    free = ~on_kept[graph.ends]
    bridge = components(graph.n, graph.ends[free.all(axis=1)].ravel())[1]
    for e in np.setdiff1d(pairs, keep)[:_MOST_TESTS].tolist():
        ends, what = graph.ends[[e]], f"edge {graph.edges[e]}"
        if free[e].any():
            hub = int(graph.ends[e][free[e]][0])
            inside = (bridge == bridge[hub])[tail_of(graph)].reshape(-1, 2)
            ends = np.where(inside, hub, graph.ends)[inside.any(axis=1)]
            what = f"the part of the graph around node {graph.nodes[hub]!r}"
        if not is_planar(graph.n, np.vstack((graph.ends[keep], ends)).astype(np.int32).ravel()):
            return InputError(
                f"the edges in keep cannot all stay uncrossed: however they are drawn, {what} "
                "must cross one of them, since its ends never lie in one face"
            )
    e, f = (graph.edges[edge] for edge in pairs[0].tolist())
    return InputError(
        f"no drawing was found that leaves the edges in keep uncrossed: in the best, {e} crosses "
        f"{f}. The other edges seem to need different embeddings of the kept ones: keep fewer, or "
        "give them large weights instead"
    )
