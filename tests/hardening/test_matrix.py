"""Every public function, method and command, on each awkward graph."""

import inspect
import json
import math
from collections import Counter
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from hardening.cases import ALL, COVERED, PLANAR, connected, covers, face_count, peer, planar, trees
from hardening.public_api import commands, public_objects
from matplotlib.figure import Figure
from orthogonal_checks import check_orthogonal
from weighted_cases import cut_values

import planum
from planum import Drawing, EdgeSet, Graph, InputError, Map, NotPlanarError, generate, spanning

FORMATS = "edgelist csv tsv graph6 sparse6 planar_code graphml gml dot leda"
WALKS = "dart darts_at head tail next_at_node previous_at_node next_on_face previous_on_face"


def test_no_public_name_is_missing_from_the_matrix():
    things = public_objects()
    names = {
        name
        for name, thing in things.items()
        if "__" not in name
        and not inspect.isclass(thing)
        and not name.startswith("generate.")  # test_generators finds them by itself
        and not (name.startswith("spanning.") and name.removeprefix("spanning.") in things)
    }
    names |= {f"planum {name}" for name in commands()}
    assert names - {"edit", "planum edit"} == COVERED


@covers(
    "n m nodes edges ends weights positions index degrees simple merge_opposite "
    "to_networkx from_indices "
    "from_adjacency with_data",
    prefix="Graph.",
)
def test_graph(g):
    assert (g.n, g.m, g.weights, g.positions) == (len(g.nodes), len(g.edges), None, None)
    assert [[g.index(u), g.index(v)] for u, v in g.edges] == g.ends.tolist()
    assert g.degrees().tolist() == [degree for _, degree in peer(g).degree]
    assert g.simple().m <= g.merge_opposite().m <= g.m
    assert g.simple().m == len({frozenset(e) for e in g.edges if e[0] != e[1]})
    assert Graph.from_indices(g.ends, g.nodes) == g
    assert g.with_data(edge_data={"id": range(g.m)}).edge_data["id"].tolist() == list(range(g.m))
    back = Graph.from_adjacency(nx.to_numpy_array(peer(g)), g.nodes)
    assert set(map(frozenset, back.edges)) == set(map(frozenset, g.edges))
    if None in g.nodes:
        with pytest.raises(InputError, match="None"):
            g.to_networkx()
    else:
        assert (list(h := g.to_networkx()), h.size()) == (list(g.nodes), g.m)


@covers("graph ids to_graph weight", prefix="EdgeSet.")
def test_edge_set(g):
    edges = EdgeSet(g, range(g.m))
    assert edges.graph == edges.to_graph() == g
    assert (edges.ids.tolist(), edges.weight) == (list(range(g.m)), g.m)
    assert list(edges) == g.edges
    assert all((v, u) in edges for u, v in g.edges)


@pytest.mark.parametrize("method", ["auto", "booth-lueker", "hopcroft-tarjan", "shih-hsu"])
@covers(
    "check is_planar embed check_many verify_embedding verify_kuratowski PlanarityResult.graph "
    "PlanarityResult.planar PlanarityResult.embedding PlanarityResult.kuratowski "
    "PlanarityResult.verify Kuratowski.branch_nodes Kuratowski.edges Kuratowski.graph "
    "Kuratowski.kind Kuratowski.paths Kuratowski.sides Kuratowski.verify Kuratowski.shortened "
    "PlanarityResult.obstruction NotPlanarError.obstruction"
)
def test_planarity(g, method):
    result, (batched,) = planum.check(g, method), planum.check_many([g], method=method)
    assert result.planar == batched.planar == planum.is_planar(g, method) == planar(g)
    assert result.graph == g
    assert "planar" in str(result)
    result.verify()
    if result:
        planum.verify_embedding(g, planum.embed(g, method))
        assert len(result.embedding.faces) == face_count(g)
        with pytest.raises(planum.CertificateError):
            planum.verify_kuratowski(g, range(g.m))
        return
    found = result.kuratowski
    found.verify()
    planum.verify_kuratowski(found.graph, found.edges)
    planum.verify_kuratowski(g, found.shortened().edges)
    assert (found.kind, found.sides, len(found.paths)) == ("K5", None, 10)
    assert set(found.branch_nodes) == set(g.nodes[:5])
    with pytest.raises(NotPlanarError) as refusal:
        planum.embed(g, method)
    assert result.obstruction is found
    assert refusal.value.obstruction.edges == found.edges


@covers(
    "Order.neighbors Order.edges Order.flip Conflict.graph Conflict.edges Conflict.nodes "
    "Conflict.rotation Conflict.verify OrderedPlanarityResult.conflict "
    "OrderedPlanarityResult.embedding ConflictError.kuratowski OrderedPlanarityResult.verify "
    "OrderedPlanarityResult.kuratowski OrderedPlanarityResult.planar "
    "OrderedPlanarityResult.rotation OrderedPlanarityResult.obstruction ConflictError.obstruction"
)
def test_prescribed_orders(g):
    by_id = {v: np.flatnonzero(g.ends.ravel() == i) >> 1 for i, v in enumerate(g.nodes)}
    rotation = {v: planum.Order(edges=edges) for v, edges in by_id.items()}
    result = planum.check(g, rotation=rotation)
    result.verify()
    assert (result.graph, result.rotation, result.obstruction) == (g, rotation, result.conflict)
    assert (result.kuratowski is None) == planar(g)
    assert result.planar == (result.conflict is None) == (result.embedding is not None)
    assert all(x.neighbors is None and not x.flip for x in result.rotation.values())
    if not result:
        assert set(result.conflict.nodes) <= {v for edge in result.conflict.edges for v in edge}
    if planar(g):
        assert planum.is_planar(g, rotation=planum.embed(g).rotation())


@covers(
    "read_netlist Netlist.graph Netlist.rotation Netlist.pins PlanarSubgraph.rotation "
    "Planarization.rotation"
)
def test_netlist(g, tmp_path):
    rows = [(f"U{v}", d + 1, f"N{d >> 1}") for d, v in enumerate(g.ends.ravel().tolist())]
    planum.save(planum.Netlist(rows).graph, tmp_path / "board.json")
    board = planum.read_netlist(tmp_path / "board.json")
    assert sorted(board.pins(range(2 * g.m))) == sorted((u, str(p), n) for u, p, n in rows)
    for search in (planum.planar_subgraph, planum.minimize_crossings):
        found = search(board.graph, rotation=board.rotation)
        found.verify()
        assert found.rotation == board.rotation
        planum.layout(found, "orthogonal").verify()


@pytest.mark.parametrize("editing", [False, True])
@covers(WALKS, PLANAR, "Map.")
@covers(WALKS, None, "MapEditor.")
def test_walking(g, editing):
    plane = planum.embed(g).edit() if editing else planum.embed(g)
    assert [len(plane.darts_at(v)) for v in g.nodes] == g.degrees().tolist()
    for d in range(2 * g.m):
        u, v = plane.tail(d), plane.head(d)
        assert (u, v) == g.edges[d >> 1][:: -1 if d & 1 else 1]
        assert plane.dart(u, v) <= d
        assert plane.previous_at_node(plane.next_at_node(d)) == d
        assert plane.previous_on_face(plane.next_on_face(d)) == d
    with pytest.raises(InputError, match="dart"):
        plane.tail(2 * g.m)


@covers(
    "Map.faces Map.face_of Map.faces_at Map.outer_face Map.with_outer_face Map.regions Face.darts "
    "Face.edges Face.index Face.neighbors Face.nodes Faces.darts Faces.of_dart Faces.sizes "
    "Faces.start Faces.tails Faces.to_lists Region.boundary Region.holes Region.isolated",
    PLANAR,
)
def test_faces(g):
    plane = planum.embed(g)
    faces = plane.faces
    assert sorted(faces.darts) == list(range(2 * g.m))
    assert faces.sizes.tolist() == np.diff(faces.start).tolist() == list(map(len, faces))
    assert [g.nodes[v] for v in faces.tails] == [v for cycle in faces.to_lists() for v in cycle]
    assert [len(plane.faces_at(v)) for v in g.nodes] == g.degrees().tolist()
    assert (plane.outer_face is None) == (g.m == 0)
    for face in faces:
        assert face.nodes == tuple(map(plane.tail, face.darts))
        assert set(face.edges.ids) == set(face.darts >> 1)
        assert set(faces.of_dart[face.darts]) == {face.index}
        assert face.neighbors == [plane.face_of(d ^ 1) for d in face.darts]
        assert plane.with_outer_face(face).outer_face == face
    regions = plane.regions()
    assert len(regions) == g.m - g.n + nx.number_connected_components(peer(g)) + 1
    assert sum(len(r.holes) + (r.boundary is not None) for r in regions) == len(faces)
    assert sum(len(r.isolated) for r in regions) == nx.number_of_isolates(peer(g))


@covers(
    "graph genus succ pred reversal neighbors rotation mirror dual connect biconnect triangulate "
    "added edit",
    PLANAR,
    "Map.",
)
def test_maps_from_maps(g):
    plane = planum.embed(g)
    assert plane.rotation() == {v: plane.neighbors(v) for v in g.nodes}
    assert plane.mirror().succ.tolist() == plane.pred.tolist()
    assert all(plane.reversal(d) == d ^ 1 for d in range(2 * g.m))
    assert plane.edit().to_map() == plane
    dual = plane.dual()
    assert (dual.genus, dual.graph.m) == (0, g.m)
    assert dual.graph.n >= face_count(g)
    for grown in (plane.connect(), plane.biconnect(), plane.triangulate()):
        planum.verify_embedding(grown.graph, grown)
        assert list(grown.graph.edges) == [*g.edges, *grown.added]
        assert connected(grown.graph) or not g.n
    assert not list(nx.articulation_points(peer(plane.biconnect().graph)))
    assert plane.triangulate().faces.sizes.max(initial=0) <= 3


@covers(
    "from_rotation from_arcs from_faces boundaries from_positions from_networkx to_networkx",
    PLANAR,
    "Map.",
)
def test_making_maps(g):
    plane, simple = planum.embed(g), planum.embed(g.simple())
    arcs = [(u, v) for u in g.nodes for v in plane.neighbors(u)]
    for made in (Map.from_rotation(plane.rotation()), Map.from_arcs(arcs, g.nodes)):
        assert (made.genus, made.graph.m, list(made.graph.nodes)) == (0, g.m, list(g.nodes))
    mesh = Map.from_faces(cycles := simple.triangulate().faces.to_lists(), g.nodes)
    assert (mesh.faces.to_lists(), list(mesh.boundaries)) == (cycles, [])
    drawn = Map.from_positions(simple.graph, planum.layout(simple, "grid").positions)
    assert drawn.succ.tolist() == simple.succ.tolist()
    if None in g.nodes or simple.graph.m < g.m:
        with pytest.raises(InputError, match=r"NetworkX|PlanarEmbedding"):
            plane.to_networkx()
    else:
        assert len(Map.from_networkx(plane.to_networkx()).faces) == face_count(g)


@covers(
    "add_edge add_node contract_edge edge_ids face_darts face_of faces insert_node join_faces "
    "move_edge nodes remove_edge remove_node split_edge split_face split_node to_map",
    PLANAR,
    "MapEditor.",
)
def test_edits_and_their_inverses(g):
    plane = planum.embed(g)

    def fresh():
        return plane.edit(plane=True, track_faces=True)

    def faces_after(editor):
        made = editor.to_map()
        planum.verify_embedding(made.graph, made)
        assert len(editor.faces) == len(made.faces)
        return len(made.faces) - face_count(g)

    editor = fresh()
    u, v = editor.add_node(), editor.add_node()
    editor.move_edge(d := editor.add_edge(u, v), v, u)
    assert faces_after(editor) == 1
    editor.remove_edge(d)
    editor.remove_node(u)
    editor.remove_node(v)
    assert (list(editor.nodes), list(editor.edge_ids)) == (list(g.nodes), list(range(g.m)))
    for d in range(2 * g.m):
        editor = fresh()
        around = editor.face_darts(d)
        assert len(set(map(editor.face_of, around))) == 1
        hub = editor.insert_node(d)
        assert faces_after(editor) == len(around) - 1
        editor.remove_node(hub)
        chord = editor.split_face(d, around[-1])
        assert faces_after(editor) == 1
        editor.join_faces(chord)
        editor.contract_edge(editor.split_node(d, d))
        assert faces_after(editor) == 0
        editor.contract_edge(editor.split_edge(d))
        assert (faces_after(editor), len(editor.nodes)) == (0, g.n)


@covers("color")
def test_color(g):
    colors = planum.color(g)
    assert list(colors) == list(g.nodes)
    assert all(colors[u] != colors[v] for u, v in g.simple().edges)
    assert set(colors.values()) <= set(range(4)) or not planar(g)


@covers("five_color independent_set separator")
def test_partitions(g):
    if not planar(g):
        for function in (planum.five_color, planum.independent_set, planum.separator):
            with pytest.raises(NotPlanarError):
                function(g)
        return
    proper = list(g.simple().edges)
    color, chosen, (a, b, s) = planum.five_color(g), planum.independent_set(g), planum.separator(g)
    assert set(color) == set(g.nodes)
    assert set(color.values()) <= set(range(5))
    assert all(color[u] != color[v] for u, v in proper)
    assert not any(u in chosen and v in chosen for u, v in proper)
    assert chosen or not proper
    assert Counter(a + b + s) == Counter(g.nodes)
    assert not any({u, v} & set(a) and {u, v} & set(b) for u, v in proper)


@covers("components cut_nodes blocks spqr_tree spqr_trees")
@covers("graph edges kinds is_triconnected separation_pairs to_graph verify", None, "SPQRTree.")
@covers("tree index kind nodes edges virtual_edges neighbors to_graph", None, "Skeleton.")
@covers("skeleton ends twin", None, "VirtualEdge.")
def test_connectivity(g):
    assert len(planum.components(g)) == nx.number_connected_components(peer(g))
    assert planum.cut_nodes(g) == [g.nodes[v] for v in sorted(nx.articulation_points(peer(g)))]
    for block, tree in zip(planum.blocks(g), planum.spqr_trees(g), strict=True):
        assert (tree.graph, tree.edges) == (g, block)
        tree.verify()
        assert sorted(tree.kinds) == sorted(planum.spqr_tree(block).kinds)
        assert tree.is_triconnected == ("R" in tree.kinds and not list(tree.separation_pairs()))
        assert nx.is_tree(peer(tree.to_graph()))
        for skeleton in tree:
            assert skeleton.tree[skeleton.index].kind == skeleton.kind
            assert list(skeleton.to_graph().nodes) == skeleton.nodes
            assert skeleton.neighbors == [edge.twin.skeleton for edge in skeleton.virtual_edges]
            assert all(edge.ends == edge.twin.ends for edge in skeleton.virtual_edges)


@covers("count_embeddings embeddings random_embedding")
def test_embeddings(g):
    planes = list(planum.embeddings(g))
    assert len({plane.succ.tobytes() for plane in planes}) == planum.count_embeddings(g)
    assert bool(planes) == planar(g)
    if planes:
        assert planum.random_embedding(g) in planes
    else:
        with pytest.raises(NotPlanarError):
            planum.random_embedding(g)


@covers("add_edge add_edges can_add obstruction graph embedding copy", ALL, "IncrementalPlanarity.")
def test_incremental_planarity(g):
    test = planum.IncrementalPlanarity(Graph([], g.nodes))
    answers = test.copy().add_edges(g)
    assert all(answers) == planar(g)
    for (u, v), answer in zip(g.edges, answers, strict=True):
        assert test.can_add(u, v) == (test.obstruction(u, v) is None) == answer
        assert test.add_edge(u, v) == answer
    assert test.graph == EdgeSet(g, np.flatnonzero(answers)).to_graph()
    planum.verify_embedding(test.graph, test.embedding)


@covers("check_outerplanar find_subdivision")
@covers("graph outerplanar order obstruction verify", None, "OuterplanarityResult.")
@covers("graph edges kind branch_nodes paths sides verify", None, "Subdivision.")
def test_outerplanarity_and_subdivisions(g, tmp_path):
    result = planum.check_outerplanar(g)
    found = [planum.find_subdivision(g, kind) for kind in ("K4", "K23", "K33")]
    assert result.outerplanar == (result.obstruction is None) == (not any(found))
    assert Counter(result.order or g.nodes) == Counter(g.nodes)
    for one in filter(None, found):
        assert (one.sides is None) == (one.kind == "K4")
        assert {path[0] for path in one.paths} <= set(one.branch_nodes)
        assert sum(len(path) - 1 for path in one.paths) == len(one.edges)
    for thing in (result, planum.draw(result), *filter(None, found)):
        planum.save(thing, tmp_path / "result.json")
        back = planum.load(tmp_path / "result.json")
        back.verify()
        assert (type(back), str(back), back.graph) == (type(thing), str(thing), g)
        assert planum.draw(back).to_svg() == planum.draw(thing).to_svg()


@covers("spqr embeddings", prefix="planum ")
def test_structure_commands(g, run, tmp_path):
    planum.write(g, path := tmp_path / "g.json")
    assert run("spqr", path).out.count("\nBlock ") == len(planum.blocks(g))
    skeletons = json.loads(run("spqr", path, "--json").out)["nodes"]
    assert len(skeletons) == sum(map(len, planum.spqr_trees(g)))
    assert run("spqr", path, "-o", tmp_path / "g.svg").status == 0
    assert run("embeddings", path, "--all").out.count("\n") == int(run("embeddings", path).out)


@covers("st_numbering")
def test_st_numbering(g):
    for s, t in [*combinations(g.nodes, 2), ("absent", "too")]:
        h = nx.Graph([*peer(g).edges(), (g.index(s), g.index(t))] if s != "absent" else [])
        if len(h) == g.n and nx.is_biconnected(h):
            number = planum.st_numbering(g, s, t)
            assert (number[s], number[t]) == (min(number.values()), max(number.values()))
            for v in set(g.nodes) - {s, t}:
                around = [number[g.nodes[w]] for w in h[g.index(v)]]
                assert min(around) < number[v] < max(around)
        else:
            with pytest.raises(InputError):
                planum.st_numbering(g, s, t)


@pytest.mark.parametrize("circular", [False, True])
@covers("copy count items order orders reduce replace", prefix="PQTree.")
@covers("copy count items order orders reduce replace", None, "PCTree.")
@covers("consecutive_ones", None)
def test_order_trees(g, circular):
    items = list(g.nodes[:6])
    subsets = [edge for edge in g.edges if set(edge) <= set(items)]
    tree = (planum.PCTree if circular else planum.PQTree)(items)
    met = [subset for subset in subsets if tree.reduce(subset)]
    orders = list(tree.copy().orders())
    assert (list(tree.items), len(orders)) == (items, tree.count())
    assert tree.order() in orders
    near = {0, 1, len(items) - 1} if circular else {0, 1}
    assert all(abs(order.index(u) - order.index(v)) in near for order in orders for u, v in met)
    assert (planum.consecutive_ones(items, subsets, circular=circular) is None) == (met != subsets)
    assert tree.replace(items[:1], ["new"])
    assert (tree.items, tree.count()) == ((*items[1:], "new"), len(orders))


@pytest.mark.parametrize(
    "method", ["auto", "exact", "greedy", "ozawa-takahashi", "planarize", "jayakumar"]
)
@covers("planar_subgraph", None)
@covers("weighted", None, prefix="PlanarSubgraph.")
@covers("cost embedding graph kept lower_bound maximal optimal removed", prefix="PlanarSubgraph.")
def test_planar_subgraph(g, method):
    found = planum.planar_subgraph(g, method)
    assert sorted([*found.kept.ids, *found.removed.ids]) == list(range(found.graph.m))
    assert found.lower_bound <= found.cost == len(found.removed)
    assert found.weighted is False
    planum.verify_embedding(found.kept, found.embedding)
    if planar(g) or method == "exact":
        assert (found.cost, found.maximal, found.optimal) == (not planar(g), True, True)


@covers("tmfg ChordalFilteredGraph.cliques ChordalFilteredGraph.separators FilteredGraph.embedding")
def test_tmfg(g):
    filtered = planum.tmfg(nx.to_numpy_array(peer(g)) + np.eye(g.n), nodes=g.nodes)
    assert (filtered.embedding.genus, filtered.embedding.graph) == (0, filtered)
    assert {node for clique in filtered.cliques for node in clique} == set(g.nodes)
    assert len(filtered.separators) == max(0, g.n - 4)


@covers("layers Layers.lower_bound pmfg")
def test_layers_and_pmfg(g):
    split = planum.layers(g)
    assert sorted(e for layer in split for e in layer.ids) == list(range(g.m))
    assert all(planar(layer.to_graph()) for layer in split)
    assert len(split) == split.lower_bound == min(g.m, 1) + (not planar(g))
    filtered = planum.pmfg(nx.to_numpy_array(peer(g)) + np.eye(g.n), nodes=g.nodes)
    assert planar(filtered)
    assert filtered.m == (3 * g.n - 6 if g.n > 2 else math.comb(g.n, 2))


@pytest.mark.parametrize("style", ["auto", "grid", "tutte", "levels", "spring"])
@covers("layout Crossing.kind Crossing.first Crossing.second", None)
@covers(
    "bends coordinates crossings embedding graph note plot positions removed save to_svg to_tikz",
    prefix="Drawing.",
)
def test_drawing(g, style, tmp_path):
    if not planar(g) and style not in ("auto", "spring"):
        with pytest.raises(NotPlanarError):
            planum.layout(g, style)
        return
    drawing = planum.layout(g, style)
    assert drawing.graph == g
    assert list(drawing.positions) == list(g.nodes)
    assert len(np.unique(drawing.coordinates, axis=0)) == g.n
    assert drawing.note == ""
    assert set(drawing.bends) <= set(range(g.m))
    assert len(drawing.removed) == (style == "auto" and not planar(g))
    options = {"kuratowski": True, "layers": planum.layers(g)}
    if not planar(g):
        crossing = drawing.crossings()[0]
        assert (crossing.kind, crossing.first < crossing.second) == ("edges", True)
    elif style != "spring":
        assert drawing.crossings() == []
        planum.verify_embedding(g, drawing.embedding)
        options = {"faces": True, "dual": True, "colors": True}
    drawing.save(tmp_path / "g.svg", **options)
    assert (tmp_path / "g.svg").read_text(encoding="utf-8") == drawing.to_svg(**options)
    assert {str(v) for v in g.nodes} <= set(
        ElementTree.parse(tmp_path / "g.svg").getroot().itertext()
    )
    assert "nan" not in drawing.to_tikz(**options)
    if style == "auto":
        axes = Figure().add_subplot()
        assert drawing.plot(axes, **options) is axes
        assert Drawing(g, drawing.positions).positions == drawing.positions


@pytest.mark.parametrize("method", ["auto", "char", "mod-char", "gabow-myers"])
@covers(
    "spanning_trees spanning_tree_batches count_spanning_trees random_spanning_tree "
    "spanning.log_count_spanning_trees spanning.weighted_tree_sum"
)
def test_spanning_trees(g, method):
    expected = trees(g)
    assert sorted(tuple(sorted(t.ids)) for t in planum.spanning_trees(g, method)) == expected
    assert sum(map(len, planum.spanning_tree_batches(g, method))) == len(expected)
    assert planum.count_spanning_trees(g) == spanning.weighted_tree_sum(g) == len(expected)
    assert math.exp(spanning.log_count_spanning_trees(g)) == pytest.approx(len(expected))
    if expected:
        assert tuple(sorted(planum.random_spanning_tree(g, 1).ids)) in expected
    else:
        with pytest.raises(InputError, match="spanning tree"):
            planum.random_spanning_tree(g)


@covers(
    "char_numbering char_pivots count_steps m_numbering min_tree_number min_tree_numbering "
    "predict_sequences RunCounts.trees RunCounts.non_trees RunCounts.resets RunCounts.accesses "
    "RunCounts.sequences RunCounts.steps",
    prefix="spanning.",
)
def test_the_analysis_of_chars_algorithm(g):
    if not connected(g):
        assert spanning.count_steps(g).sequences == spanning.predict_sequences(g) == 0
        assert spanning.m_numbering(g) is None
        for name in ("char_numbering", "char_pivots", "min_tree_number", "min_tree_numbering"):
            with pytest.raises(InputError, match="spanning tree"):
                getattr(spanning, name)(g)
        return
    counts = spanning.count_steps(g)
    assert counts.trees == math.prod(spanning.char_pivots(g)) == len(trees(g))
    assert counts.trees + counts.non_trees == counts.sequences == spanning.predict_sequences(g)
    assert counts.steps == counts.resets + counts.accesses
    assert spanning.min_tree_number(g) >= 0
    numberings = spanning.char_numbering(g), spanning.min_tree_numbering(g), spanning.m_numbering(g)
    assert all(order is None or Counter(order) == Counter(g.nodes) for order in numberings)


@pytest.mark.parametrize("name", generate.__all__)
def test_generators(name):
    """They take no graph, so they get the sizes of the smallest ones."""
    function = getattr(generate, name)
    sizes = [p for p in inspect.signature(function).parameters.values() if p.default is p.empty]
    made = []
    for n in (-1, 0, 1, 2, 3, 4, 6):
        try:
            made.append(Graph(function(*[n] * len(sizes))))
        except InputError:
            continue
        assert n >= 0 or not sizes
    assert planar(made[-1]) != any(word in name for word in ("complete", "plus", "petersen"))


@covers("read read_all read_map write write_all")
def test_json_files(g, tmp_path):
    path = tmp_path / "g.json"
    planum.write_all([g], path)
    assert list(planum.read_all(path)) == [g]
    planum.write(result := planum.check(g), path)
    assert planum.read(path) == g
    if result:
        assert planum.read_map(path) == result.embedding
    else:
        with pytest.raises(InputError, match="embedding"):
            planum.read_map(path)


@pytest.mark.filterwarnings("ignore::planum.PlanumWarning")
@pytest.mark.parametrize("g", ALL.values(), ids=ALL)
def test_other_formats_hold_the_graph_or_refuse(g, tmp_path):
    for name in FORMATS.split():
        try:
            planum.write(g, path := tmp_path / name, name)
        except (planum.FormatError, NotPlanarError):
            assert not path.exists()
        else:
            assert nx.is_isomorphic(peer(planum.read(path, name)), peer(g)), name


@covers(
    "check verify convert info color faces dual triangulate draw subgraph layers trees generate",
    prefix="planum ",
)
def test_commands(g, run, tmp_path):
    planum.write(g, path := tmp_path / "g.json")

    def document(*args):
        return json.loads(run(*args, path).out)

    proof = run("check", path, "--json")
    assert proof.status == run("check", path).status == (not planar(g))
    assert run("verify", "-", stdin=proof.out).status == 0
    assert document("info", "--json")["edges"] == g.m
    assert document("convert") == json.loads(path.read_text())
    assert len(document("subgraph", "--json")["removed"]) == (not planar(g))
    assert sum(map(len, document("layers", "--json")["layers"])) == g.m
    assert document("trees", "--count") == len(trees(g))
    assert len(run("trees", path).out.splitlines()) == len(trees(g))
    assert len(document("draw", "--to", "json").get("positions", [])) == g.n
    assert len(json.loads(run("generate", "path", g.n).out)["nodes"]) == g.n
    for args in ("subgraph", "layers", "draw --layers --kuratowski --removed"):
        assert run(*args.split(), path).status == 0
    for args in ("color", "color --json", "faces --regions", "dual", "triangulate", "draw --dual"):
        done = run(*args.split(), path)
        assert done.status == (0 if planar(g) else 2)
        assert planar(g) or "not planar" in done.err or "crossings" in done.err
    if planar(g):
        assert len(document("faces", "--json")["faces"]) == face_count(g)
        assert len(document("dual")["edges"]) == g.m <= len(document("triangulate")["edges"])


@covers("check color crossings spqr embeddings trees triangulate convert", prefix="planum ")
def test_the_options_of_commands(g, run, tmp_path):
    planum.save(g, path := tmp_path / "g.json")

    def answer(line, status=0):
        done = run(*line.split(), stdin=path.read_bytes())
        assert (done.status, "unexpected" in done.err) == (status, False), (line, done.err)
        return done.out

    apex = nx.Graph([*peer(g).edges(), *((-1, v) for v in range(g.n))])
    proofs = [answer("check --outerplanar --json", not nx.is_planar(apex))]
    if nx.is_planar(apex):
        assert answer("check --subdivision K4").startswith("no subdivision")
    else:
        proofs.append(answer("check --subdivision K4 --json", 1))
    proofs += [answer("color --fewest --json"), answer("crossings --json")]
    assert {run("verify", stdin=proof).status for proof in proofs} == {0}
    both = run("check", path, path)
    assert (both.status, both.out.count(f"{path}: ")) == (not planar(g), 2)
    assert answer("spqr --pairs").count("\nBlock ") == len(planum.blocks(g))
    assert len(json.loads(answer("convert --simple"))["edges"]) == g.simple().m
    assert answer("trees --order weight --json").count("\n") == len(trees(g))
    assert answer("trees --sample 2", 0 if trees(g) else 2).count("\n") == 2 * bool(trees(g))
    status = 0 if planar(g) else 2
    assert answer("embeddings --sample 2", status).count("\n") == 2 * planar(g)
    joined = answer("triangulate --until connected", status)
    if planar(g):
        added = max(0, nx.number_connected_components(peer(g)) - 1)
        assert len(json.loads(joined)["edges"]) == g.m + added


@pytest.mark.parametrize("name", ["check", "subgraph", "layers", "color", "faces", "dual", "draw"])
@pytest.mark.parametrize("g", PLANAR.values(), ids=PLANAR)
def test_commands_write_pictures_and_graph_files(g, name, run, tmp_path):
    planum.save(g, path := tmp_path / "g.json")
    for output in ("out.svg", "out.graphml"):
        assert run(name, path, "-o", tmp_path / output).status == 0
    assert ElementTree.parse(tmp_path / "out.svg").getroot().tag.endswith("svg")
    assert nx.read_graphml(tmp_path / "out.graphml", force_multigraph=True).size() == g.m


@covers("pmfg tmfg", prefix="planum ")
def test_filter_commands_for_matrices(g, run):
    matrix = nx.to_numpy_array(peer(g)) + np.eye(g.n)
    for name in "pmfg", "tmfg":
        done = run(name, "-", stdin="".join(",".join(map(str, row)) + "\n" for row in matrix))
        if g.n:
            assert json.loads(done.out)["edges"] == getattr(planum, name)(matrix).ends.tolist()
        else:
            assert (done.status, "unexpected" in done.err) == (2, False)


@covers("filter", prefix="planum ")
def test_filter_command(g, run):
    line = nx.to_sparse6_bytes(peer(g), header=False)
    assert run("filter", stdin=line).raw == (line if planar(g) else b"")
    assert run("filter", "-v", stdin=line).raw == (b"" if planar(g) else line)


@covers(
    "minimize_crossings Planarization.graph Planarization.count Planarization.crossings "
    "Planarization.cost Planarization.lower_bound Planarization.optimal Planarization.embedding "
    "Planarization.origin Planarization.verify Planarization.weighted"
)
def test_crossings(g, run, tmp_path):
    found = planum.minimize_crossings(g)
    found.verify()
    assert found.count == len(found.crossings) == found.cost == found.lower_bound == (not planar(g))
    assert (found.graph, found.optimal, set(found.origin)) == (g, True, set(range(g.m)))
    assert (found.embedding.graph.n, found.weighted) == (g.n + found.count, False)
    planum.save(g, tmp_path / "g.json")
    for name in ("found.json", "found.svg", "found.gml", "found.txt"):
        assert run("crossings", tmp_path / "g.json", "-o", tmp_path / name).status == 0
    assert planum.load(tmp_path / "found.json").embedding == found.embedding


@covers(
    "minimize_genus apex_nodes SurfaceEmbedding.graph SurfaceEmbedding.genus "
    "SurfaceEmbedding.lower_bound SurfaceEmbedding.optimal SurfaceEmbedding.embedding "
    "SurfaceEmbedding.verify"
)
def test_genus(g, run, tmp_path):
    found = planum.minimize_genus(g)
    found.verify()
    assert found.genus == found.lower_bound == found.embedding.genus == (not planar(g))
    assert (found.graph, found.optimal) == (g, True)
    assert planum.apex_nodes(g) == list(g.nodes) or not planar(g)


@covers(
    "bends boxes coordinates corners crossings embedding frames glued_sides graph note plot "
    "positions removed routes save to_svg to_tikz verify",
    prefix="SurfaceDrawing.",
)
def test_a_drawing_on_a_surface(g, tmp_path):
    drawing = planum.layout(g, "surface")
    drawing.verify()
    assert (drawing.crossings(), drawing.graph, len(drawing.removed)) == ([], g, 0)
    assert (drawing.boxes, drawing.frames, drawing.note) == ({}, {}, "")
    assert len(drawing.positions) == len(drawing.coordinates) == drawing.embedding.n
    if not planar(g):
        assert (len(drawing.corners), drawing.glued_sides) == (4, [(0, 2), (1, 3)])
        assert drawing.bends.keys() < drawing.routes.keys()
        drawing.save(tmp_path / "g.svg", faces=True)
        assert (tmp_path / "g.svg").read_text("utf-8") == drawing.to_svg(faces=True)
        assert "tikzpicture" in drawing.to_tikz()
        assert drawing.plot(Figure().subplots()).collections


@covers("genus", prefix="planum ")
def test_the_genus_command(g, run, tmp_path):
    found = planum.minimize_genus(g)
    planum.save(g, tmp_path / "g.json")
    for name in ("found.json", "found.svg", "found.gml", "found.txt"):
        assert run("genus", tmp_path / "g.json", "-o", tmp_path / name).status == 0
    assert planum.load(tmp_path / "found.json").embedding == found.embedding


@covers("Drawing.frames")
def test_layered(g):
    drawing = planum.layout(g, "layered", groups=dict.fromkeys(g.nodes[:2], "first"))
    assert list(drawing.frames) == ["first"] * (g.n > 0)
    assert list(drawing.boxes) == list(g.nodes)
    assert ElementTree.fromstring(drawing.to_svg()) is not None


@covers("Drawing.boxes")
def test_orthogonal(g):
    drawing = planum.layout(g, "orthogonal", boxes=False)
    assert len(check_orthogonal(drawing)[0]) == (not planar(g))
    assert list(drawing.boxes) == [v for v, k in zip(g.nodes, g.degrees(), strict=True) if k > 4]
    assert ElementTree.fromstring(drawing.to_svg()) is not None


@covers("Graph.node_data Graph.edge_data Graph.directed Graph.subgraph")
def test_data(g):
    assert (g.node_data, g.edge_data, g.directed) == ({}, {}, False)
    h = Graph(g, node_data={"me": g.nodes}, edge_data={"id": range(g.m)}).subgraph(g.nodes[1:])
    assert h.node_data["me"] == list(g.nodes[1:])
    assert [g.edges[e] for e in h.edge_data["id"]] == h.edges
    assert h.m == peer(g).subgraph(range(1, g.n)).size()


@covers(
    "save load draw PlanarSubgraph.verify Layers.verify Layers.graph Map.verify Drawing.verify "
    "Coloring.graph Coloring.verify"
)
def test_whole_results(g, tmp_path):
    found = planum.planar_subgraph(g)
    plane = found.embedding
    colors = planum.Coloring(plane.graph, planum.five_color(plane).values())
    for result in (planum.check(g), found, planum.layers(g), plane, colors, planum.draw(g)):
        planum.save(result, tmp_path / "result.json")
        back = planum.load(tmp_path / "result.json")
        back.verify()
        assert (type(back), str(back), back.graph) == (type(result), str(result), result.graph)
        assert planum.draw(back).graph == result.graph


@covers("network crossings city_blocks dual neighbors color to_frames", prefix="geo.")
def test_streets(g, run, tmp_path):
    drawn = planum.layout(g.simple()).__annotated__()
    crossed = not planar(g)
    assert list(map(len, planum.geo.to_frames(drawn))) == [drawn.n, drawn.m]
    assert planum.geo.network(drawn).nodes == tuple(g.nodes)
    assert len(planum.geo.crossings(drawn)) == crossed
    blocks = planum.geo.city_blocks(drawn)
    assert len(blocks) == drawn.m - g.n + len(planum.components(g)) + crossed
    assert planum.geo.dual(blocks).edges == planum.geo.neighbors(blocks).edges
    assert len(planum.geo.color(blocks)) == len(blocks)
    planum.save(drawn, tmp_path / "g.json")
    for name in ("blocks.gpkg", "blocks.svg", "blocks.gml", "blocks.txt"):
        assert run("city-blocks", tmp_path / "g.json", "-o", tmp_path / name).status == 0


COVERED.add("planum city-blocks")


@covers("n m nodes edges medial truncate leapfrog submap", PLANAR, "Map.")
@covers("medial truncate leapfrog", None, "planum ")
@covers("read_maps", None)
def test_derived_maps(g, run, tmp_path):
    plane = planum.embed(g)
    assert (plane.n, plane.m, plane.nodes, plane.edges) == (g.n, g.m, g.nodes, g.edges)
    assert plane.submap(range(g.m)) == plane
    planum.save(plane, path := tmp_path / "g.json")
    assert list(planum.read_maps(path)) == [plane]
    for name, nodes in ("medial", g.m), ("truncate", 2 * g.m), ("leapfrog", 2 * g.m):
        made = getattr(plane, name)()
        planum.verify_embedding(made.graph, made)
        assert made.n == nodes == len(json.loads(run(name, path).out)["nodes"])


@covers("canonical_form isomorphism is_isomorphic automorphisms unique")
@covers("graph code order relabeled verify", None, "CanonicalForm.")
@covers("graph order generators moves dart_generators orbits", None, "Automorphisms.")
@covers("point_group verify", None, "Automorphisms.")
@covers("canonical isomorphic symmetry unique", None, "planum ")
def test_symmetry(g, run, tmp_path):
    planum.save(g, path := tmp_path / "g.json")
    for line in ["canonical"], ["isomorphic", path], ["symmetry"], ["unique"]:
        done = run(*line, path)
        assert (done.status, "nauty" in done.err) == ((0, False) if planar(g) else (2, True))
    for thing in (g, planum.embed(g)) if planar(g) else ():
        form, group = planum.canonical_form(thing), planum.automorphisms(thing)
        assert planum.is_isomorphic(thing, other := form.relabeled())
        assert list(planum.isomorphism(thing, other)) == list(g.nodes)
        assert list(planum.unique([thing, other])) == [thing]
        assert Counter(form.order) == Counter(v for orbit in group.orbits for v in orbit)
        assert len(group.generators) == len(group.moves) >= len(group.dart_generators)
        assert group.point_group is None or connected(g)
        for result in form, group:
            planum.save(result, path)
            back = planum.load(path)
            back.verify()
            assert (back.graph, back.order, str(back)) == (g, result.order, str(result))
            assert planum.draw(back).graph == g
        assert form.code[0] == 1


@covers("min_cut max_cut minimum_cycle_basis ising.ground_state ising.log_partition", PLANAR)
@covers("graph value edges side flow verify", None, "MinCut.")
@covers("graph value edges side optimal upper_bound verify", None, "MaxCut.")
@covers("graph weight rings verify", None, "CycleBasis.")
@covers("graph energy spins unsatisfied optimal lower_bound verify", None, "GroundState.")
@covers("graph energy spins unsatisfied optimal lower_bound verify", None, "ising.GroundState.")
def test_cuts_cycles_and_spins(g):
    values = cut_values(g)
    heaviest, basis = planum.max_cut(g), planum.minimum_cycle_basis(g)
    assert heaviest.value == heaviest.upper_bound == len(heaviest.edges) == max(values.values())
    assert basis.weight == sum(map(len, basis.rings()))
    state = planum.ising.ground_state(g)
    assert (state.energy, state.lower_bound, len(state.unsatisfied)) == (-g.m, -g.m, 0)
    assert (state.optimal, heaviest.optimal, list(state.spins)) == (True, True, list(g.nodes))
    weights = sum(math.exp(g.m - 2 * value) for value in values.values())
    assert planum.ising.log_partition(g, 1) == pytest.approx(math.log(weights))
    results = [heaviest, basis, state]
    for s, t in combinations(range(g.n), 2):
        results.append(cut := planum.min_cut(g, [g.nodes[s]], [g.nodes[t]]))
        assert cut.value == min(x for side, x in values.items() if side[s] > side[t])
        assert (g.nodes[s] in cut.side, len(cut.flow)) == (True, g.m)
    assert g.n < 2 or planum.min_cut(g).value == min(cut.value for cut in results[3:])
    for result in results[:4]:
        result.verify()
        assert planum.draw(result).graph == result.graph == g


@covers("count_perfect_matchings log_count_perfect_matchings random_perfect_matching", PLANAR)
@covers("graph ids to_graph weight verify", None, "PerfectMatching.")
def test_perfect_matchings(g):
    subsets = combinations(range(g.m), g.n // 2)
    found = [ids for ids in subsets if len(set(g.ends[list(ids)].flat)) == g.n]
    assert planum.count_perfect_matchings(g) == len(found)
    assert math.exp(planum.log_count_perfect_matchings(g)) == pytest.approx(len(found))
    if found:
        matching = planum.random_perfect_matching(g)
        matching.verify()
        assert tuple(matching.ids) in found
        assert (matching.graph, matching.to_graph().m, matching.weight) == (g, g.n / 2, g.n / 2)


@covers("cut cycles matchings ising", prefix="planum ")
def test_commands_of_the_dual(g, run, tmp_path):
    planum.save(g, path := tmp_path / "g.json")
    for line in "cut", "cut --max", "cycles", "matchings", "matchings --log", "ising":
        done = run(*line.split(), path)
        assert done.status == (0 if planar(g) and (g.n > 1 or line != "cut") else 2)
        assert "unexpected" not in done.err


@covers("component_ids Map.with_data")
def test_components_as_a_column(g):
    ids = planum.component_ids(g)
    groups = [[v for v, c in zip(g.nodes, ids, strict=True) if c == k] for k in sorted(set(ids))]
    assert groups == planum.components(g)
    assert {frozenset(g.index(v) for v in group) for group in groups} == set(
        map(frozenset, nx.connected_components(peer(g)))
    )
    if planar(g):
        plane = planum.embed(g)
        marked = plane.with_data({"component": ids})
        assert marked.graph.node_data["component"].tolist() == ids.tolist()
        assert marked.rotation() == plane.rotation()
