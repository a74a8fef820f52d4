"""planum color."""

from typing import Any

import click

from planum.cli._options import Source, json_option, output_option, seed_option, source_argument
from planum.cli._output import Output
from planum.core.errors import warn
from planum.formats.catalog import extension
from planum.graph import Label, Result
from planum.partitions import Coloring, color, five_color


@click.command("color")
@source_argument
@click.option(
    "--fewest",
    is_flag=True,
    help="Search for few colours: two if bipartite, four if planar. Takes any graph.",
)
@click.option("--corners", is_flag=True, help="Also tell apart regions that meet at a point.")
@seed_option
@json_option
@output_option
def command(
    source: Source, fewest: bool, corners: bool, seed: int, as_json: bool, output: str
) -> None:
    """Colour the nodes of the planar graph in FILE with at most five colours, 0 to 4.

    Neighbours get different colours. Loops are ignored.

    The regions of a map usually get four colours, and differ if they touch, overlap or nearly
    touch. As -o, a .gpkg, .geojson or .shp file gets their layer with the column "color", and a
    picture shows the polygons.

    \b
    Example:
      planum color states.txt
      planum color states.txt --fewest -o states.svg
      planum color districts.shp -o colored.gpkg
    """
    out = Output(output, as_json, source.path)
    thing = source.features()
    if not isinstance(thing, Result):
        from planum.geo import features

        if features.holds_regions(thing):
            _deliver_regions(
                out, thing, features.colored_graph(thing, source.tolerance, seed, corners)
            )
            return
        thing = features.graph_of(thing, source.tolerance)
    elif source.tolerance:
        raise click.UsageError("--tolerance is for GeoJSON, a GeoPackage or a shapefile")
    if corners:
        raise click.UsageError("--corners is for the polygons of a map, and FILE holds a graph")
    colors = color(thing, seed=seed) if fewest else five_color(thing)
    out.deliver(colors, lambda: _lines(colors))


def _deliver_regions(out: Output, regions: Any, colors: Coloring) -> None:
    from planum.formats.gis.frames import unused_name
    from planum.formats.gis.writing import write_frame
    from planum.geo.pictures import draw_regions

    numbers = list(colors.values())
    if out.layer_format:
        if (name := unused_name("color", regions.columns)) != "color":
            warn(f"the layer has a column 'color' already, so the new one is called {name!r}")
        write_frame(regions.assign(**{name: numbers}), out.path, out.layer_format)
    elif out.form == "picture":
        draw_regions(regions, numbers, out.path, extension(out.path))
    else:
        out.deliver(colors, lambda: _lines(colors))


def _lines(colors: Coloring) -> list[str]:
    classes: dict[int, list[Label]] = {}
    for label, number in colors.items():
        classes.setdefault(number, []).append(label)
    lines = [f"{number}: {repr(classes[number])[1:-1]}" for number in sorted(classes)]
    return [colors.__caption__(), *lines]
