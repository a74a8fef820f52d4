"""The table of known values in the manual's "How far from planar"."""

from pathlib import Path

import networkx as nx
import pytest
from surface_cases import coxeter, torus_grid

import planum

GRAPHS = {
    **{f"K{n}": nx.complete_graph(n) for n in (5, 6, 7, 8, 9, 12)},
    **{f"K{n},{n}": nx.complete_bipartite_graph(n, n) for n in (3, 4, 7)},
    "Petersen": nx.petersen_graph(),
    "Heawood": nx.heawood_graph(),
    "Desargues": nx.desargues_graph(),
    "Coxeter": coxeter(),
    "Q4": nx.hypercube_graph(4),
    "C5 × C5": torus_grid(5, 5),
}
PAGE = Path(__file__).parents[2] / "docs" / "how-far.md"


@pytest.mark.parametrize("name", GRAPHS)
def test_each_row_is_found_and_proved_as_it_says(name):
    [row] = [x for x in PAGE.read_text("utf-8").splitlines() if x.startswith(f"| {name} |")]
    g = GRAPHS[name]
    genus, subgraph = planum.minimize_genus(g), planum.planar_subgraph(g, "exact")
    layers, crossings = planum.layers(g), planum.minimize_crossings(g)
    found = [
        (genus.genus, genus.lower_bound),
        (len(subgraph.removed), subgraph.lower_bound),
        (len(layers), layers.lower_bound),
        (crossings.count, crossings.lower_bound),
    ]
    cells = [f"{value} ({bound})" if bound != value else value for value, bound in found]
    assert row == f"| {name} | {' | '.join(map(str, cells))} | {len(planum.apex_nodes(g))} |"
