"""Writes the README's picture of one DOT file, drawn by planum and by Graphviz's dot."""

import re
import subprocess
from pathlib import Path

import planum

DOCS = Path(__file__).resolve().parent
SOURCE = DOCS.parent / "examples" / "library.dot"
HEIGHT, TITLE, GAP = 330, 30, 30  # pixels


def by_planum():
    drawing = planum.layout(planum.read(SOURCE), "layered")
    return drawing.to_svg(), len(drawing.crossings())


def by_dot():
    command = ["dot", "-v", "-Tsvg", "-Nshape=box", "-Nfontname=Helvetica", SOURCE]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return done.stdout, int(re.search(r"mincross \w+: (\d+) crossings", done.stderr)[1])


def side_by_side(pictures):
    """Return one SVG that has each at the same height, under its name and its crossings."""
    parts, x = [], 0
    for name, (svg, crossings) in pictures.items():
        start = re.search(r'<svg[^>]*viewBox="([^"]+)"[^>]*>', svg)
        width, height = map(float, start[1].split()[2:])
        width *= HEIGHT / height
        parts += [
            f'<text x="{x + width / 2:.0f}" y="20" text-anchor="middle" font-size="16" '
            f'font-family="sans-serif">{name}: {crossings} crossing{"s" * (crossings != 1)}</text>',
            f'<svg x="{x:.0f}" y="{TITLE}" width="{width:.0f}" height="{HEIGHT}" '
            + " ".join(re.findall(r'(?<=\s)(?!width|height)[\w:-]+="[^"]*"', start[0]))
            + ">",
            re.sub(r"<!--.*?-->\n?", "", svg[start.end() :], flags=re.DOTALL),
        ]
        x += width + GAP
    size = f"{x - GAP:.0f} {TITLE + HEIGHT}"
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size}">'
    return "\n".join([head, '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])


if __name__ == "__main__":
    svg = side_by_side({"planum": by_planum(), "dot": by_dot()})
    (DOCS / "images" / "beside-dot.svg").write_text(svg, encoding="utf-8")
