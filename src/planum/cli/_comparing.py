"""The options that say what counts when graphs are compared."""

import functools
from dataclasses import dataclass
from typing import Any

import click

from planum.cli._options import Command

mirror_option = click.option(
    "--no-mirror", is_flag=True, help="For maps: do not count a reflection as an isomorphism."
)
graphs_option = click.option(
    "--graphs", is_flag=True, help="Compare the graphs, even if a file stores embeddings."
)


@dataclass(frozen=True)
class Comparison:
    maps: bool  # whether stored embeddings count
    options: dict[str, Any]  # those of `canonical_form`


def comparison_options(command: Command) -> Command:
    """Add the comparison options, which the command receives as `comparison`."""

    @click.option("--node-colors", metavar="COLUMN", help="Distinguish nodes by this column.")
    @click.option(
        "--edge-colors", metavar="COLUMN", help='Distinguish edges by this column, or "weight".'
    )
    @mirror_option
    @graphs_option
    @functools.wraps(command)
    def with_comparison(
        node_colors: str | None, edge_colors: str | None, no_mirror: bool, graphs: bool, **rest: Any
    ) -> Any:
        options = {"node_colors": node_colors, "edge_colors": edge_colors, "mirror": not no_mirror}
        return command(comparison=Comparison(not graphs, options), **rest)

    return with_comparison
