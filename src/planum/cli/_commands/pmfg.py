"""planum pmfg."""

from typing import Any

import click

from planum.cli._filters import filter_options, filtered, require_output
from planum.cli._output import emit_graph
from planum.subgraphs import pmfg


@click.command("pmfg")
@filter_options
def command(file: str, rank: str, to: str | None, output: str, **reading: Any) -> None:
    """Write the planar maximally filtered graph of the similarity matrix in FILE.

    FILE is a square CSV table of numbers, of which one triangle may be blank. Labels may be
    above them, to their left, or both.

    \b
    Example:
      planum pmfg correlations.csv --rank absolute -o backbone.graphml
    """
    require_output(file, output, to)
    emit_graph(filtered(pmfg, file, rank, reading), output, to)
