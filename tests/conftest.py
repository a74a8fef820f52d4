"""Fixtures and settings for every test."""

import io
import os
import signal
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

import planum
from planum.cli import main

settings.register_profile("planum", derandomize=True, deadline=None, database=None)
settings.load_profile("planum")

# A shell starts a background job with SIGINT ignored, and the tests of Ctrl-C would never end.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_sessionstart(session):
    """Refuse to test a kernel that is uncompiled, or older than its source."""
    if os.environ.get("PLANUM_UNCOMPILED") == "1":
        return
    for source in Path(planum.__file__).parent.rglob("*.py"):
        if "\nimport cython\n" in source.read_text(encoding="utf-8"):
            built = [
                p for p in source.parent.glob(f"{source.stem}.*") if p.suffix in (".so", ".pyd")
            ]
            editable = "src" in source.parts
            if not built or (editable and built[0].stat().st_mtime + 1 < source.stat().st_mtime):
                pytest.exit(f"{source} is not compiled as it stands: run `make build`", 2)


@pytest.fixture(scope="session")
def corpus():
    """The folder of public graph files."""
    if "PLANUM_CORPUS" not in os.environ:
        pytest.skip("PLANUM_CORPUS does not name the folder of public graph files")
    return Path(os.environ["PLANUM_CORPUS"])


@pytest.fixture
def run(capsysbinary, monkeypatch):
    """Run `planum ARGS` in this process; gives .status, .out, .err and the bytes as .raw."""

    def run(*args, stdin=b""):
        data = stdin.encode() if isinstance(stdin, str) else stdin
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        with pytest.raises(SystemExit) as stop:
            main([str(arg) for arg in args])
        raw, err = capsysbinary.readouterr()
        out = raw.decode(errors="replace")
        return SimpleNamespace(status=stop.value.code, out=out, err=err.decode(), raw=raw)

    return run


@pytest.fixture(scope="module")
def browser():
    from editor_driver import CHROMIUM, chromium  # here, so that other tests need no Playwright

    if CHROMIUM is None:
        stop = pytest.fail if os.environ.get("PLANUM_REQUIRE_BROWSER") else pytest.skip
        stop("the browser tests need chromium on PATH")
    with chromium() as launched:
        yield launched
