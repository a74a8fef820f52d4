"""Pictures of several drawings: a sheet, a graph's layers, and the skeletons of an SPQR-tree."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from planum.connectivity import SPQRTree
from planum.core.words import counted
from planum.drawing.pictures.compose import add_caption, finished
from planum.drawing.pictures.edges import LAYER_COLORS
from planum.drawing.pictures.options import PictureOptions
from planum.drawing.pictures.palette import FAINT
from planum.drawing.pictures.scene import Lines, Mark, Scene, Step, Stroke
from planum.drawing.pictures.text import label_of
from planum.graph import EdgeSet, Graph, InputError, as_graph, derive

if TYPE_CHECKING:
    from planum.drawing._drawing import Drawing

_GAP = 16.0  # pixels between panels
_MOST_SKELETONS = 200
_OF_THE_SHEET = ("caption", "width", "font_size")
_BY_EDGE = ("edge_labels", "edge_colors", "widths", "highlight", "removed", "kuratowski")


def sheet_scene(
    panels: Sequence[tuple["Drawing", dict[str, Any]]], options: dict[str, Any], widest: float
) -> Scene:
    """Return the panels in rows, each with its own options and the same size of marks."""
    whole = PictureOptions(Graph(), {name: options.get(name) for name in _OF_THE_SHEET})
    columns = len(panels) if len(panels) <= 3 else math.ceil(math.sqrt(len(panels)))
    shared = {name: value for name, value in options.items() if name not in _OF_THE_SHEET}
    if whole.width:
        shared["width"] = max(20, (whole.width / whole.zoom + _GAP) / columns - _GAP)
    scenes = [drawing._scene(shared | own) for drawing, own in panels]
    low, high = np.array([scene.bounds() for scene in scenes]).T
    sheet, pitch, y = Scene(Graph(), 0j, 1.0), (high - low).real.max() + _GAP, 0.0
    for i, scene in enumerate(scenes):
        if i % columns == 0:
            y -= (high - low)[i : i + columns].imag.max() + _GAP
        foot = complex((low[i].real + high[i].real) / 2, low[i].imag)  # so that captions line up
        sheet.add_panel(scene, complex(i % columns * pitch, y) - foot)
    add_caption(sheet, whole.caption)
    return finished(sheet, whole, widest)


def layer_panels(
    layers: Sequence[EdgeSet], options: dict[str, Any]
) -> list[tuple["Drawing", dict[str, Any]]]:
    """Return a drawing without crossings of each layer, with all the nodes."""
    from planum.drawing._layout import layout_for

    _require_by_name(options, "layers")
    return [
        (
            layout_for(options, as_graph(layer)),
            {
                "caption": f"layer {i + 1}: {counted(len(layer), 'edge')}",
                "edge_colors": options.get("edge_colors") or LAYER_COLORS[i % len(LAYER_COLORS)],
            },
        )
        for i, layer in enumerate(layers)
    ]


def _require_by_name(options: dict[str, Any], what: str) -> None:
    for name in _BY_EDGE:
        if not isinstance(options.get(name), str | int | float | None):
            raise InputError(f"in a picture of {what}, {name} must be one value or a column's name")


def skeleton_scene(tree: SPQRTree, options: dict[str, Any], widest: float) -> Scene:
    """Return the tree with its root on top. Each skeleton has a frame, and dashed virtual edges."""
    from planum.drawing._layout import layout_for

    _require_by_name(options, "skeletons")
    whole = PictureOptions(Graph(), {name: options.get(name) for name in _OF_THE_SHEET})
    shared = {name: value for name, value in options.items() if name not in _OF_THE_SHEET}
    scenes, parents = [], []
    for skeleton in tree[:_MOST_SKELETONS]:
        real, nodes = skeleton.edges.ids, [tree.graph.index(v) for v in skeleton.nodes]
        virtual = [[tree.graph.index(v) for v in edge.ends] for edge in skeleton.virtual_edges]
        ends = np.vstack((tree.graph.ends[real], np.reshape(virtual, (-1, 2)))).astype(np.int32)
        order = np.argsort(nodes)
        ends = order[np.searchsorted(nodes, ends, sorter=order)].astype(np.int32)
        origin = np.append(real, np.full(len(virtual), -1))
        graph = derive(tree.graph, origin, np.array(nodes), ends=ends, directed=False)
        own = {"removed": EdgeSet(graph, np.flatnonzero(origin < 0))}
        caption = {"caption": f"{skeleton.kind} {skeleton.index}"}
        scenes.append(layout_for(shared, graph)._scene(shared | own | caption))
        parents.append(skeleton.neighbors[0].index if skeleton.index else -1)
    low, high = np.array([scene.bounds() for scene in scenes]).reshape(-1, 2).T
    centres, halves = _tidy_tree(parents, high - low), (high - low) / 2
    sheet, stroke = Scene(Graph(), 0j, 1.0), Stroke(FAINT, 2.0)
    for i, (scene, parent) in enumerate(zip(scenes, parents, strict=True)):
        sheet.add_panel(scene, centres[i] - low[i] - halves[i])
        sheet.frames.append(Mark(centres[i], halves[i], None, stroke, "rounded"))
        if parent >= 0:
            top, foot = centres[i] + 1j * halves[i].imag, centres[parent] - 1j * halves[parent].imag
            path = top, top + 1j * _GAP, complex(foot.real, top.imag + _GAP), foot
            sheet.lines.append(Lines([list(map(Step, path))], stroke))
    if len(tree) > _MOST_SKELETONS:
        add_caption(sheet, label_of(f"the first {_MOST_SKELETONS} of {len(tree):,} skeletons"))
    add_caption(sheet, whole.caption)
    return finished(sheet, whole, widest)


def _tidy_tree(parents: list[int], sizes: np.ndarray) -> np.ndarray:
    """Return the centre of each box, above its subtree. A parent comes before its children."""
    below, depth = np.zeros(len(parents)), np.zeros(len(parents), int)
    for i in range(len(parents) - 1, 0, -1):
        below[parents[i]] += max(below[i], sizes[i].real + _GAP)
    width, x = np.maximum(below, sizes.real + _GAP), np.zeros(len(parents))
    free = -below / 2  # where each parent's next child begins, from its centre
    for i, parent in enumerate(parents[1:], 1):
        x[i], depth[i] = x[parent] + free[parent] + width[i] / 2, depth[parent] + 1
        free[parent] += width[i]
    heights = np.zeros(depth.max(initial=0) + 1)
    np.maximum.at(heights, depth, sizes.imag + 2 * _GAP)
    return np.asarray(x - 1j * ((np.cumsum(heights) - heights)[depth] + sizes.imag / 2))
