"""minimize_crossings, against brute force and the crossing numbers that are known."""

import functools
import io
import itertools
import json
import math
import random
import traceback

import networkx as nx
import numpy as np
import pytest
import rustworkx

import planum
from planum import Graph, InputError, generate, minimize_crossings
from planum.core.clock import Clock
from planum.crossings import planarize
from planum.crossings._any_embedding import insertion_path


def checked(g, **options):
    """The result, verified, and simple: no two edges cross twice, or cross although they meet."""
    found = minimize_crossings(g, **options)
    found.verify()
    assert len(set(found.crossings)) == found.count
    ends = found.graph.ends.tolist()
    assert not any(set(ends[e]) & set(ends[f]) for e, f in found.crossings)
    return found


def is_drawable(ends, pairs):
    """With at most these crossings, in any order along each edge; by another planarity test."""
    along = [[c for c, pair in enumerate(pairs) if e in pair] for e in range(len(ends))]
    n = max(map(max, ends)) + 1
    for orders in itertools.product(*map(itertools.permutations, along)):
        paths = (
            [u, *(n + c for c in order), v] for (u, v), order in zip(ends, orders, strict=True)
        )
        peer = rustworkx.PyGraph(multigraph=False)
        peer.extend_from_edge_list([step for path in paths for step in itertools.pairwise(path)])
        if rustworkx.is_planar(peer):
            return True
    return False


def can_do_better(g, cost, most):
    """Whether up to `most` crossings of less than this cost will do."""
    ends, weights = g.ends.tolist(), [1] * g.m if g.weights is None else g.weights
    apart = [
        (e, f) for e, f in itertools.combinations(range(g.m), 2) if not set(ends[e]) & set(ends[f])
    ]
    apart = [(e, f) for e, f in apart if weights[e] * weights[f] < cost - 1e-9]
    return any(
        sum(weights[e] * weights[f] for e, f in pairs) < cost - 1e-9 and is_drawable(ends, pairs)
        for count in range(most + 1)
        for pairs in itertools.combinations(apart, count)
    )


def hill(n):
    return math.prod((n - i) // 2 for i in range(4)) // 4


def zarankiewicz(a, b):
    return (a // 2) * ((a - 1) // 2) * (b // 2) * ((b - 1) // 2)


KNOWN = {
    "Petersen": (nx.petersen_graph(), 2),
    "Heawood": (nx.heawood_graph(), 3),
    "Möbius-Kantor": (nx.moebius_kantor_graph(), 4),
    "Pappus": (nx.pappus_graph(), 5),
    "Desargues": (nx.desargues_graph(), 6),
    "Q4": (nx.hypercube_graph(4), 8),
    **{f"K{n}": (nx.complete_graph(n), hill(n)) for n in range(4, 13)},
    **{
        f"K{a},{b}": (nx.complete_bipartite_graph(a, b), zarankiewicz(a, b))
        for a, b in [(2, 9), (3, 3), (3, 8), (4, 4), (4, 7), (5, 5), (5, 6), (6, 6), (7, 7), (8, 9)]
    },
    **{
        f"C{a} x C{b}": (nx.grid_2d_graph(a, b, periodic=True), (a - 2) * b)
        for a, b in [(3, 3), (3, 8), (4, 4), (4, 7), (5, 5), (5, 8), (6, 6), (7, 7)]
    },
}


@pytest.mark.parametrize(("g", "number"), KNOWN.values(), ids=KNOWN)
def test_known_crossing_numbers(g, number):
    found = checked(g)
    assert found.count == number >= found.lower_bound
    assert found.optimal == (found.lower_bound == number)


def test_the_bound_knows_the_girth_and_adds_up_over_blocks():
    assert str(minimize_crossings(nx.petersen_graph())) == "2 crossings (optimal)"
    assert str(minimize_crossings(nx.complete_graph(7))) == "9 crossings (optimal)"
    both = nx.disjoint_union(nx.heawood_graph(), nx.complete_graph(6))
    both.add_edge(0, 14)
    assert str(checked(both)) == "6 crossings (optimal)"


def test_small_graphs_against_brute_force():
    graphs = [
        g for g in map(Graph, nx.graph_atlas_g()[200:]) if g.m <= 16 and not planum.is_planar(g)
    ]
    for g in graphs[::2]:
        found = checked(g)
        assert not can_do_better(g, found.count, found.count - 1)


@pytest.mark.parametrize("seed", range(12))
def test_weights_and_planar_parts_against_brute_force(seed):
    rng = random.Random(seed)
    edges = list((generate.complete(5) if seed % 2 else generate.complete_bipartite(3, 3)).edges)
    for new in (10, 11):
        u, v = edges.pop(rng.randrange(len(edges)))
        edges += [(u, new), (new, v), *[(v, u)] * rng.randrange(2)]
    scale = 10.0 ** rng.randrange(-3, 4)
    g = Graph(edges, weights=[scale * rng.choice([2, 3, 3.3, 4]) for _ in edges])
    found = checked(g)
    assert not can_do_better(Graph(g, weights=g.weights / scale), found.cost / scale**2, 2)
    assert checked(g, weighted=False).cost == checked(Graph(edges)).count


def thickened(rng, g):
    """Some edges become planar parts, some are doubled; loops and other blocks hang on."""
    edges, fresh = [], itertools.count(g.n)
    for u, v in g.ends.tolist():
        if rng.random() < 0.5:
            edges += [(u, v), (v, u)][: rng.choice([1, 1, 2])]
            continue
        part = generate.random_planar_graph(rng.randrange(3, 8), seed=rng.randrange(99))
        name = dict(zip(part.edges[0], (u, v), strict=True))
        name |= {w: next(fresh) for w in part.nodes if w not in name}
        edges += [(name[a], name[b]) for a, b in part.edges[rng.randrange(2) :]] + [(u, u)]
    rng.shuffle(edges)
    return Graph(edges)


@pytest.mark.parametrize("seed", range(40))
def test_cores_expand_to_valid_drawings(seed):
    rng = random.Random(seed)
    base = nx.gnm_random_graph(rng.randrange(6, 10), rng.randrange(14, 19), seed)
    if seed % 2:  # two non-planar parts that share two nodes
        base = nx.compose(base, nx.complete_graph([0, 1, 20, 21, 22]))
    g = thickened(rng, Graph(base))
    weights = [rng.choice([0, 1, 1e-9, 7.5, 1e9]) for _ in range(g.m)] if seed % 4 == 0 else None
    found = checked(Graph(g, weights=weights), time_limit=0 if seed % 3 else None)
    assert (found.count == 0) == planum.is_planar(g)
    assert found.embedding.graph.nodes[: g.n] == g.nodes


@pytest.mark.parametrize("seed", range(25))
def test_insertion_over_all_embeddings_against_trying_each(seed):
    rng = np.random.default_rng(seed)
    g = generate.random_planar_graph(10, 18, seed=seed)
    g = g.subgraph(max(nx.connected_components(g.to_networkx()), key=len))
    tolls = rng.integers(1, 4, g.m).astype(float)
    least = np.full((g.n, g.n), np.inf)
    for plane in planum.embeddings(g):
        face, dual = plane.faces.of_dart, nx.MultiGraph()
        dual.add_weighted_edges_from(zip(face[::2], face[1::2], tolls, strict=True))
        apart = nx.floyd_warshall_numpy(dual, range(len(plane.faces)))
        np.minimum.at(least, np.ix_(g.ends.ravel(), g.ends.ravel()), apart[np.ix_(face, face)])
    for u, v in zip(*np.nonzero(np.triu(least, 1) > 0), strict=True):
        way = insertion_path(g.n, g.ends.ravel(), tolls, int(u), int(v))
        assert tolls[way].sum() == least[u, v]


def test_a_large_graph_that_is_nearly_planar():
    grid = nx.grid_2d_graph(80, 80)
    grid.add_edges_from([((5, 5), (5, 9)), ((40, 40), (43, 43)), ((0, 3), (1, 30))])
    assert checked(grid).count == 3 + 4 + 1


def test_parallel_edges_multiply():
    found = checked(list(generate.complete(5).edges) * 3)
    assert (found.count, found.lower_bound, found.optimal) == (9, 9, True)


def test_a_plane_map_stays_as_it_is():
    plane = generate.random_planar_map(30, seed=1)
    assert checked(plane).embedding == plane


@pytest.mark.parametrize("seed", range(6))
def test_kept_edges_are_not_crossed(seed):
    g = Graph(nx.random_regular_graph(4, 14, seed))
    cycle = nx.find_cycle(g.to_networkx())
    for keep in (planum.random_spanning_tree(g, seed), cycle):
        crossed = {frozenset(g.edges[e]) for pair in checked(g, keep=keep).crossings for e in pair}
        assert not crossed & set(map(frozenset, keep))


def test_kept_edges_that_must_be_crossed_are_explained():
    k5 = generate.complete(5)
    with pytest.raises(planum.NotPlanarError):
        minimize_crossings(k5, keep=range(10))
    with pytest.raises(InputError, match=r"edge \(3, 4\) must cross"):
        minimize_crossings(k5, keep=range(9))
    with pytest.raises(InputError, match="around node 4 must cross"):
        minimize_crossings(k5, keep=list(itertools.combinations(range(4), 2)))
    # Four paths between two poles have four gaps, and the other edges need five.
    paths = [(pole, v) for pole in "NS" for v in range(4)]
    with pytest.raises(InputError, match="no drawing was found"):
        minimize_crossings([*paths, (0, 1), (0, 2), (0, 3)], keep=paths)


def test_the_seed_decides_and_more_work_gains():
    g = nx.random_regular_graph(4, 60, 1)
    first, hasty = checked(g), checked(g, time_limit=0)
    assert first.crossings == minimize_crossings(g).crossings != checked(g, seed=1).crossings
    assert first.count < hasty.count


def test_progress_rises_and_can_stop_the_search():
    seen = []
    whole = checked(generate.complete(9), progress=lambda *step: seen.append(step))
    done = [done for done, total in seen if total == 100]
    assert (done, done[-1]) == (sorted(done), 100)

    def stop(done, total):
        raise StopIteration

    assert checked(generate.complete(9), progress=stop).count >= whole.count


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (functools.partial(generate.complete, 200), "limit is 1,000,000"),
        (lambda: np.random.default_rng(0).integers(0, 4000, (24_000, 2)), "limit is 1,000,000"),
        (lambda: np.tile(generate.complete(5).ends, (2000, 1)), "about 4,000,000 crossings"),
        (lambda: Graph([(0, 1)], weights=[-1]), r"\(0, 1\) has a negative weight"),
    ],
)
def test_what_is_refused(make, message):
    with pytest.raises(InputError, match=message):
        minimize_crossings(make())


def test_a_straight_drawing_can_be_the_start():
    g = Graph(nx.random_geometric_graph(60, 0.22, seed=1))
    for points in (g.positions, np.zeros((g.n, 2)), np.round(3 * g.positions)):
        found = planarize(g, np.random.default_rng(0), Clock(), effort=0.02, points=points)
        found.verify()
        assert found.count < len(planum.Drawing(g).crossings())


def swap_pieces(document):
    origin = document["planarization"]["origin"]
    origin[0], origin[-1] = origin[-1], origin[0]


def touch(document):
    around = document["planarization"]["rotation"][-1]
    around[:2] = around[1::-1]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda d: d.update(cost=2), "adds up to 3"),
        (lambda d: d.update(lower_bound=4), "above the count"),
        (lambda d: d.update(lower_bound=2), "called optimal"),
        (lambda d: d["crossings"].reverse(), "not the ones listed"),
        (lambda d: d["crossings"].append([0, 1]), "a list of darts"),
        (lambda d: d["edges"].reverse(), "own ends"),
        (lambda d: d["edges"].append([0, 1]), "not one path"),
        (swap_pieces, "really cross|own ends"),
        (touch, "genus|really cross"),
    ],
)
def test_the_checker_finds_damage(damage, message):
    planum.save(minimize_crossings(generate.complete(6)), file := io.BytesIO())
    document = json.loads(file.getvalue())
    damage(document)
    with pytest.raises(planum.PlanumError, match=message):
        planum.load(io.BytesIO(json.dumps(document).encode())).verify()


def test_the_checker_tells_touching_from_crossing_and_finds_stray_rings():
    star = Graph([(0, 4), (4, 1), (2, 4), (4, 3)], range(5))
    paths, origin = Graph([(0, 1), (2, 3)]), np.array([0, 0, 1, 1])
    verify = planum.certificates.verify_planarization
    verify(paths, planum.Map(star, [0, 5, 6, 3, 4, 2, 1, 7]), origin, [(0, 1)])
    with pytest.raises(planum.CertificateError, match="do not really cross"):
        verify(paths, planum.Map(star, [0, 2, 5, 3, 4, 6, 1, 7]), origin, [(0, 1)])
    rings = Graph([(0, 1), (2, 3), (4, 5), (4, 5), (4, 5), (4, 5)])
    plane = planum.Map(rings, [0, 1, 2, 3, 6, 11, 8, 5, 10, 7, 4, 9])
    with pytest.raises(planum.CertificateError, match="4 pieces lie on no path"):
        verify(paths, plane, np.array([0, 1, 0, 1, 0, 1]), [(0, 1), (0, 1)])


def test_the_command(run, tmp_path):
    k33 = "".join(f"{a} {b} 2\n" for a in "abc" for b in "xyz")
    (tmp_path / "keep.txt").write_text("a x\na y\nb x\nb y\na z\n")
    answer = run("crossings", "-", "--keep", tmp_path / "keep.txt", stdin=k33)
    assert answer.out.splitlines()[0] == "1 crossing of cost 4 (optimal) (ends: columns 1 and 2)"
    assert "b - z  crosses  c - " in answer.out
    saved = run("crossings", "-", "--json", "--unweighted", stdin=k33).out
    assert "drawn with 1 crossing" in run("verify", "-", stdin=saved).out
    assert "add --json" in run("draw", "-", stdin=answer.out).err


def test_progress_is_heard_while_the_first_planar_subgraph_is_sought():
    def stop_there(done, total):
        if any(frame.name == "from_subgraph" for frame in traceback.extract_stack()):
            heard.append(done)
            raise StopIteration

    heard = []
    planum.minimize_crossings(nx.gnm_random_graph(150, 520, seed=1), progress=stop_there).verify()
    assert heard == [0]
