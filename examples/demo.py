"""What `make demo` runs: a page of pictures, and a verdict on a million nodes."""

import html
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import planum

HERE = Path(__file__).parent
OUTPUT = Path("demo-output")
STYLE = """
body { font: 16px sans-serif; display: flex; flex-wrap: wrap; gap: 2em; margin: 2em }
figure { width: 560px; margin: 0 }
img { width: 100%; height: 400px; object-fit: contain }
"""


def pictures() -> Iterator[tuple[str, str]]:
    """Draws each picture, and gives its file and what it shows."""
    colors = planum.color(planum.read(HERE / "us-states.txt"))
    colors.verify()
    planum.draw(colors, OUTPUT / "us-states.svg", seed=1)  # this seed has north at the top
    count = len(set(colors.values()))
    yield "us-states.svg", f"The US states from their borders alone, in {count} colours"

    result = planum.check(planum.read(HERE / "utilities.txt"))
    result.verify()
    planum.draw(result, OUTPUT / "utilities.svg")
    verdict = "planar" if result.planar else "not planar"
    yield "utilities.svg", f"Three houses and three utilities: {verdict}, with a verified proof"

    heawood = [(v, (v + 1) % 14) for v in range(14)] + [(v, (v + 5) % 14) for v in range(0, 14, 2)]
    found = planum.minimize_crossings(heawood)
    found.verify()
    planum.draw(found, OUTPUT / "heawood.svg")
    yield "heawood.svg", f"Heawood's graph, with {found}"

    planum.draw(planum.read(HERE / "library.dot"), OUTPUT / "library.svg", style="orthogonal")
    yield "library.svg", "The tables of a database, as an orthogonal diagram"

    blocks = ["city-blocks", HERE / "town.geojson", "--without", "bridge"]
    subprocess.run([sys.executable, "-m", "planum", *blocks, "-o", OUTPUT / "town.svg"], check=True)
    yield "town.svg", "The city blocks of a town, found from its streets"

    mesh = planum.generate.delaunay_triangulation(500, seed=1).graph
    crossings = len(planum.draw(mesh.edges, OUTPUT / "mesh.svg").crossings())
    yield "mesh.svg", f"A mesh of {mesh.n} nodes from its edges alone, with {crossings} crossings"


def write_page() -> None:
    OUTPUT.mkdir(exist_ok=True)
    lines = [f'<!doctype html><meta charset="utf-8"><title>planum</title><style>{STYLE}</style>']
    for file, caption in pictures():
        print(f"{file:15}{caption}", flush=True)
        text = html.escape(caption)
        image = f'<a href="{file}"><img src="{file}" alt="{text}"></a>'
        lines.append(f"<figure>{image}<figcaption>{text}</figcaption></figure>")
    (OUTPUT / "index.html").write_text("\n".join(lines), encoding="utf-8")


def time_a_large_graph(n: int) -> None:
    graph = planum.generate.maximal_planar_graph(n, seed=0)
    began = time.perf_counter()
    result = planum.check(graph)
    result.verify()
    seconds = time.perf_counter() - began
    print(f"\nA random triangulation is {result}")
    print(f"Tested, embedded and verified in {seconds:.2f} s.")


if __name__ == "__main__":
    write_page()
    time_a_large_graph(1_000_000)
    print(f"\nOpen {(OUTPUT / 'index.html').resolve().as_uri()} to see the pictures.")
