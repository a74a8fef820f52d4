"""The same thing has the same name, type and fate on every result."""

import io
import json
import os
import stat
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import planum
from planum import Graph, InputError, InputTypeError, generate
from planum.cli import _wildcards
from planum.cli._main import main
from planum.core import files

K5 = generate.complete(5)
WHEEL = generate.wheel(6)


def saved(thing):
    planum.save(thing, stream := io.BytesIO())
    return stream.getvalue()


def again(thing):
    return planum.load(io.BytesIO(saved(thing)))


def test_every_no_has_an_obstruction_that_verifies_and_no_yes_has_one():
    twisted = {0: [1, 3, 2, 4, 5]}
    with pytest.raises(planum.NotPlanarError) as plain:
        planum.embed(K5)
    with pytest.raises(planum.ConflictError) as ordered:
        planum.embed(WHEEL, rotation=twisted)
    noes = planum.check(K5), planum.check_outerplanar(WHEEL), planum.check(WHEEL, rotation=twisted)
    for no in *noes, next(planum.check_many([K5])), plain.value, ordered.value:
        no.obstruction.verify()
    path = generate.path(4)
    for yes in planum.check(path), planum.check_outerplanar(path), planum.check(path, rotation={}):
        assert yes.obstruction is None


@pytest.mark.parametrize("method", ["auto", "exact", "greedy", "jayakumar"])
def test_a_cost_that_counts_is_an_integer(method):
    heavy = Graph(K5, weights=np.full(10, 2.0))
    for graph, weighted in (K5, True), (heavy, False):
        found = planum.planar_subgraph(graph, method, weighted=weighted)
        drawn = planum.minimize_crossings(graph, weighted=weighted)
        for result in found, drawn, again(found), again(drawn):
            assert [repr(result.cost), repr(result.lower_bound)] == ["1", "1"]
    assert repr(planum.planar_subgraph(K5).removed.weight) == "1"
    assert repr(planum.planar_subgraph(heavy, method).cost) == "2.0"


@pytest.mark.parametrize("seed", range(5))
def test_a_graph_of_a_code_is_networkxs(seed):
    g = nx.gnp_random_graph(7 + 20 * seed, 0.3, seed)
    codes = nx.to_graph6_bytes(g), nx.to_sparse6_bytes(g), nx.to_graph6_bytes(g, header=False)
    for code in *codes, *(code.decode().strip() for code in codes):
        assert nx.utils.graphs_equal(Graph(code).to_networkx(), g)


def test_any_function_takes_a_code():
    assert planum.check("D~{").obstruction.kind == "K5"
    assert Graph("&DI?AO?").directed
    assert Graph("Bw", weights=[1, 2, 3]).weights.tolist() == [1, 2, 3]


@pytest.mark.parametrize("text", ["", "roads.txt", "roads", "D~", "D~{{", "Bw\nBw", "é", ";A"])
def test_another_string_is_refused(text):
    with pytest.raises(InputTypeError, match=r"graph6.*planum\.read opens a file"):
        Graph(text)


def test_a_column_is_added_without_copying_the_graph():
    g = Graph([("a", "b"), ("b", "c")], edge_data={"km": [3, 4]}, weights="km", directed=True)
    more = g.with_data({"town": {"b": True}}, {"km": [5, 6]})
    assert np.shares_memory(more.ends, g.ends)
    assert (more, more.directed, more.nodes is g.nodes) == (g, True, True)
    assert (more.node_data["town"], more.edge_data["km"]) == ([None, True, None], [5, 6])
    assert (dict(g.node_data), g.edge_data["km"]) == ({}, [3, 4])
    with pytest.raises(InputError, match="town"):
        g.with_data({"town": [1]})


def test_a_set_of_edges_comes_back_with_its_graph_and_reads_as_before():
    g = Graph(generate.petersen(), weights=range(15))
    removed = planum.planar_subgraph(g).removed
    assert again(removed) == removed
    assert again(removed).graph == g
    assert planum.read(io.BytesIO(saved(removed))) == removed.to_graph()


def test_a_set_of_edges_that_no_longer_fits_its_file_is_an_error():
    document = json.loads(saved(planum.EdgeSet(K5, [1, 2])))
    document["part_of"]["ids"] = [1, 3]
    with pytest.raises(planum.PlanumError, match="does not match"):
        planum.load(io.BytesIO(json.dumps(document).encode()))


def test_a_skeleton_an_incremental_test_and_a_filter_come_back_whole():
    skeleton = planum.spqr_tree(generate.ladder(4))[2]
    back = again(skeleton)
    assert (back.kind, back.edges, back.nodes) == (skeleton.kind, skeleton.edges, skeleton.nodes)
    assert len(back.tree) == len(skeleton.tree)
    test = again(planum.IncrementalPlanarity(K5.edges[1:]))
    assert not test.can_add(*K5.edges[0])
    for make in planum.tmfg, planum.pmfg:
        filtered = make(np.corrcoef(np.random.default_rng(0).random((9, 20))))
        assert type(again(filtered)) is type(filtered)
        assert again(filtered).embedding.rotation() == filtered.embedding.rotation()


@pytest.mark.parametrize(
    "make",
    [
        lambda: planum.embed(WHEEL).faces[0],
        lambda: planum.embed(WHEEL).faces,
        lambda: planum.embed(WHEEL).edit(),
        lambda: planum.layout(WHEEL).positions,
        lambda: planum.blocks(WHEEL),
        lambda: planum.separator(generate.grid(5, 5)),
        lambda: planum.independent_set(WHEEL),
        lambda: planum.st_numbering(WHEEL, 0, 1),
        lambda: planum.Netlist([("R1", 1, "a"), ("R1", 2, "b")]),
    ],
)
def test_what_would_not_come_back_is_refused(make, tmp_path):
    with pytest.raises(InputError, match="save"):
        planum.save(make(), tmp_path / "a.json")
    assert not list(tmp_path.iterdir())


def test_the_command_expands_wildcards_where_the_shell_does_not(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(_wildcards, "SHELL_EXPANDS", False)
    planum.write(K5, "b[1].gml")
    planum.write(WHEEL, "a.gml")
    with pytest.raises(SystemExit) as stop:
        main(["check", "*.gml"])
    out = capsys.readouterr().out
    assert stop.value.code == 1
    assert 0 <= out.index("a.gml") < out.index("b[1].gml")
    args = ["-o", "*.gml", "--flag", "b[1].*", "*.none", "--", "-o", "?.gml"]
    assert list(_wildcards.expanded(args, ["-o"])) == [
        *("-o", "*.gml", "--flag", "b[1].gml", "*.none", "--", "-o", "a.gml")
    ]


def test_a_read_only_target_leaves_no_draft_under_the_rules_of_windows(tmp_path, monkeypatch):
    def refusing(call, which):
        def checked(*paths):
            if os.path.exists(paths[which]) and not os.stat(paths[which]).st_mode & stat.S_IWRITE:
                raise PermissionError(13, "Access is denied", str(paths[0]))
            call(*paths)

        return checked

    target = tmp_path / "kept.gml"
    target.write_text("old")
    target.chmod(stat.S_IREAD)
    monkeypatch.setattr(os, "replace", refusing(os.replace, 1))
    monkeypatch.setattr(Path, "unlink", refusing(Path.unlink, 0))
    with pytest.raises(PermissionError, match=r"kept\.gml"):
        planum.write(K5, target)
    assert ([*tmp_path.iterdir()], target.read_text()) == ([target], "old")
    files.replace_together({target: b"new"})
    assert [*tmp_path.iterdir()] == [target]
