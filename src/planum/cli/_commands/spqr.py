"""planum spqr."""

from collections.abc import Iterator

import click

from planum.cli._options import Source, json_option, output_option, source_argument
from planum.cli._output import Output
from planum.connectivity import Skeleton, SPQRTree, components, cut_nodes, forest_graph, spqr_trees
from planum.core.words import counted, written
from planum.graph import Graph, with_columns

_FILLS = {"S": "yellow", "P": "green", "R": "blue"}
_MOST_LISTED = 20


@click.command("spqr")
@source_argument
@click.option("--pairs", is_flag=True, help="List the separation pairs instead of the skeletons.")
@json_option
@output_option
def command(source: Source, pairs: bool, as_json: bool, output: str) -> None:
    """Report the cut nodes of the graph in FILE, and the SPQR-tree of each block.

    A picture or a graph file gets the trees, with a node for each skeleton. In JSON these nodes
    also list the nodes and the edge ids of their skeletons.

    \b
    Example:
      planum spqr roads.txt -o trees.svg
    """
    out = Output(output, as_json, source.path)
    if pairs and out.form != "report":
        raise click.UsageError("--pairs goes only with the report")
    graph = source.graph()
    trees = spqr_trees(graph)
    forest = forest_graph(trees)
    if out.form == "json":
        forest = _with_contents(forest, [skeleton for tree in trees for skeleton in tree])
    fills = {name: _FILLS[name[0]] for name in forest.nodes}
    out.deliver(forest, lambda: _lines(graph, trees, pairs), colors=fills)


def _with_contents(forest: Graph, skeletons: list[Skeleton]) -> Graph:
    contents = {
        "nodes": [skeleton.nodes for skeleton in skeletons],
        "edges": [skeleton.edges.ids.tolist() for skeleton in skeletons],
    }
    ends = [list(s.virtual_edges[0].ends) for s in skeletons if s.index]
    return with_columns(forest, contents, {"ends": ends})


def _lines(graph: Graph, trees: list[SPQRTree], pairs: bool) -> Iterator[str]:
    cuts = cut_nodes(graph)
    parts = counted(len(components(graph)), "component"), counted(len(trees), "block")
    yield f"{graph.__caption__()}, {', '.join(parts)}"
    yield f"Cut nodes: {', '.join(map(written, cuts)) or 'none'}"
    first = 0
    for number, tree in enumerate(trees):
        verdict = ", 3-connected" * tree.is_triconnected
        yield f"Block {number}: {counted(len(tree.edges), 'edge')}, {tree}{verdict}"
        if pairs:
            yield from (f"  {written(u)}, {written(v)}" for u, v in tree.separation_pairs())
        else:
            yield from (_describe(skeleton, first) for skeleton in tree)
        first += len(tree)


def _describe(skeleton: Skeleton, first: int) -> str:
    """Return a skeleton's line. They are numbered across all blocks, as in the picture."""
    nodes = skeleton.nodes
    names = [written(label) for label in nodes[:_MOST_LISTED]]
    if len(nodes) > _MOST_LISTED:
        names.append(f"and {len(nodes) - _MOST_LISTED:,} more")
    line = f"  {skeleton.kind}{first + skeleton.index}: {', '.join(names)}"
    line += f"; {counted(len(skeleton.edges), 'real edge')}"
    if skeleton.index:
        edge = skeleton.virtual_edges[0]
        parent = edge.twin.skeleton
        line += (
            f"; joins {parent.kind}{first + parent.index} at {', '.join(map(written, edge.ends))}"
        )
    return line
