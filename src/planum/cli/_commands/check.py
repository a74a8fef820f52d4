"""planum check."""

import click

from planum.cli._options import Source, json_option, output_option, source_argument
from planum.cli._output import Output
from planum.planarity import check
from planum.planarity.methods import METHODS


@click.command("check")
@source_argument
@click.option("--method", type=click.Choice(list(METHODS)), default="auto", help="Which test.")
@json_option
@output_option
def command(source: Source, method: str, as_json: bool, output: str) -> int:
    """Say whether the graph in FILE is planar, with a verified proof.

    The exit status is 0 if it is planar, 1 if not, and 2 after an error.

    \b
    Example:
      planum check roads.txt --json -o proof.json
    """
    out = Output(output, as_json, source.path)
    result = check(source.graph(), method)
    result.verify()
    out.deliver(result, lambda: [str(result), "The proof is verified."])
    return 0 if result.planar else 1
