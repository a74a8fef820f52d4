"""A refusal names its cause, and comes before the work where it can."""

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
    assert "this is a workbook, and only text will do" in run("pmfg", path).err
