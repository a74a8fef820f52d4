"""With PLANUM_UNCOMPILED=1 the kernels run as plain Python, and give the same answers."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import planum

SCRIPT = Path(__file__).with_name("uncompiled_answers.py")


def run(*args, **variables):
    env = {key: value for key, value in os.environ.items() if key != "PLANUM_UNCOMPILED"}
    return subprocess.run(
        [sys.executable, *args], env=env | variables, capture_output=True, text=True
    )


@pytest.mark.slow
def test_a_tree_without_compiled_modules_gives_the_same_answers(tmp_path):
    binaries = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(Path(planum.__file__).parent, tmp_path / "planum", ignore=binaries)
    assert "are not compiled" in run(SCRIPT, PYTHONPATH=str(tmp_path)).stderr
    compiled, plain = run(SCRIPT), run(SCRIPT, PYTHONPATH=str(tmp_path), PLANUM_UNCOMPILED="1")
    assert (compiled.stderr, plain.stderr) == ("", "")
    assert (compiled.stdout[:5], plain.stdout[:4]) == ("False", "True")
    assert plain.stdout.splitlines()[1:] == compiled.stdout.splitlines()[1:]


def test_a_built_tree_can_be_stepped_through_too():
    code = "from planum.core import search; print(search.__file__)"
    assert run("-c", code, PLANUM_UNCOMPILED="1").stdout.endswith("search.py\n")
