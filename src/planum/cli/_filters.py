"""What `planum pmfg` and `planum tmfg` have in common."""

import io
import os
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import click

from planum.cli._errors import report
from planum.cli._options import output_option, reading, reading_options, to_option
from planum.cli._output import require_writable, spare_inputs
from planum.cli._parameters import InputFile, SuggestingChoice
from planum.cli._progress import progress_bar
from planum.formats.catalog import extension
from planum.formats.input import open_input
from planum.formats.readers import examine
from planum.formats.reading import Reading
from planum.formats.tables.matrix import read_matrix
from planum.graph import FormatError
from planum.graph.headings import names_its_ends
from planum.subgraphs import RANKS

_T = TypeVar("_T")
_OPTIONS = [
    click.argument("file", cls=InputFile),
    click.option(
        "--rank",
        type=SuggestingChoice(list(RANKS)),
        default="similarity",
        help="Which entries are best: the highest, the largest in magnitude, or the lowest.",
    ),
    to_option,
    output_option,
]


def filter_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return reading_options(command, ["encoding", "delimiter", "header", "decimal", "skip"])


def require_output(file: str, output: str, to: str | None) -> None:
    spare_inputs(output, file)
    require_writable(output, None if to else extension(output))


def filtered(method: Callable[..., _T], file: str, rank: str, how: dict[str, Any]) -> _T:
    with reading(file):
        matrix, labels = _matrix_or_graph(file, how)
    with progress_bar("Filtering") as progress:
        return method(matrix, rank=rank, nodes=labels, progress=progress)


def _matrix_or_graph(file: str, how: dict[str, Any]) -> tuple[Any, Any]:
    """Return the matrix and its labels; or a weighted graph, if the file clearly holds that."""
    files: list[Any] = [file, file]
    if file == "-" or not os.path.isfile(file):  # a pipe can be read only once
        with open_input(file) as source:
            data = source.data(Reading())
        files = [io.BytesIO(data), io.BytesIO(data)]
        files[0].name = files[1].name = file
    try:
        return read_matrix(files[0], **how)
    except FormatError:
        with suppress(FormatError), warnings.catch_warnings(record=True) as said:
            stored, count, found = examine(files[1], **how)
            is_clear = not found.plan or names_its_ends(found.plan.header)
            if count == 1 and is_clear and stored.graph.weights is not None:
                for warning in said:
                    report("warning", warning.message)
                return stored.graph, None
        raise
