"""Writes gallery.md and its pictures: `python docs/make_gallery.py`.

Each picture is made by running the code that the page shows, except those of real graphs, which
`python benchmarks/drawing.py pictures` makes.
"""

from contextlib import chdir
from pathlib import Path

DOCS = Path(__file__).resolve().parent
SETUP = """\
import planum
from planum import generate, layout
states = planum.read("examples/us-states.txt")
nested = [(v, v // 3 * 3 + (v + 1) % 3) for v in range(15)] + [(v, v + 3) for v in range(12)]
tree = [(v, (v - 1) // 2) for v in range(1, 31)]
multigraph = [(u, v) for u, v in "ab ab ab bc ca cc cd cd dd dd ee".split()]
library = planum.read("examples/library.dot")
chart, machine = planum.read("examples/release.mmd"), planum.read("examples/turnstile.dot")
k8 = generate.complete(8)
braced = [(u, v) for u, v in "ab ac ad bc bd cd ae eb cf fg gd".split()]
c60 = planum.embed(generate.icosahedron()).truncate()
sizes = [f"{len(face)} sides" for face in c60.faces]
flows = planum.Graph([(1, 2), (2, 3), (3, 1), (3, 4), (4, 2)], weights=[1, 5, 2, 9, 3])"""

# file -> (caption, credit)
REAL = {
    "airfoil1": ("A mesh around a wing, 4,253 nodes", "`airfoil1`, from NASA."),
    "jagmesh7": (
        "A mesh with holes, 1,138 nodes",
        "`jagmesh7` by Alan George, from the SuiteSparse Matrix Collection (CC BY 4.0).",
    ),
    "lanl_routes": ("Internet routes, 1,281 nodes", "`lanl_routes`, from NetworkX's examples."),
    "cogentco": (
        "A backbone network, 197 nodes",
        "`Cogentco`, from the Internet Topology Zoo of Knight, Nguyen, Falkner, Bowden and "
        "Roughan (CC BY 4.0).",
    ),
    "rome99": ("The roads of Rome, 3,353 nodes", "`Rome99` by Storchi, Dell'Olmo and Gentili."),
    "power_grid": ("A power grid, 4,941 nodes", "The western US grid, by Watts and Strogatz."),
}

# section -> (file, caption, the drawing, the options of the picture)
PICTURES = {
    "The default style": [
        ("tree", "A tree", "layout(tree)", ""),
        ("cycle", "A cycle", "layout(generate.cycle(12))", ""),
        ("grid", "A grid", "layout(generate.grid(6, 8))", ""),
        ("dodecahedron", "The dodecahedron", "layout(generate.dodecahedron())", ""),
        ("nested", "Nested triangles", "layout(nested)", ""),
        ("multigraph", "Loops and parallel edges", "layout(multigraph)", ""),
        ("petersen", "Petersen's graph, with its two crossings", "layout(generate.petersen())", ""),
        ("large", "500 nodes", "layout(generate.delaunay_triangulation(500, seed=1).graph)", ""),
    ],
    "The other styles": [
        (f"style-{style}", style.title(), f'layout(generate.dodecahedron(), "{style}")', "")
        for style in ("grid", "tutte", "levels", "spring")
    ]
    + [("orthogonal", "Orthogonal, with boxes", 'layout(library, "orthogonal", boxes=True)', "")],
    "Layered diagrams": [
        ("flow-chart", "A flow chart, from Mermaid", "planum.draw(chart)", ""),
        ("state-machine", "A state machine, from DOT", "planum.draw(machine)", ""),
        ("schema", "Tables", 'layout(library, "layered", direction="right")', ""),
    ],
    "What a picture can show": [
        ("us-states", "Four colours", "layout(states, seed=1)", "colors=planum.color(states)"),
        ("faces", "Faces", "layout(states, seed=1)", "faces=True"),
        ("data", "Data on nodes", "layout(states, seed=1)", 'colors="degree", sizes="degree"'),
        ("arrows", "Data on edges", "layout(flows)", 'widths="weight", arrows=True'),
        ("pentagons", "Faces by their size", "layout(c60)", "face_colors=sizes, legend=True"),
        ("dual", "The cube and its dual", "layout(generate.cube())", "dual=True"),
        ("kuratowski", "A Kuratowski subgraph", "layout(planum.check(generate.petersen()))", ""),
        ("removed", "Edges to remove", "layout(planum.planar_subgraph(generate.petersen()))", ""),
        ("layers", "K8 in two planar layers", "planum.draw(planum.layers(k8))", ""),
        ("spqr", "An SPQR-tree", "planum.draw(planum.spqr_trees(braced)[0])", ""),
    ],
}


def main() -> None:
    names: dict[str, object] = {}
    with chdir(DOCS.parent):
        exec(SETUP, names)
    lines = [
        "# Gallery",
        "",
        "[Drawing](drawing.md) explains the styles and options. `python docs/make_gallery.py`",
        "makes this page.",
        "",
        "## Real graphs",
        "",
        "On the left is `layout(g)`, and on the right Graphviz's `sfdp -Goverlap=true`, for the",
        "largest component of the simple graph. "
        "[The benchmark](../benchmarks/drawing.md) has figures.",
        "",
    ]
    for name, (caption, credit) in REAL.items():
        image = f'<img src="images/real-{name}.png" alt="{caption}" width="900">'
        lines += [f"### {caption}", "", image, "", credit, ""]
    lines += ["## The graphs of the other pictures", "", *example(SETUP)]
    for section, pictures in PICTURES.items():
        lines += [f"## {section}", ""]
        for name, caption, drawing, options in pictures:
            file = f"{name}.svg" if name == "us-states" else f"gallery-{name}.svg"
            code = f'{drawing}.save("{file}"{options and ", "}{options})'
            with chdir(DOCS / "images"):
                exec(code, names)
            image = f'<img src="images/{file}" alt="{caption}" width="420">'
            lines += [f"### {caption}", "", image, "", *example(code)]
    (DOCS / "gallery.md").write_text("\n".join(lines), encoding="utf-8")


def example(code: str) -> list[str]:
    return ["```python", *(f">>> {line}" for line in code.splitlines()), "", "```", ""]


if __name__ == "__main__":
    main()
