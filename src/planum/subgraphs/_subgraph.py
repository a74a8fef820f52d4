"""planar_subgraph and its result."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.random import Generator

from planum.certificates import Kuratowski, verify_cost, verify_partition, verify_plane_part
from planum.core.arrays import index_array
from planum.core.clock import Clock, Progress
from planum.core.errors import choose
from planum.core.kernel import Floats
from planum.core.parts import bundles
from planum.core.seeds import Seed, random_source
from planum.core.words import counted
from planum.graph import (
    Account,
    Document,
    EdgeSet,
    Graph,
    GraphLike,
    InputError,
    InputTypeError,
    NotPlanarError,
    Result,
    as_count,
    as_graph,
    saved_edges,
    saved_flag,
    saved_value,
    tail_of,
    trusted_edges,
    warn_of_doubling,
)
from planum.maps import Map, rotation_rows, saved_map, warn_of_handles
from planum.planarity import embed
from planum.subgraphs import _heuristics, _thesis
from planum.subgraphs._cores import Mask, WeightedCore, nonplanar_blocks, reduced, shrunk
from planum.subgraphs._exact import BranchAndCut
from planum.subgraphs._grace import Grace
from planum.subgraphs._linear import own_scheduler
from planum.subgraphs._obstructions import obstruction
from planum.subgraphs._proofs import plane_map
from planum.subgraphs._search import SubgraphSearch, improve, start_searches

if TYPE_CHECKING:
    from planum.maps.orders import Orders

_KEEPING_ORDERS = ("auto", "exact", "greedy")
_FACTS = {"cost": float, "lower_bound": float, "maximal": bool, "optimal": bool}


@dataclass(frozen=True, eq=False, repr=False)
class PlanarSubgraph(Result):
    """What `planar_subgraph` returns: the edges of a graph, split into `kept` and `removed`.

    `cost` is the weight of the removed edges, or their number, an int, if weights did not count. No
    planar subgraph costs less than `lower_bound`. `maximal` is true if it is proved that no removed
    edge can be put back, and `optimal` if it is proved that none costs less. `weighted` says
    whether weights counted; it is None for a saved result that does not say. `rotation` has the
    orders that were prescribed, as `{node: Order}`, or is None. All else then holds under them.
    """

    kept: EdgeSet
    removed: EdgeSet
    cost: float
    lower_bound: float
    maximal: bool
    optimal: bool
    weighted: bool | None = None
    rotation: "Orders | None" = None

    def __post_init__(self) -> None:
        for name in ("cost", "lower_bound"):
            self.__dict__[name] = as_count(getattr(self, name), self.graph, self.weighted)

    @property
    def graph(self) -> Graph:
        """The whole graph."""
        return self.kept.graph

    @cached_property
    def embedding(self) -> Map:
        """A plane map of `kept.to_graph()`: all the nodes, and as its edge i, `kept.ids[i]`."""
        if self.rotation is not None:
            plane: Map = _ordered().embedding_of(self.rotation, self.kept)
            return plane
        return embed(self.kept)

    def verify(self) -> None:
        """Check the result independently; CertificateError says what is wrong with it.

        It proves that `kept` and `removed` split the edges, that `kept` has a plane embedding with
        any prescribed orders, and that `cost` adds up. It cannot prove `lower_bound`, `maximal` or
        `optimal`, only that they do not contradict the cost.
        """
        verify_partition(self.graph, (self.kept, self.removed))
        verify_plane_part(self.kept, self._proof(), "the kept edges")
        if self.rotation is not None:
            from planum.certificates.order_checker import verify_orders

            dart_of = np.full((self.graph.m, 2), -1)
            dart_of[self.kept.ids] = np.arange(2 * len(self.kept)).reshape(-1, 2)
            verify_orders(self.rotation, self.embedding.succ, dart_of.ravel())
        verify_cost(self.removed, self.cost, self.lower_bound, self.optimal, self.weighted)

    def _proof(self) -> Map:
        if "embedding" not in self.__dict__ and self.rotation is None:
            self.__dict__["embedding"] = plane_map(self.kept, "the kept edges")
        return self.embedding

    def __graph__(self) -> Graph:
        return self.kept.to_graph()

    __annotated__ = __graph__

    def __account__(self) -> Account:
        unproved = "the lower bound, and whether the subgraph is maximal or optimal"
        if self.weighted is None and self.graph.weights is not None:
            unproved += "; whether the cost was meant to count weights"
        how = "" if self.rotation is None else " with the given orders"
        return Account(
            self.graph,
            {"removed": self.removed},
            planar_part=self,
            claim=f"the graph is planar{how} without {counted(len(self.removed), 'edge')}",
            unproved=unproved,
            orders=self.rotation,
        )

    def __caption__(self) -> str:
        return str(self)

    def __findings__(self) -> Document:
        return {
            "kept": self.kept.ids.tolist(),
            "removed": self.removed.ids.tolist(),
            **{key: kind(getattr(self, key)) for key, kind in _FACTS.items()},
            **({} if self.weighted is None else {"weighted": self.weighted}),
            "kept_rotation": rotation_rows(self._proof()),
            **({} if self.rotation is None else self.rotation.saved()),
        }

    @classmethod
    def __restore__(cls, graph: Graph, document: Document) -> Self:
        from planum.maps.orders import saved_orders

        kept, removed = (saved_edges(graph, document.get(key), key) for key in ("kept", "removed"))
        facts = {key: saved_value(document, key, kind) for key, kind in _FACTS.items()}
        weighted, orders = saved_flag(document, "weighted"), saved_orders(graph, document)
        result = cls(kept, removed, **facts, weighted=weighted, rotation=orders)
        if (rotation := document.get("kept_rotation")) is not None:
            result.__dict__["embedding"] = saved_map(kept.to_graph(), rotation, "kept_rotation")
        return result

    def __str__(self) -> str:
        quality = "optimal" if self.optimal else f"lower bound {self.lower_bound:,.10g}"
        weight = "" if self.cost == len(self.removed) else f" of weight {self.cost:,.10g}"
        return (
            f"{counted(len(self.kept), 'edge')} kept, {len(self.removed):,} removed{weight} "
            f"({'maximal, ' if self.maximal else ''}{quality})"
        )

    def __repr__(self) -> str:
        return f"<PlanarSubgraph: {self}>"


class _Part(NamedTuple):
    core: WeightedCore
    kept: Mask
    lower_bound: float
    maximal: bool
    optimal: bool

    @property
    def removed(self) -> np.ndarray:
        return self.core.removed(self.kept)


_Method = Callable[[Graph, Floats, Generator, Clock], list[_Part]]


def planar_subgraph(
    g: GraphLike,
    method: str = "auto",
    *,
    keep: Iterable[Any] = (),
    weighted: bool = True,
    seed: Seed = 0,
    time_limit: float | None = None,
    progress: Progress | None = None,
    rotation: Any = None,
) -> PlanarSubgraph:
    """Return a planar subgraph of `g` that leaves out few edges, or edges of little weight.

    `method` is "auto" (local search), "exact" (branch and cut, for small graphs), "greedy"
    (edges by decreasing weight, ties by id), or one of the heuristics of Jayakumar's thesis:
    "ozawa-takahashi" and "planarize", whose results may not be maximal, and "jayakumar".
    Only "greedy" takes negative weights; `weighted=False` ignores weights.

    The edges in `keep` stay: pairs of labels, edge ids or an EdgeSet. If they are not planar
    themselves, NotPlanarError proves it.

    `rotation` is as for `check`. The kept edges then have those orders, so the removed ones are the
    jumper wires of a circuit. Only "auto", "exact" and "greedy" can keep orders.

    `time_limit`, in seconds, ends "auto" and "exact" with their best result so far, and lets "auto"
    search on for as long as it improves. `progress(done, total)` is called regularly, and may raise
    StopIteration to the same effect. A large graph may then be left with `maximal` false.
    The other methods make one pass, and ignore the limit.

    >>> planar_subgraph([(u, v) for u in range(6) for v in range(u)])
    <PlanarSubgraph: 12 edges kept, 3 removed (maximal, optimal)>
    """
    graph = as_graph(g)
    choose("method", method, METHODS)
    rng, clock = random_source(seed), Clock(time_limit, progress)
    if rotation is not None:
        from planum.maps.orders import as_orders

        if method not in _KEEPING_ORDERS:
            raise InputError(
                f"the method {method!r} cannot keep the orders of rotation=: "
                f"choose from {', '.join(map(repr, _KEEPING_ORDERS))}"
            )
        return subgraph_within(
            graph, rng, clock, method, keep, weighted, as_orders(graph, rotation)
        )
    warn_of_handles(g)
    found = subgraph_within(graph, rng, clock, method, keep, weighted)
    if isinstance(g, Map) and not g.genus and not len(found.removed):
        found.__dict__["embedding"] = g
    return found


def _ordered() -> Any:
    return import_module("planum.subgraphs.ordered.search")


def subgraph_within(
    graph: Graph,
    rng: Generator,
    clock: Clock,
    method: str = "auto",
    keep: Iterable[Any] = (),
    weighted: bool = True,
    orders: "Orders | None" = None,
) -> PlanarSubgraph:
    """Return what `planar_subgraph` does, as a stage of another long call."""
    weights = _weights(graph, weighted, method)
    forced = forced_edges(graph, keep)
    if orders is not None:
        _ordered().require_fitting(orders, forced)
    elif len(forced) and (found := obstruction(graph.n, tail_of(graph), forced)) is not None:
        raise NotPlanarError(Kuratowski(EdgeSet(graph, found)))
    costs = weights.copy()
    costs[forced] = np.inf
    if orders is None or (parts := _ordered().search(orders, method, costs, rng, clock)) is None:
        parts = METHODS[method](graph, costs, rng, clock)

    gone = np.zeros(graph.m, bool)
    for part in parts:
        gone[part.removed] = True
    cost = float(weights[gone].sum())
    if gone.any():
        warn_of_doubling(graph, "cost")
    if (weights < 0).any():  # then even an edge that fits is better left out
        bound = float(weights[weights < 0].sum())
        optimal = bool((gone == (weights < 0))[weights != 0].all())
    else:
        bound = sum(part.lower_bound for part in parts)
        optimal = all(part.optimal for part in parts)
    maximal = all(part.maximal for part in parts) or (optimal and bool((weights[gone] > 0).all()))
    return PlanarSubgraph(
        kept=trusted_edges(graph, np.flatnonzero(~gone).astype(np.int32)),
        removed=trusted_edges(graph, np.flatnonzero(gone).astype(np.int32)),
        cost=cost,
        lower_bound=cost if optimal else min(bound, cost),
        maximal=maximal,
        optimal=optimal,
        weighted=bool(weighted) and graph.weights is not None,
        rotation=orders,
    )


def _part(search: SubgraphSearch) -> _Part:
    return _Part(search.core, search.kept, search.core.lower_bound, search.maximal, search.optimal)


def _auto(graph: Graph, weights: Floats, rng: Generator, clock: Clock) -> list[_Part]:
    searches = start_searches(graph, weights, rng, clock)
    improve(searches, clock, use_spare_time=clock.limited)
    return list(map(_part, searches))


@own_scheduler()
def _exact(graph: Graph, weights: Floats, rng: Generator, clock: Clock) -> list[_Part]:
    searches = start_searches(graph, weights, rng, clock, lambda core: reduced(shrunk(core)))
    improve(searches, clock, use_spare_time=False)
    programs = {
        search: BranchAndCut(search, rng, clock)
        for search in searches
        if not search.optimal and Grace(clock).affords(search.core.m) and clock.seconds_left
    }

    def parts() -> list[_Part]:
        return [
            _part(search)._replace(lower_bound=program.lower_bound, optimal=program.solved)
            if (program := programs.get(search))
            else _part(search)
            for search in searches
        ]

    busy, due = list(programs.values()), Clock(0)
    while clock.seconds_left and (busy := [program for program in busy if not program.solved]):
        for program in busy:
            if clock.seconds_left:
                program.step()
        if not due.seconds_left:  # adding the bounds up takes longer than a step
            now, due = parts(), Clock(0.05)
            clock.report(sum(p.lower_bound for p in now), sum(p.core.cost(p.kept) for p in now))
    return parts()


def _each_core(
    heuristic: Callable[[WeightedCore, Floats, Clock], Mask],
    maximal: bool,
    graph: Graph,
    weights: Floats,
    rng: Generator,
    clock: Clock,
) -> list[_Part]:
    found = ((core, heuristic(core, weights, clock)) for core in nonplanar_blocks(graph, weights))
    return [_Part(c, kept, c.lower_bound, maximal, c.meets_bound(kept)) for c, kept in found]


METHODS: dict[str, _Method] = {
    "auto": _auto,
    "exact": _exact,
    "greedy": partial(_each_core, _heuristics.greedy, True),
    "ozawa-takahashi": partial(_each_core, _thesis.by_ozawa_takahashi, False),
    "planarize": partial(_each_core, _thesis.by_planarize, False),
    "jayakumar": partial(_each_core, _thesis.jayakumar, True),
}


def _weights(graph: Graph, weighted: bool, method: str) -> Floats:
    if not weighted or graph.weights is None:
        return np.ones(graph.m)
    if method != "greedy" and len(negative := np.flatnonzero(graph.weights < 0)):
        e = negative[0]
        raise InputError(
            f"edge {graph.edges[e]} has the negative weight {graph.weights[e]}: "
            "shift the weights, ignore them, or use the method 'greedy', which only ranks them"
        )
    if graph.m and np.abs(graph.weights).max() > 1e299 / graph.m:
        raise InputError("the weights are too large to add up: scale them down")
    return graph.weights


def forced_edges(graph: Graph, keep: Iterable[Any]) -> np.ndarray:
    """Return the ids that `keep` names. A pair names every edge between its nodes."""
    if isinstance(keep, EdgeSet) and keep.graph == graph:
        return keep.ids
    if not isinstance(keep, Iterable):
        raise InputTypeError(f"keep must list edges, not be {keep!r}")
    if not (items := list(keep)):
        return np.empty(0, np.int32)
    if all(isinstance(item, int | float | np.number) for item in items):
        return np.unique(index_array(items, graph.m, "keep"))
    wanted = Graph(items, graph.nodes)
    bundle = bundles(graph.n, np.concatenate((tail_of(graph), tail_of(wanted)))).of_edge
    present, asked = bundle[: graph.m], bundle[graph.m :]
    if len(absent := np.flatnonzero(~np.isin(asked, present))):
        raise InputError(f"keep lists {wanted.edges[absent[0]]}, which is no edge of the graph")
    return np.flatnonzero(np.isin(present, asked))
