"""The commands on a real pseudo-terminal, beside the same commands in a pipe."""

import os
import re
import shutil
import signal
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from hardening.public_api import commands
from terminal import Terminal, on_terminal

import planum
from planum import generate

ADVICE = "For all of it, add -o FILE, or -o - for the screen, or use a pipe."
# Each command with a long answer, and what the terminal must say of the whole.
LONG = {
    "check grid.json --json": "planar: 900 nodes, 1,740 edges",
    "city-blocks drawn.json": "81 blocks",
    "color fan.json": "colours for 1,500 nodes",
    "convert grid.json --to gml": "900 nodes, 1,740 edges",
    "crossings k11.json --time-limit 0": "crossings (lower bound",
    "draw grid.json --style stored --to json": "900 nodes, 1,740 edges",
    "dual grid.json": "842 nodes, 1,740 edges",
    "embeddings star.json --all": "120 embeddings",
    "faces grid.json": "842 face cycles",
    "filter many.g6": "100 graphs read",
    "generate grid 30 30": "900 nodes, 1,740 edges",
    "genus grid.json": "genus 0 (optimal)",
    "layers grid.json": "1 layer",
    "medial grid.json": "1,740 nodes, 3,480 edges",
    "pmfg matrix.csv": "80 nodes, 234 edges",
    "spqr fan.json": "1,499 blocks",
    "subgraph k20.json --method greedy": "136 removed",
    "symmetry grid.json": "8 symmetries, 120 orbits",
    "tmfg matrix.csv": "80 nodes, 234 edges",
    "trees k5.json": "125 trees; --all lists them",
    "triangulate grid.json": "900 nodes, 2,694 edges",
}
SHORT = ["info grid.json", "verify proof.json", "check k5.json", "faces star.json"]
SHORT += ["canonical star.json", "isomorphic star.json star.json", "unique -q many.g6"]
SHORT += ["truncate star.json --to sparse6", "leapfrog star.json --to sparse6"]
SHORT += ["cut star.json", "cycles star.json", "ising star.json", "matchings drawn.json"]


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    graphs = {f"k{n}": generate.complete(n) for n in (5, 11, 20)} | {
        "grid": generate.grid(30, 30),
        "drawn": generate.grid(10, 10),
        "star": generate.star(7),
        "fan": generate.star(1500),
        "proof": planum.check(generate.complete(5)),
    }
    for name, graph in graphs.items():
        planum.save(graph, folder / f"{name}.json")
    matrix = np.corrcoef(np.random.default_rng(0).random((80, 20)))
    np.savetxt(folder / "matrix.csv", matrix, delimiter=",")
    (folder / "many.g6").write_text("C~\n" * 100)
    return folder


@pytest.fixture
def here(files, tmp_path, monkeypatch):
    shutil.copytree(files, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_every_command_is_tried():
    assert {line.split()[0] for line in [*LONG, *SHORT]} == set(commands()) - {"edit"}


@pytest.mark.slow
@pytest.mark.parametrize("line", LONG)
def test_a_long_answer_is_cut_on_a_terminal_and_whole_in_a_pipe(line, here, run):
    whole = run(*line.split())
    screen = on_terminal(f"planum {line}", here)
    assert screen.status == whole.status == 0
    assert LONG[line] in "\n".join(screen.lines)
    *rows, note = screen.lines[: screen.lines.index(ADVICE)]
    expected = whole.out.splitlines()
    assert len(rows) == min(20, len(expected))
    assert max(map(len, rows)) <= 204
    for row, full in zip(rows, expected, strict=False):
        assert row == full or (row.endswith(" ...") and full.startswith(row[:-3]))
    if len(expected) > 20 and "and so on" not in note:
        assert note.startswith(f"... {len(expected) - 20:,} more lines")


@pytest.mark.slow
@pytest.mark.parametrize(
    "line", [*SHORT, "faces grid.json -o -", "trees k5.json --all", "trees k5.json --limit 99"]
)
def test_what_is_short_or_asked_for_is_whole(line, here, run):
    screen, whole = on_terminal(f"planum {line}", here), run(*line.split())
    assert (screen.status, screen.lines) == (whole.status, whole.out.splitlines())


@pytest.mark.slow
@pytest.mark.parametrize("line", ["faces grid.json", "draw k5.json", "filter -pq many.g6"])
def test_a_pipe_or_a_file_gets_everything_while_a_person_watches(line, here, run):
    screen = on_terminal(f"planum {line} | cat > piped; planum {line} > saved", here)
    assert (screen.status, screen.lines) == (0, [])
    assert Path("piped").read_bytes() == Path("saved").read_bytes() == run(*line.split()).raw


@pytest.mark.parametrize(("edges", "is_whole"), [(60, True), (61, False)])
def test_where_an_answer_gets_long(edges, is_whole, here):
    Path("path.txt").write_text("".join(f"{v} {v + 1}\n" for v in range(edges)))
    lines = on_terminal("planum convert path.txt --to edgelist", here).lines
    assert (lines == Path("path.txt").read_text().splitlines()) == is_whole


def test_an_endless_listing_ends(here):
    screen = on_terminal("planum generate star 30 | planum embeddings --all", here)
    assert screen.lines[20:] == ["... and so on (about 10^29 embeddings)", ADVICE]


def test_binary_data_stays_off_the_screen(here):
    screen = on_terminal("planum convert star.json --to planar_code", here)
    assert screen.lines[-2:] == ["... binary data, 35 bytes in all (7 nodes, 6 edges)", ADVICE]
    assert b"\0" not in screen.raw


def test_draw_saves_a_picture_and_overwrites_nothing(here, run):
    Path("k5.svg").write_text("mine")
    Path("k5-2.svg").symlink_to("nowhere")
    screen = on_terminal("planum draw k5.json; planum draw --to tikz < k5.json", here)
    names = [re.match(r"Saved the picture as (\S+)", line)[1] for line in screen.lines]
    assert names == ["k5-3.svg", "graph.tikz"]
    assert (Path("k5.svg").read_text(), Path("nowhere").exists()) == ("mine", False)
    assert Path("k5-3.svg").read_bytes() == run("draw", "k5.json").raw
    assert ElementTree.parse("k5-3.svg").getroot().tag.endswith("svg")


def test_a_picture_that_fails_leaves_no_file(here):
    before = set(here.iterdir())
    assert on_terminal("planum draw k5.json --faces", here).status == 2
    assert set(here.iterdir()) == before


def test_without_a_file_it_does_not_wait_for_the_keyboard(here):
    screen = on_terminal("planum check", here)
    assert screen.status == 2
    assert "Missing argument 'FILE'" in screen.lines[0]


def test_several_files_are_summed_up(here):
    screen = on_terminal("planum check k5.json absent.gml" + " star.json" * 70, here)
    assert (screen.status, len(screen.lines)) == (2, 73)
    assert screen.lines[-1] == "72 files: 70 planar, 1 not planar, 1 with an error"


@pytest.mark.parametrize("name", ["check", "info", "convert", "verify"])
def test_a_slow_step_shows_a_bar_that_leaves_no_trace(name, here, run):
    os.mkfifo("slow.json")
    with Terminal(f"planum {name} slow.json", here) as screen:
        screen.wait_for(r"(Reading|Converting) .* \d+ s")
        Path("slow.json").write_bytes(Path("proof.json").read_bytes())
        assert screen.finish().lines == run(name, "proof.json").out.splitlines()
        assert screen.raw.rfind(b"\x1b[?25h") > screen.raw.rfind(b"\x1b[?25l")  # the cursor


@pytest.mark.parametrize(
    ("line", "bar", "status"),
    [
        ("crossings k20.json --time-limit 600", "Searching", 0),
        ("embeddings fan.json --limit 999999999 -o x.txt", r"Embeddings .* \d+/999,999,999", 130),
    ],
)
def test_a_bar_counts_until_ctrl_c(line, bar, status, here):
    with Terminal([sys.executable, "-m", "planum", *line.split()], here) as screen:
        screen.wait_for(bar)
        screen.process.send_signal(signal.SIGINT)
        assert screen.finish().status == status
        assert not re.search(bar, "\n".join(screen.lines))


def test_completion_in_bash(here):
    cases = {
        "cro\t": "crossings",
        "draw --sty\ttu\t": "draw --style tutte",
        "check matr\t": "check matrix.csv",
        "check k5.json pro\t": "check k5.json proof.json",
        "faces -o man\t--format graphm\t": "faces -o many.g6 --format graphml",
        "generate dode\t": "generate dodecahedron",
    }
    with Terminal(["bash", "--norc", "--noprofile", "-i"], here) as shell:
        shell.type('unset HISTFILE; eval "$(_PLANUM_COMPLETE=bash_source planum)"; echo $((6*7))\n')
        shell.wait_for("42\r")
        for keys in cases:
            shell.type(f"planum {keys}\x01echo >> completed \n")  # Ctrl-A goes to the line's start
        shell.type("exit\n")
        shell.finish()
    assert Path("completed").read_text().splitlines() == [f"planum {x}" for x in cases.values()]
