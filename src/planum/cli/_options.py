"""The arguments and options that the commands share."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import click

from planum import formats
from planum.formats.readers import read_result, read_stored
from planum.formats.reading import ReadOptions
from planum.graph import Graph, Result, is_traced
from planum.maps import Map
from planum.planarity import embed

Command = Callable[..., Any]

output_option = click.option(
    "-o",
    "--output",
    default="-",
    metavar="FILE",
    help="Write here, in the form that the extension says: .json, .svg, .gml and so on.",
)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON, for programs and pipes."
)
to_option = click.option(
    "--to", metavar="FORMAT", help="The format to write; by default that of the -o file, or JSON."
)
seed_option = click.option(
    "--seed", type=click.IntRange(0), default=0, show_default=True, help="Seed of random choices."
)


@dataclass(frozen=True)
class Source:
    """The file that a command reads, with the options that say how."""

    path: str
    format: str | None
    options: ReadOptions = field(default_factory=lambda: ReadOptions())

    def graph(self) -> Graph:
        return formats.read(self.path, self.format, **self.options)

    def graph_or_map(self) -> Graph | Map:
        """The map that the file stores, or its graph if it stores no embedding."""
        return read_stored(self.path, self.format, **self.options)[0]

    def result(self) -> Result:
        """The saved result, or else `graph_or_map()`."""
        return read_result(self.path, self.format, **self.options)

    def map(self) -> Map:
        """The map that the file stores or traces, of any genus; or a plane one, if there is one."""
        stored = self.graph_or_map()
        if isinstance(stored, Map):
            return stored
        return Map.from_positions(stored) if is_traced(stored) else embed(stored)


def source_argument(command: Command) -> Command:
    """Adds FILE and the options for reading it. The command receives them as `source`."""

    @click.argument("file")
    @click.option("--format", metavar="FORMAT", help="The format of FILE, where it cannot be told.")
    @click.option("--encoding", metavar="NAME", help="The encoding of FILE, if it is not UTF-8.")
    @click.option(
        "--delimiter", metavar="CHAR", help='Between cells: a character, "tab" or "space".'
    )
    @click.option("--header/--no-header", default=None, help="Whether a row names the columns.")
    @click.option(
        "--columns",
        metavar="A,B[,W]",
        callback=_columns,
        help="Source, target and weight, by name or by number from 1.",
    )
    @click.option("--decimal", metavar="MARK", help='The decimal mark of weights: "." or ",".')
    @click.option("--skip", default=0, metavar="N", help="Pass over N lines at the top of a table.")
    @click.option("--sheet", metavar="NAME", help="The sheet of a workbook, or its number from 1.")
    @click.option("--layer", metavar="NAME", help="The layer of a GeoPackage.")
    @click.option("--merge-opposite", is_flag=True, help="Make one edge of each two opposite arcs.")
    @functools.wraps(command)
    def with_source(file: str, format: str | None, **options: Any) -> Any:
        reading: Any = {name: options.pop(name) for name in ReadOptions.__annotations__}
        return command(source=Source(file, format, reading), **options)

    return with_source


def _columns(context: click.Context, option: object, text: str | None) -> list[str | int] | None:
    names = [] if text is None else [name.strip() for name in text.split(",")]
    return [int(name) if name.isdecimal() else name for name in names] or None
