"""planum medial."""

import click

from planum.cli._options import Source, as_map, output_option, source_argument, to_option
from planum.cli._streams import transform


@click.command("medial")
@source_argument
@to_option
@output_option
def command(source: Source, to: str | None, output: str) -> None:
    """Write the medial graph of the map in FILE, or of an embedding of its graph.

    It has a node on each edge, and an edge across each corner. Many maps give one each.

    \b
    Example:
      planum generate cube | planum medial -o cuboctahedron.json
    """
    transform(source, lambda stored: as_map(stored).medial(), output, to)
