"""Reading a table: sample, plan, graph. A long one is streamed, without holding its text."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import copy

import numpy as np

from planum.core.advice import note
from planum.core.words import written
from planum.formats import catalog
from planum.formats.input import Input, tidy
from planum.formats.numbered._metis import METIS_HEADER
from planum.formats.reading import Reading, Stored, build, fault
from planum.formats.tables import _edges
from planum.formats.tables._adjacency import matrix_graph
from planum.formats.tables._neighbours import lists_graph, sif, split_lists
from planum.formats.tables._options import TableOptions
from planum.formats.tables._sample import BLANKS, Sample, Unread
from planum.formats.tables.plan import Plan, sniff
from planum.graph import Graph, InputError, number_integers

TOP = 2**19  # bytes, and about as many are in each further block


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    return graphs_of(Sample(text), _options(text, reading.format, reading), reading)


def graphs_of(sample: Sample, options: TableOptions, reading: Reading) -> Iterator[Stored]:
    plan = sniff(sample, options)
    reading.warn(*plan.doubts)
    if plan.matrix:
        found = [Stored(matrix_graph(plan.matrix, options.decimal))]
    elif plan.kind == "sif":
        found = list(sif(sample.text, reading))
    elif plan.kind == "edges":
        found = [_edges.parse(sample, plan, reading)]
    else:
        colons = plan.kind == "colons"
        lists = split_lists(sample.text, True, plan.dialect) if colons else [[*plan.rows(sample)]]
        found = [Stored(lists_graph(rows, reading)) for rows in lists]
    _record(plan, found[0].graph, reading)
    yield from found


def _options(top: str, format: str, reading: Reading) -> TableOptions:
    options = TableOptions.of(reading, format)
    if options.verbatim and options.header is None:
        return options._replace(header=False, delimiter=options.delimiter or BLANKS, forced=True)
    if catalog.extension(reading.name) == "ncol" and format == "edgelist" and not options.skip:
        headed = re.search(r"(?i)[,;#]|\A\s*(?:source|from)\s", top[:4096])  # igraph's has none
        header = False if options.header is None and not headed else options.header
        return options._replace(forced=True, header=header)
    return options


def _record(plan: Plan, graph: Graph, reading: Reading) -> None:
    """Keep what `planum info` and the reports of the commands say about the table."""
    weighted, kind = graph.weights is not None, plan.kind.replace("colons", "adjlist")
    reading.plan = plan
    reading.facts |= plan.facts(weighted)
    reading.guesses += plan.guesses(weighted)
    if reading.format == "excel":
        del reading.facts["delimiter"]
        reading.facts["layout"] = kind
    elif kind != "edges":
        reading.format = kind
    chosen = kind == "edges" and not plan.options.columns and not plan.options.names
    if chosen and plan.width > 2 and not plan.options.verbatim:
        note("ends: columns " + " and ".join(written(plan.named(c)) for c in plan.columns[:2]))


def streamed(source: Input, format: str | None, reading: Reading) -> Stored | None:
    """Return the graph of a long table of edges; or None, with the source rewound."""
    if (format or catalog.named_format(reading.name)) not in (None, *catalog.TABLES):
        return None
    if reading.encoding or not source.is_long_text(TOP):
        return None
    source.allow_rewind()
    quiet = copy(reading)
    warnings = quiet.held = []
    blocks = _checked(source.blocks(quiet, TOP))
    with suppress(Unread, InputError, UnicodeError):
        top = tidy(next(blocks).decode())
        if not format:
            catalog.refuse_report(top)
            if top.startswith("*") or METIS_HEADER.match(top):
                raise Unread  # only the rest can tell Pajek or METIS from a table
        if (format := format or catalog.text_format(reading.name, top)) in catalog.TABLES:
            plan = sniff(sample := Sample(top, whole=False), _options(top, format, reading))
            if plan.kind == "edges":
                stored = _edges.parse(sample, plan, quiet, blocks)
                reading.format, reading.facts["encoding"] = format, "utf-8"
                reading.warn(*plan.doubts, *warnings)
                _record(plan, stored.graph, reading)
                return stored
    source.rewind()
    return None


def _checked(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the blocks with line feeds. Raise Unread at a line that affects earlier ones."""
    for block in blocks:
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if not block.isascii():
            block.decode()
        if b"{" in block and b" labels: {" in block:  # see _names.py
            raise Unread
        if b"#" in block and b"\n#\n" in b"\n" + block:  # as in TGF
            raise Unread
        yield block


def konect(text: str, reading: Reading) -> Iterator[Stored]:
    """Yield the graph of KONECT's edge list, whose first comment is "sym", "asym" or "bip"."""
    if not (kind := re.match(r"\s*%\s*(sym|asym|bip)\b", text)):
        raise fault(1, 'expected a comment such as "% sym unweighted"')
    names = "source", "target", "weight", "time"
    options = TableOptions.of(reading, "konect")._replace(forced=True, names=names)
    graph = next(graphs_of(Sample(text), options, reading)).graph
    if kind[1] != "bip":
        yield Stored(Graph(graph, directed=kind[1] == "asym"))
        return
    # Each side counts from 1, so a number names a node only together with its column.
    ends, codes = number_integers(2 * graph.ends.astype(np.int64) + (0, 1))
    sides = [("left", "right")[code % 2] for code in codes]
    labels = [f"{side} {graph.nodes[code // 2]}" for side, code in zip(sides, codes, strict=True)]
    yield Stored(
        build(ends, labels, graph.weights, node_data={"side": sides}, edge_data=graph.edge_data)
    )
