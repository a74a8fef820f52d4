"""Pictures of polygons: coloured regions, and city blocks under their streets."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from planum.core.extras import import_extra
from planum.core.files import open_output
from planum.core.kernel import Floats
from planum.drawing.pictures import render
from planum.drawing.pictures.palette import INK, blend, class_color
from planum.drawing.pictures.scene import (
    Area,
    Curve,
    Lines,
    Scene,
    Step,
    Stroke,
    aspect_at,
)
from planum.geo._blocks import at_grade
from planum.geo._polygons import color
from planum.geo._sources import POLYGON, simple_parts, streets_of
from planum.graph import Graph


def draw_regions(regions: Any, colors: Sequence[int], path: str, format: str) -> None:
    """Write a picture of each row's polygons in its colour."""
    shapely = import_extra("shapely", "geo")
    parts, row, kind = simple_parts(regions)
    polygons, row = parts[kind == POLYGON], row[kind == POLYGON]
    canvas = _MapCanvas(shapely.get_coordinates(polygons), regions.crs, len(regions), "regions")
    canvas.fill(polygons, np.asarray(colors, int)[row])
    outlines = list(map(canvas.curve, map(shapely.get_coordinates, shapely.get_rings(polygons))))
    canvas.scene.lines.append(Lines(outlines, Stroke(INK, canvas.line_width / 2)))
    canvas.save(path, format)


def draw_blocks(blocks: Any, lines: Any, without: tuple[str, ...], path: str, format: str) -> None:
    """Write a picture of the blocks under their streets. Those that were left out are dashed."""
    streets = streets_of(lines, outlines=True)
    points, level = streets.lines.points, at_grade(streets, without).lines
    canvas = _MapCanvas(points, streets.crs, len(blocks), "city blocks")
    canvas.fill(np.asarray(blocks.geometry.array), color(blocks).to_numpy())
    is_level = np.isin(streets.lines.row, level.row)
    for wanted, dash in ((is_level, "solid"), (~is_level, "dashed")):
        some = streets.lines.only(wanted)
        some = some.only(some.first_of_shape() == np.arange(len(some.row)))
        paths = np.split(points[some.path], some.start[1:])[:-1]
        stroke = Stroke(INK, canvas.line_width, dash)
        canvas.scene.lines.append(Lines(list(map(canvas.curve, paths)), stroke))
    canvas.save(path, format)


class _MapCanvas:
    """A scene that holds `points`, with room for `count` polygons."""

    def __init__(self, points: Floats, crs: Any, count: int, caption: str) -> None:
        aspect = aspect_at(points[:, 1]) if crs and crs.is_geographic else 1.0
        self._low = points.min(axis=0) if len(points) else np.zeros(2)
        side = min(2400, 640 + 12 * count**0.5)
        scale = side / (((points - self._low) * (1, aspect)).max(initial=0) or 1)
        self.scene = Scene(Graph(), complex(*self._low), scale, aspect=aspect, caption=caption)
        self.line_width = min(1.6, max(0.1, side / 30 / (1 + count) ** 0.5))

    def curve(self, places: Floats) -> Curve:
        pixels = self.scene.scale * (places - self._low) @ (1, 1j * self.scene.aspect)
        return list(map(Step, pixels.tolist()))

    def fill(self, polygons: np.ndarray, colors: np.ndarray) -> None:
        """Fill the polygons, largest first, since a map may lay an enclave over its host."""
        shapely = import_extra("shapely", "geo")
        for i in np.argsort(-shapely.area(polygons), kind="stable"):
            shell, *holes = shapely.get_rings(polygons[i])
            outline = [shapely.get_coordinates(shell)]
            for hole in holes:  # opposite to the shell, and joined to it by a zero-width cut
                direction = -1 if hole.is_ccw == shell.is_ccw else 1
                outline += shapely.get_coordinates(hole)[::direction], outline[0][:1]
            tint = blend(class_color(int(colors[i])), 0.6)
            self.scene.areas.append(Area(self.curve(np.vstack(outline)), tint))

    def save(self, path: str, format: str) -> None:
        picture = render(self.scene, format)
        with open_output(path) as stream:
            stream.write(picture)
