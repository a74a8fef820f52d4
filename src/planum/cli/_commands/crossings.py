"""planum crossings."""

import click

from planum.cli._options import Source, json_option, output_option, seed_option, source_argument
from planum.cli._output import Output
from planum.cli._parameters import files
from planum.cli._pins import Pins, graph_and_rotation, pins_options
from planum.cli._search import interruptible, kept_pairs, time_limit_option
from planum.crossings import Planarization, minimize_crossings
from planum.graph.pins import edge_names


@click.command("crossings")
@source_argument
@click.option(
    "--keep",
    metavar="FILE",
    shell_complete=files,
    help="A graph file of edges that must not be crossed.",
)
@click.option("--unweighted", is_flag=True, help="Count crossings, and ignore the weights.")
@pins_options
@time_limit_option
@seed_option
@json_option
@output_option
def command(
    source: Source,
    keep: str | None,
    unweighted: bool,
    pins: Pins | None,
    time_limit: float | None,
    seed: int,
    as_json: bool,
    output: str,
) -> None:
    """Find a drawing of the graph in FILE with few crossings.

    The report lists the edges that cross. A picture as -o shows the drawing, and a graph file gets
    a node for each crossing. Ctrl-C ends the search with its best result so far.

    \b
    Example:
      planum crossings circuit.gml --time-limit 10 -o circuit.svg
      planum crossings board.net --pins
    """
    out = Output(output, as_json, source.path, keep)
    graph, rotation = graph_and_rotation(source, pins)
    forced = kept_pairs(graph, keep)
    with interruptible("Searching") as progress:
        result = minimize_crossings(
            graph,
            keep=forced,
            weighted=not unweighted,
            seed=seed,
            time_limit=time_limit,
            progress=progress,
            rotation=rotation,
        )
    result.verify()
    out.deliver(result, lambda: _lines(result))


def _lines(result: Planarization) -> list[str]:
    edges = edge_names(result.graph, range(result.graph.m))
    return [str(result), *(f"  {edges[e]}  crosses  {edges[f]}" for e, f in result.crossings)]
