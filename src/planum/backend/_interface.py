"""The functions that NetworkX dispatches to, and the conversions both ways."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from numbers import Integral
from typing import Any

import networkx as nx
import numpy as np

from planum import planarity
from planum.certificates import Kuratowski
from planum.core.parts import has_parallel_edges
from planum.core.sorting import group_by
from planum.graph import Graph, InputError, NotPlanarError, Parts, as_graph, assemble, tail_of
from planum.maps import Map

_NO_MATCHERS = "planum takes no matching functions: give planum.is_isomorphic colours instead"


class BackendGraph:
    """A NetworkX graph with its conversion, which keeps every loop and parallel edge."""

    __networkx_backend__ = "planum"

    def __init__(self, source: Any) -> None:
        self.source = source
        # NetworkX caches this object, but cannot know when the graph under a view changes.
        self._graph = None if hasattr(source, "_graph") else _converted(source)

    @property
    def graph(self) -> Graph:
        return _converted(self.source) if self._graph is None else self._graph

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle as None, so that a NetworkX graph with this in its cache loads without planum."""
        return type(None), ()

    def is_directed(self) -> bool:
        return bool(self.source.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.source.is_multigraph())


def convert_from_nx(graph: Any, *args: object, **options: object) -> BackendGraph:
    """Return the wrapped graph. Attributes are read on demand, so the options are ignored."""
    return BackendGraph(graph)


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result.source if isinstance(result, BackendGraph) else result


def is_planar(G: Any) -> bool:
    return planarity.is_planar(G)


def check_planarity(G: Any, counterexample: bool = False) -> tuple[bool, Any]:
    result = planarity.check(_simple(as_graph(G)))
    if result.embedding is not None:
        return True, _planar_embedding(result.embedding)
    assert result.kuratowski is not None
    return False, _subgraph(result.kuratowski) if counterexample else None


def get_counterexample(G: Any) -> Any:
    kuratowski = planarity.check(G).kuratowski
    if kuratowski is None:
        raise nx.NetworkXException("G is planar - no counter example.")
    return _subgraph(kuratowski)


def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
    """Return True, or the reason to decline. Planarity is only tested in the call itself."""
    matchers = *args[2:], kwargs.get("node_match"), kwargs.get("edge_match")
    if name == "is_isomorphic" and any(matcher is not None for matcher in matchers):
        return _NO_MATCHERS
    return True


def is_isomorphic(G1: Any, G2: Any, node_match: Any = None, edge_match: Any = None) -> bool:
    """Return whether the graphs are isomorphic. NotImplementedError leaves the call to NetworkX."""
    from planum import symmetry

    if node_match is not None or edge_match is not None:
        raise NotImplementedError(_NO_MATCHERS)
    if G1.is_directed() != G2.is_directed():
        raise nx.NetworkXError("Graphs G1 and G2 are not of the same type.")
    graphs = (Graph(as_graph(G), directed=G.is_directed()) for G in (G1, G2))
    with _declining():
        return symmetry.is_isomorphic(*graphs)


def minimum_cut(
    flowG: Any, _s: Any, _t: Any, capacity: Any = "capacity", flow_func: Any = None, **kwargs: Any
) -> tuple[float, tuple[set[Any], set[Any]]]:
    """Return the cut as NetworkX does: a missing capacity is infinite, the sink side smallest."""
    from planum import cuts

    if flow_func is not None or kwargs:
        raise NotImplementedError("planum has its own algorithm, and takes no flow_func")
    if flowG.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    for node in _s, _t:
        if node not in flowG.source:
            raise nx.NetworkXError(f"node {node} not in graph")
    if _s == _t:
        raise nx.NetworkXError("source and sink are the same node")
    graph, (weights, whole) = as_graph(flowG), _attribute(flowG, capacity, np.inf)
    is_unlimited = np.isinf(weights)
    weights[is_unlimited] = 2 * weights[~is_unlimited].sum() or 1
    reverse = Parts(graph.ends[:, ::-1].copy(), graph.nodes, weights, directed=flowG.is_directed())
    with _declining():
        cut = cuts.min_cut(assemble(reverse), [_t], [_s])
    if is_unlimited[cut.edges.ids].any():
        raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.")
    return cut.value if whole else float(cut.value), (set(graph.nodes) - cut.side, set(cut.side))


def minimum_cycle_basis(G: Any, weight: Any = None) -> list[list[Any]]:
    from planum import cuts

    weights = None if weight is None else _attribute(G, weight, 1)[0]
    with _declining():
        return cuts.minimum_cycle_basis(Graph(as_graph(G), weights=weights)).rings()


@contextmanager
def _declining() -> Iterator[None]:
    """Leave to NetworkX what is not planar, and the weights that planum refuses."""
    try:
        yield
    except (NotPlanarError, InputError) as error:
        raise NotImplementedError(str(error)) from None


def _attribute(G: Any, name: Any, default: float) -> tuple[np.ndarray, bool]:
    """Return an attribute's value on each edge, and whether all finite ones are integers."""
    if callable(name):
        raise NotImplementedError("planum takes the name of an attribute, not a function")
    values = [data.get(name, default) for _, _, data in G.source.edges(data=True)]
    finite = [x for x in values if x != np.inf]
    whole = all(isinstance(x, Integral) for x in finite)
    if not all(
        0 <= int(x) <= 2**53 if isinstance(x, Integral) else isinstance(x, float) and x >= 0
        for x in finite
    ):
        raise NotImplementedError(f"planum needs {name!r} to be non-negative, and exact as a float")
    return np.array(values, float), whole


def _converted(source: Any) -> Graph:
    """Return the Graph, read in bulk from the adjacency dicts: `source.edges` is much slower."""
    nodes, rows = tuple(source._adj), list(source._adj.values())
    index = dict(zip(nodes, range(len(nodes)), strict=True))
    if hasattr(source, "_graph"):  # a filtered view can be slow, or wrong, about its lengths
        rows = [dict(row.items()) for row in rows]
    tails = np.repeat(np.arange(len(nodes), dtype=np.int32), np.fromiter(map(len, rows), int))
    heads = np.fromiter(map(index.__getitem__, chain.from_iterable(rows)), np.int32, len(tails))
    times = np.ones(len(tails), int)
    if source.is_multigraph():
        times = np.fromiter((len(keys) for row in rows for keys in row.values()), int)
    if not source.is_directed():
        times[tails > heads] = 0
    return assemble(Parts(np.repeat(np.column_stack((tails, heads)), times, axis=0), nodes))


def _simple(graph: Graph) -> Graph:
    has_loops = (graph.ends[:, 0] == graph.ends[:, 1]).any()
    return graph.simple() if has_loops or has_parallel_edges(graph.n, tail_of(graph)) else graph


def _subgraph(kuratowski: Kuratowski) -> Any:
    subgraph = nx.Graph()
    subgraph.add_edges_from(kuratowski.edges)
    return subgraph


def _planar_embedding(plane: Map) -> Any:
    """Return a PlanarEmbedding, filled in bulk: `add_half_edge` would take most of the time."""
    graph = plane.graph
    labels = np.fromiter(graph.nodes, object, graph.n)
    darts = group_by(tail_of(graph), graph.n)[0]
    heads, cw, ccw = (
        labels[tail_of(graph)[d ^ 1]].tolist()
        for d in (darts, plane.pred[darts], plane.succ[darts])
    )
    data = np.empty(len(darts), object)
    data[darts] = [{"cw": a, "ccw": b} for a, b in zip(cw, ccw, strict=True)]
    stops = np.cumsum(graph.degrees()).tolist()
    spans = list(zip(graph.nodes, [0, *stops], stops, strict=False))
    embedding = nx.PlanarEmbedding()
    embedding._node.update({label: {} for label in graph.nodes})
    for rows, side in ((embedding._succ, darts), (embedding._pred, darts ^ 1)):
        shared = data[side].tolist()
        for label, start, stop in spans:
            rows[label] = dict(zip(heads[start:stop], shared[start:stop], strict=True))
    return embedding
