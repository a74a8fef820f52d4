"""To and from NetworkX's PlanarEmbedding, which lists neighbours clockwise."""

from typing import Any

import numpy as np

from planum.core.extras import import_extra
from planum.core.parts import bundles
from planum.graph import (
    Graph,
    InputError,
    InputTypeError,
    Label,
    Parts,
    as_graph,
    derive,
    parts_of,
    tail_of,
)
from planum.maps._from_arcs import listed_arcs


def embedding_arcs(embedding: Any) -> Parts:
    if not hasattr(embedding, "neighbors_cw_order"):
        raise InputTypeError(
            f"expected a PlanarEmbedding, not {type(embedding).__name__}: embed() takes a graph"
        )
    rotation = {}
    for v in embedding:
        try:
            clockwise = embedding.neighbors_cw_order(v)
            rotation[v] = [w for _, w in zip([*embedding[v], v], clockwise, strict=False)][::-1]
        except KeyError:
            rotation[v] = []
        if len(rotation[v]) != len(embedding[v]):
            raise InputError(f"the embedding does not put the edges at {v!r} in one cycle")
    graph = as_graph(embedding)
    ends = listed_arcs(rotation, None, None).ends
    bundle = bundles(graph.n, np.concatenate((tail_of(graph), ends.ravel()))).of_edge[graph.m :]
    return parts_of(derive(graph, np.where(bundle < graph.m, bundle, -1), ends=ends))


def planar_embedding(graph: Graph, rotation: dict[Label, list[Label]]) -> Any:
    networkx = import_extra("networkx", "networkx")
    plain = graph.to_networkx()
    for u, v in graph.edges:
        if u == v or plain.number_of_edges(u, v) > 1:
            raise InputError(f"a PlanarEmbedding cannot hold the loop or parallel edge {u, v}")
    result = networkx.PlanarEmbedding()
    result.add_nodes_from(plain.nodes(data=True))
    result.set_data({v: around[::-1] for v, around in rotation.items()})
    for u, v, data in result.edges(data=True):
        data.update(plain[u][v])
    return result
