"""Reading a netlist from a file."""

import io
import re
from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from planum.core.errors import choose
from planum.formats import catalog
from planum.formats.input import File, open_input
from planum.formats.netlists import _kicad, _table
from planum.formats.netlists.netlist import Netlist, pins_by_part
from planum.formats.readers import _begin, naming, read
from planum.formats.reading import Reading, ReadOptions
from planum.formats.tables._sample import Sample
from planum.formats.tables._workbook import sheet_rows
from planum.graph import FormatError, Graph, Label
from planum.graph.pins import part_mask, pin_names

_WITH_COLUMNS = ("json", "graphml", "gexf", "gml", "dot")  # which can hold a netlist's graph
_OTHER_EXPORTS = re.compile(r"\s*(?:\(kicad_(?:sch|pcb)|# EESchema|\( \{|<\?xml[^>]*>\s*<export)")


def read_netlist(
    path: File,
    format: str | None = None,
    *,
    flip: Iterable[Label] | bool = (),
    orders: Mapping[Label, Iterable[Any]] | None = None,
    **options: Unpack[ReadOptions],
) -> Netlist:
    """Return the Netlist in a table of part, pin and net, or in KiCad's `.net` export.

    A table is a text file or a workbook whose header names the three columns, in any order; or
    else `columns` lists them. A netlist's graph that planum wrote is read back too. `flip` and
    `orders` are as for `Netlist`, and the other arguments as for `read`.
    """
    if format is not None:
        choose("format", format, dict.fromkeys(("kicad", *catalog.TABLES, "excel", *_WITH_COLUMNS)))
    reading = _begin(path, format, options)
    with naming(reading.name):
        pins_by_part(rows := _rows(path, format, reading))  # so that an error names the file
    return Netlist(rows, flip=flip, orders=orders)


def _rows(path: File, format: str | None, reading: Reading) -> list[Any]:
    with open_input(path) as source:
        if (format or catalog.binary_format(reading.name, source.head)) == "excel":
            sheet, indent, _ = sheet_rows(source, reading)
            return _table.rows(Sample(sheet=sheet), reading, indent)
        text = source.text(reading)
    if reading.sheet is not None:
        raise FormatError("it is not a workbook, so it has no sheets")
    if format is None:
        catalog.refuse_report(text)
        if _OTHER_EXPORTS.match(text):
            raise FormatError(
                "this is not KiCad's own netlist: use File > Export > Netlist > KiCad"
            )
    reading.format = format or catalog._signed_format(text) or "edgelist"
    if reading.format == "kicad":
        return _kicad.rows(text)
    if reading.format in _WITH_COLUMNS:
        return _rows_of_graph(read(io.BytesIO(text.encode()), reading.format, encoding="utf-8"))
    reading.format = format or catalog.named_format(reading.name) or "edgelist"
    return _table.rows(Sample(text), reading)


def _rows_of_graph(graph: Graph) -> list[Any]:
    """Return the rows of the netlist whose graph this is."""
    if (is_part := part_mask(graph)) is None:
        raise FormatError('this graph is not a netlist: it needs the columns "kind" and "pin"')
    labels = [graph.nodes[v] for v in graph.ends.ravel().tolist()]
    parts = [(label, None, None) for label, x in zip(graph.nodes, is_part, strict=True) if x]
    return parts + [(labels[d], pin, labels[d ^ 1]) for d, pin in pin_names(graph).items()]
