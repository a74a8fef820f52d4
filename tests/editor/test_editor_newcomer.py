"""What a newcomer tries first, in a real Chromium."""

import json
import math
import re
from itertools import combinations, product

import pytest
from editor_driver import (
    Running,
    add_list,
    choose,
    click,
    downloaded,
    drag,
    held,
    key,
    middle,
    named_edges,
    pick,
    places,
    press,
    says,
    settle,
    visit,
    work,
)
from playwright.sync_api import expect

import planum

SQUARE = [(250, 200), (600, 200), (600, 550), (250, 550)]
CUBE = "".join(f"v {x} {y} {z} 0 0 1\n" for x, y, z in product((0, 2), repeat=3))
CUBE += "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n"


def draw_crossed_k4(page):
    click(page, *SQUARE, *(point for pair in combinations(SQUARE, 2) for point in pair))


@pytest.mark.slow
def test_after_opening_another_file_nothing_overwrites_the_named_one(page, tmp_path):
    planum.write(planum.generate.cube(), path := tmp_path / "mine.json")
    mine = path.read_bytes()

    def saved_nodes():
        text = downloaded(page, lambda: page.keyboard.press("Control+s"))
        assert path.read_bytes() == mine
        return len(json.loads(text)["nodes"])

    with Running(path) as server:
        visit(page, server.url)
        pick(page, "other.g6", b"D~{\n")
        says(page, "counts", "5 nodes")
        choose(page, "Petersen graph")
        assert saved_nodes() == 10
        says(page, "notice", "mine.json stays as it is")
        choose(page, "Empty page")
        add_list(page, "a b\nb c")
        page.reload()
        settle(page)
        key(page, "u")
        assert saved_nodes() == 3
        key(page, *["Control+z"] * 5, "n", "Control+s")
        says(page, "notice", "Saved mine.json")
    assert planum.read(path).n == 9


def test_a_click_while_a_file_loads_does_not_keep_it_from_opening(blank):
    page = blank
    with held(page, "open", lambda: pick(page, "k5.g6", b"D~{\n")):
        says(page, "progress", "Opening k5.g6")
        page.mouse.click(200, 500)
        assert work(page)["nodes"] == []
        page.keyboard.press("n")
    says(page, "counts", "5 nodes, 10 edges")
    key(page, "Control+z")
    says(page, "counts", "1 node,")


def test_a_crossed_k4_is_explained_and_a_bent_diagonal_is_saved(page, tmp_path, run):
    with Running(path := tmp_path / "k4.json") as server:
        visit(page, server.url)
        draw_crossed_k4(page)
        expect(page.locator("#headline")).to_have_text("Planar")
        says(page, "verdict", "can be drawn without crossings")
        says(page, "drawing", "This drawing")
        expect(page.locator("#crossings")).to_have_text("1 crossing")
        expect(page.locator("aside .solid")).to_have_text("Untangle")
        ring = page.locator("#still .crossing").bounding_box()
        centre = ring["x"] + ring["width"] / 2, ring["y"] + ring["height"] / 2
        assert math.dist(centre, middle(*SQUARE)) < 1.5
        says(page, "euler", "4 − 6 + 4 = 2")
        says(page, "face-note", "of this drawing, not of the graph")

        drag(page, middle(SQUARE[0], SQUARE[0], SQUARE[0], SQUARE[2]), (660, 140))
        says(page, "crossings", "No crossings")
        expect(page.locator("#still .crossing")).to_have_count(0)
        key(page, "Control+s")
        (bends,) = (edge["bends"] for edge in work(page)["edges"] if edge.get("bends"))
        press(page, "Off")
        press(page, "Export")
        exported = downloaded(page, page.get_by_role("button", name="SVG").click)
    stored = planum.draw(planum.read(path), style="stored")
    assert [route.tolist() for route in stored.bends.values()] == [bends]
    assert not stored.crossings()
    assert run("draw", path, "--style", "stored", "-o", tmp_path / "k4.svg").status == 0
    assert paths((tmp_path / "k4.svg").read_bytes()) == paths(exported) != []


def paths(svg):
    return re.findall(rb' d="([^"]*)"', svg)


def test_a_mesh_opens_as_its_graph_and_keeps_its_coordinates(blank):
    page = blank
    pick(page, "cube.obj", CUBE.encode())
    says(page, "counts", "8 nodes, 12 edges")
    settle(page)
    says(page, "crossings", "No crossings")
    assert min(math.dist(*pair) for pair in combinations(places(page), 2)) > 50
    corners = [list(point) for point in product((0, 2), repeat=3)]
    saved = json.loads(downloaded(page, lambda: press(page, "Save")))
    assert (saved["positions"], "node_data" in saved) == (corners, False)
    x, y = places(page)[0]
    drag(page, (x, y), (x + 10, y))
    saved = json.loads(downloaded(page, lambda: press(page, "Save")))
    assert (len(saved["positions"][0]), saved["node_data"]["xyz"]) == (2, corners)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "counts"),
    [("gml/celegansneural.gml", "297 nodes"), ("obj/cube-vertexcol.obj", "8 nodes, 12 edges")],
)
def test_public_files_open_despite_a_click(corpus, blank, name, counts):
    with held(blank, "open", lambda: blank.set_input_files("#picker", corpus / name)):
        blank.mouse.click(200, 500)
    says(blank, "counts", counts)
    assert len(set(map(tuple, places(blank)))) == int(counts.split()[0])


def test_the_keyboard_alone_draws_and_edits(blank):
    page = blank

    def tab_to(name, back=False):
        for _ in range(30):
            page.keyboard.press("Shift+Tab" if back else "Tab")
            if page.evaluate("document.activeElement.textContent") == name:
                return
        pytest.fail(f"Tab never reaches {name}")

    key(page, *"nnn")
    tab_to("Node 0")
    key(page, "Space", "Tab", "Space", "Enter", "Tab", "Enter")
    assert named_edges(page) == ["0-1", "1-2"]
    says(page, "announced", "Added: Edge 1 – 2")
    key(page, "Shift+Space", "Shift+Tab", "Shift+Tab", "Shift+Space")
    expect(page.get_by_role("button", pressed=True, name="Node")).to_have_text(["Node 0", "Node 2"])
    before = places(page)
    key(page, "ArrowLeft", "j")
    assert [round(a[0] - b[0]) for a, b in zip(before, places(page), strict=True)] == [10, 0, 10]
    says(page, "face-count", "2 face cycles")
    assert page.evaluate("document.activeElement.ariaDescription") == "2 edges, to 1, 2"
    key(page, "Space", "Enter")
    page.keyboard.type("Ann\n")
    expect(page.get_by_role("button", name="Node Ann")).to_be_focused()
    tab_to("Edge 1 – 2")
    key(page, "w")
    page.keyboard.type("2.5\n")
    key(page, "ArrowUp", "ArrowLeft")
    edges = work(page)["edges"]
    assert [(e["weight"], bool(e.get("bends"))) for e in edges] == [(1, 0), (2.5, 1), (1, 0)]
    key(page, "Delete", "Delete")
    assert named_edges(page) == ["1-Ann"]
    key(page, "Escape", "Tab")
    expect(page.get_by_role("button", name="Untangle")).to_be_focused()


def test_clicking_a_node_and_then_its_neighbour_adds_no_edge(blank):
    page, (a, b) = blank, SQUARE[:2]
    click(page, a, b, a, b, a, b)
    says(page, "selected", "Node 1")
    click(page, a)
    says(page, "selected", "Node 0")
    assert named_edges(page) == ["0-1"]
