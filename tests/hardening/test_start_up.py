"""A first `check` loads only what it needs. `benchmarks/certified.py start_up` times it."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import lazy_loader
import pytest

import planum

# To keep a module off these lists, import it in the function that uses it.
OWN = {
    "": "_hooks _lazy _uncompiled certificates core graph planarity",
    ".certificates": "_result",
    ".core": "arrays clusters errors extras kernel neighbours parts search sorting spelling "
    "threads words",
    ".graph": "_attributes _bends _columns _conversion _copying _edge_set _errors _foreign _frames "
    "_graph _labels _listings _markup _numbering _opposite _pairs _parts _result",
    ".planarity": "_check _pool edge_addition methods",
    ".planarity.edge_addition": "addition isolation prover replay",
}
OTHERS = "numpy.typing, dataclasses, lazy_loader, importlib.util, numbers, reprlib, threading"


def test_the_modules_that_a_first_check_loads():
    code = f"""
import sys, {OTHERS}
before = set(sys.modules)
import planum
assert planum.check([(0, 1)])
print(*set(sys.modules) - before)
"""
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    expected = {f"planum{home}.{name}" for home, names in OWN.items() for name in names.split()}
    assert {name for name in loaded if "cython" not in name} == {"planum", *expected}


@pytest.mark.parametrize("stub", sorted(Path(planum.__file__).parent.rglob("__init__.pyi")))
def test_a_stub_is_read_as_by_a_full_parser(stub):
    name = ".".join(stub.parent.relative_to(Path(planum.__file__).parents[1]).parts)
    package = import_module(name)
    look_up, _, names = lazy_loader.attach_stub(name, package.__file__)
    assert package.__all__ == names
    assert all(getattr(package, name) is look_up(name) for name in names)
