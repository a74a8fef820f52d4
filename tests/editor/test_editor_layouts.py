"""The server's new drawings and its marks, against the library's checkers and plain arithmetic."""

import io
import json
import socket
from itertools import combinations

import numpy as np
import pytest
from editor_client import ask, example, upload, work_of

import planum
from planum.editor import _genus, _jobs, _layouts
from planum.editor._work import smoothed


def loaded(server, work):
    return planum.load(io.BytesIO(ask(server, "document", work=work)["text"].encode()))


def drawing(server, work):
    text = ask(server, "document", work=work)["text"]
    return planum.Drawing(planum.read(io.BytesIO(text.encode())))


@pytest.mark.parametrize("seed", range(5))
def test_the_marks_are_where_the_edges_cross(server, seed):
    rng = np.random.default_rng(seed)
    points, edges = rng.random((9, 2)), rng.permutation(list(combinations(range(9), 2)))[:20]
    expected = []
    for e, f in combinations(edges.tolist(), 2):
        if not set(e) & set(f):
            a, b, c, d = points[e + f]
            s, t = np.linalg.solve(np.column_stack((b - a, c - d)), c - a)
            expected += [(a + s * (b - a)).tolist()] * bool(0 < s < 1 and 0 < t < 1)
    answer = ask(server, "analyse", work=work_of(edges.tolist(), points.tolist()))
    assert (answer["crossings"], answer["touching"]) == (len(expected), 0)
    assert np.allclose(sorted(answer["marks"]), sorted(expected))


def test_overlaps_double_crossings_and_too_many_are_told_apart(server):
    work = work_of([(0, 1), (2, 3)], [(0, 0), (4, 0), (1, 1), (3, 1), (0.5, 0), (3, 1)])
    work["edges"][1]["bends"] = [[1, -1], [3, -1]]
    answer = ask(server, "analyse", work=work)
    assert (answer["crossings"], answer["touching"]) == (4, 2)
    assert sorted(answer["marks"]) == [[0.5, 0], [1, 0], [3, 0], [3, 1]]
    work = work_of([(0, 1), (2, 3)], [(0, 0), (4, 1), (0, 4), (4, -4)])
    work["edges"][0]["bends"] = work["edges"][1]["bends"] = [[2, 2]]
    assert ask(server, "analyse", work=work)["marks"] == [[2, 2]]
    answer = ask(server, "analyse", work=example(server, "Complete graph", 30))
    assert (answer["crossed"], answer["crossings"], "marks" in answer) == (True, None, False)


@pytest.mark.parametrize(("n", "fewest"), [(0, 0), (4, 0), (5, 1), (6, 3), (7, 9)])
def test_fewest_crossings_of_complete_graphs(server, n, fewest):
    work = example(server, "Complete graph", n)
    answer = ask(server, "uncross", work=work)
    work = answer["work"] or work
    assert len(drawing(server, work).crossings()) == answer["count"] == fewest >= answer["least"]
    assert ask(server, "uncross", work=work)["work"] is None


@pytest.mark.parametrize("style", ["auto", "orthogonal", "tutte", "grid", "levels"])
def test_each_embedding_is_drawn_once_and_each_face_goes_outside(server, style):
    work = work_of([(0, 1), (0, 1), (1, 2), (2, 0), (2, 2)], [(0, 0), (1, 0), (0, 1), (5, 5)])
    count = planum.count_embeddings(drawing(server, work).graph)
    works = [
        ask(server, "embedding", work=work, style=style, index=i)["work"] for i in range(count)
    ]
    drawings = [drawing(server, each) for each in works]
    assert not any(each.crossings() for each in drawings)
    assert len({each.embedding.succ.tobytes() for each in drawings}) == count == 8
    for dart in range(10):
        answer = ask(server, "arrange", work=works[3], style=style, outer=dart)
        turned = drawing(server, answer["work"])
        assert np.array_equal(turned.embedding.succ, drawings[3].embedding.succ)
        ends, at = turned.graph.ends, turned.coordinates
        lines = [[at[u], *turned.bends.get(e, ()), at[v]] for e, (u, v) in enumerate(ends)]
        cycle = turned.embedding.face_of(dart).darts
        z = np.array([p for d in cycle for p in lines[d >> 1][:: -1 if d & 1 else 1]]) @ (1, 1j)
        assert (z.conj() * np.roll(z, -1)).imag.sum() < 0  # only the outer cycle runs clockwise


def test_what_has_no_embedding_or_no_such_face_is_refused(server):
    k5, cube = example(server, "K5"), example(server, "Cube")
    assert "not planar" in ask(server, "embedding", 400, work=k5)["error"]
    assert "untangle" in ask(server, "arrange", 400, work=k5, outer=0)["error"]
    for junk in ("x", 24, -1, 0.5, [1]):
        ask(server, "arrange", 400, work=cube, outer=junk)
        ask(
            server,
            "analyse",
            400,
            work=cube | {"nodes": [n | {"box": junk} for n in cube["nodes"]]},
        )
        ask(server, "document", 400, work=cube | {"mesh": junk})
    ask(server, "embedding", 400, work=cube, index="1")


@pytest.mark.parametrize("name", ["Icosahedron", "K5", "Cube"])
def test_an_orthogonal_drawing_is_saved_and_exported_as_the_library_draws_it(server, name):
    work = ask(server, "arrange", work=example(server, name), style="orthogonal")["work"]
    saved = loaded(server, work)
    assert len(saved.boxes) == (12 if name == "Icosahedron" else 0)
    exported = ask(server, "export", work=work, format="svg")["text"]
    assert exported == saved.to_svg(kuratowski=True)
    plain = loaded(server, ask(server, "arrange", work=work)["work"])
    assert not getattr(plain, "boxes", None)


FLOW = """digraph { rankdir=%s; a [label="Pull request opened"]; b [shape=diamond];
  b -> c [label=yes]; a -> b; b -> d; d -> c; d -> d; subgraph cluster_x { c; d } }"""


def in_rows(server, work):
    names = [node["name"] * 12 for node in work["nodes"]]
    new = ask(server, "arrange", work=work, style="layered", names=names)["work"]
    return new | {"style": "layered"}


@pytest.mark.parametrize(("rankdir", "way", "step"), [("TB", "down", -1j), ("LR", "right", 1)])
def test_a_layered_drawing_follows_the_arcs_and_is_saved(server, rankdir, way, step):
    work = in_rows(server, upload(server, FLOW % rankdir))
    z = [complex(node["x"], node["y"]) / step for node in work["nodes"]]
    assert all(z[e["u"]].real < z[e["v"]].real for e in work["edges"] if e["u"] != e["v"])
    assert work["nodes"][0]["box"][0] > 50  # for its three words
    text = ask(server, "document", work=work)["text"]
    assert json.loads(text)["diagram"]["direction"] == way
    assert len(loaded(server, work).boxes) == 4
    again = upload(server, text)
    assert (again["style"], again["edges"]) == ("layered", work["edges"])
    plain = again | ask(server, "arrange", work=again)["work"] | {"style": "auto", "intact": "none"}
    answer = ask(server, "document", work=plain)
    assert ("diagram" in json.loads(answer["text"]), answer["notes"]) == (False, [])


def test_any_graph_can_be_layered(server):
    twins = work_of([(0, 1), (1, 0), (0, 1), (2, 2)], [(0, 0)] * 4)
    for work in (work_of([], []), twins, example(server, "K5")):
        drawn = in_rows(server, work)
        assert all(node["box"][0] > 30 for node in drawn["nodes"])  # for twelve digits
        assert ask(server, "analyse", work=drawn, faces="drawn")["planar"] == (
            len(work["nodes"]) < 5
        )
        assert ask(server, "export", work=drawn, format="svg")["text"]
        loaded(server, drawn).verify()
    ask(server, "arrange", 400, work=twins, style="layered", names=["too few"])


def test_the_frames_of_a_saved_diagram_last_until_it_is_edited(server, tmp_path):
    made = planum.layout(planum.read(io.BytesIO((FLOW % "LR").encode())), "layered")
    planum.save(made, path := tmp_path / "flow.json")
    work = upload(server, path.read_text())
    assert loaded(server, work).frames == made.frames != {}
    assert loaded(server, work | {"intact": "none"}).frames == {}


def test_a_new_edge_at_a_box_gets_a_port(server):
    work = work_of([(0, 1), (0, 2)], [(0.1, 0), (4.1, 2), (0.1, 9)])
    work["nodes"][0]["box"] = work["nodes"][1]["box"] = [1, 1]
    bends = loaded(server, work).bends
    assert np.allclose(bends[0], [(1.1, 0.5), (3.1, 1.5)])
    assert np.allclose(bends[1], [(0.1, 1)])


def test_a_key_boxes_of_the_users_own_stays(server):
    for boxes in (3, "many", {"0": "red"}, {"7": [0, 0, 1, 1]}, {"0": [5, 5, 6, 6]}):
        file = {"planum": 1, "nodes": ["a"], "edges": [], "positions": [[0, 0]], "boxes": boxes}
        work = upload(server, json.dumps(file))
        assert json.loads(ask(server, "document", work=work)["text"])["boxes"] == boxes


def test_a_terrain_keeps_its_view_from_above(server):
    work = upload(server, "v 0 0 1\nv 3 0 2\nv 0 3 5\nf 1 2 3\n", "hill.obj")
    assert [[node[k] for k in "xyz"] for node in work["nodes"]] == [[0, 0, 1], [3, 0, 2], [0, 3, 5]]


@pytest.mark.parametrize(
    ("question", "more"),
    [
        (_layouts.uncross, {}),
        (_genus.genus, {}),
        (_layouts.arrange, {"style": "auto"}),
        (_layouts.arrange, {"style": "orthogonal"}),
        (_layouts.arrange, {"style": "spring"}),
    ],
)
def test_hanging_up_ends_a_search_at_its_next_report(server, monkeypatch, question, more):
    """The page hangs up at the library's first report, which is then its last."""
    work, reports, report = example(server, "Complete graph", 12), [], _jobs.Job.report
    ours, theirs = socket.socketpair()

    def counting(job, *status):
        reports.append(status)
        if len(reports) == 2:
            theirs.close()
        report(job, *status)

    monkeypatch.setattr(_jobs.Job, "report", counting)
    monkeypatch.setattr(_jobs, "_LISTEN_SECONDS", 0)
    jobs = _jobs.Jobs()
    with ours, pytest.raises(planum.StoppedError), jobs.running("a", ours):
        question({"work": work, **more})
    assert (len(reports), jobs.status("a")) == (2, {"running": False})


@pytest.mark.parametrize("style", ["grid", "tutte"])
def test_loops_and_parallel_edges_take_only_the_room_that_is_free(style):
    for seed in range(60):
        n = 3 + seed % 5
        edges = np.random.default_rng(seed).integers(0, n, (8, 2)).tolist()  # too few for a K3,3
        drawn = smoothed(planum.layout(planum.Graph(edges, nodes=range(n)), style))
        assert drawn.crossings() == [], seed


@pytest.mark.parametrize(("n", "genus", "pictures"), [(0, 0, 0), (4, 0, 0), (7, 1, 2), (8, 2, 1)])
def test_the_genus_of_complete_graphs(server, n, genus, pictures):
    names = [f"<b>{v}" for v in range(n)]
    answer = ask(server, "genus", work=example(server, "Complete graph", n), names=names)
    assert (answer["genus"], answer["least"], len(answer["pictures"])) == (genus, genus, pictures)
    assert all("&lt;b&gt;6" in svg and "<b>" not in svg for svg in answer["pictures"])


def test_a_saved_genus_opens_in_the_plane_and_is_saved_whole(server, tmp_path):
    found = planum.minimize_genus(planum.generate.complete(7))
    planum.save(found, path := tmp_path / "found.json")
    path.write_text(ask(server, "document", work=upload(server, path.read_text()))["text"])
    assert planum.load(path).embedding.succ.tolist() == found.embedding.succ.tolist()
