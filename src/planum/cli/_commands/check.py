"""planum check."""

import click

from planum.cli._options import Source, json_option, output_option, source_argument
from planum.cli._output import Output
from planum.graph import Graph
from planum.planarity import SEARCHES, check, check_outerplanar, find_subdivision
from planum.planarity.methods import METHODS


@click.command("check")
@source_argument
@click.option("--method", type=click.Choice(list(METHODS)), default="auto", help="Which test.")
@click.option("--outerplanar", is_flag=True, help="Say whether it is outerplanar instead.")
@click.option(
    "--subdivision",
    type=click.Choice(list(SEARCHES)),
    help="Look for a subdivision of this graph instead; the status is 1 if there is one.",
)
@json_option
@output_option
def command(
    source: Source,
    method: str,
    outerplanar: bool,
    subdivision: str | None,
    as_json: bool,
    output: str,
) -> int:
    """Say whether the graph in FILE is planar, with a verified proof.

    The exit status is 0 if it is planar, 1 if not, and 2 after an error.

    \b
    Example:
      planum check roads.txt --json -o proof.json
    """
    if subdivision and (outerplanar or method != "auto"):
        raise click.UsageError("--subdivision cannot go with --outerplanar or --method")
    out = Output(output, as_json, source.path)
    if subdivision:
        return _search(source.graph(), subdivision, out)
    result = (check_outerplanar if outerplanar else check)(source.graph(), method)
    result.verify()
    out.deliver(result, lambda: [str(result), "The proof is verified."])
    return 0 if result else 1


def _search(graph: Graph, kind: str, out: Output) -> int:
    found = find_subdivision(graph, kind)
    if found is None:
        out.deliver(graph, lambda: [f"no subdivision of {kind}: {graph.__caption__()}"])
        return 0
    found.verify()
    out.deliver(found, lambda: [f"The graph holds {found}", "The proof is verified."])
    return 1
