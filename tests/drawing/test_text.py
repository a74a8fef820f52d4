"""Text in pictures, as Chromium renders it."""

import networkx as nx
import numpy as np
import pytest
from rendered import Rendered
from svg_checks import elements

from planum import Graph, draw, layout
from planum.drawing.pictures.text import text_width

WORDS = ["Wait", "for", "the", "MAXIMUM", "illicit", "reply", "of", "Øresund", "(42)", "queue"]


@pytest.fixture
def page(browser):
    with browser.new_context() as context:
        yield context.new_page()


def phrase(rng, most):
    return " ".join(rng.choice(WORDS, rng.integers(1, most + 1)))


def state_machine(seed, n):
    """With long names, labelled arcs, opposite arcs and loops."""
    rng = np.random.default_rng(seed)
    arcs = [(int(rng.integers(v)), v) for v in range(1, n)] + rng.integers(
        n, size=(n // 2, 2)
    ).tolist()
    arcs += [arcs[0][::-1], (1, 1)]
    return Graph(
        arcs,
        range(n),
        directed=True,
        node_data={"label": [phrase(rng, 5) for _ in range(n)]},
        edge_data={"on": [f"{phrase(rng, 2)} {e}" for e in range(len(arcs))]},
    )


@pytest.mark.slow
@pytest.mark.parametrize("style", ["auto", "orthogonal"])
@pytest.mark.parametrize(("seed", "n"), [(0, 6), (1, 11), (2, 16), (3, 40)])
def test_no_text_touches_anything_and_each_label_is_nearest_its_edge(page, style, seed, n):
    g = state_machine(seed, n)
    shown = Rendered(page, draw(g, style=style, edge_labels="on").to_svg())
    assert shown.touching() == set()
    whole = {text for text, _ in shown.texts}
    for e, text in enumerate(g.edge_data["on"].tolist()):
        assert text not in whole or shown.nearest(text, shown.lines) == e


@pytest.mark.slow
@pytest.mark.parametrize("direction", ["down", "right"])
@pytest.mark.parametrize(("seed", "n"), [(0, 6), (1, 11), (3, 40)])
def test_in_rows_no_text_is_hit_and_each_label_stands_beside_its_edge(page, direction, seed, n):
    g = state_machine(seed, n)
    groups = {v: f"part {v // 8}" for v in range(3, n)}
    drawing = draw(g, style="layered", edge_labels="on", direction=direction, groups=groups)
    shown = Rendered(page, drawing.to_svg())
    assert shown.touching() == set()
    edge_of = {text: e for e, text in enumerate(g.edge_data["on"].tolist())}
    for text, box in shown.texts:
        if text in edge_of:
            assert np.argmin([box.distance(line) for line in shown.lines]) == edge_of[text]


@pytest.mark.slow
def test_many_long_names_become_boxes_or_stand_nearest_their_discs(page):
    g = nx.relabel_nodes(nx.random_labeled_tree(150, seed=0), "station no. {}".format)
    assert Rendered(page, svg := draw(g).to_svg()).touching() == set()
    assert len(elements(svg, "rect")) == 1 + 150
    shown = Rendered(page, draw(g, sizes="degree", legend=False).to_svg())
    assert shown.touching() == set()
    assert [shown.nearest(name, shown.discs) for name in g] == list(range(150))


def test_the_measured_widths_are_the_rendered_ones(page):
    words = [" ".join(WORDS[i : i + 2]) for i in range(9)]
    for text, box in Rendered(page, layout(Graph([], words)).to_svg()).texts:
        assert box.bounds[2] - box.bounds[0] == pytest.approx(text_width(text), rel=0.05, abs=1.5)


def test_labels_have_lines_wrap_and_are_never_cut():
    long, word = " ".join(WORDS * 3), "x" * 80
    g = Graph([(0, 1), (1, 2), (2, 3)], node_data={"label": ["one\ntwo", long, word, ""]})
    one, two, *lines, whole = (text.text for text in elements(layout(g).to_svg(), "text"))
    assert (one, two, " ".join(lines), whole) == ("one", "two", long, word)
    assert len(lines) > 2


def test_a_column_of_names_labels_the_nodes():
    g = Graph([(7, 9)], node_data={"NAME": ["Ulm", None]})
    assert [text.text for text in elements(layout(g).to_svg(), "text")] == ["Ulm", "9"]


def test_no_orthogonal_box_is_ten_times_the_usual():
    g = nx.relabel_nodes(nx.karate_club_graph(), "member {}".format)
    for seed in range(2):
        drawing = layout(g, "orthogonal", seed=seed)
        areas = [(right - left) * (top - low) for left, low, right, top in drawing.boxes.values()]
        assert max(areas) <= 10 * np.median(areas)
        assert {kind for kind, _, _ in drawing.crossings()} == {"edges"}


@pytest.mark.parametrize("style", ["grid", "levels"])
def test_a_picture_does_not_outgrow_its_nodes_for_the_sake_of_a_label(style):
    svg = layout(nx.dodecahedral_graph(), style).to_svg()
    assert float(svg.split('viewBox="')[1].split()[2]) < 2600
