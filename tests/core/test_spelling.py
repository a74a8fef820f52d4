"""A name that is refused comes with the one that may have been meant."""

import pickle

import pytest

import planum
from planum import Graph, InputError, UnknownNodeError
from planum.core.spelling import did_you_mean

TOWNS = Graph([("Paris", "Lyon"), ("Lyon", "Nice"), ("Nice", "Paris")], edge_data={"km": [1, 2, 3]})


@pytest.mark.parametrize(
    ("call", "meant"),
    [
        (lambda: planum.layout(TOWNS, "tute"), "tutte"),
        (lambda: planum.layout(TOWNS, "ortho"), "orthogonal"),
        (lambda: planum.check(TOWNS, "hopcroft_tarjan"), "hopcroft-tarjan"),
        (lambda: planum.planar_subgraph(TOWNS, "Exact"), "exact"),
        (lambda: planum.read("-", "grapml"), "graphml"),
        (lambda: planum.read("-", delimeter=","), "delimiter"),
        (lambda: planum.write(TOWNS, "-", "cvs"), "csv"),
        (lambda: planum.draw(TOWNS, colours=True), "colors"),
        (lambda: planum.draw(TOWNS, sizes="degre"), "degree"),
        (lambda: Graph(TOWNS, weights="KM"), "km"),
        (lambda: TOWNS.index("Pairs"), "Paris"),
        (lambda: TOWNS.subgraph(["lyon"]), "Lyon"),
        (lambda: Graph([("Nice", "Lyons")], TOWNS.nodes), "Lyon"),
        (lambda: planum.st_numbering(TOWNS, "Nice ", "Lyon"), "Nice"),
        (lambda: planum.embed(TOWNS).neighbors("Nize"), "Nice"),
        (lambda: planum.embed(TOWNS).edit().remove_node("Nize"), "Nice"),
        (lambda: planum.PQTree(TOWNS.nodes).reduce(["Nize"]), "Nice"),
        (lambda: planum.minimize_crossings(TOWNS, keep=[("Nize", "Lyon")]), "Nice"),
        (lambda: Graph([(6, 7)]).index("7"), 7),
        (lambda: Graph([("6", "7")]).index(7), "7"),
    ],
)
def test_the_library_says_what_may_be_meant(call, meant):
    with pytest.raises(InputError) as refusal:
        call()
    assert str(refusal.value).endswith(f". Did you mean {meant!r}?")


@pytest.mark.parametrize("name", ["Berlin", "", "x", 11, "11", None, ["Paris"], "Paris" * 99])
def test_nothing_far_fetched_is_offered(name):
    assert did_you_mean(name, ["Paris", "a", 1, 10, "10", None, ("Paris",)]) == ""


class Unsearchable(dict):
    def __iter__(self):
        for count, key in enumerate(super().__iter__()):
            assert count < 100, "all the names are searched"
            yield key


@pytest.mark.parametrize("slip", ["Zürihc", "Zürch", "Züriich", "Zürish", "zürich"])
def test_among_many_names_a_slip_is_looked_up(slip):
    names = [*(f"stop {v}" for v in range(5000)), "Zürich"]
    for known in (names, Unsearchable.fromkeys(names)):
        assert did_you_mean(slip, known) == ". Did you mean 'Zürich'?"
    assert did_you_mean(slip, range(10**15)) == ""


def test_only_printing_the_error_looks_for_a_name(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("planum.core.errors.did_you_mean", None)
        with pytest.raises(UnknownNodeError) as refusal:
            TOWNS.index("Pairs")
    assert refusal.value.args == ("the graph has no node 'Pairs'",)
    packed = pickle.dumps(refusal.value)
    assert (str(pickle.loads(packed)), b"Lyon" in packed) == (str(refusal.value), False)
