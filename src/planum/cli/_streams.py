"""Processing a file of many graphs in constant memory, with a line or a graph for each."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import click

from planum.cli._options import Source
from planum.cli._output import Output, emit_graph, is_picture, require_writable, spare_inputs
from planum.cli._progress import progress_bar, say
from planum.cli._screen import while_shown
from planum.core.errors import PlanumError
from planum.formats import write_all
from planum.formats.saved.document import dumps, whole_document
from planum.formats.writers import opened, output_format
from planum.graph import Document, Result

_Thing = TypeVar("_Thing")
_Answer = TypeVar("_Answer")


@contextmanager
def in_graph(number: int) -> Iterator[None]:
    """Prefix any error with the number of the graph in its file."""
    try:
        yield
    except PlanumError as error:
        raise click.ClickException(f"graph {number}: {error}") from None


def answers(things: Iterator[_Thing], work: Callable[[int, _Thing], _Answer]) -> Iterator[_Answer]:
    """Yield `work(number, thing)` for each, counting from 1, while a bar counts along."""
    with progress_bar("Graphs") as report:
        for number, thing in enumerate(things, 1):
            with in_graph(number):
                answer = work(number, thing)
            yield answer
            report(number, None)


def require_lines(out: Output, *sources: Source) -> None:
    if out.form not in ("report", "json"):
        raise click.UsageError(
            f"{out.path} holds one graph, and there are several: write a report or JSON, or pick "
            "one with `planum convert --graph 1`"
        )
    spare_inputs(out.path, *(source.path for source in sources))


def write_lines(lines: Iterator[bytes], output: str) -> None:
    with opened(output) as stream:
        for line in while_shown(lines):
            stream.write(line)


def text_line(number: int, text: str) -> bytes:
    return f"graph {number}: {text}\n".encode(errors="backslashreplace")


def json_line(number: int, document: Document) -> bytes:
    return dumps(document | {"number": number})


def write_graphs(things: Iterator[Result], output: str, to: str | None) -> None:
    """Write several graphs; in JSON, one on each line."""
    if to is None and is_picture(output):
        raise click.UsageError(
            "a picture shows one graph, and there are several: pick one with "
            "`planum convert --graph 1`"
        )
    if (format := output_format(output, to)) == "json":
        write_lines((dumps(whole_document(thing)) for thing in things), output)
    else:
        write_all(while_shown(things), output, format)


def transform(source: Source, make: Callable[[Any], Result], output: str, to: str | None) -> None:
    """Write what `make` makes of each graph or map of a file."""
    require_writable(output, None)
    things, several = source.each()
    if several:
        write_graphs(answers(things, lambda _, thing: make(thing)), output, to)
    else:
        emit_graph(make(next(things)), output, to)


def deliver_each(
    source: Source, out: Output, work: Callable[[Any], Any], report: Callable[[Any], list[str]]
) -> None:
    """Deliver the result of `work` for the file's graph or map; or a line for each of several."""

    def line(number: int, thing: Any) -> bytes:
        if out.form == "json":
            return json_line(number, whole_document(work(thing)))
        return text_line(number, work(thing).__caption__())

    things, several = source.each()
    if several:
        require_lines(out, source)
        write_lines(answers(things, line), out.path)
    else:
        result = work(next(things))
        out.deliver(result, lambda: report(result))


def print_each(source: Source, out: Output, name: str, work: Callable[[Any], str]) -> None:
    """Print the number that `work` writes out for each graph or map. In JSON it has a `name`."""

    def line(thing: Any) -> bytes:
        number = work(thing)
        text = f'{{"{name}": {number.replace("-inf", "null")}}}' if out.form == "json" else number
        return f"{text}\n".encode()

    if out.form not in ("report", "json"):
        raise click.UsageError(f"the answer is a number, which {out.path} cannot hold")
    spare_inputs(out.path, source.path)
    things, several = source.each()
    lines = answers(things, lambda _, thing: line(thing)) if several else iter([line(next(things))])
    write_lines(lines, out.path)


def sum_up(read: int, infile: str, written: int, output: str, start: float) -> None:
    """Print a summary as nauty's programs do. `start` is a time of `time.perf_counter`."""
    say(
        f">Z  {read} graphs read from {'stdin' if infile == '-' else infile}, {written} "
        f"written to {'stdout' if output == '-' else output}; "
        f"{time.perf_counter() - start:.2f} sec."
    )
