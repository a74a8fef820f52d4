"""MkDocs hooks that bring the files beside docs/ into the site, and keep the links to them."""

import posixpath
import re
from pathlib import Path

from mkdocs.structure.files import File

ROOT = Path(__file__).resolve().parents[1]
# path in the repository -> path in the site
OUTSIDE = {
    "README.md": "overview.md",
    "CONTRIBUTING.md": "contributing.md",
    "LICENSE": "LICENSE.txt",
} | {f"examples/{file.name}": f"examples/{file.name}" for file in ROOT.glob("examples/*.*")}
LINK = re.compile(r'(\]\(|src=")(?!\w+:)([\w./-]+)')


def on_files(files, config):
    for source, place in OUTSIDE.items():
        files.append(File.generated(config, place, abs_src_path=str(ROOT / source)))
    return files


def on_page_markdown(markdown, page, config, files):
    """Links are written for the repository; here they are led to the same files in the site."""
    folder = Path(page.file.abs_src_path).resolve().parent.relative_to(ROOT).as_posix()

    def moved(link):
        target = posixpath.normpath(posixpath.join(folder, link[2]))
        place = OUTSIDE.get(target, target.removeprefix("docs/"))
        return link[1] + posixpath.relpath(place, posixpath.dirname(page.file.src_uri) or ".")

    if page.file.src_uri == "api.md":  # each name in the index leads to its entry
        markdown = re.sub(r"(?<=[|,] )`([\w.]+)`(?=,| \|)", r"[`\1`][planum.\1]", markdown)
    markdown = markdown.replace("```python\n>>>", "```pycon\n>>>")  # answers are not code
    return LINK.sub(moved, markdown)
