"""Draws docs/images/surface-*.svg: python docs/make_surface_figures.py."""

from pathlib import Path

import planum

IMAGES = Path(__file__).resolve().parent / "images"
RING = [(v, (v + 1) % 14) for v in range(14)]
FIGURES = {
    "k7": (planum.generate.complete(7), 1),
    "heawood": (RING + [(v, (v + 5) % 14) for v in range(0, 14, 2)], 3),
    "k8": (planum.generate.complete(8), 1),
}

if __name__ == "__main__":
    for name, (graph, tiles) in FIGURES.items():
        path = IMAGES / f"surface-{name}.svg"
        planum.draw(planum.minimize_genus(graph), path, faces=True, tiles=tiles)
