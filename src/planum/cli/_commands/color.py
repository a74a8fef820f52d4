"""planum color."""

import click

from planum.cli._options import Source, json_option, output_option, source_argument
from planum.cli._output import Output
from planum.graph import Label, as_graph
from planum.partitions import Coloring, five_color


@click.command("color")
@source_argument
@json_option
@output_option
def command(source: Source, as_json: bool, output: str) -> None:
    """Colour the nodes of the planar graph in FILE with at most five colours, 0 to 4.

    Neighbours get different colours. Loops are ignored.

    \b
    Example:
      planum color states.txt
    """
    out = Output(output, as_json, source.path)
    thing = source.graph_or_map()
    colors = Coloring(as_graph(thing), five_color(thing).values())
    out.deliver(colors, lambda: _lines(colors))


def _lines(colors: Coloring) -> list[str]:
    classes: dict[int, list[Label]] = {}
    for label, color in colors.items():
        classes.setdefault(color, []).append(label)
    lines = [f"{color}: {repr(classes[color])[1:-1]}" for color in sorted(classes)]
    return [colors.__caption__(), *lines]
