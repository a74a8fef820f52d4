"""Scenes as a page that needs no other file: the SVG, with pan, zoom, search and data on hover."""

import json
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template

from planum.drawing.pictures import svg
from planum.drawing.pictures.scene import Scene
from planum.drawing.pictures.text import printable


def render(scene: Scene, format: str) -> bytes:
    """Return the page. Users' text reaches the script only as JSON, and no other script runs."""
    static = files(__package__) / "static"
    script = (static / "viewer.js").read_text("utf-8")
    low, high = scene.bounds()
    graph, discs = scene.graph, scene.discs[scene.first_node :][: scene.graph.n]
    nodes = {
        "x": [round(disc.centre.real - low.real, 2) for disc in discs],
        "y": [round(high.imag - disc.centre.imag, 2) for disc in discs],
        "radius": [round(max(disc.half.real, disc.half.imag), 2) for disc in discs],
        "label": [printable(label) for label in graph.nodes],
        "name": scene.names,
        "isNamed": scene.is_named,
        "degree": graph.degrees().tolist(),
        "columns": [
            [printable(name), [None if value is None else printable(value) for value in column]]
            for name, column in graph.node_data.items()
        ],
    }
    page = Template((static / "viewer.html").read_text("utf-8")).substitute(
        title=escape(scene.caption or graph.__caption__()),
        digest=b64encode(sha256(script.encode()).digest()).decode(),
        picture=svg.render(scene, "svg").decode(),
        nodes=json.dumps(nodes, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
    )
    return page.encode()
