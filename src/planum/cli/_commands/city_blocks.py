"""planum city-blocks."""

from typing import Any

import click

from planum import geo
from planum.cli._options import Source, json_option, output_option, source_argument
from planum.cli._output import Output, emit, spare_inputs
from planum.cli._screen import summarize
from planum.core.words import counted
from planum.formats import catalog
from planum.formats.gis.writing import with_named_crs, write_frame
from planum.geo.features import network_of_blocks
from planum.geo.pictures import draw_blocks
from planum.graph import Graph


@click.command("city-blocks")
@source_argument
@click.option(
    "--without",
    multiple=True,
    metavar="COLUMN",
    help="Leave out the rows where this column is true, such as 'bridge'. May be repeated.",
)
@click.option("--crossings", is_flag=True, help="Give the points where streets cross instead.")
@click.option("--network", is_flag=True, help="Give the streets, split where they meet, instead.")
@click.option("--dual", is_flag=True, help="Give the graph of neighbouring blocks instead.")
@json_option
@output_option
def command(
    source: Source,
    without: tuple[str, ...],
    crossings: bool,
    network: bool,
    dual: bool,
    as_json: bool,
    output: str,
) -> None:
    """Find the areas between the streets in FILE, with their streets and neighbours.

    As -o, a .gpkg, .geojson or .shp file gets the polygons, a picture shows them in four colours,
    and a graph file gets their dual. The JSON is GeoJSON. Rows and blocks count from 0.
    With --network or --dual, the answer is that graph, which a file for a GIS gets as lines.

    \b
    Example:
      planum city-blocks streets.gpkg -o blocks.gpkg
      planum city-blocks streets.gpkg --without bridge --without tunnel -o blocks.svg
      planum city-blocks streets.gpkg --network -o noded.gpkg
    """
    out, tolerance = Output(output, as_json, source.path), source.tolerance
    spare_inputs(output, source.path)
    if crossings + network + dual > 1:
        raise click.UsageError("give only one of --crossings, --network and --dual")
    if crossings and (without or (out.form in ("picture", "graph") and not out.layer_format)):
        raise click.UsageError(
            "--crossings gives points, and goes with neither --without nor this -o"
        )
    lines = source.features()
    if network:
        graph = network_of_blocks(lines, tolerance, without)
        out.deliver(graph, lambda: _edge_lines(graph))
        return
    if crossings:
        found = geo.crossings(lines, tolerance=tolerance)
    else:
        found = geo.city_blocks(lines, tolerance=tolerance, without=without)
    if dual or (out.form == "graph" and not out.layer_format):
        graph = geo.dual(found)
        out.deliver(graph, lambda: _edge_lines(graph), style="stored")
    elif out.layer_format:
        write_frame(found, output, out.layer_format)
    elif out.form == "json":
        summarize(lambda: counted(len(found), "crossing" if crossings else "block"))
        emit(with_named_crs(found).to_json(default=str), output)
    elif out.form == "picture":
        draw_blocks(found, lines, without, output, catalog.extension(output))
    else:
        emit("\n".join(_crossing_lines(found) if crossings else _block_lines(found)), output)


def _edge_lines(graph: Graph) -> list[str]:
    return [graph.__caption__(), *(f"{u!r} - {v!r}" for u, v in graph.edges)]


def _block_lines(blocks: Any) -> list[str]:
    pairs = enumerate(zip(blocks["streets"], blocks["neighbors"], strict=True))
    lines = (f"{i}: streets {streets}, neighbours {beyond}" for i, (streets, beyond) in pairs)
    return [counted(len(blocks), "block"), *lines]


def _crossing_lines(points: Any) -> list[str]:
    rows = zip(points["first"].tolist(), points["second"].tolist(), points.geometry, strict=True)
    lines = (f"rows {first!r} and {second!r} at {at.x!r}, {at.y!r}" for first, second, at in rows)
    return [counted(len(points), "crossing"), *lines]
