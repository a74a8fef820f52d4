"""The public planarity tests: is_planar, check and embed."""

from importlib import import_module
from typing import Any, cast

import planum  # it imports Map when that is first used
from planum.certificates import PlanarityResult, trusted_result
from planum.graph import GraphLike, NotPlanarError, as_graph, tail_of
from planum.planarity.methods import method_named


def is_planar(g: GraphLike, method: str = "auto", rotation: Any = None) -> bool:
    """Return whether `g` can be drawn in the plane without crossings. `check` adds the proof.

    `method` and `rotation` are as for `check`.

    >>> is_planar([(0, 1), (1, 2), (2, 0)])
    True
    """
    if rotation is not None:
        return cast(bool, _ordered().is_planar(g, method, rotation))
    graph = as_graph(g)
    return method_named(method).is_planar(graph.n, tail_of(graph))


def check(g: GraphLike, method: str = "auto", rotation: Any = None) -> PlanarityResult:
    """Return the result of a planarity test of `g`, with a certificate, in linear time.

    The result is true when `g` is planar. It holds an `embedding` or a `kuratowski` subgraph, and
    its `verify()` checks that proof independently. `method` is "auto" (the fastest, which is
    "boyer-myrvold"), "booth-lueker", "hopcroft-tarjan" or "shih-hsu".

    `rotation={node: [neighbours]}` fixes the counter-clockwise order at those nodes, and leaves the
    others free. An `Order` in place of a list names parallel edges, or lets the node flip; a Map
    fixes every node. The result is then an OrderedPlanarityResult, whose negative certificate is a
    `conflict`.

    >>> check([(a, b) for a in "abc" for b in "xyz"]).kuratowski.kind
    'K33'
    """
    if rotation is not None:
        return cast(PlanarityResult, _ordered().check(g, method, rotation))
    graph = as_graph(g)
    return trusted_result(graph, method_named(method).prove(graph.n, tail_of(graph)))


def embed(g: GraphLike, method: str = "auto", rotation: Any = None) -> "planum.Map":
    """Return a plane map of `g`, or raise NotPlanarError with a Kuratowski subgraph.

    `method` and `rotation` are as for `check`. With `rotation` the error is a ConflictError.
    """
    if rotation is not None:
        return cast("planum.Map", _ordered().embed(g, method, rotation))
    result = check(g, method)
    if result.kuratowski is not None:
        raise NotPlanarError(result.kuratowski)
    assert result.embedding is not None
    return result.embedding


def _ordered() -> Any:
    return import_module("planum.planarity.ordered.answers")


def as_plane_map(g: GraphLike) -> "planum.Map":
    """Return a plane map as it is, and embed anything else, a map of higher genus too."""
    return g if isinstance(g, planum.Map) and not g.genus else embed(g)
