"""What `planum pmfg` and `planum tmfg` have in common."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from planum.cli._options import output_option, to_option
from planum.cli._progress import progress_bar
from planum.formats.matrix import read_matrix
from planum.subgraphs import RANKS

_T = TypeVar("_T")
_OPTIONS = [
    click.argument("file"),
    click.option(
        "--rank",
        type=click.Choice(list(RANKS)),
        default="similarity",
        help="Which entries are best: the highest, the largest in size, or the lowest.",
    ),
    click.option("--encoding", metavar="NAME", help="The encoding of FILE, if it is not UTF-8."),
    click.option(
        "--delimiter", metavar="CHAR", help='Between cells: a character, "tab" or "space".'
    ),
    click.option("--header/--no-header", default=None, help="Whether a row names the columns."),
    click.option("--decimal", metavar="MARK", help='The decimal mark: "." or ",".'),
    click.option("--skip", default=0, metavar="N", help="Pass over N lines at the top."),
    to_option,
    output_option,
]


def filter_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def filtered(method: Callable[..., _T], file: str, rank: str, reading: dict[str, Any]) -> _T:
    matrix, labels = read_matrix(file, **reading)
    with progress_bar("Filtering") as progress:
        return method(matrix, rank=rank, nodes=labels, progress=progress)
