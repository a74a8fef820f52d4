"""The page in a real Chromium."""

import json
import math
from itertools import combinations

import pytest
from editor_driver import (
    ODD,
    Running,
    choose,
    click,
    downloaded,
    drag,
    held,
    key,
    middle,
    places,
    press,
    says,
    settle,
    strokes,
    visit,
)
from playwright.sync_api import expect

import planum

PENTAGON = [(440 + 220 * math.sin(k * 1.2566), 380 - 220 * math.cos(k * 1.2566)) for k in range(5)]


def test_from_k5_to_six_faces_and_back(page, tmp_path, run):
    path = tmp_path / "lecture.json"
    with Running(path) as server:
        visit(page, server.url)
        click(page, *PENTAGON)
        for a, b in combinations(PENTAGON, 2):
            click(page, a, b)
        says(page, "headline", "Not planar")
        says(page, "reason", "K5")
        assert strokes(page, "kuratowski") == 10
        assert page.locator(".node.side-0").count() == 5

        click(page, middle(*PENTAGON[:2]))
        key(page, "Delete")
        expect(page.locator("#headline")).to_have_text("Planar")
        says(page, "crossings", "5 crossings")
        page.emulate_media(reduced_motion="no-preference")  # the nodes glide
        press(page, "Untangle")
        page.emulate_media(reduced_motion="reduce")
        says(page, "crossings", "No crossings")
        says(page, "face-count", "6 face cycles, genus 0")
        assert sorted(page.locator("#still .number").all_text_contents()) == list("012345")
        press(page, "Save")
        assert not planum.Drawing(planum.read(path)).crossings()

        key(page, "Control+z", "Control+z")
        says(page, "headline", "Not planar")
        key(page, "Control+Shift+z")
        says(page, "counts", "9 edges")
        key(page, "Control+z", "Control+s")
    assert run("verify", path).status == 0
    points = planum.read(path).positions
    offsets = points * (1, -1) - PENTAGON
    assert abs(offsets - offsets[0]).max() < 1.5
    with Running(path) as server:
        visit(page, server.url)
        says(page, "counts", "5 nodes, 10 edges")
        says(page, "headline", "Not planar")


def test_faces_follow_a_drag_and_lie_left_of_their_darts(blank):
    page, corners, centre = blank, [(200, 600), (700, 600), (450, 150)], (450, 450)
    click(page, *corners, centre)
    for a, b in combinations([*corners, centre], 2):
        click(page, a, b)
    says(page, "face-count", "4 face cycles, genus 0")
    page.mouse.move(450, 540)
    says(page, "hint", "3 sides: 0 → 1 → 3 → 0")
    settle(page)
    box = page.locator("#live .darts").bounding_box()
    assert box["y"] + box["height"] < 602 < box["y"] + box["height"] + 12
    page.mouse.move(*centre)
    page.mouse.down()
    page.mouse.move(450, 680, steps=3)
    says(page, "face-count", "2 face cycles, genus 1")  # before the button is released
    page.mouse.up()
    press(page, "Embedding")
    says(page, "face-count", "4 face cycles, genus 0")
    key(page, "Control+z")
    assert math.dist(places(page)[3], centre) < 1


@pytest.mark.slow
def test_loops_parallel_edges_bends_and_the_view(blank):
    page, a, b = blank, (300, 300), (600, 300)
    click(page, a, b, a, b)
    page.keyboard.down("Shift")
    drag(page, b, a)
    page.keyboard.up("Shift")
    click(page, middle(a, b))
    press(page, "Parallel")
    for _ in range(2):
        click(page, b)
        key(page, "l")
    says(page, "counts", "2 nodes, 5 edges")
    says(page, "face-count", "5 face cycles, genus 0")
    drag(page, middle(a, b), (450, 500))
    drag(page, b, (620, 250))
    says(page, "crossings", "No crossings")
    drag(page, (100, 600), (150, 620))
    assert math.dist(places(page)[0], (350, 320)) < 1
    apart = math.dist(*places(page))
    key(page, "-")
    assert math.dist(*places(page)) < 0.8 * apart
    key(page, "f")
    assert math.dist(*places(page)) > apart
    click(page, places(page)[0])
    press(page, "Delete")
    says(page, "counts", "1 node, 2 edges")


@pytest.mark.slow
def test_the_one_click_tools(blank):
    page = blank
    choose(page, "K3,3")
    assert [page.locator(f".node.side-{i}").count() for i in (0, 1)] == [3, 3]
    press(page, "Edges to remove")
    assert strokes(page, "removed") == 1
    press(page, "Remove")
    press(page, "Dual")
    assert (page.locator(".dual-node").count(), strokes(page, "dual")) == (4, 8)
    dual, (x, y) = page.locator(".dual").get_attribute("d"), places(page)[0]
    drag(page, (x, y), (x + 8, y + 8))
    expect(page.locator(".dual")).not_to_have_attribute("d", dual)
    press(page, "Spanning trees")
    says(page, "overlay-note", "tree 1 of 36")
    first = page.locator(".edge.tree").get_attribute("d")
    press(page, "Previous tree")
    says(page, "overlay-note", "tree 36 of 36")
    assert strokes(page, "tree") == 5
    assert page.locator(".edge.tree").get_attribute("d") != first
    press(page, "Four colours")
    assert page.locator(".node[class*=color-]").count() == 6
    press(page, "Triangulate")
    says(page, "counts", "12 edges")
    for kind, start in (("SVG", b"<svg"), ("PNG", b"\x89PNG"), ("TikZ", b"tikzpicture")):
        press(page, "Export")
        assert start in downloaded(page, page.get_by_role("button", name=kind).click)[:400]


@pytest.mark.slow
def test_labels_stay_text_and_outlast_edits_a_reload_and_the_server(page, tmp_path):
    (path := tmp_path / "odd.json").write_text(json.dumps(ODD))
    with Running(path) as server:
        visit(page, server.url)
        assert ODD["nodes"][0] in page.locator(".name").all_text_contents()
        assert page.locator("aside i, main i").count() == 0
        for name, v in (("1", 0), ("98765432109876543210", 5)):
            page.mouse.dblclick(*places(page)[v])
            page.keyboard.type(name + "\n")
            if name == "1":
                says(page, "notice", "already called 1")
            else:
                expect(page.locator(".name", has_text=name[:5])).to_have_count(1)
            key(page, "Escape")
        click(page, (30, 680))
        page.reload()
        says(page, "counts", "7 nodes")
        key(page, "Control+z")
        says(page, "counts", "6 nodes")
        key(page, "Control+s")
    labels = [*ODD["nodes"][:5], 98765432109876543210]
    says(page, "offline", "The server has stopped")
    click(page, (30, 680))
    copy = json.loads(downloaded(page, lambda: press(page, "Save")))
    for saved, nodes in ((json.loads(path.read_text()), labels), (copy, [*labels, 6])):
        assert repr(saved["nodes"]) == repr(nodes)
        assert all(saved[name] == ODD[name] for name in ("edges", "weights", "source"))
    context = page.context
    page.goto("about:blank")
    with Running(path, server.port) as server:
        visit(page := context.new_page(), server.url)
        says(page, "counts", "7 nodes")
        page.goto("about:blank")
        path.write_text('{"planum": 1, "nodes": ["new"], "edges": []}')
        visit(page, server.url)
        says(page, "counts", "1 node,")
        key(page, "Control+z")
        says(page, "counts", "7 nodes")


def test_picked_and_dropped_files_leave_the_named_one_alone(page, tmp_path):
    with Running(path := tmp_path / "named.json") as server:
        visit(page, server.url)
        page.set_input_files("#picker", {"name": "k5.g6", "mimeType": "", "buffer": b"D~{\n"})
        says(page, "headline", "Not planar")
        for text, part, words in (("C!", "notice", "dropped.g6"), ("Bw", "counts", "3 edges")):
            page.evaluate(
                """text => {
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([text], "dropped.g6"));
                dispatchEvent(new DragEvent("drop", { dataTransfer }));
            }""",
                text,
            )
            says(page, part, words)
        assert len(json.loads(downloaded(page, lambda: press(page, "Save")))["positions"]) == 3
    assert not path.exists()


def test_a_slow_answer_never_overwrites_a_newer_one(blank):
    page = blank
    choose(page, "K5")
    with held(page, "analyse", lambda: page.keyboard.press("n")):
        page.mouse.click(*places(page)[0])
        key(page, "Delete")
    expect(page.locator("#headline")).to_have_text("Planar")
    with held(page, "arrange", lambda: page.keyboard.press("u")):
        page.keyboard.press("n")
    says(page, "notice", "set aside")
    says(page, "counts", "6 nodes")


def test_a_large_graph_drags_in_the_live_layer(blank):
    page = blank
    page.keyboard.press("e")
    page.get_by_label("Family").select_option("Grid")
    page.get_by_label("Rows").fill("15")
    page.get_by_label("Columns").fill("15")
    press(page, "Generate")
    says(page, "face-count", "197 face cycles, genus 0")
    x, y = places(page)[112]
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 90, y + 55, steps=3)
    expect(page.locator("#live .node")).to_have_count(1)
    expect(page.locator("#still .node")).to_have_count(224)
    page.mouse.up()
    says(page, "advice", "ringed")
    settle(page)
    assert math.dist(places(page)[112], (x + 90, y + 55)) < 1.5


def test_a_phone_can_draw_and_nothing_sticks_out(blank):
    page = blank
    page.set_viewport_size({"width": 360, "height": 720})
    settle(page)
    for point in [(80, 120), (280, 120)] * 2:
        page.touchscreen.tap(*point)
    says(page, "counts", "2 nodes, 1 edge")
    rights = page.eval_on_selector_all(
        "button", "all => all.map(b => b.getBoundingClientRect().right)"
    )
    assert max(rights) <= 360
    light = page.evaluate("getComputedStyle(document.body).backgroundColor")
    press(page, "Switch theme")
    page.reload()
    settle(page)
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") != light
