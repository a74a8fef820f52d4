"""Where a command's answer goes, and in what form: the extension of -o decides."""

import errno
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

import click

from planum.cli._progress import progress_bar
from planum.cli._screen import summarize
from planum.core.advice import take_notes
from planum.core.extras import import_extra
from planum.core.files import open_output
from planum.formats import catalog, save_json, write
from planum.formats.writers import output_format
from planum.graph import Result


class Output:
    """The target of -o. It is checked before the work starts, so a wrong one costs no time.

    `form` is "json" for the whole result, "picture", "graph" or "report".
    """

    def __init__(self, path: str, as_json: bool, *inputs: str | None) -> None:
        self.path, suffix = path, catalog.extension(path)
        if as_json or suffix == "json":
            self.form = "json"
        elif is_picture(path):
            self.form = "picture"
        elif suffix != "txt" and catalog.named_format(path):
            self.form = "graph"
            output_format(path, None)
        else:
            self.form = "report"
        if self.form in ("report", "picture") or self.layer_format:
            spare_inputs(path, *inputs)
        require_writable(path, suffix if self.form == "picture" else None)

    @property
    def layer_format(self) -> str | None:
        """The GIS format that -o names, if any."""
        format = catalog.named_format(self.path)
        return format if self.form == "graph" and format in catalog.LAYERS else None

    def deliver(self, result: Result, report: Callable[[], Iterable[str]], **picture: Any) -> None:
        """Write the result in the chosen form.

        `report` gives the lines for a person, and `picture` the options of a picture.
        """
        if self.form == "json":
            summarize(result.__caption__)
            save_json(result, self.path)
        elif self.form == "picture":
            _draw(result, self.path, picture)
        elif self.form == "graph":
            write(result.__annotated__(), self.path)
        else:
            first, line_feed, rest = "\n".join(report()).partition("\n")
            emit(with_notes(first) + line_feed + rest, self.path)


def with_notes(heading: str) -> str:
    """Return the first line of a report, with what was chosen in reading its input."""
    notes = "".join(f" ({choice})" for choice in take_notes())
    return heading.removesuffix(":") + notes + ":" * heading.endswith(":")


def is_picture(path: str) -> bool:
    return os.path.splitext(path)[1][1:].lower() in catalog.PICTURES


def require_writable(path: str, picture: str | None) -> None:
    """Raise now, not after the work, if the folder or Matplotlib is missing."""
    if not os.path.exists(os.path.dirname(path) or os.curdir):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
    if picture in ("png", "pdf"):
        import_extra("matplotlib", "plot")


def emit_graph(thing: object, output: str, to: str | None) -> None:
    """Write the graph or map that a command made. Here ".txt" means an edge list."""
    if isinstance(thing, Result):
        summarize(thing.__caption__)
    if to is None and is_picture(output):
        _draw(thing, output, {})
    elif output_format(output, to) == "json":
        save_json(thing, output)
    else:
        write(thing, output, to)


def spare_inputs(output: str, *inputs: str | None) -> None:
    """Refuse an output that would overwrite an input, which the answer could not restore."""
    for path in inputs if output != "-" and os.path.isfile(output) else ():
        with suppress(OSError, ValueError):  # no such input, or a standard input that is no file
            read = os.fstat(sys.stdin.fileno()) if path == "-" else os.stat(path or "")
            if os.path.samestat(read, os.stat(output)):
                raise click.UsageError(
                    f"{output} is the input, and this answer would replace it: name another file"
                )


@contextmanager
def unused_name(source: str, extension: str) -> Iterator[str]:
    """Yield a new file in the current folder, named after `source`, for the block to replace."""
    stem = "graph" if source == "-" else Path(source.removesuffix(".gz")).stem
    for number in count(1):
        path = Path(f"{stem}{f'-{number}' * (number > 1)}.{extension}")
        with suppress(FileExistsError):
            path.touch(exist_ok=False)
            break
    try:
        yield str(path)
    except BaseException:
        path.unlink(missing_ok=True)
        raise


def emit(text: str, output: str) -> None:
    """Write `text` and a line end, as UTF-8."""
    with open_output(output) as stream:
        stream.write(text.encode(errors="backslashreplace"))
        stream.write(b"\n")


def emit_json(document: object, output: str) -> None:
    emit(json.dumps(document, allow_nan=False), output)


def _draw(thing: object, path: str, options: dict[str, Any]) -> None:
    from planum.drawing import draw

    if isinstance(thing, Result) and thing.__account__().orders is not None:
        options = {"style": "orthogonal", **options}  # which shows the pins
    with progress_bar("Drawing"):  # given `progress`, `draw` would lay streets out anew
        draw(thing, path, **options)
