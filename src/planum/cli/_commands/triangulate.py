"""planum triangulate."""

import click

from planum.cli._options import Source, output_option, source_argument, to_option
from planum.cli._output import emit_graph
from planum.cli._parameters import SuggestingChoice
from planum.cli._progress import say
from planum.cli._screen import conclude
from planum.core.words import counted
from planum.maps import Map

_GOALS = {"connected": Map.connect, "biconnected": Map.biconnect, "triangulated": Map.triangulate}


@click.command("triangulate")
@source_argument
@click.option(
    "--until",
    type=SuggestingChoice(list(_GOALS)),
    default="triangulated",
    help="Stop when the graph is only connected or biconnected.",
)
@to_option
@output_option
def command(source: Source, until: str, to: str | None, output: str) -> None:
    """Add edges to the planar graph or plane map in FILE until every face is a triangle.

    The embedding is kept, and a simple graph stays simple. The new edges come last.

    \b
    Example:
      planum triangulate roads.txt -o full.json
    """
    result = _GOALS[until](source.map())
    emit_graph(result, output, to)
    added, m = len(result.added), result.graph.m
    conclude()
    say(f"added {counted(added, 'edge')} to the {m - added:,} given")
