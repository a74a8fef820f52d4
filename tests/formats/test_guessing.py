"""A text is read as the graph that it holds, or refused. It is never silently read as another."""

import gzip
import io
import json
import os
import random
import warnings
from collections import Counter
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from planum import FormatError, Graph, PlanumWarning, read_all, write
from planum.formats.readers import read_stored

NAMES = ["Ulm", "Bonn", "Kiel", "Jena", "Hof", "Trier", "Essen", "Gera", "Mainz", "Fulda", "Halle"]


def parsed(text, name="", **options):
    return read_stored(io.BytesIO(text.encode()), name=name, **options)[0]


def lines(rows, mark=" "):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


def frame(g):
    return nx.to_pandas_adjacency(g, dtype=int)


def weighted(g):
    return nx.to_pandas_adjacency(g) * 1.25


def edges(g):
    return pd.DataFrame(list(g.edges))


def r_quoted(x):
    return f'"{x}"' if isinstance(x, str) else x


def gexf(g):
    return "\n".join(nx.generate_gexf(g))


def by_index(g):
    links = [{"source": list(g).index(u), "target": list(g).index(v)} for u, v in g.edges]
    return json.dumps({"nodes": [{"name": v} for v in g], "links": links})


# Those that list isolated nodes too; in "bare" ones the nodes are numbered from 0.
WHOLE = {
    "matrix": lambda g: frame(g).to_csv(),
    "matrix with a corner": lambda g: frame(g).to_csv(index_label="name"),
    "matrix with tabs": lambda g: frame(g).to_csv(sep="\t"),
    "matrix with empty cells": lambda g: frame(g).astype(str).replace("0", "").to_csv(),
    "matrix with empty tabs": lambda g: frame(g).astype(str).replace("0", "").to_csv(sep="\t"),
    "matrix with commas": lambda g: weighted(g).to_csv(sep=";", decimal=","),
    "matrix with rows in another order": lambda g: frame(g)[::-1].to_csv(),
    "matrix with a header": lambda g: frame(g).to_csv(index=False),
    "matrix with row names": lambda g: frame(g).to_csv(header=False),
    "matrix as printed": lambda g: frame(g).to_string(),
    "bare matrix": lambda g: lines(frame(g).to_numpy()),
    "bare weights": lambda g: weighted(g).to_csv(header=False, index=False),
    "bare commas": lambda g: weighted(g).to_csv(header=False, index=False, sep=";", decimal=","),
    "bare blanks": lambda g: weighted(g).to_csv(header=False, index=False, sep=" ", decimal=","),
    "adjlist": lambda g: "\n".join(nx.generate_adjlist(g)),
    "full adjlist": lambda g: lines([v, *g[v]] for v in g),
    "adjlist with commas": lambda g: lines(([v, *g[v]] for v in g), ","),
    "colons": lambda g: lines([f"{v}:", *g[v]] for v in g),
    "gexf": gexf,
    "node-link": lambda g: json.dumps(nx.node_link_data(g, edges="edges")),
    "d3": lambda g: json.dumps(nx.node_link_data(g, edges="links")),
    "d3 by index": by_index,
    "cytoscape": lambda g: json.dumps(nx.cytoscape_data(g)),
}
EDGES_ONLY = {
    "pairs": lambda g: lines(g.edges),
    "dashes": lambda g: lines((u, "-", v) for u, v in g.edges),
    "arrows": lambda g: lines((u, "→", v) for u, v in g.edges),
    "sif": lambda g: lines((u, "pp", v) for u, v in g.edges),
    "relation": lambda g: lines(((u, "knows", v) for u, v in g.edges), ","),
    "konect": lambda g: "% sym unweighted\n" + lines(g.edges),
    "pandas": lambda g: edges(g).to_csv(),
    "pandas, named": lambda g: nx.to_pandas_edgelist(g).to_csv(),
    "R table": lambda g: (
        '"V1" "V2"\n' + lines((f'"{e}"', *map(r_quoted, pair)) for e, pair in enumerate(g.edges, 1))
    ),
    "R csv": lambda g: (
        '"","from","to"\n'
        + lines(((f'"{e}"', *map(r_quoted, pair)) for e, pair in enumerate(g.edges, 1)), ",")
    ),
}
FOREIGN = {
    "TGF": lambda g: lines((v, NAMES[v]) for v in g) + "#\n" + lines(g.edges),
    "DL": lambda g: f"dl n={len(g)}\nformat=edgelist1\ndata:\n" + lines(g.edges),
    "TLP": lambda g: (
        '(tlp "2.3"\n' + lines(("(edge", e, u, f"{v})") for e, (u, v) in enumerate(g.edges))
    ),
    "PlantUML": lambda g: "@startuml\n" + lines((u, "--", v) for u, v in g.edges) + "@enduml\n",
    "N-Triples": lambda g: lines((f"<x:{u}>", "<x:near>", f"<x:{v}>", ".") for u, v in g.edges),
    "Prolog": lambda g: lines((f"edge({u}", f"{v}).") for u, v in g.edges).replace(" ", ","),
    "Python": lambda g: "".join(f"{pair},\n" for pair in g.edges),
    "Python sets": lambda g: str({v: set(g[v]) for v in g}),
    "Mathematica": lambda g: "{" + ", ".join(f"{u} <-> {v}" for u, v in g.edges) + "}",
    "YAML": lambda g: "edges:\n" + lines(("-", f"[{u},", f"{v}]") for u, v in g.edges),
    "settings": lambda g: lines((f"{NAMES[v]}:", "yes") for v in g),
    "assignments": lambda g: lines((NAMES[v], "=", v) for v in g),
    "Markdown": lambda g: (
        "| a | b |\n|---|---|\n" + lines(("|", u, "|", v, "|") for u, v in g.edges)
    ),
    "HTML": lambda g: lines((f"<tr><td>{u}</td>", f"<td>{v}</td></tr>") for u, v in g.edges),
    "counts": lambda g: f"{len(g)} {g.size()}\n" + lines(g.edges),
    "no banner": lambda g: f"{len(g)} {len(g)} {g.size()}\n" + lines((u, v, 1) for u, v in g.edges),
    "CNF": lambda g: f"p cnf {len(g)} {g.size()}\n" + lines((u + 1, -v, 0) for u, v in g.edges),
    "TSPLIB": lambda g: "NAME: x\nNODE_COORD_SECTION\n" + lines((v, v * v, 7) for v in g),
    "points": lambda g: lines(np.random.default_rng(0).random((9, 2))),
    "named points": lambda g: "x,y\n" + lines(g.edges, ","),
    "node table": lambda g: "Id,Label\n" + lines(((v, NAMES[v]) for v in g), ","),
    "incidence": lambda g: lines(nx.incidence_matrix(g).toarray().astype(int)),
    "transposed incidence": lambda g: lines(nx.incidence_matrix(g).toarray().astype(int).T),
    "lower triangle": lambda g: lines(row[: v + 1] for v, row in enumerate(frame(g).to_numpy())),
    "triangles": lambda g: lines(combinations(range(4), 3)),
    "multiline": lambda g: "\n".join(nx.generate_multiline_adjlist(g)),
    "paths": lambda g: "a - b - c\nc - d - a\n",
    "labels to the right": lambda g: "a,b,c,\n0,1,2,a\n1,0,3,b\n2,3,0,c\n",
    "no target": lambda g: "source,weight,note\na,1.5,x\nb,2,\nc,3,\n",
    "lists without nodes": lambda g: lines(g[v] for v in g),
    "lists in a cell": lambda g: lines(((v, ",".join(map(str, g[v]))) for v in g), "\t"),
    "edge index": lambda g: lines(zip(*g.edges, strict=True)),
    "printed sparse matrix": lambda g: lines(((pair, 1) for pair in g.edges), "\t"),
    "prose": lambda g: "Dear Ann,\nthe graph is attached.\nBest wishes\n",
}
LABELLED_ROWS = {
    "SPICE": lambda g: lines((f"R{e}", u, v, "1k") for e, (u, v) in enumerate(g.edges)),
    "DIMACS edges": lambda g: lines(("e", u, v) for u, v in g.edges),
    "numbered rows": lambda g: lines((e, u, v) for e, (u, v) in enumerate(g.edges)),
    "times first": lambda g: lines((10**9 + e // 2, u, v) for e, (u, v) in enumerate(g.edges)),
}
# With single blanks, these are to the letter what planum's first release wrote for some graph.
SPELLED_AS_EDGES = (
    "no banner",
    "points",
    "triangles",
)


def pairs(edges):
    return Counter(frozenset(map(str, edge)) for edge in edges)


@pytest.mark.parametrize("layout", WHOLE | EDGES_ONLY)
def test_a_random_graph_comes_back_or_is_refused(layout):
    rng, refused, rounds = random.Random(layout), 0, int(os.environ.get("PLANUM_FUZZ", 25))
    for _ in range(rounds):
        n = rng.randint(3, len(NAMES))
        g = nx.gnm_random_graph(n, rng.randint(2, 3 * n), rng.randrange(2**30))
        if not layout.startswith("bare") and (kind := rng.randrange(3)):
            g = nx.relabel_nodes(g, dict(enumerate(NAMES if kind == 1 else range(1, 99))))
        if "adjlist" in layout and max(degree for _, degree in g.degree) == 1:
            continue  # to the letter, a list of arcs
        text = (WHOLE | EDGES_ONLY)[layout](g)
        try:
            with warnings.catch_warnings(action="always", record=True) as said:
                found = parsed(text, rng.choice(["", "g.txt", "g.csv"]))
        except FormatError:
            refused += 1
            continue
        if any("as planum writes them" in str(warning.message) for warning in said):
            assert layout in ("sif", "bare matrix", "adjlist", "full adjlist"), text
            found = parsed(text, format=layout.split()[-1])
        assert pairs(found.edges) == pairs(g.edges), text
        assert layout not in WHOLE or found.n == n, text
    assert refused < rounds / 3 or layout == "relation"


@pytest.mark.filterwarnings("ignore::planum.PlanumWarning")
@pytest.mark.parametrize("layout", FOREIGN)
@pytest.mark.parametrize("name", ["", "g.csv"])
def test_another_format_is_refused(layout, name):
    text = FOREIGN[layout](nx.octahedral_graph())
    if layout in SPELLED_AS_EDGES:
        with pytest.warns(PlanumWarning, match="as planum writes them, but line 1"):
            parsed(text, name)
        text = text.replace(" ", "\t")
    with pytest.raises(FormatError):
        parsed(text, name)


@pytest.mark.parametrize("layout", LABELLED_ROWS)
def test_ends_behind_a_label_are_found_with_a_warning(layout):
    g = nx.octahedral_graph()
    with pytest.warns(PlanumWarning, match=r"columns=\(2, 3"):
        assert parsed(LABELLED_ROWS[layout](g).replace(" ", "\t")).edges == list(g.edges)


@pytest.mark.parametrize("labels", [NAMES, range(11), range(1, 12)], ids=str)
@pytest.mark.filterwarnings("ignore::planum.PlanumWarning")
def test_edge_lists_with_weights_are_hardly_ever_doubted(labels):
    rng, refused = random.Random(1), 0
    for _ in range(150):
        g = nx.gnm_random_graph(rng.randint(3, 11), rng.randint(1, 15), rng.randrange(2**30))
        triples = [(labels[u], labels[v], rng.randint(1, 9)) for u, v in g.edges]
        write(triples, stream := io.BytesIO(), "edgelist")
        assert parsed(stream.getvalue().decode()) == Graph(triples)
        try:
            assert parsed(lines(triples)) == Graph(triples)
        except FormatError:
            refused += 1
        assert parsed(lines(triples), format="edgelist") == Graph(triples)
    assert refused < 3


@pytest.mark.filterwarnings("ignore::planum.PlanumWarning")
def test_the_options_that_force_the_matter():
    square = lines(1 - np.eye(5, dtype=int))
    assert (parsed(square).m, parsed(square, format="edgelist").m) == (10, 5)
    assert parsed("0 2 5\n2 0 1\n5 1 0\n", format="matrix").weights.tolist() == [2, 5, 1]
    assert parsed("a b c d\nb c\n", format="adjlist").m == 4
    with pytest.raises(FormatError, match=r"\.cir is the extension of a netlist"):
        parsed("R1 0 1 1k\n", "a.cir")
    assert parsed("R1 0 1 1k\n", "a.cir", columns=(2, 3)).edges == [(0, 1)]
    with pytest.raises(FormatError, match="not square"):
        parsed("0 1 1 0\n1 0 1 0\n", format="matrix")


def test_a_header_of_column_numbers():
    assert parsed("  source target\n0 a b\n1 b c\n").edges == [("a", "b"), ("b", "c")]
    assert parsed("0,1\nUlm,Hof\nHof,Kiel\n").edges == [("Ulm", "Hof"), ("Hof", "Kiel")]
    assert not parsed(",source,target\n0,a,b\n1,b,c\n").edge_data


def test_matrices_with_weights_and_direction():
    g = parsed("Flows\n;a;b;c\na;-;1,5;\nb;;-;2\nc;;;-\n")
    assert (g, g.directed) == (Graph([("a", "b", 1.5), ("b", "c", 2)]), True)
    assert parsed(",Nestlé,b\nNestle\u0301,0,1\nb,1,0\n").edges == [("Nestlé", "b")]
    with pytest.raises(FormatError, match=r"line 3: cell \('b', 'a'\) is 'NA'"):
        parsed(",a,b\na,0,1\nb,NA,0\n")


def test_a_matrix_of_correlations():
    matrix = np.corrcoef(np.random.default_rng(0).random((12, 30)))
    assert parsed(lines(matrix.tolist(), ",")) == Graph.from_adjacency(matrix)


def test_large_files_take_the_same_rule():
    ring = nx.circulant_graph(3000, [1])
    for g in (ring, nx.circulant_graph(3000, [1, 2])):
        assert pairs(parsed(WHOLE["full adjlist"](g).replace(" ", "\t")).edges) == pairs(g.edges)
    with pytest.raises(FormatError, match=r"line 9001.*TGF"):
        parsed(lines((v, f"name{v}") for v in range(9000)) + "#\n1 2\n")
    dense = nx.gnm_random_graph(300, 900, 1)
    assert pairs(parsed(WHOLE["bare matrix"](dense)).edges) == pairs(dense.edges)
    for layout in ("counts", "no banner"):
        with pytest.raises(FormatError, match="skip=1"):
            parsed(FOREIGN[layout](nx.circulant_graph(3000, [1, 2])).replace(" ", "\t"))
    with pytest.raises(FormatError, match="skip=1"):
        parsed(FOREIGN["counts"](nx.circulant_graph(3000, [1, 2])))


def test_several_lists_from_the_house_of_graphs():
    text = "1: 2\n2: 1\n\n1: 2 3\n2: 1\n3: 1\n"
    assert [g.m for g in read_all(io.BytesIO(text.encode()))] == [1, 2]


def test_sif_by_its_manual():
    g = parsed("a xx b c\na xx b\na yy b\nalone\n", "g.sif")
    assert (g.n, g.edges) == (4, [("a", "b"), ("a", "c"), ("a", "b")])
    assert g.edge_data["interaction"] == ["xx", "xx", "yy"]
    assert parsed("New York\tnear\tNewark\n", "g.sif").edges == [("New York", "Newark")]


def test_the_two_sides_of_konect():
    g = parsed("% bip posweighted\n% 2 1 2\n1 1 5 900\n1 2 3 901\n", "out.x")
    assert g == Graph([("left 1", "right 1", 5), ("left 1", "right 2", 3)])
    assert (g.node_data["side"], g.edge_data["time"]) == (["left", "right", "right"], [900, 901])
    assert parsed("% asym unweighted\n1 2\n2 1\n").directed


def test_all_the_attributes_that_networkx_writes():
    g = parsed("a b {'weight': 2, 'color': 'red', 'n': np.int64(3)}\nb c {'weight': 1}\n")
    assert dict(g.edge_data) == {"color": ["red", None], "n": [3, None]}
    with pytest.warns(PlanumWarning, match="line 1: the attributes are dropped"):
        assert parsed("a b {'weight': 2, 'f': <function f>}\n").weights.tolist() == [2]


def test_one_wide_row_does_not_ask_for_a_square():
    with pytest.raises(FormatError, match="this row has 2 cells"):
        parsed(lines([range(20000), *[(1, 2)] * 19999]))


def test_gzip_that_unpacks_beyond_reason():
    with pytest.raises(FormatError, match="times its size"):
        read_stored(io.BytesIO(gzip.compress(b"a b\n" * 2**20, mtime=0) * 64))


def test_info(run):
    text = "who;whom;km\na;b;1,5\nb;a;2\nc;c;3\n"
    facts = json.loads(run("info", "-", "--json", stdin=text).out)
    assert facts["columns"] == {"source": "who", "target": "whom", "weight": "km"}
    counts = "nodes edges loops parallel_edges opposite_pairs components"
    assert [facts[key] for key in counts.split()] == [3, 3, 1, 1, 1, 2]
    assert (facts["delimiter"], facts["encoding"], facts["edge_data"]) == (";", "utf-8", ["km"])
    report = run("info", "-", stdin=text).out
    assert "a - b (weight 1.5)" in report
    assert "the first row is a header" in report
    assert json.loads(run("info", "-", "--json", stdin="Bw\nBw\n").out)["graphs"] == 2
