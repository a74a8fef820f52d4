"""What is released must stay: the public names, and the saved files."""

import inspect
import json
import math
from pathlib import Path

import networkx as nx
import pytest
from hardening.public_api import listed, listing, public_objects, serves

import planum

SAVED = Path(__file__).with_name("saved")  # version 1 of the format: add files, never rewrite one
LABELS = [
    *("text", "", 'é 漢 "\n', "7", 7, -(2**70), 2.5, math.inf, -math.inf, True, None, b"\x00\xff"),
    *((), (1, ("a", None)), frozenset({1, "b"})),
]


def test_names_and_signatures_are_the_listed_ones():
    old, found = listed(), set(listing())
    gone = [line for line in old - found if not any(serves(new, line) for new in found)]
    assert not gone, "a released name or signature is gone"
    assert not found - old, "make these private, or run `python tests/hardening/public_api.py`"


def test_a_signature_may_only_gain_what_is_optional():
    old = "f(g, method='auto', *, seed=0)"
    assert serves("f(g, method='auto', *, limit=None, seed=0)", old)
    assert serves("planum x --to {a,c,b}", "planum x --to {a,b}")
    assert not serves("planum x --to {a,c}", "planum x --to {a,b}")
    for new in (
        "g, *, seed=0",
        "g, x=1, method='auto', *, seed=0",
        "g, method='auto', *, seed=0, x",
    ):
        assert not serves(f"f({new})", old)


def test_every_public_function_and_class_has_a_docstring():
    things = {name: x for name, x in public_objects().items() if "__" not in name}
    documentable = {n: x for n, x in things.items() if callable(x) or isinstance(x, property)}
    assert [name for name, thing in documentable.items() if not inspect.getdoc(thing)] == []


def test_a_saved_graph_keeps_every_kind_of_label():
    g = planum.read(SAVED / "labels.json")
    assert [(type(x), x) for x in g.nodes] == [(type(x), x) for x in LABELS]
    assert g.ends.tolist() == [[v, v + 1] for v in range(14)] + [[0, 0], [1, 0]]


def test_saved_weights_and_positions():
    g = planum.read(SAVED / "weights-and-positions.json")
    assert g.edges == [("a", "b"), ("b", "c"), ("c", "a")]
    assert g.weights.tolist() == [0.1, -2, 1e300]
    assert g.positions.tolist() == [[0, 0], [1.5, 0], [0, 1e-9], [-3, 4]]


def test_a_saved_planar_proof(run):
    plane = planum.read_map(SAVED / "planar-proof.json")
    assert plane.rotation() == {0: [1, 3, 2], 1: [0, 2, 3], 2: [0, 3, 1], 3: [0, 1, 2]}
    assert run("verify", SAVED / "planar-proof.json").status == 0


@pytest.mark.parametrize(
    ("name", "peer"), [("k5", nx.complete_graph(5)), ("k33", nx.petersen_graph())]
)
def test_a_saved_kuratowski_proof(run, name, peer):
    path = SAVED / f"{name}-proof.json"
    assert nx.is_isomorphic(planum.read(path).to_networkx(), peer)
    assert run("verify", path).status == 0


def test_a_saved_map_with_handles():
    torus = planum.read_map(SAVED / "torus.json")
    assert (torus.genus, len(torus.faces)) == (1, 5)


@pytest.mark.parametrize("command", ["subgraph", "layers"])
def test_the_json_of_a_search_opens_and_keeps_its_keys(run, command):
    path = SAVED / f"{command}.json"
    assert nx.is_isomorphic(planum.read(path).to_networkx(), nx.complete_graph(6))
    old, new = json.loads(path.read_text()), json.loads(run(command, path, "--json").out)
    assert {key: type(new[key]) for key in old} == {key: type(old[key]) for key in old}
    assert new["lower_bound"] == old["lower_bound"]


@pytest.mark.parametrize("path", sorted(SAVED.iterdir()), ids=lambda path: path.stem)
def test_converting_a_saved_file_keeps_what_it_stores(run, path):
    old, new = json.loads(path.read_text()), json.loads(run("convert", path).out)
    for key in ("nodes", "edges", "weights", "positions", "rotation"):
        assert new.get(key) == old.get(key)
