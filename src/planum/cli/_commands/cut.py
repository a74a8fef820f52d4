"""planum cut."""

from functools import partial

import click

from planum.cli._options import Source, json_option, output_option, source_argument
from planum.cli._output import Output
from planum.cli._progress import progress_bar
from planum.cli._search import give_up_option, unweighted_option
from planum.cli._streams import deliver_each
from planum.core.errors import unknown_node
from planum.core.words import written
from planum.cuts import MaxCut, MinCut, max_cut, min_cut
from planum.graph import Graph, Label, as_graph
from planum.maps import Map


@click.command("cut")
@source_argument
@click.option(
    "-s", "--source", "sources", multiple=True, metavar="NODE", help="A node on the first side."
)
@click.option(
    "-t", "--sink", "sinks", multiple=True, metavar="NODE", help="A node on the other side."
)
@click.option("--max", "heaviest", is_flag=True, help="Find a maximum cut, not a minimum cut.")
@unweighted_option
@give_up_option
@json_option
@output_option
def command(
    source: Source,
    sources: tuple[str, ...],
    sinks: tuple[str, ...],
    heaviest: bool,
    unweighted: bool,
    time_limit: float | None,
    as_json: bool,
    output: str,
) -> None:
    """Find a minimum cut of the planar graph in FILE.

    With -s and -t, each of which may be repeated, it separates those nodes, and a maximum flow
    proves it minimum. Weights are capacities, and in a directed graph only arcs away from -s count.

    \b
    Example:
      planum cut roads.csv -s depot -t harbour -o bottleneck.svg
      planum cut couplings.txt --max --json
    """
    if heaviest and (sources or sinks):
        raise click.UsageError("--max goes with neither -s nor -t")
    if bool(sources) != bool(sinks):
        raise click.UsageError("give both -s and -t, or neither to cut the whole graph")

    def work(thing: Graph | Map) -> MinCut | MaxCut:
        s, t = (_named(as_graph(thing), names) for names in (sources, sinks))
        with progress_bar("Cutting") as report:
            find = max_cut if heaviest else partial(min_cut, s=s, t=t)
            cut = find(thing, weighted=not unweighted, time_limit=time_limit, progress=report)
        cut.verify()
        return cut

    out = Output(output, as_json, source.path)
    deliver_each(source, out, work, lambda cut: _lines(cut, unweighted))


def _named(graph: Graph, names: tuple[str, ...]) -> list[Label] | None:
    """Return the nodes that print as these names. The text "7" is preferred to the number."""
    if not names:
        return None
    labels = {str(label): label for label in graph.nodes}
    labels |= {label: label for label in graph.nodes if isinstance(label, str)}
    for name in names:
        if name not in labels:
            raise unknown_node(f"the graph has no node {name!r}", name, labels)
    return [labels[name] for name in names]


def _lines(cut: MinCut | MaxCut, unweighted: bool) -> list[str]:
    graph, lines = cut.graph, [cut.__caption__()]
    link = "->" if graph.directed else "-"
    for e, (u, v) in zip(cut.edges.ids.tolist(), cut.edges, strict=True):
        if not graph.directed and u not in cut.side:
            u, v = v, u
        weight = "" if unweighted or graph.weights is None else f"  {graph.weights[e]:.15g}"
        lines.append(f"  {written(u)} {link} {written(v)}{weight}")
    return lines
