"""Filtering a stream of graphs by planarity."""

from collections.abc import Generator
from functools import partial
from itertools import compress
from typing import Any, NamedTuple

from planum.batch._sieve import Sieve
from planum.batch.streams import open_stream
from planum.core.clock import Progress
from planum.core.compact import CompactMap
from planum.core.kernel import Ints
from planum.formats.codes import records
from planum.formats.codes.packs import Pack, sparse6_lines
from planum.formats.writers import PLANAR_CODE_HEADER
from planum.graph import CertificateError, InputError


class Selection(NamedTuple):
    """What to do with each graph; the arguments of Sieve."""

    planar: bool = True  # which graphs are written
    write: bool = True
    code: bool = False
    obstruct: bool = False
    verify: bool = True
    report: bool = False
    outer: bool = False  # then "planar" means outerplanar throughout
    little: bool = False  # the byte order of planar_code


class Sifted(NamedTuple):
    output: bytes
    graphs: int
    planar: int
    verdicts: Ints  # a row (nodes, edges, planar) for each graph, if the selection reports
    lines: int
    error: str | None  # about the last of those lines
    doubtful: bool = False


def sift_file(
    path: str,
    selection: Selection,
    client: Any = None,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Generator[Sifted, None, None]:
    """Yield the result for each piece of a file, in order. `progress` counts bytes."""
    with open_stream(path) as stream:
        header, order = stream.header, stream.order
        if selection.code:
            header, order = PLANAR_CODE_HEADER, "<" if selection.little else ">"
        elif selection.obstruct and stream.has_records:
            header = b""
        if selection.write:
            yield sift_block(b"", selection)._replace(output=header)
        on_lines = partial(sift_block, selection=selection)
        on_records = partial(sift_records, selection=selection, order=order)
        yield from stream.pieces(on_lines, on_records, client, threads, progress)


def sift_block(block: bytes, selection: Selection) -> Sifted:
    sieve, problem = Sieve(*selection), None
    try:
        sieve.run(block)
    except (InputError, CertificateError) as error:
        problem = str(error)
    verdicts = sieve.verdict_rows()
    return Sifted(sieve.output(), sieve.graphs, sieve.planar, verdicts, sieve.decoder.line, problem)


def sift_records(block: records.RecordBlock, selection: Selection, order: str) -> Sifted:
    """Return the result for a block of planar_code, whose graphs are tested, not its rotations.

    A record that is valid as output is copied.
    """
    keeps_plane = selection.code and not selection.outer
    pack, problem, _ = records.unpacked(block, maps=keeps_plane)
    lines = sparse6_lines(pack)
    copies = selection.write and not selection.obstruct and (keeps_plane or not selection.code)
    asked = selection._replace(write=False, code=False, report=True) if copies else selection
    sifted = sift_block(lines, asked)
    if copies:
        chosen = (sifted.verdicts[:, 2] == selection.planar).tolist()
        found = [records.in_order(block.data[a:b], block, order) for a, b in pack.spans.tolist()]
        if keeps_plane and _genus(pack, 0, len(found)):
            for g, line in enumerate(lines.splitlines()):
                if _genus(pack, g, g + 1):
                    found[g] = sift_block(line, selection).output
        sifted = sifted._replace(output=b"".join(compress(found, chosen)))
    if problem is None or sifted.error is not None:
        return sifted
    return sifted._replace(lines=sifted.lines + 1, error=problem)


def _genus(pack: Pack, first: int, end: int) -> int:
    """Return the total genus of the maps first..end-1."""
    assert pack.succ is not None
    (low, high), darts = pack.first_node[[first, end]], slice(*2 * pack.first_edge[[first, end]])
    return CompactMap(high - low, pack.tail[darts] - low, pack.succ[darts] - darts.start).genus()
