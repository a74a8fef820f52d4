"""Remakes the pictures of the tutorial and the recipes: `python docs/make_pictures.py`.

Each page's examples are run in a scratch folder, and the files that the page shows are kept.
It needs the development install, and chromium on PATH.
"""

import doctest
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

DOCS = Path(__file__).resolve().parent


def photograph_the_lecture() -> None:
    sys.path.append(str(DOCS.parent / "tests"))
    from editor_driver import Running, chromium, visit

    with chromium() as browser, Running("lecture.json") as server:
        page = browser.new_page(viewport={"width": 1120, "height": 720})
        visit(page, server.url)
        page.screenshot(path="lecture.png")


def remake(page: Path) -> None:
    text = page.read_text(encoding="utf-8")
    shutil.copytree(DOCS.parent / "examples", "examples")
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    if doctest.testfile(str(page), False, optionflags=flags, encoding="utf-8").failed:
        sys.exit(f"the examples of {page.name} fail")
    if page.name == "lecture.md":
        photograph_the_lecture()
    for picture in re.findall(r"images/([\w.-]+)", text):
        for command in re.findall(rf"^\$ planum (.* -o {picture})$", text, re.MULTILINE):
            subprocess.run([sys.executable, "-m", "planum", *command.split()], check=True)
        if Path(picture).exists():  # the others come from the scripts beside this one
            shutil.copy(picture, DOCS / "images")


if __name__ == "__main__":
    for page in [DOCS / "tutorial.md", *sorted(DOCS.glob("recipes/*.md"))]:
        with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
            remake(page)
