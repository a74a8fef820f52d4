"""The site that `make docs` builds, and the docstrings from which it makes the reference."""

import doctest
import inspect
import re
import shutil
import subprocess
import sys
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest

import planum

ROOT = Path(__file__).parents[2]


def public_names():
    things = {name: getattr(planum, name) for name in planum.__all__}
    for package in ("generate", "geo", "ising", "spanning"):
        module = things.pop(package)
        own = (name for name in module.__all__ if getattr(module, name) is not things.get(name))
        things |= {f"{package}.{name}": getattr(module, name) for name in own}
    return things


def public_members():
    members = {}
    for name, kind in public_names().items():
        for base in reversed(kind.__mro__ if inspect.isclass(kind) else ()):
            if base.__module__.startswith("planum"):
                own = dict.fromkeys(getattr(base, "__dataclass_fields__", ())) | dict(vars(base))
                members |= {f"{name}.{m}": thing for m, thing in own.items() if m[0] != "_"}
    return members


def test_the_index_of_the_reference_has_every_public_name():
    table = (ROOT / "docs/api.md").read_text(encoding="utf-8").partition("| names |")[2]
    assert sorted(re.findall(r"`([\w.]+)`", table)) == sorted(public_names())


def test_the_examples_in_docstrings_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    parser, names = doctest.DocTestParser(), {}
    for example in parser.get_examples((ROOT / "docs/api.md").read_text(encoding="utf-8")):
        exec(example.source, names)
    runner = doctest.DocTestRunner(False, False, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    things = public_names() | public_members()
    for text, name in {inspect.getdoc(thing) or "": name for name, thing in things.items()}.items():
        runner.run(parser.get_doctest(text, names, name, None, None))
    assert runner.tries > 0
    assert runner.failures == 0


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """Built from a copy, since several processes may run these tests at once."""
    copy = tmp_path_factory.mktemp("project")
    for name in "benchmarks", "docs", "examples", "src":
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("*.so", "*.pyc"))
    for name in "README.md", "CONTRIBUTING.md", "LICENSE", "mkdocs.yml":
        shutil.copy(ROOT / name, copy)
    subprocess.run([sys.executable, copy / "docs/make_site.py"], check=True)
    return copy / "site"


@pytest.mark.slow
def test_the_reference_has_every_public_name_and_member(site):
    html = "".join(page.read_text(encoding="utf-8") for page in site.glob("reference/*.html"))
    listed = set(re.findall(r'<h\d id="planum\.([\w.]+)"', html))
    assert {*public_names(), *public_members()} - listed == set()
    assert "<blockquote>" not in html, "an example was taken for a quotation"


@pytest.mark.slow
def test_every_link_and_picture_is_in_the_site(site):
    broken = []
    for page in set(site.rglob("*.html")) - {site / "404.html"}:
        html = page.read_text(encoding="utf-8")
        for tag, link in re.findall(r'<(\w+) [^>]*?(?:src|href)="([^"#]+)', html):
            leaves = tag == "a" and link.startswith("https://")
            if not leaves and not (page.parent / link).exists():
                broken.append((page.name, link))
    assert broken == []


@pytest.mark.slow
def test_search_finds_a_function_and_asks_no_other_host(site, browser):
    handler = partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, browser.new_page() as page:
        Thread(target=server.serve_forever, daemon=True).start()
        home, asked = f"http://127.0.0.1:{server.server_port}/", []
        page.on("request", lambda request: asked.append(request.url))
        try:
            page.goto(home, wait_until="networkidle")
            page.locator(".md-search__button").click()
            page.get_by_role("combobox").fill("minimize_crossings")
            page.locator('a[href$="#planum.minimize_crossings"]').first.wait_for(state="attached")
        finally:
            server.shutdown()
    assert [url for url in asked if not url.startswith((home, "data:"))] == []
