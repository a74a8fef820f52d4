"""The bytes of a canonical code. Users store them: any change needs a new VERSION.

A code encodes the whole relabelled graph or map, so equal codes imply isomorphism whatever the
search does. It begins with the version, the kind, n and m. Numbers are big-endian, and as wide as
their bound needs. A graph continues with its sorted edges; a map with the degree of each node, the
position of each dart's reversal and, if directed, which darts run against their arcs. Colours come
last.
"""

import json
import struct
from typing import Any

import numpy as np

from planum.core.kernel import Ints
from planum.symmetry._colors import Colors
from planum.symmetry._subject import Subject

VERSION = 1
DIRECTED, MAP, MIRROR = 1, 2, 4  # the bits of the kind
_HEADER = struct.Struct(">BBII")


def places_in(order: np.ndarray) -> Ints:
    """Return the inverse of a permutation."""
    place = np.empty(len(order), np.int32)
    place[order] = np.arange(len(order), dtype=np.int32)
    return place


def edge_keys(order: np.ndarray, tail: Ints, directed: bool | np.ndarray) -> np.ndarray:
    """Return the positions of each edge's ends as one number, the first in the upper 32 bits.

    `directed` is one flag for all edges, or one for each. An undirected edge starts at its earlier
    end.
    """
    u, v = places_in(order).take(tail).reshape(-1, 2).T
    first = np.where(directed, u, np.minimum(u, v)) if np.any(directed) else np.minimum(u, v)
    keys = first.astype(np.int64)
    keys <<= 32
    keys |= u + v - first
    return keys


def graph_code(subject: Subject, order: np.ndarray) -> bytes:
    graph = subject.graph
    keys, edges = edge_keys(order, graph.ends.ravel(), graph.directed), None
    if subject.edge_colors:
        edges = np.lexsort((subject.edge_colors.places, keys))
    ends = ends_of(np.sort(keys) if edges is None else keys[edges])
    return _header(subject) + _packed(ends, graph.n) + _colored(subject, order, edges)


def map_code(subject: Subject, order: np.ndarray, darts: np.ndarray) -> bytes:
    """Return the code of a map. `darts` are grouped by node, in rotation order."""
    graph = subject.graph
    parts = [
        _header(subject),
        _packed(graph.degrees()[order], len(darts) + 1),
        _packed(places_in(darts)[darts ^ 1], len(darts) + 1),
        np.packbits(darts & 1).tobytes() if graph.directed else b"",
        _colored(subject, order, darts >> 1),
    ]
    return b"".join(parts)


def _header(subject: Subject) -> bytes:
    graph = subject.graph
    kind = DIRECTED * graph.directed + MAP * (subject.plane is not None) + MIRROR * subject.mirror
    return _HEADER.pack(VERSION, kind, graph.n, graph.m)


def ends_of(keys: np.ndarray) -> np.ndarray:
    ends = np.empty(2 * len(keys), np.int32)
    ends[::2], ends[1::2] = keys >> 32, keys & 0xFFFFFFFF
    return ends


def width_of(bound: Any) -> Any:
    """Return the number of bytes needed for a number below `bound`."""
    return 1 + (bound > 2**8) + 2 * (bound > 2**16)


def _packed(values: np.ndarray, bound: int) -> bytes:
    return values.astype(f">u{width_of(bound)}").tobytes()


def _colored(subject: Subject, nodes: np.ndarray, edges: np.ndarray | None) -> bytes:
    return _section(b"N", subject.node_colors, nodes) + _section(b"E", subject.edge_colors, edges)


def _section(tag: bytes, colors: Colors | None, order: np.ndarray | None) -> bytes:
    if colors is None:
        return b""
    palette = json.dumps(colors.palette, separators=(",", ":")).encode()
    return tag + palette + _packed(colors.places[order], len(colors.palette))
