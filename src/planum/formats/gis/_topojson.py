"""TopoJSON: shapes as lists of shared arcs. They are assembled, and then read as GeoJSON."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from planum.formats.gis._geodata import _FAULTS, _chosen, geojson
from planum.formats.reading import FREE_ITEMS, Reading, Stored, shown
from planum.formats.saved.document import loads
from planum.graph import FormatError

_DEPTHS = {"LineString": 0, "MultiLineString": 1, "Polygon": 1, "MultiPolygon": 2}


def parse(text: str, reading: Reading) -> Iterator[Stored]:
    return topojson(loads(text), reading)


def topojson(document: Any, reading: Reading) -> Iterator[Stored]:
    if not isinstance(document, dict) or not isinstance(document.get("objects"), dict):
        raise FormatError('this is not TopoJSON: it has no "objects"')
    try:
        layers = {name: x.get("geometries", [x]) for name, x in document["objects"].items()}
        kinds = {name: {str(x.get("type")) for x in shapes} for name, shapes in layers.items()}
        name = _chosen(
            {k: min(x, key="Point".__eq__, default=None) for k, x in kinds.items()}, reading
        )
        topology = _SharedArcs(document, FREE_ITEMS + 8 * reading.size)
        features = [
            {key: shape[key] for key in ("id", "properties") if key in shape}
            | {"geometry": topology.geometry(shape)}
            for shape in layers[name]
        ]
    except FormatError:
        raise
    except _FAULTS as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        raise FormatError(f"the topology is malformed: {cause}") from None
    reading.facts["layer"] = name
    crs = {"crs": document["crs"]} if "crs" in document else {}
    return geojson({"type": "FeatureCollection", "features": features, **crs}, reading)


class _SharedArcs:
    def __init__(self, document: dict[str, Any], room: int) -> None:
        transform = document.get("transform")
        self.scale: Any = transform["scale"] if transform else 1
        self.shift: Any = transform["translate"] if transform else 0
        arcs = (np.array([point[:2] for point in arc], float) for arc in document.get("arcs", ()))
        # With a transform, each point of an arc is given as a step from the one before.
        self.arcs = [self.placed(arc.cumsum(axis=0) if transform else arc) for arc in arcs]
        self.room = room

    def placed(self, points: Any) -> list[Any]:
        found: list[Any] = (np.asarray(points, float)[..., :2] * self.scale + self.shift).tolist()
        return found

    def geometry(self, shape: dict[str, Any]) -> dict[str, Any] | None:
        if (kind := shape.get("type")) is None:
            return None
        if kind == "GeometryCollection":
            parts = filter(None, map(self.geometry, shape["geometries"]))
            return {"type": kind, "geometries": list(parts)}
        if kind in ("Point", "MultiPoint"):
            return {"type": kind, "coordinates": self.placed(shape["coordinates"])}
        if kind not in _DEPTHS:
            raise FormatError(f"{shown(kind)} is not a type of geometry")
        least = 4 if "Polygon" in kind else 2
        return {"type": kind, "coordinates": self.joined(shape["arcs"], _DEPTHS[kind], least)}

    def joined(self, arcs: list[Any], depth: int, least: int) -> list[Any]:
        """Return the points along a list of arcs, in which ~i means arc i reversed."""
        if depth:
            return [self.joined(part, depth - 1, least) for part in arcs]
        points: list[Any] = []
        for i in arcs:
            if type(i) is not int or max(i, ~i) >= len(self.arcs):
                raise FormatError(f"there is no arc {shown(i)}: it has {len(self.arcs)}")
            points[-1:] = arc = self.arcs[i] if i >= 0 else self.arcs[~i][::-1]
            self.room -= len(arc)
            if self.room < 0:
                raise FormatError("its shapes repeat their arcs beyond the limit for its size")
        return points + points[:1] * (least - len(points))  # rounding may shrink a small island
