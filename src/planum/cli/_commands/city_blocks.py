"""planum city-blocks."""

from typing import Any

import click

from planum import geo
from planum.cli._options import Source, json_option, output_option, reading, source_argument
from planum.cli._output import Output, emit, spare_inputs
from planum.cli._screen import summarize
from planum.core.words import counted
from planum.formats import catalog
from planum.formats.readers import read_features
from planum.geo.features import DRIVERS, draw_blocks, write_frame


@click.command("city-blocks")
@source_argument
@click.option(
    "--tolerance",
    type=float,
    default=0.0,
    metavar="DISTANCE",
    help="Close gaps up to this wide, in the units of the coordinates.",
)
@click.option(
    "--without",
    multiple=True,
    metavar="COLUMN",
    help="Leave out the rows that this column marks, such as 'bridge'. May be repeated.",
)
@click.option("--crossings", is_flag=True, help="Give the points where streets cross instead.")
@json_option
@output_option
def command(
    source: Source,
    tolerance: float,
    without: tuple[str, ...],
    crossings: bool,
    as_json: bool,
    output: str,
) -> None:
    """Find the areas between the streets in FILE, with their streets and neighbours.

    As -o, a .gpkg, .geojson or .shp file gets the polygons, a picture shows them in four colours,
    and a graph file gets their dual. The JSON is GeoJSON. Rows and blocks count from 0.

    \b
    Example:
      planum city-blocks streets.gpkg -o blocks.gpkg
      planum city-blocks streets.gpkg --without bridge --without tunnel -o blocks.svg
    """
    suffix = catalog.extension(output)
    is_map = suffix in DRIVERS and not as_json and not output.lower().endswith(".gz")
    out = Output("-" if is_map else output, as_json, source.path)
    spare_inputs(output, source.path)
    if crossings and (without or out.form in ("picture", "graph")):
        raise click.UsageError(
            "--crossings gives points, and goes with neither --without nor this -o"
        )
    with reading(source.path):
        lines = read_features(source.path, source.format, **source.options)
    if crossings:
        found = geo.crossings(lines, tolerance=tolerance)
    else:
        found = geo.city_blocks(lines, tolerance=tolerance, without=without)
    if is_map:
        write_frame(found, output, suffix)
    elif out.form == "json":
        summarize(lambda: counted(len(found), "crossing" if crossings else "block"))
        emit(found.to_json(default=str), output)
    elif out.form == "picture":
        draw_blocks(found, lines, without, output, suffix)
    elif out.form == "graph":
        out.deliver(geo.dual(found), list)
    else:
        emit("\n".join(_crossing_lines(found) if crossings else _block_lines(found)), output)


def _block_lines(blocks: Any) -> list[str]:
    pairs = enumerate(zip(blocks["streets"], blocks["neighbors"], strict=True))
    lines = (f"{i}: streets {streets}, neighbours {beyond}" for i, (streets, beyond) in pairs)
    return [counted(len(blocks), "block"), *lines]


def _crossing_lines(points: Any) -> list[str]:
    rows = zip(points["first"].tolist(), points["second"].tolist(), points.geometry, strict=True)
    lines = (f"rows {first!r} and {second!r} at {at.x!r}, {at.y!r}" for first, second, at in rows)
    return [counted(len(points), "crossing"), *lines]
