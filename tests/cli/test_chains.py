"""Commands chain, and the extension of -o decides what is written."""

import json
import subprocess
import sys

import pytest

import planum
from planum import generate

SEARCHES = ["check", "subgraph", "layers", "color"]


@pytest.fixture
def files(tmp_path, monkeypatch):
    """The input of each command."""
    monkeypatch.chdir(tmp_path)
    planum.write(generate.complete(7), "k7.json")
    planum.write(generate.cube(), "cube.json")
    return lambda command: "k7.json" if command in SEARCHES[:3] else "cube.json"


@pytest.mark.parametrize("command", SEARCHES)
def test_draw_shows_the_result_that_is_piped_in(run, files, command):
    piped = run(command, files(command), "--json").out
    assert run("verify", "-", stdin=piped).status == 0
    run(command, files(command), "-o", "direct.svg")
    with open("direct.svg") as direct:
        assert run("draw", "-", stdin=piped).out == (picture := direct.read())
    assert command == "subgraph" or picture != run("draw", files(command)).out


def test_draw_does_not_search_again(run, files):
    document = json.loads(run("subgraph", "k7.json", "--json").out)
    document["removed"].append(document["kept"].pop())  # no search would leave this edge out
    del document["kept_rotation"]
    run("draw", "-", "--removed", "-o", "drawn.json", stdin=json.dumps(document))
    assert planum.load("drawn.json").removed.ids.tolist() == document["removed"]
    assert run("draw", "drawn.json").out == planum.load("drawn.json").to_svg()
    assert run("draw", "drawn.json", "--style", "spring").out != run("draw", "drawn.json").out


@pytest.mark.parametrize("command", [*SEARCHES, "faces"])
@pytest.mark.parametrize("reader", ["draw", "verify"])
def test_a_report_piped_in_says_to_add_json(run, files, command, reader):
    answer = run(reader, "-", stdin=run(command, files(command)).out)
    assert (answer.status, "add --json" in answer.err) == (2, True)


def test_the_extension_decides(run, files):
    for name in ("a.gml", "a.json", "a.svg", "a.txt", "a.out"):
        assert run("subgraph", "k7.json", "-o", name).status == 0
    assert planum.read("a.gml") == planum.load("a.json").kept.to_graph()
    for name, start in (("a.svg", "<svg"), ("a.txt", "15 edges kept"), ("a.out", "15 edges kept")):
        with open(name) as file:
            assert file.read().startswith(start)
    assert "writes no .mtx" in run("subgraph", "k7.json", "-o", "a.mtx").err
    for command, column in (("layers", "layer"), ("check", "kuratowski"), ("color", "color")):
        run(command, files(command), "-o", "b.graphml")
        g = planum.read("b.graphml")
        assert len(set({**g.node_data, **g.edge_data}[column])) > 1
    for args in (["dual"], ["triangulate"], ["faces"], ["trees", "--sample", 1]):
        assert run(*args, "cube.json", "-o", f"{args[0]}.svg").status == 0
        with open(f"{args[0]}.svg") as file:
            assert file.read(4) == "<svg"
    run("dual", "cube.json", "-o", "dual.json")
    assert planum.load("dual.json").faces == planum.embed(generate.cube()).dual().faces
    run("draw", "cube.json", "-o", "placed.gml")
    assert planum.read("placed.gml").positions.shape == (8, 2)


@pytest.mark.parametrize(
    "args",
    [
        "trees g.json --count -o g.json",
        "trees g.json --json -o link",
        "verify g.json -o g.json",
        "draw g.json --to svg -o g.json",
        "subgraph g.json --keep g.txt -o g.txt",
        *(f"{command} g.txt -o ./g.txt" for command in (*SEARCHES, "faces")),
    ],
)
def test_a_report_never_replaces_its_input(run, tmp_path, monkeypatch, args):
    monkeypatch.chdir(tmp_path)
    planum.save(planum.check([(0, 1)]), "g.json")
    (tmp_path / "g.txt").write_text("0 1\n")
    (tmp_path / "link").symlink_to("g.json")
    before = [path.read_bytes() for path in sorted(tmp_path.iterdir())]
    answer = run(*args.split())
    assert (answer.status, "is the input" in answer.err) == (2, True)
    assert [path.read_bytes() for path in sorted(tmp_path.iterdir())] == before


def test_not_even_through_standard_input(tmp_path):
    (path := tmp_path / "g.txt").write_text("0 1\n")
    with open(path) as file:
        command = [sys.executable, "-m", "planum", "check", "-", "-o", path]
        assert subprocess.run(command, stdin=file, capture_output=True).returncode == 2
    assert path.read_text() == "0 1\n"
