"""planum dual."""

import click

from planum.cli._options import Source, output_option, source_argument, to_option
from planum.cli._output import emit_graph


@click.command("dual")
@source_argument
@to_option
@output_option
def command(source: Source, to: str | None, output: str) -> None:
    """Write the dual of the map in FILE, or of an embedding of its graph.

    Node f of the dual is face f of `planum faces`, and edge e crosses edge e.

    \b
    Example:
      planum generate cube | planum dual -o octahedron.json
    """
    emit_graph(source.map().dual(), output, to)
