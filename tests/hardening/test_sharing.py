"""Results between processes, and graphs between threads."""

import copy
import pickle
import sys
import threading
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hardening.cases import ALL
from hardening.long_calls import METHODS
from hardening.public_api import public_objects

import planum
from planum import Graph, generate, spanning

PUBLIC = public_objects()
CLASSES = {x for x in PUBLIC.values() if isinstance(x, type)}
ERRORS = {cls for cls in CLASSES if issubclass(cls, Exception)}


def results(g):
    """One of each class."""
    found = planum.planar_subgraph(g)
    plane, result = found.embedding, planum.check(g)
    yield from (g, found, found.removed, result, result.kuratowski, planum.layers(g))
    yield from (plane, plane.triangulate(), plane.dual(), plane.edit(track_faces=True))
    yield from (plane.faces, plane.outer_face, *plane.regions()[:2], spanning.count_steps(g))
    yield planum.Netlist((u, e, v) for e, (u, v) in enumerate(g.ends.tolist()))
    yield from (planum.minimize_crossings(g), planum.minimize_genus(g))
    yield planum.layout(generate.complete(8), "surface")
    twisted = planum.check(
        [(0, 1)] * 3, rotation=dict.fromkeys((0, 1), planum.Order(edges=range(3)))
    )
    yield from (twisted, twisted.conflict, twisted.rotation[0], planum.check(plane, rotation=plane))
    yield from (method(np.eye(g.n), nodes=g.nodes) for method in (planum.pmfg, planum.tmfg))
    yield planum.Coloring(plane.graph, planum.five_color(plane).values())
    yield from (planum.check_outerplanar(g), planum.find_subdivision(g, "K4"))
    yield planum.IncrementalPlanarity(plane)
    yield from (planum.max_cut(plane), planum.ising.ground_state(plane))
    yield from (planum.minimum_cycle_basis(plane), planum.min_cut(generate.cube(), 0, 6))
    yield planum.random_perfect_matching(generate.cube(), 1)
    yield from (planum.canonical_form(plane), planum.automorphisms(plane))
    for spqr in planum.spqr_trees(g):
        yield from (spqr, spqr[0], *spqr[0].virtual_edges)
    drawing = planum.layout(g)
    yield from (drawing, planum.layout(plane, "levels"), *drawing.crossings(1))
    for tree in (planum.PQTree(g.nodes), planum.PCTree(g.nodes)):
        tree.reduce(g.nodes[1:4:2])
        yield tree


def attributes(thing):
    """The public ones that are not methods."""
    prefixes = type(thing).__name__, f"spanning.{type(thing).__name__}"
    names = [name.rpartition(".") for name in PUBLIC]
    values = {name: getattr(thing, name) for owner, _, name in names if owner in prefixes}
    return {name: value for name, value in values.items() if not callable(value)}


def contents(thing):
    """All that a user can see of it. No array may be writable."""
    if isinstance(thing, np.ndarray):
        assert not thing.flags.writeable
        return thing.tolist()
    if isinstance(thing, Mapping):
        return {key: contents(value) for key, value in thing.items()}
    if isinstance(thing, planum.Face):
        return thing.index, thing.nodes
    if isinstance(thing, list):
        return list(map(repr, thing))
    if isinstance(thing, planum.VirtualEdge):
        return repr(thing), repr(thing.twin), contents(thing.skeleton)
    if type(thing) in CLASSES:
        return repr(thing), contents(attributes(thing))
    return thing


def test_every_class_is_pickled_below():
    assert {type(x) for x in results(ALL["all at once, not planar"])} == CLASSES - ERRORS


@pytest.mark.parametrize("g", ALL.values(), ids=ALL)
def test_results_survive_pickling_and_copying(g):
    for thing in results(g):
        unused = pickle.loads(pickle.dumps(thing))
        expected = contents(thing)  # which fills the caches
        for twin in (unused, pickle.loads(pickle.dumps(thing)), copy.deepcopy(thing)):
            assert contents(twin) == expected


@pytest.mark.parametrize("cls", sorted(ERRORS, key=str))
def test_errors_survive_pickling(cls):
    proof = planum.check(generate.petersen()).kuratowski
    conflict = planum.check(generate.petersen(), rotation={}).conflict
    error = cls({planum.NotPlanarError: proof, planum.ConflictError: conflict}.get(cls, "why"))
    error.add_note("in the third file")
    twin = pickle.loads(pickle.dumps(error))
    assert (type(twin), str(twin), contents(vars(twin))) == (cls, str(error), contents(vars(error)))


def test_eight_threads_share_a_graph_and_a_map():
    def calls():
        g = Graph(
            [(f"n{u}", f"n{v}") for u, v in generate.maximal_planar_graph(1500, seed=1).edges]
        )
        crossed = generate.maximal_planar_plus_edge(300, seed=1)
        plane, small = planum.embed(g), generate.wheel(7)
        drawing, dense = planum.layout(small, "levels"), generate.complete(7)
        return [
            *(lambda m=m: planum.embed(g, m) for m in METHODS),
            *(lambda m=m: planum.check(crossed, m).kuratowski.edges for m in METHODS),
            *(lambda s=s: planum.layout(small, s).positions for s in ("auto", "tutte", "spring")),
            lambda: (plane.faces.to_lists(), plane.dual(), plane.rotation(), plane.triangulate()),
            lambda: (planum.five_color(g), planum.separator(g), planum.independent_set(g)),
            lambda: (planum.random_spanning_tree(g, 1), planum.st_numbering(g, *g.edges[0])),
            lambda: (planum.count_spanning_trees(dense), list(planum.spanning_trees(small))),
            lambda: (planum.planar_subgraph(dense).kept, planum.layers(dense)),
            lambda: (planum.min_cut(plane).edges, planum.max_cut(plane).side),
            lambda: drawing.to_svg(faces=True),
        ]

    expected, shared, together = [call() for call in calls()], calls(), threading.Barrier(8)

    def meet_and(call):
        together.wait(60)
        return call()

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-4)
    try:
        with ThreadPoolExecutor(8) as pool:
            for call, answer in zip(shared, expected, strict=True):
                assert list(pool.map(meet_and, [call] * 8)) == [answer] * 8
    finally:
        sys.setswitchinterval(interval)
