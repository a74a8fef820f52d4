"""The regions of the plane: face cycles grouped by the piece of the plane that they bound."""

from dataclasses import dataclass

import numpy as np

from planum.core.kernel import Ints
from planum.core.parts import components
from planum.graph import Graph, Label, tail_of
from planum.maps._faces import Face, Faces
from planum.maps._straight_lines import StraightLines


@dataclass(frozen=True, slots=True)
class Region:
    """A connected region of the plane that remains when a plane map is cut out.

    `boundary` is the face cycle around it, or None for the unbounded region. `holes` holds the
    outer face cycle of each component in it, and `isolated` the labels of its isolated nodes.
    """

    boundary: Face | None
    holes: tuple[Face, ...] = ()
    isolated: tuple[Label, ...] = ()


def nested_regions(faces: Faces, drawing: StraightLines) -> list[Region]:
    return _regions(drawing.graph, faces, *drawing.nesting(faces.of_dart))


def regions_side_by_side(g: Graph, faces: Faces, chosen: Face | None) -> list[Region]:
    """Return the regions when each component's longest face, or `chosen`, is its outer one."""
    count, component = components(g.n, tail_of(g))
    of_face = component[tail_of(g)[faces.darts[faces.start[:-1]]]]
    longest_first = np.argsort(-faces.sizes, kind="stable")
    with_edges, place = np.unique(of_face[longest_first], return_index=True)
    outer = np.full(count, -1, np.int32)
    outer[with_edges] = longest_first[place]
    if chosen is not None:
        outer[of_face[chosen.index]] = chosen.index
    return _regions(g, faces, np.unique(component, return_index=True)[1], outer, [-1] * count)


def _regions(
    g: Graph, faces: Faces, node: np.ndarray, outer: Ints, homes: list[int]
) -> list[Region]:
    """Return the regions, given each component's `node`, `outer` face and enclosing face."""
    holes: dict[int, list[Face]] = {}
    isolated: dict[int, list[Label]] = {}
    for v, f, home in zip(node.tolist(), outer.tolist(), homes, strict=True):
        if f < 0:
            isolated.setdefault(home, []).append(g.nodes[v])
        else:
            holes.setdefault(home, []).append(Face(faces, f))
    inner = np.setdiff1d(np.arange(len(faces)), outer).tolist()
    return [
        Region(
            None if f < 0 else Face(faces, f), tuple(holes.get(f, ())), tuple(isolated.get(f, ()))
        )
        for f in (-1, *inner)
    ]
