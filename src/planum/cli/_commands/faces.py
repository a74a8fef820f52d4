"""planum faces."""

import click

from planum.cli._options import Source, as_map, json_option, output_option, source_argument
from planum.cli._output import Output
from planum.cli._screen import summarize
from planum.cli._streams import answers, json_line, require_lines, text_line, write_lines
from planum.core.words import counted
from planum.formats.gis.shapes import street_map
from planum.formats.saved.document import dumps, encode_label, whole_document
from planum.formats.writers import opened
from planum.graph import Graph, as_graph
from planum.maps import Map


@click.command("faces")
@source_argument
@click.option("--regions", is_flag=True, help="Also group the cycles into regions of the plane.")
@click.option("--from-positions", is_flag=True, help="Embed the graph as its positions draw it.")
@json_option
@output_option
def command(
    source: Source, regions: bool, from_positions: bool, as_json: bool, output: str
) -> None:
    """List the face cycles of the map in FILE, or of an embedding of its graph.

    Each face lies on the left of its cycle. Its number is that of its node in `planum dual`. Many
    maps get a line each.

    \b
    Example:
      planum faces roads.txt --json
    """
    out = Output(output, as_json, source.path)
    things, several = source.each(maps=not from_positions)

    def embedded(thing: Graph | Map) -> Map:
        return street_map(as_graph(thing)) if from_positions else as_map(thing)

    def line(number: int, thing: Graph | Map) -> bytes:
        map_ = embedded(thing)
        if out.form == "json":
            return json_line(number, whole_document(map_) | _document(map_, regions))
        listed = f"{_heading(map_)}: {map_.faces.to_lists()}"
        return text_line(number, " | ".join([listed, *(_regions(map_) if regions else ())]))

    if several:
        require_lines(out, source)
        write_lines(answers(things, line), output)
        return
    map_ = embedded(next(things))
    if out.form == "json":
        summarize(map_.__caption__)
        with opened(output) as stream:
            stream.write(dumps(whole_document(map_) | _document(map_, regions)))
    else:
        from planum.drawing import lies_on_the_ground

        style = "stored" if from_positions or lies_on_the_ground(map_.__account__()) else "auto"
        out.deliver(map_, lambda: _lines(map_, regions), style=style, faces=True)


def _document(map_: Map, regions: bool) -> dict[str, object]:
    document: dict[str, object] = {
        "genus": map_.genus,
        "faces": [list(map(encode_label, cycle)) for cycle in map_.faces.to_lists()],
        "darts": [face.darts.tolist() for face in map_.faces],
        "outer": None if map_.outer_face is None else map_.outer_face.index,
    }
    if regions:
        document["regions"] = [
            {
                "boundary": None if region.boundary is None else region.boundary.index,
                "holes": [hole.index for hole in region.holes],
                "isolated": list(map(encode_label, region.isolated)),
            }
            for region in map_.regions()
        ]
    return document


def _heading(map_: Map) -> str:
    return f"{counted(len(map_.faces), 'face cycle')}, genus {map_.genus}"


def _lines(map_: Map, regions: bool) -> list[str]:
    cycles = (f"{f}: {repr(cycle)[1:-1]}" for f, cycle in enumerate(map_.faces.to_lists()))
    return [_heading(map_), *cycles, *(_regions(map_) if regions else ())]


def _regions(map_: Map) -> list[str]:
    found = map_.regions()
    lines = [counted(len(found), "region")]
    for region in found:
        parts = ["unbounded" if region.boundary is None else f"inside {region.boundary.index}"]
        if region.holes:
            parts.append(f"holes {', '.join(str(hole.index) for hole in region.holes)}")
        if region.isolated:
            parts.append(f"isolated nodes {', '.join(map(repr, region.isolated))}")
        lines.append("; ".join(parts))
    return lines
