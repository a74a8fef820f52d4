"""planum draw."""

import os
from itertools import pairwise
from typing import Any

import click
import numpy as np

from planum.cli._options import Source, output_option, seed_option, source_argument
from planum.cli._output import Output, require_writable, spare_inputs, unused_name
from planum.cli._parameters import SuggestingChoice
from planum.cli._pins import Pins, pins_options, warn_of_pins
from planum.cli._screen import is_shortened
from planum.cli._search import interruptible, time_limit_option
from planum.core.errors import choose
from planum.drawing import DIRECTIONS, STYLES, Drawing, draw, is_partly_placed, lies_on_the_ground
from planum.drawing.looks.model import SHAPES
from planum.drawing.pictures import FORMATS
from planum.drawing.pictures.options import highlighted
from planum.drawing.pictures.palette import literal_color
from planum.drawing.pictures.sizes import require_picture_size
from planum.drawing.pictures.values import edges_of, nodes_of, unknown_column
from planum.graph import Graph, Result
from planum.maps import Map
from planum.partitions import color as few_colors
from planum.planarity import check
from planum.subgraphs import layers, planar_subgraph

_OPTION_OF = {
    "label_by": "labels",
    "color_by": "colors",
    "size_by": "sizes",
    "edge_label_by": "edge_labels",
    "edge_color_by": "edge_colors",
    "width_by": "widths",
    "shape_by": "shapes",
    "face_color_by": "face_colors",
}
_CONSTANT_OF = {
    "node_color": "colors",
    "edge_color": "edge_colors",
    "node_size": "sizes",
    "edge_width": "widths",
    "shape": "shapes",
}


@click.command("draw")
@source_argument
@click.option(
    "--style",
    type=SuggestingChoice([*STYLES, "stored"]),
    help="The layout; 'stored' uses the positions in FILE. By default 'layered' for a digraph of "
    "DOT or Mermaid, 'orthogonal' with --pins, and else 'auto', but a saved drawing or a street "
    "network stays as it is.",
)
@click.option(
    "--direction",
    type=SuggestingChoice(DIRECTIONS),
    help="The direction of a layered diagram's arcs.",
)
@click.option("--group-by", metavar="COLUMN", help="Frame a layered diagram's nodes by a column.")
@click.option("--faces", is_flag=True, help="Fill and number the faces.")
@click.option("--dual", is_flag=True, help="Lay the dual over the graph.")
@click.option(
    "--tiles", type=click.IntRange(1, 20), metavar="N", help="Repeat a torus N times each way."
)
@click.option("--color", is_flag=True, help="Five-colour the nodes.")
@click.option("--fewest-colors", is_flag=True, help="Colour the nodes as `color --fewest` does.")
@click.option("--kuratowski", is_flag=True, help="Highlight a Kuratowski subgraph, if any.")
@click.option("--removed", is_flag=True, help="Dash edges whose removal makes it planar.")
@click.option("--layers", "layered", is_flag=True, help="Colour the edges by planar layer.")
@click.option("--labels/--no-labels", default=None, help="By default, shown up to 150 nodes.")
@click.option("--label-by", metavar="COLUMN", help="Label the nodes with a column of their data.")
@click.option("--color-by", metavar="COLUMN", help="Colour the nodes by a column, or by 'degree'.")
@click.option("--size-by", metavar="COLUMN", help="Size the nodes by a column, or by 'degree'.")
@click.option(
    "--edge-label-by", metavar="COLUMN", help="Label the edges with a column or 'weight'."
)
@click.option("--edge-color-by", metavar="COLUMN", help="Colour the edges by a column or 'weight'.")
@click.option("--width-by", metavar="COLUMN", help="Widen the edges by a column or 'weight'.")
@click.option("--shape-by", metavar="COLUMN", help="Shape the nodes by a column.")
@click.option("--face-color-by", metavar="size", help="Colour the faces by their number of sides.")
@click.option("--node-color", metavar="COLOR", help="One colour for all nodes: a name or #rrggbb.")
@click.option("--edge-color", metavar="COLOR", help="One colour for all edges.")
@click.option("--node-size", type=float, metavar="PIXELS", help="One diameter for all nodes.")
@click.option("--edge-width", type=float, metavar="PIXELS", help="One width for all edges.")
@click.option("--shape", type=SuggestingChoice(SHAPES), help="One shape for all nodes.")
@click.option(
    "--highlight",
    multiple=True,
    metavar="U,V,...|COLUMN",
    help="Draw a path bold, or the edges where a column is true. May be repeated.",
)
@click.option("--palette", metavar="COLOR,...|NAME", help="Colours, or a Matplotlib colour map.")
@click.option("--font-size", type=float, metavar="POINTS", help="By default 9.")
@click.option("--width", metavar="LENGTH", help="Picture width: pixels, or as 6cm or 3in.")
@click.option("--caption", metavar="TEXT", help="A caption below the picture.")
@click.option("--looks/--no-looks", default=True, help="Show the shapes and colours that FILE has.")
@click.option("--arrows/--no-arrows", default=None, help="By default, shown for a directed graph.")
@click.option("--legend/--no-legend", default=None, help="Explain the colours, sizes and widths.")
@click.option("--straight", is_flag=True, help="Use straight edges, even with more crossings.")
@click.option(
    "--near",
    metavar="stored|FILE",
    help="Stay close to the positions in the graph's file, or to those in another, such as a "
    "saved drawing.",
)
@click.option(
    "--to",
    type=SuggestingChoice([*FORMATS, "json"]),
    help="By default that of the -o file, or SVG. JSON holds the whole drawing.",
)
@pins_options
@time_limit_option
@seed_option
@output_option
def command(
    source: Source,
    style: str | None,
    faces: bool,
    dual: bool,
    color: bool,
    fewest_colors: bool,
    kuratowski: bool,
    removed: bool,
    layered: bool,
    labels: bool | None,
    arrows: bool | None,
    legend: bool | None,
    straight: bool,
    near: str | None,
    direction: str | None,
    group_by: str | None,
    to: str | None,
    pins: Pins | None,
    time_limit: float | None,
    seed: int,
    output: str,
    highlight: tuple[str, ...],
    **flags: Any,
) -> None:
    """Draw the graph in FILE, without crossings if it is planar.

    An embedding that the file stores is respected: one of higher genus is drawn in a polygon whose
    sides are glued, which --style surface does for any graph. A saved result is shown as it was
    found. A graph file as -o gets the graph with its new positions. Without -o, the picture goes
    into a pipe; on a terminal it is saved in the current folder, under a name that is not taken.

    \b
    Example:
      planum draw roads.txt --faces -o roads.svg
      planum draw grid.graphml --color-by voltage --size-by degree -o grid.html
      planum draw board.net --pins --removed -o board.svg
    """
    form = "picture" if to in FORMATS else Output(output, to == "json", source.path).form
    if form == "picture":
        spare_inputs(output, source.path)
        require_writable(output, to)
    elif form == "report" and output != "-":
        choose("picture format", os.path.splitext(output)[1][1:].lower(), FORMATS)
    thing, rotation = _subject(source, pins, removed, kuratowski, seed)
    account = thing.__account__()
    is_ordered = rotation is not None or account.orders is not None
    if is_ordered and layered:
        raise click.UsageError("--layers cannot keep the order of the pins: try --removed")
    if is_ordered and account.drawing is None and not (straight or near):
        style = style or "orthogonal"
    if form not in ("json", "graph"):
        require_picture_size(account.graph.n, account.graph.m)
    for flag, is_given in (("--color", color), ("--fewest-colors", fewest_colors)):
        if is_given and (flags["color_by"] or flags["node_color"]):
            other = "--color-by" if flags["color_by"] else "--node-color"
            raise click.UsageError(f"give {flag} or {other}, but not both")
    named = _picture_options(account.graph, flags)
    if highlight:
        named["highlight"] = np.concatenate([_edges_named(account.graph, x) for x in highlight])
    shown = {
        "labels": labels,
        "faces": faces,
        "dual": dual,
        **named,
    }  # the layout leaves room for the text
    is_free = style in ("spring", "layered") or direction or group_by
    if not (account.marks or is_ordered or is_free) and account.drawing is None:
        thing = getattr(thing, "embedding", None) or thing  # that of a proof of planarity
    if form == "graph" and style in (None, "auto") and isinstance(thing, Map) and thing.genus:
        thing = thing.graph  # such a file cannot hold glued sides
    if (
        style
        or straight
        or near
        or direction
        or group_by
        or not (account.drawing or lies_on_the_ground(account))
    ):
        with interruptible("Drawing") as progress:
            placing: dict[str, Any] = {"seed": seed, "straight": straight, "time_limit": time_limit}
            placing |= {"direction": direction, "groups": group_by, "rotation": rotation}
            if near is not None:
                placing["near"] = near if near == "stored" else _positions_in(near)
            drawing = draw(thing, None, style=style, progress=progress, **placing, **shown)
    else:
        drawing = draw(thing, None, **named)
    if drawing.note:
        click.echo(drawing.note, err=True)
    if form in ("json", "graph"):
        Output(output, to == "json").deliver(drawing, list)
        return
    wanted = {"colors": color, "kuratowski": kuratowski, "removed": removed, "layers": layered}
    known = drawing.__account__().marks
    wanted["kuratowski"] &= not pins
    options: dict[str, object] = {
        name: True for name in wanted if wanted[name] and name not in known
    }
    if fewest_colors:
        options["colors"] = few_colors(drawing.graph, seed=seed)
    if "layers" in options:
        options["layers"] = layers(drawing.graph, seed=seed)
    options = {"labels": labels, "arrows": arrows, "legend": legend, **options, **named}
    if not is_shortened():
        drawing.save(output, to, faces=faces, dual=dual, **options)
        return
    with unused_name(source.path, to or "svg") as path:
        drawing.save(path, to, faces=faces, dual=dual, **options)
    click.echo(f"Saved the picture as {path} ({drawing.graph.__caption__()}). -o names the file.")


def _subject(
    source: Source, pins: Pins | None, removed: bool, why: bool, seed: int
) -> tuple[Result, Any]:
    """Return what to draw, and its orders. A netlist's jumpers or conflict decide its layout."""
    if pins is None:
        if isinstance(thing := source.result(), Graph):
            warn_of_pins(thing)
        return thing, None
    if removed and why:
        raise click.UsageError("with --pins, give --removed or --kuratowski, but not both")
    netlist = pins.read(source)
    graph, rotation = netlist.graph, netlist.rotation
    if removed:
        return planar_subgraph(graph, rotation=rotation, seed=seed), rotation
    return check(graph, rotation=rotation) if why else graph, rotation


def _picture_options(graph: Graph, flags: dict[str, Any]) -> dict[str, Any]:
    """Return the options for the flags that are given."""
    options: dict[str, Any] = {}
    for flag, value in ((flag, value) for flag, value in flags.items() if value is not None):
        name = _OPTION_OF.get(flag) or _CONSTANT_OF.get(flag, flag)
        if name in options:
            raise click.UsageError(f"give the {name.replace('_', ' ')} by a column or as one value")
        if flag in _OPTION_OF and name != "face_colors":
            items = (
                edges_of(graph)
                if name in ("edge_labels", "edge_colors", "widths")
                else nodes_of(graph)
            )
            if value not in items.columns:
                raise unknown_column(value, items)
        if flag in ("node_color", "edge_color") and not literal_color(value):
            raise click.UsageError(f"{value!r} is neither #rrggbb nor the name of a colour")
        is_list = flag == "palette" and ("," in value or literal_color(value))
        options[name] = value.split(",") if is_list else value
    return options


def _edges_named(graph: Graph, text: str) -> np.ndarray:
    """Return the ids of the edges of a path of names, or of those where a column is true."""
    if "," not in text or text in graph.edge_data:
        return highlighted(graph, text)
    label = {str(v): v for v in graph.nodes}
    return highlighted(graph, list(pairwise(label.get(name, name) for name in text.split(","))))


def _positions_in(path: str) -> Drawing:
    account = Source(path, None).result().__account__()
    if account.drawing is not None:
        return account.drawing
    graph = account.graph
    if graph.positions is None and not is_partly_placed(graph):
        raise click.UsageError(f"--near needs positions, and {path} has none")
    return Drawing(graph)
