"""What the commands that search for a while have in common."""

import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

from planum.cli._progress import progress_bar, say
from planum.formats import read
from planum.graph import EdgeSet, Graph, Pair
from planum.graph.pins import edge_names

time_limit_option = click.option(
    "--time-limit",
    type=click.FloatRange(0),
    metavar="SECONDS",
    help="Search for at most this long.",
)
give_up_option = click.option(
    "--time-limit", type=click.FloatRange(0), metavar="SECONDS", help="Give up after this long."
)
unweighted_option = click.option("--unweighted", is_flag=True, help="Give every edge weight 1.")


@contextmanager
def interruptible(title: str) -> Iterator[Callable[[float, float | None], None]]:
    """Yield a progress function that ends the search at the first Ctrl-C. A second aborts."""
    interrupted = False

    def on_interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(signal.SIGINT, previous)

    with progress_bar(title) as show:

        def progress(done: float, total: float | None) -> None:
            show(done, total)
            if interrupted:
                raise StopIteration

        previous = signal.signal(signal.SIGINT, on_interrupt)
        try:
            yield progress
        finally:
            signal.signal(signal.SIGINT, previous)
    if interrupted:
        say("planum: interrupted; this is the best result so far")


def edge_lines(edges: EdgeSet) -> list[str]:
    return [f"  {name}" for name in edge_names(edges.graph, edges.ids.tolist())]


def kept_pairs(graph: Graph, file: str | None) -> list[Pair]:
    """Return the edges of --keep, where 7 may be a number although the graph has it as text."""
    wanted = read(file) if file else Graph()
    own = {str(label): label for label in graph.nodes} | {label: label for label in graph.nodes}
    labels = [own.get(label, own.get(str(label), label)) for label in wanted.nodes]
    return [(labels[u], labels[v]) for u, v in wanted.ends.tolist()]
