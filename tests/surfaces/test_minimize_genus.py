import json
import math
import pickle

import networkx as nx
import numpy as np
import pytest
from map_checks import euler_genus
from oracles import networkx_says_planar, random_multigraph
from surface_cases import brute_force_genus, coxeter, torus_grid, torus_mesh

import planum
from planum import CertificateError, Graph, generate, minimize_genus
from planum.planarity.nonplanar_core import nonplanar_core
from planum.subgraphs import WeightedCore, nonplanar_blocks
from planum.surfaces._lower import LowerSearch


def checked(g, **options):
    found = minimize_genus(g, **options)
    found.verify()
    assert found.lower_bound <= found.genus == euler_genus(found.embedding)
    return found


def genus_from_below(g):
    """By branch and bound alone, which must end with a map at its own bound."""
    graph, total = Graph(list(g.edges)), 0
    for block in nonplanar_blocks(graph, np.ones(graph.m)):
        core = nonplanar_core(block.n, block.tail, block.weights)
        own = np.arange(len(core.weights))
        search = LowerSearch(WeightedCore(len(core.node), core.tail, core.weights, own, own))
        for _ in search.steps():
            pass
        if search.found is not None:
            found = planum.Map(Graph(core.tail.reshape(-1, 2), range(len(core.node))), search.found)
            assert euler_genus(found) == search.genus
        total += search.genus
    return total


# Ringel and Youngs; Ringel; Beineke and Harary; Conder and Stokes; Brinkmann.
KNOWN = {
    **{f"K{n}": (nx.complete_graph(n), math.ceil((n - 3) * (n - 4) / 12)) for n in range(3, 13)},
    **{
        f"K{a},{b}": (nx.complete_bipartite_graph(a, b), math.ceil((a - 2) * (b - 2) / 4))
        for a, b in [(3, 3), (3, 7), (3, 20), (4, 4), (4, 9), (5, 5), (6, 6), (7, 7)]
    },
    "Q4": (nx.hypercube_graph(4), 1),
    "Q5": (nx.hypercube_graph(5), 5),
    "Pappus": (nx.pappus_graph(), 1),
    "Desargues": (nx.desargues_graph(), 2),
    "McGee": (nx.LCF_graph(24, [12, 7, -7], 8), 2),
    "Folkman": (nx.LCF_graph(20, [5, -7, -7, 5], 5), 3),
    "Coxeter": (coxeter(), 3),
    "Tutte-Coxeter": (nx.LCF_graph(30, [-13, -9, 7, -7, 9, 13], 5), 4),
    "C30 x C30": (torus_grid(30, 30), 1),
}


@pytest.mark.parametrize(("g", "genus"), KNOWN.values(), ids=KNOWN)
def test_known_genera_are_proved(g, genus):
    assert str(checked(g)) == f"genus {genus} (optimal)"
    if g.size() < 46:
        assert genus_from_below(g) == genus


@pytest.mark.parametrize(
    "g", [nx.LCF_graph(54, [-25, 7, -7, 13, -13, 25], 9), torus_grid(3, 3, 3)], ids=["Gray", "C3^3"]
)
def test_hard_graphs_reach_their_genus(g):
    def hurry(done, total):
        if total and done > total / 5:
            raise StopIteration

    assert checked(g, progress=hurry).genus == 7


def small_graphs():
    """With few enough rotations to try them all. Two K3,3 that share little need two handles."""
    yield from (nx.random_regular_graph(3, n, seed) for n in (10, 12, 14) for seed in range(4))
    yield from (nx.gnm_random_graph(8, 14, seed) for seed in range(12))
    for seed in range(6):
        g = nx.disjoint_union(*[nx.complete_bipartite_graph(3, 3)] * 2)
        pairs = np.random.default_rng(seed).integers(0, 6, (3, 2)) + np.array([0, 6])
        g.add_edges_from(pairs[: 1 + seed % 2].tolist())
        g.remove_edges_from([(0, 3), (6, 9)][: seed % 3])
        yield g


def test_small_graphs_against_every_rotation():
    seen = set()
    for g in filter(nx.is_connected, small_graphs()):
        if math.prod(math.factorial(degree - 1) for _, degree in g.degree) < 100_000:
            seen.add(genus := brute_force_genus(g))
            found = checked(g)
            assert found.genus == found.lower_bound == genus_from_below(g) == genus
    assert seen == {0, 1, 2}


@pytest.mark.parametrize("seed", range(20))
def test_the_search_from_below_alone_agrees_with_the_two_together(seed):
    n = 12 + seed
    g = nx.gnm_random_graph(n, n + 22, seed)
    found = checked(g)
    assert found.genus == found.lower_bound == genus_from_below(g)


@pytest.mark.parametrize("seed", range(10))
def test_the_bound_stays_below_a_planted_map(seed):
    rng = np.random.default_rng(seed)
    ends = torus_mesh(40, seed).graph.ends
    extra = rng.integers(0, 40, (seed % 3, 2))
    g = nx.Graph(np.vstack((ends[rng.random(len(ends)) < 0.7], extra)).tolist())
    assert genus_from_below(g) <= checked(g).genus <= 1 + len(extra)


def test_loops_parallel_edges_and_components_change_nothing():
    rng = np.random.default_rng(0)
    for _ in range(150):
        g = random_multigraph(rng, 14)
        found = checked(g)
        assert (found.graph, found.optimal) == (g, True)
        assert (found.genus == 0) == networkx_says_planar(g.edges)
        assert found.genus == minimize_genus(g.simple(), seed=1).genus


def test_the_genus_adds_up_over_blocks_and_ignores_planar_parts():
    g = nx.MultiGraph(nx.union(nx.complete_graph(8), nx.petersen_graph(), rename=("k", "p")))
    g.add_edges_from((u if u else "k0", v) for u, v in nx.complete_graph(5).edges)
    g.add_edges_from([("k1", "k1"), ("k1", "k2"), ("p0", "leaf")])
    g.add_edges_from((pole, ("rim", i)) for pole in ("k3", "k4") for i in range(4))
    nx.add_path(g, [("rim", i) for i in range(4)])
    g.add_node("alone")
    assert str(checked(g)) == "genus 4 (optimal)"


def test_a_mesh_is_found_again_from_its_bare_edges():
    ends = np.random.default_rng(0).permutation(torus_mesh(5000, 0).graph.ends)
    assert str(checked(ends)) == str(checked(ends, time_limit=0)) == "genus 1 (optimal)"


def test_a_nearly_planar_graph_gets_at_most_a_handle_for_each_stray_edge():
    rng = np.random.default_rng(0)
    plane = generate.maximal_planar_map(1500, seed=0).graph.ends
    assert checked(np.vstack((plane, rng.integers(0, 1500, (5, 2))))).genus <= 5


def test_a_map_is_kept_unless_a_better_one_is_found():
    mesh = torus_mesh(50, 1)
    assert checked(mesh).embedding is mesh
    tangled = planum.Map.from_rotation(
        {v: [u for u in range(7) if u != v] for v in range(7)}, range(7)
    )
    assert checked(tangled).genus == 1 < tangled.genus


def test_many_blocks_get_a_map_in_no_time():
    k5 = generate.complete(5).ends
    found = checked(np.vstack([k5 + 4 * i for i in range(300)]), time_limit=0)
    assert 1 < found.lower_bound < found.genus == 300


def test_the_seed_decides_and_progress_rises():
    g, seen = nx.random_regular_graph(3, 44, 1), []
    first = checked(g, progress=lambda *step: seen.append(step))
    assert first.embedding == minimize_genus(g).embedding != checked(g, seed=1).embedding
    done = [done for done, total in seen if total]
    assert done == sorted(done) != []


def test_a_time_limit_buys_more_than_the_set_work():
    work = []

    def note(done, total):
        work.append(total or done)
        if len(work) > 1 and (total or done > 1.1 * work[0]):
            raise StopIteration

    g = nx.gnp_random_graph(30, 0.5, 1)
    minimize_genus(g, progress=lambda done, total: total and note(done, total))
    assert not checked(g, time_limit=600, progress=note).optimal
    assert work[-1] > work[0]


def test_the_result_is_saved_whole(tmp_path):
    found = checked(Graph([("a", "a"), *nx.desargues_graph().edges], weights=range(31)))
    planum.save(found, tmp_path / "found.json")
    for again in planum.load(tmp_path / "found.json"), pickle.loads(pickle.dumps(found)):
        again.verify()
        assert (repr(again), again.graph) == ("<SurfaceEmbedding: genus 2 (optimal)>", found.graph)
        assert again.embedding == found.embedding


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ({"genus": 0, "lower_bound": 0}, "given as 0, but the map has 1"),
        ({"lower_bound": 2, "optimal": False}, "lower bound 2 is not between"),
        ({"lower_bound": 0}, '"optimal" must say'),
        ({"rotation": [[0]] * 5}, "lists dart 0"),
        ({"genus": "one"}, "genus"),
    ],
)
def test_the_checker_finds_damage(damage, message, tmp_path):
    planum.save(minimize_genus(generate.complete(5)), path := tmp_path / "found.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | damage))
    with pytest.raises((CertificateError, planum.FormatError), match=message):
        planum.load(path).verify()


def test_the_command(run, tmp_path):
    planum.write(generate.complete_bipartite(3, 4), path := tmp_path / "g.gml")
    lines = run("genus", path, "--apex").out.splitlines()
    assert lines[:3] == ["genus 1 (optimal)", "apex nodes: 0, 1, 2", "5 face cycles:"]
    proof = run("verify", stdin=run("genus", path, "--json").raw).out
    assert proof.startswith("valid proof that the graph has a map with 1 handle\nNot proved: the")
    stream = b"".join(nx.to_graph6_bytes(nx.complete_graph(n), header=False) for n in (4, 8))
    answers = run("genus", stdin=stream).out.splitlines()
    assert [line.partition("genus")[2] for line in answers] == [" 0 (optimal)", " 2 (optimal)"]
    assert "--apex adds to the report" in run("genus", path, "--apex", "--json").err
