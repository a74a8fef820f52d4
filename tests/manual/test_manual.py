"""The manual's shell examples and links. Its Python examples run as doctests."""

import doctest
import os
import pkgutil
import re
import runpy
import shutil
import subprocess
import sysconfig
from collections import Counter
from pathlib import Path

import pytest

import planum
from planum.cli import _commands, main

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/**/*.md"))]
PAGES += sorted(ROOT.glob("benchmarks/*.md"))
COMMANDS = [module.name.replace("_", "-") for module in pkgutil.iter_modules(_commands.__path__)]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(page, language):
    return [body for name, body in FENCE.findall(text_of(page)) if name == language]


def each(pages):
    return pytest.mark.parametrize(
        "page", pages, ids=lambda page: page.relative_to(ROOT).as_posix()
    )


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="the examples are for a POSIX shell")
@each([page for page in PAGES if blocks(page, "console")])
def test_shell_examples_run_and_print_what_is_shown(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    for block in blocks(page, "console"):
        before, *examples = re.split(r"^\$ ", block, flags=re.MULTILINE)
        assert not before, "a console block starts with `$ `"
        for example in examples:
            command, shown = re.split(r"(?<!\\)\n", example, maxsplit=1)
            done = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command],
                cwd=tmp_path,
                env=os.environ | {"PATH": path},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                encoding="utf-8",
                errors="replace",
                timeout=120,
            )
            report = f"$ {command}\n{done.stdout}"
            verdict = re.search(r"planum (check|verify)", command) and "Traceback" not in report
            allowed = {2} if "planum: error:" in shown else {0, 1} if verdict else {0}
            assert done.returncode in allowed, report
            if shown.strip():
                flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
                assert doctest.OutputChecker().check_output(shown, done.stdout, flags), report


@each(PAGES)
def test_python_examples_are_doctests(page):
    assert [block for block in blocks(page, "python") if not block.startswith(">>> ")] == []


@each(PAGES)
def test_names_under_planum_exist(page):
    code = " ".join(re.findall(r"`[^`]+`", FENCE.sub("", text_of(page))))
    names = set(re.findall(r"(?<![\w/.])planum\.(\w+)", code))
    packages = {module.name for module in pkgutil.iter_modules(planum.__path__)}
    assert names - packages - {*planum.__all__, "__version__"} == set()


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_an_example(command, capsys):
    with pytest.raises(SystemExit) as stop:
        main([*command.split(), "--help"])
    assert stop.value.code == 0
    usage = capsys.readouterr().out.partition("\nOptions:")[0]
    assert re.search(rf"Examples?:\n.*planum {command}", usage, re.DOTALL)


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", text_of(page)), re.MULTILINE)
    counts = Counter(re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings)
    return {f"{name}-{i}" if i else name for name, count in counts.items() for i in range(count)}


@each(PAGES)
def test_relative_links_resolve(page):
    text = re.sub(r"`[^`]*`", "", FENCE.sub("", text_of(page)))
    broken = []
    for link in re.findall(r'(?:\]\(|src="|href=")([^)"\s]+)', text):
        if not re.match(r"\w+:", link):
            file, _, anchor = link.partition("#")
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(link)
    assert broken == []


def test_the_demo_makes_a_page_of_pictures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(ROOT / "examples/demo.py")["write_page"]()
    shown = re.findall(r'src="([^"]+)"', text_of(tmp_path / "demo-output/index.html"))
    assert len(shown) == 6
    assert all("<svg" in text_of(tmp_path / "demo-output" / file) for file in shown)
