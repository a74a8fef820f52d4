"""planum subgraph."""

import click

from planum.cli._options import (
    Source,
    json_option,
    output_option,
    seed_option,
    source_argument,
)
from planum.cli._output import Output
from planum.cli._parameters import SuggestingChoice, files
from planum.cli._pins import Pins, graph_and_rotation, pins_options
from planum.cli._search import edge_lines, interruptible, kept_pairs, time_limit_option
from planum.formats import write
from planum.subgraphs import METHODS, planar_subgraph


@click.command("subgraph")
@source_argument
@click.option(
    "--method", type=SuggestingChoice(list(METHODS)), default="auto", help="The search method."
)
@click.option(
    "--keep", metavar="FILE", shell_complete=files, help="A graph file of edges that must stay."
)
@click.option("--unweighted", is_flag=True, help="Count edges, and ignore their weights.")
@click.option(
    "--save",
    metavar="FILE",
    shell_complete=files,
    help="Also write the planar subgraph to this graph file.",
)
@pins_options
@time_limit_option
@seed_option
@json_option
@output_option
def command(
    source: Source,
    method: str,
    keep: str | None,
    unweighted: bool,
    save: str | None,
    pins: Pins | None,
    time_limit: float | None,
    seed: int,
    as_json: bool,
    output: str,
) -> None:
    """List few edges, or light ones, whose removal makes the graph in FILE planar.

    The least possible number is the graph's skewness. With --pins they are the jumper wires of
    a single-layer board, by part, pin and net. Ctrl-C ends the search with its best result so far.

    \b
    Example:
      planum subgraph circuit.gml --time-limit 10 -o planar.gml
      planum subgraph circuit.gml --json | planum draw -o circuit.svg
      planum subgraph board.net --pins
    """
    out = Output(output, as_json, source.path, keep)
    graph, rotation = graph_and_rotation(source, pins)
    forced = kept_pairs(graph, keep)
    with interruptible("Searching") as progress:
        result = planar_subgraph(
            graph,
            method,
            keep=forced,
            weighted=not unweighted,
            seed=seed,
            time_limit=time_limit,
            progress=progress,
            rotation=rotation,
        )
    if pins:
        result.verify()
    heading = f"{result}\n{'Jumpers' if pins else 'Remove'}:" if result.removed else str(result)
    out.deliver(result, lambda: [heading, *edge_lines(result.removed)])
    if save:
        write(result.kept.to_graph(), save)
