import json
import re

import networkx as nx
import pytest
from oracles import K5

from planum import Graph, write

SQUARE = "a b\nb c\nc d\nd a\n"


def graph_of(answer):
    assert answer.status == 0, answer.err
    document = json.loads(answer.out)
    return nx.MultiGraph(document["edges"])


def test_faces(run):
    assert run("faces", "-", stdin="a b\n").out == "1 face cycle, genus 0\n0: 'a', 'b'\n"
    document = json.loads(run("faces", "-", "--json", stdin=SQUARE + "a c\n").out)
    assert sorted(map(len, document["faces"])) == [3, 3, 4]
    assert sorted(d for darts in document["darts"] for d in darts) == list(range(10))
    assert sorted(document["faces"][document["outer"]]) == list("abcd")


def test_regions_of_a_drawing(run, tmp_path):
    points = [(0, 0), (4, 0), (0, 4), (1, 1)]
    write(Graph([(0, 1), (1, 2), (2, 0)], range(4), positions=points), tmp_path / "g.json")
    args = "faces", tmp_path / "g.json", "--regions", "--from-positions"
    assert run(*args).out.endswith("2 regions\nunbounded; holes 1\ninside 0; isolated nodes 3\n")
    inner = json.loads(run(*args, "--json").out)["regions"][1]
    assert inner == {"boundary": 0, "holes": [], "isolated": [3]}


def test_the_dual_of_the_cube(run):
    dual = graph_of(run("dual", "-", stdin=run("generate", "cube").out))
    assert nx.is_isomorphic(nx.Graph(dual), nx.octahedral_graph())


def test_triangulate(run):
    answer = run("triangulate", "-", stdin=SQUARE)
    assert nx.is_isomorphic(nx.Graph(graph_of(answer)), nx.complete_graph(4))
    assert answer.err == "added 2 edges to the 4 given\n"
    joined = graph_of(run("triangulate", "-", "--until", "connected", stdin="a b\nc d\n"))
    assert nx.is_tree(joined)


def test_color(run):
    document = json.loads(run("color", "-", "--json", stdin=SQUARE + "a a\n").out)
    color = dict(zip(document["nodes"], document["colors"], strict=True))
    assert all(color[u] != color[v] for u, v in map(str.split, SQUARE.splitlines()))
    assert run("color", "-", stdin="a b\n").out == "2 colours for 2 nodes\n0: 'b'\n1: 'a'\n"


def test_fewest_colors(run):
    k5 = "".join(f"{u} {v}\n" for u, v in K5)
    assert run("color", "-", "--fewest", stdin=k5).out.startswith("5 colours for 5 nodes")
    plain = set(re.findall(r"#\w{6}", run("draw", "-", stdin=k5).out))
    colored = set(re.findall(r"#\w{6}", run("draw", "-", "--fewest-colors", stdin=k5).out))
    assert len(colored - plain) == 5
    assert "not both" in run("draw", "-", "--fewest-colors", "--color-by", "degree", stdin=k5).err


@pytest.mark.parametrize("command", ["faces", "dual", "triangulate", "color"])
def test_not_planar_or_empty(run, command):
    answer = run(command, "-", stdin="".join(f"{u} {v}\n" for u, v in K5))
    assert (answer.status, answer.out) == (2, "")
    assert "not planar" in answer.err
    assert run(command, "-", stdin='{"planum": 1, "nodes": [], "edges": []}').status == 0


def test_generate(run):
    first = run("generate", "random-planar", 20, 30, "--seed", 1)
    assert graph_of(first).number_of_edges() == 30
    assert first.out == run("generate", "random-planar", 20, 30, "--seed", 1).out
    assert first.out != run("generate", "random-planar", 20, 30).out
    assert run("verify", "-", stdin=first.out).status == 0
    for line in run("generate", "--help").out.partition("Families:")[2].strip().splitlines():
        family, *sizes = line.split()
        assert graph_of(run("generate", family, *[7] * len(sizes))).number_of_edges() > 0


@pytest.mark.parametrize(
    ("args", "says"),
    [
        (["grid"], "use grid ROWS [COLUMNS]"),
        (["cube", 3], "use cube"),
        (["wheel", 2], "at least 4"),
        (["blob"], "unknown family 'blob'"),
    ],
)
def test_generate_errors(run, args, says):
    answer = run("generate", *args)
    assert answer.status == 2
    assert says in answer.err
