"""Selecting, the clipboard, data, and the library's searches, in a real Chromium."""

import math
import threading
from itertools import combinations

import pytest
from editor_client import ask
from editor_driver import (
    Running,
    add_list,
    choose,
    click,
    drag,
    key,
    middle,
    named_edges,
    places,
    press,
    says,
    settle,
    shifted,
    strokes,
    visit,
    work,
)
from playwright.sync_api import expect

import planum

MARKUP = '<img src="x"><i>&amp;'


def paste(page, text):
    """Through the clipboard: it is copied out of the dialog's field."""
    page.keyboard.press("v")
    page.get_by_label("The edges").fill(text)
    key(page, "Control+a", "Control+x", "Escape", "Control+v")


@pytest.mark.slow
def test_several_are_selected_moved_copied_and_deleted_together(blank):
    page, points = blank, [(150, 200), (300, 200), (220, 330), (600, 500)]
    a, b, c, d = points
    click(page, *points, a, b, b, c, c, a, c, d)
    shifted(page, drag, (100, 150), (350, 250))
    says(page, "selected", "2 nodes")
    shifted(page, click, c, d, d)
    says(page, "selected", "3 nodes")
    drag(page, a, (170, 240))
    moved = [(x + 20, y + 40) for x, y in (a, b, c)]
    assert max(map(math.dist, places(page), [*moved, d])) < 1
    key(page, "Control+c")
    page.mouse.move(600, 200)
    key(page, "Control+v")
    assert named_edges(page) == ["0-1", "0-2", "1-2", "2-3", "4-5", "4-6", "5-6"]
    assert math.dist(places(page)[4], (525, 135)) < 1
    key(page, "Control+d")
    says(page, "counts", "10 nodes, 10 edges")
    key(page, "Delete", "Control+a", "Control+x")
    says(page, "counts", "0 nodes")
    key(page, "Control+v")
    says(page, "counts", "7 nodes, 7 edges")
    key(page, "Escape", "f")
    press(page, "Select several")
    drag(page, (5, 60), (700, 720))
    click(page, places(page)[0])
    left = {
        node["name"]
        for node, p in zip(work(page)["nodes"], places(page), strict=True)
        if p[0] > 700
    }
    press(page, "Delete")
    assert {node["name"] for node in work(page)["nodes"]} == left | {"0"}


@pytest.mark.slow
def test_an_edge_list_is_pasted_merged_and_copied_out(blank):
    page = blank
    paste(page, 'Ann Bob 2\nBob "Cy D" 0.5\n')
    assert named_edges(page) == ["Ann-Bob", "Bob-Cy D"]
    assert page.locator("#still .weight").all_text_contents() == ["2", "0.5"]
    paste(page, "Bob\tAnn\nAnn\tCy D\nAnn\tEve\nEve\tEve\nEve\tAnn\n")
    says(page, "notice", "Added 1 node and 4 edges.\nThe graph had 1 of the edges already.")
    expected = ["Ann-Bob", "Ann-Cy D", "Ann-Eve", "Ann-Eve", "Bob-Cy D", "Eve-Eve"]
    assert named_edges(page) == expected
    assert work(page)["edges"][-1]["bends"]
    key(page, "Control+a", "Control+c", "Delete", "v", "Control+v", "Control+Enter")
    assert named_edges(page) == expected
    assert [edge["weight"] for edge in work(page)["edges"]] == [2, 0.5, 1, 1, 1, 1]
    add_list(page, "graph { a -- ")
    says(page, "list-problem", "the pasted text")
    expect(page.get_by_label("The edges")).to_have_value("graph { a -- ")


def test_a_weight_decides_which_edge_is_to_go(blank):
    page = blank
    choose(page, "K5")
    key(page, "r")
    for typed in ("1,5", "0.25"):
        page.mouse.dblclick(*middle(*places(page)[2:4]))
        page.keyboard.type(typed + "\n")
        settle(page)
        if typed == "1,5":
            says(page, "notice", "A weight is a number")
            key(page, "Escape")
    says(page, "overlay-note", "1 edge of weight 0.25")
    press(page, "Remove")
    assert "2-3" not in named_edges(page)


@pytest.mark.slow
def test_a_node_is_found_and_its_data_is_text_that_can_be_changed(page, tmp_path):
    grid = planum.generate.grid(14, 14)
    names = [f"n{v}" for v in range(194)] + ["Zürich", MARKUP]
    data = {"zip": [f"{v:04}" for v in range(196)], MARKUP: [2**70] * 195 + [MARKUP]}
    g = planum.Graph.from_indices(grid.ends, names, positions=grid.positions, node_data=data)
    planum.write(g, path := tmp_path / "towns.json")
    with Running(path) as server:
        visit(page, server.url)
        for typed, name in (("<img", MARKUP), ("0077", "n77"), ("n1", "n1"), ("zur", "Zürich")):
            key(page, "Control+f")
            page.keyboard.type(typed)
            says(page, "found", name)
            key(page, "Enter")
            expect(page.locator("#inspected")).to_have_text(f"Node {name}")
            expect(page.locator("#items :focus")).to_have_text(f"Node {name}")
            assert page.locator("main img, aside img, i").count() == 0
        key(page, "Tab", "Tab", "Tab", "Tab")
        expect(page.locator("#items :focus")).to_contain_text("Edge")
        assert page.locator("#items button").count() < 10
        key(page, "i")
        page.get_by_label("zip").fill("8001")
        key(page, "Tab")
        expect(page.get_by_label(MARKUP)).to_be_focused()
        expect(page.get_by_label(MARKUP)).to_have_value(str(2**70))
        key(page, "Tab")
        page.keyboard.type("people")
        key(page, "Tab")
        page.keyboard.type("421878\n")
        key(page, "Control+s")
        says(page, "notice", "Saved")
        key(page, "/")
        page.keyboard.type("nowhere")
        says(page, "find-count", "No such node")
    saved = planum.read(path).node_data
    assert [saved[name][194] for name in ("zip", MARKUP, "people")] == ["8001", 2**70, 421878]


def test_fewest_crossings_and_four_colours(blank):
    page = blank
    choose(page, "Petersen graph")
    says(page, "crossings", "5 crossings")
    assert strokes(page, "crossing") == 5
    expect(page.locator("aside .solid")).to_have_text("Fewest crossings")
    press(page, "Fewest crossings")
    says(page, "crossings", "2 crossings")
    assert strokes(page, "crossing") == 2
    says(page, "advice", "No drawing has fewer")
    press(page, "Four colours")
    assert page.locator(".node[class*=color-]").count() == 10


def test_the_genus_comes_with_its_picture_and_leaves_the_work_alone(blank):
    page = blank
    choose(page, "Petersen graph")
    before = work(page)
    press(page, "Genus")
    says(page, "genus-title", "Genus 1")
    says(page, "genus-note", "and on none with fewer")
    page.locator("#genus-picture").evaluate("image => image.decode()")
    page.get_by_label("Tiled").check()
    with page.expect_download() as waiting:
        page.get_by_role("button", name="Download SVG").click()
    assert waiting.value.path().read_text().count("<circle") == 9 * 10
    key(page, "Escape")
    assert work(page) == before
    key(page, "Control+a", "Delete", "h")
    says(page, "notice", "Genus 0")


def test_an_orthogonal_drawing_has_boxes_that_move_and_are_saved(page, tmp_path, run):
    planum.write(planum.generate.wheel(8), path := tmp_path / "wheel.json")
    with Running(path) as server:
        visit(page, server.url)
        press(page, "Orthogonal")
        expect(page.locator("#still rect.node")).to_have_count(n := planum.read(path).n)
        box = max(
            (node.bounding_box() for node in page.locator("#still .node").all()),
            key=lambda box: box["width"] * box["height"],
        )
        x, y, before = box["x"] + 5, box["y"] + 5, places(page)
        drag(page, (x, y), (x + 7, y + 3))
        assert sum(math.dist(*pair) > 5 for pair in zip(before, places(page), strict=True)) == 1
        says(page, "crossings", "No crossings")
        key(page, "Control+s")
        says(page, "notice", "Saved")
        shown = work(page)
        again = ask(server, "start")["file"]["work"]
    assert again["edges"] == shown["edges"]
    for new, old in zip(again["nodes"], shown["nodes"], strict=True):
        assert new["box"] == pytest.approx(old["box"])
    assert len(planum.load(path).boxes) == n
    assert run("verify", path).status == 0


@pytest.mark.slow
def test_a_layered_drawing_holds_its_names_and_can_be_undone(page, tmp_path):
    arcs = [("Run the tests", "Merge"), ("Pull request opened", "Run the tests")]
    planum.write(planum.Graph(arcs, directed=True), path := tmp_path / "flow.json")
    with Running(path) as server:
        visit(page, server.url)
        before = work(page)["nodes"]
        press(page, "Layered")
        tests, merge, opened = (y for _, y in places(page))
        assert opened < tests < merge
        boxes, names = (page.locator(f"#still {x}").all() for x in ("rect.node", "text.name"))
        assert len(boxes) == 3
        for box, name in zip(boxes, names, strict=True):
            assert name.bounding_box()["width"] < box.bounding_box()["width"]
        shown = work(page)
        key(page, "Control+z")
        assert work(page)["nodes"] == before
        key(page, "y", "Control+s")
        says(page, "notice", "Saved")
        visit(page, server.url)
        assert (work(page)["style"], work(page)["edges"]) == ("layered", shown["edges"])
    assert len(planum.load(path).boxes) == 3


@pytest.mark.slow
def test_stepping_through_the_embeddings_and_choosing_the_outer_face(blank):
    page, seen = blank, set()
    add_list(page, "h a\nh b\nh c\nh d")
    for step in range(1, 7):
        press(page, "Next embedding")
        says(page, "embedding-note", f"Embedding {step} of 6")
        (x, y), *leaves = places(page)
        order = sorted(range(4), key=lambda v: math.atan2(leaves[v][1] - y, leaves[v][0] - x))
        seen.add(tuple((order * 2)[order.index(0) :][:4]))
    assert len(seen) == 6
    key(page, ".", ",")
    says(page, "embedding-note", "Embedding 6 of 6")

    choose(page, "Cube")
    cycles = page.locator("#face-list span").all_text_contents()
    page.get_by_role("button", name="the outer face").last.focus()
    key(page, "Enter")
    outer = page.locator("#face-list li:has(em) span").text_content()
    assert (outer, page.locator("#face-list span").all_text_contents()) == (cycles[-1], cycles)
    points = places(page)
    far = sorted(range(8), key=lambda v: -math.dist(points[v], middle(*points)))[:4]
    assert {work(page)["nodes"][v]["name"] for v in far} == set(outer.split(" → "))
    page.mouse.move(*middle(*points))
    key(page, "o")
    assert page.locator("#face-list li:has(em) span").text_content() != outer


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "search", "stop"),
    [
        ("Fewest crossings", "_layouts.minimize_crossings", "Cancel"),
        ("Untangle", "_layouts.layout", "reload"),
        ("Spanning trees", "_analysis.count_spanning_trees", "Cancel"),
    ],
)
def test_long_work_shows_progress_and_stops_in_the_server(blank, monkeypatch, name, search, stop):
    page, stopped, over = blank, threading.Event(), threading.Event()

    def endless(*graph, progress, **options):
        try:
            while not over.wait(0.005):
                progress(1, 4)
        finally:
            stopped.set()

    add_list(page, "\n".join(f"{u} {v}" for u, v in [*combinations(range(5), 2), (4, 5), (5, 5)]))
    before = work(page)
    monkeypatch.setattr(f"planum.editor.{search}", endless)
    try:
        page.get_by_role("button", name=name).click()
        expect(page.get_by_role("progressbar")).to_have_attribute("value", "0.25")
        assert not stopped.is_set()
        page.reload() if stop == "reload" else page.get_by_role("button", name=stop).click()
        assert stopped.wait(30)
    finally:
        over.set()
    settle(page)
    expect(page.locator("#progress")).to_be_hidden()
    assert work(page)["id"] == before["id"]
