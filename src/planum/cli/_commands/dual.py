"""planum dual."""

import click

from planum.cli._options import Source, as_map, output_option, source_argument, to_option
from planum.cli._output import emit_graph, spare_inputs
from planum.cli._streams import transform
from planum.formats import catalog


@click.command("dual")
@source_argument
@to_option
@output_option
def command(source: Source, to: str | None, output: str) -> None:
    """Write the dual of the map in FILE, or of an embedding of its graph.

    Node f of the dual is face f of `planum faces`, and edge e crosses edge e. Many maps
    give one each.

    As -o, a .gpkg, .geojson or .shp file gets the dual of a map's regions, or of the blocks between
    its streets: a node inside each, and an edge across each border. The outside gets no node.

    \b
    Example:
      planum generate cube | planum dual -o octahedron.json
      planum dual districts.shp -o neighbours.gpkg
    """
    if (to or catalog.named_format(output)) not in catalog.LAYERS:
        transform(source, lambda stored: as_map(stored).dual(), output, to)
        return
    from planum import geo
    from planum.geo.features import holds_regions

    spare_inputs(output, source.path)
    if holds_regions(shapes := source.features()):
        emit_graph(geo.neighbors(shapes, tolerance=source.tolerance), output, to)
    else:
        emit_graph(geo.dual(geo.city_blocks(shapes, tolerance=source.tolerance)), output, to)
