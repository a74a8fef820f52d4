"""planum color."""

import click

from planum.cli._options import Source, json_option, output_option, seed_option, source_argument
from planum.cli._output import Output
from planum.graph import Label, as_graph
from planum.partitions import Coloring, color, five_color


@click.command("color")
@source_argument
@click.option(
    "--fewest",
    is_flag=True,
    help="Search for few colours: two if bipartite, four if planar. Takes any graph.",
)
@seed_option
@json_option
@output_option
def command(source: Source, fewest: bool, seed: int, as_json: bool, output: str) -> None:
    """Colour the nodes of the planar graph in FILE with at most five colours, 0 to 4.

    Neighbours get different colours. Loops are ignored.

    \b
    Example:
      planum color states.txt
      planum color states.txt --fewest -o states.svg
    """
    out = Output(output, as_json, source.path)
    thing = source.graph_or_map()
    if fewest:
        colors = color(thing, seed=seed)
    else:
        colors = Coloring(as_graph(thing), five_color(thing).values())
    out.deliver(colors, lambda: _lines(colors))


def _lines(colors: Coloring) -> list[str]:
    classes: dict[int, list[Label]] = {}
    for label, number in colors.items():
        classes.setdefault(number, []).append(label)
    lines = [f"{number}: {repr(classes[number])[1:-1]}" for number in sorted(classes)]
    return [colors.__caption__(), *lines]
