"""planum tmfg."""

import json
from typing import Any

import click

from planum.cli._filters import filter_options, filtered, require_output
from planum.cli._output import emit, emit_graph, is_picture
from planum.cli._screen import summarize
from planum.core.words import counted
from planum.subgraphs import tmfg


@click.command("tmfg")
@filter_options
@click.option("--cliques", is_flag=True, help="Write its cliques and separators, as JSON.")
def command(
    file: str, rank: str, cliques: bool, to: str | None, output: str, **reading: Any
) -> None:
    """Write the triangulated maximally filtered graph of the similarity matrix in FILE.

    FILE is a square CSV table of numbers, of which one triangle may be blank. Labels may be
    above them, to their left, or both.

    \b
    Example:
      planum tmfg correlations.csv --rank absolute -o backbone.graphml
    """
    require_output(file, output, to)
    if cliques and (to or is_picture(output)):
        raise click.UsageError("--cliques writes JSON, and no graph or picture")
    graph = filtered(tmfg, file, rank, reading)
    if cliques:
        summarize(lambda: counted(len(graph.cliques), "clique"))
        emit(json.dumps({"cliques": graph.cliques, "separators": graph.separators}), output)
    else:
        emit_graph(graph, output, to)
