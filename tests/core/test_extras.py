"""Ctrl-C while a call imports a library. Each case needs a process that has not imported it."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="sends a signal to a thread")

PRELUDE = """
import io, signal, sys, threading, time
import planum

def ctrl_c():
    signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
"""

# Ctrl-C comes as soon as a module of the library is loaded, while the library is not yet.
HALFWAY = """
part, call = sys.argv[1:]
bootstrap = sys.modules["importlib._bootstrap"]
load, went_on = bootstrap._load_unlocked, threading.Event()

def load_and_interrupt(spec):
    module = load(spec)
    if spec.name == part:
        bootstrap._load_unlocked = load
        ctrl_c()
        time.sleep(0.05)
        went_on.set()
    return module

bootstrap._load_unlocked = load_and_interrupt
try:
    eval(call)
    time.sleep(10)
except KeyboardInterrupt:
    print("interrupted; the import went on:", went_on.is_set())
eval(call)
"""
MATRIX = b"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 1\n"
CIRCULANT = [(v, (v + step) % 13) for v in range(13) for step in (1, 5)]  # needs the solver
CALLS = {
    "numpy._core": "planum.check([(0, 1)])",
    "highspy._core": f"planum.planar_subgraph({CIRCULANT}, 'exact')",
    "flint.pyflint": "planum.count_spanning_trees(planum.generate.prism(20))",
    "networkx.utils": "planum.Graph([(0, 1)]).to_networkx()",
    "matplotlib.cbook": "planum.draw([(0, 1)], 'edge.png')",
    "matplotlib.backends.backend_pdf": "planum.draw([(0, 1)], 'edge.pdf')",
    "scipy.io._fast_matrix_market._fmm_core": f"planum.read(io.BytesIO({MATRIX}))",
}


def python(folder, code, *args):
    command = [sys.executable, "-c", PRELUDE + code, *args]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("part", CALLS)
def test_an_interrupted_call_finishes_its_import_and_works_the_next_time(part, tmp_path):
    said = python(tmp_path, HALFWAY, part, CALLS[part])
    assert said == "interrupted; the import went on: True\n"


def test_a_second_ctrl_c_does_not_wait_for_the_import(tmp_path):
    (tmp_path / "stuck.py").write_text(
        "from __main__ import ctrl_c, heard\nwhile not heard.wait(0.3):\n    ctrl_c()"
    )
    code = """
from planum.core.extras import import_whole
heard, presses = threading.Event(), []

def twice(*_):
    presses.append(True)
    if len(presses) <= 2:
        raise KeyboardInterrupt

signal.signal(signal.SIGINT, twice)
try:
    import_whole("stuck")
except KeyboardInterrupt:
    print("heard", min(len(presses), 2))
    heard.set()
"""
    assert python(tmp_path, code) == "heard 2\n"


def test_a_library_may_import_the_module_that_asks_for_it(tmp_path):
    (tmp_path / "library.py").write_text("import asking")
    (tmp_path / "asking.py").write_text(
        "from planum.core.extras import import_whole\nprint(import_whole('library').__name__)"
    )
    assert python(tmp_path, "import asking") == "library\n"
