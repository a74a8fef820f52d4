"""planar_code as blocks of whole records, for work that is shared among cores or machines."""

import numpy as np

from planum.core.arrays import ints, offsets
from planum.formats.codes._planar_code import (
    DOUBT,
    RecordBlock,
    blocks,
    has_doubts,
    header_of,
    one_by_one,
)
from planum.formats.codes.packs import Pack
from planum.graph import FormatError, tail_of

__all__ = ["DOUBT", "RecordBlock", "blocks", "header_of", "in_order", "unpacked"]


def unpacked(block: RecordBlock, maps: bool) -> tuple[Pack, str | None, bool]:
    """Return the graphs, the error after them if any, and whether some loops may be misread."""
    if (pack := block.pack()) is not None:
        return pack, None, False
    graphs, turns, sizes, problem, doubtful = [], [], [], None, False
    try:
        for stored, size in one_by_one(block):
            assert stored.embedding is not None
            plane = stored.embedding() if maps else None
            graphs.append(stored.graph if plane is None else plane.graph)
            turns.append(ints(0) if plane is None else plane.succ)
            sizes.append(size)
            doubtful |= plane is not None and has_doubts(plane)
    except FormatError as error:
        problem = str(error)
    nodes, edges = offsets([g.n for g in graphs]), offsets([g.m for g in graphs])
    tail = np.concatenate((ints(0), *map(np.add, map(tail_of, graphs), nodes)))
    succ = np.concatenate((ints(0), *map(np.add, turns, 2 * edges))) if maps else None
    cuts = np.cumsum([0, *sizes])
    spans, numbers = np.column_stack((cuts[:-1], cuts[1:])), np.arange(1, len(cuts))
    return (
        Pack(nodes, edges, tail, succ, np.zeros(len(sizes), bool), spans, numbers),
        problem,
        doubtful,
    )


def in_order(record: bytes, block: RecordBlock, order: str) -> bytes:
    """Return a record of the block in the byte order "<" or ">"; as it is for any other."""
    if block.width == 1 or order not in ("<", ">") or order == block.order:
        return record
    entries = np.frombuffer(record, f"u{block.width}", offset=block.width - 1)
    return record[: block.width - 1] + entries.byteswap().tobytes()
