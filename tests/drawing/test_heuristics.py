"""Each heuristic of the default style earns its place: without it, some drawings are worse."""

import networkx as nx
import numpy as np
import populations
import pytest
from drawing_checks import floor, room, stress
from populations import shuffled_alike

import planum
from planum import generate, layout
from planum.drawing._styles.auto import (
    candidates,
    embeddings,
    flips,
    guide,
    hierarchy,
    multilevel,
    planarization,
    schlegel,
    score,
)


def made(make, count=1):
    return lambda: [shuffled_alike(make(np.random.default_rng(seed))) for seed in range(count)]


def sparse(n, m, rng):
    g = nx.gnm_random_graph(n, m, seed=int(rng.integers(1000)))
    return g.subgraph(max(nx.connected_components(g), key=len))


def thinned_mesh(n, rng):
    ends = generate.delaunay_triangulation(n, seed=rng).graph.ends
    g = nx.Graph(ends[rng.random(len(ends)) < 0.45].tolist())
    return g.subgraph(max(nx.connected_components(g), key=len))


def bridged_lattice(rng):
    g = nx.grid_2d_graph(30, 20)
    g.add_edges_from(((x, y), (x + 4, y + 3)) for x in (1, 12, 24) for y in (1, 15))
    return g


def bridged_sphere(rng):
    g = populations.stacked(520, rng, 0)
    g.add_edge(500, 510)
    return g


SMALL = made(lambda rng: thinned_mesh(45, rng), 8)
CROSSED = made(lambda rng: sparse(45, 65, rng), 5)
ROADS = made(lambda rng: thinned_mesh(400, rng), 2)
HOLED = made(lambda rng: populations.holed_lattice())
HUBS = made(lambda rng: populations.hub_tree(300, rng, 1), 2)
BUSHY = made(lambda rng: populations.hub_tree(1200, rng, 1), 2)
BIPARTITE = made(lambda rng: nx.complete_bipartite_graph(2, 120))
STACKED = made(lambda rng: populations.stacked(150, rng, 0), 3)
PRISMS = made(lambda rng: populations.nested_cycles(6, 60, rng, 1))
NESTED = made(lambda rng: populations.nested_cycles(4, 50, rng, 0.7), 3)
SHALLOW = made(lambda rng: populations.nested_cycles(4, 30, rng, 0.7), 8)
DEEP = made(lambda rng: populations.nested_cycles(4, 120, rng, 0.7))
TUBE = made(lambda rng: populations.zigzag_tube(5, 20))
FULLERENES = lambda: list(populations.fullerenes(40))[::5]  # noqa: E731


def crowding(drawing):
    return 1 / room(drawing)


def crush(drawing):
    return 1 / floor(drawing)


def bends(drawing):
    return sum(map(len, drawing.bends.values()))


def crossings(drawing):
    return len(drawing.crossings())


def steps(drawing):
    return np.diff((drawing.coordinates @ (1, 1j))[drawing.graph.ends]).ravel()


def unevenness(drawing):
    return np.abs(steps(drawing)).std() / np.abs(steps(drawing)).mean()


def corners(drawing):
    ways = np.outer(steps(drawing), (1, -1)).ravel()
    return np.angle(ways[drawing.embedding.succ] / ways)


def reflex_corners(drawing):
    return (corners(drawing) < 0).sum()


def sharpness(drawing):
    return (1 / corners(drawing)[corners(drawing) > 1e-9]).mean()


def without_force(name):
    relaxation = hierarchy.Hierarchy.relaxation

    def weakened(*args, **options):
        setattr(force := relaxation(*args, **options), name, 0)
        return force

    return hierarchy.Hierarchy, "relaxation", weakened


def nothing(*_):
    return ()


# name: (what switches it off, the graphs, a measure of which less is better)
HEURISTICS = {
    "longer edges in a bushy graph": ((guide, "_MEAN_DISTANCE", 0), BUSHY, crowding),
    "longer edges at a hub": ((hierarchy, "_FAN", 0), BIPARTITE, crowding),
    "a wider guide around a hub": ((guide, "_HUB_LENGTH", 0), BIPARTITE, crowding),
    "less trust in that guide": ((guide, "_HUB_TRUST", 1), BIPARTITE, crowding),
    "flips as in the guide": ((flips, "follow_guide", nothing), ROADS, stress),
    "blocks hang in roomy faces": ((embeddings, "_ROOM", 1e9), ROADS, stress),
    "random embeddings": ((candidates, "_RANDOM_CHOICES", 0), SMALL, unevenness),
    "one level for a small graph": ((multilevel, "_ONE_LEVEL", 0), SMALL, unevenness),
    "a weaker pull in a large graph": ((multilevel, "_GUIDED_LIKE", 1e9), BUSHY, crowding),
    "straight crossings": ((multilevel, "_STRAIGHT", 0.0), CROSSED, bends),
    "springs that do not tire": (without_force("hooke"), STACKED, crowding),
    "even angles": (without_force("splay"), HUBS, sharpness),
    "a barrier between nodes": (without_force("core"), SHALLOW, crush),
    "pushing a crushed region open": ((multilevel, "_PUSHES", 0), NESTED, stress),
    "shaking close nodes apart": ((hierarchy, "_SHAKES", 0), NESTED, crush),
    "Schlegel diagrams": ((candidates, "schlegel_drawings", nothing), TUBE, crush),
    "even rings": ((schlegel, "_RADIAL_GAIN", 0), PRISMS, crowding),
    "even areas": ((schlegel, "_LOCAL_GAIN", 0), FULLERENES, crush),
    "a price on reflex corners": ((score, "_REFLEX", 0), FULLERENES, reflex_corners),
    "a large graph keeps its shape": (
        (planarization, "_SHAPELESS", 1e9),
        made(bridged_lattice),
        stress,
    ),
    "a closed surface does not": (
        (planarization, "_NEARLY_PLANAR", 0),
        made(bridged_sphere),
        crossings,
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", HEURISTICS)
def test_the_drawings_are_worse_without_it(monkeypatch, name):
    switch, make, measure = HEURISTICS[name]
    graphs = make()
    with_it = sum(measure(layout(g)) for g in graphs)
    monkeypatch.setattr(*switch)
    without = sum(measure(layout(g)) for g in graphs)
    assert without > 1.03 * with_it


def test_a_map_that_its_guide_crushes_is_drawn_without_it_and_not_on_the_grid(monkeypatch):
    monkeypatch.setattr(candidates, "grid_points", None)
    assert floor(layout(DEEP()[0])) >= 0.5
    monkeypatch.setattr(candidates, "remotest_face", None)
    with pytest.raises(TypeError):
        layout(DEEP()[0])


def test_a_small_cycle_that_the_guide_turns_over_does_not_become_the_outline(monkeypatch):
    g = planum.Graph([(0, 1), (1, 2), (2, 0), *((v, v + 1) for v in range(2, 40))])
    points = np.array([(0, 0), (0, 1), *((x, 0) for x in range(1, 40))], float)
    plane = planum.embed(g)
    plane = max(plane, plane.mirror(), key=lambda one: len(one.face_of(1)) == 3)
    assert len(plane.face_of(embeddings.outermost(plane, points * (1, -1)).outer)) > 3
    monkeypatch.setattr(embeddings, "_LONG_FACE", 0)
    assert len(plane.face_of(embeddings.outermost(plane, points * (1, -1)).outer)) == 3
