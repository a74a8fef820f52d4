"""How large a picture is for its marks and its text. Its drawing comes with a longer side of 1."""

from typing import NamedTuple

import numpy as np

from planum.drawing._spacing import nearest_nodes
from planum.drawing.pictures.options import PictureOptions
from planum.drawing.pictures.outlines import Outlines, box_gaps
from planum.drawing.pictures.sizes import nearest_edges
from planum.drawing.pictures.text import FONT, extent

GRID_UNIT = 16.0  # pixels to a step of the orthogonal grid, where every node is a box
LINE, RADIUS, LARGEST_RADIUS = 1.4, 5.0, 18.0
_LARGEST_SIDE = 1600.0
_LARGEST_LABELLED_SIDE = 2600.0
_LARGEST_BOXED_SIDE = 20_000.0
_SPARSEST = 24.0  # its side over the root of its text's area; beyond, text would be too small
MOST_BOXED = 500  # nodes
_MOST_AT_FULL_SIZE = 500  # nodes; with more, discs and lines shrink with the spacing
_BETWEEN_BOXES, _BESIDE_A_LINE = 8.0, 4.0
_SHORTEST_EDGE = 18.0  # between two outlines


class Scale(NamedTuple):
    """The measures of a picture, in pixels."""

    side: float
    least_side: float  # at which all text still fits
    radius: float = RADIUS  # of the largest disc that holds no text
    width: float = LINE  # of a plain edge
    font: float = FONT  # of the labels beside nodes and edges
    outlines: Outlines | None = None  # if the labels are inside them


def largest_side(options: PictureOptions) -> float:
    """Return how far a picture may grow for the sake of its labels."""
    sizes = [extent(content) + 10 + 10j for content in options.contents]
    area = sum(size.real * size.imag for size in sizes) + 1000 * len(options.edge_labels)
    return float(np.clip(_SPARSEST * area**0.5, _LARGEST_SIDE, _LARGEST_BOXED_SIDE))


def free_scale(
    z: np.ndarray,
    bends: dict[int, np.ndarray],
    options: PictureOptions,
    outlines: Outlines | None,
    keeps_clear: bool,
) -> Scale:
    """Return the scale of a drawing without boxes: large enough for its labels, if it can be."""
    ends, gaps = options.graph.ends, nearest_nodes(z)
    gaps = gaps[(gaps > 0) & (gaps < np.inf)]
    close, usual = np.quantile(gaps, [0.1, 0.5]).tolist() if len(gaps) else (1.0, 1.0)
    is_sized = options.sizes is not None
    if outlines is not None and not (is_sized or options.diameter) and len(z) <= MOST_BOXED:
        needed = _side_for(z, ends, bends, outlines.halves, options)
        if needed < min(largest_side(options), np.inf if keeps_clear else _LARGEST_LABELLED_SIDE):
            wanted = min(_LARGEST_SIDE, max(60 / usual, 36 / close))
            return Scale(max(needed, wanted), needed, outlines=outlines)
    polylines = {e: [z[ends[e, 0]], *route, z[ends[e, 1]]] for e, route in bends.items()}
    room = np.minimum(nearest_nodes(z) / 2, nearest_edges(z, ends, polylines, np.zeros(len(ends))))
    widest = max((extent(content).real for content in options.contents), default=0)
    wanted = 44 + min(widest, 90) / 2 + 16 * bool(options.edge_labels or options.arrows)
    most = _LARGEST_LABELLED_SIDE if widest and len(z) > 300 else _LARGEST_SIDE
    side = max(wanted / usual, 0.6 * wanted / close, 240)
    side = min(most, max(side, 5 / max(room.min(initial=1), 2.5 / side)))
    font = FONT if len(z) <= 300 else min(FONT, max(2.0, side * usual / 3))
    least = side / 2 if widest or options.edge_labels else 0
    if len(z) <= _MOST_AT_FULL_SIZE:
        return Scale(side, least, LARGEST_RADIUS if is_sized else RADIUS, font=font)
    spacing = side * max(close, usual / 2)
    radius = min(LARGEST_RADIUS, 0.45 * side * usual) if is_sized else min(RADIUS, 0.2 * spacing)
    return Scale(side, side, radius, min(LINE, max(0.08, spacing / 14, spacing**0.5 / 4)), font)


def _side_for(
    z: np.ndarray,
    ends: np.ndarray,
    bends: dict[int, np.ndarray],
    halves: np.ndarray,
    options: PictureOptions,
) -> float:
    """Return the least side at which these boxes keep clear of each other and of foreign edges."""
    between = np.full((len(z), len(z)), _BETWEEN_BOXES)
    between[ends[:, 0], ends[:, 1]] = _SHORTEST_EDGE + 6 * bool(options.arrows)
    reach, apart = halves[:, None] + halves + between * (1 + 1j), z[:, None] - z
    gaps = np.maximum(np.abs(apart.real) / reach.real, np.abs(apart.imag) / reach.imag)
    least = float(gaps[~np.eye(len(z), dtype=bool)].min(initial=np.inf))
    lines = [np.array([z[u], *bends.get(e, ()), z[v]]) for e, (u, v) in enumerate(ends.tolist())]
    if lines and len(z) * sum(map(len, lines)) < 10**7:
        starts = np.concatenate([line[:-1] for line in lines]) - z[:, None]
        stops = np.concatenate([line[1:] for line in lines]) - z[:, None]
        margin = (_BESIDE_A_LINE + 2 * (options.widths is not None)) * (1 + 1j)
        gaps = box_gaps(starts, stops, halves[:, None] + margin)
        least = min(least, gaps[(starts != 0) & (stops != 0)].min(initial=np.inf))
    return 1 / max(least, 1e-300)


def street_scale(plain: Scale, options: PictureOptions) -> Scale:
    """Return the scale of a street network. Junctions are dots, unless they show data."""
    if options.labels or options.colors or options.sizes is not None or options.kuratowski:
        return plain
    return plain._replace(side=max(plain.side, 640), radius=min(plain.radius, 1.3 * plain.width))


def boxed_scale(boxes: np.ndarray, unit: float, outlines: Outlines) -> Scale:
    """Return the scale at which each box holds its outline; by default a side of `unit`."""
    wanted = np.maximum(outlines.halves.real / boxes.real, outlines.halves.imag / boxes.imag).max()
    side = unit if wanted < 1.001 * unit else min(wanted, 6 * unit)
    return Scale(side, side, width=1.2, outlines=outlines)


def grid_scale(steps: float, options: PictureOptions, outlines: Outlines | None) -> Scale:
    """Return the scale of an orthogonal drawing that is `steps` grid steps across."""
    spare = 16 * bool(options.edge_labels or options.arrows)
    if outlines is not None and outlines.are_small and options.sizes is None:
        step = 2 * outlines.halves.real.max() + 18 + spare
        if steps * step <= _LARGEST_LABELLED_SIDE and not options.diameter:
            return Scale(steps * step, steps * (step - 10), outlines=outlines)
    widest = max((extent(content).real for content in options.contents), default=0)
    step = min(32 + min(widest, 90) / 2 + spare, max(_LARGEST_SIDE / steps, 12 * bool(widest)))
    radius = min(RADIUS, 0.3 * step) if options.sizes is None else 0.45 * step
    return Scale(step * steps, step * steps / 2, radius, min(LINE, step / 4))
