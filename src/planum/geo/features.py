"""For `read` and the command line: a map's rows as a graph, a picture or a file."""

import json
import os
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from planum.core.extras import import_extra
from planum.core.files import open_output
from planum.drawing.pictures import render
from planum.drawing.pictures.scene import (
    INK,
    Area,
    Curve,
    Lines,
    Scene,
    Step,
    Stroke,
    aspect_at,
    blend,
    class_color,
)
from planum.geo._blocks import on_the_level
from planum.geo._network import network
from planum.geo._polygons import color, neighbors
from planum.geo._sources import LINE, POLYGON, RING, simple_parts, streets_of
from planum.graph import FormatError, Graph

DRIVERS = {"gpkg": "GPKG", "geojson": "GeoJSON", "shp": "ESRI Shapefile"}
_LONGEST_IN_SHAPEFILE = 254  # bytes of text


def graph_of(frame: Any) -> Graph:
    """The network of its lines, or the neighbours of its polygons if those are more."""
    kind = simple_parts(frame)[2]
    lines, polygons = np.isin(kind, (LINE, RING)).sum(), (kind == POLYGON).sum()
    return neighbors(frame) if polygons > lines else network(frame)


def write_frame(frame: Any, path: str, extension: str) -> None:
    """Lists become JSON, since a GeoPackage and a shapefile have no place for one."""
    pyogrio, frame = import_extra("pyogrio", "geo"), frame.copy()
    for name in frame.columns[frame.dtypes == object]:  # noqa: E721
        frame[name] = texts = [json.dumps(cell, default=str) for cell in frame[name]]
        if extension == "shp" and max(map(len, texts), default=0) > _LONGEST_IN_SHAPEFILE:
            raise FormatError(f"a shapefile would cut the column {name!r} short: write a .gpkg")
    with tempfile.TemporaryDirectory(prefix="planum-") as folder, ExitStack() as outputs:
        layer = Path(path).stem
        draft = Path(folder, f"draft.{extension}")
        pyogrio.write_dataframe(
            frame, draft, None if extension == "shp" else layer, DRIVERS[extension]
        )
        for part in sorted(Path(folder).iterdir()):  # a shapefile is several files
            target = path if part == draft else os.path.splitext(path)[0] + part.suffix
            outputs.enter_context(open_output(target)).write(part.read_bytes())


def draw_blocks(blocks: Any, lines: Any, without: tuple[str, ...], path: str, format: str) -> None:
    """The blocks in four colours under their streets. Those that were left out are dashed."""
    shapely, streets = import_extra("shapely", "geo"), streets_of(lines)
    points, level = streets.lines.points, on_the_level(streets, without).lines
    aspect = aspect_at(points[:, 1]) if streets.crs and streets.crs.is_geographic else 1.0
    low = points.min(axis=0) if len(points) else np.zeros(2)
    side = min(2400, 640 + 12 * len(blocks) ** 0.5)
    scale = side / (((points - low) * (1, aspect)).max(initial=0) or 1)
    scene = Scene(Graph(), complex(*low), scale, aspect=aspect)
    scene.caption = "city blocks"

    def curve(places: np.ndarray) -> Curve:
        return list(map(Step, (scale * (places - low) @ (1, 1j * aspect)).tolist()))

    shells, tints = np.asarray(blocks.exterior), color(blocks).tolist()
    for i in np.argsort(-shapely.area(shapely.polygons(shells))) if len(blocks) else ():
        outline = curve(shapely.get_coordinates(shells[i]))  # the blocks in its holes come later
        scene.areas.append(Area(outline, blend(class_color(tints[i]), 0.6)))
    width = min(1.6, max(0.1, side / 30 / (1 + len(blocks)) ** 0.5))
    is_level = np.isin(streets.lines.row, level.row)
    for wanted, stroke in ((is_level, Stroke(INK, width)), (~is_level, Stroke(INK, width, True))):
        some = streets.lines.only(wanted)
        some = some.only(some.first_of_shape() == np.arange(len(some.row)))
        ways = np.split(points[some.path], some.start[1:])[:-1]
        scene.lines.append(Lines(list(map(curve, ways)), stroke))
    picture = render(scene, format)
    with open_output(path) as stream:
        stream.write(picture)
