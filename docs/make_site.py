"""Build the manual as a site in site/, with Zensical. With "serve", also show it in a browser.

Links are written for the repository. So the pages are first copied to build/manual, with the files
beside docs/ that they link to, and their links are led to those copies.
"""

import posixpath
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STAGED = ROOT / "build" / "manual"
# path in the repository -> path in the site
OUTSIDE = {
    "README.md": "overview.md",
    "CONTRIBUTING.md": "contributing.md",
    "LICENSE": "LICENSE.txt",
}
for path in *ROOT.glob("examples/*.*"), *ROOT.glob("benchmarks/*.md"):
    name = path.relative_to(ROOT).as_posix()
    OUTSIDE[name] = name.replace("README.md", "index.md")
LINK = re.compile(r'(\]\(|src=")(?!\w+:)([\w./-]+)')


def place_of(source):
    return OUTSIDE.get(source, source.removeprefix("docs/"))


def fitted(markdown, source):
    """Return a page with its links and code blocks as the site needs them."""

    def moved(link):
        target = posixpath.normpath(posixpath.join(posixpath.dirname(source), link[2]))
        folder = posixpath.dirname(place_of(source)) or "."
        return link[1] + posixpath.relpath(place_of(target), folder)

    if source == "docs/api.md":  # each name in the index leads to its entry
        markdown = re.sub(r"(?<=[|,] )`([\w.]+)`(?=,| \|)", r"[`\1`][planum.\1]", markdown)
    markdown = markdown.replace("```python\n>>>", "```pycon\n>>>")  # answers are not code
    return LINK.sub(moved, markdown)


def stage():
    shutil.rmtree(STAGED, ignore_errors=True)
    inside = (path for path in ROOT.glob("docs/**/*.*") if path.suffix not in (".py", ".pyc"))
    for source in *(path.relative_to(ROOT).as_posix() for path in inside), *OUTSIDE:
        copy = STAGED / place_of(source)
        copy.parent.mkdir(parents=True, exist_ok=True)
        if source.endswith(".md"):
            copy.write_text(fitted((ROOT / source).read_text("utf-8"), source), "utf-8")
        else:
            shutil.copyfile(ROOT / source, copy)


if __name__ == "__main__":
    stage()
    command = sys.argv[1:] or ["build", "--strict", "--clean"]
    sys.exit(subprocess.run([sys.executable, "-m", "zensical", *command], cwd=ROOT).returncode)
