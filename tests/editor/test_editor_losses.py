"""Nothing is lost or changed without a word, in a real Chromium."""

import io
import json
import math
import re
from itertools import combinations
from xml.etree import ElementTree

import pytest
from editor_client import ask, example, send, upload
from editor_driver import (
    Running,
    add_list,
    choose,
    click,
    downloaded,
    held,
    key,
    middle,
    named_edges,
    pick,
    places,
    press,
    says,
    settle,
    strokes,
    visit,
    work,
)
from playwright.sync_api import expect

import planum
from planum import generate

ROADS = b"source,target,distance\nAnn,Bob,123456\nBob,Cy,0.5\nCy,Ann,7\nCy,Di,1234567\n"
STATES = b"""digraph { a [label="Waiting room"]; b [label="Triage"]
a -> b [label="call"]; b -> c [weight=3]; c -> a }"""


def opened(page, name, data):
    pick(page, name, data)
    says(page, "file-name", name)
    settle(page)


def exported(page, kind):
    press(page, "Export")
    return downloaded(page, page.get_by_role("button", name=kind).click)


def saved(page):
    return json.loads(downloaded(page, lambda: page.keyboard.press("Control+s")))


def weigh(page, u, v, text):
    page.mouse.dblclick(*middle(places(page)[u], places(page)[v]))
    page.get_by_role("textbox", name="Weight").fill(text)
    key(page, "Enter")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "data"), [("a.csv", ROADS), ("a.gv", STATES)], ids=["csv", "dot"])
def test_the_export_is_the_picture_on_the_screen(blank, name, data):
    page = blank
    opened(page, name, data)
    page.mouse.dblclick(*places(page)[0])
    page.keyboard.type("A much longer name\n")
    key(page, "0")
    texts = {
        "a.csv": ["Bob", "Cy", "Di", "123456", "0.5", "7", "1234567"],
        "a.gv": ["Triage", "c", "call (1)", "3", "1"],
    }[name]
    for style in ("u", "g"):
        key(page, style)
        picture = ElementTree.fromstring(exported(page, "SVG"))
        written = [
            " ".join("".join(text.itertext()).split()) for text in picture.findall(".//{*}text")
        ]
        shown = page.locator("#still .name, #still .weight").all_text_contents()
        assert sorted(written) == sorted(shown) == sorted(["A much longer name", *texts])
    plain = ask_export(page, directed=False)
    has_heads = len(list(picture.iter())) > len(list(plain.iter()))
    assert has_heads == (name == "a.gv") == bool(page.locator("#still .head").count())
    assert not has_heads or strokes(page, "head") == 3


def ask_export(page, **changes):
    script = """async changes => {
        const [{ state }, { ask }, { textsOf }] = await Promise.all(
            ["state", "server", "texts"].map(name => import(`./${name}.js`)));
        const request = { work: { ...state.work, ...changes }, shown: textsOf(state.work) };
        return (await ask("export", { ...request, format: "svg" })).text;
    }"""
    return ElementTree.fromstring(page.evaluate(script, changes))


def test_tikz_says_when_it_needs_lualatex(server):
    for name, needs in (("Zürich", False), ("Москва", True)):
        answer = ask(
            server, "export", work=upload(server, f"{name} b\n".encode(), "a.txt"), format="tikz"
        )
        assert any("LuaLaTeX" in note for note in answer["notes"]) == needs


@pytest.mark.slow
def test_a_stale_result_is_dropped_with_or_without_the_server(page, tmp_path, run):
    planum.save(planum.color(generate.cube()), path := tmp_path / "colors.json")
    path.write_text(path.read_text().replace("{", '{"own": [12345678901234567890, "}"], ', 1))
    with Running(path) as server:
        visit(page, server.url)
        key(page, "g", "Control+s")
        says(page, "notice", "Saved")
        assert "neighbours differ" in run("verify", path).out
        key(page, "n", "Control+s")
        says(page, "notice", "no longer holds")
        assert (run("verify", path).status, "colors" in path.read_text()) == (0, False)
    says(page, "offline", "stopped")
    assert "colors" not in (copy := saved(page))
    assert copy["own"] == [12345678901234567890, "}"]
    key(page, "Control+z")
    assert len(saved(page)["colors"]) == 8


def test_an_edit_voids_an_optimum_that_still_adds_up(server):
    weighted = planum.Graph(generate.complete(5), weights=range(2, 12))
    planum.save(planum.planar_subgraph(weighted), file := io.BytesIO())
    sent = upload(server, file.getvalue())
    assert json.loads(ask(server, "document", work=sent)["text"])["optimal"]
    sent["edges"][-1]["weight"] = 0.1
    answer = ask(server, "document", work=sent | {"intact": "none"})
    assert ("optimal" in answer["text"], len(answer["notes"])) == (False, 1)


def test_reading_and_finding_add_no_edge_and_a_new_one_can_be_undone(blank):
    page = blank
    opened(page, "a.gv", b"graph { a [size=1]; b [size=2]; c; a -- c; b -- c }")
    a, b, _ = places(page)
    click(page, a, b)
    says(page, "inspected", "Node b")
    says(page, "counts", "2 edges")
    press(page, "Join")
    click(page, a)
    says(page, "notice", "Added: Edge b – a")
    press(page, "Undo this")
    says(page, "counts", "2 edges")
    choose(page, "Cube")
    key(page, "Control+f")
    page.keyboard.type("0\n")
    far = next(v for v in range(1, 8) if f"0-{v}" not in named_edges(page))
    page.mouse.dblclick(*places(page)[far])
    expect(page.get_by_label("Name of the node")).to_have_value(str(far))
    says(page, "counts", "12 edges")


def test_a_weight_and_its_column_are_one_value(blank):
    page = blank
    opened(page, "roads.csv", ROADS)
    weigh(page, 0, 1, "5")
    expect(page.get_by_label("distance")).to_have_value("5")
    page.get_by_label("distance").fill("6.5")
    key(page, "Escape", "p")
    add_list(page, "from,to,cost\nDi,Eve,9\nBob,Cy,2")
    copy = saved(page)
    assert copy["weights"] == copy["edge_data"]["distance"] == [6.5, 2, 7, 1234567, 1, 9]
    key(page, "Control+a", "w", "Enter")
    says(page, "notice", "no weights now")
    assert not saved(page).keys() & {"weights", "edge_data"}


@pytest.mark.slow
def test_the_newest_work_of_two_tabs_comes_back(page):
    with Running() as server:
        visit(page, server.url)
        key(page, "n")

        def work_in_a_second_tab(keys):
            visit(second := page.context.new_page(), server.url)
            key(second, *keys)
            second.goto("about:blank")
            second.close()

        page.reload()
        work_in_a_second_tab("nn")
        key(page, "+")
        page.reload()
        says(page, "counts", "3 nodes")
        work_in_a_second_tab("nnn")
        key(page, "+")
        page.evaluate("dispatchEvent(new Event('pagehide'))")
        visit(third := page.context.new_page(), server.url)
        says(third, "counts", "6 nodes")
        third.close()
        key(page, "n")  # now the two have parted, and neither is lost
        page.reload()
        says(page, "counts", "4 nodes")
        press(page, "Show it")
        says(page, "counts", "6 nodes")
        expect(page.locator("#other-tab")).to_be_hidden()
        key(page, "Control+z")
        says(page, "counts", "4 nodes")


@pytest.mark.slow
def test_what_is_pasted_is_taken_or_told(blank):
    page = blank
    add_list(page, "a -> b")
    add_list(page, "b -> a")
    add_list(page, "a b 4")
    says(page, "notice", "1 edge took the pasted weight")
    assert [(e["u"], e["v"], e["weight"]) for e in work(page)["edges"]] == [(0, 1, 4), (1, 0, 1)]
    says(page, "crossings", "No crossings")
    key(page, "n", "Control+a", "Control+c", "Delete", "v", "Control+v", "Control+Enter")
    says(page, "counts", "3 nodes, 2 edges")
    add_list(page, "digraph { a -> z }")
    says(page, "notice", "the arrows are left out")


def test_a_row_that_may_be_a_comment_is_taken_or_told(blank):
    add_list(blank, "#1, #2\n#2, #3")
    assert named_edges(blank) == ["#1-#2", "#2-#3"]
    add_list(blank, "#1 #3\na b")
    assert "#1-#3" in named_edges(blank)
    add_list(blank, "c, d\nd, c\n#1, e")
    says(blank, "notice", "comment")


@pytest.mark.slow
def test_the_page_asks_about_an_ambiguous_table(blank):
    page = blank
    pick(page, "prices.csv", b"p;q;r;km\na;b;e;7\nb;c;a;8\n")
    dialog = page.get_by_role("dialog", name="How is prices.csv to be read?")
    expect(dialog).to_be_visible()
    assert not re.search(r"\w=|--", dialog.text_content())
    page.get_by_label("Source column").fill("q")
    page.get_by_label("Target column").fill("1")
    page.get_by_label("Weight column").fill("km")
    says(page, "reading-summary", "3 nodes and 2 edges: b – a (7), c – b (8)")
    press(page, "Read it this way")
    says(page, "counts", "3 nodes, 2 edges")
    page.keyboard.press("v")
    page.get_by_label("The edges").fill("x\ty\t1,234\ny\tz\t2,500")
    page.get_by_role("button", name="Add to the graph").click()
    page.get_by_role("button", name="A decimal comma").click()
    says(page, "reading-summary", "x – y (1.234)")
    press(page, "Read it this way")
    assert [edge["weight"] for edge in work(page)["edges"]] == [7, 8, 1.234, 2.5]
    pick(page, "prices.tsv", b"x\ty\t1,234\n")
    expect(page.get_by_role("button", name="Read it this way")).to_be_disabled()
    key(page, "Escape")
    says(page, "counts", "6 nodes, 4 edges")


def test_a_shapefile_opens_only_by_its_own_path(server, tmp_path, monkeypatch):
    planum.write(generate.grid(2, 3), path := tmp_path / "a.shp")
    with Running(path) as named:
        assert len(ask(named, "start")["file"]["work"]["edges"]) == 7
    monkeypatch.chdir(tmp_path)
    status, answer = send(server.url, "api/open?name=a.shp", path.read_bytes())
    assert (status, "several files" in answer["error"]) == (400, True)


@pytest.mark.slow
def test_an_embedding_and_its_outer_face_outlast_tabs_and_styles(blank):
    page = blank

    def faces():
        rows = page.locator("#face-list li")
        return rows.locator("span").all_text_contents(), rows.filter(
            has_text="Make outer"
        ).all_text_contents()

    add_list(page, "\n".join(f"{pole} {v}" for pole in "st" for v in "abcd"))
    key(page, ".", ".", ".")
    page.get_by_role("button", name="the outer face").last.click()
    settle(page)
    chosen = faces()
    for name in ("Embedding", "As drawn", "Grid", "Orthogonal", "Spring", "Levels", "Untangle"):
        press(page, name)
        if name != "Spring":
            assert faces() == chosen, name
            says(page, "embedding-note", "Embedding 3 of 6")


def test_a_stored_embedding_outlasts_a_style(server):
    for plane in planum.embeddings([(pole, v) for pole in "st" for v in "abcd"]):
        planum.save(plane, file := io.BytesIO())
        sent = ask(server, "arrange", work=upload(server, file.getvalue()), style="grid")["work"]
        back = planum.read_map(io.BytesIO(ask(server, "document", work=sent)["text"].encode()))
        assert back.rotation() == plane.rotation()


@pytest.mark.slow
def test_a_held_key_is_one_step_and_typing_survives_a_reload(blank):
    page = blank
    opened(page, "a.gv", b"graph { a [town=Ulm]; a -- b }")
    click(page, start := places(page)[0])
    for _ in range(12):
        page.keyboard.down("ArrowLeft")
    page.keyboard.up("ArrowLeft")
    settle(page)
    assert math.dist(places(page)[0], start) > 100
    key(page, "Control+z")
    assert math.dist(places(page)[0], start) < 1
    page.get_by_label("town").press_sequentially("Neu-")
    page.get_by_label("Name of a new value").fill("river")
    page.get_by_label("The new value").fill("Iller")
    page.reload()
    settle(page)
    assert work(page)["nodes"][0]["data"] == {"town": '"Neu-Ulm"', "river": '"Iller"'}
    key(page, "Control+z", "Control+z")
    assert work(page)["nodes"][0]["data"] == {"town": '"Ulm"'}


def test_the_list_of_edges_to_remove_finds_each(blank):
    page = blank
    knots = [(f"{k}.{u}", f"{k}.{v}") for k in (0, 99) for u, v in combinations(range(5), 2)]
    at = {
        v: (int(v[:-2]) + math.sin(int(v[-1])) / 2, math.cos(int(v[-1])) / 2)
        for e in knots
        for v in e
    }
    planum.write(planum.Graph(knots, positions=at), file := io.BytesIO())
    opened(page, "far.json", file.getvalue())
    key(page, "r")
    assert strokes(page, "speck") == 2
    for item in page.locator("#removed-list button").all():
        item.click()
        settle(page)
        says(page, "selected", item.text_content())
        box = page.locator("#still .edge.removed").bounding_box()
        assert max(box["width"], box["height"]) > 100


def test_select_all_and_the_limit(page, monkeypatch):
    monkeypatch.setattr("planum.editor.server.MOST_NODES", 12)
    with Running() as server:
        visit(page, server.url)
        choose(page, "Cube")
        key(page, "Control+a")
        says(page, "selected", "8 nodes and 12 edges")
        key(page, "Control+d")
        says(page, "notice", "holds up to 12 nodes")
        says(page, "counts", "8 nodes")


def test_save_speaks_while_the_server_hangs(page, tmp_path):
    page.clock.install()
    with Running(path := tmp_path / "a.json") as server:
        visit(page, server.url)
        key(page, "n")
        with held(page, "save", lambda: page.keyboard.press("Control+s")):
            says(page, "notice", "waiting for the server")
            assert json.loads(downloaded(page, lambda: page.clock.fast_forward(6000)))["nodes"] == [
                0
            ]
            says(page, "notice", "Not saved yet")
        says(page, "notice", "Saved a.json")
    assert planum.read(path).n == 1


def test_on_a_phone_the_selection_leaves_undo_and_save_free(blank):
    page = blank
    page.set_viewport_size({"width": 360, "height": 720})
    opened(page, "a.gv", STATES)
    page.touchscreen.tap(*places(page)[0])
    bar, header = (page.locator(name).bounding_box() for name in ("#selection", "header"))
    assert bar["y"] >= header["y"] + header["height"]
    last = page.get_by_role("button", name="Delete").bounding_box()
    assert last["x"] + last["width"] <= 360


def test_a_map_keeps_its_system_until_it_is_laid_out_anew(server):
    line = {"type": "LineString", "coordinates": [[7, 50], [7.1, 50.2], [8, 51]]}
    sent = upload(server, json.dumps(line), "a.geojson")
    assert json.loads(ask(server, "document", work=sent)["text"])["ground"]["crs"] == "EPSG:4326"
    sent = ask(server, "arrange", work=sent)["work"]
    assert "ground" not in json.loads(ask(server, "document", work=sent)["text"])
    ask(server, "analyse", 400, work=example(server, "Cube") | {"chosen": {"rotation": 3}})
