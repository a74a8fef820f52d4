"""planum layers."""

import click

from planum.cli._options import (
    Source,
    json_option,
    output_option,
    seed_option,
    source_argument,
)
from planum.cli._output import Output
from planum.cli._search import edge_lines, interruptible, time_limit_option
from planum.core.words import counted
from planum.subgraphs import Layers, layers


@click.command("layers")
@source_argument
@time_limit_option
@seed_option
@json_option
@output_option
def command(
    source: Source, time_limit: float | None, seed: int, as_json: bool, output: str
) -> None:
    """Split the edges of the graph in FILE into few planar layers, which bounds its thickness.

    Ctrl-C ends the search with its best result so far.

    \b
    Example:
      planum layers circuit.gml --json -o layers.json
    """
    out = Output(output, as_json, source.path)
    graph = source.graph()
    with interruptible("Layering") as progress:
        split = layers(graph, seed=seed, time_limit=time_limit, progress=progress)
    out.deliver(split, lambda: _lines(split))


def _lines(split: Layers) -> list[str]:
    lines = [split.__caption__()]
    for number, edges in enumerate(split, 1):
        lines += [f"Layer {number}, {counted(len(edges), 'edge')}:", *edge_lines(edges)]
    return lines
