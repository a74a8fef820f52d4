"""planum pmfg."""

from typing import Any

import click

from planum.cli._options import output_option, to_option
from planum.cli._output import emit_graph, spare_inputs
from planum.cli._progress import progress_bar
from planum.formats.matrix import read_matrix
from planum.subgraphs import pmfg


@click.command("pmfg")
@click.argument("file")
@click.option("--encoding", metavar="NAME", help="The encoding of FILE, if it is not UTF-8.")
@click.option("--delimiter", metavar="CHAR", help='Between cells: a character, "tab" or "space".')
@click.option("--header/--no-header", default=None, help="Whether a row names the columns.")
@click.option("--decimal", metavar="MARK", help='The decimal mark: "." or ",".')
@click.option("--skip", default=0, metavar="N", help="Pass over N lines at the top.")
@to_option
@output_option
def command(file: str, to: str | None, output: str, **reading: Any) -> None:
    """Write the planar maximally filtered graph of the similarity matrix in FILE.

    FILE is a square CSV table of numbers. Labels may stand above them, to their left, or both.

    \b
    Example:
      planum pmfg correlations.csv -o backbone.graphml
    """
    spare_inputs(output, file)
    matrix, labels = read_matrix(file, **reading)
    with progress_bar("Filtering") as progress:
        graph = pmfg(matrix, nodes=labels, progress=progress)
    emit_graph(graph, output, to)
