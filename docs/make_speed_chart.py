"""Writes the chart of performance.md from the first table of that page."""

import math
import re
from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parent
LEFT, DECADE, ROW, TOP = 320, 110, 22, 30  # pixels
LEAST = 0.1
FASTER, SLOWER = "#2b6f9e", "#c8553d"


def ratios():
    """Yield each job's name, its peer, and its least and greatest ratio."""
    table = re.search(r"(?:^\|.*\n)+", (DOCS / "performance.md").read_text("utf-8"), re.MULTILINE)
    for line in table[0].splitlines()[2:]:
        job, peer, ratio = (re.sub(r"[`\[]|\]\(.*?\)", "", x) for x in line.split(" | ")[:3])
        numbers = [float(x.replace(",", "")) for x in ratio.split(" to ")]
        yield job.removeprefix("| "), peer, min(numbers), max(numbers)


def x_of(ratio):
    return round(LEFT + DECADE * math.log10(ratio / LEAST), 1)


def chart(rows):
    """Return an SVG with a bar from 1 to the least ratio, and a paler one on to the greatest."""
    bottom = TOP + ROW * len(rows)
    parts = []
    for tick in 0.1, 1, 10, 100, 1000:
        x, colour = x_of(tick), "#333" if tick == 1 else "#ddd"
        parts.append(f'<path d="M{x} {TOP - 4}V{bottom}" stroke="{colour}"/>')
        parts.append(f'<text x="{x}" y="{TOP - 10}" text-anchor="middle">{tick:,}×</text>')
    for i, (job, peer, least, most) in enumerate(rows):
        y = TOP + ROW * (i + 0.5)
        worst, best = (FASTER if ratio >= 1 else SLOWER for ratio in (least, most))
        parts += [
            f'<text x="{LEFT - 8}" y="{y + 4}" text-anchor="end">{escape(job)} '
            f'<tspan fill="#666">vs {escape(peer)}</tspan></text>',
            f'<path d="M{x_of(1)} {y}H{x_of(least)}" stroke="{worst}" stroke-width="12"/>',
            f'<path d="M{x_of(max(1, least))} {y}H{x_of(max(1, most))}" stroke="{best}" '
            'stroke-width="12" opacity="0.35"/>',
        ]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {x_of(2000)} {bottom + 6}" '
            'font-family="Helvetica, Arial, sans-serif" font-size="12">',
            '<rect width="100%" height="100%" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )


if __name__ == "__main__":
    (DOCS / "images" / "speed.svg").write_text(chart(list(ratios())), encoding="utf-8")
