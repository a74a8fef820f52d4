"""planum check."""

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import click

from planum.certificates import OuterplanarityResult, PlanarityResult
from planum.cli._errors import ERROR, describe, report
from planum.cli._options import Source, json_option, output_option, sources_argument
from planum.cli._output import Output, with_notes
from planum.cli._parameters import SuggestingChoice
from planum.cli._pins import Pins, pins_options, warn_of_pins
from planum.cli._progress import progress_bar, say
from planum.cli._screen import conclude, show_everything
from planum.cli._streams import answers, json_line, require_lines, text_line
from planum.formats.saved.document import dumps, whole_document
from planum.formats.writers import opened
from planum.graph import Graph, Result, as_graph
from planum.maps import Map
from planum.planarity import SEARCHES, check, check_outerplanar, find_subdivision
from planum.planarity.methods import METHODS

_VERIFIED = "The proof is verified."


class _CheckOutcome(NamedTuple):
    result: Result
    status: int
    report: Callable[[], list[str]]


_Judge = Callable[[Any], _CheckOutcome]  # of a graph, or of a netlist
_Opener = Callable[[Source], tuple[Iterator[Any], bool]]


@click.command("check")
@sources_argument
@click.option(
    "--method", type=SuggestingChoice(list(METHODS)), default="auto", help="The planarity test."
)
@click.option("--outerplanar", is_flag=True, help="Say whether it is outerplanar instead.")
@click.option(
    "--subdivision",
    type=SuggestingChoice(list(SEARCHES)),
    help="Look for a subdivision of this graph instead; the status is 1 if there is one.",
)
@pins_options
@json_option
@output_option
def command(
    sources: list[Source],
    method: str,
    outerplanar: bool,
    subdivision: str | None,
    pins: Pins | None,
    as_json: bool,
    output: str,
) -> int:
    """Say whether the graph in FILE is planar, with a verified proof.

    The exit status is 0 if it is planar, 1 if not, and 2 after an error. Several files, or many
    graphs in one, get a line each, and the highest of their statuses.

    \b
    Example:
      planum check roads.txt --json -o proof.json
      planum check *.gml
      planum check board.net --pins
    """
    if subdivision and (outerplanar or method != "auto"):
        raise click.UsageError("--subdivision cannot go with --outerplanar or --method")
    if pins and (subdivision or outerplanar):
        raise click.UsageError("--pins cannot go with --outerplanar or --subdivision")
    out = Output(output, as_json, *(source.path for source in sources))

    def each(source: Source) -> tuple[Iterator[Any], bool]:
        return (iter([pins.read(source)]), False) if pins else source.each(maps=False)

    def judge(thing: Any) -> _CheckOutcome:
        if subdivision:
            return _search(as_graph(thing), subdivision)
        result: PlanarityResult | OuterplanarityResult
        if outerplanar:
            result = check_outerplanar(thing, method)
        elif pins:
            result = check(thing.graph, method, thing.rotation)
        else:
            warn_of_pins(as_graph(thing))
            result = check(thing, method)
        result.verify()
        return _CheckOutcome(result, 0 if result else 1, lambda: [str(result), _VERIFIED])

    opened_first = each(sources[0]) if len(sources) == 1 else None
    if opened_first and not opened_first[1]:
        verdict = judge(next(opened_first[0]))
        out.deliver(verdict.result, verdict.report)
        return verdict.status
    if len(sources) > 1 and out.form not in ("report", "json"):
        raise click.UsageError(f"{out.path} holds one graph: check one file, or write a report")
    require_lines(out, *sources)
    tally: Counter[int] = Counter()
    with opened(out.path) as stream:
        if opened_first:
            stream.writelines(_lines(opened_first, None, judge, out, tally))
        else:
            _several(sources, each, judge, out, stream, tally)
    word = "outerplanar" if outerplanar else "planar"
    kinds = (
        [f"without {subdivision}", f"with {subdivision}"] if subdivision else [word, f"not {word}"]
    )
    _sum_up(tally, [*kinds, "with an error"], len(sources))
    return max(tally)


def _search(graph: Graph, kind: str) -> _CheckOutcome:
    found = find_subdivision(graph, kind)
    if found is None:
        return _CheckOutcome(graph, 0, lambda: [f"no subdivision of {kind}: {graph.__caption__()}"])
    found.verify()
    return _CheckOutcome(found, 1, lambda: [f"The graph holds {found}", _VERIFIED])


def _several(
    sources: list[Source],
    each: _Opener,
    judge: _Judge,
    out: Output,
    stream: Any,
    tally: Counter[int],
) -> None:
    """Check several files. A bad one is reported, and the next one is still checked."""
    show_everything()
    with progress_bar("Checking") as progress:
        for done, source in enumerate(sources):
            progress(done, len(sources))
            for line in _reported(source, each, judge, out, tally):
                stream.write(line)
            stream.flush()


def _reported(
    source: Source, each: _Opener, judge: _Judge, out: Output, tally: Counter[int]
) -> Iterator[bytes]:
    try:
        yield from _lines(each(source), source.path, judge, out, tally)
    except Exception as error:
        name = _name(source.path)
        report("error", f"{name}: {describe(error).removeprefix(f'{name}: ')}")
        tally[ERROR] += 1


def _lines(
    found: tuple[Iterator[Graph | Map], bool],
    path: str | None,
    judge: _Judge,
    out: Output,
    tally: Counter[int],
) -> Iterator[bytes]:
    """Return a line for each graph of a file, which is named if there is a `path`."""
    graphs, several = found

    def line(number: int, graph: Graph | Map) -> bytes:
        verdict = judge(graph)
        if out.form == "json":
            document = ({} if path is None else {"file": path}) | whole_document(verdict.result)
            text = json_line(number, document) if several else dumps(document)
        else:
            heading = with_notes(_heading(verdict))
            text = text_line(number, heading) if several else f"{heading}\n".encode()
            if path is not None:
                name = _name(path)
                text = f"{name if name.isprintable() else repr(name)}: ".encode() + text
        tally[verdict.status] += 1
        return text

    return answers(graphs, line) if several else iter([line(1, next(graphs))])


def _heading(verdict: _CheckOutcome) -> str:
    """Return the first line of the report, without shortening a proof that is not shown."""
    if isinstance(verdict.result, PlanarityResult) and not verdict.result:
        return verdict.result.__caption__()
    return verdict.report()[0].partition("\n")[0].removesuffix(":")


def _name(path: str) -> str:
    return "standard input" if path == "-" else path


def _sum_up(tally: Counter[int], kinds: list[str], files: int) -> None:
    """Print the totals on a terminal. `kinds` says what each status means."""
    if sys.stderr.isatty():
        conclude()
        parts = [f"{tally[status]:,} {kind}" for status, kind in enumerate(kinds) if tally[status]]
        noun = "files" if tally.total() == files else "graphs"
        say(f"{tally.total():,} {noun}: {', '.join(parts)}")
