"""No planar graph collapses in the default style, and polyhedra keep their symmetry."""

from itertools import islice

import networkx as nx
import populations
import pytest
from drawing_checks import floor, folds
from oracles import pairs

from planum import Graph, layout

FAMILIES = populations.generated(1, (25, 140))


@pytest.mark.slow
@pytest.mark.parametrize("family", FAMILIES)
def test_the_closest_nodes_keep_their_floor(family):
    for g in FAMILIES[family]:
        drawing = layout(g)
        assert floor(drawing) >= 0.5
        assert drawing.crossings() == []


@pytest.mark.slow
def test_so_do_fullerenes_and_the_classes_of_plantri():
    assert min(floor(layout(g)) for g in islice(populations.fullerenes(60), 0, None, 150)) >= 0.9
    assert min(floor(layout(g)) for g in populations.plantri_classes(8, 9)) >= 0.5


def test_so_do_multigraphs_several_components_and_hurried_layouts():
    nested = nx.convert_node_labels_to_integers(populations.zigzag_tube(3, 25))
    doubled = Graph([*nested.edges, *nested.edges, *pairs("0-0 7-7")])
    assert floor(layout(doubled)) >= 0.5
    assert floor(layout(nx.disjoint_union(nested, nx.path_graph(900)))) >= 0.5
    assert floor(layout(nested, time_limit=0)) >= 0.5


@pytest.mark.parametrize(
    ("g", "k"),
    [
        (nx.tetrahedral_graph(), 3),
        (nx.cubical_graph(), 4),
        (nx.dodecahedral_graph(), 5),
        (nx.icosahedral_graph(), 3),
        (nx.circular_ladder_graph(7), 7),
        (nx.wheel_graph(10), 9),
        (nx.cycle_graph(11), 11),
        (populations.zigzag_tube(5, 6), 5),  # an isomer of C70
        (populations.zigzag_tube(5, 39), 5),
        (populations.zigzag_tube(6, 12), 6),
    ],
)
def test_a_polyhedron_is_drawn_with_its_symmetry(g, k):
    assert folds(layout(populations.shuffled_alike(g))) == k


def test_the_drawing_of_a_fullerene_has_as_many_turns_as_any_face_allows():
    for g in populations.fullerenes(36):
        drawing, plain = layout(g), nx.Graph(g.edges)
        maps = list(nx.vf2pp_all_isomorphisms(plain, plain))
        kept = [
            sum({f[v] for v in face} == set(face) for f in maps) for face in drawing.embedding.faces
        ]
        assert folds(drawing) in (max(kept), max(kept) / 2)  # half of them may be mirrors
