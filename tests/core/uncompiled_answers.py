"""Prints the answers of every kind of kernel, to compare a compiled run with a plain one."""

import io
import sys
import warnings
from itertools import islice

import networkx as nx
import numpy as np

import planum
import planum.crossings
from planum import Graph, Map, generate, spanning
from planum.batch.deduplicating import code_lines
from planum.batch.filtering import Selection, sift_block
from planum.core.clock import Clock
from planum.core.random import Random
from planum.drawing._styles.surface.relaxing import relax
from planum.maps.orders import as_orders
from planum.planarity.ordered.problem import OrderProblem
from planum.planarity.ordered.rerouting import Rerouting
from planum.planarity.ordered.solving import Solution
from planum.subgraphs import Skewness, WeightedCore
from planum.subgraphs._flips import Flips
from planum.surfaces._lower import LowerSearch
from planum.surfaces._upper import UpperSearch
from planum.symmetry.codes import CodeSet

warnings.simplefilter("error", RuntimeWarning)  # NumPy warns where its integers wrap round
METHODS = ("boyer-myrvold", "booth-lueker", "hopcroft-tarjan", "shih-hsu")
SEARCHES = ("auto", "greedy", "ozawa-takahashi", "planarize", "jayakumar", "exact")


def answers():
    rng = np.random.default_rng(1)
    for n in (1, 5, 6, 7, 8, 9, 10, 12, 15, 20, 30):
        for m in (n, 3 * n // 2, 2 * n, 3 * n):
            g = Graph(rng.integers(0, n, (m, 2)), range(n))
            for method in METHODS:
                result = planum.check(g, method)
                result.verify()
                yield method, result.embedding.succ if result else result.kuratowski.edges.ids
            test = planum.IncrementalPlanarity()
            yield "incremental", test.add_edges(g), [tree.kinds for tree in planum.spqr_trees(g)]
            yield "embeddings", planum.random_embedding(test.graph, 1).succ
            found = [planum.find_subdivision(g, kind) for kind in ("K4", "K23", "K33")]
            yield "subdivisions", planum.check_outerplanar(g).order, *found
    turned = planum.embed(generate.prism(5)).rotation()
    turned[0].reverse()
    yield "conflict", planum.check(generate.prism(5), rotation=turned).conflict
    problem = OrderProblem.of(as_orders(Graph(generate.prism(5)), turned))
    tree = planum.random_spanning_tree(generate.prism(5), 1).ids
    for crosses in (False, True):
        succ = Solution(problem.with_edges(tree)).succ()
        drawing = Rerouting(problem, np.ones(15), tree, succ, crosses, np.random.default_rng(1))
        drawing.complete(np.setdiff1d(np.arange(15, dtype=np.int32), tree))
        drawing.run(3000, 1.0, 0)
        yield "rerouting", drawing.cost, drawing.work, drawing.kept()
    weighted = Graph(generate.complete(6), weights=rng.integers(1, 9, 15))
    for method in SEARCHES:
        for g in (generate.petersen(), weighted)[: 1 if method == "exact" else 2]:
            found = planum.planar_subgraph(g, method)
            yield method, found, found.removed.ids
    for g in (generate.petersen(), weighted, Graph(generate.complete(5), weights=rng.random(10))):
        found = planum.crossings.planarize(g, rng, Clock(), weighted=True, effort=0.05)
        yield "crossings", found, found.crossings
    skewness = Skewness(10, generate.petersen().ends.ravel(), 3, 1)
    skewness.run(10**6, 9)
    k7, faces = generate.complete(7), generate.uniform_triangulation(7, seed=1).faces.to_lists()
    flips = Flips(7, k7.ends.ravel(), np.array([faces, faces]), Random(np.random.default_rng(1)))
    flips.run(300, 0.01)
    yield "measures", skewness.bound, flips.missing, flips.layer_of_edges()
    yield "genus", planum.minimize_genus(generate.complete(6)).embedding.succ
    k33 = generate.complete_bipartite(3, 3).ends.ravel()
    below = LowerSearch(core := WeightedCore(6, k33, np.ones(9), np.arange(9), np.arange(9)))
    yield "faces", sum(below.steps()), below.genus, below.found
    above = UpperSearch(core, 0, np.random.default_rng(1))
    above.start(Clock())
    yield "handles", sum(islice(above.steps(Clock()), 12)), above.succ
    points, corners = np.array([0.0, 0, 3, 0, 0, 3, 0.1, 0.2]), [0, 1, 3, 1, 2, 3, 2, 0, 3]
    relax(np.array(corners, np.int32), np.zeros(18), points, np.array([3], np.int32), 5)
    yield "relaxed", points.round(9)
    similar = np.corrcoef(rng.random((9, 5)))
    for filtered in planum.pmfg(similar), planum.tmfg(similar):
        yield "filters", filtered.ends, filtered.embedding.succ
    yield "ranked", next(planum.spanning_tree_batches(weighted, order="weight", size=20))
    plane = generate.random_planar_map(40, 70, seed=1)
    yield "maps", plane.faces.to_lists(), plane.dual().succ, plane.triangulate().succ
    yield "partitions", planum.five_color(plane), planum.separator(plane)
    yield "color", [planum.color(g) for g in (generate.icosahedron(), generate.grid(3), plane)]
    yield "independent", planum.independent_set(plane), plane.biconnect().succ
    drawn = generate.geometric_triangulation(25, 40, seed=2)
    yield (
        "geometry",
        drawn.succ,
        drawn.regions(),
        Map.from_positions(generate.grid(3, 3), [divmod(v, 3) for v in range(9)]).succ,
    )
    editor = plane.edit(track_faces=True)
    editor.contract_edge(editor.split_edge(3))
    yield "editor", editor.insert_node(5), editor.faces, editor.to_map().succ
    wheel = generate.wheel(5)
    for style in ("grid", "levels", "orthogonal"):
        yield style, planum.layout(wheel, style).coordinates
    arcs = Graph(np.random.default_rng(2).integers(9, size=(20, 2)), range(9), directed=True)
    for groups in None, {v: v % 2 for v in range(6)}:
        yield "layered", planum.layout(arcs, "layered", groups=groups).coordinates
    yield "spring", planum.layout(wheel, "spring", iterations=3).coordinates.round(6)
    yield "auto", len(planum.layout([*generate.complete(5).edges, (0, 5)], time_limit=0).removed)
    for method in ("char", "mod-char", "gabow-myers"):
        yield method, [tree.ids for tree in planum.spanning_trees(wheel, method)]
    yield "trees", planum.random_spanning_tree(weighted, 1).ids, spanning.count_steps(wheel)
    yield "uniform", planum.random_spanning_tree(wheel, 1).ids
    mesh = Graph(generate.icosahedron(), weights=rng.integers(-9, 20, 30))
    yield "spins", planum.ising.ground_state(mesh).spins, planum.count_perfect_matchings(mesh)
    mesh = Graph(mesh, weights=abs(mesh.weights))
    yield "flows", [planum.min_cut(mesh, {0, 1}, t).flow for t in range(2, 12)]
    yield "cuts", planum.min_cut(mesh), planum.minimum_cycle_basis(mesh).rings()
    for tree in (planum.PQTree(range(7)), planum.PCTree(range(7))):
        yield "orders", [tree.reduce(s) for s in ({1, 2}, {2, 3, 4}, {1, 5}, {3, 5})], tree
        yield "replace", tree.replace({1, 2}, "ab"), tree.replace({0}, ""), tree
    for format in ("graph6", "sparse6"):
        planum.write_all(
            [Graph(g.ends, g.nodes) for g in (generate.petersen(), wheel)],
            file := io.BytesIO(),
            format,
        )
        yield format, [g.ends for g in planum.read_all(io.BytesIO(file.getvalue()))]
        yield (
            "filter",
            sift_block(file.getvalue(), Selection(False, True, False, True, True, False)).output,
        )
    for thing in plane.graph, plane, generate.prism(40), generate.uniform_quadrangulation(20, 1):
        group = planum.automorphisms(thing)
        yield "symmetry", planum.canonical_form(thing).code, group, group.moves, group.orbits
    solids = [generate.uniform_triangulation(n, 1) for n in (4, 9, 4)] + [plane]
    for format in "sparse6", "planar_code":
        planum.write_all(solids, file := io.BytesIO(), format)
        yield "maps read", [g.ends for g in planum.read_all(io.BytesIO(file.getvalue()))]
    codes = code_lines(b"C~\nBo\nC~\nBW\nEFz_\n").packs[0][0]
    yield "unique", codes.tolist(), CodeSet().add(codes)
    named = nx.MultiGraph((f"n{u}", f"n{v}", {"k": u}) for u, v in generate.grid(12).edges)
    planum.save(planum.check(Graph(named)), file := io.BytesIO())
    yield "own data", file.getvalue(), planum.load(io.BytesIO(file.getvalue())).embedding.succ
    rows = "".join(f"{10**11 * v} {v}\n" for v in range(2500))
    yield "table", planum.read(io.BytesIO(rows.encode())).edges[-3:]
    for format in "gml", "graphml", "dot":
        planum.write(Graph(mesh, node_data={"a": ["é<", 1.5] * 6}), file := io.BytesIO(), format)
        back = planum.read(io.BytesIO(file.getvalue()))
        yield format, back.edges, back.weights, dict(back.node_data)
    yield "mesh", planum.read(io.BytesIO(b"v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1/1 2 -1"), "obj").edges
    yield "many", [r.embedding or r.kuratowski.edges for r in planum.check_many([wheel, weighted])]
    yield "count", planum.count_spanning_trees(wheel)


np.set_printoptions(threshold=sys.maxsize)
print(
    planum.planarity.edge_addition.addition.__file__.endswith(".py")
    if planum.is_planar([])
    else None
)
for answer in answers():
    print(*answer)
