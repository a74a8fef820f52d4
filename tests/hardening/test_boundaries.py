"""A package uses another only through modules and names without an underscore.

import-linter keeps the layers in order, but it cannot see a `cimport`, so that is checked here too.
"""

import ast
import re
import tomllib
from collections import Counter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCE = ROOT / "src" / "planum"
CONTRACT = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]
ROW = {
    package: row
    for row, line in enumerate(CONTRACT["contracts"][0]["layers"])
    for package in re.findall(r"\w+", line)
}


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def imports(text, suffix):
    """Each dotted name that is taken from planum, even by a string, and if it is a cimport."""
    if suffix == ".pxd":
        for module, names in re.findall(r"from (planum\S+) cimport (\([^)]*\)|.*)", text):
            yield from ((f"{module}.{name}", True) for name in re.findall(r"\w+", names))
        yield from ((module, True) for module in re.findall(r"(?m)^cimport (planum\S+)", text))
        return
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, "a relative import hides its package"
            module = node.module.removeprefix("cython.cimports.")
            yield from ((f"{module}.{a.name}", module != node.module) for a in node.names)
        elif isinstance(node, ast.Import):
            yield from ((a.name, False) for a in node.names)
        elif isinstance(node, ast.Constant) and re.fullmatch(r"planum(\.\w+)+", str(node.value)):
            yield node.value, False


def private_attributes(text):
    """Those that a module defines, and those that it uses."""
    defined, used = set(), set()
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            defined.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            defined.add(node.id)
        elif isinstance(node, ast.Attribute) and is_private(node.attr):
            own = isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self"
            (defined if own else used).add(node.attr)
    return {name for name in defined if is_private(name)}, used


def trespasses(files):
    """Of {(package, file name): text}."""
    defined, used = {}, []
    for (package, name), text in files.items():
        for dotted, compiled in imports(text, Path(name).suffix):
            top, other, *rest = *dotted.split("."), ""
            if top != "planum" or other == package or other not in ROW:
                continue
            if any(map(is_private, rest)) or (compiled and ROW[other] <= ROW[package]):
                yield f"{package}/{name} imports {dotted}"
        if name.endswith(".py"):
            own, taken = private_attributes(text)
            defined.setdefault(package, set()).update(own)
            used += ((package, name, attribute) for attribute in taken)
    everywhere = set().union(*defined.values())
    for package, name, attribute in used:
        of_networkx = package == "backend" and attribute in ("_succ", "_pred", "_node")
        if attribute in everywhere - defined[package] and not of_networkx:
            yield f"{package}/{name} uses .{attribute}"


@pytest.mark.slow
def test_no_package_reaches_into_another():
    paths = [path for suffix in ("py", "pxd") for path in SOURCE.glob(f"*/**/*.{suffix}")]
    files = {
        (path.relative_to(SOURCE).parts[0], str(path.relative_to(SOURCE))): path.read_text("utf-8")
        for path in paths
    }
    assert {package for package, _ in files} <= ROW.keys()
    assert list(trespasses(files)) == []


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.py", "from planum.graph._graph import Graph"),
        ("a.py", "from planum.graph import _graph"),
        ("a.py", "import planum.graph._graph"),
        ("a.py", "import_module('planum.graph._graph')"),
        ("a.py", "from cython.cimports.planum.graph._kernel import Ints"),
        ("a.py", "from cython.cimports.planum.planarity.edge_addition import Test"),
        ("a.py", "graph._tail"),
        ("a.pxd", "from planum.core._search cimport Search"),
        ("a.pxd", "from planum.subgraphs.plane cimport Plane"),
    ],
)
def test_the_check_finds_each_way_in(name, text):
    assert len(list(trespasses({("graph", "g.py"): "self._tail = 1", ("maps", name): text}))) == 1


def test_one_name_means_one_class():
    names = Counter(
        name
        for path in SOURCE.rglob("*.py")
        for name in re.findall(r"^class _*(\w+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    )
    assert [name for name, count in names.items() if count > 1] == []
