"""A refusal names its cause, and comes before the work where it can."""

import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import planum
from planum import Graph


@pytest.mark.parametrize(
    ("points", "fault"),
    [
        ([(0, 0), (2, 2), (0, 2), (2, 0)], "edge ('a', 'b') crosses edge ('c', 'd')"),
        ([(0, 0), (2, 2), (1, 1), (2, 0)], "edge ('a', 'b') passes through node 'c'"),
        ([(0, 0), (2, 2), (0, 0), (2, 0)], "nodes 'a' and 'c' lie at one point"),
    ],
)
def test_faces_of_a_drawing_that_is_not_plane(run, tmp_path, points, fault):
    planum.save(Graph([("a", "b"), ("c", "d")], positions=points), path := tmp_path / "g.json")
    assert run("draw", path, "--style", "stored", "--faces").err.endswith(f"but {fault}\n")


def test_a_matrix_in_a_workbook(run, tmp_path):
    openpyxl.Workbook().save(path := tmp_path / "matrix.xlsx")
    assert "this is a workbook, and only text is read" in run("pmfg", path).err


@pytest.mark.parametrize("name", ["crossings", "subgraph", "layers", "draw", "pmfg", "tmfg"])
def test_an_output_that_cannot_be_written_is_found_first(run, name, monkeypatch, tmp_path):
    """The input is missing too, and is not reached."""
    monkeypatch.chdir(tmp_path)
    assert "no/x.svg: No such file" in run(name, "absent.csv", "-o", "no/x.svg").err
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "planum[plot]" in run(name, "absent.csv", "-o", "x.png").err


def test_a_mistyped_extension_of_a_picture(run):
    assert run("draw", "absent.csv", "-o", "x.sgv").err.endswith("Did you mean 'svg'?\n")


WITHOUT_EXTRAS = """
import contextlib, sys
absent = "matplotlib networkx python_calamine geopandas pyogrio shapely pyproj pandas distributed"
sys.modules.update(dict.fromkeys(absent.split()))
from planum.cli import main
for line in sys.argv[1:]:
    with contextlib.suppress(SystemExit):
        main(line.split())
"""


def test_each_missing_extra_says_what_to_install(tmp_path):
    planum.save(planum.generate.grid(2, 2), tmp_path / "g.json")
    openpyxl.Workbook().save(tmp_path / "g.xlsx")
    town = Path(__file__).parents[2] / "examples/town.geojson"
    (tmp_path / town.name).write_bytes(town.read_bytes())
    needs = {
        "draw g.json --to pdf": "plot",
        "generate cube -o cube.png": "plot",
        "check g.xlsx": "excel",
        "info town.geojson": "geo",
        "city-blocks g.json": "geo",
        "filter g.json --scheduler=": "dask",
    }
    command = [sys.executable, "-c", WITHOUT_EXTRAS, *needs, "draw g.json -o g.svg"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    advice = [line.partition("pip install ")[2] for line in said.splitlines()]
    assert advice == [f'"planum[{extra}]"' for extra in needs.values()]
    assert (tmp_path / "g.svg").exists()
