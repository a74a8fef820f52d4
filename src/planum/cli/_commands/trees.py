"""planum trees."""

import decimal
import math
import re
import sys
from collections.abc import Iterable, Iterator

import click
import numpy as np

from planum.cli._listings import all_digits, json_lines, text_lines, write_rows
from planum.cli._options import (
    Source,
    json_option,
    output_option,
    seed_option,
    source_argument,
)
from planum.cli._output import emit, emit_graph, is_picture, spare_inputs
from planum.cli._parameters import SuggestingChoice
from planum.cli._progress import progress_bar, say
from planum.cli._screen import allow_rows, show_everything, summarize
from planum.cli._streams import answers, write_graphs, write_lines
from planum.core.seeds import random_source
from planum.core.words import counted
from planum.formats.catalog import extension, named_format
from planum.graph import EdgeSet, Graph, InputError, as_graph
from planum.spanning import (
    count_spanning_trees,
    log_count_spanning_trees,
    spanning_tree_batches,
    weighted_tree_sum,
)
from planum.spanning.counting import log_lower_bound
from planum.spanning.methods import METHODS, ORDERS
from planum.spanning.pieces import why_no_tree
from planum.spanning.sampling import TreeSampler

_MOST_ON_A_TERMINAL = 10_000
_MOST_UNANNOUNCED = 10**6
_ENDLESS = 10**20  # more trees than this are only estimated
# The options that each task uses, beside those of input and output.
_HEEDED = {
    "--count": {"log", "weighted"},
    "--sample": {"seed", "weighted"},
    "a listing": {"limit", "everything", "method", "part", "order", "reverse"},
}


def _part(context: click.Context, option: click.Parameter, text: str | None) -> object:
    if text is None:
        return None
    found = re.fullmatch(r"([0-9]{1,18})/([0-9]{1,18})", text)
    if not found or int(found[1]) >= int(found[2]):
        raise click.BadParameter(f"{text!r} is not I/K with I from 0 to K-1, such as 0/4")
    return int(found[1]), int(found[2])


@click.command("trees")
@source_argument
@click.option("--count", is_flag=True, help="Print the exact number of trees.")
@click.option("--log", is_flag=True, help="With --count: its natural logarithm, for large graphs.")
@click.option("--sample", type=click.IntRange(0), metavar="N", help="Print N random trees.")
@click.option("--limit", type=click.IntRange(0), metavar="N", help="List at most N trees.")
@click.option("--all", "everything", is_flag=True, help="List any number, even on a terminal.")
@click.option(
    "--method", type=SuggestingChoice(list(METHODS)), default="auto", help="The algorithm."
)
@click.option("--part", callback=_part, metavar="I/K", help="List part I of K, counting from 0.")
@click.option(
    "--order", type=SuggestingChoice(list(ORDERS)), help="List from the lightest tree up."
)
@click.option("--reverse", is_flag=True, help="With --order: from the heaviest down.")
@click.option(
    "--weighted/--unweighted",
    default=None,
    help="Weight each tree by the product of its weights. By default only --sample does.",
)
@seed_option
@json_option
@output_option
def command(
    source: Source,
    count: bool,
    log: bool,
    sample: int | None,
    limit: int | None,
    everything: bool,
    method: str,
    part: tuple[int, int] | None,
    order: str | None,
    reverse: bool,
    weighted: bool | None,
    seed: int,
    as_json: bool,
    output: str,
) -> None:
    """List, count or sample the spanning trees of the graph in FILE.

    Each tree is a line of edges, such as `a-b b-c`; an edge that has parallel ones also shows its
    id, as in `a-b#3`. With --json each line is {"edges": [edge ids]}, and with --order it has
    the "weight" too. With --sample 1 or --limit 1, -o may also name a graph file or a picture.
    In a file of many graphs, each gets its own count, or its number before each of its trees.

    \b
    Example:
      planum trees circuit.txt --count
      planum trees circuit.txt --order weight --limit 5
      planum trees circuit.txt --sample 100 --seed 1 -o sample.txt
    """
    _refuse_idle_options("--count" if count else "a listing" if sample is None else "--sample")
    if reverse and not order:
        raise click.UsageError("--reverse needs --order weight")
    if order and (part or method != "auto"):
        raise click.UsageError("--order goes with neither --method nor --part")
    spare_inputs(output, source.path)
    one_graph = (
        not as_json and 1 in (sample, limit) and (is_picture(output) or _is_graph_file(output))
    )
    if is_picture(output) and not (one_graph or as_json):
        raise click.UsageError("a picture shows one tree: add --sample 1 or --limit 1")
    things, several = source.each(maps=False)
    graphs, rng = map(as_graph, things), random_source(seed)
    guard = output == "-" and sys.stdout.isatty() and not everything

    def figure(graph: Graph) -> str:
        name, number = _number(graph, log, bool(weighted))
        if not several:
            summarize(lambda: counted(len(number), "digit"))
        return f'{{"{name}": {number.replace("-inf", "null")}}}' if as_json else number

    def trees(graph: Graph) -> Iterable[np.ndarray]:
        if sample is not None:
            sampler = TreeSampler(graph, weighted is not False)
            return (sampler.draw(rng)[None] for _ in range(sample))
        batches = spanning_tree_batches(graph, method, part=part, order=order, reverse=reverse)
        return batches if limit is None else _first(limit, batches)

    def one_tree(graph: Graph) -> Graph:
        rows = [row for batch in trees(graph) for row in batch]
        if not rows:
            raise InputError("there is no such tree to write")
        return EdgeSet(graph, np.sort(rows[0])).to_graph()

    def listing(number: int | None, graph: Graph) -> Iterator[tuple[int, bytes]]:
        lines = json_lines(graph, bool(order), number) if as_json else text_lines(graph, number)
        return ((len(batch), "".join(lines(np.sort(batch))).encode()) for batch in trees(graph))

    if everything:
        show_everything()
    if several and count:
        write_lines(answers(graphs, lambda _, graph: f"{figure(graph)}\n".encode()), output)
    elif several and one_graph:
        write_graphs(answers(graphs, lambda _, graph: one_tree(graph)), output, None)
    elif several:
        write_lines((text for found in answers(graphs, listing) for _, text in found), output)
    elif count:
        emit(figure(next(graphs)), output)
    elif one_graph:
        emit_graph(one_tree(next(graphs)), output, None)
    else:
        texts = listing(None, graph := next(graphs))
        total = _expected(graph, sample, limit, part[1] if part else 1, guard)
        allow_rows(limit or sample or 0)
        if total is not None:
            hint = "; --all lists them" * (not (limit or sample))
            summarize(lambda: counted(total, "tree") + hint)
        write_rows(texts, total, output, "Trees")


def _expected(
    graph: Graph, sample: int | None, limit: int | None, shares: int, guard: bool
) -> int | None:
    """Return how many trees will be written; None if they are too many to count."""
    if sample is not None:
        return sample
    if limit is None:
        return _announce(graph, shares, guard)
    return min(limit, (_total(graph)[0] or _ENDLESS) // shares)


def _is_graph_file(output: str) -> bool:
    return extension(output) != "txt" and named_format(output) is not None


def _refuse_idle_options(task: str) -> None:
    context = click.get_current_context()
    idle = {"sample"}.union(*_HEEDED.values()) - _HEEDED[task] - {task[2:]}
    for option in context.command.params:
        origin = context.get_parameter_source(option.name or "")
        if option.name in idle and origin is click.core.ParameterSource.COMMANDLINE:
            names = "/".join(option.opts + option.secondary_opts)
            raise click.UsageError(f"{names} does not go with {task}")


def _number(graph: Graph, log: bool, weighted: bool) -> tuple[str, str]:
    """Return the count's key in JSON, and its digits."""
    if log:
        return "log", repr(log_count_spanning_trees(graph, weighted=weighted))
    if weighted:
        return "sum", all_digits(weighted_tree_sum(graph))
    with progress_bar("Counting") as report:
        return "count", all_digits(count_spanning_trees(graph, progress=report))


def _total(graph: Graph) -> tuple[int | None, str]:
    """Return the number of trees, or None if it is only estimated; and that in words."""
    if graph.m > 10_000 and (log := log_lower_bound(graph)) > math.log(_ENDLESS):
        return None, f"more than 10^{int(log / math.log(10))}"
    if graph.m > 300 and (log := log_count_spanning_trees(graph)) > math.log(_ENDLESS):
        return None, f"about 10^{log / math.log(10):.0f}"
    total = count_spanning_trees(graph)
    if total == 0:
        say(f"planum: {why_no_tree(graph)}")
    return (
        (total, f"{total:,}")
        if total <= _ENDLESS
        else (None, f"about {decimal.Decimal(total):.2e}")
    )


def _announce(graph: Graph, shares: int, guard: bool) -> int | None:
    """Say how many trees there are if they are many, and return how many will be listed."""
    total, words = _total(graph)
    share = None if total is None else -(-total // shares)
    if guard and (share is None or share > _MOST_ON_A_TERMINAL):
        raise click.ClickException(
            f"the graph has {words} spanning trees, too many for a terminal: "
            "use --limit N, --sample N, -o FILE or --all"
        )
    if share is None or share > _MOST_UNANNOUNCED:
        say(f"planum: the graph has {words} spanning trees")
    return share


def _first(limit: int, batches: Iterable[np.ndarray]) -> Iterator[np.ndarray]:
    for batch in batches:
        yield batch[:limit]
        limit -= len(batch)
        if limit <= 0:
            return
