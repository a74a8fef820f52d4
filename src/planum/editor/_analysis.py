"""Analysing the editor's graph: the verdict, the face cycles and the overlays."""

import time
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from planum.core.errors import choose
from planum.core.parts import components
from planum.core.words import counted
from planum.drawing import Drawing
from planum.drawing.pictures.curves import flattened
from planum.drawing.pictures.faces import FaceShape, dual_curves
from planum.drawing.pictures.scene import Step
from planum.editor._crossings import faults
from planum.editor._embedding import plane_map
from planum.editor._jobs import stage
from planum.editor._work import Json, Work, drawn_map, pairs, pixels, same_rotation
from planum.graph import EdgeSet, Graph, InputError, tail_of
from planum.maps import Face, Map
from planum.partitions import color
from planum.planarity import check, is_planar
from planum.spanning import count_spanning_trees, spanning_tree_batches
from planum.subgraphs import PlanarSubgraph, planar_subgraph

_MOST_TREES = 1_000_000  # each step lists them from the first
_MOST_COUNTED = 300  # edges; up to this size, any number of crossings is counted
_MOST_MARKED = 1000  # crossings
_MOST_CENTRED = 120  # faces; up to this many, each gets an interior point at every edit
_MOST_COLORS = 10  # as in picture.css
_SEARCH_SECONDS = 2.0


def analyse(request: Json) -> Json:
    work = Work(request.get("work"))
    graph, result, drawn = work.graph, check(work.graph), drawn_map(work.drawing)
    result.verify()
    met = faults(work.drawing, _MOST_COUNTED**2 if graph.m <= _MOST_COUNTED else _MOST_MARKED)
    crossings = None if met is None else len(met.places)
    answer: Json = {
        "planar": result.planar,
        "components": components(graph.n, tail_of(graph))[0],
        "crossed": crossings != 0,
        "crossings": crossings,
    }
    if met is not None:
        marks = met.places.tolist() if len(met.places) <= _MOST_MARKED else []
        answer |= {"marks": marks, "touching": met.touching}
    if (found := result.kuratowski) is not None:
        answer["kuratowski"] = {
            "kind": found.kind,
            "edges": found.edges.ids.tolist(),
            "sides": found.sides or [found.branch_nodes],
        }
    maps = {"off": None, "drawn": drawn, "embedding": plane_map(work, result.embedding)}
    if (shown := choose("mode", request.get("faces", "off"), maps)) is not None:
        answer["faces"] = _faces(work, shown, crossings == 0 and same_rotation(shown, drawn))
    if work.chosen is not None:
        answer["isChosen"] = same_rotation(work.chosen, shown or maps["embedding"])
    return answer


def _faces(work: Work, shown: Map, regions: bool) -> Json:
    """Return the face cycles. With `regions` they bound regions, which the page may fill."""
    darts = shown.faces.darts.tolist()
    cycles = [darts[begin:end] for begin, end in pairwise(shown.faces.start.tolist())]
    answer = {"cycles": cycles, "genus": shown.genus, "regions": regions}
    if regions and len(cycles) <= _MOST_CENTRED and work.graph.m <= _MOST_COUNTED:
        # The page finds the middle of a triangle itself.
        hard = [
            f for f, c in enumerate(cycles) if len(c) != 3 or any(d >> 1 in work.bends for d in c)
        ]
        shapes, scale = _shapes(work.drawing, [shown.faces[f] for f in hard])
        centres = pairs([shape.centre for shape in shapes], scale)
        answer["centres"] = dict(zip(hard, centres, strict=True))
    return answer


def _shapes(drawing: Drawing, faces: Sequence[Face]) -> tuple[list[FaceShape], float]:
    z, bends, scale = pixels(drawing)
    curves = [
        [Step(complex(point)) for point in (z[u], *bends.get(e, ()), z[v])]
        for e, (u, v) in enumerate(drawing.graph.ends.tolist())
    ]
    return [FaceShape(face, curves) for face in faces], scale


def overlay(request: Json) -> Json:
    """Return an overlay. If the graph does not allow it, its `note` says why."""
    kinds = {"dual": _dual, "colors": _colors, "removed": _removed, "trees": _tree}
    return choose("overlay", request.get("overlay"), kinds)(Work(request.get("work")), request)


def _dual(work: Work, request: Json) -> Json:
    if not is_planar(work.graph):
        return {"note": "Only a planar graph has a dual in the plane."}
    if work.drawing.crossings(1) or drawn_map(work.drawing) is None:
        return {"note": "The dual needs a drawing without crossings: untangle this one."}
    progress, centres = stage("Placing its nodes"), []
    shapes, scale = _shapes(work.drawing, work.drawing.embedding.faces)
    for done, shape in enumerate(shapes):
        progress(done, len(shapes))
        centres.append(shape.centre)
    stage("Routing its edges")
    curves = dual_curves(shapes) if shapes else []
    return {
        "centres": pairs(centres, scale),
        "curves": [pairs(flattened(curve), scale) for curve in curves],
        "note": f"The dual has {counted(len(shapes), 'node')}, one for each face cycle, "
        f"and {counted(len(curves), 'edge')}.",
    }


def _colors(work: Work, request: Json) -> Json:
    colors = list(color(work.graph).values())
    if (count := len(set(colors))) > _MOST_COLORS:
        return {"note": f"The search needed {count} colours; the editor shows {_MOST_COLORS}."}
    if is_planar(work.graph):
        why = "Four always suffice for a planar graph" + (", but the search gave up" * (count > 4))
    else:
        why = "Only a planar graph is sure to need no more than four"
    return {"colors": colors, "note": f"{counted(count, 'colour')}; neighbours differ. {why}."}


def _removed(work: Work, request: Json) -> Json:
    found = _planar_part(work.graph)
    if not len(found.removed):
        return {"note": "The graph is planar: no edge needs to be removed."}
    weight = f" of weight {found.cost:,.15g}" if found.cost != len(found.removed) else ""
    least = "That is the minimum" if found.optimal else "None can be put back, but less might do"
    return {
        "removed": found.removed.ids.tolist(),
        "note": f"It is planar without {counted(len(found.removed), 'edge')}{weight}. {least}.",
    }


@lru_cache(4)
def _planar_part(graph: Graph) -> PlanarSubgraph:
    start, progress = time.monotonic(), stage("Searching")

    def stop_in_time(done: float, total: float | None) -> None:
        progress(spent := time.monotonic() - start, _SEARCH_SECONDS)
        if spent > _SEARCH_SECONDS:
            raise StopIteration

    weighted = graph.weights is not None and bool((graph.weights >= 0).all())
    return planar_subgraph(graph, weighted=weighted, progress=stop_in_time)


def _tree(work: Work, request: Json) -> Json:
    index = request.get("index", 0)
    if type(index) is not int or not 0 <= index < _MOST_TREES:
        raise InputError(f"the index of a tree must be from 0 to {_MOST_TREES - 1:,}")
    if not (count := _tree_count(work.graph)):
        return {"note": "0 spanning trees: only a connected graph has one."}
    index = min(index, count - 1)
    return {
        "tree": _tree_at(work.graph, index).ids.tolist(),
        "index": index,
        "reachable": min(count, _MOST_TREES),
        "count": f"{Decimal(count):f}",  # str() refuses an integer of over 4,300 digits
        "note": f"Spanning tree {index + 1:,} of {large_number(count)}.",
    }


def large_number(count: int) -> str:
    return f"{count:,}" if count < 10**18 else f"about {Decimal(count):.4e}"


@lru_cache(4)
def _tree_count(graph: Graph) -> int:
    return count_spanning_trees(graph, progress=stage("Counting"))


def _tree_at(graph: Graph, index: int) -> EdgeSet:
    batches, progress, passed = spanning_tree_batches(graph), stage("Listing the trees"), 0
    while index >= passed + len(batch := next(batches)):
        progress(passed := passed + len(batch), index)
    return EdgeSet(graph, batch[index - passed])
