"""The arguments and options that the commands share."""

import functools
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from typing import Any

import click

from planum import formats
from planum.cli._parameters import InputFile, ReadingOption, files, is_piped, words
from planum.cli._progress import progress_bar
from planum.formats import catalog
from planum.formats.gis.shapes import street_map
from planum.formats.readers import read_each, read_features, read_result, read_stored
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
    shell_complete=files,
    help="Write here, in the form that the extension says: .json, .svg, .gml and so on.",
)
json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print JSON, for programs and pipes."
)
to_option = click.option(
    "--to",
    metavar="FORMAT",
    shell_complete=words(catalog.WRITABLE),
    help="The format to write; by default that of the -o file, or JSON.",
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
        with reading(self.path):
            return formats.read(self.path, self.format, **self.options)

    def graph_or_map(self) -> Graph | Map:
        """Return the map that the file stores, or its graph if it stores no embedding."""
        with reading(self.path):
            return read_stored(self.path, self.format, **self.options)[0]

    def features(self) -> Any:
        """Return the GeoDataFrame in a map's file, or else `graph_or_map()`."""
        with reading(self.path):
            return read_features(self.path, self.format, **self.options)

    @property
    def tolerance(self) -> float:
        return self.options.get("tolerance") or 0.0

    def result(self) -> Result:
        """Return the saved result, or else `graph_or_map()`."""
        with reading(self.path):
            return read_result(self.path, self.format, **self.options)

    def each(self, maps: bool = True) -> tuple[Iterator[Graph | Map], bool]:
        """Return the file's graphs, or its `maps` if it has some; and whether there are several."""
        with reading(self.path):
            return read_each(self.path, self.format, maps, **self.options)

    def map(self) -> Map:
        return as_map(self.graph_or_map())


def as_map(stored: Graph | Map) -> Map:
    """Return the stored map or that of the streets, of any genus; or else a plane embedding."""
    if isinstance(stored, Map):
        return stored
    return street_map(stored) if is_traced(stored) else embed(stored)


def _columns(context: click.Context, option: object, text: str | None) -> list[str | int] | None:
    names = [] if text is None else [name.strip() for name in text.split(",")]
    return [int(name) if name.isdecimal() else name for name in names] or None


_reading = functools.partial(click.option, cls=ReadingOption)
_READING = {
    "format": _reading(
        "--format",
        metavar="FORMAT",
        shell_complete=words(catalog.FORMATS),
        help="The format of FILE, if it is not detected.",
    ),
    "encoding": _reading(
        "--encoding", metavar="NAME", help="The encoding of FILE, if it is not UTF-8."
    ),
    "delimiter": _reading(
        "--delimiter", metavar="CHAR", help='The delimiter: a character, "tab" or "space".'
    ),
    "header": _reading(
        "--header/--no-header", default=None, help="Whether a row names the columns."
    ),
    "columns": _reading(
        "--columns",
        metavar="A,B[,W]",
        callback=_columns,
        help="Source, target and weight, by name or by number from 1.",
    ),
    "decimal": _reading(
        "--decimal", metavar="MARK", help='The decimal mark of numbers: "." or ",".'
    ),
    "skip": _reading("--skip", default=0, metavar="N", help="Skip N lines at the top of a table."),
    "sheet": _reading(
        "--sheet", metavar="NAME", help="The sheet of a workbook, or its number from 1."
    ),
    "layer": _reading("--layer", metavar="NAME", help="The layer of a GeoPackage or TopoJSON."),
    "tolerance": _reading(
        "--tolerance",
        type=float,
        metavar="DISTANCE",
        help="Close a map's gaps up to this wide, in the units of its coordinates.",
    ),
    "merge_opposite": _reading(
        "--merge-opposite", is_flag=True, help="Merge each pair of opposite arcs into one edge."
    ),
}


def reading_options(command: Command, names: Iterable[str] = _READING) -> Command:
    for name in reversed(list(names)):
        command = _READING[name](command)
    return command


def source_argument(command: Command) -> Command:
    """Add FILE and the options for reading it. The command receives them as `source`."""

    @click.argument("file", cls=InputFile)
    @reading_options
    @functools.wraps(command)
    def with_source(file: str, format: str | None, **options: Any) -> Any:
        source = Source(file, format, _take_reading(options))
        return command(source=source, **options)

    return with_source


def sources_argument(command: Command) -> Command:
    """Add one FILE or several, which the command receives as `sources`."""

    @click.argument("file", cls=InputFile, nargs=-1)
    @reading_options
    @functools.wraps(command)
    def with_sources(file: tuple[str, ...], format: str | None, **options: Any) -> Any:
        if file.count("-") > 1:
            raise click.UsageError("standard input can be read only once")
        how = _take_reading(options)
        return command(sources=[Source(path, format, how) for path in file], **options)

    return with_sources


def stream_arguments(command: Command) -> Command:
    """Add INFILE, OUTFILE and -o. The command receives them as `infile` and `output`."""

    @click.argument("infile", default="-", shell_complete=files)
    @click.argument("outfile", required=False, shell_complete=files)
    @click.option(
        "-o", "--output", metavar="FILE", shell_complete=files, help="The same as OUTFILE."
    )
    @functools.wraps(command)
    def with_output(outfile: str | None, output: str | None, **options: Any) -> Any:
        if outfile is not None and output is not None:
            raise click.UsageError("name the output once: as OUTFILE or with -o")
        return command(output=outfile or output or "-", **options)

    return with_output


def worker_options(command: Command) -> Command:
    """Add `quiet`, `jobs` and `scheduler`."""
    for option in (
        click.option(
            "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address."
        ),
        click.option(
            "-j", "--jobs", type=click.IntRange(1, 1024), help="Threads; by default one per core."
        ),
        click.option("-q", "--quiet", is_flag=True, help="Show no summary and no progress."),
    ):
        command = option(command)
    return command


def _take_reading(options: dict[str, Any]) -> Any:
    return {name: options.pop(name) for name in ReadOptions.__annotations__}


@contextmanager
def reading(
    path: str, title: str | None = "Reading"
) -> Iterator[Callable[[float, float | None], None]]:
    """Yield a progress bar that waits for a pipe's first byte, and hides for typed input."""
    with progress_bar(None) if path == "-" else nullcontext():
        is_quiet = path == "-" and not is_piped()
    with progress_bar(None if is_quiet else title) as report:
        yield report
