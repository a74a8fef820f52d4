"""planum matchings."""

from collections.abc import Iterator
from itertools import chain

import click

from planum.cli._listings import all_digits, json_lines, text_lines, write_rows
from planum.cli._options import Source, json_option, output_option, seed_option, source_argument
from planum.cli._output import Output, spare_inputs
from planum.cli._progress import progress_bar
from planum.cli._screen import allow_rows
from planum.cli._search import give_up_option
from planum.cli._streams import answers, deliver_each, print_each
from planum.core.clock import Clock
from planum.core.seeds import random_source
from planum.graph import Graph, as_graph
from planum.maps import Map
from planum.matchings import (
    MatchingSampler,
    PerfectMatching,
    count_perfect_matchings,
    log_count_perfect_matchings,
)


@click.command("matchings")
@source_argument
@click.option("--count", is_flag=True, help="Print their exact number. This is the default.")
@click.option("--log", is_flag=True, help="Print its natural logarithm, for large graphs.")
@click.option("--sample", type=click.IntRange(0), metavar="N", help="Print N random ones.")
@click.option(
    "--weighted/--unweighted",
    default=None,
    help="Weight each by the product of its edge weights. By default --log and --sample do.",
)
@give_up_option
@seed_option
@json_option
@output_option
def command(
    source: Source,
    count: bool,
    log: bool,
    sample: int | None,
    weighted: bool | None,
    time_limit: float | None,
    seed: int,
    as_json: bool,
    output: str,
) -> None:
    """Count or sample the perfect matchings of the planar graph in FILE.

    Each sample is a line of edges, such as `a-b c-d`, or with --json {"edges": [edge ids]}. With
    --sample 1, --json gives the whole result, and -o may also name a graph file or a picture.

    \b
    Example:
      planum matchings c60.gml
      planum matchings board.txt --sample 1 --seed 7 -o dominoes.svg
    """
    if sample is not None and (count or log):
        raise click.UsageError("--sample goes with neither --count nor --log")
    out, rng = Output(output, as_json, source.path), random_source(seed)
    weigh = bool(weighted) if sample is None and not log else weighted is not False

    def number(thing: Graph | Map) -> str:
        with progress_bar("Counting") as report:
            find = log_count_perfect_matchings if log else count_perfect_matchings
            found = find(thing, weighted=weigh, time_limit=time_limit, progress=report)
        return repr(found) if isinstance(found, float) else all_digits(found)

    def one(thing: Graph | Map) -> PerfectMatching:
        with progress_bar("Sampling") as report:
            return MatchingSampler(thing, weigh).draw(rng, Clock(time_limit, report))

    def rows(number: int | None, thing: Graph | Map) -> Iterator[tuple[int, bytes]]:
        sampler, graph, clock = MatchingSampler(thing, weigh), as_graph(thing), Clock(time_limit)
        lines = (
            json_lines(graph, False, number) if out.form == "json" else text_lines(graph, number)
        )
        drawn = (sampler.draw(rng, clock).ids for _ in range(sample or 0))
        return ((1, "".join(lines(ids[None])).encode()) for ids in drawn)

    if sample is None:
        print_each(source, out, "log" if log else "sum" if weigh else "count", number)
    elif sample == 1 and out.form != "report":
        deliver_each(source, out, one, lambda _: [])
    elif out.form not in ("report", "json"):
        raise click.UsageError(f"{output} can hold only one matching: give --sample 1")
    else:
        spare_inputs(output, source.path)
        things, several = source.each()
        allow_rows(sample)
        found = answers(things, rows) if several else [rows(None, next(things))]
        write_rows(chain.from_iterable(found), None if several else sample, output, "Sampling")
