"""planum genus."""

import click

from planum.cli._options import Source, json_option, output_option, seed_option, source_argument
from planum.cli._output import Output
from planum.cli._search import interruptible, time_limit_option
from planum.cli._streams import answers, json_line, require_lines, text_line, write_lines
from planum.core.clock import Progress
from planum.core.words import counted, written
from planum.formats.saved.document import whole_document
from planum.graph import Graph
from planum.maps import Map
from planum.planarity import apex_nodes
from planum.surfaces import SurfaceEmbedding, minimize_genus


@click.command("genus")
@source_argument
@click.option("--apex", is_flag=True, help="Also report the nodes whose removal leaves it planar.")
@time_limit_option
@seed_option
@json_option
@output_option
def command(
    source: Source, apex: bool, time_limit: float | None, seed: int, as_json: bool, output: str
) -> None:
    """Find an embedding of the graph in FILE of low genus, and a lower bound on the genus.

    The report lists the faces. A picture as -o shows the map without crossings, in a polygon whose
    sides are glued. Many graphs get a line each, and each gets the time limit. Ctrl-C ends the
    search on one graph with its best result so far.

    \b
    Example:
      planum genus circuit.gml --time-limit 10 -o circuit.svg
    """
    out = Output(output, as_json, source.path)
    if apex and out.form != "report":
        raise click.UsageError("--apex adds to the report, and to no other output")
    things, several = source.each(maps=True)

    def search(thing: Graph | Map, progress: Progress | None = None) -> SurfaceEmbedding:
        result = minimize_genus(thing, seed=seed, time_limit=time_limit, progress=progress)
        result.verify()
        return result

    def line(number: int, thing: Graph | Map) -> bytes:
        result = search(thing)
        if out.form == "json":
            return json_line(number, whole_document(result))
        return text_line(number, " | ".join([str(result), *_apex_lines(result, apex)]))

    if several:
        require_lines(out, source)
        write_lines(answers(things, line), output)
        return
    thing = next(things)
    with interruptible("Searching") as progress:
        result = search(thing, progress)
    out.deliver(result, lambda: _lines(result, apex), faces=True)


def _lines(result: SurfaceEmbedding, apex: bool) -> list[str]:
    faces = result.embedding.faces.to_lists()
    cycles = (f"  {f}: {', '.join(map(written, cycle))}" for f, cycle in enumerate(faces))
    heading = f"{counted(len(faces), 'face cycle')}{':' * bool(faces)}"
    return [str(result), *_apex_lines(result, apex), heading, *cycles]


def _apex_lines(result: SurfaceEmbedding, apex: bool) -> list[str]:
    if not apex:
        return []
    return [f"apex nodes: {', '.join(map(written, apex_nodes(result.graph))) or 'none'}"]
