"""planum canonical."""

import click

from planum.cli._comparing import Comparison, comparison_options
from planum.cli._options import Source, json_option, output_option, source_argument
from planum.cli._output import Output, emit_graph
from planum.cli._parameters import words
from planum.cli._streams import answers, json_line, require_lines, write_graphs, write_lines
from planum.formats import catalog
from planum.formats.saved.document import whole_document
from planum.symmetry import canonical_form


@click.command("canonical")
@source_argument
@comparison_options
@click.option(
    "--to",
    metavar="FORMAT",
    shell_complete=words(catalog.WRITABLE),
    help="Write the relabelled graphs in this format.",
)
@json_option
@output_option
def command(
    source: Source, comparison: Comparison, to: str | None, as_json: bool, output: str
) -> None:
    """Print the canonical code of each planar graph or map in FILE, in hexadecimal.

    Two codes are equal if and only if their graphs are isomorphic. With --to, or if -o names a
    graph file, it writes the graphs in canonical order instead, as nauty's labelg does.

    \b
    Example:
      planum generate cube | planum canonical
      planum canonical polyhedra.g6 -o labelled.g6
    """
    if as_json and to:
        raise click.UsageError("--json cannot go with --to")
    out = Output("-" if to else output, as_json, source.path)
    things, several = source.each(comparison.maps)
    relabel = to is not None or out.form == "graph"
    if not several:
        form = canonical_form(next(things), **comparison.options)
        if relabel:
            emit_graph(form.relabeled(), output, to)
        else:
            out.deliver(form, lambda: [form.code.hex()])
        return
    forms = answers(things, lambda _, thing: canonical_form(thing, **comparison.options))
    if relabel:
        write_graphs((form.relabeled() for form in forms), output, to)
        return
    require_lines(out, source)
    if out.form == "json":
        write_lines((json_line(k, whole_document(form)) for k, form in enumerate(forms, 1)), output)
    else:
        write_lines((f"{form.code.hex()}\n".encode() for form in forms), output)
