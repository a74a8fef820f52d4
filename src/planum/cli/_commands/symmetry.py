"""planum symmetry."""

from collections.abc import Iterator

import click

from planum.cli._comparing import Comparison, comparison_options
from planum.cli._options import Source, json_option, output_option, source_argument
from planum.cli._output import Output
from planum.cli._screen import summarize
from planum.cli._streams import answers, json_line, require_lines, text_line, write_lines
from planum.core.words import counted, written
from planum.formats.saved.document import whole_document
from planum.graph import Graph, Label
from planum.maps import Map
from planum.symmetry import Automorphisms, automorphisms, digits_of


@click.command("symmetry")
@source_argument
@comparison_options
@json_option
@output_option
def command(source: Source, comparison: Comparison, as_json: bool, output: str) -> None:
    """Report the automorphism group of the planar graph in FILE, or of the map if it stores one.

    It gives the exact order, the orbits of the nodes, generators as cycles, and the point group of
    a polyhedron or a plane map. A picture colours the orbits. Many graphs get a line each.

    \b
    Example:
      planum generate dodecahedron | planum symmetry
      planum symmetry molecule.gml --node-colors element -o orbits.svg
    """
    out = Output(output, as_json, source.path)
    things, several = source.each(comparison.maps)

    def line(number: int, thing: Graph | Map) -> bytes:
        group = automorphisms(thing, **comparison.options)
        if out.form == "json":
            return json_line(number, whole_document(group))
        return text_line(number, _heading(group))

    if several:
        require_lines(out, source)
        write_lines(answers(things, line), output)
        return
    thing = next(things)
    group = automorphisms(thing, **comparison.options)
    summarize(group.__caption__)
    out.deliver(group, lambda: _report(group, isinstance(thing, Map)))


def _heading(group: Automorphisms) -> str:
    name = f", point group {group.point_group}" if group.point_group else ""
    return f"order {digits_of(group.order)}, {counted(len(group.orbits), 'orbit')}{name}"


def _report(group: Automorphisms, is_map: bool) -> Iterator[str]:
    yield _heading(group)
    yield f"compared as a {'map' if is_map else 'graph'}: {group.graph.__caption__()}"
    for number, orbit in enumerate(group.orbits):
        yield f"orbit {number}: {' '.join(map(written, orbit))}"
    for move in group.moves:
        yield f"generator: {''.join(_cycles(move)) or 'it moves no node'}"


def _cycles(move: dict[Label, Label]) -> Iterator[str]:
    for node in list(move):
        cycle = []
        while node in move:
            cycle.append(written(node))
            node = move.pop(node)
        if cycle:
            yield f"({' '.join(cycle)})"
