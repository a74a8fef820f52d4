"""planum draw."""

import click

from planum.cli._options import Source, output_option, seed_option, source_argument
from planum.cli._output import Output, spare_inputs
from planum.drawing import STYLES, draw
from planum.drawing.pictures import FORMATS
from planum.subgraphs import layers


@click.command("draw")
@source_argument
@click.option(
    "--style",
    type=click.Choice([*STYLES, "stored"]),
    help="The layout; 'stored' uses the positions in FILE. By default 'auto', but "
    "a saved drawing stays as it is.",
)
@click.option("--faces", is_flag=True, help="Fill and number the faces.")
@click.option("--dual", is_flag=True, help="Lay the dual over the graph.")
@click.option("--color", is_flag=True, help="Five-colour the nodes.")
@click.option("--kuratowski", is_flag=True, help="Highlight why the graph is not planar.")
@click.option("--removed", is_flag=True, help="Dash edges to remove; the style 'auto' always does.")
@click.option("--layers", "layered", is_flag=True, help="Colour the edges by planar layer.")
@click.option("--labels/--no-labels", default=None, help="By default, shown up to 150 nodes.")
@click.option(
    "--to",
    type=click.Choice([*FORMATS, "json"]),
    help="By default that of the -o file, or SVG. JSON holds the whole drawing.",
)
@seed_option
@output_option
def command(
    source: Source,
    style: str | None,
    faces: bool,
    dual: bool,
    color: bool,
    kuratowski: bool,
    removed: bool,
    layered: bool,
    labels: bool | None,
    to: str | None,
    seed: int,
    output: str,
) -> None:
    """Draw the graph in FILE, without crossings if it is planar.

    An embedding that the file stores is respected, and a saved result is shown as it was found.
    A graph file as -o gets the graph with its new positions.

    \b
    Example:
      planum draw roads.txt --faces -o roads.svg
    """
    form = "picture" if to in FORMATS else Output(output, to == "json", source.path).form
    if form == "picture":
        spare_inputs(output, source.path)
    thing = source.result()
    account = thing.__account__()
    if not account.marks and account.drawing is None:
        thing = getattr(thing, "embedding", None) or thing  # that of a proof of planarity
    placing = {"style": style or "auto", "seed": seed} if style or not account.drawing else {}
    drawing = draw(thing, None, **placing)
    if form in ("json", "graph"):
        Output(output, to == "json").deliver(drawing, list)
        return
    wanted = {"colors": color, "kuratowski": kuratowski, "removed": removed, "layers": layered}
    known = drawing.__account__().marks
    options: dict[str, object] = {
        name: True for name in wanted if wanted[name] and name not in known
    }
    if "layers" in options:
        options["layers"] = layers(drawing.graph, seed=seed)
    drawing.save(output, to, faces=faces, dual=dual, labels=labels, **options)
